/* workspace.h: where BASIC keeps things in memory. Programs read and write all of it. */
#ifndef NASCOM_BASIC_WORKSPACE_H
#define NASCOM_BASIC_WORKSPACE_H

#include "firmware/basic/numbers/number.h"
#include "machine/machine.h"
#include "nascom/basic.h"

enum {
    BASIC_WORKSPACE = 0x1000,
    USR_VECTOR = 0x1003,
    OUT_CODE = 0x1006, /* OUT (n),A and RET */
    RANDOM_STATE = 0x1017,
    INP_CODE = 0x103E, /* IN A,(n) and RET */
    NULL_COUNT = 0x1041,
    PRINT_WIDTH = 0x1042,
    LAST_PRINT_ZONE = 0x1043,
    SILENCE = 0x1045,
    LINES_LEFT = 0x1046,
    LINES_PER_PAGE = 0x1048,
    BREAK_FLAG = 0x104D,
    INPUT_VECTOR = 0x104E,
    POINT_VECTOR = 0x1051,
    SET_VECTOR = 0x1054,
    RESET_VECTOR = 0x1057,
    STRINGS_FLOOR = 0x105A, /* the stack starts here too */
    CURRENT_LINE = 0x105C,
    PROGRAM_START = 0x105E,
    LINE_BUFFER = 0x1061,
    PRINT_COLUMN = 0x10AB,
    RESULT_IS_STRING = 0x10AD,
    MEMORY_TOP = 0x10AF,
    NEXT_TEMPORARY = 0x10B1,
    TEMPORARIES = 0x10B3,
    NEW_STRING = 0x10BF, /* the descriptor that machine code is building */
    STRINGS_FREE = 0x10C3,
    DATA_LINE = 0x10C9,
    FIND_WHOLE_ARRAY = 0x10CB,
    LAST_KEY_STORED = 0x10CC,
    STATEMENT_START = 0x10CE, /* the colon or zero byte before it, or where a run has stopped */
    CONTINUE_LINE = 0x10D2,
    CONTINUE_TEXT = 0x10D4,
    VARIABLES_START = 0x10D6,
    ARRAYS_START = 0x10D8,
    ARRAYS_END = 0x10DA,
    DATA_POINTER = 0x10DC,
    PARAMETER_NAME = 0x10DE,
    PARAMETER_VALUE = 0x10E0,
    RESULT = 0x10E4, /* the original's accumulator */
    NUMBER_TEXT = 0x10E9,
    USUAL_PROGRAM_START = 0x10FA,
    USUAL_STRING_SPACE = 50, /* bytes, after a cold start */
};

/* What BASIC uses of the monitor's. */
enum {
    MONITOR_LATCH_COPY = 0x0C00,
    MONITOR_ARGUMENT_1 = 0x0C0C,
    MONITOR_ARGUMENT_2 = 0x0C0E,
    MONITOR_CURSOR = 0x0C29,
    MONITOR_LAST_COMMAND = 0x0C2B,
    MONITOR_INPUT_TABLE = 0x0C75,
    MONITOR_NMI_ADDRESS = 0x0C7E,
};

/* Values of CURRENT_LINE outside a program. */
enum {
    DIRECT_LINE = NASCOM_BASIC_DIRECT_LINE,
    STARTING_UP = 0xFFFE,
};

/* The bytes that must be free between the arrays and the stack, as ?OM judges it. */
enum {
    ROOM_FOR_OPERAND = 48,
    ROOM_FOR_ARRAY = 52,
    ROOM_FOR_ENTRY = 58,
    ROOM_FOR_GOSUB = 60,
    ROOM_FOR_ON_GOSUB = 64,
    ROOM_FOR_FOR = 68,
};

static inline bool is_in_workspace(uint16_t address) {
    return address >= BASIC_WORKSPACE && address < USUAL_PROGRAM_START;
}

static inline int free_room(const nascom_t *machine) {
    return machine->cpu.sp - read_word(machine, ARRAYS_END);
}

static ALWAYS_INLINE packed_t read_packed(const nascom_t *machine, uint16_t address) {
    if (LIKELY(address <= 0x10000 - PACKED_SIZE)) {
        return load_packed(machine->bus.memory + address);
    }
    return read_word(machine, address) | (packed_t)read_word(machine, address + 2) << 16;
}

static inline double read_number(const nascom_t *machine, uint16_t address) {
    return unpack(read_packed(machine, address));
}

