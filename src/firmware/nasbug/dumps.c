/* dumps.c: memory as lines of text, which T shows, D sends to tape and L loads.

   A line is an address, eight bytes and their checksum, which two backspaces rub off the screen. */
#include "firmware/nasbug/steps.h"

enum {
    BYTES_IN_LINE = 8,
    LINE_BUFFER = VIDEO_RAM, /* in the margin, before the first line */
};

/* T: HL is the address, DE the end, B the bytes left in the line and C the checksum. */
void nascom_bug_tabulate(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case AT_COMMAND_T:
        load_arguments(machine);
        jump_after(machine, 63, T_LINE);
        break;
    case T_LINE:
        nascom_charge(machine, 55);
        if (cpu->hl >= cpu->de) {
            print_text_then(machine, TEXT_LAST_LINE, pop_word(machine));
        } else {
            print_text_then(machine, TEXT_INDENT, T_ADDRESS);
        }
        break;
    case T_ADDRESS:
        cpu->bc = BYTES_IN_LINE << 8;
        use_then(machine, AT_TBCD3, T_VALUE);
        break;
    case T_VALUE:
        if (high(cpu->bc) == 0) {
            cpu->a = low(cpu->bc);
            use_then(machine, AT_B2HEX, T_HIDE_SUM);
        } else {
            cpu->a = read_byte(machine, cpu->hl++);
            use_then(machine, AT_TBCD2, T_SPACE);
        }
        break;
    case T_SPACE:
        count_down(cpu);
        nascom_charge(machine, 26);
        use_then(machine, AT_SPACE, T_VALUE);
        break;
    case T_HIDE_SUM:
        print_text_then(machine, TEXT_HIDE_SUM, T_LINE);
        break;
    }
}

/* D. The display hook that was in use waits on the stack. */
void nascom_bug_dump(nascom_t *machine) {
    switch (machine->cpu.pc) {
    case AT_COMMAND_D:
        call_then(machine, RUN_UP, D_BEGIN);
        break;
    case D_BEGIN:
        push_word(machine, read_word(machine, DISPLAY_HOOK + 1));
        set_hook(machine, DISPLAY_HOOK, SHOW_AND_SEND);
        push_word(machine, D_END);
        use_then(machine, AT_CRLF, AT_COMMAND_T);
        break;
    case D_END:
        set_hook(machine, DISPLAY_HOOK, pop_word(machine));
        jump_after(machine, 120, AT_MOTFLP);
        break;
    }
}

/* ---- L ---- */

/* Reads the bottom line of the screen. Returns whether it was sound, and so has been stored. */
static bool load_line(nascom_t *machine) {
    machine->cpu.de = BOTTOM_LINE;
    if (!nascom_bug_read_number(machine)) {
        return false;
    }
    uint16_t address = read_word(machine, NUMV);
    uint8_t sum = high(address) + low(address);
    for (int i = 0; i < BYTES_IN_LINE; i++) {
        nascom_bug_read_number(machine);
        write_byte(machine, LINE_BUFFER + i, read_byte(machine, NUMV));
        sum += read_byte(machine, NUMV);
    }
    nascom_bug_read_number(machine);
    nascom_charge(machine, 1050);
    if (read_byte(machine, NUMV) != sum) {
        return false;
    }
    nascom_copy_range(machine, address, LINE_BUFFER, LINE_BUFFER + BYTES_IN_LINE);
    return true;
}

/* A good line is written over by the next. A bad one scrolls up, and stays to be seen. */
static void take_character(nascom_t *machine, uint8_t code) {
    enum {
        LAST_SHOWN = 0x9E
    };
    nascom_charge(machine, 36);
    if (code == '.') {
        print_text_then(machine, TEXT_LOADED, AT_MOTFLP);
    } else if (code != NASBUG_NEW_LINE) {
        if (code >= ' ' && code <= LAST_SHOWN) {
            print_then(machine, code, L_WAIT);
        } else {
            jump_to(machine, L_WAIT);
        }
    } else if (load_line(machine)) {
        jump_to(machine, L_LINE);
    } else {
        use_then(machine, AT_CRLF, L_LINE);
    }
}

void nascom_bug_load(nascom_t *machine) {
    switch (machine->cpu.pc) {
    case AT_COMMAND_L:
        use_then(machine, AT_MOTFLP, L_LINE);
        break;
    case L_LINE:
        nascom_charge(machine, 130);
        print_then(machine, NASBUG_HOME, L_WAIT);
        break;
    case L_WAIT:
        use_then(machine, AT_CHIN, L_CHARACTER);
        break;
    case L_CHARACTER:
        take_character(machine, machine->cpu.a);
        break;
    }
}
