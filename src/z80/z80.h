/* z80.h: the processor. It knows nothing of the machine around it but this bus. */
#ifndef NASCOM_Z80_H
#define NASCOM_Z80_H

#include <stdbool.h>
#include <stdint.h>

enum {
    FLAG_C = 0x01,
    FLAG_N = 0x02,
    FLAG_P = 0x04,
    FLAG_X = 0x08,
    FLAG_H = 0x10,
    FLAG_Y = 0x20,
    FLAG_Z = 0x40,
    FLAG_S = 0x80,
};

/* Plain data, so a copy is a snapshot. */
typedef struct {
    uint8_t a, f;
    uint16_t bc, de, hl, ix, iy, sp, pc;
    uint16_t other_af, other_bc, other_de, other_hl;
    uint16_t memptr;
    uint8_t i;
    uint8_t r; /* bits 0-6 count opcode fetches */
    uint8_t q; /* the flags if the last instruction set them, else 0: SCF and CCF show it */
    uint8_t interrupt_mode;
    bool iff1, iff2;
    bool after_ei;      /* no maskable interrupt is taken until one more instruction has run */
    bool after_ld_a_ir; /* an interrupt taken straight after LD A,I or LD A,R clears P/V */
    bool halted;        /* PC is already past the HALT */
    uint64_t clock;     /* T-states */
} nascom_z80_t;

/* Each address has a byte of marks. The processor knows only these two groups of bits. */
enum {
    Z80_MARKS_ON_WRITE = 0x0F, /* a write here goes to `write_marked` and not to memory */
    Z80_MARKS_ON_FETCH = 0xF0, /* the run ends when an instruction would start here */
};

typedef struct {
    uint8_t memory[0x10000];
    uint8_t marks[0x10000];
    uint64_t deadline;        /* a callback may lower it, to end the run after this instruction */
    bool wait_state;          /* one more T-state in each memory cycle */
    bool interrupt_requested; /* INT is low: the run ends when interrupts are enabled */
    uint16_t last_jump;       /* the address of the last jump, call or return that was taken */
    /* During these, the processor's `clock` is right and its registers are not. */
    void *context;
    void (*write_marked)(void *context, uint16_t address, uint8_t value);
    uint8_t (*read_port)(void *context, uint16_t port);
    void (*write_port)(void *context, uint16_t port, uint8_t value);
    void (*on_reti)(void *context); /* peripherals watch the bus for it */
} nascom_z80_bus_t;

/* Runs until the clock reaches the deadline, PC reaches a marked address, or a HALT has run. It
   runs one instruction whatever the deadline and marks say. Halted, it idles to the deadline. */
void nascom_z80_run(nascom_z80_t *z80, nascom_z80_bus_t *bus);

void nascom_z80_reset(nascom_z80_t *z80);

/* Call these between runs. The second returns false if the interrupt is not accepted now. */
void nascom_z80_nmi(nascom_z80_t *z80, nascom_z80_bus_t *bus);
bool nascom_z80_interrupt(nascom_z80_t *z80, nascom_z80_bus_t *bus, uint8_t data_bus);

#endif
