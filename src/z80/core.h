/* core.h: the processor while it runs: its registers as operands, and its bus cycles.

   All of this is inlined into one function that makes no calls, so the compiler can keep a core_t
   in the host's registers. Whatever needs the machine is left in a backlog for z80.c. */
#ifndef NASCOM_Z80_CORE_H
#define NASCOM_Z80_CORE_H

#include "support.h"
#include "z80/z80.h"

/* Hundreds of inlined copies would make a checked or unoptimised build slow to compile. */
#if defined(NASCOM_SANITIZED)
#define CORE_IS_OPTIMISED 0
#define CORE_INLINE __attribute__((noinline, unused))
#elif defined(__OPTIMIZE__)
#define CORE_IS_OPTIMISED 1
#define CORE_INLINE ALWAYS_INLINE
#else
#define CORE_IS_OPTIMISED 0
#define CORE_INLINE inline
#endif

/* One number, the meter, counts three things, so that an instruction accounts for all of them by
   adding one constant. It starts a slice of time below zero, and the slice ends when it no longer
   is. Slices are short enough that no field overflows. */
enum {
    METER_FETCH = 1,              /* opcode fetches, which advance R */
    METER_MEMORY_CYCLE = 1 << 13, /* each costs a T-state more if there is a wait state */
    METER_T_STATE = 1 << 26,
    LONGEST_SLICE = 24000, /* T-states */
};
#define METER_STOP ((int64_t)1 << 48) /* ends the slice without disturbing the counts */

/* An opcode and the prefix that it came after. DD and FD are both INDEXED. */
enum {
    INDEXED = 0x100,
    EXTENDED = 0x200,
};

/* What the last instruction of a slice has left undone. An instruction's write follows all its
   reads, so it cannot tell that it was put off. */
typedef struct {
    unsigned opcode;     /* an instruction that has been fetched and needs the machine, or 0 */
    unsigned write_size; /* of a byte or a word that meets a mark, or wraps round; or 0 */
    uint16_t write_address, write_value;
} backlog_t;

/* What is used too seldom to deserve one of the host's registers. */
typedef struct {
    nascom_z80_t state; /* but for the registers that core_t has */
    uint16_t *index;    /* IX or IY, as the last prefix chose */
    backlog_t backlog;
    /* Meter readings. Comparing one with the meter tells whether the event was in the last
       instruction, so other instructions need not clear anything. */
    int64_t flags_set_at, interrupts_held_at, ld_a_ir_at;
} cold_t;

typedef struct {
    unsigned a, f; /* bytes, but the host is quicker with words */
    uint16_t bc, de, hl, sp, pc;
    int64_t meter;
    uint16_t start;  /* the address of this instruction */
    unsigned opcode; /* a constant in each copy of an instruction, so decoding it costs nothing */
    nascom_z80_bus_t *bus;
    cold_t *cold;
} core_t;

/* ---- Bus cycles ---- */

static CORE_INLINE void idle(core_t *z, int t_states) {
    z->meter += t_states * METER_T_STATE;
}

static CORE_INLINE void end_slice(core_t *z) {
    z->meter += METER_STOP;
}

static CORE_INLINE unsigned fetches_since(const core_t *z, int64_t reading) {
    return (unsigned)(z->meter - reading) % METER_MEMORY_CYCLE;
}

static CORE_INLINE void fetch_cycle(core_t *z) {
    z->meter += 4 * METER_T_STATE + METER_MEMORY_CYCLE + METER_FETCH;
}

static CORE_INLINE uint8_t peek_opcode(const core_t *z) {
    return z->bus->memory[z->pc];
}

static CORE_INLINE void accept_opcode(core_t *z, unsigned opcode) {
    z->opcode = opcode;
    z->start = z->pc++ - (opcode >= INDEXED);
    fetch_cycle(z);
}

static CORE_INLINE void accept_prefix(core_t *z, uint16_t *index) {
    accept_opcode(z, INDEXED);
    z->cold->index = index;
    z->cold->flags_set_at += METER_FETCH; /* it does not part SCF from the last instruction */
}

static CORE_INLINE void memory_cycles(core_t *z, int count) {
    z->meter += count * (3 * METER_T_STATE + METER_MEMORY_CYCLE);
}

static CORE_INLINE uint8_t load(core_t *z, uint16_t address) {
    memory_cycles(z, 1);
    return z->bus->memory[address];
}

static CORE_INLINE void put_off_write(core_t *z, uint16_t address, uint16_t value, unsigned size) {
    z->cold->backlog.write_size = size;
    z->cold->backlog.write_address = address;
    z->cold->backlog.write_value = value;
    end_slice(z);
}

static CORE_INLINE void store(core_t *z, uint16_t address, uint8_t value) {
    memory_cycles(z, 1);
    if (UNLIKELY(z->bus->marks[address] & Z80_MARKS_ON_WRITE)) {
        put_off_write(z, address, value, 1);
    } else {
        z->bus->memory[address] = value;
    }
}

