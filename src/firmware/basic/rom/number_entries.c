/* number_entries.c: the entry points that work on numbers.

   "The result" is the original's accumulator in the workspace. A second number comes in BCDE: the
   exponent in B, and the lowest byte in E. */
#include "firmware/basic/memory/text.h"
#include "firmware/basic/numbers/number_text.h"
#include "firmware/basic/numbers/operand_costs.h"
#include "firmware/basic/rom/steps.h"

static packed_t bcde_of(const nascom_t *machine) {
    return (packed_t)machine->cpu.bc << 16 | machine->cpu.de;
}

static void set_bcde(nascom_t *machine, packed_t packed) {
    machine->cpu.bc = packed >> 16;
    machine->cpu.de = (uint16_t)packed;
}

static void finish_with_number(nascom_t *machine, double value, int cost) {
    write_number(machine, RESULT, value);
    spend_and_return(machine, cost);
}

void nascom_step_require_number(nascom_t *machine) {
    if (has_type(machine, false)) {
        spend_and_return(machine, COST_SMALL_ROUTINE);
    }
}

void nascom_step_require_string(nascom_t *machine) {
    if (has_type(machine, true)) {
        spend_and_return(machine, COST_SMALL_ROUTINE);
    }
}

/* ---- To and from integers ---- */

static bool convert(nascom_t *machine, integer_range_t range) {
    basic_error_t error = NO_ERROR;
    double value = read_number(machine, RESULT);
    int integer = to_integer(value, range, &error);
    if (!succeeds(machine, error)) {
        return false;
    }
    if (value != 0) { /* the original puts the hidden bit where the sign was, and leaves it there */
        write_packed(machine, RESULT, read_packed(machine, RESULT) | PACKED_SIGN);
    }
    machine->cpu.de = integer;
    spend_and_return(machine, value != 0 ? COST_TO_INTEGER : COST_SMALL_ROUTINE);
    return true;
}

void nascom_step_to_word(nascom_t *machine) {
    convert(machine, AS_WORD);
}

void nascom_step_to_index(nascom_t *machine) {
    convert(machine, AS_INDEX);
}

void nascom_step_to_byte(nascom_t *machine) {
    if (convert(machine, AS_BYTE)) {
        nascom_point_at(machine, machine->cpu.hl);
        machine->cpu.a = low(machine->cpu.de);
    }
}

static void finish_with_integer(nascom_t *machine, uint8_t high, uint8_t low) {
    write_byte(machine, RESULT_IS_STRING, 0);
    finish_with_number(machine, (int16_t)(high << 8 | low), COST_FROM_INTEGER);
}

void nascom_step_from_ab(nascom_t *machine) {
    finish_with_integer(machine, machine->cpu.a, high(machine->cpu.bc));
}

void nascom_step_from_ac(nascom_t *machine) {
    finish_with_integer(machine, machine->cpu.a, low(machine->cpu.bc));
}

void nascom_step_from_a(nascom_t *machine) {
    finish_with_integer(machine, 0, machine->cpu.a);
}

/* ADE is a signed significand, and B its exponent. */
void nascom_step_from_ade(nascom_t *machine) {
    const nascom_z80_t *cpu = &machine->cpu;
    basic_error_t error = NO_ERROR;
    bool negative = cpu->a >= 0x80;
    uint32_t bits = (uint32_t)cpu->a << 24 | cpu->de << 8;
    double value =
        nascom_finish_number(negative, high(cpu->bc), negative ? 0 - bits : bits, &error);
    finish_with_number(machine, value, COST_FROM_INTEGER);
}

/* ---- Moving numbers ---- */

void nascom_step_load_bcde(nascom_t *machine) {
    set_bcde(machine, read_packed(machine, machine->cpu.hl));
    machine->cpu.hl += PACKED_SIZE;
    spend_and_return(machine, COST_SMALL_ROUTINE);
}

void nascom_step_result_to_bcde(nascom_t *machine) {
    machine->cpu.hl = RESULT;
    nascom_step_load_bcde(machine);
}

