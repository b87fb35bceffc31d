/* line_input.c: reading a key, and the two ways of reading a line into the buffer. */
#include "firmware/basic/rom/keys.h"
#include "firmware/basic/rom/steps.h"

enum {
    LONGEST_LINE = 72,
    EXTERNAL_KEYBOARD = 0x74, /* the routine that the input table starts with under X */
};

/* ---- Keys ---- */

/* A hook on BLINK counts on finding three words between its return address and this one's. */
void nascom_step_wait_for_key(nascom_t *machine) {
    nascom_save_registers(machine);
    if (is_under_nasbug(machine)) {
        jump_to(machine, ROM_POLL_NASBUG);
    } else {
        IN_TURN(machine, CALL_MONITOR(CALL_BLINK));
    }
}

/* Under NASBUG it waits in a loop of its own, which has probes so that the host knows of it. */
void nascom_step_poll_nasbug(nascom_t *machine) {
    spend(machine, COST_SMALL_ROUTINE);
    call_then(machine, NASBUG_INPUT_HOOK, ROM_NASBUG_POLLED);
}

void nascom_step_nasbug_polled(nascom_t *machine) {
    jump_to(machine, has_carry(&machine->cpu) ? ROM_KEY_WAITED_FOR : ROM_POLL_NASBUG);
}

void nascom_step_key_waited_for(nascom_t *machine) {
    nascom_restore_registers(machine);
    jump_to(machine, ROM_KEY_PRESSED);
}

/* ESC, and the codes that the earlier monitors had for these keys. */
void nascom_step_key_pressed(nascom_t *machine) {
    uint8_t *code = &machine->cpu.a;
    *code = *code == 0x1A                    ? KEY_RUB_OUT
            : *code == 0x1B || *code == 0x1C ? KEY_BREAK
            : *code == 0x1D                  ? KEY_BACKSPACE
            : *code == 0x1F                  ? KEY_ENTER
                                             : *code;
    spend_and_return(machine, COST_SMALL_ROUTINE);
}

void nascom_step_read_key(nascom_t *machine) {
    IN_TURN(machine, ROM_WAIT_FOR_KEY, ROM_KEY_READ);
}

void nascom_step_key_read(nascom_t *machine) {
    machine->cpu.a &= 0x7F;
    if (machine->cpu.a == KEY_SILENCE) {
        write_byte(machine, SILENCE, ~read_byte(machine, SILENCE));
        machine->cpu.a = 0;
    }
    return_to_caller(machine);
}

/* ---- The key editor. HL is where the next character goes. ---- */

void nascom_step_key_editor(nascom_t *machine) {
    machine->cpu.hl = LINE_BUFFER;
    nascom_step_edit_next_key(machine);
}

void nascom_step_edit_next_key(nascom_t *machine) {
    IN_TURN(machine, ROM_READ_KEY, ROM_EDIT_KEY);
}

void nascom_step_edit_key(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    uint8_t code = cpu->a;
    bool is_empty = cpu->hl == LINE_BUFFER;
    spend(machine, COST_KEY_EDITED);
    if (code == KEY_ENTER) {
        write_byte(machine, cpu->hl, 0);
        IN_TURN(machine, ROM_NEW_LINE, ROM_EDIT_DONE);
    } else if (code == KEY_BREAK) {
        IN_TURN(machine, ROM_NEW_LINE, ROM_EDIT_CANCELLED);
    } else if ((code == KEY_BACKSPACE || code == '_') && is_empty) {
        IN_TURN(machine, SAY(code), SAY(code), ROM_NEW_LINE, ROM_KEY_EDITOR);
    } else if (code == KEY_BACKSPACE || code == '_') {
        cpu->hl--;
        IN_TURN(machine, SAY(code), ROM_EDIT_NEXT_KEY);
    } else if (code == KEY_RUB_OUT && is_empty) {
        jump_to(machine, ROM_READ_LINE);
    } else if (code == KEY_RUB_OUT) {
        cpu->hl--;
        IN_TURN(machine, SAY(0), SAY(read_byte(machine, cpu->hl)), ROM_EDIT_NEXT_KEY);
    } else if (code == '@') {
        IN_TURN(machine, SAY(code), ROM_NEW_LINE, ROM_KEY_EDITOR);
    } else if (code == KEY_START_AGAIN) {
        IN_TURN(machine, ROM_NEW_LINE, ROM_KEY_EDITOR);
    } else if (code == KEY_RETYPE) {
        write_byte(machine, cpu->hl, 0);
        IN_TURN(machine, SAY(code), ROM_NEW_LINE, SAY_TEXT(LINE_BUFFER), WITH_HL(cpu->hl),
                ROM_EDIT_NEXT_KEY);
    } else if (code < ' ' && code != KEY_BELL) {
        jump_to(machine, ROM_EDIT_NEXT_KEY);
    } else if (cpu->hl >= LINE_BUFFER + LONGEST_LINE) {
        IN_TURN(machine, SAY(KEY_BELL), SAY(KEY_BACKSPACE), ROM_EDIT_NEXT_KEY);
    } else {
        write_byte(machine, cpu->hl++, code);
        write_byte(machine, LAST_KEY_STORED, code);
        IN_TURN(machine, SAY(code), ROM_EDIT_NEXT_KEY);
    }
}

void nascom_step_edit_done(nascom_t *machine) {
    machine->cpu.hl = LINE_BUFFER - 1;
    set_a_and_flags(&machine->cpu, 0);
    return_to_caller(machine);
}

void nascom_step_edit_cancelled(nascom_t *machine) {
    machine->cpu.f = FLAG_C;
    return_to_caller(machine);
}

/* ---- The screen editor, which is the monitor's ---- */

void nascom_step_read_line(nascom_t *machine) {
    if (is_under_nasbug(machine) ||
        read_byte(machine, read_word(machine, MONITOR_INPUT_TABLE)) == EXTERNAL_KEYBOARD) {
        jump_to(machine, ROM_KEY_EDITOR);
    } else {
        call_then(machine, ROM_READ_ROW, ROM_ROW_READ);
    }
}

void nascom_step_read_row(nascom_t *machine) {
    IN_TURN(machine, CALL_MONITOR(CALL_INLIN));
}

/* From the screen at DE to the line buffer. B and C are its length. */
void nascom_step_copy_row(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    unsigned length = NASCOM_SCREEN_COLUMNS;
    while (length > 1 && read_byte(machine, cpu->de + length - 1) == ' ') { /* one may stay */
        length--;
    }
    nascom_copy_forwards(machine, LINE_BUFFER, cpu->de, length);
    write_byte(machine, LINE_BUFFER + length, 0);
    spend(machine, COST_ROW_COPIED);
    cpu->bc = length << 8 | length;
    cpu->hl = LINE_BUFFER - 1;
    return_to_caller(machine);
}

void nascom_step_row_read(nascom_t *machine) {
    IN_TURN(machine, ROM_SEND_NULLS, ROM_EDIT_DONE); /* the monitor has sent the new line */
}

void nascom_step_row_entered(nascom_t *machine) {
    call_then(machine, ROM_COPY_ROW, ROM_ROW_READ);
}

void nascom_step_read_new_line(nascom_t *machine) {
    IN_TURN(machine, ROM_NEW_LINE, ROM_READ_LINE);
}

void nascom_step_prompt(nascom_t *machine) {
    IN_TURN(machine, SAY('?'), SAY(' '), INPUT_VECTOR);
}
