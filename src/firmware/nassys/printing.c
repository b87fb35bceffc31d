/* printing.c: text and hexadecimal numbers, a character at a time through ROUT. */
#include "firmware/nassys/steps.h"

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

void nascom_sys_print_inline_text(nascom_t *machine) {
    if (!print_next(machine, INLINE_TEXT_NEXT)) {
        return_to_caller(machine);
    }
}

void nascom_sys_print_text(nascom_t *machine) {
    if (!print_next(machine, TEXT_NEXT)) {
        pop_word(machine);
        return_to_caller(machine);
    }
}

void nascom_sys_print_space(nascom_t *machine) {
    nascom_charge(machine, 17);
    print_last(machine, ' ');
}

void nascom_sys_print_two_spaces(nascom_t *machine) {
    nascom_charge(machine, 298);
    print_then(machine, ' ', AT_SPACE);
}

void nascom_sys_print_new_line(nascom_t *machine) {
    nascom_charge(machine, 17);
    print_last(machine, ENTER);
}

void nascom_sys_print_error(nascom_t *machine) {
    print_text_then(machine, TEXT_ERROR, AT_CRLF);
}

void nascom_sys_print_digit(nascom_t *machine) {
    nascom_charge(machine, 39);
    print_last(machine, hex_digit(machine->cpu.a));
}

void nascom_sys_print_byte(nascom_t *machine) {
    switch (machine->cpu.pc) {
    case AT_B2HEX:
        nascom_charge(machine, 306);
        push_af(machine);
        machine->cpu.a >>= 4;
        call_then(machine, AT_B1HEX, LOW_DIGIT);
        break;
    case LOW_DIGIT:
        pop_af(machine);
        jump_to(machine, AT_B1HEX);
        break;
    }
}

/* C gathers a checksum of what is printed. */
void nascom_sys_print_summed_byte(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    set_low(&cpu->bc, low(cpu->bc) + cpu->a);
    nascom_charge(machine, 29);
    jump_to(machine, AT_B2HEX);
}

void nascom_sys_print_word(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    nascom_charge(machine, 4);
    switch (cpu->pc) {
    case AT_TBCD3:
        cpu->a = high(cpu->hl);
        use_then(machine, TBCD2, WORD_LOW);
        break;
    case WORD_LOW:
        cpu->a = low(cpu->hl);
        use_then(machine, TBCD2, AT_SPACE);
        break;
    }
}

void nascom_sys_print_two_words(nascom_t *machine) {
    switch (machine->cpu.pc) {
    case AT_TX1:
        nascom_charge(machine, 283);
        use_then(machine, TBCD3, WORDS_SECOND);
        break;
    case WORDS_SECOND:
        exchange_de_hl(&machine->cpu);
        use_then(machine, TBCD3, WORDS_END);
        break;
    case WORDS_END:
        exchange_de_hl(&machine->cpu);
        return_after(machine, 14);
        break;
    }
}
