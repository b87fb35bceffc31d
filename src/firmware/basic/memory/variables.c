#include "firmware/basic/memory/variables.h"

#include "firmware/basic/costs.h"
#include "firmware/basic/engine/cache.h"

table_search_t nascom_find_variable(const nascom_t *machine, uint16_t name) {
    table_search_t search = {0};
    unsigned end = read_word(machine, ARRAYS_START);
    for (unsigned at = read_word(machine, VARIABLES_START); at + VARIABLE_SIZE <= end;
         at += VARIABLE_SIZE) {
        if (read_word(machine, at) == name) {
            search.address = at + NAME_SIZE;
            break;
        }
        search.cost += COST_ENTRY_PASSED;
    }
    return search;
}

uint16_t nascom_next_array(const nascom_t *machine, uint16_t array) {
    unsigned next =
        array + ARRAY_DIMENSIONS_OFFSET + read_word(machine, array + ARRAY_LENGTH_OFFSET);
    unsigned end = read_word(machine, ARRAYS_END);
    return next < end ? next : end;
}

table_search_t nascom_find_array(const nascom_t *machine, uint16_t name) {
    table_search_t search = {0};
    uint16_t end = read_word(machine, ARRAYS_END);
    for (uint16_t at = read_word(machine, ARRAYS_START); at < end;
         at = nascom_next_array(machine, at)) {
        if (read_word(machine, at) == name) {
            search.address = at;
            break;
        }
        search.cost += COST_ENTRY_PASSED;
    }
    return search;
}

void nascom_rely_on_names(nascom_t *machine) {
    if (cache_of(machine)->names_are_marked) {
        return;
    }
    cache_of(machine)->names_are_marked = true;
    nascom_rely_on_bytes(machine, VARIABLES_START, ARRAYS_END + 2 - VARIABLES_START,
                         RELIED_ON_BY_ALL);
    unsigned arrays = read_word(machine, ARRAYS_START);
    for (unsigned at = read_word(machine, VARIABLES_START); at + VARIABLE_SIZE <= arrays;
         at += VARIABLE_SIZE) {
        nascom_rely_on_bytes(machine, at, NAME_SIZE, RELIED_ON_BY_ALL);
    }
    uint16_t end = read_word(machine, ARRAYS_END);
    for (uint16_t at = arrays; at < end; at = nascom_next_array(machine, at)) {
        nascom_rely_on_bytes(machine, at, (uint16_t)(elements_of(machine, at) - at),
                             RELIED_ON_BY_ALL);
    }
}

basic_error_t nascom_create_variable(nascom_t *machine, uint16_t name, int room) {
    uint16_t arrays = read_word(machine, ARRAYS_START);
    uint16_t end = read_word(machine, ARRAYS_END);
    /* With its pointers spoilt, the table could never hold the name, and the search would not end.
     */
    uint16_t variables = read_word(machine, VARIABLES_START);
    bool is_sound =
        variables <= arrays && arrays <= end && (arrays - variables) % VARIABLE_SIZE == 0;
    if (free_room(machine) - VARIABLE_SIZE < room || !is_sound) {
        return ERROR_OM;
    }
    nascom_drop_code(machine);
    nascom_copy_backwards(machine, arrays + VARIABLE_SIZE, arrays, end - arrays);
    write_word(machine, arrays, name);
    write_packed(machine, arrays + NAME_SIZE, 0);
    write_word(machine, ARRAYS_START, arrays + VARIABLE_SIZE);
    write_word(machine, ARRAYS_END, end + VARIABLE_SIZE);
    spend(machine, COST_NEW_VARIABLE + COST_ARRAY_BYTE_MOVED * (end - arrays));
    return NO_ERROR;
}

basic_error_t nascom_create_array(nascom_t *machine, uint16_t name, const uint16_t *bounds,
                                  unsigned dimensions, int room) {
    int bytes = PACKED_SIZE;
    for (unsigned i = 0; i < dimensions; i++) {
        if ((int64_t)bytes * (bounds[i] + 1) > 0xFFFF) {
            return ERROR_BS;
        }
        bytes *= bounds[i] + 1;
    }
    int header = ARRAY_SIZES_OFFSET + 2 * (int)dimensions;
    if (free_room(machine) - header - bytes < room) {
        return ERROR_OM;
    }
    nascom_drop_code(machine);
    uint16_t array = read_word(machine, ARRAYS_END);
    write_word(machine, array, name);
    write_word(machine, array + ARRAY_LENGTH_OFFSET, header + bytes - ARRAY_DIMENSIONS_OFFSET);
    write_byte(machine, array + ARRAY_DIMENSIONS_OFFSET, dimensions);
    for (unsigned i = 0; i < dimensions; i++) {
        write_word(machine, array + header - 2 * (i + 1), bounds[i] + 1);
    }
    for (int offset = 0; offset < bytes; offset += PACKED_SIZE) {
        write_packed(machine, array + header + offset, 0);
    }
    write_word(machine, ARRAYS_END, array + header + bytes);
    spend(machine, COST_ARRAY_BYTE * bytes);
    return NO_ERROR;
}
