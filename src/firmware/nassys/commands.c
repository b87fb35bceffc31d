/* commands.c: the commands that work on memory, ports and options. Each starts with its first three
   arguments in HL, DE and BC. */
#include "firmware/nassys/steps.h"

/* A: the sum, the difference, and the displacement of a relative jump. */
void nascom_sys_arithmetic(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case AT_COMMAND_A:
        exchange_de_hl(cpu);
        push_word(machine, cpu->hl);
        cpu->hl += cpu->de;
        nascom_charge(machine, 133);
        use_then(machine, TBCD3, A_DIFFERENCE);
        break;
    case A_DIFFERENCE:
        cpu->hl = pop_word(machine) - cpu->de;
        use_then(machine, TBCD3, A_JUMP);
        break;
    case A_JUMP: {
        uint16_t displacement = cpu->hl - 2;
        cpu->a = low(displacement);
        cpu->hl = (displacement & 0xFF00) | (uint8_t)(cpu->a << 1 | cpu->a >> 7);
        if ((int16_t)displacement == (int8_t)cpu->a) {
            use_then(machine, B2HEX, AT_CRLF);
        } else {
            print_text_then(machine, TEXT_NO_JUMP, pop_word(machine));
        }
        break;
    }
    }
}

/* C, and the second half of I: BC bytes from HL to DE, one at a time. */
void nascom_sys_copy(nascom_t *machine) {
    nascom_copy_memory(machine, machine->cpu.pc == COPY_DOWN ? -1 : +1);
}

/* I: starts at whichever end leaves an overlap unharmed. */
void nascom_sys_safe_copy(nascom_t *machine) {
    bool upwards = nascom_choose_safe_end(&machine->cpu) > 0;
    nascom_charge(machine, upwards ? 42 : 79);
    jump_to(machine, upwards ? AT_COMMAND_C : COPY_DOWN);
}

/* K */
void nascom_sys_set_keyboard_option(nascom_t *machine) {
    machine->cpu.a = low(machine->cpu.hl);
    write_byte(machine, KOPT, machine->cpu.a);
    return_after(machine, 27);
}

/* O */
void nascom_sys_write_port(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    cpu->bc = cpu->hl;
    nascom_charge(machine, 20);
    nascom_port_write(machine, cpu->bc, low(cpu->de));
    return_after(machine, 10);
}

/* Q */
void nascom_sys_query_port(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    cpu->bc = cpu->hl;
    nascom_charge(machine, 42);
    cpu->a = nascom_port_read(machine, cpu->bc);
    use_then(machine, B2HEX, AT_CRLF);
}

/* ---- M: HL is the address, DE the place in the line, and B the bytes stored from it ---- */

static void store_and_advance(nascom_t *machine, uint8_t value) {
    write_byte(machine, machine->cpu.hl++, value);
    machine->cpu.bc += 0x100;
}

static void read_next_value(nascom_t *machine) {
    push_word(machine, machine->cpu.hl);
    use_then(machine, NUM, M_VALUE_READ);
}

static void start_again_after_error(nascom_t *machine) {
    use_then(machine, ERRM, AT_COMMAND_M);
}

/* Acts on the character that ended a value. */
static void act_on_separator(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    uint8_t separator = read_byte(machine, cpu->de);
    nascom_charge(machine, 55);
    switch (separator) {
    case ' ':
        read_next_value(machine);
        break;
    case ',':
        store_and_advance(machine, read_byte(machine, cpu->de + 1));
        cpu->de += 2;
        break;
    case '.':
        cpu->a = separator;
        cpu->f = FLAG_Z | FLAG_N;
        return_to_caller(machine);
        break;
    case '\0':
    case ':':
        cpu->hl += (high(cpu->bc) == 0 ? 1 : 0) - (separator == ':' ? 2 : 0);
        jump_to(machine, M_OFFER);
        break;
    case '/':
        cpu->de++;
        use_then(machine, NUM, M_NEW_ADDRESS_READ);
        break;
    default:
        start_again_after_error(machine);
        break;
    }
}

