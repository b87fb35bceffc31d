/* typist.h: gets characters into the machine, in order and with none lost.

   A program that waits for a key is handed the code itself. For any other, the typist presses the
   keys that give the code, and keeps them down until the program has looked. So what is typed while
   nothing looks at the keyboard is still there when something does.

   Some programs wait in the monitor, but have given it a keyboard routine of their own, which takes
   no codes. A code that is left lying while the keyboard is scanned is taken back, and pressed. */
#ifndef NASCOM_PLAYER_TYPIST_H
#define NASCOM_PLAYER_TYPIST_H

#include "key_change.h"
#include "keymap.h"
#include "letters.h"

enum {
    POSITION_COUNT = 256,
    CODE_CONTROL_C = 0x03,
    CODE_ENTER = 0x0D,
    CODE_ESCAPE = 0x1B,
};

typedef enum {
    STROKE_TAPPED,  /* the host will not say when its key comes up */
    STROKE_PRESSED, /* it will */
    STROKE_PASTED,
    STROKE_BREAK,
} stroke_kind_t;

typedef struct {
    uint8_t code;
    uint8_t kind;
    uint8_t position; /* of the host's key, if it is STROKE_PRESSED */
    char letter;      /* as typed, if the case of `code` is chosen as it goes in; otherwise 0 */
} stroke_t;

/* Why a key of the matrix is down: a key of the host holds it, or its time is not up. */
typedef struct {
    uint8_t holder;
    uint64_t until;
} hold_t;

typedef struct {
    nascom_t *machine;
    player_letters_t letters;

    stroke_t *strokes; /* those from `next` on are still to go in */
    size_t next, count, capacity;
    size_t last_break; /* counted from 1; 0 if there is none */
    uint64_t moved_at; /* when the last stroke went in, or the first was added */

    enum {
        TYPIST_IDLE,
        TYPIST_PREPARING, /* the next stroke's modifiers are down */
        TYPIST_PRESSING,  /* and so is its key */
        TYPIST_HANDING,   /* its code is in the machine's queue */
    } phase;
    uint64_t phase_began;
    uint32_t reads_at_handing; /* of the keyboard */
    bool was_pressed;          /* the program saw that stroke before it was handed over too */
    bool was_refused;          /* it has been taken back */
    nascom_chord_t chord;      /* of that stroke, or else of the last one */
    key_change_t press, release, graph;

    bool host_keys[POSITION_COUNT];
    hold_t holds[KEY_COUNT];
    uint64_t keys_down;
} typist_t;

static inline bool is_console(const nascom_t *machine) {
    return nascom_monitor_input(machine) == NASCOM_INPUT_CONSOLE;
}

void typist_init(typist_t *typist, nascom_t *machine, player_letters_t letters);
void typist_free(typist_t *typist);

/* Forgets all strokes and lets go of all keys. */
void typist_restart(typist_t *typist);

/* Makes room for this many calls of typist_add. Returns false if there is no memory. */
bool typist_reserve(typist_t *typist, size_t count);
void typist_add(typist_t *typist, stroke_t stroke);

/* Drops all strokes, if a paste is going in. */
void typist_cancel_paste(typist_t *typist);

/* Adds an ESC that also stops a running BASIC program, and that nothing can hold up for long. */
void typist_break(typist_t *typist);

/* Presses a key of the matrix at once: for as long as the host's key `holder` is down, if that is
   not 0, and for long enough in any case. */
void typist_hold(typist_t *typist, int key, uint8_t holder);

/* A terminal has repeated the key that gave `code`. Keeps it down if it still is. Returns false if
   it must be typed again: repeats never pile up behind a program that is slow to look. */
bool typist_prolong(typist_t *typist, uint8_t code);

void typist_set_host_key(typist_t *typist, uint8_t position, bool down);
bool typist_is_held_by(const typist_t *typist, uint8_t position);

static inline size_t typist_pending(const typist_t *typist) {
    return typist->count - typist->next;
}

/* Whether a paste is going in. One that the program has stopped taking is not. */
bool typist_is_pasting(const typist_t *typist);

/* Works the keys. While it returns true it must be called again within SCAN_T_STATES. With
   `hands_off` it presses nothing but a break. */
bool typist_work(typist_t *typist, bool hands_off);

/* Gives the next stroke the case that it should have now, if it is a typed letter. */
void typist_choose_case(typist_t *typist, bool is_in_string);

/* The machine waits for a key. Returns the stroke to give it, which may be changed, or NULL if
   there is none, or it is going in by the keys; typist_hand_over then gives it. */
stroke_t *typist_offer(typist_t *typist);
void typist_hand_over(typist_t *typist);

/* Call this after each run. It moves on if the machine has taken that code, or takes it back. */
void typist_follow(typist_t *typist);

#endif
