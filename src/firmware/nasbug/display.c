/* display.c: CRT, and the routines that print text and numbers through the display hook. */
#include "firmware/common/screen.h"
#include "firmware/nasbug/steps.h"

/* ---- CRT. Text scrolls up from the bottom line, and the cursor is a character in video RAM. ----
 */

/* One stands before the first line and one after the bottom line, to stop the cursor. */
enum {
    END_MARK = 0xFF
};

static uint16_t scroll(nascom_t *machine, unsigned t_states) {
    nascom_scroll_screen(machine);
    nascom_charge(machine, t_states);
    return BOTTOM_LINE;
}

/* Returns the cursor's new place. */
static uint16_t obey(nascom_t *machine, uint8_t code) {
    if (code == NASBUG_CLEAR) {
        nascom_erase_screen(machine);
        write_byte(machine, FIRST_LINE - 1, END_MARK);
        write_byte(machine, SCROLLING_END, END_MARK);
        nascom_charge(machine, 21902);
        return BOTTOM_LINE;
    }
    uint16_t cursor = read_word(machine, CURSOR);
    write_byte(machine, cursor, ' ');
    switch (code) {
    case NASBUG_HOME:
        nascom_charge(machine, 222);
        return BOTTOM_LINE;
    case NASBUG_BACKSPACE:
        nascom_charge(machine, 228);
        cursor = skip_margin(machine, cursor, -1);
        return read_byte(machine, cursor) == END_MARK ? cursor + 1 : cursor;
    case NASBUG_NEW_LINE:
        return scroll(machine, 20147);
    default:
        nascom_charge(machine, 268);
        write_byte(machine, cursor, code);
        cursor = skip_margin(machine, cursor, +1);
        return read_byte(machine, cursor) == END_MARK ? scroll(machine, 19916) : cursor;
    }
}

void nascom_bug_display(nascom_t *machine) {
    uint8_t code = machine->cpu.a;
    set_a_and_flags(&machine->cpu, code);
    if (code == 0) {
        return_after(machine, 15);
        return;
    }
    uint16_t cursor = obey(machine, code);
    write_byte(machine, cursor, CURSOR_SHAPE);
    write_word(machine, CURSOR, cursor);
    return_to_caller(machine);
}

/* ---- Printing ---- */

/* The hook's return is also ours. */
static void print_last(nascom_t *machine, unsigned t_states, uint8_t code) {
    machine->cpu.a = code;
    jump_after(machine, t_states, DISPLAY_HOOK);
}

/* Prints the next character of the text whose address is on the stack, and comes back to `step`.
   At the end of the text it returns false, with the address after it on the stack. */
static bool print_next(nascom_t *machine, uint16_t step) {
    uint8_t code = nascom_next_of_text(machine);
    nascom_charge(machine, code == 0 ? 72 : 41);
    if (code != 0) {
        print_then(machine, code, step);
    }
    return code != 0;
}

void nascom_bug_print_inline_text(nascom_t *machine) {
    if (!print_next(machine, INLINE_TEXT_NEXT)) {
        return_to_caller(machine);
    }
}

void nascom_bug_print_text(nascom_t *machine) {
    if (!print_next(machine, TEXT_NEXT)) {
        pop_word(machine);
        return_to_caller(machine);
    }
}

void nascom_bug_print_space(nascom_t *machine) {
    print_last(machine, 29, ' ');
}

void nascom_bug_print_new_line(nascom_t *machine) {
    print_last(machine, 29, NASBUG_NEW_LINE);
}

void nascom_bug_print_digit(nascom_t *machine) {
    print_last(machine, 43, hex_digit(machine->cpu.a));
}

void nascom_bug_print_byte(nascom_t *machine) {
    switch (machine->cpu.pc) {
    case AT_B2HEX:
        nascom_charge(machine, 27);
        push_af(machine);
        machine->cpu.a >>= 4;
        use_then(machine, AT_B1HEX, LOW_DIGIT);
        break;
    case LOW_DIGIT:
        pop_af(machine);
        jump_after(machine, 10, AT_B1HEX);
        break;
    }
}

/* C gathers a checksum of what is printed. */
void nascom_bug_print_summed_byte(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    set_low(&cpu->bc, low(cpu->bc) + cpu->a);
    jump_after(machine, 39, AT_B2HEX);
}

void nascom_bug_print_word(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    bool is_high = cpu->pc == AT_TBCD3;
    cpu->a = is_high ? high(cpu->hl) : low(cpu->hl);
    nascom_charge(machine, 8);
    use_then(machine, AT_TBCD2, is_high ? WORD_LOW : AT_SPACE);
}

void nascom_bug_print_two_words(nascom_t *machine) {
    switch (machine->cpu.pc) {
    case AT_TX1:
        nascom_charge(machine, 38);
        use_then(machine, AT_TBCD3, WORDS_SECOND);
        break;
    case WORDS_SECOND:
        exchange_de_hl(&machine->cpu);
        use_then(machine, AT_TBCD3, WORDS_END);
        break;
    case WORDS_END:
        exchange_de_hl(&machine->cpu);
        return_after(machine, 14);
        break;
    }
}
