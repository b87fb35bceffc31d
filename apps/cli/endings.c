#include "cli/endings.h"

#include "system/messages.h"
#include "system/signals.h"

#include <signal.h>
#include <stdio.h>

enum {
    RST_20 = 0xE7
};

/* Says `what`, with the BASIC line at which it happened and that line's place in the file. */
static void report_at(const program_t *program, uint16_t basic_line, const char *what,
                      const char *why) {
    const char *colon = *why != '\0' ? ": " : "";
    if (basic_line == NASCOM_BASIC_DIRECT_LINE) {
        report(program->name, 0, "%s%s%s", what, colon, why);
    } else {
        report(program->name, nascom_file_line(program->file, basic_line), "%s in %u%s%s", what,
               basic_line, colon, why);
    }
}

static void report_here(const program_t *program, const char *what, const char *why) {
    report_at(program,
              program->is_basic ? nascom_basic_line(program->machine) : NASCOM_BASIC_DIRECT_LINE,
              what, why);
}

static int report_basic_end(const program_t *program) {
    nascom_basic_report_t end = nascom_basic_report(program->machine);
    if (end.outcome == NASCOM_BASIC_ERROR) {
        char what[16];
        snprintf(what, sizeof what, "?%s Error", end.code);
        report_at(program, end.line, what, end.meaning);
        return STATUS_FAILED;
    }
    if (end.outcome == NASCOM_BASIC_BREAK) {
        report_at(program, end.line, "Break", "");
    }
    return STATUS_DONE;
}

static void report_trap(const program_t *program) {
    const nascom_t *machine = program->machine;
    nascom_registers_t cpu = nascom_get_registers(machine);
    uint16_t pc = nascom_peek(machine, cpu.sp) | nascom_peek(machine, cpu.sp + 1) << 8;
    bool is_restart = nascom_peek(machine, pc) == RST_20;
    char why[160];
    snprintf(why, sizeof why,
             "%s at %04X led to the monitor's register display; "
             "SP=%04X AF=%04X HL=%04X DE=%04X BC=%04X",
             is_restart ? "RST 20H" : "an NMI", pc, (uint16_t)(cpu.sp + 2), cpu.af, cpu.hl, cpu.de,
             cpu.bc);
    report_here(program, "crashed", why);
}

int report_ending(const program_t *program, ending_t ending) {
    switch (ending) {
    case ENDING_NONE:
    case ENDING_RETURN:
        break;
    case ENDING_BASIC:
        return report_basic_end(program);
    case ENDING_FAULT:
        report(program->name, 0, "%s", nascom_fault_message(program->machine));
        return STATUS_FAILED;
    case ENDING_TRAP:
        report_trap(program);
        return STATUS_FAILED;
    case ENDING_TIME:
        report_here(program, "stopped", "the emulated time that --max-seconds allows has passed");
        return STATUS_TIMED_OUT;
    case ENDING_NO_INPUT:
        report_here(program, "stopped", "input ended while the program was waiting for it");
        return STATUS_NO_INPUT;
    case ENDING_POLLS_IN_VAIN:
        report_here(program, "stopped",
                    "input ended, and the program does nothing but read the keyboard; "
                    "--max-seconds would let it go on");
        return STATUS_NO_INPUT;
    case ENDING_NO_TAPE:
        report_here(program, "stopped",
                    program->has_tape ? "the tape ended while the program was reading it"
                                      : "the program is waiting for a tape: give --tape");
        return STATUS_NO_INPUT;
    case ENDING_INTERRUPTED:
        if (ending_signal() == SIGINT) {
            report_here(program, "Break", "");
        }
        return STATUS_FAILED;
    }
    return STATUS_DONE;
}
