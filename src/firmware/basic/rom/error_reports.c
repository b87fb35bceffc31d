/* error_reports.c: the entry points for errors, and the message that they print. */
#include "firmware/basic/rom/steps.h"

void nascom_step_fixed_error(nascom_t *machine) {
    static const uint16_t entries[ERROR_AFTER_LAST] = {
        [ERROR_NF] = ROM_ERROR_NF, [ERROR_SN] = ROM_ERROR_SN, [ERROR_OD] = ROM_ERROR_OD,
        [ERROR_FC] = ROM_ERROR_FC, [ERROR_OV] = ROM_ERROR_OV, [ERROR_OM] = ROM_ERROR_OM,
        [ERROR_UL] = ROM_ERROR_UL, [ERROR_BS] = ROM_ERROR_BS, [ERROR_DD] = ROM_ERROR_DD,
        [ERROR_DZ] = ROM_ERROR_DZ, [ERROR_ID] = ROM_ERROR_ID, [ERROR_TM] = ROM_ERROR_TM,
        [ERROR_OS] = ROM_ERROR_OS, [ERROR_LS] = ROM_ERROR_LS, [ERROR_ST] = ROM_ERROR_ST,
        [ERROR_UF] = ROM_ERROR_UF, [ERROR_MO] = ROM_ERROR_MO,
    };
    basic_error_t error = ERROR_NF;
    while (entries[error] != machine->cpu.pc) {
        error++;
    }
    raise_error(machine, error);
}

void nascom_step_error_in_data(nascom_t *machine) {
    write_word(machine, CURRENT_LINE, read_word(machine, DATA_LINE));
    raise_error(machine, ERROR_SN);
}

/* ---- The message. E is the error's offset in the table of codes. ----

   A disk BASIC traps errors in the monitor's output hook. It knows them by the return addresses of
   the first two steps here, so each calls its routine with nothing else on the stack. */

void nascom_step_error(nascom_t *machine) {
    nascom_reset_stack(machine);
    write_byte(machine, SILENCE, 0);
    call_then(machine, ROM_FRESH_LINE, ROM_REPORT_QUESTION_MARK);
}

void nascom_step_report_question_mark(nascom_t *machine) {
    machine->cpu.a = '?';
    call_then(machine, ROM_PRINT_CHARACTER, ROM_REPORT_CODE);
}

void nascom_step_report_code(nascom_t *machine) {
    uint16_t code = ROM_ERROR_CODES + low(machine->cpu.de);
    IN_TURN(machine, SAY(read_byte(machine, code)), SAY(read_byte(machine, code + 1)),
            ROM_REPORT_ERROR);
}

void nascom_step_report_error(nascom_t *machine) {
    IN_TURN(machine, SAY_TEXT(TEXT_ERROR), ROM_REPORT_LINE);
}

/* The text is at HL. */
void nascom_step_report_text(nascom_t *machine) {
    IN_TURN(machine, ROM_PRINT_TEXT, ROM_REPORT_LINE);
}

/* Ends a message with the line that it came from. */
void nascom_step_report_line(nascom_t *machine) {
    uint16_t line = read_word(machine, CURRENT_LINE);
    if (line == STARTING_UP) {
        jump_to(machine, ROM_START_AGAIN);
    } else if (line == DIRECT_LINE) {
        jump_to(machine, ROM_READY);
    } else {
        IN_TURN(machine, WITH_HL(line), ROM_PRINT_IN_LINE, ROM_READY);
    }
}
