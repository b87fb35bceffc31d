/* number_text.h: text to number and number to text. */
#ifndef NASCOM_NUMBER_TEXT_H
#define NASCOM_NUMBER_TEXT_H

#include "firmware/basic/numbers/number.h"

/* It differs from `multiply` only in having no early ?OV. */
double nascom_times_ten(double value, basic_error_t *error);

typedef struct {
    double value;
    basic_error_t error;
    uint16_t end; /* the first character that was not used, which is never a space */
    uint32_t cost;
} parsed_number_t;

/* Reads as far as the text at `at` in the 64K `memory` is a number. No digits make zero. */
parsed_number_t nascom_parse_number(const uint8_t *memory, uint16_t at);

typedef struct {
    char text[13]; /* as STR$ gives it, and a zero byte */
    uint8_t length;
    uint32_t cost;
} formatted_number_t;

formatted_number_t nascom_format_number(double value);

#endif
