/* play.c: gives two machines the same script commands, and compares them after each. */
#include "differential/trial.h"
#include "options/machine_setup.h"
#include "random.h"
#include "script/script.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum {
    PATIENCE = 12000000,       /* T-states for one command */
    DISK_PATIENCE = 400000000, /* in a session with a disk system, which may format a disk */
    STARTING_DRIVES = 2,
    MOST_ANSWERS = 12, /* to one command */
    PROGRAM_START = 0x10FA,
    COMMAND_CAPACITY = 4 * STEP_CAPACITY,
    SNAPSHOT_CAPACITY = 1 << 22,
};

typedef struct {
    uint8_t bytes[SNAPSHOT_CAPACITY];
    size_t size;
} snapshot_t;

typedef struct {
    nascom_t *machine;
    script_t *script;
    snapshot_t starts[2]; /* at the monitor's prompt, and at BASIC's */
    byte_log_t displayed, sent;
    bool is_sliced;
    uint64_t slice_seed;
    bool has_failed;
    nascom_error_t error;
} side_t;

struct arena {
    const setup_t *setup;
    side_t ours, theirs;
    snapshot_t passing;

    /* Of the trial being played. */
    const trial_t *trial;
    FILE *transcript;
    outcome_t outcome;
    size_t next_answer;
    bool is_asking;
};

/* ---- One machine ---- */

static void on_display(void *context, uint8_t code) {
    log_byte(&((side_t *)context)->displayed, code);
}

static void on_serial(void *context, uint8_t byte) {
    log_byte(&((side_t *)context)->sent, byte);
}

static void obey(side_t *side, const char *command) {
    side->has_failed =
        side->has_failed || script_obey(side->script, command, &side->error) != STATUS_DONE;
}

static void take_snapshot(const side_t *side, snapshot_t *snapshot) {
    snapshot->size = nascom_save_snapshot(side->machine, snapshot->bytes, sizeof snapshot->bytes);
}

static void go_back_to(side_t *side, const snapshot_t *snapshot) {
    side->has_failed = side->has_failed || !nascom_restore_snapshot(side->machine, snapshot->bytes,
                                                                    snapshot->size, &side->error);
}

static void start_script(side_t *side) {
    static const script_host_t no_files = {0};
    script_destroy(side->script);
    side->script = script_create(side->machine, &no_files, stdout);
    side->has_failed = false;
    side->displayed.size = side->sent.size = 0;
}

/* The commands that follow `fit` and `disk`, up to a NULL. Those for BASIC follow the monitor's.
   The original BASIC leaves the line of the last DATA unset at first. */
static const char *const *opening_of(const setup_t *setup, bool in_basic) {
    static const char *const none[] = {NULL};
    static const char *const nasdos[] = {"type D",          "keys \\x0C",
                                         "poke 2000 DF 5B", "poke 2200 4E 4F 20 4E 41 4D 45 20",
                                         "poke 2300 DF 5B", NULL};
    static const char *const polydos[] = {"type D", "keys 0", "keys \\x0C", NULL};
    static const char *const basic[] = {"basic", "poke 10C9 00 00", NULL};
    static const char *const disk_basic[] = {"type $BASIC", "poke 10C9 00 00", NULL};
    if (is_polydos(setup)) {
        return !in_basic ? polydos : setup->disk != NULL ? disk_basic : none;
    }
    return in_basic ? basic : is_disk_system(setup) ? nasdos : none;
}

static bool open_side(side_t *side, const setup_t *setup, const nascom_bytes_t *disk,
                      const options_t *options, nascom_error_t *error) {
    side->machine = make_machine(options, error);
    if (side->machine == NULL) {
        return false;
    }
    for (unsigned drive = 0; disk->size > 0 && drive < STARTING_DRIVES; drive++) {
        if (!nascom_insert_disk(side->machine, drive, TRIAL_DISK_NAME, disk->data, disk->size,
                                error)) {
            return false;
        }
    }
    nascom_set_callbacks(side->machine, &(nascom_callbacks_t){side, on_display, on_serial, NULL});
    start_script(side);
    script_boot(side->script);
    for (int in_basic = false; in_basic <= true; in_basic++) {
        for (const char *const *line = opening_of(setup, in_basic); *line != NULL; line++) {
            obey(side, *line);
        }
        take_snapshot(side, &side->starts[in_basic]);
    }
    *error = side->error;
    return !side->has_failed;
}

/* Returns whether the machine has come to wait for a key. */
static bool settle(arena_t *arena, side_t *side, uint64_t patience) {
    uint64_t end = nascom_clock(side->machine) + patience;
    do {
        uint64_t slice = patience;
        if (side->is_sliced) {
            uint32_t random = next_random(&side->slice_seed);
            slice = 1 + (random >> 12 >> random % 16);
            if (random % 997 == 0) {
                take_snapshot(side, &arena->passing);
                go_back_to(side, &arena->passing);
            }
        }
        char limit[40];
        snprintf(limit, sizeof limit, "limit %llu", (unsigned long long)slice);
        obey(side, limit);
        obey(side, "wait");
    } while (!side->has_failed && !nascom_waits_for_key(side->machine) &&
             nascom_clock(side->machine) < end);
    return nascom_waits_for_key(side->machine);
}

