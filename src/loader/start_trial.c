/* start_trial.c: runs a program from one address in a scratch machine, and records what it did.

   Every address starts with a breakpoint, which is taken away when it is hit. So the trial learns
   of each instruction once, and loops run at full speed. */
#include "loader/find_start.h"

#include "machine/machine.h"
#include "nascom/loader.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    BRIEF_T_STATES = 200000,
    SECOND_T_STATES = 4000000,
    MOST_SECONDS = 8,      /* before it asks for a key */
    KEY_T_STATES = 500000, /* for each press, and each release */
    LONGEST_INSTRUCTION = 4,
    EMPTY_BYTES = 64, /* of one value ahead, which no program would run into */
    SHORTEST_WORD = 4,
    ENDS = NASCOM_STOP_MONITOR | NASCOM_STOP_TRAP | NASCOM_STOP_HALT,
};

typedef struct {
    nascom_t *machine;
    const nascom_item_t *item;
    trial_t trial;
    uint16_t last_new; /* the last instruction that was run for the first time */
    nascom_text_t first_screen, screen;
    char typed_address[SHORTEST_WORD + 1];
} run_t;

static bool is_empty(const nascom_t *machine, uint16_t address) {
    uint8_t first = read_byte(machine, address);
    for (int i = 1; i < EMPTY_BYTES; i++) {
        if (read_byte(machine, address + i) != first) {
            return false;
        }
    }
    return true;
}

/* A program may well run code that it has copied out of its file. */
static void visit(run_t *run, uint16_t address) {
    nascom_set_breakpoint(run->machine, address, false);
    if (nascom_rom_at(run->machine, address) != NULL) {
        return;
    }
    if (!nascom_item_touches(run->item, address, address + 1) && is_empty(run->machine, address)) {
        run->trial.end = TRIAL_RAN_OFF;
    }
    run->trial.destinations += (uint16_t)(address - run->last_new) > LONGEST_INSTRUCTION;
    run->last_new = address;
}

static void run_for(run_t *run, uint64_t t_states) {
    nascom_t *machine = run->machine;
    uint64_t end = nascom_clock(machine) + t_states;
    while (run->trial.end == TRIAL_RUNNING && nascom_clock(machine) < end) {
        nascom_stop_t stop = nascom_run(machine, end - nascom_clock(machine), ENDS);
        if (stop == NASCOM_STOP_BREAKPOINT) {
            visit(run, machine->cpu.pc);
        } else if (stop == NASCOM_STOP_FAULT || stop == NASCOM_STOP_TRAP) {
            run->trial.end = TRIAL_CRASHED;
        } else if (stop != NASCOM_STOP_TIME) {
            run->trial.end = TRIAL_RETURNED;
        }
    }
}

static uint32_t count_keyboard_reads(const nascom_t *machine) {
    uint32_t reads = 0;
    for (int row = 0; row < KEYBOARD_ROWS; row++) {
        reads += nascom_keyboard_reads(machine, row);
    }
    return reads;
}

static bool shows(const nascom_text_t *screen, const uint8_t *word) {
    for (int row = 0; row < screen->rows; row++) {
        for (int column = 0; column + SHORTEST_WORD <= screen->columns; column++) {
            if (memcmp(&screen->codes[row][column], word, SHORTEST_WORD) == 0) {
                return true;
            }
        }
    }
    return false;
}

static bool is_word(const uint8_t *codes) {
    int letters = 0;
    for (int i = 0; i < SHORTEST_WORD; i++) {
        letters += upper_case(codes[i]) >= 'A' && upper_case(codes[i]) <= 'Z';
    }
    return letters == SHORTEST_WORD && memcmp(codes, codes + 1, 2) != 0;
}

/* The first screen may have scrolled, so what is new is what was nowhere on it. */
static void look_at_screen(run_t *run) {
    trial_t *trial = &run->trial;
    nascom_read_text(run->machine, &run->screen);
    for (int row = 0; row < run->screen.rows; row++) {
        for (int column = 0; column + SHORTEST_WORD <= run->screen.columns; column++) {
            const uint8_t *codes = &run->screen.codes[row][column];
            bool could_tell = !trial->drew || (!trial->drew_words && is_word(codes));
            if (*codes != ' ' && could_tell && !shows(&run->first_screen, codes)) {
                trial->drew = true;
                trial->drew_words = is_word(codes);
            }
        }
    }
    trial->drew |= nascom_describe_display(run->machine, NASCOM_DISPLAY_SHOWN).has_colour;
    trial->cleared |= !shows(&run->screen, (const uint8_t *)run->typed_address);
}

