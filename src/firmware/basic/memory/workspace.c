#include "firmware/basic/memory/workspace.h"

#include "firmware/basic/costs.h"
#include "firmware/basic/engine/cache.h"

/* It may say no because of a marked byte just before the block. */
static bool is_plain_block(const nascom_t *machine, uint16_t address, size_t count) {
    for (size_t end = address + count; end > address; end -= 8) {
        if (!is_plain_memory(machine, end - 8, 8)) {
            return false;
        }
    }
    return true;
}

void nascom_write_bytes(nascom_t *machine, uint16_t address, const uint8_t *bytes, size_t count) {
    if (is_plain_block(machine, address, count)) {
        memmove(machine->bus.memory + address, bytes, count);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        write_byte(machine, address + i, bytes[i]);
    }
}

void nascom_write_packed_slowly(nascom_t *machine, uint16_t address, packed_t packed) {
    cell_t *copy = nascom_writable_copy(machine, address);
    if (copy != NULL) {
        copy->number = unpack(packed);
        store_packed(machine->bus.memory + address, packed);
        return;
    }
    uint8_t bytes[PACKED_SIZE];
    store_packed(bytes, packed);
    nascom_write_bytes(machine, address, bytes, sizeof bytes);
}

/* Copies in one go, if that comes to the same as a byte at a time. */
static bool copy_at_once(nascom_t *machine, uint16_t to, uint16_t from, size_t count,
                         uint16_t lead) {
    bool is_simple = (lead == 0 || lead >= count) && from + count <= 0x10000 &&
                     is_plain_block(machine, to, count);
    if (is_simple) {
        memmove(machine->bus.memory + to, machine->bus.memory + from, count);
    }
    return is_simple;
}

void nascom_copy_forwards(nascom_t *machine, uint16_t to, uint16_t from, size_t count) {
    if (!copy_at_once(machine, to, from, count, to - from)) {
        for (size_t i = 0; i < count; i++) {
            write_byte(machine, to + i, read_byte(machine, from + i));
        }
    }
}

void nascom_copy_backwards(nascom_t *machine, uint16_t to, uint16_t from, size_t count) {
    if (!copy_at_once(machine, to, from, count, from - to)) {
        for (size_t i = count; i-- > 0;) {
            write_byte(machine, to + i, read_byte(machine, from + i));
        }
    }
}

void nascom_reset_stack(nascom_t *machine) {
    machine->cpu.sp = read_word(machine, STRINGS_FLOOR);
    push_word(machine, 0);
    write_word(machine, NEXT_TEMPORARY, TEMPORARIES);
    write_word(machine, CONTINUE_TEXT, 0);
    write_byte(machine, FIND_WHOLE_ARRAY, 0);
    write_word(machine, PARAMETER_NAME, 0);
    spend(machine, COST_STACK_RESET);
    want_attention(machine);
}

void nascom_clear(nascom_t *machine) {
    uint16_t variables = read_word(machine, VARIABLES_START);
    write_word(machine, STRINGS_FREE, read_word(machine, MEMORY_TOP));
    write_word(machine, DATA_POINTER, read_word(machine, PROGRAM_START) - 1);
    write_word(machine, ARRAYS_START, variables);
    write_word(machine, ARRAYS_END, variables);
    nascom_reset_stack(machine);
}

basic_error_t nascom_place_string_space(nascom_t *machine, uint16_t top, uint16_t size) {
    enum {
        LEAST_ROOM = 40
    };
    int floor = top - size;
    if (floor <= read_word(machine, VARIABLES_START) + LEAST_ROOM) {
        return ERROR_OM;
    }
    write_word(machine, STRINGS_FLOOR, floor);
    write_word(machine, MEMORY_TOP, top);
    return NO_ERROR;
}

void nascom_erase_program(nascom_t *machine) {
    uint16_t start = read_word(machine, PROGRAM_START);
    write_word(machine, start, 0);
    write_word(machine, VARIABLES_START, start + 2);
    nascom_clear(machine);
}
