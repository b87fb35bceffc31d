/* startup.c: cold and warm starts, and the entry points that clear things. */
#include "firmware/basic/memory/text.h"
#include "firmware/basic/rom/steps.h"

enum {
    FIRST_STACK = 0x115D, /* until the size of memory is known; also the least top there can be */
    NOT_COUNTED_AS_FREE = 4412,
};

static void claim_nmi(nascom_t *machine) {
    if (!is_under_nasbug(machine)) {
        write_word(machine, MONITOR_NMI_ADDRESS, ROM_NMI_HANDLER);
    }
}

static void begin_cold_start(nascom_t *machine, uint16_t ix) {
    machine->cpu.iff1 = machine->cpu.iff2 = false;
    machine->cpu.ix = ix;
    machine->cpu.sp = FIRST_STACK;
}

void nascom_step_power_on(nascom_t *machine) {
    begin_cold_start(machine, 0);
    IN_TURN(machine, is_under_nasbug(machine) ? ROM_JUST_RETURN : MONITOR_START_UP, ROM_SET_UP);
}

void nascom_step_cold_start(nascom_t *machine) {
    begin_cold_start(machine, 0xFFFF);
    jump_to(machine, ROM_SET_UP);
}

/* IX tells which of those two it was. */
void nascom_step_start_again(nascom_t *machine) {
    jump_to(machine, high(machine->cpu.ix) == 0 ? ROM_POWER_ON : ROM_COLD_START);
}

void nascom_step_set_up(nascom_t *machine) {
    claim_nmi(machine);
    jump_to(machine, ROM_FILL_WORKSPACE);
}

void nascom_step_fill_workspace(nascom_t *machine) {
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
    machine->cpu.hl = skip_spaces(machine, LINE_BUFFER);
    jump_to(machine,
            read_byte(machine, machine->cpu.hl) == 0 ? ROM_MEASURE_MEMORY : ROM_READ_MEMORY_SIZE);
}

void nascom_step_measure_memory(nascom_t *machine) {
    machine->cpu.hl = find_top_of_ram(machine) + 1;
    jump_to(machine, ROM_START_BELOW);
}

/* From the text at HL. */
void nascom_step_read_memory_size(nascom_t *machine) {
    scanned_t size = nascom_read_line_number(machine, machine->cpu.hl);
    if (succeeds(machine,
                 size.is_valid && read_byte(machine, size.end) == 0 ? NO_ERROR : ERROR_SN)) {
        machine->cpu.hl = size.value - 1;
        jump_to(machine, is_ram(machine, machine->cpu.hl) ? ROM_START_BELOW : ROM_ASK_MEMORY_SIZE);
    }
}

/* The end of a cold start, with the memory below HL. */
void nascom_step_start_below(nascom_t *machine) {
    uint16_t top = machine->cpu.hl - 1;
    if (top < FIRST_STACK - 1) {
        jump_to(machine, ROM_ASK_MEMORY_SIZE);
        return;
    }
    write_word(machine, MEMORY_TOP, top);
    write_word(machine, STRINGS_FLOOR, top - USUAL_STRING_SPACE);
    write_word(machine, STATEMENT_START, read_word(machine, PROGRAM_START) - 1);
    nascom_erase_program(machine);
    IN_TURN(machine, SAY_TEXT(TEXT_SIGN_ON), WITH_HL(top - NOT_COUNTED_AS_FREE),
            ROM_REPORT_FREE_BYTES);
}

void nascom_step_report_free_bytes(nascom_t *machine) {
    IN_TURN(machine, ROM_PRINT_INTEGER, SAY_TEXT(TEXT_BYTES_FREE), ROM_WARM_START);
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
    spend_and_return(machine, COST_SMALL_ROUTINE);
}

/* Z means NASBUG or B-BUG, which start by loading SP with 0C33. */
void nascom_step_test_monitor(nascom_t *machine) {
    enum {
        TELLTALE = 0x0001,
        IN_NASBUG = 0x33
    };
    uint8_t byte = machine->cpu.a = read_byte(machine, TELLTALE);
    machine->cpu.f = FLAG_N | sign_and_zero(byte - IN_NASBUG) | (byte < IN_NASBUG ? FLAG_C : 0);
    spend_and_return(machine, COST_SMALL_ROUTINE);
}

void nascom_step_monitor(nascom_t *machine) {
    IN_TURN(machine, CALL_EITHER_MONITOR(machine, CALL_MRET, NASBUG_START));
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

/* These return to their caller though they move the stack. HL, a text pointer, waits in the
   workspace meanwhile. */
static void reset_and_return(nascom_t *machine, void (*reset)(nascom_t *)) {
    write_word(machine, STATEMENT_START, machine->cpu.hl);
    return_to_caller(machine);
    reset(machine);
}

void nascom_step_reset_stack(nascom_t *machine) {
    machine->cpu.hl = read_word(machine, STATEMENT_START);
    reset_and_return(machine, nascom_reset_stack);
}

void nascom_step_set_variables_end(nascom_t *machine) {
    write_word(machine, ARRAYS_START, machine->cpu.hl);
    write_word(machine, ARRAYS_END, machine->cpu.hl);
    nascom_step_reset_stack(machine);
}

void nascom_step_clear_variables(nascom_t *machine) {
    reset_and_return(machine, nascom_clear);
}

/* The end of CLEAR with two numbers: the size of string space is on the stack, the top of memory
   is in DE, and HL is the text pointer. */
void nascom_step_finish_clear(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    uint16_t size = pop_word(machine);
    nascom_point_at(machine, cpu->hl);
    push_word(machine, cpu->hl);
    cpu->hl = cpu->de;
    cpu->de = size;
    jump_to(machine, ends_statement(cpu->a) ? ROM_RESIZE_MEMORY : ROM_ERROR_SN);
}

/* The same with the size in DE, the top in HL, and the text pointer on the stack. */
void nascom_step_resize_memory(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (succeeds(machine, nascom_place_string_space(machine, cpu->hl, cpu->de))) {
        cpu->hl = pop_word(machine);
        nascom_step_clear_variables(machine);
    }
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
