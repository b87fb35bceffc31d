#include "script/debug/expression.h"

#include "script/addresses.h"
#include "script/debug/registers.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef enum {
    EITHER,
    BOTH,
    EQUAL,
    UNEQUAL,
    AT_MOST,
    AT_LEAST,
    LESS,
    GREATER,
    OR,
    XOR,
    AND,
    SHIFT_LEFT,
    SHIFT_RIGHT,
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    REMAINDER,
} operation_t;

/* As in C, except that F&40==40 tests the bit. A spelling comes before any that it starts with. */
static const struct {
    const char *spelling;
    int priority;
    operation_t operation;
} operators[] = {
    {"||", 1, EITHER},  {"&&", 2, BOTH},     {"==", 3, EQUAL},      {"=", 3, EQUAL},
    {"!=", 3, UNEQUAL}, {"<>", 3, UNEQUAL},  {"<<", 7, SHIFT_LEFT}, {">>", 7, SHIFT_RIGHT},
    {"<=", 3, AT_MOST}, {">=", 3, AT_LEAST}, {"<", 3, LESS},        {">", 3, GREATER},
    {"|", 4, OR},       {"^", 5, XOR},       {"&", 6, AND},         {"+", 8, ADD},
    {"-", 8, SUBTRACT}, {"*", 9, MULTIPLY},  {"/", 9, DIVIDE},      {"%", 9, REMAINDER},
};

enum {
    LOWEST_PRIORITY = 1,
    UNARY_PRIORITY = 10
};

/* ---- Reading ---- */

typedef struct {
    script_t *script;
    const char *at;
    expression_t *expression;
    unsigned depth;
} parser_t;

static char next_character(parser_t *parser) {
    parser->at += strspn(parser->at, " \t");
    return *parser->at;
}

static bool fail_for_want_of(parser_t *parser, const char *what) {
    return next_character(parser) == '\0'
               ? script_fail(parser->script, "%s is missing at the end of the expression", what)
               : script_fail(parser->script, "%s is missing before `%.40s`", what, parser->at);
}

static bool fail_as_too_long(parser_t *parser) {
    return script_fail(parser->script, "the expression is too long: the limit is %d terms",
                       MOST_TERMS);
}

static bool add_term(parser_t *parser, term_kind_t kind, unsigned value) {
    expression_t *expression = parser->expression;
    if (expression->count == MOST_TERMS) {
        return fail_as_too_long(parser);
    }
    expression->terms[expression->count].kind = (uint8_t)kind;
    expression->terms[expression->count++].value = (uint16_t)value;
    return true;
}

/* word: a register, which may be written $hl; a decimal number and a point; or an address */
static bool read_word(parser_t *parser) {
    const char *start = parser->at;
    while (isalnum((unsigned char)*parser->at) ||
           (*parser->at != '\0' && strchr("_$.:?@'", *parser->at) != NULL)) {
        parser->at++;
    }
    int length = (int)(parser->at - start);
    if (length == 0) {
        return fail_for_want_of(parser, "a value");
    }
    char word[NASCOM_LONGEST_SYMBOL + 16];
    snprintf(word, sizeof word, "%.*s", length, start);
    int index = find_register(word + (word[0] == '$' && islower((unsigned char)word[1])));
    if (index >= 0) {
        return add_term(parser, TERM_REGISTER, (unsigned)index);
    }
    char *end;
    unsigned long decimal = strtoul(word, &end, 10);
    if (end > word && strcmp(end, ".") == 0 && decimal <= UINT16_MAX) {
        return add_term(parser, TERM_NUMBER, (unsigned)decimal);
    }
    uint16_t address;
    return script_find_address(parser->script, word, &address)
               ? add_term(parser, TERM_NUMBER, address)
               : script_fail(parser->script,
                             "`%.40s` is not a register, a symbol or a number from 0 to FFFF",
                             word);
}

static bool read_binary(parser_t *parser, int priority);

static bool read_bracketed(parser_t *parser, const char *closer) {
    parser->at++;
    if (!read_binary(parser, LOWEST_PRIORITY)) {
        return false;
    }
    if (next_character(parser) != closer[1]) {
        return fail_for_want_of(parser, closer);
    }
    parser->at++;
    return true;
}

/* To an assembler (HL) and (IX+1) are memory. Taking them for numbers would be quietly wrong. */
static bool read_group(parser_t *parser) {
    const expression_t *expression = parser->expression;
    const char *inside = parser->at + 1;
    size_t first = expression->count;
    if (!read_bracketed(parser, "`)`")) {
        return false;
    }
    size_t count = expression->count - first;
    const int index = expression->terms[first].value;
    bool is_indexed = count == 3 && expression->terms[first].kind == TERM_REGISTER &&
                      (index == find_register("IX") || index == find_register("IY")) &&
                      strchr("+-", inside[strspn(inside, " $IXYixy")]) != NULL;
    return (count > 1 && !is_indexed) ||
           script_fail(parser->script, "for the byte in memory, write [%.*s]",
                       (int)(parser->at - 1 - inside), inside);
}

static bool read_unary(parser_t *parser, term_kind_t kind) {
    parser->at++;
    return read_binary(parser, UNARY_PRIORITY) && add_term(parser, kind, 0);
}