void nascom_sys_modify(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case AT_COMMAND_M:
        use_then(machine, ARGS, M_OFFER);
        break;
    case M_OFFER:
        write_word(machine, ARG1, cpu->hl);
        nascom_charge(machine, 400);
        if (is_version_1(machine)) {
            jump_to(machine, M_SHOW_ADDRESS);
        } else {
            use_then(machine, SP2, M_SHOW_ADDRESS);
        }
        break;
    case M_SHOW_ADDRESS:
        use_then(machine, TBCD3, M_SHOW_VALUE);
        break;
    case M_SHOW_VALUE:
        cpu->a = read_byte(machine, cpu->hl);
        use_then(machine, B2HEX, M_BACK_UP);
        break;
    case M_BACK_UP:
        print_text_then(machine, TEXT_BACK_TO_VALUE, M_READ_LINE);
        break;
    case M_READ_LINE:
        call_then(machine, AT_PROMPT, M_READ_ADDRESS);
        break;
    case M_READ_ADDRESS:
        use_then(machine, NUM, M_ADDRESS_READ);
        break;
    case M_ADDRESS_READ:
        if (has_carry(cpu) || read_byte(machine, NUMN) == 0) {
            start_again_after_error(machine);
            break;
        }
        cpu->hl = read_word(machine, NUMV);
        set_high(&cpu->bc, 0);
        read_next_value(machine);
        break;
    case M_VALUE_READ:
        cpu->hl = pop_word(machine);
        if (read_byte(machine, NUMN) != 0) {
            store_and_advance(machine, read_byte(machine, NUMV));
        }
        nascom_charge(machine, 55);
        jump_to(machine, M_ACT);
        break;
    case M_ACT:
        act_on_separator(machine);
        break;
    case M_NEW_ADDRESS_READ:
        if (has_carry(cpu)) {
            start_again_after_error(machine);
            break;
        }
        cpu->hl = read_word(machine, NUMV);
        jump_to(machine, M_OFFER);
        break;
    }
}

/* ---- T: HL is the address, DE the end, and BC the lines until a pause ---- */

static void count_line_of_bytes(nascom_t *machine) {
    set_high(&machine->cpu.bc, 8 + read_byte(machine, ARG4));
}

static uint8_t as_character(uint8_t byte) {
    return (byte & 0x7F) < ' ' || (byte & 0x7F) == 0x7F ? '.' : byte;
}

static void end_line(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    cpu->bc = pop_word(machine) - 1;
    if (cpu->hl >= cpu->de) {
        cpu->f = cpu->hl == cpu->de ? FLAG_Z : 0;
        return_to_caller(machine);
    } else if (cpu->bc != 0) {
        jump_to(machine, T_LINE);
    } else {
        restart_then(machine, AT_RIN, T_PAUSED);
    }
}

void nascom_sys_tabulate(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case AT_COMMAND_T:
        call_then(machine, AT_ARGS_3, T_LINE);
        break;
    case T_LINE:
        push_word(machine, cpu->bc);
        nascom_charge(machine, 150);
        use_then(machine, SP2, T_ADDRESS);
        break;
    case T_ADDRESS:
        use_then(machine, TBCD3, T_VALUES);
        break;
    case T_VALUES:
        push_word(machine, cpu->hl);
        count_line_of_bytes(machine);
        jump_to(machine, T_VALUE);
        break;
    case T_VALUE:
        nascom_charge(machine, 50);
        if (read_byte(machine, ARG5 + 1) != 0) {
            jump_to(machine, T_NEXT_VALUE);
            break;
        }
        cpu->a = read_byte(machine, cpu->hl);
        use_then(machine, B2HEX, T_SPACE);
        break;
    case T_SPACE:
        use_then(machine, SPACE, T_NEXT_VALUE);
        break;
    case T_NEXT_VALUE:
        cpu->hl++;
        if (count_down(cpu)) {
            jump_to(machine, T_VALUE);
            break;
        }
        cpu->hl = pop_word(machine);
        count_line_of_bytes(machine);
        use_then(machine, SP2, T_CHARACTER);
        break;
    case T_CHARACTER:
        if (read_byte(machine, ARG5) != 0) {
            nascom_charge(machine, 48);
            jump_to(machine, T_NEXT_CHARACTER);
            break;
        }
        nascom_charge(machine, 89);
        print_then(machine, as_character(read_byte(machine, cpu->hl)), T_NEXT_CHARACTER);
        break;
    case T_NEXT_CHARACTER:
        cpu->hl++;
        if (count_down(cpu)) {
            jump_to(machine, T_CHARACTER);
        } else {
            use_then(machine, CRLF, T_LINE_END);
        }
        break;
    case T_LINE_END:
        end_line(machine);
        break;
    case T_PAUSED:
        cpu->f = FLAG_Z | FLAG_N;
        jump_to(machine, cpu->a == ESCAPE ? pop_word(machine) : AT_COMMAND_T);
        break;
    }
}