static bool stays_still(run_t *run) {
    nascom_text_t before = run->screen;
    run_for(run, SECOND_T_STATES / 4);
    look_at_screen(run);
    return run->trial.end == TRIAL_RUNNING &&
           memcmp(before.codes, run->screen.codes, sizeof before.codes) == 0;
}

/* Most of a program lies behind its title and its first questions. */
static void press_keys(run_t *run) {
    static const char keys[][6] = {"SPACE", "N", "1", "ENTER", "Y", "ENTER"};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        nascom_set_key(run->machine, nascom_find_key(keys[i]), true);
        run_for(run, KEY_T_STATES);
        nascom_release_keys(run->machine);
        run_for(run, KEY_T_STATES);
    }
}

/* Types the command, and runs until the monitor has obeyed it. */
static void execute(run_t *run, uint16_t address) {
    nascom_t *machine = run->machine;
    char command[16];
    snprintf(run->typed_address, sizeof run->typed_address, "%04X", address);
    int length =
        snprintf(command, sizeof command, "%s%s\r", machine->monitor->execute, run->typed_address);
    nascom_queue_keys(machine, (const uint8_t *)command, (size_t)length);
    nascom_set_breakpoint(machine, address, true);
    nascom_run(machine, SECOND_T_STATES, 0);
    nascom_read_text(machine, &run->first_screen);
}

static void set_all_breakpoints(nascom_t *machine, bool on) {
    for (size_t at = 0; at < MEMORY_SIZE; at++) {
        machine->bus.marks[at] =
            (machine->bus.marks[at] & ~MARK_BREAKPOINT) | (on ? MARK_BREAKPOINT : 0);
    }
}

trial_t nascom_try_start(const test_bed_t *bed, uint16_t address, bool is_brief) {
    run_t run = {.machine = bed->machine, .item = bed->item};
    set_all_breakpoints(run.machine, false);
    if (!nascom_restore_snapshot(run.machine, bed->snapshot, bed->snapshot_size, NULL)) {
        return (trial_t){.end = TRIAL_CRASHED};
    }
    execute(&run, address);
    set_all_breakpoints(run.machine, true);
    visit(&run, address);

    uint32_t reads = count_keyboard_reads(run.machine);
    for (int second = 0; second < (is_brief ? 1 : MOST_SECONDS) && !run.trial.took_keys; second++) {
        run_for(&run, is_brief ? BRIEF_T_STATES : SECOND_T_STATES);
        look_at_screen(&run);
        run.trial.took_keys = count_keyboard_reads(run.machine) != reads;
    }
    if (!is_brief && run.trial.end == TRIAL_RUNNING) {
        run.trial.waited = run.trial.took_keys && stays_still(&run);
        press_keys(&run);
        if (!run.trial.took_keys) {
            look_at_screen(&run);
        }
    }
    return run.trial;
}

bool nascom_open_test_bed(test_bed_t *bed, const nascom_file_t *file, const nascom_item_t *item) {
    *bed = (test_bed_t){.item = item, .machine = nascom_create(NULL)};
    const nascom_load_options_t only_load = {
        .has_start = true, .start_address = item->start_address, .no_start = true};
    if (bed->machine == NULL || nascom_item_touches(item, 0, VIDEO_RAM) ||
        !nascom_start_file(bed->machine, file, &only_load, NULL, NULL) ||
        bed->machine->monitor->execute == NULL) {
        return false;
    }
    bed->snapshot_size = nascom_save_snapshot(bed->machine, NULL, 0);
    bed->snapshot = malloc(bed->snapshot_size);
    return bed->snapshot != NULL &&
           nascom_save_snapshot(bed->machine, bed->snapshot, bed->snapshot_size) != 0;
}

void nascom_close_test_bed(test_bed_t *bed) {
    nascom_destroy(bed->machine);
    free(bed->snapshot);
}
