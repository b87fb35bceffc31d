/* string_space.h: descriptors, temporaries and the space that strings are made in.

   A string value is the address of a descriptor: a length, a zero, and the address of the text.
   Programs can see where every byte goes, so all this is done in the original's order. */
#ifndef NASCOM_STRING_SPACE_H
#define NASCOM_STRING_SPACE_H

#include "firmware/basic/engine/cache.h"

enum {
    DESCRIPTOR_SIZE = 4,
    LONGEST_STRING = 255,
};

typedef struct {
    uint8_t length;
    uint16_t text;
} string_t;

static ALWAYS_INLINE string_t string_at(const nascom_t *machine, uint16_t descriptor) {
    const packed_t bytes = read_packed(machine, descriptor);
    return (string_t){(uint8_t)bytes, bytes >> 16};
}

static ALWAYS_INLINE void write_descriptor(nascom_t *machine, uint16_t descriptor,
                                           string_t string) {
    write_packed(machine, descriptor, string.length | (packed_t)string.text << 16);
}

static ALWAYS_INLINE bool has_spare_temporary(const nascom_t *machine) {
    return read_word(machine, NEXT_TEMPORARY) != NEW_STRING;
}

/* Gives the new temporary's descriptor, or ?ST. */
static ALWAYS_INLINE basic_error_t push_temporary(nascom_t *machine, string_t string,
                                                  uint16_t *descriptor) {
    if (!has_spare_temporary(machine)) {
        return ERROR_ST;
    }
    *descriptor = read_word(machine, NEXT_TEMPORARY);
    write_descriptor(machine, *descriptor, string);
    write_word(machine, NEXT_TEMPORARY, *descriptor + DESCRIPTOR_SIZE);
    return NO_ERROR;
}

static ALWAYS_INLINE bool pop_if_temporary(nascom_t *machine, uint16_t descriptor) {
    bool is_newest = (uint16_t)(descriptor + DESCRIPTOR_SIZE) == read_word(machine, NEXT_TEMPORARY);
    if (is_newest) {
        write_word(machine, NEXT_TEMPORARY, descriptor);
    }
    return is_newest;
}

/* Is done with a value. Its text stays where it is until the next allocation. */
static ALWAYS_INLINE string_t release_string(nascom_t *machine, uint16_t descriptor) {
    string_t string = string_at(machine, descriptor);
    uint16_t last_free = read_word(machine, STRINGS_FREE);
    if (pop_if_temporary(machine, descriptor) && string.text == (uint16_t)(last_free + 1)) {
        write_word(machine, STRINGS_FREE, last_free + string.length);
    }
    return string;
}

void nascom_collect_garbage(nascom_t *machine);

static ALWAYS_INLINE int free_string_space(const nascom_t *machine) {
    return read_word(machine, STRINGS_FREE) - read_word(machine, STRINGS_FLOOR);
}

/* Finds room for string->length bytes and sets string->text, or gives ?OS. Other strings may move.
 */
static ALWAYS_INLINE basic_error_t allocate_string(nascom_t *machine, string_t *string) {
    if (UNLIKELY(free_string_space(machine) < string->length)) {
        nascom_collect_garbage(machine);
        if (free_string_space(machine) < string->length) {
            return ERROR_OS;
        }
    }
    string->text = read_word(machine, STRINGS_FREE) - string->length + 1;
    write_word(machine, STRINGS_FREE, string->text - 1);
    return NO_ERROR;
}

basic_error_t nascom_assign_string(nascom_t *machine, uint16_t variable, uint16_t value);

#endif
