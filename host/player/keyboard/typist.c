#include "typist.h"

#include <stdlib.h>

/* In T-states, since that is how programs tell the time. All are too short for NAS-SYS to repeat
   the key. */
enum {
    TAP_HOLD = 480000,   /* bridges the gaps in a terminal's key repeat */
    PRESS_HOLD = 120000, /* outlasts any program's test for bounce */
    BREAK_HOLD = 1000000,
    CONSOLE_PATIENCE = 200000,
    STALLED_PASTE = 8000000, /* BASIC takes up to a quarter of this to store a line */
};

enum {
    /* A wait that takes codes takes one before it has read the keyboard this often. */
    READS_OF_REFUSAL = 64
};

static uint64_t now(const typist_t *typist) {
    return nascom_clock(typist->machine);
}

void typist_init(typist_t *typist, nascom_t *machine, player_letters_t letters) {
    *typist = (typist_t){
        .machine = machine, .letters = letters, .chord.key = NO_KEY, .release.key = NO_KEY};
    nascom_release_keys(machine);
}

void typist_free(typist_t *typist) {
    free(typist->strokes);
}

void typist_restart(typist_t *typist) {
    typist_free(typist);
    typist_init(typist, typist->machine, typist->letters);
}

/* ---- The matrix ---- */

static bool is_held(const typist_t *typist, int key) {
    return typist->holds[key].holder != 0 || now(typist) < typist->holds[key].until;
}

static uint64_t keys_wanted(const typist_t *typist) {
    uint64_t keys = 0;
    for (int key = 0; key < KEY_COUNT; key++) {
        keys |= is_held(typist, key) ? key_bit(key) : 0;
    }
    const nascom_chord_t *chord = &typist->chord;
    if (typist->phase == TYPIST_PRESSING) {
        keys |= key_bit(chord->key);
    }
    bool is_fingering = typist->phase == TYPIST_PREPARING || typist->phase == TYPIST_PRESSING;
    if (is_fingering || (chord->key != NO_KEY && is_held(typist, chord->key))) {
        keys |= chord->modifiers;
    }
    return keys;
}

static void update_matrix(typist_t *typist) {
    uint64_t wanted = keys_wanted(typist);
    uint64_t changed = wanted ^ typist->keys_down;
    typist->keys_down = wanted;
    for (int key = 0; key < KEY_COUNT; key++) {
        if (!(changed & key_bit(key))) {
            continue;
        }
        bool down = wanted & key_bit(key);
        nascom_set_key(typist->machine, key, down);
        if (!down && key == typist->chord.key) {
            typist->release = key_change_start(typist->machine, key, false);
        }
    }
}

void typist_hold(typist_t *typist, int key, uint8_t holder) {
    typist->holds[key] = (hold_t){holder, now(typist) + (holder ? PRESS_HOLD : TAP_HOLD)};
    update_matrix(typist);
}

bool typist_prolong(typist_t *typist, uint8_t code) {
    int key = nascom_chord_for(typist->machine, code).key;
    bool is_down = key == typist->chord.key && typist->keys_down & key_bit(key);
    if (is_down) {
        typist_hold(typist, key, 0);
    }
    return is_down || typist_pending(typist) > 0;
}

void typist_set_host_key(typist_t *typist, uint8_t position, bool down) {
    typist->host_keys[position] = down;
    for (int key = 0; key < KEY_COUNT && !down; key++) {
        if (typist->holds[key].holder == position) {
            typist->holds[key].holder = 0;
        }
    }
    update_matrix(typist);
}

bool typist_is_held_by(const typist_t *typist, uint8_t position) {
    for (int key = 0; key < KEY_COUNT; key++) {
        if (typist->holds[key].holder == position) {
            return true;
        }
    }
    return false;
}

/* ---- The queue ---- */

bool typist_reserve(typist_t *typist, size_t count) {
    if (count <= typist->capacity - typist->count) {
        return true;
    }
    size_t capacity = 2 * typist->count + count;
    stroke_t *strokes = realloc(typist->strokes, capacity * sizeof *strokes);
    if (!strokes) {
        return false;
    }
    typist->strokes = strokes;
    typist->capacity = capacity;
    return true;
}

void typist_add(typist_t *typist, stroke_t stroke) {
    if (typist_pending(typist) == 0) {
        typist->moved_at = now(typist);
    }
    if (typist_reserve(typist, 1)) {
        typist->strokes[typist->count++] = stroke;
    }
}

