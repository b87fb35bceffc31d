/* count_successors.c: writes src/z80/successors.h, from runs of real programs.

   Usage: count-successors PROGRAM... >src/z80/successors.h

   Each program in machine code is played for a while with random keys. Every program has the same
   weight, however many instructions it ran. Other files are passed over. */
#include "files/open_file.h"
#include "random.h"

#include <stdio.h>
#include <string.h>

enum {
    GUESSES = 3,
    KEY_PRESSES = 60,
    T_STATES_A_PRESS = 1000000,
    LEAST_INSTRUCTIONS = 100000, /* with fewer, it has not really started */
    NONE = -1,
};

typedef struct {
    nascom_t *machine;
    int last_opcode;
    unsigned total, pairs[256][256];
} count_t;

static void on_instruction(void *context, uint16_t address) {
    count_t *count = context;
    int opcode =
        nascom_is_native(count->machine, address) ? NONE : nascom_peek(count->machine, address);
    bool is_empty_memory = opcode == 0 && count->last_opcode == 0;
    if (opcode != NONE && count->last_opcode != NONE && !is_empty_memory) {
        count->pairs[count->last_opcode][opcode]++;
        count->total++;
    }
    /* The dispatcher guesses by the opcode that follows DD or FD. */
    bool is_indexed = opcode == 0xDD || opcode == 0xFD;
    count->last_opcode = is_indexed ? nascom_peek(count->machine, address + 1) : opcode;
}

/* Returns false if the program has crashed. */
static bool play(count_t *count) {
    static const char *const keys[] = {"SPACE", "ENTER", "Y", "N", "1", "2", "LEFT", "RIGHT", "UP"};
    uint64_t seed = 1;
    nascom_set_instruction_hook(count->machine, on_instruction, count);
    for (int press = 0; press < KEY_PRESSES; press++) {
        int key = nascom_find_key(keys[next_random(&seed) % (sizeof keys / sizeof *keys)]);
        for (int down = 0; down <= 1; down++) {
            nascom_set_key(count->machine, key, down);
            if (nascom_run(count->machine, T_STATES_A_PRESS / 2, 0) != NASCOM_STOP_TIME) {
                return false;
            }
        }
        nascom_release_keys(count->machine);
    }
    return true;
}

static bool add_program(const char *path, double shares[256][256]) {
    static count_t count;
    memset(&count, 0, sizeof count);
    count.last_opcode = NONE;
    count.machine = nascom_create(NULL);
    nascom_error_t error;
    nascom_started_t started;
    nascom_file_t *file = open_file(path, NULL, &error);
    bool counts = count.machine != NULL && file != NULL &&
                  nascom_start_file(count.machine, file, NULL, &started, &error) &&
                  started.what == NASCOM_STARTED_CODE && play(&count) &&
                  count.total >= LEAST_INSTRUCTIONS;
    for (int pair = 0; counts && pair < 256 * 256; pair++) {
        int first = pair / 256, second = pair % 256;
        shares[first][second] += (double)count.pairs[first][second] / count.total;
    }
    nascom_free_file(file);
    nascom_destroy(count.machine);
    return counts;
}

/* An opcode with too few successors of its own takes the commonest of all. */
static void print_successors(int opcode, double shares[256], const double overall[256]) {
    bool is_taken[256] = {0};
    printf("#define AFTER_0x%02X", opcode);
    for (int guess = 0; guess < GUESSES; guess++) {
        int best = NONE;
        for (int next = 0; next < 256; next++) {
            if (!is_taken[next] &&
                (best == NONE || shares[next] > shares[best] ||
                 (shares[next] == shares[best] && overall[next] > overall[best]))) {
                best = next;
            }
        }
        is_taken[best] = true;
        printf("%s 0x%02X", guess > 0 ? "," : "", best);
    }
    putchar('\n');
}

int main(int argc, char **argv) {
    static double shares[256][256], overall[256];
    int programs = 0;
    for (int i = 1; i < argc; i++) {
        programs += add_program(argv[i], shares);
    }
    if (programs == 0) {
        fputs("usage: count-successors PROGRAM... (at least one must be machine code)\n", stderr);
        return 2;
    }
    for (int pair = 0; pair < 256 * 256; pair++) {
        overall[pair % 256] += shares[pair / 256][pair % 256];
    }
    printf(
        "/* successors.h: for each opcode, the three that most often come next. They affect only "
        "speed.\n\n   Written by tools/count_successors.c, from runs of %d published programs. */\n"
        "#ifndef NASCOM_Z80_SUCCESSORS_H\n#define NASCOM_Z80_SUCCESSORS_H\n\n",
        programs);
    for (int opcode = 0; opcode < 256; opcode++) {
        print_successors(opcode, shares[opcode], overall);
    }
    puts("\n#endif");
    return 0;
}