/* ---- Both ---- */

static bool differs(arena_t *arena, const char *subject, const char *detail) {
    difference_t *difference = &arena->outcome.difference;
    difference->subject = subject;
    snprintf(difference->detail, sizeof difference->detail, "%s", detail);
    return true;
}

static bool shows(const byte_log_t *log, const char *text, bool at_end) {
    size_t length = strlen(text);
    for (size_t end = log->size; end >= length && (!at_end || end == log->size); end--) {
        if (memcmp(log->bytes + end - length, text, length) == 0) {
            return true;
        }
    }
    return false;
}

static bool states_differ(arena_t *arena) {
    const nascom_t *ours = arena->ours.machine, *theirs = arena->theirs.machine;
    difference_t *difference = &arena->outcome.difference;
    if (disks_differ(ours, theirs, difference)) {
        return true;
    }
    if (arena->theirs.is_sliced) {
        return anything_differs(ours, theirs, difference);
    }
    return arena->trial->in_basic ? basic_differs(ours, theirs, difference)
                                  : monitor_differs(ours, theirs, difference);
}

/* Each NAS-DOS has a sign-on of its own. */
static void forget_sign_on(arena_t *arena, side_t *side) {
    obey(side, "keys \\x0C");
    settle(arena, side, PATIENCE);
    side->displayed.size = 0;
}

/* Runs both to their next wait for a key. Returns whether the trial is over. */
static bool settle_and_compare(arena_t *arena, bool edits_program) {
    side_t *ours = &arena->ours, *theirs = &arena->theirs;
    uint64_t our_start = nascom_clock(ours->machine), their_start = nascom_clock(theirs->machine);
    bool has_disks = is_disk_system(arena->setup);
    uint64_t patience = has_disks && !arena->trial->in_basic ? DISK_PATIENCE : PATIENCE;
    bool we_wait = settle(arena, ours, patience), they_wait = settle(arena, theirs, patience);
    if (we_wait != they_wait) { /* the two keep only roughly the same time */
        we_wait = settle(arena, ours, has_disks ? DISK_PATIENCE : PATIENCE);
        they_wait = settle(arena, theirs, has_disks ? DISK_PATIENCE : PATIENCE);
    }
    if (ours->has_failed || theirs->has_failed) {
        return differs(arena, "a fault", (ours->has_failed ? ours : theirs)->error.message);
    }
    arena->outcome.endless = !we_wait && !they_wait;
    if (arena->outcome.endless) {
        size_t *our_size = &ours->displayed.size, *their_size = &theirs->displayed.size;
        *our_size = *their_size = *our_size < *their_size ? *our_size : *their_size;
    }
    if (shows(&ours->displayed, "NAS-DOS:", false) && we_wait && they_wait) {
        forget_sign_on(arena, ours);
        forget_sign_on(arena, theirs);
    }
    difference_t *difference = &arena->outcome.difference;
    if (logs_differ("the output", &ours->displayed, &theirs->displayed, difference) ||
        arena->outcome.endless) {
        return true;
    }
    if (we_wait != they_wait) {
        return differs(arena, "the end", we_wait ? "only theirs runs on" : "only ours runs on");
    }
    bool links_are_left_open = edits_program && shows(&theirs->displayed, "?OM", false);
    if (logs_differ("the serial output", &ours->sent, &theirs->sent, difference) ||
        links_are_left_open || states_differ(arena)) {
        return true;
    }
    if (arena->trial->in_basic && !has_disks &&
        times_differ(nascom_clock(ours->machine) - our_start,
                     nascom_clock(theirs->machine) - their_start, difference)) {
        return true;
    }
    arena->is_asking = arena->trial->in_basic && shows(&theirs->displayed, "? ", true);
    ours->displayed.size = theirs->displayed.size = ours->sent.size = theirs->sent.size = 0;
    return false;
}

static void note(const arena_t *arena, const char *prefix, const char *text) {
    if (arena->transcript != NULL) {
        fprintf(arena->transcript, "%s%s\n", prefix, text);
    }
}

/* With a limit of 0 a command only queues its keys, and leaves the running to what comes next. */
static void obey_both(arena_t *arena, const char *command) {
    side_t *sides[] = {&arena->ours, &arena->theirs};
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        obey(sides[i], "limit 0");
        obey(sides[i], command);
    }
}

/* Types a line, and leaves it running. */
static void start_line(arena_t *arena, const char *line) {
    char text[COMMAND_CAPACITY];
    snprintf(text, sizeof text, "type %s", line);
    note(arena, "limit 0\n", text);
    note(arena, "", "limit 12000000");
    obey_both(arena, text);
}

/* Returns whether the trial is over. */
static PRINTF_LIKE(2) bool command(arena_t *arena, const char *format, ...) {
    char text[COMMAND_CAPACITY];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    note(arena, "", text);
    obey_both(arena, text);
    bool types = strncmp(text, "type", 4) == 0;
    if (!types && strncmp(text, "keys", 4) != 0 && strcmp(text, "reset") != 0) {
        return false;
    }
    arena->outcome.commands++;
    return settle_and_compare(arena, types && isdigit((unsigned char)text[strspn(text, "type ")]));
}

