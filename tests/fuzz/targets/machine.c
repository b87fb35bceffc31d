/* machine.c: a machine running random memory. The first byte chooses the machine. Then come records
   of an address, a length and that many bytes, which may land in the workspaces or on the stack.
   The machine runs from the first record's address, which may be in the firmware. */
#include "fuzz.h"

#include <stdio.h>

enum {
    T_STATES_ALLOWED = 400000,
    RECORD_HEADER_SIZE = 3,

    /* The choices beyond the kind of machine. */
    ALL_RANDOM = 0x10, /* all of RAM above the monitor's workspace, seeded by the input */
    PLAYING = 0x20,
    INTERRUPTED = 0x40,
    KEY_HELD = 0x80,
};

static void fill_at_random(nascom_t *machine, const uint8_t *data, size_t size) {
    uint32_t state = 1;
    for (size_t i = 0; i < size; i++) {
        state = state * 31 + data[i];
    }
    for (unsigned address = 0x0C80; address < 0xE000; address++) {
        state = state * 1664525 + 1013904223;
        nascom_poke(machine, (uint16_t)address, (uint8_t)(state >> 24));
    }
}

static void poke_records(nascom_t *machine, const uint8_t *data, size_t size) {
    for (size_t at = 0; at + RECORD_HEADER_SIZE <= size;) {
        unsigned address = data[at] | data[at + 1] << 8;
        size_t end = at + RECORD_HEADER_SIZE + data[at + 2];
        for (at += RECORD_HEADER_SIZE; at < end && at < size; at++) {
            nascom_poke(machine, (uint16_t)address++, data[at]);
        }
    }
}

static void type(nascom_t *machine, const char *text, size_t length) {
    nascom_queue_keys(machine, (const uint8_t *)text, length);
    nascom_run(machine, T_STATES_ALLOWED, NASCOM_STOP_KEY_WAIT);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 1 + RECORD_HEADER_SIZE) {
        return 0;
    }
    unsigned choices = data[0];
    nascom_t *machine = fresh_machine(choices);
    if (choices & IN_BASIC) {
        type(machine, "MONITOR\r", 8);
    }
    char command[8];
    type(machine, command,
         (size_t)snprintf(command, sizeof command, "E%02X%02X", data[2], data[1]));
    if (choices & ALL_RANDOM) {
        fill_at_random(machine, data, size);
    }
    poke_records(machine, data + 1, size - 1);
    nascom_insert_tape(machine, data, size, NULL);
    nascom_queue_keys(machine, (const uint8_t *)"\r", 1);
    nascom_queue_keys(machine, data + size / 2, size - size / 2);
    nascom_run(machine, T_STATES_ALLOWED / 20, 0);

    nascom_play_tape(machine, choices & PLAYING);
    nascom_set_key(machine, data[size - 1] % 64, choices & KEY_HELD);
    if (choices & INTERRUPTED) {
        nascom_nmi(machine);
    }
    run_and_inspect(machine, T_STATES_ALLOWED);
    return 0;
}
