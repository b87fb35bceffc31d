/* flawed_tapes.c: looks for false blocks, by decoding many tapes with flaws placed at random.

       flawed-tapes [BLOCKS [FIRST_SEED]]

   It fails if the sums of any wrong block hold. Each tape is made from its own seed, so the one
   that is named can be played alone, as `flawed-tapes 1 SEED`. */
#include "unit/tape_flaws.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

enum {
    USUAL_BLOCKS = 20000,
    MOST_THREADS = 16,
};

typedef struct {
    atomic_size_t next_seed;
    size_t end_seed;
    struct {
        atomic_size_t blocks, right, wrong;
    } kinds[FLAW_KINDS];
} sweep_t;

static void *play_tapes(void *context) {
    sweep_t *sweep = context;
    for (size_t seed; (seed = sweep->next_seed++) < sweep->end_seed;) {
        flaw_t flaw = seed % FLAW_KINDS;
        score_t score = play_flawed_tape(flaw, seed);
        sweep->kinds[flaw].blocks += FLAWED_BLOCKS;
        sweep->kinds[flaw].right += score.right;
        sweep->kinds[flaw].wrong += score.wrong;
        if (score.wrong > 0) {
            printf("seed %zu, with %s, gave a false block\n", seed, flaw_name(flaw));
            fflush(stdout);
        }
    }
    return NULL;
}

int main(int argc, char **argv) {
    size_t blocks = argc > 1 ? strtoul(argv[1], NULL, 10) : USUAL_BLOCKS;
    size_t first_seed = argc > 2 ? strtoul(argv[2], NULL, 10) : 0;
    sweep_t sweep = {.next_seed = first_seed,
                     .end_seed = first_seed + (blocks + FLAWED_BLOCKS - 1) / FLAWED_BLOCKS};
    pthread_t helpers[MOST_THREADS];
    long count = 0;
    while (count + 1 < sysconf(_SC_NPROCESSORS_ONLN) && count < MOST_THREADS &&
           pthread_create(&helpers[count], NULL, play_tapes, &sweep) == 0) {
        count++;
    }
    play_tapes(&sweep);
    while (count > 0) {
        pthread_join(helpers[--count], NULL);
    }
    size_t played = 0;
    size_t wrong = 0;
    for (flaw_t flaw = 0; flaw < FLAW_KINDS; flaw++) {
        printf("%-24s %zu of %zu read\n", flaw_name(flaw), (size_t)sweep.kinds[flaw].right,
               (size_t)sweep.kinds[flaw].blocks);
        played += sweep.kinds[flaw].blocks;
        wrong += sweep.kinds[flaw].wrong;
    }
    printf("%zu flawed blocks, %zu false\n", played, wrong);
    return wrong > 0;
}
