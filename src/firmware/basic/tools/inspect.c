/* inspect.c: BASIC's variables and blocks, for the host. They are read from memory, so this serves
   the owner's ROM too. */
#include "firmware/basic/tools/inspect.h"

#include "firmware/basic/memory/blocks.h"
#include "firmware/basic/memory/string_space.h"
#include "firmware/basic/memory/variables.h"
#include "firmware/basic/numbers/number_text.h"

#include <ctype.h>
#include <stdlib.h>

nascom_basic_value_t nascom_value_at(const nascom_t *machine, uint16_t address, bool is_string) {
    nascom_basic_value_t value = {.is_string = is_string};
    if (is_string) {
        string_t string = string_at(machine, address);
        for (; value.length < string.length; value.length++) {
            value.text[value.length] = (char)read_byte(machine, string.text + value.length);
        }
    } else {
        value.number = read_number(machine, address);
        formatted_number_t number = nascom_format_number(value.number);
        value.length = number.length;
        memcpy(value.text, number.text, number.length);
    }
    return value;
}

static void spell_name(uint16_t name, char text[6]) {
    const uint8_t characters[] = {name >> 8 & 0x7F, name & 0x7F};
    if (name & NAME_OF_FUNCTION) {
        *text++ = 'F';
        *text++ = 'N';
    }
    for (size_t i = 0; i < sizeof characters && characters[i] != 0; i++) {
        *text++ = (char)(is_letter(characters[i]) || is_digit(characters[i]) ? characters[i] : '?');
    }
    if (name & NAME_OF_STRING) {
        *text++ = '$';
    }
    *text = '\0';
}

/* ---- Variables ---- */

typedef struct {
    uint16_t name, values;
    size_t value_count;
    uint16_t array; /* 0 for a simple variable */
} table_entry_t;

static table_entry_t array_entry(const nascom_t *machine, uint16_t array) {
    uint16_t elements = elements_of(machine, array);
    uint16_t end = nascom_next_array(machine, array);
    return (table_entry_t){read_word(machine, array), elements,
                           end > elements ? (end - elements) / PACKED_SIZE : 0, array};
}

static bool find_entry(const nascom_t *machine, size_t index, table_entry_t *entry) {
    uint16_t variables = read_word(machine, VARIABLES_START);
    uint16_t array = read_word(machine, ARRAYS_START);
    uint16_t end = read_word(machine, ARRAYS_END);
    if (!nascom_basic_is_started(machine) || array < variables) {
        return false;
    }
    size_t simple_count = (array - variables) / VARIABLE_SIZE;
    if (index < simple_count) {
        uint16_t at = variables + index * VARIABLE_SIZE;
        uint16_t name = read_word(machine, at);
        *entry = (table_entry_t){name, at + NAME_SIZE, name & NAME_OF_FUNCTION ? 0 : 1, 0};
        return true;
    }
    for (index -= simple_count; index > 0 && array < end; index--) {
        array = nascom_next_array(machine, array);
    }
    *entry = array_entry(machine, array);
    return array < end;
}

static bool read_entry(const nascom_t *machine, table_entry_t entry, size_t element,
                       nascom_basic_value_t *value) {
    if (element < entry.value_count) {
        *value = nascom_value_at(machine, entry.values + element * PACKED_SIZE,
                                 entry.name & NAME_OF_STRING);
    }
    return element < entry.value_count;
}

bool nascom_basic_variable(const nascom_t *machine, size_t index,
                           nascom_basic_variable_t *variable) {
    table_entry_t entry;
    if (!find_entry(machine, index, &entry)) {
        return false;
    }
    *variable = (nascom_basic_variable_t){.value_count = entry.value_count};
    spell_name(entry.name, variable->name);
    unsigned dimensions = entry.array != 0 ? dimensions_of(machine, entry.array) : 0;
    for (unsigned *i = &variable->dimensions; *i < dimensions && *i < MOST_DIMENSIONS; ++*i) {
        variable->bounds[*i] = size_of_dimension(machine, entry.array, *i) - 1;
    }
    return true;
}

