#include "basic/engine.h"

#include "basic/blocks.h"
#include "basic/text.h"

/* ---- What depends on the operands ---- */

static ALWAYS_INLINE int cost_of_sum(double left, double right) {
    return left * right != 0 ? COST_ADD_NONZERO : 0;
}

/* The original goes through the right operand a byte at a time, and skips those that are zero. */
static ALWAYS_INLINE int cost_of_product(double right) {
    uint64_t bytes = bits_of(right) >> SPARE_BITS;
    return COST_MULTIPLIER_BYTE * (1 + ((bytes & 0xFF) != 0) + ((bytes & 0xFF00) != 0));
}

static ALWAYS_INLINE int cost_of_conversion(double value) {
    return bits_of(value) << 1 != 0 ? COST_CONVERSION : 0;
}

static ALWAYS_INLINE bool relation_holds(uint8_t relation, double left, double right) {
    return relation >> ((left <= right) + (left < right)) & 1;
}

/* Neither negative nor, since -0 is zero, anything that would round up to 0. */
static ALWAYS_INLINE bool is_subscript(double value, uint16_t size) {
    return value >= 0 && value < size;
}

/* ---- The uncommon halves of instructions ---- */

/* Drops the blocks above the loop that NEXT means. */
static NEVER_INLINE bool unwind_to_loop(nascom_t *machine, uint16_t variable) {
    block_search_t search = find_for_block(machine, machine->cpu.sp, variable);
    spend(machine, search.cost - (search.found ? COST_BLOCK_EXAMINED : 0));
    machine->cpu.sp = search.block;
    return search.found;
}

static NEVER_INLINE bool unwind_to_subroutine(nascom_t *machine) {
    block_search_t search = find_for_block(machine, machine->cpu.sp, NO_VARIABLE);
    spend(machine, search.cost);
    machine->cpu.sp = search.block;
    return read_byte(machine, search.block) == TOKEN_GOSUB;
}

static NEVER_INLINE void push_gosub_carefully(nascom_t *machine, const instruction_t *gosub) {
    push_word(machine, gosub->address);
    push_word(machine, gosub->line);
    write_byte(machine, --machine->cpu.sp, TOKEN_GOSUB);
    want_attention(machine);
}

/* ---- The loop ---- */

#if HAS_COMPUTED_GOTO
#define OPCODE_LABEL(name) &&do_##name,
#define DISPATCH() goto *labels[in->opcode]
#else
#define OPCODE_CASE(name)                                                                          \
    case OP_##name:                                                                                \
        goto do_##name;
#define DISPATCH() goto dispatch
#endif

#define CONTINUE()                                                                                 \
    do {                                                                                           \
        in++;                                                                                      \
        DISPATCH();                                                                                \
    } while (0)

#define TAKE(which)                                                                                \
    do {                                                                                           \
        edge = (which);                                                                            \
        budget -= edge->cost;                                                                      \
        if (UNLIKELY(budget <= 0)) {                                                               \
            goto budget_spent;                                                                     \
        }                                                                                          \
        in = edge->to;                                                                             \
        DISPATCH();                                                                                \
    } while (0)

/* An edge that is known only now. Where it led last time, it most likely leads again. */
#define TAKE_TO(new_text, new_line)                                                                \
    do {                                                                                           \
        if (UNLIKELY(in->other.text != (new_text) || in->other.line != (new_line))) {              \
            in->other = (edge_t){&basic->unlinked, in->other.cost, (new_text), (new_line)};        \
        }                                                                                          \
        TAKE(&in->other);                                                                          \
    } while (0)

#define FAIL(cause)                                                                                \
    do {                                                                                           \
        basic->error = (cause);                                                                    \
        goto failed;                                                                               \
    } while (0)

/* The budget lives in a register, but for calls that may spend from it or want attention. */
#define OUTSIDE(statement)                                                                         \
    do {                                                                                           \
        basic->budget = budget;                                                                    \
        statement;                                                                                 \
        budget = basic->budget;                                                                    \
    } while (0)

