/* deck.h: the person at the cassette recorder, who notices when the tape is in use, and collects
   what the machine sends into takes. */
#ifndef NASCOM_PLAYER_DECK_H
#define NASCOM_PLAYER_DECK_H

#include "nascom.h"

typedef struct {
    char name[100]; /* of the tape; empty if it has none */

    bool led;
    uint64_t led_changed_at;
    size_t position;
    uint64_t used_at; /* when a byte was last read or sent */

    uint8_t *take;
    size_t take_size, take_capacity;
    bool take_has_led; /* some of it was sent with the LED on */
} deck_t;

void deck_set_led(deck_t *deck, bool led, uint64_t clock);
void deck_record(deck_t *deck, uint8_t byte, uint64_t clock);

/* Follows the tape after a run, and stops a deck that has played to its end. */
void deck_follow(deck_t *deck, nascom_t *machine);

/* Starts following afresh a machine whose clock or tape has jumped. */
void deck_restart(deck_t *deck, const nascom_t *machine);

/* Whether the machine is loading or saving, which nobody wants to sit through. */
bool deck_is_busy(const deck_t *deck, const nascom_t *machine);

/* Whether the machine is taking bytes from the tape, or is about to. */
bool deck_is_being_read(const deck_t *deck, const nascom_t *machine);

/* Whether the machine has been trying for a while to read a tape that is not there. */
bool deck_wants_tape(const deck_t *deck, const nascom_t *machine);

bool deck_take_is_over(const deck_t *deck, uint64_t clock);
void deck_clear_take(deck_t *deck);

#endif