static void stop_handing(typist_t *typist) {
    if (typist->phase == TYPIST_HANDING) {
        nascom_drop_queued_keys(typist->machine);
    }
    typist->phase = TYPIST_IDLE;
}

static void move_to(typist_t *typist, size_t next) {
    stop_handing(typist);
    typist->was_refused = false;
    typist->moved_at = now(typist);
    typist->next = next;
    if (next == typist->count) {
        typist->next = typist->count = typist->last_break = 0;
    }
}

void typist_cancel_paste(typist_t *typist) {
    if (typist_is_pasting(typist)) {
        move_to(typist, typist->count);
    }
}

void typist_break(typist_t *typist) {
    typist_cancel_paste(typist);
    typist_add(typist, (stroke_t){.code = CODE_ESCAPE, .kind = STROKE_BREAK});
    typist->last_break = typist->count;
}

bool typist_is_pasting(const typist_t *typist) {
    return typist_pending(typist) > 0 && typist->strokes[typist->next].kind == STROKE_PASTED &&
           now(typist) - typist->moved_at < STALLED_PASTE;
}

void typist_choose_case(typist_t *typist, bool is_in_string) {
    stroke_t *stroke = &typist->strokes[typist->next];
    if (stroke->letter != 0) {
        stroke->code =
            code_of_letter(typist->machine, typist->letters, stroke->letter, is_in_string);
    }
}

/* ---- A stroke on the matrix ---- */

/* NAS-SYS looks at the modifiers before the keys, so they go down first. That also leaves time to
   find out whether the program is waiting, and needs no keys at all. */
static void prepare(typist_t *typist) {
    nascom_chord_t chord = nascom_chord_for(typist->machine, typist->strokes[typist->next].code);
    if (typist->chord.key != NO_KEY) {
        typist->holds[typist->chord.key].until = 0;
        update_matrix(typist);
    }
    typist->holds[chord.key] = (hold_t){0};
    typist->chord = chord;
    typist->phase = TYPIST_PREPARING;
    typist->phase_began = now(typist);
    update_matrix(typist);

    if (typist->release.key != chord.key && is_down_for_monitor(typist->machine, chord.key)) {
        typist->release = key_change_start(typist->machine, chord.key, false);
    }
    bool graph = chord.modifiers & key_bit(KEY_GRAPH);
    typist->graph = key_change_start(typist->machine, KEY_GRAPH, graph);
    typist->graph.noticed = graph == is_down_for_monitor(typist->machine, KEY_GRAPH);
}

static bool is_prepared(typist_t *typist) {
    if (now(typist) - typist->phase_began < SCAN_T_STATES) {
        return false;
    }
    if (typist->strokes[typist->next].kind == STROKE_BREAK) {
        return true;
    }
    /* The same key twice is one long press unless the program sees it come up in between. */
    bool is_up = typist->release.key != typist->chord.key ||
                 key_change_is_noticed(&typist->release, typist->machine);
    return is_up && key_change_is_noticed(&typist->graph, typist->machine);
}

static void press(typist_t *typist) {
    typist->phase = TYPIST_PRESSING;
    typist->phase_began = now(typist);
    typist->press = key_change_start(typist->machine, typist->chord.key, true);
}

/* The key stays down for a while yet, unless the next stroke needs the keyboard. */
static void finish(typist_t *typist) {
    const stroke_t *stroke = &typist->strokes[typist->next];
    bool is_pressed = stroke->kind == STROKE_PRESSED;
    hold_t *hold = &typist->holds[typist->chord.key];
    uint64_t until = typist->phase_began + (is_pressed ? PRESS_HOLD : TAP_HOLD);
    hold->until = until > hold->until ? until : hold->until;
    hold->holder = is_pressed && typist->host_keys[stroke->position] ? stroke->position : 0;
    move_to(typist, typist->next + 1);
}

/* BASIC meets ESC by scanning the keyboard and then waiting for a second one. So a break outlasts
   being noticed, to be handed over again at that wait. */
static bool is_finished(typist_t *typist) {
    if (typist->strokes[typist->next].kind != STROKE_BREAK) {
        return key_change_is_noticed(&typist->press, typist->machine);
    }
    /* If nothing has looked yet, BASIC may be collecting garbage. But CLOAD will never look,
       and has to be stopped by force. */
    bool can_wait = typist_pending(typist) == 1 && !nascom_deck_status(typist->machine).led;
    return now(typist) - typist->phase_began >= BREAK_HOLD &&
           (key_change_is_noticed(&typist->press, typist->machine) || !can_wait);
}

