#include "script/debug/history.h"

#include "script/addresses.h"
#include "script/runner.h"

#include <inttypes.h>
#include <string.h>

enum {
    MOST_STRETCHES = 1000,
    MOST_BYTES = 64 << 20,
    LONGEST_STRETCH = 40000000, /* T-states */
    FIRST_WINDOW = 20000,
    WINDOW_GROWTH = 8,
    ADDRESS_COUNT = 0x10000,
};

/* A time in which the machine has just run, with nothing done to it. */
typedef struct {
    nascom_checkpoint_t *checkpoint;
    size_t size;
    uint64_t start, end;
    bool starts_at_basic_line;
    nascom_registers_t final_registers;
} stretch_t;

typedef struct {
    bool is_kept, has_changed;
    uint64_t basic_stop;                 /* the clock when BASIC last stopped at a line */
    stretch_t stretches[MOST_STRETCHES]; /* oldest first; each starts where the last ended */
    size_t count, size;
} state_t;

extern const script_family_t script_history_family;

static state_t *state_of(script_t *script) {
    return script_state(script, &script_history_family);
}

/* ---- Recording ---- */

static void drop_stretches(state_t *state, size_t first, size_t end) {
    for (size_t i = first; i < end; i++) {
        state->size -= state->stretches[i].size;
        nascom_free_checkpoint(state->stretches[i].checkpoint);
    }
    memmove(state->stretches + first, state->stretches + end,
            (state->count - end) * sizeof(stretch_t));
    state->count -= end - first;
}

/* If the clock has jumped, as by `restore`, the past does not lead to the present. */
static void drop_if_broken(state_t *state, uint64_t clock) {
    if (state->count > 0 && state->stretches[state->count - 1].end != clock) {
        drop_stretches(state, 0, state->count);
    }
}

static void start_stretch(state_t *state, const nascom_t *machine) {
    uint64_t clock = nascom_clock(machine);
    stretch_t stretch = {
        .start = clock, .end = clock, .starts_at_basic_line = state->basic_stop == clock};
    stretch.checkpoint = nascom_make_checkpoint(machine, &stretch.size);
    if (stretch.checkpoint == NULL) {
        drop_stretches(state, 0, state->count);
        return;
    }
    if (state->count > 0 && state->stretches[state->count - 1].start == clock) {
        drop_stretches(state, state->count - 1, state->count);
    }
    while (state->count == MOST_STRETCHES ||
           (state->count > 0 && state->size + stretch.size > MOST_BYTES)) {
        drop_stretches(state, 0, 1);
    }
    state->stretches[state->count++] = stretch;
    state->size += stretch.size;
    state->has_changed = false;
}

void script_keep_history(script_t *script) {
    state_of(script)->is_kept = true;
}

void script_note_change(script_t *script) {
    state_of(script)->has_changed = true;
}

uint64_t script_begin_run(script_t *script, uint64_t t_states) {
    state_t *state = state_of(script);
    if (!state->is_kept) {
        return t_states;
    }
    uint64_t clock = nascom_clock(script->machine);
    drop_if_broken(state, clock);
    if (state->has_changed || state->count == 0 ||
        clock - state->stretches[state->count - 1].start >= LONGEST_STRETCH) {
        start_stretch(state, script->machine);
    }
    return t_states < LONGEST_STRETCH ? t_states : LONGEST_STRETCH;
}

void script_end_run(script_t *script) {
    state_t *state = state_of(script);
    if (state->count > 0) {
        state->stretches[state->count - 1].end = nascom_clock(script->machine);
        state->stretches[state->count - 1].final_registers = nascom_get_registers(script->machine);
    }
}

static void on_stop(script_t *script, nascom_stop_t stop) {
    if (stop == NASCOM_STOP_BASIC_BREAKPOINT) {
        state_of(script)->basic_stop = nascom_clock(script->machine);
    }
}

static void release(script_t *script) {
    drop_stretches(state_of(script), 0, state_of(script)->count);
}

/* ---- Replaying ----

   It is done in a scratch machine, so that nothing is printed or sent a second time. Looking at
   every instruction is slow, so that is done for a window of time just before the present, and
   then for ever larger ones before that. */

typedef struct {
    nascom_t *machine;
    const nascom_symbols_t *symbols;
    step_unit_t unit;
    const stretch_t *stretch;
    uint64_t from, end; /* the window */
    uint64_t last_counted;
    uint64_t count, wanted; /* of the places at which a step could stop */
} replay_t;

/* Counts the place that the replay has come to, and returns whether to stop there. */
static bool count_place(replay_t *replay) {
    uint64_t clock = nascom_clock(replay->machine);
    if (clock >= replay->end || clock == replay->last_counted) {
        return false;
    }
    replay->last_counted = clock;
    return ++replay->count == replay->wanted;
}

static bool is_at_code_place(const replay_t *replay) {
    nascom_registers_t registers = nascom_get_registers(replay->machine);
    return !registers.halted && !nascom_is_native(replay->machine, registers.pc) &&
           (replay->unit == BY_INSTRUCTION ||
            nascom_locate(replay->symbols, registers.pc).starts_line);
}

static bool on_instruction(void *context, nascom_stop_t stop) {
    (void)stop;
    return is_at_code_place(context) && count_place(context);
}

static bool on_basic_line(void *context, uint16_t line, bool resumed) {
    (void)line, (void)resumed;
    return count_place(context);
}

