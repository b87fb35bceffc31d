/* shrink.c: takes steps, statements and characters out of a trial while it still differs. */
#include "differential/trial.h"

#include <string.h>

typedef struct {
    arena_t *arena;
    trial_t *trial, candidate;
    const char *subject;
    bool has_shrunk;
} shrinker_t;

static bool adopt_if_different(shrinker_t *shrinker) {
    const char *subject =
        play_trial(shrinker->arena, &shrinker->candidate, NULL).difference.subject;
    if (subject == NULL || strcmp(subject, shrinker->subject) != 0) {
        return false;
    }
    *shrinker->trial = shrinker->candidate;
    return shrinker->has_shrunk = true;
}

static void drop_steps(shrinker_t *shrinker) {
    trial_t *trial = shrinker->trial, *candidate = &shrinker->candidate;
    for (size_t count = 16; count > 0; count /= 2) {
        for (size_t end = trial->count; end >= count; end -= count) {
            *candidate = *trial;
            memmove(&candidate->steps[end - count], &candidate->steps[end],
                    (trial->count - end) * sizeof(step_t));
            candidate->count -= count;
            adopt_if_different(shrinker);
        }
    }
}

static bool drop_text(shrinker_t *shrinker, size_t step, size_t at, size_t length) {
    shrinker->candidate = *shrinker->trial;
    char *text = shrinker->candidate.steps[step].text;
    memmove(text + at, text + at + length, strlen(text + at + length) + 1);
    return !is_left_open(text) && adopt_if_different(shrinker);
}

static void shorten_line(shrinker_t *shrinker, size_t step) {
    const char *text = shrinker->trial->steps[step].text;
    size_t first = strspn(text, "0123456789 ");
    for (size_t at = first; text[at] != '\0';) {
        size_t length = strcspn(text + at, ":");
        length += text[at + length] == ':';
        at += drop_text(shrinker, step, at, length) ? 0 : length;
    }
    static const size_t lengths[] = {24, 12, 8, 6, 5, 4, 3, 2, 1};
    for (size_t i = 0; i < sizeof lengths / sizeof lengths[0] && may_be_changed(text); i++) {
        for (size_t at = first; at + lengths[i] <= strlen(text);) {
            at += !drop_text(shrinker, step, at, lengths[i]);
        }
    }
}

void shrink_trial(arena_t *arena, trial_t *trial, const char *subject) {
    shrinker_t shrinker = {.arena = arena, .trial = trial, .subject = subject};
    do {
        shrinker.has_shrunk = false;
        drop_steps(&shrinker);
        for (size_t i = 0; trial->in_basic && i < trial->count; i++) {
            if (trial->steps[i].kind == STEP_STORED || trial->steps[i].kind == STEP_TYPED) {
                shorten_line(&shrinker, i);
            }
        }
    } while (shrinker.has_shrunk);
}
