/* startup.c: cold and warm starts, and the entry points that clear things. */
#include "firmware/basic/memory/text.h"
#include "firmware/basic/rom/steps.h"

enum {
    FIRST_STACK = 0x115D, /* until the size of memory is known; also the least top there can be */
    USUAL_STRING_SPACE = 50,
    NOT_COUNTED_AS_FREE = 4412,
};

static void claim_nmi(nascom_t *machine) {
    write_word(machine, MONITOR_NMI_ADDRESS, ROM_NMI_HANDLER);
}

static void begin_cold_start(nascom_t *machine, uint16_t ix) {
    machine->cpu.iff1 = machine->cpu.iff2 = false;
    machine->cpu.ix = ix;
    machine->cpu.sp = FIRST_STACK;
}

void nascom_step_power_on(nascom_t *machine) {
    begin_cold_start(machine, 0);
    IN_TURN(machine, MONITOR_START_UP, ROM_SET_UP);
}

void nascom_step_cold_start(nascom_t *machine) {
    begin_cold_start(machine, 0xFFFF);
    jump_to(machine, ROM_SET_UP);
}

void nascom_step_set_up(nascom_t *machine) {
    claim_nmi(machine);
    nascom_copy_forwards(machine, BASIC_WORKSPACE, ROM_COLD_WORKSPACE, COLD_WORKSPACE_SIZE);
    write_byte(machine, USUAL_PROGRAM_START - 1, 0);
    nascom_reset_stack(machine);
    IN_TURN(machine, ROM_NEW_LINE, ROM_ASK_MEMORY_SIZE);
}

void nascom_step_ask_memory_size(nascom_t *machine) {
    IN_TURN(machine, SAY_TEXT(TEXT_MEMORY_SIZE), ROM_PROMPT, ROM_MEMORY_SIZE_TYPED);
}

static bool is_ram(const nascom_t *machine, uint16_t address) {
    return (machine->bus.marks[address] & MARK_READ_ONLY) == 0;
}

static uint16_t find_top_of_ram(nascom_t *machine) {
    uint16_t top = FIRST_STACK;
    while (is_plain_memory(machine, top + 1, 8)) {
        top += 8;
    }
    while (is_ram(machine, top + 1)) {
        top++;
    }
    spend(machine, COST_MEMORY_TEST_BYTE * (top - FIRST_STACK));
    return top;
}

void nascom_step_memory_size_typed(nascom_t *machine) {
    uint16_t answer = skip_spaces(machine, LINE_BUFFER);
    uint16_t top;
    if (read_byte(machine, answer) == 0) {
        top = find_top_of_ram(machine);
    } else {
        scanned_t size = nascom_read_line_number(machine, answer);
        if (!size.is_valid || read_byte(machine, size.end) != 0) {
            raise_error(machine, ERROR_SN);
            return;
        }
        if (size.value <= FIRST_STACK || !is_ram(machine, size.value - 1)) {
            jump_to(machine, ROM_ASK_MEMORY_SIZE);
            return;
        }
        top = size.value - 2;
    }
    write_word(machine, MEMORY_TOP, top);
    write_word(machine, STRINGS_FLOOR, top - USUAL_STRING_SPACE);
    nascom_erase_program(machine);
    IN_TURN(machine, SAY_TEXT(TEXT_SIGN_ON), WITH_HL(top - NOT_COUNTED_AS_FREE), ROM_PRINT_INTEGER,
            SAY_TEXT(TEXT_BYTES_FREE), ROM_WARM_START);
}

void nascom_step_warm_start(nascom_t *machine) {
    nascom_reset_stack(machine);
    jump_to(machine, ROM_READY);
}

void nascom_step_claim_nmi(nascom_t *machine) {
    claim_nmi(machine);
    jump_to(machine, ROM_READY);
}

void nascom_step_nmi_handler(nascom_t *machine) {
    write_byte(machine, BREAK_FLAG, 0xFF);
    machine->cpu.iff1 = machine->cpu.iff2;
    spend(machine, COST_SMALL_ROUTINE);
    return_to_caller(machine);
}

void nascom_step_monitor(nascom_t *machine) {
    IN_TURN(machine, CALL_MONITOR(CALL_MRET));
}

/* A program in a ROM of its own: the top of memory is at 8000, and the text at 8003. */
void nascom_step_run_at_8000(nascom_t *machine) {
    enum {
        HEADER = 0x8000,
        TEXT = 0x8003
    };
    write_word(machine, VARIABLES_START, read_word(machine, PROGRAM_START));
    write_word(machine, PROGRAM_START, TEXT);
    write_word(machine, MEMORY_TOP, read_word(machine, HEADER));
    write_word(machine, STRINGS_FLOOR, read_word(machine, HEADER));
    call_then(machine, ROM_PREPARE_RUN, ROM_RUN_ON);
}

/* These return to their caller though they move the stack. */
static void reset_and_return(nascom_t *machine, void (*reset)(nascom_t *)) {
    return_to_caller(machine);
    reset(machine);
}

void nascom_step_reset_stack(nascom_t *machine) {
    reset_and_return(machine, nascom_reset_stack);
}

void nascom_step_clear_variables(nascom_t *machine) {
    reset_and_return(machine, nascom_clear);
}

void nascom_step_prepare_run(nascom_t *machine) {
    machine->cpu.hl = read_word(machine, PROGRAM_START) - 1;
    reset_and_return(machine, nascom_clear);
}

void nascom_step_set_program_end(nascom_t *machine) {
    write_word(machine, VARIABLES_START, machine->cpu.hl);
    nascom_step_prepare_run(machine);
}

void nascom_step_erase_program(nascom_t *machine) {
    machine->cpu.hl = read_word(machine, PROGRAM_START) - 1;
    reset_and_return(machine, nascom_erase_program);
}

/* With anything after it, it does nothing, and that is then ?SN. */
void nascom_step_new(nascom_t *machine) {
    jump_to(machine, machine->cpu.f & FLAG_Z ? ROM_ERASE_PROGRAM : ROM_JUST_RETURN);
}
