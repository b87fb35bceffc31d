/* find_start.c: tries the likely start addresses, and keeps the one that behaves most as a program
   does: it stays in its own code, uses much of it, and draws or waits for a key. */
#include "loader/find_start.h"

#include "nascom/loader.h"

#include <stdlib.h>

enum {
    FINALISTS = 12,
    SOME_CODE =
        300, /* jumps, which are added to every count so that it does not outweigh all else */
};

static bool has_failed(const trial_t *trial) {
    return trial->end == TRIAL_CRASHED || trial->end == TRIAL_RAN_OFF;
}

/* It showed something and took keys. One of those keys may have ended it. */
static bool is_interactive(const trial_t *trial) {
    return trial->took_keys && (trial->end == TRIAL_RUNNING ? trial->drew : trial->drew_words);
}

/* Of an address that there was reason to expect, a message or a long title sequence is enough. */
static bool is_convincing(const candidate_t *candidate) {
    const trial_t *trial = &candidate->trial;
    return is_interactive(trial) ||
           (candidate->reason <= CANDIDATE_USUAL && trial->drew_words && !has_failed(trial));
}

static bool shows_title(const trial_t *trial) {
    return trial->cleared && trial->drew_words && trial->waited;
}

/* Much of a game will run from some place inside it, so an address that only the code suggests must
   also open as a program does, and show a title. */
static bool is_beyond_doubt(const candidate_t *candidate) {
    bool is_unlikely =
        candidate->reason == CANDIDATE_UNREFERRED || candidate->reason == CANDIDATE_AFTER_JUMP;
    return is_convincing(candidate) && (candidate->reason <= CANDIDATE_USUAL ||
                                        (!is_unlikely && shows_title(&candidate->trial)));
}

/* A game that is entered after its title uses more code in a trial than one that waits at its
   title. So the code that an address leads to counts as much as the code that it has run, and a
   screen that has been cleared for some words counts for more than either. */
static uint64_t score_of(const candidate_t *candidate) {
    static const unsigned for_reason[] = {
        [CANDIDATE_IN_NOTES] = 100, [CANDIDATE_USUAL] = 50,      [CANDIDATE_ENTRY] = 24,
        [CANDIDATE_OPENING] = 18,   [CANDIDATE_UNREFERRED] = 10, [CANDIDATE_AFTER_JUMP] = 10,
        [CANDIDATE_MID_ROUTINE] = 8};
    const trial_t *trial = &candidate->trial;
    unsigned code = candidate->reach > trial->destinations ? candidate->reach : trial->destinations;
    unsigned conduct = (1 + trial->drew) * (1 + trial->drew_words) * (1 + trial->cleared) *
                       (1 + trial->took_keys) * (1 + trial->waited);
    unsigned end = has_failed(trial) ? 1 : trial->end == TRIAL_RETURNED ? 20 : 100;
    return (uint64_t)(SOME_CODE + code) * conduct * end * for_reason[candidate->reason];
}

/* The best first, and of equals the lowest address, so that the order does not depend on qsort. */
static int by_score(const void *first, const void *second) {
    const candidate_t *a = first;
    const candidate_t *b = second;
    return score_of(a) != score_of(b) ? (score_of(a) < score_of(b) ? 1 : -1)
                                      : a->address - b->address;
}

static void try_each(const test_bed_t *bed, candidate_t *candidates, size_t count, bool is_brief) {
    for (candidate_t *candidate = candidates; candidate < candidates + count; candidate++) {
        candidate->trial = nascom_try_start(bed, candidate->address, is_brief);
    }
}

/* A file that starts below 1000 may have its title there, and the program proper at 1000. It may
   also have data there that runs on harmlessly into 1000, and then both trials are alike. */
static bool is_title_of(const candidate_t *lower, const candidate_t *usual) {
    return usual->reason == CANDIDATE_USUAL && lower->address < usual->address &&
           lower->trial.drew_words && lower->trial.waited &&
           lower->trial.destinations != usual->trial.destinations;
}

static const candidate_t *first_beyond_doubt(const candidates_t *list) {
    const candidate_t *found = NULL;
    for (const candidate_t *next = list->all; next < list->all + list->count; next++) {
        if (is_beyond_doubt(next) && (found == NULL || is_title_of(next, found))) {
            found = next;
        }
    }
    return found;
}

static candidate_t choose(const test_bed_t *bed, candidates_t *list) {
    try_each(bed, list->all, list->count, false);
    const candidate_t *certain = first_beyond_doubt(list);
    if (certain != NULL) {
        return *certain;
    }
    candidate_t usual = list->all[0];
    size_t named = list->count;
    nascom_add_code_candidates(list, bed->item);
    candidate_t *others = list->all + named;
    try_each(bed, others, list->count - named, true);
    qsort(others, list->count - named, sizeof *others, by_score);
    list->count = smaller(list->count, named + FINALISTS);
    try_each(bed, others, list->count - named, false);
    qsort(list->all, list->count, sizeof *list->all, by_score);

    /* Anything will run a little. Only what looks like a program takes the usual address's place.
     */
    const candidate_t *best = &list->all[0];
    return best->reason <= CANDIDATE_USUAL || is_convincing(best) ? *best : usual;
}

found_start_t nascom_try_starts(const nascom_file_t *file, const nascom_item_t *item) {
    const nascom_bytes_t *notes = &file_of(file)->notes.bytes;
    candidates_t list = {.count = 0};
    nascom_add_named_candidates(&list, item, notes->data, notes->size);
    candidate_t chosen = {.address = item->start_address};
    test_bed_t bed;
    if (nascom_open_test_bed(&bed, file, item) && list.count > 0) {
        chosen = choose(&bed, &list);
    }
    nascom_close_test_bed(&bed);
    return (found_start_t){.address = chosen.address,
                           .is_guess = !is_beyond_doubt(&chosen),
                           .runs_off =
                               !is_convincing(&chosen) && chosen.trial.end == TRIAL_RAN_OFF};
}

void nascom_find_start(nascom_file_t *file) {
    nascom_item_t *item = (nascom_item_t *)nascom_main_item(file, PROGRAM_ITEMS, NULL);
    if (item != NULL && item->start == NASCOM_START_GUESSED && !item->is_rom) {
        found_start_t found = nascom_try_starts(file, item);
        item->start_address = found.address;
        item->start = found.is_guess ? NASCOM_START_GUESSED : NASCOM_START_FOUND;
    }
}
