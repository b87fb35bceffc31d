#include "firmware/basic/engine/engine.h"

#include "firmware/basic/memory/blocks.h"
#include "firmware/basic/memory/text.h"

#include <math.h>

/* ---- What depends on the operands ---- */

/* The original goes through the right operand a byte at a time, and skips those that are zero. */
static ALWAYS_INLINE int cost_of_product(double right) {
    uint64_t bytes = bits_of(right) >> SPARE_BITS;
    return COST_MULTIPLIER_BYTE * (1 + ((bytes & 0xFF) != 0) + ((bytes & 0xFF00) != 0));
}

static ALWAYS_INLINE int cost_of_conversion(double value) {
    return is_zero(value) ? 0 : COST_CONVERSION;
}

/* Doubles that are not negative are in the order of their bits. */
static ALWAYS_INLINE bool is_plainly_below(double value, double limit) {
    return bits_of(value) < bits_of(limit);
}

static ALWAYS_INLINE bool is_subscript(double value, uint16_t size) {
    return (LIKELY(is_plainly_below(value, 32768)) || is_zero(value)) && LIKELY((int)value < size);
}

/* Returns false if it is out of range. */
static ALWAYS_INLINE bool convert(double value, integer_range_t range, int *integer) {
    if (LIKELY(is_plainly_below(value, range == AS_BYTE ? 256 : 32768))) {
        *integer = (int)value;
        return true;
    }
    *integer = is_in_range(value, range) ? floor_of_small(value) : 0;
    return is_in_range(value, range);
}

/* ---- The uncommon halves of instructions ---- */

static NEVER_INLINE bool unwind_to_subroutine(nascom_t *machine) {
    block_search_t search = find_for_block(machine, machine->cpu.sp, NO_VARIABLE);
    spend(machine, search.cost);
    machine->cpu.sp = search.block;
    return read_byte(machine, search.block) == TOKEN_GOSUB;
}

/* If Z80 code has called the statement, the block goes under the return address. */
static NEVER_INLINE void push_gosub_carefully(nascom_t *machine, const instruction_t *gosub) {
    bool is_called = machine->basic->is_called;
    uint16_t caller = is_called ? pop_word(machine) : 0;
    push_word(machine, gosub->address);
    push_word(machine, gosub->line);
    write_byte(machine, --machine->cpu.sp, TOKEN_GOSUB);
    if (is_called) {
        push_word(machine, caller);
    }
    want_attention(machine);
}

static void publish_statement(nascom_t *machine, const instruction_t *instruction) {
    uint16_t start = machine->basic->statement_starts[instruction - machine->basic->code];
    if (start != 0) {
        write_word(machine, STATEMENT_START, start);
    }
}

void nascom_publish_position(nascom_t *machine, const instruction_t *instruction) {
    write_word(machine, CURRENT_LINE, instruction->line);
    publish_statement(machine, instruction);
}

/* An edge that is known only now. Where it led last time, it most likely leads again. */
static ALWAYS_INLINE edge_t *edge_to(struct nascom_basic *basic, edge_t *edge, uint16_t text,
                                     uint16_t line) {
    if (UNLIKELY(edge->text != text || edge->line != line)) {
        *edge = (edge_t){&basic->unlinked, edge->cost, text, line};
    }
    return edge;
}

/* A block at the very top of memory runs on into the marks. It is never remembered. */
static ALWAYS_INLINE bool is_remembered(const nascom_t *machine, const loop_t *loop) {
    const uint8_t *block =
        (const uint8_t *)&machine->bus + offsetof(nascom_z80_bus_t, memory) + machine->cpu.sp;
    return loop->variable != NULL && memcmp(block, loop->block, FOR_BLOCK_SIZE) == 0;
}

