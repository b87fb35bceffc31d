/* mantissa_entries.c: the entry points that work on whole numbers in registers, which are the
   pieces that the original's arithmetic is made of. Programs borrow them for 24-bit integers.

   A mantissa is in CDE, with E lowest. Where B goes with it, B holds the bits below E. While the
   original works on a number, the exponent stays in the result, and the sign is kept after it. */
#include "firmware/basic/numbers/operand_costs.h"
#include "firmware/basic/rom/steps.h"

enum {
    RESULT_EXPONENT = RESULT + 3,
    RESULT_SIGN = RESULT + 4, /* bit 7 is set for a positive number */
    MANTISSA_MASK = 0xFFFFFF,
};

static uint32_t cde_of(const nascom_z80_t *cpu) {
    return (uint32_t)low(cpu->bc) << 16 | cpu->de;
}

static void set_cde(nascom_z80_t *cpu, uint32_t mantissa) {
    set_low(&cpu->bc, low(mantissa >> 16));
    cpu->de = (uint16_t)mantissa;
}

static uint32_t cdeb_of(const nascom_z80_t *cpu) {
    return cde_of(cpu) << 8 | high(cpu->bc);
}

static void set_cdeb(nascom_z80_t *cpu, uint32_t bits) {
    set_cde(cpu, bits >> 8);
    set_high(&cpu->bc, low(bits));
}

/* ---- From and to the result ---- */

/* CDE is the result rounded down, as a signed integer; or 0 if A, its exponent, is. */
void nascom_step_to_cde(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    double value = cpu->a != 0 ? read_number(machine, RESULT) : 0;
    if (value != 0) { /* the hidden bit takes the sign's place, as in ROM_TO_WORD */
        write_packed(machine, RESULT, read_packed(machine, RESULT) | PACKED_SIGN);
    }
    int32_t whole = fabs(value) <= MANTISSA_MASK ? (int32_t)floor(value) : -(value < 0);
    set_cdeb(cpu, (uint32_t)whole << 8);
    spend_and_return(machine, COST_SMALL_ROUTINE + cost_of_conversion(value));
}

/* Sets the hidden bits of the result and of BCDE. Bit 7 of A is set if they have one sign. */
void nascom_step_uncover_mantissas(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    packed_t result = read_packed(machine, RESULT);
    uint8_t sign = result & PACKED_SIGN ? 0x00 : 0x80;
    write_packed(machine, RESULT, result | HIDDEN_BIT);
    write_byte(machine, RESULT_SIGN, sign);
    set_a_and_flags(cpu, sign ^ (low(cpu->bc) & 0x80));
    set_cde(cpu, cde_of(cpu) | HIDDEN_BIT);
    cpu->hl = RESULT_SIGN;
    spend_and_return(machine, 3 * COST_SMALL_ROUTINE);
}

static void make_number(nascom_t *machine, uint32_t bits) {
    basic_error_t error = NO_ERROR;
    double value = nascom_finish_number(read_byte(machine, RESULT_SIGN) < 0x80,
                                        read_byte(machine, RESULT_EXPONENT), bits, &error);
    if (succeeds(machine, error)) {
        write_number(machine, RESULT, value);
        spend_and_return(machine, COST_FROM_INTEGER);
    }
}

static void negate_cdeb(nascom_t *machine) {
    set_cdeb(&machine->cpu, 0 - cdeb_of(&machine->cpu));
    write_byte(machine, RESULT_SIGN, ~read_byte(machine, RESULT_SIGN));
}

void nascom_step_normalise(nascom_t *machine) {
    make_number(machine, cdeb_of(&machine->cpu));
}

/* Carry means that CDEB is negative. */
void nascom_step_normalise_signed(nascom_t *machine) {
    if (has_carry(&machine->cpu)) {
        negate_cdeb(machine);
    }
    nascom_step_normalise(machine);
}

/* With the two lowest bytes in HL, and A = 00. */
void nascom_step_normalise_cdhl(nascom_t *machine) {
    make_number(machine, cde_of(&machine->cpu) >> 8 << 16 | machine->cpu.hl);
}

/* ---- In the registers ---- */

void nascom_step_negate_mantissa(nascom_t *machine) {
    negate_cdeb(machine);
    spend_and_return(machine, 2 * COST_SMALL_ROUTINE);
}

/* Adds one. If that overflows, the mantissa is halved and the exponent at HL makes up for it. */
void nascom_step_round_up(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    bool overflows = cde_of(cpu) == MANTISSA_MASK;
    uint8_t exponent = read_byte(machine, cpu->hl) + 1;
    set_cde(cpu, overflows ? HIDDEN_BIT : cde_of(cpu) + 1);
    if (overflows) {
        write_byte(machine, cpu->hl, exponent);
    }
    spend(machine, COST_SMALL_ROUTINE);
    return_or_raise(machine, overflows && exponent == 0 ? ERROR_OV : NO_ERROR);
}

/* Adds the three bytes at HL, and leaves HL at the last. */
void nascom_step_add_mantissa(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    uint32_t sum = cde_of(cpu) + (read_packed(machine, cpu->hl) & MANTISSA_MASK);
    set_cde(cpu, sum);
    cpu->hl += 2;
    cpu->f = sum > MANTISSA_MASK ? FLAG_C : 0;
    spend_and_return(machine, 2 * COST_SMALL_ROUTINE);
}

/* By A bits, into B. */
void nascom_step_shift_right(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    set_cdeb(cpu, cpu->a < 32 ? cde_of(cpu) << 8 >> cpu->a : 0);
    spend_and_return(machine, 4 * COST_SMALL_ROUTINE);
}

/* Here B is the highest byte. */
void nascom_step_decrement_bcde(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    cpu->bc -= cpu->de-- == 0;
    spend_and_return(machine, COST_SMALL_ROUTINE);
}

/* HL = BC times DE. It is for subscripts, so too large a product is ?BS. */
void nascom_step_multiply_words(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    uint32_t product = (uint32_t)cpu->bc * cpu->de;
    cpu->hl = (uint16_t)product;
    spend(machine, cpu->bc != 0 ? COST_MULTIPLIER_BYTE : COST_SMALL_ROUTINE);
    return_or_raise(machine, product > UINT16_MAX ? ERROR_BS : NO_ERROR);
}

/* A = 01 if bit 7 of A is set, and otherwise FF. */
void nascom_step_opposite_sign(nascom_t *machine) {
    set_a_and_flags(&machine->cpu, machine->cpu.a >= 0x80 ? 0x01 : 0xFF);
    spend_and_return(machine, COST_SMALL_ROUTINE);
}
