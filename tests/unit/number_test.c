/* BASIC's numbers: every recorded vector, and the quick forms against the long way. */
#include "test.h"

#include "firmware/basic/numbers/maths.h"
#include "firmware/basic/numbers/number_text.h"
#include "firmware/basic/numbers/random.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    char *rest; /* of the line */
    basic_error_t error;
    uint8_t random_state[RANDOM_STATE_SIZE];
    char got[64];
} vector_t;

static const char *take_field(vector_t *vector) {
    char *field = vector->rest;
    vector->rest += strcspn(field, " ");
    if (*vector->rest != '\0') {
        *vector->rest++ = '\0';
    }
    return field;
}

static int take_integer(vector_t *vector) {
    return (int)strtol(take_field(vector), NULL, 10);
}

static packed_t reversed(packed_t bytes) {
    return bytes << 24 | (bytes & 0xFF00) << 8 | (bytes >> 8 & 0xFF00) | bytes >> 24;
}

static double take_number(vector_t *vector) {
    return unpack(reversed((packed_t)strtoul(take_field(vector), NULL, 16)));
}

static void give_number(vector_t *vector, double value) {
    snprintf(vector->got, sizeof vector->got, "%08X", reversed(pack(value)));
    if (strlen(vector->rest) >= 8 &&
        strncmp(vector->rest + 6, "00", 2) == 0) { /* any zero will do */
        memset(vector->rest, '0', 6);
    }
}

static void run_parse(vector_t *vector) {
    static uint8_t memory[0x10000];
    char *end = strrchr(vector->rest, '"');
    size_t length = 0;
    for (const char *at = vector->rest + 1; at < end; at++) {
        if (at[0] == '\\' && at[1] == 'x') {
            memory[length++] = (uint8_t)strtoul((char[]){at[2], at[3], 0}, NULL, 16);
            at += 3;
        } else {
            memory[length++] = (uint8_t)*at;
        }
    }
    memory[length] = 0;
    vector->rest = end + 2;
    parsed_number_t number = nascom_parse_number(memory, 0);
    vector->error = number.error;
    give_number(vector, number.value);
    snprintf(vector->got + 8, sizeof vector->got - 8, " %u", number.end);
}

#define IS(name) (strcmp(operation, name) == 0)

static double run_binary(const char *operation, double a, double b, basic_error_t *error) {
    if (IS("pow")) {
        calculation_t calculation = {0};
        double power = nascom_power(a, b, &calculation);
        *error = calculation.error;
        return power;
    }
    if (IS("and") || IS("or")) {
        int right = to_integer(b, AS_WORD, error);
        int left = to_integer(a, AS_WORD, error);
        return IS("and") ? left & right : left | right;
    }
    bool holds = (IS("lt") && a < b) || (IS("le") && a <= b) || (IS("eq") && a == b) ||
                 (IS("ne") && a != b) || (IS("ge") && a >= b) || (IS("gt") && a > b);
    return IS("add")   ? add(a, b, error)
           : IS("sub") ? subtract(a, b, error)
           : IS("mul") ? multiply(a, b, error)
           : IS("div") ? divide(a, b, error)
                       : -holds;
}

static void run_on_number(const char *operation, double x, vector_t *vector) {
    static const struct {
        const char *name;
        double (*run)(double, calculation_t *);
    } functions[] = {{"sqr", nascom_sqr}, {"log", nascom_log}, {"exp", nascom_exp},
                     {"sin", nascom_sin}, {"cos", nascom_cos}, {"tan", nascom_tan},
                     {"atn", nascom_atn}};
    basic_error_t *error = &vector->error;
    for (size_t i = 0; i < COUNT_OF(functions); i++) {
        if (IS(functions[i].name)) {
            calculation_t calculation = {0};
            give_number(vector, functions[i].run(x, &calculation));
            *error = calculation.error;
            return;
        }
    }
    if (IS("format")) {
        snprintf(vector->got, sizeof vector->got, "\"%s\"", nascom_format_number(x).text);
    } else if (IS("toint") || IS("topos") || IS("tobyte")) {
        integer_range_t range = IS("toint") ? AS_WORD : IS("topos") ? AS_INDEX : AS_BYTE;
        snprintf(vector->got, sizeof vector->got, "%d", to_integer(x, range, error));
    } else {
        give_number(vector, IS("neg")   ? -x
                            : IS("abs") ? x * sign_of(x)
                            : IS("sgn") ? sign_of(x)
                            : IS("int") ? whole_part(x)
                            : IS("not") ? ~to_integer(x, AS_WORD, error)
                            : IS("rnd") ? nascom_rnd(x, vector->random_state, error)
                                        : run_binary(operation, x, take_number(vector), error));
    }
}

