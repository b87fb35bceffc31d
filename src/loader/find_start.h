/* find_start.h: finding where machine code starts, when its file does not say.

   start_candidates.c reads the code and any notes for likely addresses. start_trial.c runs them in
   a scratch machine and records what each did. find_start.c compares the trials. */
#ifndef NASCOM_FIND_START_H
#define NASCOM_FIND_START_H

#include "formats/file.h"

typedef struct {
    uint16_t address;
    bool is_guess;
    bool runs_off; /* into empty memory, and no better address was found */
} found_start_t;

/* For an item whose start is NASCOM_START_GUESSED. */
found_start_t nascom_try_starts(const nascom_file_t *file, const nascom_item_t *item);

/* ---- What the three files share ---- */

/* Why an address is worth a trial, with the best reason first. */
typedef enum {
    CANDIDATE_IN_NOTES,
    CANDIDATE_USUAL,       /* 1000, or the start of the file */
    CANDIDATE_ENTRY,       /* code that begins as programs do, and that nothing else leads to */
    CANDIDATE_OPENING,     /* code that only begins so */
    CANDIDATE_UNREFERRED,  /* other code that nothing leads to */
    CANDIDATE_AFTER_JUMP,  /* code that the bytes before it do not run on into */
    CANDIDATE_MID_ROUTINE, /* a usual address, whose code seems to be the middle of something */
} candidate_reason_t;

typedef enum {
    TRIAL_RUNNING,  /* it was still going when the time was up */
    TRIAL_RETURNED, /* to the monitor's prompt, or it halted */
    TRIAL_CRASHED,  /* into the register display, or a ROM address that is no entry */
    TRIAL_RAN_OFF,  /* into memory that nothing was loaded into */
} trial_end_t;

typedef struct {
    trial_end_t end;
    bool took_keys;        /* it read the keyboard, */
    bool waited;           /* and left the screen as it was until a key came */
    bool cleared;          /* it took the monitor's words off the screen */
    bool drew;             /* it changed the screen, */
    bool drew_words;       /* and with some text */
    unsigned destinations; /* the different addresses in RAM that it jumped to or called */
} trial_t;

typedef struct {
    uint16_t address;
    candidate_reason_t reason;
    unsigned reach; /* the jumps and calls that its code leads to, less those that go astray */
    trial_t trial;
} candidate_t;

enum {
    MOST_CANDIDATES = 320
};

typedef struct {
    candidate_t all[MOST_CANDIDATES];
    size_t count;
} candidates_t;

/* Each adds to the list. The first adds the addresses in the notes and then the usual ones,
   starting with the item's own guess. The second searches the code, which takes longer. */
void nascom_add_named_candidates(candidates_t *list, const nascom_item_t *item,
                                 const uint8_t *notes, size_t notes_size);
void nascom_add_code_candidates(candidates_t *list, const nascom_item_t *item);

/* A machine with the file loaded, and a snapshot to put it back after each trial. */
typedef struct {
    const nascom_item_t *item;
    nascom_t *machine;
    uint8_t *snapshot;
    size_t snapshot_size;
} test_bed_t;

/* Returns false if the file cannot be loaded. Close the bed either way. */
bool nascom_open_test_bed(test_bed_t *bed, const nascom_file_t *file, const nascom_item_t *item);
void nascom_close_test_bed(test_bed_t *bed);

/* A brief trial lasts a twentieth of an emulated second. A full one lasts up to ten seconds, and
   presses some keys. */
trial_t nascom_try_start(const test_bed_t *bed, uint16_t address, bool is_brief);

#endif