#define VARIABLE(operand) unpack(load_packed((operand).variable))
#define CELL(operand) ((operand).cell->number)

#define WITH_OPERANDS(label, left_operand, right_operand, BODY)                                    \
    label : {                                                                                      \
        const double left = (left_operand);                                                        \
        const double right = (right_operand);                                                      \
        BODY                                                                                       \
    }

#define BINARY(name, BODY)                                                                         \
    WITH_OPERANDS(do_##name##_AV, accumulator, VARIABLE(in->b), BODY)                              \
    WITH_OPERANDS(do_##name##_AC, accumulator, CELL(in->b), BODY)                                  \
    WITH_OPERANDS(do_##name##_VA, VARIABLE(in->a), accumulator, BODY)                              \
    WITH_OPERANDS(do_##name##_CA, CELL(in->a), accumulator, BODY)                                  \
    WITH_OPERANDS(do_##name##_VV, VARIABLE(in->a), VARIABLE(in->b), BODY)                          \
    WITH_OPERANDS(do_##name##_VC, VARIABLE(in->a), CELL(in->b), BODY)                              \
    WITH_OPERANDS(do_##name##_CV, CELL(in->a), VARIABLE(in->b), BODY)

#define UNARY(name, BODY)                                                                          \
    do_##name##_A : {                                                                              \
        const double value = accumulator;                                                          \
        BODY                                                                                       \
    }                                                                                              \
    do_##name##_V : {                                                                              \
        const double value = VARIABLE(in->a);                                                      \
        BODY                                                                                       \
    }

#define THE_LONG_WAY(result, operation, left, right)                                               \
    do {                                                                                           \
        (result) = nascom_##operation##_exactly(left, right, &basic->error);                       \
        if (basic->error != NO_ERROR) {                                                            \
            goto failed;                                                                           \
        }                                                                                          \
    } while (0)

#define SUM(result, left, right)                                                                   \
    do {                                                                                           \
        const double sum = (left) + (right);                                                       \
        budget -= cost_of_sum(left, right);                                                        \
        if (LIKELY(sum_is_sure(sum))) {                                                            \
            (result) = round_to_24_bits(sum);                                                      \
        } else if (sum == 0) {                                                                     \
            (result) = 0;                                                                          \
        } else {                                                                                   \
            THE_LONG_WAY(result, add, left, right);                                                \
        }                                                                                          \
    } while (0)

#define LOGIC(operator)                                                                            \
    if (UNLIKELY(!is_in_range(left, AS_WORD) || !is_in_range(right, AS_WORD))) {                   \
        FAIL(ERROR_FC);                                                                            \
    }                                                                                              \
    budget -= cost_of_conversion(left) + cost_of_conversion(right);                                \
    accumulator = floor_of_small(left) operator floor_of_small(right);                             \
    CONTINUE();

/* Sets `element` from the last subscript, and from the first if there are two. */
#define FIND_ELEMENT(dimensions)                                                                   \
    const unsigned first = (dimensions) == 2 ? in->b.cell->word : 0;                               \
    if (UNLIKELY(!is_subscript(value, in->sizes[(dimensions)-1]) || first >= in->sizes[0])) {      \
        FAIL(is_in_range(value, AS_INDEX) ? ERROR_BS : ERROR_FC);                                  \
    }                                                                                              \
    budget -= cost_of_conversion(value);                                                           \
    const unsigned element =                                                                       \
        in->address +                                                                              \
        PACKED_SIZE * (first + (int)value * ((dimensions) == 2 ? in->sizes[0] : 1U));

#define STORE_CHECKED(address, packed)                                                             \
    do {                                                                                           \
        if (LIKELY(is_plain_memory(machine, address, PACKED_SIZE))) {                              \
            store_packed(memory + (address), packed);                                              \
        } else {                                                                                   \
            OUTSIDE(write_packed(machine, address, packed));                                       \
        }                                                                                          \
    } while (0)

// clang-format off
static void run(nascom_t *machine, instruction_t *in) {
    struct nascom_basic *const basic = machine->basic;
    uint8_t *const memory = machine->bus.memory;
    int64_t budget = basic->budget;
    double accumulator = 0;
    edge_t *edge = NULL; /* the last one taken */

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
    basic->accumulator = accumulator;
    write_word(machine, CURRENT_LINE, in->line);
    if (UNLIKELY(!in->service(machine, in))) {
        return;
    }
    budget = basic->budget;
    accumulator = basic->accumulator;
    CONTINUE();

    /* ---- Values ---- */

do_LOAD_V:
    accumulator = VARIABLE(in->a);
    CONTINUE();

do_LOAD_C:
    accumulator = CELL(in->a);
    CONTINUE();

    UNARY(SPILL,
        CELL(in->b) = value;
        CONTINUE();
    )

    UNARY(INTEGER,
        if (UNLIKELY(!is_in_range(value, in->detail))) {
            FAIL(ERROR_FC);
        }
        budget -= cost_of_conversion(value);
        in->b.cell->word = floor_of_small(value);
        CONTINUE();
    )

    BINARY(ADD,
        SUM(accumulator, left, right);
        CONTINUE();
    )

    BINARY(SUBTRACT,
        SUM(accumulator, left, -right);
        CONTINUE();
    )

    BINARY(MULTIPLY,
        const double product = left * right;
        if (LIKELY(is_ordinary(product))) {
            budget -= cost_of_product(right);
            accumulator = round_to_24_bits(product);
        } else if (product == 0) {
            accumulator = 0;
        } else {
            budget -= cost_of_product(right);
            THE_LONG_WAY(accumulator, multiply, left, right);
        }
        CONTINUE();
    )

    BINARY(DIVIDE,
        budget -= left != 0 ? COST_DIVIDE_NONZERO : 0;
        accumulator = divide(left, right, &basic->error);
        if (UNLIKELY(basic->error != NO_ERROR)) {
            goto failed;
        }
        CONTINUE();
    )

    BINARY(AND, LOGIC(&))
    BINARY(OR, LOGIC(|))

    BINARY(COMPARE,
        accumulator = -relation_holds(in->detail, left, right);
        CONTINUE();
    )

do_NEGATE:
    accumulator = -accumulator;
    CONTINUE();

do_ABS:
    accumulator = double_of(bits_of(accumulator) << 1 >> 1);
    CONTINUE();

do_INT:
    budget -= cost_of_conversion(accumulator);
    accumulator = whole_part(accumulator);
    CONTINUE();

do_PEEK:
    if (UNLIKELY(!is_in_range(accumulator, AS_WORD))) {
        FAIL(ERROR_FC);
    }
    budget -= cost_of_conversion(accumulator);
    OUTSIDE(write_word(machine, CURRENT_LINE, in->line));
    accumulator = read_byte(machine, floor_of_small(accumulator));
    CONTINUE();

    UNARY(ELEMENT,
        FIND_ELEMENT(1)
        accumulator = unpack(load_packed(memory + element));
        CONTINUE();
    )

    UNARY(ELEMENT2,
        FIND_ELEMENT(2)
        accumulator = unpack(load_packed(memory + element));
        CONTINUE();
    )

    UNARY(ADDRESS,
        FIND_ELEMENT(1)
        in->result->word = element;
        CONTINUE();
    )

    UNARY(ADDRESS2,
        FIND_ELEMENT(2)
        in->result->word = element;
        CONTINUE();
    )

    /* ---- Statements ---- */

do_CHOOSE:
    in += (uint8_t)--in->a.cell->word != 0;
    CONTINUE();

do_GO:
    TAKE(&in->next);

    BINARY(BRANCH,
        if (relation_holds(in->detail, left, right)) {
            TAKE(&in->next);
        }
        TAKE(&in->other);
    )

do_STORE:
    store_packed(memory + in->address, pack(accumulator));
    TAKE(&in->next);

do_COPY:
    store_packed(memory + in->address, load_packed(in->a.variable));
    TAKE(&in->next);

do_STORE_AT:
    STORE_CHECKED(in->b.cell->word, pack(accumulator));
    TAKE(&in->next);

do_COPY_AT:
    STORE_CHECKED(in->b.cell->word, load_packed(in->a.variable));
    TAKE(&in->next);

do_POKE: {
    const uint16_t address = in->a.cell->word;
    if (UNLIKELY(is_seen_between_statements(address))) {
        basic->budget = budget - in->next.cost;
        write_word(machine, CURRENT_LINE, in->line);
        write_byte(machine, address, in->b.cell->word);
        nascom_end_statement(machine, in->next.text);
        return;
    }
    OUTSIDE(write_byte(machine, address, in->b.cell->word));
    TAKE(&in->next);
}

do_GOSUB: {
    const uint16_t block = machine->cpu.sp - GOSUB_BLOCK_SIZE;
    if (LIKELY(free_room(machine) >= AMPLE_ROOM + GOSUB_BLOCK_SIZE && is_plain_memory(machine, block, GOSUB_BLOCK_SIZE))) {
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
        bool found;
        OUTSIDE(found = unwind_to_subroutine(machine));
        if (!found) {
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
        return;
    }
    const uint16_t text = end_of_statement(machine, digits);
    budget -= COST_SKIPPED_BYTE * (uint16_t)(text - digits);
    TAKE_TO(text, line);
}

do_NEXT: {
    const uint16_t wanted = in->a.cell->word;
    if (UNLIKELY(memory[machine->cpu.sp] != TOKEN_FOR ||
                 (wanted != ANY_VARIABLE && read_word(machine, machine->cpu.sp + FOR_VARIABLE) != wanted))) {
        bool found;
        OUTSIDE(found = unwind_to_loop(machine, wanted));
        if (!found) {
            FAIL(ERROR_NF);
        }
    }
    /* A block at the very top of memory runs on into the marks, which does no harm. */
    const uint8_t *const block = (const uint8_t *)&machine->bus + machine->cpu.sp;
    const uint16_t variable = block[FOR_VARIABLE] | block[FOR_VARIABLE + 1] << 8;
    const double step = unpack(load_packed(block + FOR_STEP));
    const double before = unpack(load_packed((const uint8_t *)&machine->bus + variable));
    double after;
    budget -= COST_BLOCK_EXAMINED;
    SUM(after, step, before);
    STORE_CHECKED(variable, pack(after));
    const double limit = unpack(load_packed(block + FOR_LIMIT));
    if (LIKELY((after > limit) - (after < limit) != (int8_t)block[FOR_SIGN])) {
        const packed_t place = load_packed(block + FOR_LINE);
        TAKE_TO((uint16_t)(place >> 16), (uint16_t)place);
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
    return;

failed:
    basic->budget = budget;
    write_word(machine, CURRENT_LINE, in->line);
    raise_error(machine, basic->error);
    basic->error = NO_ERROR;
}
// clang-format on

_Static_assert(offsetof(nascom_z80_bus_t, memory) == 0 &&
                   sizeof(nascom_z80_bus_t) > 0x10000 + FOR_BLOCK_SIZE,
               "NEXT reads past the end of memory");

static void execute(nascom_t *machine, place_t place, bool is_called, bool is_undisturbed) {
    struct nascom_basic *basic = machine->basic;
    nascom_tidy_cache(machine);
    place.line = read_word(machine, CURRENT_LINE);
    place.careful = free_room(machine) < AMPLE_ROOM || machine->watch_count != 0;
    basic->is_called = is_called;
    basic->attention = !is_undisturbed || place.careful;
    renew_budget(machine);
    run(machine, nascom_code_for(machine, place));
}

void nascom_execute_statements(nascom_t *machine, bool is_undisturbed) {
    execute(machine, (place_t){.text = machine->cpu.hl}, false, is_undisturbed);
}

void nascom_execute_with_result(nascom_t *machine, place_t place, bool is_called) {
    machine->basic->given =
        (cell_t){.number = read_number(machine, RESULT), .word = read_word(machine, RESULT)};
    place.value_type = read_byte(machine, RESULT_IS_STRING) != 0 ? VALUE_STRING : VALUE_NUMBER;
    execute(machine, place, is_called, false);
}
