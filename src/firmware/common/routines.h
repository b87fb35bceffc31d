/* routines.h: the work that is the same in NASBUG and NAS-SYS. Each monitor has steps of its own
   around it, because they reach their output and input in different ways and take different times.
   The numbers given to nascom_charge are T-states, measured on the original monitor. */
#ifndef NASCOM_COMMON_ROUTINES_H
#define NASCOM_COMMON_ROUTINES_H

#include "firmware/common/layout.h"
#include "machine/registers.h"

enum {
    RESTART_T_STATES = 11,
    BREAKPOINT_OPCODE = 0xE7, /* RST 20 */
};

/* For writing out the bytes of a ROM. */
#define WORD(value) ((value)&0xFF), ((value) >> 8)
#define JUMP(address) 0xC3, WORD(address)

typedef struct {
    uint16_t address;
    uint8_t size;
    uint8_t bytes[20];
} nascom_rom_bytes_t;

#define ROM_BYTES(address, ...)                                                                    \
    {                                                                                              \
        address, sizeof((uint8_t[]){__VA_ARGS__}), {                                               \
            __VA_ARGS__                                                                            \
        }                                                                                          \
    }
#define ROM_TEXT(address, text)                                                                    \
    { address, sizeof(text), text }

void nascom_put_rom_bytes(uint8_t *memory, const nascom_rom_bytes_t *rows, size_t count);

/* ---- Ending a step ---- */

static inline void return_after(nascom_t *machine, unsigned t_states) {
    nascom_charge(machine, t_states);
    return_to_caller(machine);
}

/* As RETN does. */
static inline void return_from_nmi(nascom_t *machine, unsigned t_states) {
    machine->cpu.iff1 = machine->cpu.iff2;
    return_after(machine, t_states);
}

static inline void restart_then(nascom_t *machine, uint16_t restart, uint16_t next) {
    nascom_charge(machine, RESTART_T_STATES);
    call_then(machine, restart, next);
}

/* ---- Whole steps. One that has not finished leaves PC where it is. ---- */

/* RST 38: counts A down. */
void nascom_delay(nascom_t *machine, unsigned round_t_states, unsigned last_t_states);

/* Copies BC bytes from HL to DE, as LDIR does if `direction` is +1, or LDDR if it is -1. */
void nascom_copy_memory(nascom_t *machine, int direction);

/* SRLIN: a byte from the UART in A with carry set, if there is one. */
void nascom_receive_byte(nascom_t *machine);

/* ---- Parts of steps ---- */

void nascom_copy_range(nascom_t *machine, uint16_t to, uint16_t from, uint16_t end);

/* Readies HL and DE for a copy that leaves an overlap unharmed, and returns its direction. */
int nascom_choose_safe_end(nascom_z80_t *cpu);

/* Flips bits of the latch and of its copy, which it leaves in A. */
void nascom_flip_latch(nascom_t *machine, uint8_t mask);

/* Takes the next character of the text whose address is on the stack, and leaves it in A. */
uint8_t nascom_next_of_text(nascom_t *machine);

static inline uint8_t hex_digit(uint8_t value) {
    return "0123456789ABCDEF"[value & 0x0F];
}

/* The value of a digit or of a capital from A to F; otherwise -1. */
static inline int hex_value(uint8_t code) {
    return code >= '0' && code <= '9'   ? code - '0'
           : code >= 'A' && code <= 'F' ? code - 'A' + 10
                                        : -1;
}

/* The character with its parity bit, for the terminal of the X command. */
static inline uint8_t with_parity(uint8_t code, uint8_t options) {
    return code ^ (has_odd_parity(code) != ((options & ODD_PARITY) != 0) ? 0x80 : 0);
}

/* Goes to `pc` with the stack at `sp`, and has the single-step circuit raise an NMI after one
   instruction. E does so too, so that the program can leave its breakpoint before that is planted.
 */
void nascom_step_program(nascom_t *machine, uint16_t pc, uint16_t sp, unsigned t_states);

/* For the probes on E and S: says what one instruction is, if it is a call of native code. */
void nascom_choose_step(nascom_t *machine, bool is_execute);

/* After an NMI or breakpoint: stores BC, DE, HL, AF, PC and SP from `first`, and leaves SP there.
 */
void nascom_save_program(nascom_t *machine, uint16_t first);

/* B counts the flags that are still to be shown. Finds the next that is set, and its letter. */
bool nascom_next_flag(nascom_z80_t *cpu, uint8_t flags, uint8_t *letter);

#endif
