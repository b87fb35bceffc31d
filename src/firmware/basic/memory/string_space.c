#include "firmware/basic/memory/string_space.h"

#include "firmware/basic/costs.h"
#include "firmware/basic/memory/variables.h"

basic_error_t nascom_assign_string(nascom_t *machine, uint16_t variable, uint16_t value) {
    string_t string = string_at(machine, value);
    bool is_in_buffer = string.text <= read_word(machine, PROGRAM_START);
    bool is_in_space = string.text > read_word(machine, STRINGS_FLOOR);
    bool is_temporary = value < NEW_STRING;
    if (is_in_buffer || (is_in_space && !is_temporary)) {
        basic_error_t error = allocate_string(machine, &string);
        if (error != NO_ERROR) {
            return error;
        }
        copy_text(machine, string.text, string_at(machine, value).text, string.length);
        spend(machine, COST_STRING_COPY + COST_CHARACTER_COPIED * string.length);
    }
    pop_if_temporary(machine, value);
    write_descriptor(machine, variable, string);
    return NO_ERROR;
}

/* ---- Garbage collection ----

   The original looks through every descriptor to find the highest string, moves that one, and
   starts again. Sorting them once leaves the same bytes in the same places. */

typedef struct {
    uint32_t *strings; /* the address of the text, then that of the descriptor */
    size_t count;
    uint16_t floor;
    int64_t pass_cost; /* of the original's one look at them all */
} census_t;

static ALWAYS_INLINE void count_descriptor(const nascom_t *machine, census_t *census,
                                           uint16_t descriptor) {
    string_t string = string_at(machine, descriptor);
    if (string.length != 0) {
        census->pass_cost += COST_PASS_NONEMPTY;
        if (string.text > census->floor &&
            census->count < COUNT_OF(cache_of(machine)->live_strings[0])) {
            census->strings[census->count++] = (uint32_t)string.text << 16 | descriptor;
        }
    }
}

static void count_descriptors(const nascom_t *machine, census_t *census, unsigned first,
                              unsigned end) {
    for (unsigned at = first; at + DESCRIPTOR_SIZE <= end; at += DESCRIPTOR_SIZE) {
        census->pass_cost += COST_PASS_DESCRIPTOR;
        count_descriptor(machine, census, at);
    }
}

static census_t take_census(const nascom_t *machine) {
    census_t census = {cache_of(machine)->live_strings[0], 0, read_word(machine, STRINGS_FLOOR),
                       COST_PASS};
    count_descriptors(machine, &census, TEMPORARIES, read_word(machine, NEXT_TEMPORARY));
    unsigned arrays = read_word(machine, ARRAYS_START);
    for (unsigned at = read_word(machine, VARIABLES_START); at + VARIABLE_SIZE <= arrays;
         at += VARIABLE_SIZE) {
        census.pass_cost += COST_PASS_VARIABLE;
        if (read_word(machine, at) & NAME_OF_STRING) {
            count_descriptor(machine, &census, at + NAME_SIZE);
        }
    }
    uint16_t end = read_word(machine, ARRAYS_END);
    for (uint16_t at = arrays; at < end; at = nascom_next_array(machine, at)) {
        census.pass_cost += COST_PASS_ARRAY;
        if (read_word(machine, at) & NAME_OF_STRING) {
            count_descriptors(machine, &census, elements_of(machine, at),
                              nascom_next_array(machine, at));
        }
    }
    return census;
}

static void distribute_by_byte(const uint32_t *from, uint32_t *to, size_t count, unsigned shift) {
    uint16_t starts[256] = {0};
    for (size_t i = 0; i < count; i++) {
        starts[from[i] >> shift & 0xFF]++;
    }
    for (unsigned byte = 256, total = 0; byte-- > 0;) {
        total += starts[byte];
        starts[byte] = total - starts[byte];
    }
    for (size_t i = 0; i < count; i++) {
        to[starts[from[i] >> shift & 0xFF]++] = from[i];
    }
}

/* Highest text first. Equal ones stay in their order. */
static void sort_strings(uint32_t *strings, uint32_t *spare, size_t count) {
    if (count > 48) {
        distribute_by_byte(strings, spare, count, 16);
        distribute_by_byte(spare, strings, count, 24);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        uint32_t string = strings[i];
        size_t place = i;
        for (; place > 0 && strings[place - 1] >> 16 < string >> 16; place--) {
            strings[place] = strings[place - 1];
        }
        strings[place] = string;
    }
}

void nascom_collect_garbage(nascom_t *machine) {
    census_t census = take_census(machine);
    sort_strings(census.strings, cache_of(machine)->live_strings[1], census.count);
    uint16_t last_free = read_word(machine, MEMORY_TOP);
    spend(machine, census.pass_cost);
    for (size_t i = 0; i < census.count; i++) {
        uint16_t descriptor = (uint16_t)census.strings[i];
        string_t string = string_at(machine, descriptor);
        if (string.text <= last_free) {
            last_free -= string.length;
            if (string.text != last_free + 1) {
                nascom_copy_backwards(machine, last_free + 1, string.text, string.length);
                write_word(machine, descriptor + 2, last_free + 1);
            }
            spend(machine, census.pass_cost + COST_BYTE_KEPT * string.length);
        }
    }
    write_word(machine, STRINGS_FREE, last_free);
}
