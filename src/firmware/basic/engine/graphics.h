/* graphics.h: the screen as SCREEN, SET, RESET and POINT see it. */
#ifndef NASCOM_GRAPHICS_H
#define NASCOM_GRAPHICS_H

#include "firmware/basic/rom/steps.h"

/* The address of a character; 0 if that is ?FC. */
uint16_t nascom_screen_address(uint8_t column, uint8_t row);

/* One of the six blocks of a graphics character. */
typedef struct {
    uint16_t cell; /* 0 if that is ?FC */
    uint8_t code;  /* of the character with only this block lit */
} dot_t;

dot_t nascom_find_dot(nascom_t *machine, int16_t x, int16_t y);
void nascom_set_dot(nascom_t *machine, dot_t dot);
void nascom_reset_dot(nascom_t *machine, dot_t dot);

static inline bool shows_dot(uint8_t character, uint8_t dot_code) {
    return (character & dot_code) == dot_code;
}

#endif