static void run_vector(vector_t *vector) {
    const char *operation = take_field(vector);
    vector->error = NO_ERROR;
    vector->got[0] = '\0';
    if (IS("state")) {
        memcpy(vector->random_state, nascom_cold_random_state, RANDOM_STATE_SIZE);
        for (int i = 0; i < RANDOM_MULTIPLIERS; i++) {
            vector->random_state[i] = take_integer(vector);
        }
        store_packed(vector->random_state + RANDOM_LAST, pack(take_number(vector)));
    } else if (IS("parse")) {
        run_parse(vector);
    } else if (IS("float")) {
        give_number(vector, take_integer(vector));
    } else {
        run_on_number(operation, take_number(vector), vector);
    }
    if (vector->error != NO_ERROR) {
        snprintf(vector->got, sizeof vector->got, "?%s", nascom_error_texts[vector->error].code);
    }
}

static void every_recorded_vector_holds(void **state) {
    (void)state;
    FILE *file = fopen("conformance/numbers.vectors", "r");
    assert_non_null(file);
    vector_t vector = {0};
    unsigned count = 0;
    char line[1024] = {0};
    for (unsigned number = 1; fgets(line, sizeof line - 16, file) != NULL; number++) {
        line[strcspn(line, "\n")] = '\0';
        if (line[0] != '#' && line[0] != '\0') {
            vector.rest = line;
            run_vector(&vector);
            if (strcmp(vector.got, vector.rest) != 0) {
                fail_msg("line %u: %s gave %s, not %s", number, line, vector.got, vector.rest);
            }
            count++;
        }
    }
    fclose(file);
    assert_true(count > 5000);
}

/* Runs of ones and zeros, and exponents close together, are where roundings go wrong. */
static double awkward_number(uint64_t *seed, int exponent) {
    uint32_t bits = next_random(seed);
    uint32_t run = 0xFFFFFF >> next_random(seed) % 24;
    const uint32_t shapes[] = {bits, bits & ~run, bits | run, bits & run, bits | ~run, run};
    uint32_t sign = next_random(seed) & PACKED_SIGN;
    return unpack((shapes[next_random(seed) % COUNT_OF(shapes)] & PACKED_FRACTION) | sign |
                  (packed_t)exponent << 24);
}

static void quick_forms_agree_with_the_long_way(void **state) {
    (void)state;
    static const struct {
        double (*quick)(double, double, basic_error_t *);
        double (*exact)(double, double, basic_error_t *);
    } operations[] = {{add, nascom_add_exactly},
                      {multiply, nascom_multiply_exactly},
                      {divide, nascom_divide_exactly}};
    uint64_t seed = 1979;
    for (int round = 0; round < 1000000; round++) {
        int exponent = (int)(next_random(&seed) % 256);
        int distance = (int)(next_random(&seed) % (round % 4 == 0 ? 256 : 33));
        double a = awkward_number(&seed, exponent);
        double b = awkward_number(&seed, (exponent + distance) % 256);
        for (size_t i = 0; i < COUNT_OF(operations); i++) {
            basic_error_t quick_error = NO_ERROR;
            basic_error_t exact_error = NO_ERROR;
            if (operations[i].quick(a, b, &quick_error) !=
                    operations[i].exact(a, b, &exact_error) ||
                quick_error != exact_error) {
                fail_msg("operation %zu differs on %08X and %08X", i, pack(a), pack(b));
            }
        }
    }
}

static void whole_parts_and_constant_divisors_agree_with_the_long_way(void **state) {
    (void)state;
    uint64_t seed = 1980;
    for (int round = 0; round < 300000; round++) {
        double a = awkward_number(&seed, (int)(next_random(&seed) % 256));
        double b = awkward_number(&seed, 1 + (int)(next_random(&seed) % 255));
        basic_error_t quick_error = NO_ERROR;
        basic_error_t exact_error = NO_ERROR;
        if (whole_part(a) != floor(a) ||
            divide_by_constant(a, b, &quick_error) != nascom_divide_exactly(a, b, &exact_error) ||
            quick_error != exact_error) {
            fail_msg("they differ on %08X and %08X", pack(a), pack(b));
        }
    }
}

