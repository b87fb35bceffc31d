/* machine.h: the whole computer, as the firmware sees it. */
#ifndef NASCOM_MACHINE_H
#define NASCOM_MACHINE_H

#include "machine/part.h"
#include "nascom/debug.h"
#include "nascom/display.h"
#include "nascom/machine.h"
#include "support.h"
#include "z80/z80.h"

/* Each address has a byte of marks. The low four are tested on each write, and the others before
   each instruction. */
enum {
    MARK_READ_ONLY = 0x01,
    MARK_CACHED = 0x02, /* the firmware's cache depends on this byte */
    MARK_WATCHED = 0x04,
    MARK_WRITE_THROUGH = 0x08, /* see paging.h */
    MARK_NATIVE = 0x10,
    MARK_PROBE = 0x20,
    MARK_BREAKPOINT = 0x40,
    MARK_RAM_PROBE = 0x80, /* unlike MARK_PROBE, it stays at its address whatever is paged in */
};

enum {
    VIDEO_RAM = 0x0800,
    WORKSPACE_RAM = 0x0C00,
    RAM_END = 0xE000,
    MONITOR_ROM_SIZE = VIDEO_RAM,
    MOST_RAM = RAM_END - WORKSPACE_RAM,
    NO_MEMORY = 0xFF, /* what an empty socket reads as */
    ROM_KINDS = NASCOM_ROM_DISK + 1,
    KEYBOARD_ROWS = 8,
    MOST_RAM_PROBES = 8,
};

enum {
    PORT_KEYBOARD = 0,
    PORT_LATCH = 0,
    PORT_UART_DATA = 1,
    PORT_UART_STATUS = 2,
};

/* The latch on port 0. */
enum {
    LATCH_KEYBOARD_CLOCK = 0x01,
    LATCH_KEYBOARD_RESET = 0x02,
    LATCH_SINGLE_STEP = 0x08,
    LATCH_TAPE_LED = 0x10,
    LATCH_AUDIBLE = 0x34,
};

/* What the single-step circuit makes of native code, which has no instructions to count. */
typedef enum {
    STEP_INTO_NATIVE,   /* a native step is one instruction */
    STEP_BEFORE_NATIVE, /* the NMI comes before native code does anything */
    STEP_OVER_NATIVE,   /* the NMI waits until the routine has returned */
} nascom_step_mode_t;

typedef struct {
    uint8_t fetches_left; /* until the NMI; 0 if the circuit is not counting */
    uint8_t mode;         /* a nascom_step_mode_t, for the next NMI only */
    bool held;            /* the NMI waits for SP to come back to `held_sp` in Z80 code */
    uint16_t held_sp;
} nascom_stepper_t;

/* A call of a monitor routine that waits for a key. It lasts while its return address is stacked.
 */
typedef struct {
    bool begun;
    bool served; /* it has had its key or byte, and is on its way out */
    uint16_t sp, return_address;
} nascom_key_wait_t;

typedef enum {
    WAIT_PLAIN,
    WAIT_BLINKING,
    WAIT_KINDS
} nascom_wait_kind_t;

/* How much of what comes before the instruction at `arrival_pc` has been done. */
typedef enum {
    ARRIVAL_NEW,
    ARRIVAL_PAST_BREAKPOINT,
    ARRIVAL_PAST_PROBE,
} nascom_arrival_t;

typedef struct {
    uint8_t keys_down[KEYBOARD_ROWS]; /* a set bit is a key held down */
    uint8_t row;                      /* the row that the next read returns */
    uint64_t
        typed_keys; /* a bit for each. While a monitor holds any, they alone seem to be down. */
} nascom_keyboard_t;

typedef struct {
    uint8_t *bytes; /* owned */
    size_t size;    /* 0 if there is none */
} nascom_rom_image_t;

struct nascom {
    nascom_z80_t cpu;
    nascom_z80_bus_t bus; /* a long step ends when cpu.clock reaches bus.deadline */

    /* From here to `catalogue` is what a snapshot replaces, with the processor and memory. Port 0's
       state is here and not in its part, because native firmware looks at it all the time. */
    nascom_options_t options;
    uint8_t latch;
    uint8_t charge_remainder; /* see nascom_charge */
    bool nmi_pending;
    uint8_t arrival; /* a nascom_arrival_t */
    uint16_t arrival_pc;
    uint16_t load_address; /* the lowest of the last program loaded, for a fault's message */
    nascom_stepper_t stepper;
    nascom_keyboard_t keyboard;
    nascom_key_wait_t waits[WAIT_KINDS];
    uint16_t blink_address; /* where WAIT_BLINKING shows the cursor, */
    uint8_t under_cursor;   /* and the code that it hides */
    nascom_queue_t keys;
    nascom_rom_image_t images[ROM_KINDS]; /* the owner's, by nascom_rom_t */
    nascom_fitted_t parts[MOST_PARTS];    /* in the order of the catalogue */
    size_t part_count;

