#include "firmware/basic/numbers/number_text.h"

#include "firmware/basic/costs.h"
#include "firmware/basic/memory/tokens.h"

double nascom_times_ten(double value, basic_error_t *error) {
    const double product = round_to_24_bits(value * 10);
    return fabs(product) < 0x1p127 ? product : failure(error, ERROR_OV);
}

/* Steps on to the next character that is not a space. */
static ALWAYS_INLINE uint8_t next_character(const uint8_t *memory, parsed_number_t *number) {
    while (memory[++number->end] == ' ') {
        number->cost += COST_SPACE;
    }
    return memory[number->end];
}

static ALWAYS_INLINE void take_digit(parsed_number_t *number, int digit, basic_error_t *error) {
    static const uint16_t costs[2][2] = {{COST_LEADING_ZERO, COST_FIRST_DIGIT},
                                         {COST_LATER_ZERO, COST_LATER_DIGIT}};
    number->cost += costs[!is_zero(number->value)][digit != 0];
    const double exact = number->value * 10 + digit;
    number->value =
        LIKELY(exact <= 0x1p24) ? exact : add(nascom_times_ten(number->value, error), digit, error);
}

static uint8_t rotated_left(uint8_t byte) {
    return (uint8_t)(byte << 1 | byte >> 7);
}

/* What follows an E. The original multiplies by ten with rotations, which go wrong above 25. */
static ALWAYS_INLINE uint8_t read_exponent(const uint8_t *memory, parsed_number_t *number) {
    uint8_t code = next_character(memory, number);
    bool negative = code == '-' || code == TOKEN_MINUS;
    if (negative || code == '+' || code == TOKEN_PLUS) {
        code = next_character(memory, number);
    }
    uint8_t exponent = 0;
    for (; is_digit(code); code = next_character(memory, number)) {
        exponent = rotated_left(rotated_left(rotated_left(exponent)) + exponent) + (code - '0');
    }
    return negative ? -exponent : exponent;
}

parsed_number_t nascom_parse_number(const uint8_t *memory, uint16_t at) {
    bool negative = memory[at] == '-';
    bool has_sign = negative || memory[at] == '+';
    parsed_number_t number = {.end = has_sign ? at : at - 1, .cost = COST_NUMBER_LITERAL};

    basic_error_t error = NO_ERROR;
    bool after_point = false;
    uint8_t power = 0;
    uint8_t code = next_character(memory, &number);
    for (; is_digit(code) || (code == '.' && !after_point);
         code = next_character(memory, &number)) {
        if (code == '.') {
            after_point = true;
        } else {
            take_digit(&number, code - '0', &error);
            power -= after_point;
        }
    }
    if (code == 'E') {
        power += read_exponent(memory, &number);
    }

    for (; power >= 0x80; power++) {
        number.value = divide_by_constant(number.value, 10, &error);
        number.cost += is_zero(number.value) ? COST_SCALE_ZERO_DOWN : COST_SCALE_DOWN;
    }
    for (; power > 0 && error == NO_ERROR; power--) {
        number.value = nascom_times_ten(number.value, &error);
        number.cost += is_zero(number.value) ? COST_SCALE_ZERO_UP : COST_SCALE_UP;
    }
    number.error = error;
    number.value = negative ? -number.value : number.value;
    return number;
}

enum {
    DIGITS = 6
};

static void append(formatted_number_t *number, int code) {
    number->text[number->length++] = (char)code;
}

/* `point` is how many of the six digits come before the point: -1 to 6. */
static void append_digits(formatted_number_t *number, uint32_t digits, int point) {
    if (point < 0) {
        append(number, '.');
        append(number, '0');
    }
    for (int i = 0; i < point || digits != 0; i++) {
        if (i == point) {
            append(number, '.');
        }
        append(number, '0' + (int)(digits / 100000));
        digits = digits % 100000 * 10;
    }
}

formatted_number_t nascom_format_number(double value) {
    formatted_number_t number = {.cost = value == 0 ? COST_FORMAT_ZERO : COST_FORMAT};
    append(&number, value < 0 ? '-' : ' ');
    if (value == 0) {
        append(&number, '0');
        return number;
    }

    basic_error_t never = NO_ERROR;
    double size = value < 0 ? -value : value;
    int point = DIGITS;
    for (; size <= 99999.9375; point--) {
        size = round_to_24_bits(size * 10);
        number.cost += COST_FORMAT_UP;
    }
    for (; size > 999999.4375 && point >= DIGITS; point++) {
        size = divide_by_constant(size, 10, &never);
        number.cost += COST_FORMAT_DOWN;
    }

    bool is_plain = point >= -1 && point <= DIGITS;
    append_digits(&number, (uint32_t)(size + 0.5), is_plain ? point : 1);
    if (!is_plain) {
        int power = point > 0 ? point - 1 : 1 - point;
        append(&number, 'E');
        append(&number, point > 0 ? '+' : '-');
        append(&number, '0' + power / 10);
        append(&number, '0' + power % 10);
    }
    number.cost += COST_CHARACTER_SCANNED * (number.length + 1);
    return number;
}