/* operand: (- | ! | ~) operand | ( expression ) | [ expression ] | { expression } | 'c' | word */
static bool read_operand(parser_t *parser) {
    switch (next_character(parser)) {
    case '-':
        return read_unary(parser, TERM_NEGATE);
    case '!':
        return read_unary(parser, TERM_NOT);
    case '~':
        return read_unary(parser, TERM_INVERT);
    case '(':
        return read_group(parser);
    case '[':
        return read_bracketed(parser, "`]`") && add_term(parser, TERM_BYTE_AT, 0);
    case '{':
        return read_bracketed(parser, "`}`") && add_term(parser, TERM_WORD_AT, 0);
    case '*':
        return script_fail(parser->script, "write [ADDR] for a byte, or {ADDR} for a word");
    default:
        break;
    }
    if (parser->at[0] == '\'' && parser->at[1] != '\0' && parser->at[2] == '\'') {
        parser->at += 3;
        return add_term(parser, TERM_NUMBER, (uint8_t)parser->at[-2]);
    }
    return read_word(parser);
}

/* The row of the operator that comes next, or the number of rows. */
static size_t next_operator(parser_t *parser) {
    next_character(parser);
    size_t row = 0;
    while (row < COUNT_OF(operators) &&
           strncmp(parser->at, operators[row].spelling, strlen(operators[row].spelling)) != 0) {
        row++;
    }
    return row;
}

/* expression: operand {operator operand}, for operators of at least this priority */
static bool read_binary(parser_t *parser, int priority) {
    bool is_read = ++parser->depth <= MOST_TERMS ? read_operand(parser) : fail_as_too_long(parser);
    for (size_t row; is_read && (row = next_operator(parser)) < COUNT_OF(operators) &&
                     operators[row].priority >= priority;) {
        parser->at += strlen(operators[row].spelling);
        is_read = read_binary(parser, operators[row].priority + 1) &&
                  add_term(parser, TERM_BINARY, operators[row].operation);
    }
    parser->depth--;
    return is_read;
}

bool script_read_expression(script_t *script, const char *text, expression_t *expression) {
    parser_t parser = {script, text, expression, 0};
    *expression = (expression_t){0};
    return read_binary(&parser, LOWEST_PRIORITY) &&
           (next_character(&parser) == '\0' || fail_for_want_of(&parser, "an operator"));
}

/* ---- Working out ---- */

/* What a division by zero gives. It spoils whatever is worked out from it. */
enum {
    NO_VALUE = 0x10000
};

static uint32_t apply(operation_t operation, uint32_t left, uint32_t right) {
    // clang-format off
    switch (operation) {
    case EITHER:      return left != 0 || right != 0;
    case BOTH:        return left != 0 && right != 0;
    case EQUAL:       return left == right;
    case UNEQUAL:     return left != right;
    case AT_MOST:     return left <= right;
    case AT_LEAST:    return left >= right;
    case LESS:        return left < right;
    case GREATER:     return left > right;
    case OR:          return left | right;
    case XOR:         return left ^ right;
    case AND:         return left & right;
    case SHIFT_LEFT:  return right < 16 ? left << right : 0;
    case SHIFT_RIGHT: return right < 16 ? left >> right : 0;
    case ADD:         return left + right;
    case SUBTRACT:    return left - right;
    case MULTIPLY:    return left * right;
    case DIVIDE:      return left / right;
    default:          return left % right;
    }
    // clang-format on
}

/* As in C, the right side of && or || does not matter if the left side settles it. */
static uint32_t apply_binary(operation_t operation, uint32_t left, uint32_t right) {
    if (left == NO_VALUE) {
        return NO_VALUE;
    }
    if ((operation == BOTH && left == 0) || (operation == EITHER && left != 0)) {
        return left != 0;
    }
    bool divides_by_zero = (operation == DIVIDE || operation == REMAINDER) && right == 0;
    return right == NO_VALUE || divides_by_zero ? NO_VALUE : apply(operation, left, right) & 0xFFFF;
}

static uint16_t apply_unary(term_kind_t kind, const nascom_t *machine, uint16_t value) {
    switch (kind) {
    case TERM_BYTE_AT:
        return nascom_peek(machine, value);
    case TERM_WORD_AT:
        return nascom_peek(machine, value) | nascom_peek(machine, value + 1) << 8;
    case TERM_NEGATE:
        return -value;
    case TERM_NOT:
        return !value;
    default:
        return ~value;
    }
}

bool evaluate_expression(const expression_t *expression, const nascom_t *machine, uint16_t *value) {
    const nascom_registers_t registers = nascom_get_registers(machine);
    uint32_t stack[MOST_TERMS + 1] = {0};
    uint32_t *top = stack;
    for (size_t i = 0; i < expression->count; i++) {
        term_kind_t kind = expression->terms[i].kind;
        uint16_t detail = expression->terms[i].value;
        if (kind == TERM_NUMBER || kind == TERM_REGISTER) {
            *++top = kind == TERM_NUMBER ? detail : register_value(&registers, detail);
        } else if (kind != TERM_BINARY) {
            *top = *top == NO_VALUE ? NO_VALUE : apply_unary(kind, machine, (uint16_t)*top);
        } else if (top > stack) {
            top--;
            *top = apply_binary(detail, top[0], top[1]);
        }
    }
    *value = (uint16_t)*top;
    return *top != NO_VALUE;
}