    const nascom_part_t *const *catalogue; /* the parts that can be fitted, then NULL */

    /* What nascom_assemble and nascom_repage work out from the parts. */
    const nascom_monitor_t *monitor;
    const nascom_firmware_t *cacher; /* the firmware that keeps a cache, once one has been fitted */
    const nascom_fitted_t *part_at_port[256];
    const nascom_fitted_t *rom_in_page[PAGE_COUNT]; /* of the board's own memory, as is the next */
    uint32_t marked_pages;                          /* a bit for each that is not all RAM */
    nascom_page_t pages[PAGE_COUNT];
    uint8_t
        writes_through[PAGE_COUNT]; /* how many more are to come; 0 if none are. See paging.h. */
    uint32_t cached_pages;          /* a bit for each that may have a byte marked MARK_CACHED */
    nascom_entry_t ram_probes[MOST_RAM_PROBES];
    size_t ram_probe_count;

    /* The host's, and in no snapshot. */
    uint64_t chosen_parts; /* a bit for each place in the catalogue */
    unsigned
        lent_roms; /* a bit for each of `images` that came with the program, and goes with it */
    void *cache;   /* the firmware's, which can be dropped at any moment */
    unsigned watch_count;   /* bytes marked MARK_WATCHED */
    uint16_t watch_address; /* the write behind the last NASCOM_STOP_WATCH */
    uint16_t last_pc;       /* where the last instruction or step began */
    /* As they were at the last interrupt, whose routine must not be blamed for a jump before it. */
    struct {
        uint16_t pc, last_pc;
    } interrupted;
    uint32_t row_reads[KEYBOARD_ROWS];
    unsigned wanted_stops, stops;
    nascom_callbacks_t callbacks;
    struct {
        nascom_byte_sink_t *take;
        void *context;
    } printer, serial_line;
    struct {
        nascom_sound_sink_t *take;
        void *context;
    } loudspeaker;
    struct {
        nascom_time_source_t *read;
        void *context;
    } wall_clock;
    nascom_instruction_hook_t *on_instruction;
    void *instruction_context;
    nascom_stop_hook_t *on_stop;
    void *stop_context;
    char fault_message[320];

    /* The board's own memory, where a page of it is kept while another covers it. It comes last,
       where it costs nothing until it is touched. */
    struct {
        uint8_t memory[MEMORY_SIZE], marks[MEMORY_SIZE];
    } own;
};

/* Sets up a board that is all zero bytes. It needs parts before it can run; see part.h. */
void nascom_machine_init(nascom_t *machine, const nascom_options_t *options,
                         const nascom_part_t *const *catalogue);

/* Puts the processor and the parts in the state that they have just after switching on. */
void nascom_start_up(nascom_t *machine);

/* For a part's `connect`: gives marks, such as MARK_READ_ONLY, to some of the board's own memory.
 */
void nascom_mark_memory(nascom_t *machine, uint16_t address, size_t size, uint8_t marks);

/* Has the firmware that keeps a cache drop all of it. */
void nascom_drop_caches(nascom_t *machine);

/* The part whose ROM the Z80 sees at an address, or NULL. */
const nascom_fitted_t *nascom_rom_at(const nascom_t *machine, uint16_t address);

/* The native entry at an address, or NULL. */
const nascom_entry_t *nascom_find_entry(const nascom_firmware_t *firmware, uint16_t address);

/* Ends the run after this step, if `reason` is one that the host wants. Returns whether it is. */
bool nascom_machine_stop(nascom_t *machine, nascom_stop_t reason);

/* Whether a breakpoint or a watch that has been hit is to end the run. */
static inline bool host_wants_stop(const nascom_t *machine, nascom_stop_t stop) {
    return machine->on_stop == NULL || machine->on_stop(machine->stop_context, stop);
}

uint8_t nascom_port_read(nascom_t *machine, uint16_t port);
void nascom_port_write(nascom_t *machine, uint16_t port, uint8_t value);

/* What typical Z80 code does in 128 T-states. */
enum {
    FETCHES_IN_128 = 17,
    MEMORY_CYCLES_IN_128 = 36,
};