bool nascom_basic_value(const nascom_t *machine, size_t index, size_t element,
                        nascom_basic_value_t *value) {
    table_entry_t entry;
    return find_entry(machine, index, &entry) && read_entry(machine, entry, element, value);
}

/* With `text` at the bracket before the subscripts. */
static bool get_element(const nascom_t *machine, uint16_t array, const char *text,
                        nascom_basic_value_t *value) {
    size_t element = 0;
    size_t stride = 1;
    for (unsigned dimension = 0; dimension < dimensions_of(machine, array); dimension++) {
        char *end = NULL;
        long subscript = *text == (dimension == 0 ? '(' : ',') ? strtol(text + 1, &end, 10) : -1;
        if (subscript < 0 || subscript >= size_of_dimension(machine, array, dimension) ||
            end == text + 1) {
            return false;
        }
        element += stride * subscript;
        stride *= size_of_dimension(machine, array, dimension);
        text = end;
    }
    return strcmp(text, ")") == 0 &&
           read_entry(machine, array_entry(machine, array), element, value);
}

bool nascom_basic_get(const nascom_t *machine, const char *name, nascom_basic_value_t *value) {
    size_t length = 0;
    while (isalnum((unsigned char)name[length])) {
        length++;
    }
    if (length == 0 || !nascom_basic_is_started(machine)) {
        return false;
    }
    bool is_string = name[length] == '$';
    uint16_t word = toupper((unsigned char)name[0]) << 8 |
                    (length > 1 ? toupper((unsigned char)name[1]) : 0) |
                    (is_string ? NAME_OF_STRING : 0);
    const char *rest = name + length + is_string;
    if (*rest != '\0') {
        uint16_t array = nascom_find_array(machine, word).address;
        return array != 0 && get_element(machine, array, rest, value);
    }
    uint16_t address = nascom_find_variable(machine, word).address;
    return address != 0 && read_entry(machine, (table_entry_t){word, address, 1, 0}, 0, value);
}

/* ---- Blocks ---- */

static unsigned size_of_block(const nascom_t *machine, uint16_t block) {
    uint8_t token = read_byte(machine, block);
    return token == TOKEN_FOR ? FOR_BLOCK_SIZE : token == TOKEN_GOSUB ? GOSUB_BLOCK_SIZE : 0;
}

/* Other things may lie above the blocks. The newest is the first from which they lead, one after
   another, exactly to the bottom of the stack. */
static unsigned find_newest_block(const nascom_t *machine, unsigned bottom) {
    unsigned newest = machine->cpu.sp >= read_word(machine, ARRAYS_END) ? machine->cpu.sp : bottom;
    for (; newest < bottom; newest++) {
        unsigned at = newest;
        while (at < bottom && size_of_block(machine, at) != 0) {
            at += size_of_block(machine, at);
        }
        if (at == bottom) {
            break;
        }
    }
    return newest;
}

bool nascom_basic_block(const nascom_t *machine, size_t index, nascom_basic_block_t *block) {
    unsigned bottom = nascom_basic_is_started(machine) ? read_word(machine, STRINGS_FLOOR) - 2 : 0;
    unsigned at = find_newest_block(machine, bottom);
    for (; index > 0 && at < bottom; index--) {
        at += size_of_block(machine, at);
    }
    if (at >= bottom) {
        return false;
    }
    bool is_for = read_byte(machine, at) == TOKEN_FOR;
    *block = (nascom_basic_block_t){
        .is_for = is_for, .line = read_word(machine, at + (is_for ? FOR_LINE : GOSUB_LINE))};
    if (is_for) {
        uint16_t variable = read_word(machine, at + FOR_VARIABLE);
        spell_name(read_word(machine, variable - NAME_SIZE), block->name);
        block->value = nascom_value_at(machine, variable, false);
        block->limit = nascom_value_at(machine, at + FOR_LIMIT, false);
        block->step = nascom_value_at(machine, at + FOR_STEP, false);
    }
    return true;
}
