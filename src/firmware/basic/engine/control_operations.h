/* control_operations.h: the operations that decide what runs next, and POKE and services, which
   may end the engine's run. code.h lists their effects. Only engine.c includes this. */
#ifndef NASCOM_CONTROL_OPERATIONS_H
#define NASCOM_CONTROL_OPERATIONS_H

#include "firmware/basic/engine/number_operations.h"
#include "firmware/basic/memory/blocks.h"
#include "firmware/basic/memory/text.h"

static ALWAYS_INLINE outcome_t do_unlinked(engine_t *engine) {
    edge_t *edge = engine->edge;
    save_budget(engine);
    edge->to = nascom_code_for(engine->machine, (place_t){.text = edge->text, .line = edge->line});
    load_budget(engine);
    engine->in = edge->to;
    return GO_ON;
}

/* A service may let the Z80 or the host see the machine, so the time and the line must be right. */
static ALWAYS_INLINE outcome_t do_service(engine_t *engine) {
    instruction_t *in = engine->in;
    charge(engine, in->cost);
    save_budget(engine);
    write_word(engine->machine, CURRENT_LINE, in->line);
    if (UNLIKELY(!in->service(engine->machine, in))) {
        return LEFT_ENGINE;
    }
    load_budget(engine);
    engine->accumulator = in->result.number;
    return take_edge(engine, &in->next);
}

static ALWAYS_INLINE outcome_t do_go(engine_t *engine) {
    return take_edge(engine, &engine->in->next);
}

static ALWAYS_INLINE outcome_t do_choose(engine_t *engine) {
    const bool is_chosen = (uint8_t)--engine->in->a->word == 0;
    engine->in += is_chosen ? 1 : 2;
    return GO_ON;
}

static ALWAYS_INLINE outcome_t do_poke(engine_t *engine) {
    nascom_t *machine = engine->machine;
    instruction_t *in = engine->in;
    int address, byte;
    if (!convert(engine, number_a(engine), AS_WORD, &address) ||
        !convert(engine, number_b(engine), AS_BYTE, &byte)) {
        return fail(engine, ERROR_FC);
    }
    if (UNLIKELY(is_seen_between_statements(address))) {
        charge(engine, in->next.cost);
        save_budget(engine);
        write_word(machine, CURRENT_LINE, in->line);
        write_byte(machine, address, byte);
        nascom_end_statement(machine, in->next.text);
        return LEFT_ENGINE;
    }
    save_budget(engine);
    write_byte(machine, address, byte);
    load_budget(engine);
    return take_edge(engine, &in->next);
}

/* RETURN and NEXT learn where they lead from the stack. That is most likely where they led last
   time, and then the edge is already linked. */
static ALWAYS_INLINE edge_t *aim_edge(struct nascom_basic *basic, edge_t *edge, uint16_t text,
                                      uint16_t line) {
    if (UNLIKELY(edge->text != text || edge->line != line)) {
        *edge = (edge_t){&basic->unlinked, edge->cost, text, line};
    }
    return edge;
}

/* ---- GOSUB and RETURN ---- */

/* If Z80 code has called the statement, the block goes under the return address. */
static NEVER_INLINE void push_gosub_carefully(nascom_t *machine, const instruction_t *gosub) {
    bool is_called = cache_of(machine)->is_called;
    uint16_t caller = is_called ? pop_word(machine) : 0;
    push_word(machine, gosub->address);
    push_word(machine, gosub->line);
    write_byte(machine, --machine->cpu.sp, TOKEN_GOSUB);
    if (is_called) {
        push_word(machine, caller);
    }
    want_attention(machine);
}

static ALWAYS_INLINE outcome_t do_gosub(engine_t *engine) {
    nascom_t *machine = engine->machine;
    instruction_t *in = engine->in;
    const uint16_t block = machine->cpu.sp - GOSUB_BLOCK_SIZE;
    if (LIKELY(free_room(machine) >= AMPLE_ROOM + GOSUB_BLOCK_SIZE &&
               is_plain_memory(machine, block, 8) && !engine->basic->is_called)) {
        machine->cpu.sp = block;
        machine->bus.memory[block] = TOKEN_GOSUB;
        store_packed(machine->bus.memory + block + GOSUB_LINE,
                     in->line | (packed_t)in->address << 16);
    } else if (free_room(machine) + 2 * engine->basic->is_called < in->room) {
        return fail(engine, ERROR_OM);
    } else {
        save_budget(engine);
        push_gosub_carefully(machine, in);
        load_budget(engine);
    }
    return take_edge(engine, &in->next);
}