/* Adds the time that the original took with no wait states, and advances R to match. Charging in
   one piece or in several gives the same clock and the same R. */
static inline void nascom_charge(nascom_t *machine, uint64_t t_states) {
    nascom_z80_t *cpu = &machine->cpu;
    uint64_t before = machine->charge_remainder;
    uint64_t after = before + t_states;
    uint64_t fetches = after * FETCHES_IN_128 / 128 - before * FETCHES_IN_128 / 128;
    machine->charge_remainder = after % 128;
    cpu->r = (cpu->r & 0x80) | ((cpu->r + fetches) & 0x7F);
    cpu->clock += t_states;
    if (UNLIKELY(machine->bus.wait_state)) {
        cpu->clock += after * MEMORY_CYCLES_IN_128 / 128 - before * MEMORY_CYCLES_IN_128 / 128;
    }
}

/* The most that can be charged before the clock reaches the deadline; 0 if it has. */
uint64_t nascom_time_left(const nascom_t *machine);

void nascom_write_marked(nascom_t *machine, uint16_t address, uint8_t value);

/* Stores a byte in the flat array whatever its marks, and tells any cache that relies on it. */
void nascom_change_byte(nascom_t *machine, uint16_t address, uint8_t value);

static inline bool is_native(const nascom_t *machine, uint16_t address) {
    return (machine->bus.marks[address] & MARK_NATIVE) != 0;
}

static inline bool tape_led_is_on(const nascom_t *machine) {
    return (machine->latch & LATCH_TAPE_LED) != 0;
}

/* Tells the host what the monitor's display routine is given. */
static inline void report_display(nascom_t *machine, uint8_t code) {
    if (machine->callbacks.display != NULL) {
        machine->callbacks.display(machine->callbacks.context, code);
    }
}

static inline void report_sound(nascom_t *machine, nascom_sound_t sound) {
    if (machine->loudspeaker.take != NULL) {
        machine->loudspeaker.take(machine->loudspeaker.context, sound, machine->cpu.clock);
    }
}

static inline void mark_as_cached(nascom_t *machine, uint16_t address) {
    machine->bus.marks[address] |= MARK_CACHED;
    machine->cached_pages |= UINT32_C(1) << address / PAGE_BYTES;
}

static inline uint8_t read_byte(const nascom_t *machine, uint16_t address) {
    return machine->bus.memory[address];
}

static inline uint16_t read_word(const nascom_t *machine, uint16_t address) {
    const uint8_t *bytes = machine->bus.memory + address;
    if (UNLIKELY(address == 0xFFFF)) {
        return (uint16_t)(bytes[0] | read_byte(machine, 0) << 8);
    }
    return (uint16_t)(bytes[0] | bytes[1] << 8);
}

static inline void write_byte(nascom_t *machine, uint16_t address, uint8_t value) {
    if (UNLIKELY(machine->bus.marks[address] & Z80_MARKS_ON_WRITE)) {
        nascom_write_marked(machine, address, value);
    } else {
        machine->bus.memory[address] = value;
    }
}

void nascom_write_marked_word(nascom_t *machine, uint16_t address, uint16_t value);

static inline void write_word(nascom_t *machine, uint16_t address, uint16_t value) {
    const uint8_t *marks = machine->bus.marks + address;
    uint8_t *bytes = machine->bus.memory + address;
    if (UNLIKELY(address == 0xFFFF || ((marks[0] | marks[1] << 8) & Z80_MARKS_ON_WRITE * 0x0101))) {
        nascom_write_marked_word(machine, address, value);
    } else {
        bytes[0] = (uint8_t)value;
        bytes[1] = (uint8_t)(value >> 8);
    }
}

static inline void push_word(nascom_t *machine, uint16_t value) {
    machine->cpu.sp -= 2;
    write_word(machine, machine->cpu.sp, value);
}

static inline uint16_t pop_word(nascom_t *machine) {
    machine->cpu.sp += 2;
    return read_word(machine, machine->cpu.sp - 2);
}

/* The three ways for a step to end. */
static inline void jump_to(nascom_t *machine, uint16_t address) {
    machine->cpu.pc = address;
}

static inline void call_then(nascom_t *machine, uint16_t routine, uint16_t next_step) {
    push_word(machine, next_step);
    jump_to(machine, routine);
}

static inline void return_to_caller(nascom_t *machine) {
    jump_to(machine, pop_word(machine));
}

#endif
