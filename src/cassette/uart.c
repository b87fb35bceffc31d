/* uart.c: finds the UART's frames in a run of bits. It scores every way to give the bits roles,
   forwards and then backwards, so that each bit learns both its likeliest role and by how much that
   beats the next best. Around a splice the two framings are equally good, and the bytes there get
   no credit. */
#include "cassette/bits.h"

#include <string.h>

/* As odds against. */
#define SLIP_COST 20.0F /* of going from any role to any other */
#define RARE_GAP_COST 14.0F
#define MOST_EVIDENCE 30.0F /* of one bit */
#define ANCHOR_EVIDENCE 16.0F

/* What may come between a stop bit and the next start bit. */
enum {
    GAP_NONE,
    GAP_ONE_BIT,
    GAP_LONGER,
    GAP_KINDS
};

/* The cost of each kind of gap, which depends on the machine that wrote the tape. That of a long
   gap is paid half at each end. */
typedef struct {
    float costs[GAP_KINDS];
} habits_t;

static void add_evidence(const bit_t *bit, bool is_anchor, float scores[ROLE_COUNT]) {
    float odds = clamped(bit->odds, -MOST_EVIDENCE, MOST_EVIDENCE);
    scores[ROLE_START] += smaller(-odds, 0) + (is_anchor ? ANCHOR_EVIDENCE : 0);
    for (int role = ROLE_STOP; role < ROLE_COUNT; role++) {
        scores[role] += smaller(odds, 0);
    }
    /* A data bit may be either, and so pays for the choice. */
    for (int role = ROLE_START + 1; role < ROLE_STOP; role++) {
        scores[role] -= 0.5F;
    }
}

/* Takes the best score from all, and lets a slip reach any role. */
static void allow_slips(float scores[ROLE_COUNT], const float before[ROLE_COUNT]) {
    float best = -INFINITY;
    for (int role = 0; role < ROLE_COUNT; role++) {
        best = larger(best, before[role]);
    }
    for (int role = 0; role < ROLE_COUNT; role++) {
        scores[role] = larger(scores[role] - best, -SLIP_COST);
    }
}

static void step_forward(float scores[ROLE_COUNT], habits_t habits) {
    float old[ROLE_COUNT];
    memcpy(old, scores, sizeof old);
    memcpy(scores + 1, old, ROLE_STOP * sizeof *old);
    const float *costs = habits.costs;
    scores[ROLE_START] =
        larger(old[ROLE_STOP] - costs[GAP_NONE], larger(old[ROLE_SECOND_STOP] - costs[GAP_ONE_BIT],
                                                        old[ROLE_IDLE] - costs[GAP_LONGER] / 2));
    scores[ROLE_SECOND_STOP] = old[ROLE_STOP];
    scores[ROLE_IDLE] = larger(old[ROLE_IDLE], old[ROLE_SECOND_STOP] - costs[GAP_LONGER] / 2);
    allow_slips(scores, old);
}

static void step_backward(float scores[ROLE_COUNT], habits_t habits) {
    float old[ROLE_COUNT];
    memcpy(old, scores, sizeof old);
    memcpy(scores, old + 1, ROLE_STOP * sizeof *old);
    const float *costs = habits.costs;
    scores[ROLE_STOP] = larger(old[ROLE_START] - costs[GAP_NONE], old[ROLE_SECOND_STOP]);
    scores[ROLE_SECOND_STOP] =
        larger(old[ROLE_START] - costs[GAP_ONE_BIT], old[ROLE_IDLE] - costs[GAP_LONGER] / 2);
    scores[ROLE_IDLE] = larger(old[ROLE_IDLE], old[ROLE_START] - costs[GAP_LONGER] / 2);
    allow_slips(scores, old);
}

static void judge_role(bit_t *bit, const float *forward, const float *backward, bool may_change) {
    float scores[ROLE_COUNT];
    for (int role = 0; role < ROLE_COUNT; role++) {
        scores[role] = forward[role] + backward[role];
    }
    for (int role = 0; role < ROLE_COUNT && may_change; role++) {
        bit->role = scores[role] > scores[bit->role] ? (uint8_t)role : bit->role;
    }
    float rival = -INFINITY;
    for (int role = 0; role < ROLE_COUNT; role++) {
        rival = role != bit->role ? larger(rival, scores[role]) : rival;
    }
    bit->role_odds = larger(scores[bit->role] - rival, 0);
}

static size_t find_anchor(const bits_t *bits, double time) {
    for (size_t i = 1; i + 1 < bits->count && time != 0; i++) {
        if (2 * time < bits->at[i].time + bits->at[i + 1].time) {
            return 2 * time > bits->at[i - 1].time + bits->at[i].time ? i : SIZE_MAX;
        }
    }
    return SIZE_MAX;
}

static void judge_roles(bits_t *bits, double anchor_time, habits_t habits, bool may_change) {
    size_t anchor = find_anchor(bits, anchor_time);
    float scores[ROLE_COUNT] = {0};
    for (size_t i = 0; i < bits->count; i++) {
        add_evidence(&bits->at[i], i == anchor, scores);
        memcpy(bits->role_scores[i], scores, sizeof scores);
        step_forward(scores, habits);
    }
    memset(scores, 0, sizeof scores);
    for (size_t i = bits->count; i-- > 0;) {
        judge_role(&bits->at[i], bits->role_scores[i], scores, may_change);
        add_evidence(&bits->at[i], i == anchor, scores);
        step_backward(scores, habits);
    }
}

static habits_t learn_habits(const bits_t *bits) {
    float counts[GAP_KINDS] = {0.5F, 0.5F, 0.5F};
    float total = 1.5F;
    for (const bit_t *bit = bits->at + 2; bit < bits->at + bits->count; bit++) {
        if (bit->role == ROLE_START && bit->odds < -3) {
            counts[bit[-1].role == ROLE_STOP   ? GAP_NONE
                   : bit[-2].role == ROLE_STOP ? GAP_ONE_BIT
                                               : GAP_LONGER]++;
            total++;
        }
    }
    /* A rare kind is made rarer, since most that were counted will have been mistakes. */
    habits_t habits;
    for (int kind = 0; kind < GAP_KINDS; kind++) {
        habits.costs[kind] = smaller(3 * logf(total / counts[kind]), RARE_GAP_COST);
    }
    return habits;
}

void nascom_assign_roles(bits_t *bits, double anchor) {
    judge_roles(bits, anchor, (habits_t){{0, 2, RARE_GAP_COST}}, true);
    judge_roles(bits, anchor, learn_habits(bits), true);
}

void nascom_check_roles(bits_t *bits, double anchor) {
    judge_roles(bits, anchor, learn_habits(bits), false);
}