static const char *next_answer(arena_t *arena) {
    const trial_t *trial = arena->trial;
    for (size_t tries = 0; tries < trial->count; tries++) {
        const step_t *step = &trial->steps[arena->next_answer++ % trial->count];
        if (step->kind == STEP_ANSWER) {
            return step->text;
        }
    }
    return "1";
}

static bool answer_questions(arena_t *arena) {
    for (int i = 0; i < MOST_ANSWERS && arena->is_asking; i++) {
        if (command(arena, "type %s", next_answer(arena))) {
            return true;
        }
    }
    return arena->is_asking && command(arena, "keys \\x1B");
}

/* Pokes a line in at `address`, and returns the address of the next. */
static unsigned store_line(arena_t *arena, const char *line, unsigned address) {
    char *text;
    unsigned number = (unsigned)strtoul(line, &text, 10);
    text += *text == ' ';
    uint8_t tokens[STEP_CAPACITY];
    size_t length = nascom_basic_tokenise((const uint8_t *)text, strlen(text), tokens, NULL);
    char bytes[3 * STEP_CAPACITY + 1] = "";
    for (size_t i = 0; i < length; i++) {
        snprintf(bytes + 3 * i, 4, " %02X", tokens[i]);
    }
    unsigned next = address + 5 + (unsigned)length;
    note(arena, "# ", line);
    command(arena, "poke %04X %02X %02X %02X %02X%s 00", address, next & 0xFF, next >> 8,
            number & 0xFF, number >> 8, bytes);
    return next;
}

static bool close_program(arena_t *arena, unsigned address) {
    command(arena, "poke %04X 00 00", address);
    command(arena, "poke 10D6 %02X %02X", (address + 2) & 0xFF, (address + 2) >> 8);
    return command(arena, "type CLEAR");
}

static void play_steps(arena_t *arena) {
    const trial_t *trial = arena->trial;
    unsigned address = PROGRAM_START;
    bool is_over = false;
    for (size_t i = 0; i < trial->count && !is_over; i++) {
        const step_t *step = &trial->steps[i];
        if (step->kind == STEP_STORED) {
            address = store_line(arena, step->text, address);
            bool is_last = i + 1 == trial->count || step[1].kind != STEP_STORED;
            is_over = is_last && close_program(arena, address);
        } else if (step->kind == STEP_STARTED) {
            start_line(arena, step->text);
        } else if (step->kind != STEP_ANSWER) {
            is_over = command(arena, "%s%s", step->kind == STEP_TYPED ? "type " : "", step->text) ||
                      answer_questions(arena);
        }
    }
}

static void note_opening(const arena_t *arena) {
    if (is_disk_system(arena->setup)) {
        note(arena, "disk 0 " TRIAL_DISK_NAME "\n", "disk 1 " TRIAL_DISK_NAME);
    }
    for (int in_basic = false; in_basic <= arena->trial->in_basic; in_basic++) {
        for (const char *const *line = opening_of(arena->setup, in_basic); *line != NULL; line++) {
            note(arena, "", *line);
        }
    }
}

outcome_t play_trial(arena_t *arena, const trial_t *trial, FILE *transcript) {
    arena->trial = trial;
    arena->transcript = transcript;
    arena->outcome = (outcome_t){0};
    arena->next_answer = 0;
    arena->is_asking = false;
    arena->theirs.slice_seed = trial->seed;
    side_t *ours = &arena->ours, *theirs = &arena->theirs;
    start_script(ours);
    start_script(theirs);
    go_back_to(ours, &ours->starts[trial->in_basic]);
    go_back_to(theirs, &theirs->starts[trial->in_basic]);
    note_opening(arena);
    uint64_t our_start = nascom_clock(ours->machine), their_start = nascom_clock(theirs->machine);
    play_steps(arena);
    arena->outcome.our_time = nascom_clock(ours->machine) - our_start;
    arena->outcome.their_time = nascom_clock(theirs->machine) - their_start;
    return arena->outcome;
}

arena_t *open_arena(const setup_t *setup, const nascom_bytes_t *disk, const options_t *ours,
                    const options_t *theirs, nascom_error_t *error) {
    arena_t *arena = calloc(1, sizeof *arena);
    if (arena == NULL) {
        set_error(error, NULL, 0, "out of memory");
        return NULL;
    }
    arena->setup = setup;
    if (!open_side(&arena->ours, setup, disk, ours, error) ||
        !open_side(&arena->theirs, setup, disk, theirs, error)) {
        close_arena(arena);
        return NULL;
    }
    arena->theirs.is_sliced =
        theirs->monitor_rom == NULL && theirs->basic_rom == NULL && theirs->disk_rom == NULL;
    return arena;
}

static void close_side(side_t *side) {
    script_destroy(side->script);
    nascom_destroy(side->machine);
    clear_log(&side->displayed);
    clear_log(&side->sent);
}

void close_arena(arena_t *arena) {
    close_side(&arena->ours);
    close_side(&arena->theirs);
    free(arena);
}
