/* breaks.c: what comes between two statements, and the ways in which a run stops and goes on. */
#include "firmware/basic/engine/engine.h"
#include "firmware/basic/memory/text.h"
#include "firmware/basic/rom/keys.h"

/* ---- The break test ---- */

/* It works the port itself, and leaves the latch as the monitor's copy has it. */
static void reset_keyboard(nascom_t *machine) {
    if (!latch_is_at_rest(machine)) {
        uint8_t latch = read_byte(machine, MONITOR_LATCH_COPY);
        settle_time(machine);
        nascom_port_write(machine, PORT_LATCH, latch | LATCH_KEYBOARD_RESET | LATCH_KEYBOARD_CLOCK);
        nascom_port_write(machine, PORT_LATCH, latch);
    }
}

/* Returns whether it was set, and clears it. */
static bool take_break_flag(nascom_t *machine) {
    bool is_set = read_byte(machine, BREAK_FLAG) != 0;
    if (is_set) {
        write_byte(machine, BREAK_FLAG, 0);
    }
    return is_set;
}

/* If the test fires, pauses and then goes on at `then`. */
static bool pauses_before(nascom_t *machine, uint16_t then) {
    reset_keyboard(machine);
    if (escape_is_down(machine)) {
        IN_TURN(machine, CALL_EITHER_MONITOR(machine, CALL_IN, NASBUG_INPUT_HOOK), ROM_PAUSE, then);
    } else if (take_break_flag(machine)) {
        IN_TURN(machine, ROM_PAUSE, then);
    } else {
        return false;
    }
    return true;
}

void nascom_step_break_test(nascom_t *machine) {
    return_to_caller(machine);
    spend(machine, COST_STATEMENT / 2);
    pauses_before(machine, machine->cpu.pc);
}

/* The parts of the test, for programs that have a statement loop of their own. In A, a bit of a
   key that is down is 0. */
void nascom_step_scan_escape(nascom_t *machine) {
    reset_keyboard(machine);
    set_a_and_flags(&machine->cpu, ~machine->keyboard.keys_down[0] & SHIFT_AND_ENTER);
    spend_and_return(machine, COST_STATEMENT / 3);
}

/* A = FF if a pause is due, or else 00. */
void nascom_step_poll_break(nascom_t *machine) {
    reset_keyboard(machine);
    spend(machine, COST_STATEMENT / 3);
    if (escape_is_down(machine)) {
        IN_TURN(machine, CALL_EITHER_MONITOR(machine, CALL_IN, NASBUG_INPUT_HOOK),
                WITH_AF(0xFF00 | FLAG_Z));
    } else {
        jump_to(machine, ROM_POLL_BREAK_FLAG);
    }
}

void nascom_step_poll_break_flag(nascom_t *machine) {
    set_a_and_flags(&machine->cpu, take_break_flag(machine) ? 0xFF : 0);
    spend_and_return(machine, COST_SMALL_ROUTINE);
}

void nascom_step_pause(nascom_t *machine) {
    spend(machine, COST_PAUSE);
    call_then(machine, ROM_READ_KEY, ROM_PAUSE_KEY);
}

void nascom_step_pause_key(nascom_t *machine) {
    call_then(machine, machine->cpu.a == KEY_HOLD ? ROM_READ_KEY : ROM_JUST_RETURN,
              ROM_PAUSE_LAST_KEY);
}

void nascom_step_pause_last_key(nascom_t *machine) {
    machine->cpu.f = machine->cpu.a == KEY_BREAK ? FLAG_Z : 0;
    jump_to(machine, ROM_STOP);
}

/* ---- Between statements ---- */

/* Returns whether the host wants to stop before the statement after HL. */
static bool call_line_hook(nascom_t *machine) {
    struct nascom_basic *basic = cache_of(machine);
    uint16_t text = machine->cpu.hl;
    bool is_new = starts_line(machine, text);
    uint16_t line = is_new ? number_of_line(machine, text + 1) : read_word(machine, CURRENT_LINE);
    bool is_resumed = read_byte(machine, text) == ':' && line != basic->hooked_line;
    basic->hooked_line = is_new || is_resumed ? line : basic->hooked_line;
    return (is_new || is_resumed) && line != DIRECT_LINE &&
           basic->on_line(basic->on_line_context, line, is_resumed) &&
           nascom_machine_stop(machine, NASCOM_STOP_BASIC_BREAKPOINT);
}

/* A program that has set the single-step bit gets its NMI a few instructions later. In the original
   that is before the break test clears the bit again, so the test waits for it. */
static bool awaits_single_step(nascom_t *machine) {
    if (LIKELY(machine->stepper.fetches_left <= 1)) {
        return false;
    }
    machine->stepper.fetches_left = 1;
    return true;
}

void nascom_step_run_on(nascom_t *machine) {
    if (!awaits_single_step(machine) && !pauses_before(machine, ROM_RUN_AFTER_PAUSE)) {
        nascom_step_run_after_pause(machine);
    }
}

void nascom_step_run_after_pause(nascom_t *machine) {
    if (cache_of(machine)->on_line != NULL && call_line_hook(machine)) {
        jump_to(machine, ROM_RUN_STATEMENT);
    } else {
        nascom_execute_statements(machine);
    }
}

void nascom_step_run_statement(nascom_t *machine) {
    nascom_execute_statements(machine);
}

/* ---- END, STOP and CONT ---- */

/* With anything after the keyword these do nothing, and that is then ?SN. */
static void end_run_if_alone(nascom_t *machine, bool says_break) {
    return_to_caller(machine);
    if (machine->cpu.f & FLAG_Z) {
        set_a_and_flags(&machine->cpu, says_break);
        jump_to(machine, ROM_END_RUN);
    }
}

void nascom_step_stop(nascom_t *machine) {
    end_run_if_alone(machine, true);
}

void nascom_step_end(nascom_t *machine) {
    end_run_if_alone(machine, false);
}

/* HL is where CONT is to go on. Says `Break` unless Z is set. */
void nascom_step_end_run(nascom_t *machine) {
    write_word(machine, STATEMENT_START, machine->cpu.hl);
    uint16_t line = read_word(machine, CURRENT_LINE);
    if (line != DIRECT_LINE) {
        write_word(machine, CONTINUE_LINE, line);
        write_word(machine, CONTINUE_TEXT, machine->cpu.hl);
    }
    jump_to(machine, machine->cpu.f & FLAG_Z ? ROM_READY : ROM_REPORT_BREAK);
}

void nascom_step_end_at_place(nascom_t *machine) {
    machine->cpu.hl = read_word(machine, STATEMENT_START);
    nascom_step_end_run(machine);
}

void nascom_step_drop_and_break(nascom_t *machine) {
    pop_word(machine);
    set_a_and_flags(&machine->cpu, 1);
    nascom_step_end_at_place(machine);
}

void nascom_step_report_break(nascom_t *machine) {
    write_byte(machine, SILENCE, 0);
    IN_TURN(machine, ROM_FRESH_LINE, SAY_TEXT(TEXT_BREAK), ROM_REPORT_LINE);
}

void nascom_step_cont(nascom_t *machine) {
    machine->cpu.hl = read_word(machine, CONTINUE_TEXT);
    if (machine->cpu.hl == 0) {
        raise_error(machine, ERROR_CN);
        return;
    }
    write_word(machine, CURRENT_LINE, read_word(machine, CONTINUE_LINE));
    return_to_caller(machine);
}
