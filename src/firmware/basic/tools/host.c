/* host.c: starting BASIC and putting programs in and out, for the host. These go through the
   workspace alone, so they serve the owner's ROM too. */
#include "firmware/basic/basic.h"
#include "firmware/basic/memory/text.h"
#include "firmware/basic/rom/steps.h"

/* Waits for the prompt after these keys. */
static bool type_keys(nascom_t *machine, const char *keys) {
    enum {
        PATIENCE = 100000000
    };
    nascom_queue_keys(machine, (const uint8_t *)keys, strlen(keys));
    return nascom_run(machine, PATIENCE, NASCOM_STOP_KEY_WAIT) == NASCOM_STOP_KEY_WAIT;
}

bool nascom_basic_start(nascom_t *machine) {
    const char *command = machine->monitor->cold_start_basic;
    if (command == NULL) {
        return false;
    }
    nascom_queue_keys(machine, (const uint8_t *)command, strlen(command));
    return type_keys(machine, "\r\r") && nascom_basic_is_started(machine);
}

bool nascom_basic_is_started(const nascom_t *machine) {
    uint16_t start = read_word(machine, PROGRAM_START);
    uint16_t floor = read_word(machine, STRINGS_FLOOR);
    return read_word(machine, BASIC_WORKSPACE + 1) == ROM_WARM_START_2 &&
           start >= USUAL_PROGRAM_START && read_word(machine, CURRENT_LINE) != STARTING_UP &&
           floor > start && floor <= read_word(machine, MEMORY_TOP);
}

bool nascom_basic_break_load(nascom_t *machine) {
    enum { /* where the owner's ROM is seen to wait */
        FIRST_OF_LOOP = 0xFD56,
        LAST_OF_LOOP = 0xFD59
    };
    uint16_t pc = machine->cpu.pc;
    bool is_ours = is_native(machine, ROM_RECEIVE);
    bool is_in_loop = is_ours ? pc == ROM_RECEIVE : pc >= FIRST_OF_LOOP && pc <= LAST_OF_LOOP;
    bool is_waiting = is_in_loop && tape_led_is_on(machine) && nascom_basic_is_started(machine);
    if (is_waiting) {
        nascom_reset_stack(machine);
        call_then(machine, ROM_FLIP_LED, is_ours ? ROM_REPORT_BREAK : ROM_WARM_START);
    }
    return is_waiting;
}

/* As CLEAR, but BASIC is waiting for a line and will come back through its stack, which stays. */
static void drop_variables(nascom_t *machine) {
    uint16_t variables = read_word(machine, VARIABLES_START);
    write_word(machine, ARRAYS_START, variables);
    write_word(machine, ARRAYS_END, variables);
    write_word(machine, STRINGS_FREE, read_word(machine, MEMORY_TOP));
    write_word(machine, DATA_POINTER, read_word(machine, PROGRAM_START) - 1);
    write_word(machine, CONTINUE_TEXT, 0);
}

static void share_memory_with_strings(nascom_t *machine) {
    enum {
        STRING_SHARE = 6,
        STACK_IN_USE = 256
    };
    /* The stack moves there at the next RUN or CLEAR. Until then no string is made. */
    uint16_t floor = read_word(machine, STRINGS_FLOOR);
    int spare = floor - read_word(machine, ARRAYS_END) - STACK_IN_USE;
    write_word(machine, STRINGS_FLOOR, floor - (spare > 0 ? spare / STRING_SHARE : 0));
}

void nascom_basic_add_string_space(nascom_t *machine) {
    int size = read_word(machine, MEMORY_TOP) - read_word(machine, STRINGS_FLOOR);
    if (size == USUAL_STRING_SPACE) {
        share_memory_with_strings(machine);
    }
}

void nascom_basic_widen(nascom_t *machine) {
    enum {
        WIDEST = 255,
        FIFTH_ZONE = 56
    };
    write_byte(machine, PRINT_WIDTH, WIDEST);
    write_byte(machine, LAST_PRINT_ZONE, FIFTH_ZONE);
    share_memory_with_strings(machine);
}

