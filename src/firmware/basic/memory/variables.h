/* variables.h: the tables of simple variables and of arrays, after the program. */
#ifndef NASCOM_VARIABLES_H
#define NASCOM_VARIABLES_H

#include "firmware/basic/memory/text.h"

enum {
    NAME_SIZE = 2,
    VARIABLE_SIZE = NAME_SIZE + PACKED_SIZE,
    /* An array's header: its name, the count of bytes that follow, its dimensions, their sizes. */
    ARRAY_LENGTH_OFFSET = 2,
    ARRAY_DIMENSIONS_OFFSET = 4,
    ARRAY_SIZES_OFFSET = 5,
    /* More than fit on a typed line; one more is ?BS. */
    MOST_DIMENSIONS = NASCOM_BASIC_MOST_DIMENSIONS,
};

typedef struct {
    uint16_t address; /* of a variable's value or an array's header; 0 if there is none */
    uint32_t cost;
} table_search_t;

table_search_t nascom_find_variable(const nascom_t *machine, uint16_t name);
table_search_t nascom_find_array(const nascom_t *machine, uint16_t name);

/* The array after this one; or the end of the arrays, if the header has been spoilt. */
uint16_t nascom_next_array(const nascom_t *machine, uint16_t array);

static inline unsigned dimensions_of(const nascom_t *machine, uint16_t array) {
    return read_byte(machine, array + ARRAY_DIMENSIONS_OFFSET);
}

/* Dimension 0 is that of the first subscript, which varies fastest and is stored last. */
static inline uint16_t size_of_dimension(const nascom_t *machine, uint16_t array,
                                         unsigned dimension) {
    return read_word(machine, array + ARRAY_SIZES_OFFSET +
                                  2 * (dimensions_of(machine, array) - 1 - dimension));
}

static inline uint16_t elements_of(const nascom_t *machine, uint16_t array) {
    return array + ARRAY_SIZES_OFFSET + 2 * dimensions_of(machine, array);
}

/* Makes compiled code rely on where every variable and array is. */
void nascom_rely_on_names(nascom_t *machine);

/* Each is ?OM unless `room` bytes would be left. */
basic_error_t nascom_create_variable(nascom_t *machine, uint16_t name, int room);
basic_error_t nascom_create_array(nascom_t *machine, uint16_t name, const uint16_t *bounds,
                                  unsigned dimensions, int room);

#endif
