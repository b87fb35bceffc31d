/* tape.c: the commands W, G, R and V.

   A block is a null, four FF, its address, length and number, a checksum of those four bytes, the
   data, its checksum, and ten nulls. While one is being written or read, HL is the address, D the
   number, E the length and C the checksum. Blocks are numbered down to 0. */
#include "firmware/nassys/steps.h"

enum {
    BLOCK_MARK = 0xFF,
    MARK_LENGTH = 4,
    HEADER_LENGTH = 4,
    GAP_LENGTH = 10,
};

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
    uint16_t end = read_word(machine, ARG2);
    if (cpu->hl >= end) {
        cpu->de = cpu->hl;
        cpu->bc = read_word(machine, ARG3);
        restore_output_and_led(machine);
        return;
    }
    uint16_t left = end - cpu->hl;
    set_high(&cpu->de, (left - 1) / 256);
    set_low(&cpu->de, left < 256 ? left : 0);
    cpu->bc = 0;
    nascom_charge(machine, 420);
    pause_then(machine, W_HEADER);
}

/* B counts the bytes of the header that have gone. */
static void send_header(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    const uint8_t header[] = {0,
                              BLOCK_MARK,
                              BLOCK_MARK,
                              BLOCK_MARK,
                              BLOCK_MARK,
                              low(cpu->hl),
                              high(cpu->hl),
                              low(cpu->de),
                              high(cpu->de)};
    uint8_t sent = high(cpu->bc);
    if (sent < sizeof header) {
        set_high(&cpu->bc, sent + 1);
        send_then(machine, header[sent], W_HEADER);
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
        cpu->hl = GENERATE_OUTPUT;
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

/* Looks for four of a kind: C is the last byte, and B how many more like it are needed. */
static void look_for_mark(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (cpu->a != low(cpu->bc)) {
        cpu->bc = (uint16_t)(MARK_LENGTH << 8 | cpu->a);
    }
    if (count_down(cpu) || (cpu->a != BLOCK_MARK && cpu->a != ESCAPE)) {
        receive_then(machine, R_MARK);
    } else if (cpu->a == ESCAPE) {
        jump_to(machine, R_END);
    } else {
        set_high(&cpu->bc, HEADER_LENGTH);
        receive_then(machine, R_HEADER);
    }
}

/* The four bytes move down through D, E, H and L. */
static void take_header_byte(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    cpu->hl = (uint16_t)(low(cpu->de) << 8 | high(cpu->hl));
    cpu->de = (uint16_t)(cpu->a << 8 | high(cpu->de));
    if (count_down(cpu)) {
        receive_then(machine, R_HEADER);
    } else {
        cpu->bc = 0;
        use_then(machine, TX1, R_HEADER_SHOWN); /* showing the header sums it */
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
        take_header_byte(machine);
        break;
    case R_HEADER_SHOWN:
        receive_then(machine, R_HEADER_SUM);
        break;
    case R_HEADER_SUM:
        if (cpu->a != low(cpu->bc)) {
            print_text_then(machine, TEXT_BAD_BLOCK, R_SEARCH);
            break;
        }
        cpu->hl += read_byte(machine, ARGN) != 0 ? read_word(machine, ARG1) : 0;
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