/* Compilers make one access of this. */
static CORE_INLINE uint16_t word_in(const uint8_t *bytes) {
    return (uint16_t)(bytes[0] | bytes[1] << 8);
}

static CORE_INLINE uint16_t load_word(core_t *z, uint16_t address) {
    const uint8_t *memory = z->bus->memory;
    memory_cycles(z, 2);
    return LIKELY(address != 0xFFFF) ? word_in(memory + address) : memory[0xFFFF] | memory[0] << 8;
}

static CORE_INLINE void store_word(core_t *z, uint16_t address, uint16_t value) {
    memory_cycles(z, 2);
    if (UNLIKELY(address == 0xFFFF) ||
        UNLIKELY(word_in(z->bus->marks + address) & Z80_MARKS_ON_WRITE * 0x101)) {
        put_off_write(z, address, value, 2);
        return;
    }
    uint8_t *bytes = z->bus->memory + address;
    bytes[0] = (uint8_t)value;
    bytes[1] = value >> 8;
}

static CORE_INLINE uint8_t next_byte(core_t *z) {
    return load(z, z->pc++);
}

static CORE_INLINE uint16_t next_word(core_t *z) {
    uint16_t word = load_word(z, z->pc);
    z->pc += 2;
    return word;
}

static CORE_INLINE void push(core_t *z, uint16_t value) {
    idle(z, 1);
    z->sp -= 2;
    store_word(z, z->sp, value);
}

static CORE_INLINE uint16_t pop(core_t *z) {
    uint16_t word = load_word(z, z->sp);
    z->sp += 2;
    return word;
}

/* Whether the instruction at PC belongs to this slice. */
static CORE_INLINE bool may_go_on(const core_t *z) {
    return LIKELY(z->meter < 0) && LIKELY(!(z->bus->marks[z->pc] & Z80_MARKS_ON_FETCH));
}

/* ---- Operands, numbered as in the opcodes ---- */

typedef enum {
    REG_B,
    REG_C,
    REG_D,
    REG_E,
    REG_H,
    REG_L,
    AT_HL,
    REG_A
} operand_t;

typedef enum {
    PAIR_BC,
    PAIR_DE,
    PAIR_HL,
    PAIR_SP
} pair_t;

static CORE_INLINE unsigned low_field(const core_t *z) {
    return z->opcode & 7;
}

static CORE_INLINE unsigned middle_field(const core_t *z) {
    return z->opcode >> 3 & 7;
}

static CORE_INLINE pair_t pair_field(const core_t *z) {
    return z->opcode >> 4 & 3;
}

static CORE_INLINE bool is_indexed(const core_t *z) {
    return z->opcode & INDEXED;
}

static CORE_INLINE void set_memptr(core_t *z, uint16_t value) {
    z->cold->state.memptr = value;
}

static CORE_INLINE void set_flags(core_t *z, unsigned flags) {
    z->f = (uint8_t)flags;
    z->cold->flags_set_at = z->meter;
}

static CORE_INLINE uint16_t get_pair(const core_t *z, pair_t pair) {
    switch (pair) {
    case PAIR_BC:
        return z->bc;
    case PAIR_DE:
        return z->de;
    case PAIR_HL:
        return is_indexed(z) ? *z->cold->index : z->hl;
    default:
        return z->sp;
    }
}

static CORE_INLINE void set_pair(core_t *z, pair_t pair, uint16_t value) {
    if (pair == PAIR_BC) {
        z->bc = value;
    } else if (pair == PAIR_DE) {
        z->de = value;
    } else if (pair == PAIR_SP) {
        z->sp = value;
    } else if (is_indexed(z)) {
        *z->cold->index = value;
    } else {
        z->hl = value;
    }
}

static CORE_INLINE uint8_t get_register(const core_t *z, operand_t which) {
    if (which == REG_A) {
        return z->a;
    }
    return (uint8_t)(get_pair(z, which / 2) >> (which % 2 ? 0 : 8));
}

static CORE_INLINE void set_register(core_t *z, operand_t which, uint8_t value) {
    if (which == REG_A) {
        z->a = value;
        return;
    }
    uint16_t pair = get_pair(z, which / 2);
    set_pair(z, which / 2, which % 2 ? (pair & 0xFF00) | value : (pair & 0x00FF) | value << 8);
}

/* The address for (HL), or for (IX+d), whose sum takes `t_states`. The prefix is spent on this:
   from here on, H and L are themselves again. */
static CORE_INLINE uint16_t operand_address(core_t *z, int t_states) {
    if (!is_indexed(z)) {
        return z->hl;
    }
    uint16_t address = *z->cold->index + (int8_t)next_byte(z);
    idle(z, t_states);
    set_memptr(z, address);
    z->opcode &= ~INDEXED;
    return address;
}

static CORE_INLINE uint8_t get_operand(core_t *z, operand_t which) {
    return which == AT_HL ? load(z, operand_address(z, 5)) : get_register(z, which);
}

/* Runs `opcode` as if it were at PC, then goes on for as long as may_go_on allows. */
void nascom_z80_run_slice(core_t *core, uint8_t opcode);

#endif
