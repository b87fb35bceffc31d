/* registers.h: the engine's state while it runs, and what each operation is written with.

   Only engine.c includes this. Every function that takes an engine_t is inlined into the engine's
   loop, so the C compiler can keep its fields in host registers. */
#ifndef NASCOM_ENGINE_REGISTERS_H
#define NASCOM_ENGINE_REGISTERS_H

#include "firmware/basic/engine/engine.h"

typedef struct {
    nascom_t *machine;
    struct nascom_basic *basic;
    instruction_t *in; /* the instruction that is running */
    edge_t *edge;      /* the last edge that was taken */
    int64_t budget;    /* T-states; while the engine runs, this stands in for basic->budget */
    double accumulator;
    /* These are constants in the code for any one opcode, so testing them takes no time. */
    sources_t sources;
    destination_t destination;
} engine_t;

/* How an instruction has ended. */
typedef enum {
    GO_ON,         /* `in` is the next one to run */
    OUT_OF_BUDGET, /* on the way along `edge` */
    FAILED,        /* with basic->error */
    LEFT_ENGINE,   /* PC has been set, and basic->budget is up to date */
} outcome_t;

/* ---- Operands ---- */

static ALWAYS_INLINE double number_a(const engine_t *engine) {
    return engine->sources == A_FROM_ACCUMULATOR ? engine->accumulator : engine->in->a->number;
}

static ALWAYS_INLINE double number_b(const engine_t *engine) {
    return engine->sources == B_FROM_ACCUMULATOR ? engine->accumulator : engine->in->b->number;
}

/* ---- Time ---- */

static ALWAYS_INLINE void charge(engine_t *engine, int64_t t_states) {
    engine->budget -= t_states;
}

/* These go round any call that may spend T-states or want attention, as a write to memory may. */
static ALWAYS_INLINE void save_budget(engine_t *engine) {
    engine->basic->budget = engine->budget;
}

static ALWAYS_INLINE void load_budget(engine_t *engine) {
    engine->budget = engine->basic->budget;
}

/* ---- The ways for an instruction to end ---- */

static ALWAYS_INLINE outcome_t step_on(engine_t *engine) {
    engine->in++;
    return GO_ON;
}

static ALWAYS_INLINE outcome_t fail(engine_t *engine, basic_error_t error) {
    engine->basic->error = error;
    return FAILED;
}

static ALWAYS_INLINE outcome_t take_edge(engine_t *engine, edge_t *edge) {
    engine->edge = edge;
    charge(engine, edge->cost);
    if (UNLIKELY(engine->budget <= 0)) {
        return OUT_OF_BUDGET;
    }
    engine->in = edge->to;
    return GO_ON;
}

/* The compiler has made sure that nothing else depends on the variable's bytes. */
static ALWAYS_INLINE void store_in_variable(engine_t *engine, cell_t *copy, double number) {
    copy->number = number;
    store_packed(engine->machine->bus.memory + copy->word, pack(number));
}

static ALWAYS_INLINE void store_at_address(engine_t *engine, uint16_t address, double number) {
    if (LIKELY(is_plain_memory(engine->machine, address, PACKED_SIZE))) {
        store_packed(engine->machine->bus.memory + address, pack(number));
    } else {
        save_budget(engine);
        nascom_write_packed_slowly(engine->machine, address, pack(number));
        load_budget(engine);
    }
}

static ALWAYS_INLINE outcome_t give_number(engine_t *engine, double number) {
    instruction_t *in = engine->in;
    if (engine->destination == TO_RESULT) {
        in->result.number = engine->accumulator = number;
        return step_on(engine);
    }
    if (engine->destination == TO_VARIABLE) {
        store_in_variable(engine, in->target, number);
    } else {
        store_at_address(engine, in->target->word, number);
    }
    return take_edge(engine, &in->next);
}

static ALWAYS_INLINE outcome_t give_truth(engine_t *engine, bool holds) {
    instruction_t *in = engine->in;
    if (engine->destination == TO_RESULT) {
        static const double truths[2] = {0, -1};
        in->result.number = engine->accumulator = truths[holds];
        in->result.word = holds; /* for BOTH and EITHER */
        return step_on(engine);
    }
    return holds ? take_edge(engine, &in->next) : take_edge(engine, &in->other);
}

static ALWAYS_INLINE outcome_t give_word(engine_t *engine, uint16_t word) {
    engine->in->result.word = word;
    return step_on(engine);
}

#endif