static void take_hands_off(typist_t *typist) {
    stop_handing(typist);
    if (typist->chord.key != NO_KEY) {
        typist->holds[typist->chord.key] = (hold_t){0};
    }
    update_matrix(typist);
}

/* CP/M looks at the keyboard as it prints, and a key there ends a listing. So a stroke first gives
   the program some time to ask for it. One that no key gives can only go in that way. */
static void begin_stroke(typist_t *typist) {
    typist_choose_case(typist, false); /* BASIC waits for the keys of a line, and is handed them */
    const stroke_t *stroke = &typist->strokes[typist->next];
    bool has_key = nascom_chord_for(typist->machine, stroke->code).key != NO_KEY;
    uint64_t patience =
        stroke->kind == STROKE_PASTED || !has_key ? STALLED_PASTE : CONSOLE_PATIENCE;
    if ((is_console(typist->machine) || !has_key) && now(typist) - typist->moved_at < patience) {
        return;
    }
    if (has_key) {
        prepare(typist);
    } else {
        move_to(typist, typist->next + 1);
    }
}

bool typist_work(typist_t *typist, bool hands_off) {
    if (typist->last_break > typist->next + 1 && now(typist) - typist->moved_at >= BREAK_HOLD) {
        move_to(typist, typist->last_break - 1);
    }
    if (typist->release.key != NO_KEY) {
        key_change_is_noticed(&typist->release, typist->machine);
    }
    if (typist->phase == TYPIST_PRESSING && is_finished(typist)) {
        if (typist->strokes[typist->next].kind == STROKE_BREAK) {
            nascom_basic_break_load(typist->machine);
        }
        finish(typist);
    }
    if (hands_off && typist->last_break != typist->next + 1) {
        take_hands_off(typist);
    } else if (typist->phase == TYPIST_IDLE && typist_pending(typist) > 0) {
        begin_stroke(typist);
    }
    if (typist->phase == TYPIST_PREPARING && is_prepared(typist)) {
        press(typist);
    }
    if (typist->phase == TYPIST_IDLE && typist->keys_down == 0) {
        return false;
    }
    update_matrix(typist);
    return true;
}

/* ---- A stroke handed over ---- */

stroke_t *typist_offer(typist_t *typist) {
    if (typist->phase == TYPIST_PRESSING && typist->strokes[typist->next].kind != STROKE_BREAK) {
        if (key_change_is_noticed(&typist->press, typist->machine)) {
            finish(typist);
        } else if (typist->press.row_was_read) {
            return NULL; /* it may have gone in already, and must not do so twice */
        }
    }
    bool can_hand = typist_pending(typist) > 0 && !typist->was_refused;
    return can_hand ? &typist->strokes[typist->next] : NULL;
}

void typist_hand_over(typist_t *typist) {
    const stroke_t *stroke = &typist->strokes[typist->next];
    /* R and V, which wait with the LED on, give up after four in a row. NASBUG, which has no
       screen editor, wants four of the code that clears the screen. */
    bool ends_read = stroke->kind == STROKE_BREAK && nascom_deck_status(typist->machine).led;
    bool has_no_editor = nascom_monitor_input(typist->machine) == NASCOM_INPUT_KEYS;
    uint8_t code = ends_read && has_no_editor ? '\f' : stroke->code;
    for (int count = ends_read ? 4 : 1; count > 0; count--) {
        nascom_queue_keys(typist->machine, &code, 1);
    }
    typist->was_pressed = typist->phase == TYPIST_PRESSING && typist->press.row_was_read;
    if (typist->phase == TYPIST_PRESSING) {
        take_hands_off(typist);
    }
    typist->phase = TYPIST_HANDING;
    typist->reads_at_handing = count_keyboard_reads(typist->machine);
    update_matrix(typist);
}

void typist_follow(typist_t *typist) {
    if (typist->phase != TYPIST_HANDING) {
        return;
    }
    bool is_taken = nascom_queued_keys(typist->machine) == 0;
    bool is_refused =
        count_keyboard_reads(typist->machine) - typist->reads_at_handing >= READS_OF_REFUSAL;
    if (is_taken || (is_refused && typist->was_pressed)) {
        move_to(typist, typist->next + 1);
    } else if (is_refused) {
        stop_handing(typist);
        typist->was_refused = true;
    }
}