static void look_for_places(replay_t *replay, bool on) {
    if (replay->unit == BY_BASIC_LINE) {
        nascom_basic_set_line_hook(replay->machine, on ? on_basic_line : NULL, replay);
        return;
    }
    nascom_set_stop_hook(replay->machine, on_instruction, replay);
    for (unsigned address = 0; address < ADDRESS_COUNT; address++) {
        nascom_set_breakpoint(replay->machine, (uint16_t)address, on);
    }
}

static void run_to(nascom_t *machine, uint64_t clock) {
    if (nascom_clock(machine) < clock) {
        nascom_run(machine, clock - nascom_clock(machine), 0);
    }
}

/* Counts the places in the window, and stops at the `wanted` one, unless that is 0. */
static bool replay_window(replay_t *replay, uint64_t wanted, uint64_t *true_from) {
    const stretch_t *stretch = replay->stretch;
    replay->count = 0;
    replay->wanted = wanted;
    replay->last_counted = UINT64_MAX;
    look_for_places(replay, false);
    if (!nascom_restore_checkpoint(replay->machine, stretch->checkpoint, NULL)) {
        return false;
    }
    run_to(replay->machine, replay->from);
    *true_from = nascom_clock(replay->machine); /* firmware may have overshot */
    /* The machine may have stopped at the stretch's start, and will not stop there again. */
    bool starts_at_place =
        replay->from == stretch->start &&
        (replay->unit == BY_BASIC_LINE ? stretch->starts_at_basic_line : is_at_code_place(replay));
    if (!(starts_at_place && count_place(replay))) {
        look_for_places(replay, true);
        run_to(replay->machine, replay->end);
    }
    return true;
}

/* Input from a serial line, a clock or a front end's keyboard is in no checkpoint. Within built-in
   firmware the registers depend on how time was cut into runs, so they tell nothing there. */
static bool has_gone_astray(const replay_t *replay) {
    const nascom_registers_t *then = &replay->stretch->final_registers;
    const nascom_registers_t now = nascom_get_registers(replay->machine);
    return replay->end == replay->stretch->end && !nascom_is_native(replay->machine, now.pc) &&
           !nascom_is_native(replay->machine, then->pc) &&
           memcmp(&now, then, offsetof(nascom_registers_t, other_af)) != 0;
}

typedef enum {
    NOT_FOUND,
    FOUND,
    CANNOT_REPLAY
} search_t;

/* Looks for the place that is `*left` from the stretch's end, or takes its places off `*left`. */
static search_t search_stretch(replay_t *replay, uint64_t *left) {
    uint64_t start = replay->stretch->start;
    replay->end = replay->stretch->end;
    for (uint64_t window = FIRST_WINDOW; replay->end > start; window *= WINDOW_GROWTH) {
        replay->from = replay->end - start > window ? replay->end - window : start;
        uint64_t true_from;
        if (!replay_window(replay, 0, &true_from) || has_gone_astray(replay)) {
            return CANNOT_REPLAY;
        }
        if (replay->count >= *left) {
            return replay_window(replay, replay->count - *left + 1, &true_from) ? FOUND
                                                                                : CANNOT_REPLAY;
        }
        *left -= replay->count;
        replay->end = true_from < replay->end ? true_from : replay->end;
    }
    return NOT_FOUND;
}

/* The future is forgotten. */
static bool adopt(script_t *script, const replay_t *replay) {
    state_t *state = state_of(script);
    nascom_checkpoint_t *checkpoint = nascom_make_checkpoint(replay->machine, NULL);
    bool is_restored =
        checkpoint != NULL && nascom_restore_checkpoint(script->machine, checkpoint, NULL);
    nascom_free_checkpoint(checkpoint);
    if (!is_restored) {
        return script_fail(script, "out of memory");
    }
    drop_stretches(state, (size_t)(replay->stretch - state->stretches) + 1, state->count);
    script_end_run(script);
    state->basic_stop = replay->unit == BY_BASIC_LINE ? nascom_clock(script->machine) : 0;
    script_drop_keys(script);
    script_mark(script);
    return true;
}

bool script_go_back(script_t *script, step_unit_t unit, uint64_t count) {
    state_t *state = state_of(script);
    drop_if_broken(state, nascom_clock(script->machine));
    state->is_kept = true;
    replay_t replay = {nascom_create(NULL), script_symbols(script), .unit = unit};
    if (replay.machine == NULL) {
        return script_fail(script, "out of memory");
    }
    search_t search = NOT_FOUND;
    uint64_t left = count;
    for (size_t i = state->count; i > 0 && left > 0 && search == NOT_FOUND; i--) {
        replay.stretch = &state->stretches[i - 1];
        search = search_stretch(&replay, &left);
        if (script_is_interrupted(script)) {
            break;
        }
    }
    bool is_done = count == 0 || (search == FOUND && adopt(script, &replay));
    nascom_destroy(replay.machine);
    if (search == CANNOT_REPLAY) {
        return script_fail(script, "that time cannot be replayed, since input came from outside");
    }
    if (search == NOT_FOUND && count > 0) {
        return left == count
                   ? script_fail(script, "there is no earlier step: the history starts with the "
                                         "first breakpoint that is set, or the first step")
                   : script_fail(script, "the history goes back by only %" PRIu64, count - left);
    }
    return is_done;
}

const script_family_t script_history_family = {
    .state_size = sizeof(state_t), .stopped = on_stop, .release = release};
