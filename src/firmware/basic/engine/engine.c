/* engine.c: the loop that runs instructions, and the ways into it and out of it. */
#include "firmware/basic/engine/engine.h"

#include "firmware/basic/engine/control_operations.h"
#include "firmware/basic/engine/number_operations.h"
#include "firmware/basic/engine/string_operations.h"

static void publish_statement(nascom_t *machine, const instruction_t *instruction) {
    uint16_t start = cache_of(machine)->statement_starts[instruction - cache_of(machine)->code];
    if (start != 0) {
        write_word(machine, STATEMENT_START, start);
    }
}

void nascom_publish_position(nascom_t *machine, const instruction_t *instruction) {
    write_word(machine, CURRENT_LINE, instruction->line);
    publish_statement(machine, instruction);
}

/* ---- The loop ---- */

/* Leaves the machine as the original would have it at this point. */
static ALWAYS_INLINE void stop(engine_t *engine, outcome_t outcome) {
    nascom_t *machine = engine->machine;
    if (outcome == OUT_OF_BUDGET) {
        save_budget(engine);
        write_word(machine, CURRENT_LINE, engine->edge->line);
        nascom_end_statement(machine, engine->edge->text);
    } else if (outcome == FAILED) {
        charge(engine, engine->in->cost);
        save_budget(engine);
        write_word(machine, CURRENT_LINE, engine->in->line);
        raise_error(machine, engine->basic->error);
        engine->basic->error = NO_ERROR;
    }
    publish_statement(machine, engine->in);
}

/* EACH_OPCODE calls X(name, function, sources, destination) for each opcode of one row of
   OPERATIONS. The row's count of numbers picks one of the first three lists, and what it gives
   picks one of the other four. So ADD has nine opcodes, and GO has one. */
// clang-format off
#define SOURCES_OF_0(X, name, function, to) X(name, function, FROM_CELLS, to)
#define SOURCES_OF_1(X, name, function, to) SOURCES_OF_0(X, name, function, to) X(name, function, A_FROM_ACCUMULATOR, to)
#define SOURCES_OF_2(X, name, function, to) SOURCES_OF_1(X, name, function, to) X(name, function, B_FROM_ACCUMULATOR, to)

#define DESTINATIONS_OF_OTHER(X, ...) X(__VA_ARGS__, TO_RESULT)
#define DESTINATIONS_OF_TRUTH(X, ...) X(__VA_ARGS__, TO_RESULT) X(__VA_ARGS__, TO_BRANCH)
#define DESTINATIONS_OF_STRING(X, ...) X(__VA_ARGS__, TO_RESULT) X(__VA_ARGS__, TO_ADDRESS)
#define DESTINATIONS_OF_NUMBER(X, ...) X(__VA_ARGS__, TO_RESULT) X(__VA_ARGS__, TO_VARIABLE) X(__VA_ARGS__, TO_ADDRESS)

#define EACH_OPCODE(X, name, function, numbers, gives) \
    DESTINATIONS_OF_##gives(SOURCES_OF_##numbers, X, name, function)

/* With computed goto, the code for each opcode ends in a jump of its own, which the host predicts
   far better than the one jump of a switch. */
#if HAS_COMPUTED_GOTO
#define ENTRY(name, function, from, to) [OPCODE(OP_##name, from, to)] = &&name##_##from##_##to,
#define DISPATCH(engine) goto *labels[(engine).in->opcode] // NOLINT(bugprone-macro-parentheses)
#else
#define ENTRY(name, function, from, to) case OPCODE(OP_##name, from, to): goto name##_##from##_##to;
#define DISPATCH(engine) goto dispatch
#endif
#define ENTRIES(...) EACH_OPCODE(ENTRY, __VA_ARGS__)

static void run(nascom_t *machine, instruction_t *first) {
    engine_t engine = {.machine = machine, .basic = cache_of(machine), .in = first, .edge = &first->next};
    outcome_t outcome;
    load_budget(&engine);

#if HAS_COMPUTED_GOTO
    static const void *const labels[] = {OPERATIONS(ENTRIES)};
    DISPATCH(engine);
#else
dispatch:
    switch (engine.in->opcode) {
        OPERATIONS(ENTRIES)
    }
#endif

#define HANDLER(name, function, from, to) \
name##_##from##_##to: \
    engine.sources = (from); \
    engine.destination = (to); \
    outcome = do_##function(&engine); \
    if (UNLIKELY(outcome != GO_ON)) { \
        goto interrupted; \
    } \
    DISPATCH(engine);
#define HANDLERS(...) EACH_OPCODE(HANDLER, __VA_ARGS__)
    OPERATIONS(HANDLERS)

interrupted:
    /* The engine stops for its budget only between two statements. */
    if (outcome == OUT_OF_BUDGET && engine.in->falls_through && engine.edge == &engine.in->next) {
        engine.in++;
        DISPATCH(engine);
    }
    stop(&engine, outcome);
}
// clang-format on

/* ---- The ways in ---- */

/* Keys change only between runs. So if a break test would do nothing now, none is needed until the
   program disturbs what it looks at. */
static bool needs_break_test(const nascom_t *machine) {
    return !latch_is_at_rest(machine) || escape_is_down(machine) ||
           read_byte(machine, BREAK_FLAG) != 0;
}

static void execute(nascom_t *machine, place_t place, bool is_called) {
    struct nascom_basic *basic = cache_of(machine);
    nascom_tidy_cache(machine);
    place.line = read_word(machine, CURRENT_LINE);
    place.careful = free_room(machine) < AMPLE_ROOM || machine->watch_count != 0;
    basic->is_called = is_called;
    basic->attention =
        is_called || place.careful || basic->on_line != NULL || needs_break_test(machine);
    renew_budget(machine);
    run(machine, nascom_code_for(machine, place));
}

void nascom_execute_statements(nascom_t *machine) {
    execute(machine, (place_t){.text = machine->cpu.hl}, false);
}

void nascom_execute_with_result(nascom_t *machine, place_t place, bool is_called) {
    cache_of(machine)->given =
        (cell_t){.number = read_number(machine, RESULT), .word = read_word(machine, RESULT)};
    place.value_type = read_byte(machine, RESULT_IS_STRING) != 0 ? VALUE_STRING : VALUE_NUMBER;
    execute(machine, place, is_called);
}