/* ---- The functions, a step at a time and the long way, for arguments that give no error ---- */

static double plus(double a, double b) {
    return nascom_add_exactly(a, b, &(basic_error_t){NO_ERROR});
}

static double times(double a, double b) {
    return nascom_multiply_exactly(a, b, &(basic_error_t){NO_ERROR});
}

static double over(double a, double b) {
    return nascom_divide_exactly(a, b, &(basic_error_t){NO_ERROR});
}

/* From its bytes in the order of memory. */
static double constant(packed_t bytes) {
    return unpack(reversed(bytes));
}

/* The series ends with 0. */
static double horner(double x, const packed_t *series) {
    double sum = constant(*series);
    while (*++series != 0) {
        sum = plus(constant(*series), times(x, sum));
    }
    return sum;
}

static double odd_horner(double x, const packed_t *series) {
    return times(x, horner(times(x, x), series));
}

static double slow_log(double x) {
    static const packed_t series[] = {0xAA561980, 0xF1227680, 0x45AA3882, 0};
    int power;
    double fraction = frexp(x, &power);
    double t = plus(1, -over(constant(0xF3043581), plus(constant(0xF3043580), fraction)));
    return times(constant(0x18723180), plus(plus(-0.5, odd_horner(t, series)), power));
}

static double slow_exp(double x) {
    static const packed_t series[] = {0x402E9474, 0x704F2E77, 0x6E02887A, 0xE6A02A7C, 0x50AAAA7E,
                                      0xFFFF7F7F, 0x00008081, 0x00000081, 0};
    double power = floor(times(constant(0x3BAA3881), x)) + 1;
    double rest = plus(times(constant(0x18723180), power), -x);
    return times(ldexp(1, (int)power), horner(rest, series));
}

static double slow_sin(double x) {
    static const packed_t series[] = {0xBAD71E86, 0x64269987, 0x58342387,
                                      0xE05DA586, 0xDA0F4983, 0};
    double turns = over(x, constant(0xDB0F4983));
    double t = plus(0.25, -plus(turns, -floor(turns)));
    return odd_horner(t >= 0 ? plus(0.25, -t) : -plus(0.25, -fabs(plus(0.5, t))), series);
}

static double slow_atn(double x) {
    static const packed_t series[] = {0x4AD73B78, 0x026E847B, 0xFEC12F7C, 0x74319A7D, 0x843D5A7D,
                                      0xC87F917E, 0xE4BB4C7E, 0x6CAAAA7F, 0x00000081, 0};
    double size = fabs(x);
    return copysign(size < 1 ? odd_horner(size, series)
                             : plus(constant(0xDB0F4981), -odd_horner(over(1, size), series)),
                    x);
}

static void functions_agree_with_the_long_way(void **state) {
    (void)state;
    static const struct {
        double (*quick)(double, calculation_t *);
        double (*slow)(double);
        int lowest_exponent, highest_exponent;
    } functions[] = {{nascom_log, slow_log, 120, 140},
                     {nascom_exp, slow_exp, 105, 134},
                     {nascom_sin, slow_sin, 115, 140},
                     {nascom_atn, slow_atn, 116, 141}};
    uint64_t seed = 1981;
    for (int round = 0; round < 800000; round++) {
        size_t i = round % COUNT_OF(functions);
        int range = functions[i].highest_exponent - functions[i].lowest_exponent + 1;
        double x =
            awkward_number(&seed, functions[i].lowest_exponent + (int)(next_random(&seed) % range));
        x = functions[i].slow == slow_log ? fabs(x) : x;
        if (functions[i].quick(x, &(calculation_t){0}) != functions[i].slow(x)) {
            fail_msg("function %zu differs on %08X", i, pack(x));
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_recorded_vector_holds),
        cmocka_unit_test(quick_forms_agree_with_the_long_way),
        cmocka_unit_test(whole_parts_and_constant_divisors_agree_with_the_long_way),
        cmocka_unit_test(functions_agree_with_the_long_way),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
