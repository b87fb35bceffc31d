#include "firmware/basic/memory/text.h"

#include "firmware/basic/costs.h"
#include "firmware/basic/engine/cache.h"

static uint8_t step_on(const nascom_t *machine, scanned_t *scanned) {
    while (read_byte(machine, ++scanned->end) == ' ') {
        scanned->cost += COST_SPACE;
    }
    return read_byte(machine, scanned->end);
}

scanned_t nascom_read_line_number(const nascom_t *machine, uint16_t at) {
    scanned_t number = {.is_valid = true, .end = at - 1};
    for (uint8_t code = step_on(machine, &number); is_digit(code);
         code = step_on(machine, &number)) {
        if (number.value > HIGHEST_LINE / 10) {
            number.is_valid = false;
            break;
        }
        number.value = number.value * 10 + (code - '0');
        number.cost += COST_LINE_NUMBER_DIGIT;
    }
    return number;
}

scanned_t nascom_read_name(const nascom_t *machine, uint16_t at) {
    uint8_t first = read_byte(machine, at);
    scanned_t name = {is_letter(first), first << 8, at, COST_NAME};
    if (!name.is_valid) {
        return name;
    }
    uint8_t code = step_on(machine, &name);
    for (; is_letter(code) || is_digit(code); code = step_on(machine, &name)) {
        name.value |= (name.value & 0xFF) == 0 ? code : 0;
        name.cost += COST_NAME_CHARACTER;
    }
    if (code == '$') {
        name.value |= NAME_OF_STRING;
        name.cost += COST_NAME_DOLLAR;
        step_on(machine, &name);
    }
    return name;
}

/* Without an index, a program of n lines that each jump would take n * n steps to compile. */
static void build_index(nascom_t *machine, line_index_t *index) {
    index->is_built = true;
    index->is_in_order = false;
    uint16_t line = read_word(machine, PROGRAM_START);
    while (index->count < MOST_LINES) {
        uint16_t next = read_word(machine, line);
        index->addresses[index->count++] = line;
        nascom_rely_on_bytes(machine, line, next == 0 ? 2 : LINE_HEADER_SIZE, RELIED_ON_BY_INDEX);
        index->is_in_order = next == 0;
        if (next <= line || (read_word(machine, next) != 0 &&
                             number_of_line(machine, next) <= number_of_line(machine, line))) {
            return;
        }
        line = next;
    }
}

/* The first line whose number, or else address, is not below `wanted`; or the zero link. */
static unsigned search_index(const nascom_t *machine, const line_index_t *index, uint16_t wanted,
                             bool by_number) {
    unsigned low = 0;
    for (unsigned high = index->count - 1; low < high;) {
        unsigned middle = (low + high) / 2;
        uint16_t line = index->addresses[middle];
        if ((by_number ? number_of_line(machine, line) : line) < wanted) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

line_search_t nascom_find_line(nascom_t *machine, uint16_t from, uint16_t number) {
    line_index_t *index = &cache_of(machine)->lines;
    nascom_rely_on_bytes(machine, PROGRAM_START, 2, RELIED_ON_BY_ALL);
    if (!index->is_built || index->addresses[0] != read_word(machine, PROGRAM_START)) {
        nascom_forget_lines(machine);
        build_index(machine, index);
    }

    line_search_t search = {.address = from};
    unsigned examined = 0;
    if (index->is_in_order) {
        unsigned first = search_index(machine, index, from, false);
        unsigned last = search_index(machine, index, number, true);
        if (index->addresses[first] == from && last > first) {
            search.address = index->addresses[last];
            examined = last - first;
        }
    }
    /* Links that go round in a circle find nothing. */
    for (; examined < MOST_LINES; search.address = read_word(machine, search.address)) {
        bool is_end = read_word(machine, search.address) == 0;
        nascom_rely_on_bytes(machine, search.address, is_end ? 2 : LINE_HEADER_SIZE,
                             RELIED_ON_BY_ALL);
        examined++;
        if (is_end || number_of_line(machine, search.address) >= number) {
            search.found = !is_end && number_of_line(machine, search.address) == number;
            break;
        }
    }
    search.cost = examined * COST_LINE_EXAMINED;
    return search;
}

uint16_t nascom_relink(nascom_t *machine) {
    uint16_t line = read_word(machine, PROGRAM_START);
    while (read_word(machine, line) != 0) {
        uint16_t next = end_of_line(machine, line + LINE_HEADER_SIZE) + 1;
        write_word(machine, line, next);
        if (next <= line) {
            break;
        }
        line = next;
    }
    return line + 2;
}
