/* tape.c: the commands W, G and R. common/tape_blocks.h describes the blocks. */
#include "firmware/common/tape_blocks.h"
#include "firmware/nasbug/steps.h"

static void pause_then(nascom_t *machine, uint16_t next) {
    set_a_and_flags(&machine->cpu, 0);
    restart_then(machine, AT_RDEL, next);
}

/* Starts the tape, and gives it nearly a second to get up to speed. B counts the pauses. */
void nascom_bug_run_up(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (cpu->pc == RUN_UP) {
        cpu->bc = 0;
        use_then(machine, AT_MOTFLP, RUN_UP_PAUSE);
    } else {
        nascom_charge(machine, 13);
        pause_then(machine, count_down(cpu) ? RUN_UP_PAUSE : pop_word(machine));
    }
}

/* On the screen, whatever the display hook was. Showing the header also sums it. */
static void show_header_then(nascom_t *machine, uint16_t next) {
    set_hook(machine, DISPLAY_HOOK, AT_CRT);
    machine->cpu.bc = 0;
    nascom_charge(machine, 87);
    use_then(machine, AT_TX1, next);
}

/* ---- W ---- */

static void send_then(nascom_t *machine, uint8_t byte, uint16_t next) {
    machine->cpu.a = byte;
    nascom_charge(machine, 15);
    use_then(machine, AT_SRLX, next);
}

void nascom_bug_write_tape(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case AT_COMMAND_W:
        load_arguments(machine);
        call_then(machine, RUN_UP, W_BLOCK);
        break;
    case W_BLOCK:
        nascom_charge(machine, 100);
        if (measure_block(machine)) {
            pause_then(machine, W_HEADER);
        } else {
            jump_to(machine, AT_MOTFLP);
        }
        break;
    case W_HEADER:
        if (next_header_byte(cpu)) {
            send_then(machine, cpu->a, W_HEADER);
        } else {
            show_header_then(machine, W_HEADER_SUM);
        }
        break;
    case W_HEADER_SUM:
        send_then(machine, low(cpu->bc), W_DATA);
        cpu->bc = (uint16_t)(low(cpu->de) << 8);
        break;
    case W_DATA: {
        uint8_t byte = read_byte(machine, cpu->hl++);
        set_low(&cpu->bc, low(cpu->bc) + byte);
        nascom_charge(machine, 26);
        send_then(machine, byte, count_down(cpu) ? W_DATA : W_DATA_SUM);
        break;
    }
    case W_DATA_SUM:
        set_high(&cpu->bc, GAP_LENGTH + 1);
        send_then(machine, low(cpu->bc), W_GAP);
        break;
    case W_GAP:
        if (count_down(cpu)) {
            send_then(machine, 0, W_GAP);
        } else {
            use_then(machine, AT_CRLF, W_BLOCK);
        }
        break;
    }
}

/* ---- G: a tape that types the commands to load and start itself ---- */

static void type_then(nascom_t *machine, uint8_t code, uint16_t next) {
    machine->cpu.a = code;
    use_then(machine, AT_SRLOUT, next);
}

void nascom_bug_generate_tape(nascom_t *machine) {
    static const uint8_t commands[] = {NASBUG_NEW_LINE, 'E', '0',
                                       NASBUG_NEW_LINE, 'R', NASBUG_NEW_LINE};
    enum {
        PAUSES_FOR_A_KEY = 3
    };
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case AT_COMMAND_G:
        cpu->hl = 0; /* counts the characters typed */
        use_then(machine, AT_USE_CRT, G_TYPE);
        break;
    case G_TYPE:
        if (cpu->hl < sizeof commands) {
            set_high(&cpu->bc, PAUSES_FOR_A_KEY);
            type_then(machine, commands[cpu->hl++], G_PAUSE);
        } else {
            use_then(machine, AT_COMMAND_W, G_WRITTEN);
        }
        break;
    case G_PAUSE:
        pause_then(machine, count_down(cpu) ? G_PAUSE : G_TYPE);
        break;
    case G_WRITTEN:
        pause_then(machine, G_EXECUTE);
        break;
    case G_EXECUTE:
        type_then(machine, 'E', G_ADDRESS);
        break;
    case G_ADDRESS:
        set_hook(machine, DISPLAY_HOOK, SHOW_AND_SEND);
        cpu->hl = read_word(machine, ARG3);
        use_then(machine, AT_TBCD3, G_ENTER);
        break;
    case G_ENTER:
        set_hook(machine, DISPLAY_HOOK, AT_CRT);
        type_then(machine, NASBUG_NEW_LINE, pop_word(machine));
        break;
    }
}

/* ---- R ---- */

static void receive_then(nascom_t *machine, uint16_t next) {
    nascom_charge(machine, 20);
    use_then(machine, AT_CHIN, next);
}

static void look_for_mark(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (!completes_mark(cpu) || (cpu->a != BLOCK_MARK && cpu->a != NASBUG_CLEAR)) {
        receive_then(machine, R_MARK);
    } else if (cpu->a == NASBUG_CLEAR) {
        jump_to(machine, AT_MOTFLP);
    } else {
        set_high(&cpu->bc, HEADER_LENGTH);
        receive_then(machine, R_HEADER);
    }
}

void nascom_bug_read_tape(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case AT_COMMAND_R:
        use_then(machine, AT_MOTFLP, R_SEARCH);
        break;
    case R_SEARCH:
        cpu->bc = MARK_LENGTH << 8;
        receive_then(machine, R_MARK);
        break;
    case R_MARK:
        look_for_mark(machine);
        break;
    case R_HEADER:
        if (take_header_byte(cpu)) {
            receive_then(machine, R_HEADER);
        } else {
            show_header_then(machine, R_HEADER_SHOWN);
        }
        break;
    case R_HEADER_SHOWN:
        receive_then(machine, R_HEADER_SUM);
        break;
    case R_HEADER_SUM:
        if (cpu->a != low(cpu->bc)) {
            print_text_then(machine, TEXT_ERROR, R_SEARCH);
            break;
        }
        cpu->bc = (uint16_t)(low(cpu->de) << 8);
        receive_then(machine, R_DATA);
        break;
    case R_DATA:
        write_byte(machine, cpu->hl++, cpu->a);
        set_low(&cpu->bc, low(cpu->bc) + cpu->a);
        nascom_charge(machine, 14);
        receive_then(machine, count_down(cpu) ? R_DATA : R_DATA_SUM);
        break;
    case R_DATA_SUM:
        if (cpu->a != low(cpu->bc)) {
            print_text_then(machine, TEXT_ERROR, R_SEARCH);
        } else {
            use_then(machine, AT_CRLF, high(cpu->de) == 0 ? AT_MOTFLP : R_SEARCH);
        }
        break;
    }
}
