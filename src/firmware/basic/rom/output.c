/* output.c: each routine is here twice: as steps, between which a hook on the monitor's output can
   run, and as one call for when there is no hook. */
#include "firmware/basic/rom/output.h"

#include "firmware/basic/memory/text.h"
#include "firmware/basic/numbers/number_text.h"
#include "firmware/nassys/monitor.h"

enum {
    BACKSPACE = 0x08,
    LINE_FEED = 0x0A,
    CLEAR_SCREEN = 0x0C,
};

/* ---- The rules ---- */

static bool is_silent(const nascom_t *machine) {
    return read_byte(machine, SILENCE) != 0;
}

static bool must_wrap_before(const nascom_t *machine, uint8_t code) {
    uint8_t width = read_byte(machine, PRINT_WIDTH);
    return code >= ' ' && width != NO_WIDTH_LIMIT && read_byte(machine, PRINT_COLUMN) == width;
}

static void count_character(nascom_t *machine, uint8_t code) {
    write_byte(machine, PRINT_COLUMN, read_byte(machine, PRINT_COLUMN) + (code >= ' '));
    spend(machine, COST_CHARACTER_SENT);
}

/* Leaves a number as text in the workspace, followed by `ending` and a zero. */
static string_t write_number_text(nascom_t *machine, double value, const char *ending) {
    formatted_number_t number = nascom_format_number(value);
    spend(machine, number.cost);
    nascom_write_bytes(machine, NUMBER_TEXT, (const uint8_t *)number.text, number.length);
    nascom_write_bytes(machine, NUMBER_TEXT + number.length, (const uint8_t *)ending,
                       strlen(ending) + 1);
    return (string_t){number.length + strlen(ending), NUMBER_TEXT};
}

static bool must_wrap_before_number(const nascom_t *machine, string_t text) {
    uint8_t width = read_byte(machine, PRINT_WIDTH);
    uint8_t last_column = read_byte(machine, PRINT_COLUMN) + text.length - 1;
    return width != NO_WIDTH_LIMIT && last_column >= (uint8_t)(width + 2);
}

/* ---- In one call ---- */

static void new_line_directly(nascom_t *machine);

static void character_directly(nascom_t *machine, uint8_t code) {
    if (is_silent(machine)) {
        spend(machine, COST_CHARACTER_SILENCED);
        return;
    }
    if (must_wrap_before(machine, code)) {
        new_line_directly(machine);
    }
    count_character(machine, code);
    nascom_monitor_print_directly(machine, code);
}

static void nulls_directly(nascom_t *machine) {
    write_byte(machine, PRINT_COLUMN, 0);
    for (uint8_t left = read_byte(machine, NULL_COUNT) - 1; left > 0; left--) {
        character_directly(machine, 0);
    }
}

static void new_line_directly(nascom_t *machine) {
    character_directly(machine, NEW_LINE);
    nulls_directly(machine);
}

static void string_directly(nascom_t *machine, string_t string) {
    for (int i = 0; i < string.length; i++) {
        uint8_t code = read_byte(machine, string.text + i);
        character_directly(machine, code);
        if (code == NEW_LINE) {
            nulls_directly(machine);
        }
    }
}

bool nascom_print_directly(nascom_t *machine, uint16_t routine) {
    if (!nascom_monitor_prints_directly(machine) ||
        (routine == ROM_PRINT_NUMBER && !has_spare_temporary(machine))) {
        return false;
    }
    if (routine == ROM_PRINT_STRING) {
        string_directly(machine, release_string(machine, read_word(machine, RESULT)));
    } else if (routine == ROM_PRINT_NUMBER) {
        string_t text = write_number_text(machine, read_number(machine, RESULT), " ");
        if (must_wrap_before_number(machine, text)) {
            new_line_directly(machine);
        }
        string_directly(machine, text);
    } else if (routine == ROM_PRINT_SPACES) {
        for (; machine->cpu.a > 0; machine->cpu.a--) {
            character_directly(machine, ' ');
        }
    } else {
        new_line_directly(machine);
    }
    return true;
}

/* ---- As steps ---- */

void nascom_step_print_character(nascom_t *machine) {
    if (is_silent(machine)) {
        spend_and_return(machine, COST_CHARACTER_SILENCED);
    } else if (must_wrap_before(machine, machine->cpu.a)) {
        IN_TURN(machine, ROM_NEW_LINE, WITH_AF(af_of(&machine->cpu)), ROM_SEND_CHARACTER);
    } else {
        nascom_step_send_character(machine);
    }
}

/* Output hooks find BASIC's registers, and who is printing, at fixed depths in the stack. So from
   here to the monitor each word is pushed where the original pushes it. */
void nascom_step_send_character(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    count_character(machine, cpu->a);
    if (nascom_monitor_print_directly(machine, cpu->a)) {
        return_to_caller(machine);
        return;
    }
    push_af(machine);
    push_word(machine, cpu->bc);
    set_low(&cpu->bc, cpu->a);
    call_then(machine, ROM_OUTPUT, ROM_CHARACTER_SENT);
}

void nascom_step_character_sent(nascom_t *machine) {
    machine->cpu.bc = pop_word(machine);
    nascom_step_pop_af(machine);
}

void nascom_step_output(nascom_t *machine) {
    nascom_save_registers(machine);
    push_af(machine);
    uint8_t *code = &machine->cpu.a;
    if (is_under_nasbug(machine)) {
        spend(machine, COST_SMALL_ROUTINE);
        if (*code == LINE_FEED) {
            jump_to(machine, ROM_OUTPUT_DONE);
            return;
        }
        *code = *code == NEW_LINE ? NASBUG_NEW_LINE : *code == BACKSPACE ? NASBUG_BACKSPACE : *code;
    }
    call_then(machine, ROM_MONITOR_OUTPUT, ROM_OUTPUT_DONE);
}

