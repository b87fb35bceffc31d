/* trial.h: one random program and session, and how it is made, played and shrunk. */
#ifndef DIFFERENTIAL_TRIAL_H
#define DIFFERENTIAL_TRIAL_H

#include "files/byte_log.h"
#include "options/options.h"

#include <stdio.h>

enum {
    MOST_STEPS = 200,
    STEP_CAPACITY = 250,
};

typedef enum {
    STEP_COMMAND, /* a script command */
    STEP_TYPED,   /* a line to type */
    STEP_STARTED, /* a line to type, whose end is not waited for */
    STEP_STORED,  /* a program line that goes straight into memory, so may be long */
    STEP_ANSWER,  /* kept for the next INPUT */
} step_kind_t;

typedef struct {
    step_kind_t kind;
    char text[STEP_CAPACITY];
} step_t;

typedef struct {
    bool in_basic;
    uint64_t seed;
    size_t count;
    step_t steps[MOST_STEPS];
} trial_t;

/* What the trials are played on. */
typedef struct {
    const char *part; /* a monitor or a disk system; NULL for NAS-SYS 3 alone */
    const char *disk; /* the path of a PolyDos system disk; NULL for a disk of the tester's own */
} setup_t;

/* ---- disks.c ---- */

/* What transcripts call the disk that trials start with. */
#define TRIAL_DISK_NAME "differential.dsk"

/* Leaves `image` empty if there is no disk system. */
bool make_trial_disk(const setup_t *setup, nascom_bytes_t *image, nascom_error_t *error);
bool is_polydos(const setup_t *setup);
bool is_disk_system(const setup_t *setup);

/* ---- generate.c ---- */

void generate_trial(uint64_t seed, const setup_t *setup, bool in_basic, trial_t *trial);

/* Whether the characters of a line of BASIC can be changed without its reaching, by an address or
   a port, something that is left to chance. */
bool may_be_changed(const char *line);

/* Whether a line of BASIC may do one of the things for which no behaviour is promised. */
bool is_left_open(const char *line);

/* ---- compare.c ---- */

typedef struct {
    const char *subject; /* NULL if nothing differs. Shrinking keeps to the same subject. */
    char detail[600];
} difference_t;

/* Each fills `difference` if it finds one. */
bool logs_differ(const char *subject, const byte_log_t *ours, const byte_log_t *theirs,
                 difference_t *difference);
bool times_differ(uint64_t ours, uint64_t theirs, difference_t *difference);
bool basic_differs(const nascom_t *ours, const nascom_t *theirs, difference_t *difference);
bool monitor_differs(const nascom_t *ours, const nascom_t *theirs, difference_t *difference);
bool disks_differ(const nascom_t *ours, const nascom_t *theirs, difference_t *difference);
bool anything_differs(const nascom_t *ours, const nascom_t *theirs, difference_t *difference);

/* ---- play.c ---- */

typedef struct arena arena_t;

typedef struct {
    difference_t difference;
    bool endless; /* both machines ran on and on, so the trial was cut short */
    unsigned commands;
    uint64_t our_time, their_time;
} outcome_t;

/* Two machines, of which ours may also be given images. If theirs has none, it runs in random
   slices and goes through snapshots, and the two must then agree in every byte and T-state. */
arena_t *open_arena(const setup_t *setup, const nascom_bytes_t *disk, const options_t *ours,
                    const options_t *theirs, nascom_error_t *error);
void close_arena(arena_t *arena);

/* Plays up to the first difference. If `transcript` is not NULL, it gets a script for all that. */
outcome_t play_trial(arena_t *arena, const trial_t *trial, FILE *transcript);

/* ---- shrink.c ---- */

void shrink_trial(arena_t *arena, trial_t *trial, const char *subject);

#endif
