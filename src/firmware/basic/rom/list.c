/* list.c: LIST. HL walks through the program, and nothing else is kept between steps. */
#include "firmware/basic/memory/text.h"
#include "firmware/basic/rom/keys.h"
#include "firmware/basic/rom/steps.h"

enum {
    LINK_SIZE = 2
};

void nascom_step_list(nascom_t *machine) {
    scanned_t first = nascom_read_line_number(machine, machine->cpu.hl);
    if (!succeeds(machine, first.is_valid ? NO_ERROR : ERROR_SN)) {
        return;
    }
    if (!ends_statement(read_byte(machine, first.end))) { /* ?SN follows the break test */
        machine->cpu.hl = first.end;
        return_to_caller(machine);
        return;
    }
    pop_word(machine); /* it ends the run */
    line_search_t line = nascom_find_line(machine, read_word(machine, PROGRAM_START), first.value);
    spend(machine, first.cost + line.cost);
    machine->cpu.hl = line.address;
    call_then(machine, ROM_START_PAGE, ROM_LIST_LINE);
}

void nascom_step_start_page(nascom_t *machine) {
    write_word(machine, LINES_LEFT, read_word(machine, LINES_PER_PAGE));
    return_to_caller(machine);
}

/* Waits for a key if the page is full. */
void nascom_step_count_line(nascom_t *machine) {
    uint16_t left = read_word(machine, LINES_LEFT) - 1;
    write_word(machine, LINES_LEFT, left);
    spend(machine, COST_SMALL_ROUTINE);
    if (left < 0x8000) {
        return_to_caller(machine);
    } else {
        IN_TURN(machine, ROM_START_PAGE, ROM_WAIT_FOR_KEY, ROM_PAGE_KEY);
    }
}

void nascom_step_page_key(nascom_t *machine) {
    jump_to(machine, machine->cpu.a == KEY_BREAK ? ROM_WARM_START : ROM_COUNT_LINE);
}

void nascom_step_list_line(nascom_t *machine) {
    if (read_word(machine, machine->cpu.hl) == 0) {
        jump_to(machine, ROM_READY);
    } else {
        IN_TURN(machine, ROM_COUNT_LINE, ROM_LIST_TEST);
    }
}

/* A break leaves from here, and hooks look here, so nothing else may be on the stack. HL is past
   the line's link, which is where CONT would then go on. */
void nascom_step_list_test(nascom_t *machine) {
    machine->cpu.hl += LINK_SIZE;
    call_then(machine, ROM_BREAK_TEST, ROM_LIST_NUMBER);
}

void nascom_step_list_number(nascom_t *machine) {
    /* The snapshots of earlier versions come to another address, with HL at the link. */
    uint16_t line = machine->cpu.hl - (machine->cpu.pc == ROM_LIST_NUMBER ? LINK_SIZE : 0);
    IN_TURN(machine, ROM_NEW_LINE, WITH_HL(number_of_line(machine, line)), ROM_PRINT_INTEGER,
            SAY(' '), WITH_HL(line + LINE_HEADER_SIZE), WITH_BC(0), ROM_LIST_TEXT,
            WITH_HL(read_word(machine, line)), ROM_LIST_LINE);
}

/* One character a step. C counts those of a keyword, which is spelt out even inside quotes. */
void nascom_step_list_text(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    uint8_t code = read_byte(machine, cpu->hl);
    if (code == 0) {
        return_to_caller(machine);
        return;
    }
    const char *keyword = nascom_basic_keyword(code);
    size_t length = keyword != NULL ? strlen(keyword) : 1;
    if (keyword != NULL && cpu->bc == 0) {
        spend(machine, COST_KEYWORD_PASSED * (int64_t)(code - TOKEN_FIRST + 1));
    }
    cpu->a = keyword != NULL ? keyword[cpu->bc % length] : code;
    cpu->bc = (cpu->bc + 1) % length;
    cpu->hl += cpu->bc == 0;
    call_then(machine, ROM_PRINT_CHARACTER, ROM_LIST_TEXT);
}
