/* tape.c: the commands W, G, R and V. common/tape_blocks.h describes the blocks. */
#include "firmware/common/tape_blocks.h"
#include "firmware/nassys/steps.h"

static void send_then(nascom_t *machine, uint8_t byte, uint16_t next) {
    machine->cpu.a = byte;
    nascom_charge(machine, 15);
    use_then(machine, SRLX, next);
}

/* The output table that was in use is on the stack. The LED goes off whatever the table says. */
static void restore_output_and_led(nascom_t *machine) {
    machine->cpu.hl = pop_word(machine);
    use_then(machine, NOM, AT_MFLP);
}

/* ---- W ---- */

static void begin_block(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (!measure_block(machine)) {
        cpu->de = cpu->hl;
        cpu->bc = read_word(machine, ARG3);
        restore_output_and_led(machine);
        return;
    }
    nascom_charge(machine, 420);
    pause_then(machine, W_HEADER);
}

static void send_header(nascom_t *machine) {
    if (next_header_byte(&machine->cpu)) {
        send_then(machine, machine->cpu.a, W_HEADER);
    } else {
        use_then(machine, TX1, W_HEADER_SUM); /* showing the header sums it */
    }
}

void nascom_sys_write_tape(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case AT_COMMAND_W:
        use_then(machine, MFLP, W_RUN_UP);
        break;
    case W_RUN_UP:
        use_then(machine, TDEL, W_SELECT);
        break;
    case W_SELECT:
        use_then(machine, NNOM, W_SELECTED);
        break;
    case W_SELECTED:
        push_word(machine, cpu->hl);
        set_high(&cpu->bc, 0);
        send_then(machine, 0, W_LEADER);
        break;
    case W_LEADER:
        if (count_down(cpu)) {
            send_then(machine, 0, W_LEADER);
        } else {
            use_then(machine, ARGS, W_BLOCK);
        }
        break;
    case W_BLOCK:
        begin_block(machine);
        break;
    case W_HEADER:
        send_header(machine);
        break;
    case W_HEADER_SUM:
        send_then(machine, low(cpu->bc), W_DATA);
        break;
    case W_DATA:
        set_high(&cpu->bc, low(cpu->de));
        use_then(machine, SOUT, W_DATA_SUM);
        break;
    case W_DATA_SUM:
        set_high(&cpu->bc, GAP_LENGTH + 1);
        send_then(machine, low(cpu->bc), W_GAP);
        break;
    case W_GAP:
        if (count_down(cpu)) {
            send_then(machine, 0, W_GAP);
        } else {
            use_then(machine, CRLF, W_BLOCK);
        }
        break;
    }
}

/* ---- G: a tape that types the commands to load and start itself ---- */

void nascom_sys_generate_tape(nascom_t *machine) {
    static const char commands[] = "\rE0\rR\r";
    enum {
        PAUSES_FOR_A_KEY = 20
    };
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case AT_COMMAND_G:
        cpu->hl = OWN(machine, GENERATE_OUTPUT);
        use_then(machine, NOM, G_SELECTED);
        break;
    case G_SELECTED:
        push_word(machine, cpu->hl);
        cpu->hl = 0; /* counts the characters typed */
        jump_to(machine, G_TYPE);
        break;
    case G_TYPE:
        if (cpu->hl < sizeof commands - 1) {
            nascom_charge(machine, 32);
            print_then(machine, commands[cpu->hl++], G_TYPED);
        } else {
            use_then(machine, 'W', G_WRITTEN);
        }
        break;
    case G_TYPED:
        set_high(&cpu->bc, PAUSES_FOR_A_KEY);
        pause_then(machine, G_PAUSE);
        break;
    case G_PAUSE:
        nascom_charge(machine, 16);
        if (count_down(cpu)) {
            pause_then(machine, G_PAUSE);
        } else {
            jump_to(machine, G_TYPE);
        }
        break;
    case G_WRITTEN:
        pause_then(machine, G_EXECUTE);
        break;
    case G_EXECUTE:
        print_then(machine, 'E', G_ADDRESS);
        break;
    case G_ADDRESS:
        cpu->hl = read_word(machine, ARG3);
        use_then(machine, TBCD3, G_ENTER);
        break;
    case G_ENTER:
        print_then(machine, ENTER, G_END);
        break;
    case G_END:
        cpu->hl = pop_word(machine);
        nascom_charge(machine, 132);
        use_last(machine, NOM);
        break;
    }
}

/* ---- R and V ---- */

static void receive_then(nascom_t *machine, uint16_t next) {
    nascom_charge(machine, 16);
    restart_then(machine, AT_RIN, next);
}

static void look_for_mark(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (!completes_mark(cpu) || (cpu->a != BLOCK_MARK && cpu->a != ESCAPE)) {
        receive_then(machine, R_MARK);
    } else if (cpu->a == ESCAPE) {
        jump_to(machine, R_END);
    } else {
        set_high(&cpu->bc, HEADER_LENGTH);
        receive_then(machine, R_HEADER);
    }
}

static void take_data_byte(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (read_byte(machine, ARGX) == 'R') {
        write_byte(machine, cpu->hl, cpu->a);
    }
    write_byte(machine, read_word(machine, CURSOR), cpu->a);
    set_low(&cpu->bc, low(cpu->bc) + cpu->a);
    cpu->hl++;
    nascom_charge(machine, 94);
    receive_then(machine, count_down(cpu) ? R_DATA : R_DATA_SUM);
}

void nascom_sys_read_tape(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case AT_COMMAND_R:
        use_then(machine, MFLP, R_SELECT_OUTPUT);
        break;
    case R_SELECT_OUTPUT:
        use_then(machine, NNOM, R_SELECT_INPUT);
        break;
    case R_SELECT_INPUT:
        push_word(machine, cpu->hl);
        use_then(machine, NNIM, R_SELECTED);
        break;
    case R_SELECTED:
        push_word(machine, cpu->hl);
        jump_to(machine, R_SEARCH);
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
            cpu->bc = 0;
            use_then(machine, TX1, R_HEADER_SHOWN); /* showing the header sums it */
        }
        break;
    case R_HEADER_SHOWN:
        receive_then(machine, R_HEADER_SUM);
        break;
    case R_HEADER_SUM:
        if (cpu->a != low(cpu->bc)) {
            print_text_then(machine, TEXT_BAD_BLOCK, R_SEARCH);
            break;
        }
        if (read_byte(machine, ARGN) != 0 && !is_version_1(machine)) {
            cpu->hl += read_word(machine, ARG1);
        }
        cpu->bc = (uint16_t)(low(cpu->de) << 8);
        receive_then(machine, R_DATA);
        break;
    case R_DATA:
        take_data_byte(machine);
        break;
    case R_DATA_SUM:
        if (cpu->a != low(cpu->bc)) {
            print_text_then(machine, TEXT_BAD_BLOCK, R_SEARCH);
        } else {
            print_text_then(machine, TEXT_GOOD_BLOCK, high(cpu->de) == 0 ? R_END : R_SEARCH);
        }
        break;
    case R_END:
        print_then(machine, FRESH_LINE, R_RESTORE_INPUT);
        break;
    case R_RESTORE_INPUT:
        cpu->hl = pop_word(machine);
        use_then(machine, NIM, R_RESTORE_OUTPUT);
        break;
    case R_RESTORE_OUTPUT:
        restore_output_and_led(machine);
        break;
    }
}