void nascom_step_output_done(nascom_t *machine) {
    pop_af(machine);
    nascom_restore_registers(machine);
    return_to_caller(machine);
}

void nascom_step_monitor_output(nascom_t *machine) {
    if (is_under_nasbug(machine)) {
        jump_to(machine, NASBUG_DISPLAY_HOOK);
    } else {
        call_then(machine, RESTART_ROUT, ROM_AFTER_ROUT);
    }
}

void nascom_step_say_code(nascom_t *machine) {
    machine->cpu.a = low(pop_word(machine));
    nascom_step_print_character(machine);
}

void nascom_step_new_line(nascom_t *machine) {
    IN_TURN(machine, SAY(NEW_LINE), ROM_SEND_NULLS);
}

void nascom_step_send_nulls(nascom_t *machine) {
    write_byte(machine, PRINT_COLUMN, 0);
    nascom_step_send_nulls_only(machine);
}

void nascom_step_send_nulls_only(nascom_t *machine) {
    machine->cpu.a = read_byte(machine, NULL_COUNT);
    nascom_step_send_more_nulls(machine);
}

void nascom_step_send_more_nulls(nascom_t *machine) {
    set_a_and_flags(&machine->cpu, machine->cpu.a - 1);
    if (machine->cpu.a == 0) {
        return_to_caller(machine);
    } else {
        IN_TURN(machine, SAY(0), WITH_A(machine->cpu.a), ROM_SEND_MORE_NULLS);
    }
}

void nascom_step_fresh_line(nascom_t *machine) {
    jump_to(machine, read_byte(machine, PRINT_COLUMN) != 0 ? ROM_NEW_LINE : ROM_JUST_RETURN);
}

void nascom_step_print_and_new_line(nascom_t *machine) {
    IN_TURN(machine, ROM_PRINT_CHARACTER, ROM_NEW_LINE);
}

/* A of them. */
void nascom_step_print_spaces(nascom_t *machine) {
    if (machine->cpu.a == 0) {
        return_to_caller(machine);
    } else {
        IN_TURN(machine, SAY(' '), WITH_A(machine->cpu.a - 1), ROM_PRINT_SPACES);
    }
}

void nascom_step_cls(nascom_t *machine) {
    spend(machine, COST_CLS);
    machine->cpu.a = is_under_nasbug(machine) ? NASBUG_CLEAR : CLEAR_SCREEN;
    jump_to(machine, is_under_nasbug(machine) ? NASBUG_DISPLAY_HOOK : RESTART_ROUT);
}

/* E characters from BC. */
void nascom_step_print_rest(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (low(cpu->de) == 0) {
        return_to_caller(machine);
        return;
    }
    cpu->de--;
    cpu->a = read_byte(machine, cpu->bc++);
    push_word(machine, ROM_PRINT_REST);
    if (cpu->a == NEW_LINE) {
        push_word(machine, ROM_SEND_NULLS);
    }
    nascom_step_print_character(machine);
}

void nascom_step_print_string(nascom_t *machine) {
    string_t string = release_string(machine, read_word(machine, RESULT));
    machine->cpu.bc = string.text;
    machine->cpu.de = string.length;
    jump_to(machine, ROM_PRINT_REST);
}

static bool make_result(nascom_t *machine, string_t string) {
    uint16_t descriptor;
    if (!succeeds(machine, push_temporary(machine, string, &descriptor))) {
        return false;
    }
    set_string_result(machine, descriptor);
    return true;
}

void nascom_step_print_text(nascom_t *machine) {
    uint16_t text = machine->cpu.hl;
    string_t string = {skip_to(machine, text, '"') - text, text};
    spend(machine, COST_STRING_LITERAL + COST_CHARACTER_SCANNED * string.length);
    if (make_result(machine, string)) {
        jump_to(machine, ROM_PRINT_STRING);
    }
}

void nascom_step_print_next_text(nascom_t *machine) {
    machine->cpu.hl++;
    nascom_step_print_text(machine);
}

void nascom_step_say_text(nascom_t *machine) {
    machine->cpu.hl = pop_word(machine);
    nascom_step_print_text(machine);
}

void nascom_step_print_number(nascom_t *machine) {
    string_t text = write_number_text(machine, read_number(machine, RESULT), " ");
    if (make_result(machine, text)) {
        call_then(machine, must_wrap_before_number(machine, text) ? ROM_NEW_LINE : ROM_JUST_RETURN,
                  ROM_PRINT_STRING);
    }
}

void nascom_step_print_integer(nascom_t *machine) {
    write_number_text(machine, machine->cpu.hl, "");
    IN_TURN(machine, SAY_TEXT(NUMBER_TEXT + 1));
}

void nascom_step_print_unsigned(nascom_t *machine) {
    IN_TURN(machine, ROM_FORMAT_NUMBER, ROM_PRINT_NEXT_TEXT);
}

void nascom_step_print_in_line(nascom_t *machine) {
    IN_TURN(machine, SAY_TEXT(TEXT_IN), WITH_HL(machine->cpu.hl), ROM_PRINT_INTEGER);
}

void nascom_step_format_number(nascom_t *machine) {
    machine->cpu.hl = write_number_text(machine, read_number(machine, RESULT), "").text;
    return_to_caller(machine);
}

void nascom_step_format_number_then_hl(nascom_t *machine) {
    call_then(machine, ROM_FORMAT_NUMBER, machine->cpu.hl);
}