/* All of NEXT, which also remembers the block if it can. Returns the edge to take, or NULL. */
static NEVER_INLINE edge_t *next_from_scratch(nascom_t *machine, instruction_t *next) {
    struct nascom_basic *basic = machine->basic;
    block_search_t search = find_for_block(machine, machine->cpu.sp, next->a->word);
    uint16_t block = machine->cpu.sp = search.block;
    spend(machine, search.cost);
    if (!search.found) {
        basic->error = ERROR_NF;
        return NULL;
    }
    uint16_t variable = read_word(machine, block + FOR_VARIABLE);
    int sign = (read_byte(machine, block + FOR_SIGN) ^ 0x80) - 0x80;
    double step = read_number(machine, block + FOR_STEP);
    double limit = read_number(machine, block + FOR_LIMIT);
    double before = read_number(machine, variable);
    double after = add(step, before, &basic->error);
    if (basic->error != NO_ERROR) {
        return NULL;
    }
    spend(machine, step != 0 && before != 0 ? COST_ADD_NONZERO : 0);

    bool is_usual = next->detail && (sign == 1 || sign == -1) && block <= 0x10000 - FOR_BLOCK_SIZE;
    cell_t *copy = is_usual ? nascom_writable_copy(machine, variable) : NULL;
    *next->loop =
        (loop_t){.step = step, .direction = sign, .limit = sign * limit, .variable = copy};
    if (copy != NULL) {
        memcpy(next->loop->block, machine->bus.memory + block, FOR_BLOCK_SIZE);
    }
    write_number(machine, variable, after);
    edge_t *again = edge_to(basic, &next->other, read_word(machine, block + FOR_TEXT),
                            read_word(machine, block + FOR_LINE));
    if (sign_of(after - limit) != sign) {
        return again;
    }
    machine->cpu.sp += FOR_BLOCK_SIZE;
    return &next->next;
}

/* ---- The loop ---- */

_Static_assert(offsetof(instruction_t, cost) >= offsetof(instruction_t, other) + sizeof(edge_t),
               "the edges must leave the cost alone");

// clang-format off
#if HAS_COMPUTED_GOTO
#define OPCODE_LABEL(name) &&do_##name,
#define DISPATCH() goto *labels[in->opcode] // NOLINT(bugprone-macro-parentheses)
#else
#define OPCODE_CASE(name) case OP_##name: goto do_##name;
#define DISPATCH() goto dispatch
#endif

/* The four ways in which an instruction ends. */
#define CONTINUE() do { in++; DISPATCH(); } while (0)
#define GIVE(value) do { in->result.number = accumulator = (value); CONTINUE(); } while (0)
#define FAIL(cause) do { basic->error = (cause); goto failed; } while (0)
#define TAKE(which) \
    do { \
        edge = (which); \
        budget -= edge->cost; \
        if (UNLIKELY(budget <= 0)) { \
            goto budget_spent; \
        } \
        in = edge->to; \
        DISPATCH(); \
    } while (0)

/* The budget lives in a register, but for calls that may spend from it or want attention. */
#define OUTSIDE(statement) do { basic->budget = budget; statement; budget = basic->budget; } while (0)

/* An instruction in all its forms. The body sees `value`, or `left` and `right`. */
#define UNARY(name, BODY) \
    do_##name##_C: { const double value = in->a->number; BODY } \
    do_##name##_A: { const double value = accumulator; BODY }
#define BINARY(name, BODY) \
    do_##name##_CC: { const double left = in->a->number; const double right = in->b->number; BODY } \
    do_##name##_AC: { const double left = accumulator; const double right = in->b->number; BODY } \
    do_##name##_CA: { const double left = in->a->number; const double right = accumulator; BODY }

#define STORE(variable, copy, value) \
    do { \
        (copy)->number = (value); \
        store_packed(memory + (variable), pack(value)); \
    } while (0)