void nascom_step_bcde_to_result(nascom_t *machine) {
    write_packed(machine, RESULT, bcde_of(machine));
    spend_and_return(machine, COST_SMALL_ROUTINE);
}

void nascom_step_load_result(nascom_t *machine) {
    nascom_step_load_bcde(machine);
    write_packed(machine, RESULT, bcde_of(machine));
}

void nascom_step_copy_number(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    nascom_copy_forwards(machine, cpu->hl, cpu->de, PACKED_SIZE);
    cpu->hl += PACKED_SIZE;
    cpu->de += PACKED_SIZE;
    spend_and_return(machine, 3 * COST_SMALL_ROUTINE);
}

void nascom_step_store_result(nascom_t *machine) {
    machine->cpu.de = RESULT;
    nascom_step_copy_number(machine);
}

void nascom_step_push_result(nascom_t *machine) {
    spend_and_return(machine, 2 * COST_SMALL_ROUTINE);
    push_word(machine, read_word(machine, RESULT));
    push_word(machine, read_word(machine, RESULT + 2));
}

/* ---- Arithmetic ---- */

void nascom_step_arithmetic(nascom_t *machine) {
    uint16_t entry = machine->cpu.pc;
    bool is_at_hl = entry == ROM_ADD_AT_HL || entry == ROM_SUBTRACT_AT_HL;
    double left = is_at_hl ? read_number(machine, machine->cpu.hl) : unpack(bcde_of(machine));
    double result = read_number(machine, RESULT);
    basic_error_t error = NO_ERROR;
    int cost = COST_SMALL_ROUTINE;
    switch (entry) {
    case ROM_MULTIPLY:
        cost += is_zero(left * result) ? 0 : cost_of_product(result);
        result = multiply(left, result, &error);
        break;
    case ROM_DIVIDE:
    case ROM_DIVIDE_BY_TEN:
        result = entry == ROM_DIVIDE ? divide(left, result, &error) : divide(result, 10, &error);
        cost += cost_of_quotient(result);
        break;
    case ROM_TIMES_TEN:
        cost += cost_of_sum(result, result, 2 * result);
        result = nascom_times_ten(result, &error);
        break;
    case ROM_SUBTRACT:
    case ROM_SUBTRACT_AT_HL:
        cost += cost_of_sum(left, -result, left - result);
        result = subtract(left, result, &error);
        break;
    default:
        left = entry == ROM_ADD_HALF ? 0.5 : left;
        cost += cost_of_sum(left, result, left + result);
        result = add(left, result, &error);
    }
    if (succeeds(machine, error)) {
        finish_with_number(machine, result, cost);
    }
}

void nascom_step_negate(nascom_t *machine) {
    write_packed(machine, RESULT, read_packed(machine, RESULT) ^ PACKED_SIGN);
    spend_and_return(machine, COST_SMALL_ROUTINE);
}

/* Returns at once, having made that the next thing to return to. */
void nascom_step_negate_later(nascom_t *machine) {
    spend_and_return(machine, COST_SMALL_ROUTINE);
    push_word(machine, ROM_NEGATE);
}

static void finish_with_sign(nascom_t *machine, double difference) {
    set_a_and_flags(&machine->cpu, sign_of(difference));
    machine->cpu.f |= difference < 0 ? FLAG_C : 0;
    spend_and_return(machine, 2 * COST_SMALL_ROUTINE);
}

void nascom_step_test_sign(nascom_t *machine) {
    finish_with_sign(machine, read_number(machine, RESULT));
}

void nascom_step_compare_bcde(nascom_t *machine) {
    finish_with_sign(machine, read_number(machine, RESULT) - unpack(bcde_of(machine)));
}

void nascom_step_parse_number(nascom_t *machine) {
    parsed_number_t number = nascom_parse_number(machine->bus.memory, machine->cpu.hl);
    if (succeeds(machine, number.error)) {
        machine->cpu.hl = number.end;
        finish_with_number(machine, number.value, (int)number.cost);
    }
}