/* The size of the well-formed program at the start of `lines`; 0 if there is none. */
static size_t measure_program(const uint8_t *lines, size_t size) {
    size_t at = 0;
    while (at + 2 <= size && (lines[at] != 0 || lines[at + 1] != 0)) {
        const uint8_t *end = at + LINE_HEADER_SIZE < size ? memchr(lines + at + LINE_HEADER_SIZE, 0,
                                                                   size - at - LINE_HEADER_SIZE)
                                                          : NULL;
        if (end == NULL) {
            return 0;
        }
        at = end - lines + 1;
    }
    return at + 2 <= size ? at + 2 : 0;
}

bool nascom_basic_load(nascom_t *machine, const uint8_t *lines, size_t size,
                       nascom_error_t *error) {
    if (!nascom_basic_is_started(machine)) {
        return nascom_fail(error, NULL, 0, "BASIC has not been started");
    }
    size = measure_program(lines, size);
    if (size == 0) {
        return nascom_fail(error, NULL, 0, "the program is cut short");
    }
    uint16_t start = read_word(machine, PROGRAM_START);
    uint16_t stack = read_word(machine, STRINGS_FLOOR) - 2;
    long room = (long)stack - start - ROOM_FOR_ENTRY;
    if ((long)size > room) {
        return nascom_fail(
            error, NULL, 0,
            "the program is too big for memory: it takes %zu bytes, and %ld are free", size,
            room > 0 ? room : 0);
    }
    nascom_write_bytes(machine, start, lines, size);
    write_word(machine, VARIABLES_START, nascom_relink(machine));
    write_byte(machine, LAST_KEY_STORED, 0);
    drop_variables(machine);
    return true;
}

size_t nascom_basic_program(const nascom_t *machine, uint8_t *lines, size_t capacity) {
    uint16_t start = read_word(machine, PROGRAM_START);
    const uint8_t *program = machine->bus.memory + start;
    size_t size = nascom_basic_is_started(machine)
                      ? measure_program(program, BASIC_ROM > start ? BASIC_ROM - start : 0)
                      : 0;
    static const uint8_t no_lines[2] = {0, 0};
    if (size == 0) {
        program = no_lines;
        size = sizeof no_lines;
    }
    if (size <= capacity) {
        memcpy(lines, program, size);
    }
    return size;
}

nascom_basic_report_t nascom_basic_report(const nascom_t *machine) {
    nascom_basic_report_t report = {NASCOM_BASIC_BREAK, read_word(machine, CURRENT_LINE), "", ""};
    if (machine->cpu.pc == ROM_READY) {
        report.outcome = NASCOM_BASIC_OK;
    } else if (machine->cpu.pc == ROM_ERROR) {
        unsigned error = ERROR_NF + low(machine->cpu.de) / 2;
        report.outcome = NASCOM_BASIC_ERROR;
        memcpy(report.code, error < ERROR_AFTER_LAST ? nascom_error_texts[error].code : "??",
               sizeof report.code);
        report.meaning =
            error < ERROR_AFTER_LAST ? nascom_error_texts[error].meaning : "raised by machine code";
    }
    return report;
}

uint16_t nascom_basic_line(const nascom_t *machine) {
    const nascom_z80_t *cpu = &machine->cpu;
    bool is_at_line = cpu->pc == ROM_RUN_STATEMENT && starts_line(machine, cpu->hl);
    return is_at_line ? number_of_line(machine, cpu->hl + 1) : read_word(machine, CURRENT_LINE);
}

void nascom_basic_set_line_hook(nascom_t *machine, nascom_basic_line_hook_t *on_line,
                                void *context) {
    cache_of(machine)->on_line = on_line;
    cache_of(machine)->on_line_context = context;
    cache_of(machine)->hooked_line = nascom_basic_line(machine);
}