static ALWAYS_INLINE outcome_t do_return(engine_t *engine) {
    nascom_t *machine = engine->machine;
    if (UNLIKELY(read_byte(machine, machine->cpu.sp) != TOKEN_GOSUB)) {
        /* The subroutine's unfinished loops are dropped. */
        const block_search_t search = find_for_block(machine, machine->cpu.sp, NO_VARIABLE);
        charge(engine, search.cost);
        machine->cpu.sp = search.block;
        if (read_byte(machine, search.block) != TOKEN_GOSUB) {
            return fail(engine, ERROR_RG);
        }
    }
    const uint16_t line = read_word(machine, machine->cpu.sp + GOSUB_LINE);
    const uint16_t digits = read_word(machine, machine->cpu.sp + GOSUB_TEXT);
    machine->cpu.sp += GOSUB_BLOCK_SIZE;
    /* An answer to INPUT has overwritten the direct line, or may have. */
    if (UNLIKELY(line == DIRECT_LINE && read_byte(machine, LAST_KEY_STORED) != 0)) {
        save_budget(engine);
        write_word(machine, CURRENT_LINE, line);
        jump_to(machine, ROM_READY);
        return LEFT_ENGINE;
    }
    const uint16_t text = end_of_statement(machine, digits);
    charge(engine, COST_SKIPPED_BYTE * (uint16_t)(text - digits));
    return take_edge(engine, aim_edge(engine->basic, &engine->in->other, text, line));
}

/* ---- FOR ---- */

/* Only the same FOR statement takes back the block of an unfinished loop. */
static ALWAYS_INLINE outcome_t do_restart(engine_t *engine) {
    nascom_t *machine = engine->machine;
    const block_search_t search = find_for_block(machine, machine->cpu.sp, engine->in->a->word);
    charge(engine, search.cost);
    if (search.found && read_word(machine, search.block + FOR_TEXT) == engine->in->address) {
        machine->cpu.sp = search.block + FOR_BLOCK_SIZE;
    }
    return LIKELY(free_room(machine) >= ROOM_FOR_FOR) ? step_on(engine) : fail(engine, ERROR_OM);
}

static ALWAYS_INLINE outcome_t do_for(engine_t *engine) {
    nascom_t *machine = engine->machine;
    instruction_t *in = engine->in;
    const double step = in->c->number;
    const packed_t head = TOKEN_FOR | in->a->word << 8 | (packed_t)sign_of(step) << 24;
    const packed_t tail = in->line | (packed_t)in->address << 16;
    const uint16_t block = machine->cpu.sp -= FOR_BLOCK_SIZE;
    save_budget(engine);
    write_packed_pair(machine, block, head, pack(step));
    write_packed_pair(machine, block + FOR_LIMIT, pack(in->b->number), tail);
    if (UNLIKELY(free_room(machine) < AMPLE_ROOM)) {
        want_attention(machine);
    }
    load_budget(engine);
    return take_edge(engine, &in->next);
}

/* ---- NEXT ----

   A FOR block is on the Z80's stack, where a program may change it, so NEXT must look at it every
   time. But it keeps the last block that it unpacked, and usually finds the same bytes there. */

/* A block at the very top of memory would run on into the marks. It is never remembered. */
static ALWAYS_INLINE bool is_remembered(const nascom_t *machine, const loop_t *loop) {
    const uint8_t *block =
        (const uint8_t *)&machine->bus + offsetof(nascom_z80_bus_t, memory) + machine->cpu.sp;
    return loop->variable != NULL && memcmp(block, loop->block, FOR_BLOCK_SIZE) == 0;
}

/* A step that is too small to change the variable is not allowed for, as such a loop never ends. */
static ALWAYS_INLINE int cost_of_step(double step, double variable) {
    return is_zero(step * variable) ? 0 : COST_ADD_NONZERO;
}

/* All of NEXT, which also remembers the block if `detail` allows it. Returns the edge to take, or
   NULL after an error. */
static NEVER_INLINE edge_t *next_from_scratch(nascom_t *machine, instruction_t *next) {
    struct nascom_basic *basic = cache_of(machine);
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
    spend(machine, cost_of_step(step, before));

    bool is_usual = next->detail && (sign == 1 || sign == -1) && block <= 0x10000 - FOR_BLOCK_SIZE;
    cell_t *copy = is_usual ? nascom_writable_copy(machine, variable) : NULL;
    *next->loop =
        (loop_t){.step = step, .direction = sign, .limit = sign * limit, .variable = copy};
    if (copy != NULL) {
        memcpy(next->loop->block, machine->bus.memory + block, FOR_BLOCK_SIZE);
    }
    write_number(machine, variable, after);
    edge_t *again = aim_edge(basic, &next->other, read_word(machine, block + FOR_TEXT),
                             read_word(machine, block + FOR_LINE));
    if (sign_of(after - limit) != sign) {
        return again;
    }
    machine->cpu.sp += FOR_BLOCK_SIZE;
    return &next->next;
}

static ALWAYS_INLINE outcome_t do_next(engine_t *engine) {
    instruction_t *in = engine->in;
    const loop_t *loop = in->loop;
    if (UNLIKELY(!is_remembered(engine->machine, loop))) {
        save_budget(engine);
        edge_t *edge = next_from_scratch(engine->machine, in);
        load_budget(engine);
        return edge != NULL ? take_edge(engine, edge) : FAILED;
    }
    double value;
    charge(engine, COST_BLOCK_EXAMINED + cost_of_step(loop->step, loop->variable->number));
    if (!find_sum(engine, loop->step, loop->variable->number, &value)) {
        return FAILED;
    }
    store_in_variable(engine, loop->variable, value);
    if (LIKELY(value * loop->direction <= loop->limit)) {
        return take_edge(engine, &in->other);
    }
    engine->machine->cpu.sp += FOR_BLOCK_SIZE;
    return take_edge(engine, &in->next);
}

#endif