/* Whether up to eight bytes can be written without more ado. */
static ALWAYS_INLINE bool is_plain_memory(const nascom_t *machine, size_t address, size_t size) {
    if (UNLIKELY(address > 0x10000 - size)) {
        return false;
    }
    uint64_t marks = 0;
    memcpy(&marks, machine->bus.marks + address, size);
    return (marks & Z80_MARKS_ON_WRITE * 0x0101010101010101) == 0;
}

void nascom_write_bytes(nascom_t *machine, uint16_t address, const uint8_t *bytes, size_t count);

/* As LDIR and LDDR, whose order matters if the two places overlap. */
void nascom_copy_forwards(nascom_t *machine, uint16_t to, uint16_t from, size_t count);
void nascom_copy_backwards(nascom_t *machine, uint16_t to, uint16_t from, size_t count);

/* Copies from `size` to twice `size` bytes, as a first and a last piece that may overlap. */
static ALWAYS_INLINE void copy_ends(uint8_t *to, const uint8_t *from, size_t count, size_t size) {
    uint64_t first, last;
    memcpy(&first, from, size);
    memcpy(&last, from + count - size, size);
    memcpy(to, &first, size);
    memcpy(to + count - size, &last, size);
}

/* nascom_copy_forwards, quicker for the few bytes of a typical string. The marks are tested
   backwards from its end, since ROM usually follows string space. */
static ALWAYS_INLINE void copy_text(nascom_t *machine, uint16_t to, uint16_t from, size_t count) {
    uint8_t *memory = machine->bus.memory;
    if (count == 1) {
        write_byte(machine, to, memory[from]);
    } else if (UNLIKELY(count < 2 || count > 16 || (uint16_t)(to - from) < count ||
                        from + count > 0x10000 || !is_plain_memory(machine, to + count - 8, 8) ||
                        (count > 8 && !is_plain_memory(machine, to, 8)))) {
        nascom_copy_forwards(machine, to, from, count);
    } else if (count <= 4) {
        copy_ends(memory + to, memory + from, count, 2);
    } else if (count <= 8) {
        copy_ends(memory + to, memory + from, count, 4);
    } else {
        copy_ends(memory + to, memory + from, count, 8);
    }
}

void nascom_write_packed_slowly(nascom_t *machine, uint16_t address, packed_t packed);

static ALWAYS_INLINE void write_packed(nascom_t *machine, uint16_t address, packed_t packed) {
    if (LIKELY(is_plain_memory(machine, address, PACKED_SIZE))) {
        store_packed(machine->bus.memory + address, packed);
    } else {
        nascom_write_packed_slowly(machine, address, packed);
    }
}

/* In one store, so that a load of all eight bytes need not wait. */
static ALWAYS_INLINE void write_packed_pair(nascom_t *machine, uint16_t address, packed_t first,
                                            packed_t second) {
    const uint64_t both = first | (uint64_t)second << 32;
    if (IS_LITTLE_ENDIAN && LIKELY(is_plain_memory(machine, address, sizeof both))) {
        memcpy(machine->bus.memory + address, &both, sizeof both);
    } else {
        nascom_write_packed_slowly(machine, address, first);
        nascom_write_packed_slowly(machine, address + PACKED_SIZE, second);
    }
}

static ALWAYS_INLINE void write_number(nascom_t *machine, uint16_t address, double value) {
    write_packed(machine, address, pack(value));
}

/* What machine code is handed, and hands back. */
static inline void set_number_result(nascom_t *machine, double value) {
    write_number(machine, RESULT, value);
    write_byte(machine, RESULT_IS_STRING, 0);
}

static inline void set_string_result(nascom_t *machine, uint16_t descriptor) {
    write_word(machine, RESULT, descriptor);
    write_byte(machine, RESULT_IS_STRING, 1);
}

/* Drops all blocks and temporary strings, and forbids CONT. */
void nascom_reset_stack(nascom_t *machine);

/* CLEAR: also drops the variables and strings, and restores DATA. */
void nascom_clear(nascom_t *machine);

/* Gives strings the `size` bytes up to `top`, or is ?OM. nascom_clear must follow. */
basic_error_t nascom_place_string_space(nascom_t *machine, uint16_t top, uint16_t size);

/* NEW. */
void nascom_erase_program(nascom_t *machine);

#endif
