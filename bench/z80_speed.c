/* z80_speed.c: times a program on our machine, and the same T-states of it on libz80ex.

   Usage: z80-speed PROGRAM [MONITOR-ROM BASIC-ROM]

   Without ROM images, PROGRAM is machine code that calls no firmware and ends at a HALT. With
   them it may be BASIC, which then runs as Z80 code. libz80ex gets a bare memory and no devices,
   and must leave that memory as our machine does. */
#include "files/open_file.h"
#include "options/machine_setup.h"
#include "system/messages.h"
#include "z80/peer.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

enum {
    ROUNDS = 3,               /* the best of them counts */
    START_T_STATES = 1000000, /* by when the command that starts it has been obeyed */
    FIRST_RAM = 0x0800,
    RAM_END = 0xE000,
};

#define MOST_T_STATES UINT64_C(100000000000)

static uint8_t memory[0x10000];

static Z80EX_BYTE read_memory(Z80EX_CONTEXT *z80, Z80EX_WORD address, int fetching, void *context) {
    (void)z80, (void)fetching, (void)context;
    return memory[address];
}

static void write_memory(Z80EX_CONTEXT *z80, Z80EX_WORD address, Z80EX_BYTE value, void *context) {
    (void)z80, (void)context;
    if (address >= FIRST_RAM && address < RAM_END) {
        memory[address] = value;
    }
}

/* No key is down, and the UART is idle. */
static Z80EX_BYTE read_port(Z80EX_CONTEXT *z80, Z80EX_WORD port, void *context) {
    (void)z80, (void)context;
    return (uint8_t)port == 2 ? 0x40 : 0xFF;
}

static void write_port(Z80EX_CONTEXT *z80, Z80EX_WORD port, Z80EX_BYTE value, void *context) {
    (void)z80, (void)port, (void)value, (void)context;
}

static Z80EX_CONTEXT *copy_to_peer(const nascom_t *machine) {
    Z80EX_CONTEXT *peer = z80ex_create(read_memory, NULL, write_memory, NULL, read_port, NULL,
                                       write_port, NULL, NULL, NULL);
    nascom_registers_t registers = nascom_get_registers(machine);
#define GIVE(name, field) z80ex_set_reg(peer, name, registers.field);
    PEER_REGISTERS(GIVE)
    GIVE(regAF, af)
    for (size_t address = 0; address < sizeof memory; address++) {
        memory[address] = nascom_peek(machine, address);
    }
    return peer;
}

static bool memories_agree(const nascom_t *machine) {
    for (size_t address = 0; address < sizeof memory; address++) {
        if (memory[address] != nascom_peek(machine, address)) {
            return false;
        }
    }
    return true;
}

static double seconds_used(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

typedef struct {
    uint64_t t_states;
    double ours, peers; /* seconds */
} timing_t;

static bool race(nascom_t *machine, timing_t *best, nascom_error_t *error) {
    nascom_run(machine, START_T_STATES, 0);
    Z80EX_CONTEXT *peer = copy_to_peer(machine);
    uint64_t first_clock = nascom_clock(machine);

    double start = seconds_used();
    nascom_stop_t stop =
        nascom_run(machine, MOST_T_STATES, NASCOM_STOP_HALT | NASCOM_STOP_KEY_WAIT);
    best->ours = fmin(best->ours, seconds_used() - start);
    best->t_states = nascom_clock(machine) - first_clock;

    start = seconds_used();
    for (uint64_t done = 0; done < best->t_states;) {
        done += z80ex_step(peer);
    }
    best->peers = fmin(best->peers, seconds_used() - start);
    z80ex_destroy(peer);
    return (stop != NASCOM_STOP_TIME && memories_agree(machine)) ||
           set_error(error, NULL, 0, "the two processors did not come to the same end");
}

int main(int argc, char **argv) {
    if (argc != 2 && argc != 4) {
        fputs("usage: z80-speed PROGRAM [MONITOR-ROM BASIC-ROM]\n", stderr);
        return STATUS_BAD_INPUT;
    }
    options_t options = {.monitor_rom = argv[2], .basic_rom = argc == 4 ? argv[3] : NULL};
    nascom_error_t error;
    nascom_file_t *file = open_file(argv[1], NULL, &error);
    timing_t best = {.ours = INFINITY, .peers = INFINITY};
    bool timed = file != NULL;
    for (int round = 0; timed && round < ROUNDS; round++) {
        nascom_t *machine = make_machine(&options, &error);
        timed = machine != NULL && nascom_start_file(machine, file, NULL, NULL, &error) &&
                race(machine, &best, &error);
        nascom_destroy(machine);
    }
    nascom_free_file(file);
    if (!timed) {
        return report_error(&error);
    }
    const char *slash = strrchr(argv[1], '/');
    printf("Z80 on %s: %.1f times libz80ex (%.0f MHz against %.0f)\n", slash ? slash + 1 : argv[1],
           best.peers / best.ours, (double)best.t_states / best.ours / 1e6,
           (double)best.t_states / best.peers / 1e6);
    return STATUS_DONE;
}