/* WORK declares `number`, which is then given or stored. */
#define GIVEN_OR_STORED(name, WORK) \
    BINARY(name, WORK GIVE(number);) \
    BINARY(STORE_##name, WORK STORE(in->address, in->copy, number); TAKE(&in->next);)

#define GIVEN_OR_TESTED(name, cost, holds) \
    BINARY(name, budget -= (cost); GIVE((holds) ? -1 : 0);) \
    BINARY(IF_##name, budget -= (cost); if (holds) { TAKE(&in->next); } TAKE(&in->other);)

#define THE_LONG_WAY(operation, left, right) \
    number = nascom_##operation##_exactly(left, right, &basic->error); \
    if (basic->error != NO_ERROR) { \
        goto failed; \
    }

/* The fixed cost assumes that neither is zero. If one is, the sum needs no rounding. */
#define SUM(left, right) \
    double number = (left) + (right); \
    if (needs_no_rounding(number)) { \
        budget += UNLIKELY(is_zero((left) * (right))) ? COST_ADD_NONZERO : 0; \
        if (UNLIKELY(!is_ordinary(number)) && !is_zero(number)) { \
            THE_LONG_WAY(add, left, right) \
        } \
    } else if (sum_is_sure(number)) { \
        number = round_to_24_bits(number); \
    } else { \
        THE_LONG_WAY(add, left, right) \
    }

#define PRODUCT(left, right) \
    double number = (left) * (right); \
    if (LIKELY(is_ordinary(number))) { \
        budget -= cost_of_product(right); \
        number = round_to_24_bits(number); \
    } else if (!is_zero(number)) { \
        budget -= cost_of_product(right); \
        THE_LONG_WAY(multiply, left, right) \
    }

#define CONVERT(integer, value, range) \
    int integer; \
    if (UNLIKELY(!convert(value, range, &(integer)))) { \
        FAIL(ERROR_FC); \
    } \
    budget -= cost_of_conversion(value);

/* Declares `element`, from the last subscript, and from the first if there are two. */
#define FIND_ELEMENT(dimensions) \
    const unsigned first = (dimensions) == 2 ? in->b->word : 0; \
    const unsigned stride = (dimensions) == 2 ? in->sizes[0] : 1; \
    if (UNLIKELY(!is_subscript(value, in->sizes[(dimensions) - 1]) || first >= stride)) { \
        FAIL(is_in_range(value, AS_INDEX) ? ERROR_BS : ERROR_FC); \
    } \
    budget -= cost_of_conversion(value); \
    const size_t element = in->address + PACKED_SIZE * (first + (int)value * stride);

/* Returns the instruction that it stopped at. */
static const instruction_t *run(nascom_t *machine, instruction_t *in) {
    struct nascom_basic *const basic = machine->basic;
    uint8_t *const memory = machine->bus.memory;
    int64_t budget = basic->budget;
    double accumulator = 0;
    edge_t *edge = &in->next; /* the last one taken */

#if HAS_COMPUTED_GOTO
    static const void *const labels[OPCODE_COUNT] = {OPCODES(OPCODE_LABEL)};
    DISPATCH();
#else
dispatch:
    switch (in->opcode) {
        OPCODES(OPCODE_CASE)
    }
#endif

do_UNLINKED:
    OUTSIDE(in = edge->to = nascom_code_for(machine, (place_t){.text = edge->text, .line = edge->line}));
    DISPATCH();

do_SERVICE:
    basic->budget = budget - in->cost;
    write_word(machine, CURRENT_LINE, in->line);
    if (UNLIKELY(!in->service(machine, in))) {
        return in;
    }
    budget = basic->budget;
    accumulator = in->result.number;
    CONTINUE();

    /* ---- Operators and functions ---- */

    GIVEN_OR_STORED(ADD, SUM(left, right))
    GIVEN_OR_STORED(SUBTRACT, SUM(left, -right))
    GIVEN_OR_STORED(MULTIPLY, PRODUCT(left, right))

    BINARY(DIVIDE,
        const double number = divide(left, right, &basic->error);
        if (UNLIKELY(basic->error != NO_ERROR)) {
            goto failed;
        }
        budget -= is_zero(left) ? 0 : COST_DIVIDE_NONZERO;
        GIVE(number);
    )

    BINARY(AND, CONVERT(a, left, AS_WORD) CONVERT(b, right, AS_WORD) GIVE(a & b);)
    BINARY(OR, CONVERT(a, left, AS_WORD) CONVERT(b, right, AS_WORD) GIVE(a | b);)

    GIVEN_OR_TESTED(LESS, 0, left < right)
    GIVEN_OR_TESTED(NOT_LESS, 0, left >= right)
    GIVEN_OR_TESTED(EQUAL, 0, is_zero(left - right))
    GIVEN_OR_TESTED(UNEQUAL, 0, !is_zero(left - right))
    GIVEN_OR_TESTED(BOTH, (int)(left + right) * -COST_CONVERSION, (int)(left + right) == -2)
    GIVEN_OR_TESTED(EITHER, (int)(left + right) * -COST_CONVERSION, (int)(left + right) != 0)

    UNARY(NEGATE, GIVE(-value);)
    UNARY(ABS, GIVE(fabs(value));)
    UNARY(INT, budget -= cost_of_conversion(value); GIVE(whole_part(value));)

    UNARY(PEEK,
        CONVERT(address, value, AS_WORD)
        if (UNLIKELY(is_in_workspace(address))) {
            OUTSIDE(nascom_publish_position(machine, in));
        }
        GIVE(read_byte(machine, address));
    )

    UNARY(WORD, CONVERT(word, value, AS_WORD) in->result.word = word; CONTINUE();)
    UNARY(INDEX, CONVERT(word, value, AS_INDEX) in->result.word = word; CONTINUE();)
    UNARY(BYTE, CONVERT(word, value, AS_BYTE) in->result.word = word; CONTINUE();)

    UNARY(ELEMENT, FIND_ELEMENT(1) GIVE(unpack(load_packed(memory + element)));)
    UNARY(ELEMENT2, FIND_ELEMENT(2) GIVE(unpack(load_packed(memory + element)));)
    UNARY(ADDRESS, FIND_ELEMENT(1) in->result.word = element; CONTINUE();)
    UNARY(ADDRESS2, FIND_ELEMENT(2) in->result.word = element; CONTINUE();)

    /* ---- Statements ---- */

    UNARY(STORE, STORE(in->address, in->copy, value); TAKE(&in->next);)

    UNARY(STORE_AT,
        const uint16_t address = in->b->word;
        if (LIKELY(is_plain_memory(machine, address, PACKED_SIZE))) {
            store_packed(memory + address, pack(value));
        } else {
            OUTSIDE(nascom_write_packed_slowly(machine, address, pack(value)));
        }
        TAKE(&in->next);
    )

do_CHOOSE:
    in += (uint8_t)--in->a->word != 0;
    CONTINUE();

do_GO:
    TAKE(&in->next);

do_POKE: {
    const uint16_t address = in->a->word;
    if (UNLIKELY(is_seen_between_statements(address))) {
        basic->budget = budget - in->next.cost;
        write_word(machine, CURRENT_LINE, in->line);
        write_byte(machine, address, in->b->word);
        nascom_end_statement(machine, in->next.text);
        return in;
    }
    OUTSIDE(write_byte(machine, address, in->b->word));
    TAKE(&in->next);
}

do_GOSUB: {
    const uint16_t block = machine->cpu.sp - GOSUB_BLOCK_SIZE;
    if (LIKELY(free_room(machine) >= AMPLE_ROOM + GOSUB_BLOCK_SIZE && is_plain_memory(machine, block, 8) &&
               !basic->is_called)) {
        machine->cpu.sp = block;
        memory[block] = TOKEN_GOSUB;
        store_packed(memory + block + GOSUB_LINE, in->line | (packed_t)in->address << 16);
    } else if (free_room(machine) < in->detail) {
        FAIL(ERROR_OM);
    } else {
        OUTSIDE(push_gosub_carefully(machine, in));
    }
    TAKE(&in->next);
}

do_RETURN: {
    if (UNLIKELY(memory[machine->cpu.sp] != TOKEN_GOSUB)) {
        bool is_found;
        OUTSIDE(is_found = unwind_to_subroutine(machine));
        if (!is_found) {
            FAIL(ERROR_RG);
        }
    }
    const uint16_t line = read_word(machine, machine->cpu.sp + GOSUB_LINE);
    const uint16_t digits = read_word(machine, machine->cpu.sp + GOSUB_TEXT);
    machine->cpu.sp += GOSUB_BLOCK_SIZE;
    /* An answer to INPUT has overwritten the direct line, or may have. */
    if (UNLIKELY(line == DIRECT_LINE && memory[LAST_KEY_STORED] != 0)) {
        basic->budget = budget;
        write_word(machine, CURRENT_LINE, line);
        jump_to(machine, ROM_READY);
        return in;
    }
    const uint16_t text = end_of_statement(machine, digits);
    budget -= COST_SKIPPED_BYTE * (uint16_t)(text - digits);
    TAKE(edge_to(basic, &in->other, text, line));
}

do_NEXT: {
    const loop_t *const loop = in->loop;
    if (UNLIKELY(!is_remembered(machine, loop))) {
        OUTSIDE(edge = next_from_scratch(machine, in));
        if (edge == NULL) {
            goto failed;
        }
        TAKE(edge);
    }
    cell_t *const variable = loop->variable;
    budget -= COST_BLOCK_EXAMINED + COST_ADD_NONZERO;
    SUM(loop->step, variable->number)
    STORE(variable->word, variable, number);
    if (LIKELY(number * loop->direction <= loop->limit)) {
        TAKE(&in->other);
    }
    machine->cpu.sp += FOR_BLOCK_SIZE;
    TAKE(&in->next);
}

    /* ---- Ways out ---- */

budget_spent:
    if (in->falls_through && edge == &in->next) {
        CONTINUE();
    }
    basic->budget = budget;
    write_word(machine, CURRENT_LINE, edge->line);
    nascom_end_statement(machine, edge->text);
    return in;

failed:
    basic->budget = budget - in->cost;
    write_word(machine, CURRENT_LINE, in->line);
    raise_error(machine, basic->error);
    basic->error = NO_ERROR;
    return in;
}
// clang-format on

/* Keys change only between runs. So if a break test would do nothing now, none is needed until the
   program disturbs what it looks at. */
static bool needs_break_test(const nascom_t *machine) {
    return !latch_is_at_rest(machine) || escape_is_down(machine) ||
           read_byte(machine, BREAK_FLAG) != 0;
}

static void execute(nascom_t *machine, place_t place, bool is_called) {
    struct nascom_basic *basic = machine->basic;
    nascom_tidy_cache(machine);
    place.line = read_word(machine, CURRENT_LINE);
    place.careful = free_room(machine) < AMPLE_ROOM || machine->watch_count != 0;
    basic->is_called = is_called;
    basic->attention =
        is_called || place.careful || basic->on_line != NULL || needs_break_test(machine);
    renew_budget(machine);
    publish_statement(machine, run(machine, nascom_code_for(machine, place)));
}

void nascom_execute_statements(nascom_t *machine) {
    execute(machine, (place_t){.text = machine->cpu.hl}, false);
}

void nascom_execute_with_result(nascom_t *machine, place_t place, bool is_called) {
    machine->basic->given =
        (cell_t){.number = read_number(machine, RESULT), .word = read_word(machine, RESULT)};
    place.value_type = read_byte(machine, RESULT_IS_STRING) != 0 ? VALUE_STRING : VALUE_NUMBER;
    execute(machine, place, is_called);
}
