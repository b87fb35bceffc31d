/* run.c: the loop that shares time between the Z80 and native firmware. */
#include "machine/machine.h"

#include <stdio.h>

enum {
    ALWAYS_WANTED = 0xFF,
    /* A guest can chain steps that charge nothing into a circle. Time must pass even so. */
    MOST_FREE_STEPS = 1000,
};

/* A run is cut to two years at 4 MHz, so that sums of T-states cannot overflow. */
#define LONGEST_RUN ((uint64_t)1 << 48)

bool nascom_machine_stop(nascom_t *machine, nascom_stop_t reason) {
    if ((machine->wanted_stops & reason) == 0) {
        return false;
    }
    machine->stops |= reason;
    machine->bus.deadline = 0;
    return true;
}

void nascom_request_stop(nascom_t *machine) {
    nascom_machine_stop(machine, NASCOM_STOP_REQUESTED);
}

uint64_t nascom_clock(const nascom_t *machine) {
    return machine->cpu.clock;
}

uint64_t nascom_time_left(const nascom_t *machine) {
    if (machine->cpu.clock >= machine->bus.deadline) {
        return 0;
    }
    uint64_t left = machine->bus.deadline - machine->cpu.clock;
    return machine->bus.wait_state ? 1 + (left - 1) * 128 / (128 + MEMORY_CYCLES_IN_128) : left;
}

/* ---- Finding native code ---- */

/* Where in the board's own memory the byte at an address comes from. A ROM may be paged in far from
   the base that its entries count from. The result is too large if the byte is a card's. */
static uintptr_t own_address(const nascom_t *machine, uint16_t address) {
    const uint8_t *bank = machine->pages[address / PAGE_BYTES].read;
    return (uintptr_t)bank - (uintptr_t)machine->own.memory + address % PAGE_BYTES;
}

const nascom_fitted_t *nascom_rom_at(const nascom_t *machine, uint16_t address) {
    uintptr_t own = own_address(machine, address);
    return own < MEMORY_SIZE ? machine->rom_in_page[own / PAGE_BYTES] : NULL;
}

static const nascom_entry_t *search(const nascom_entry_t *entries, size_t count, uint16_t address) {
    for (size_t i = 0; i < count; i++) {
        if (entries[i].address == address) {
            return &entries[i];
        }
    }
    return NULL;
}

const nascom_entry_t *nascom_find_entry(const nascom_firmware_t *firmware, uint16_t address) {
    return search(firmware->entries, firmware->entry_count, address);
}

/* The step at PC, which is marked MARK_NATIVE; NULL if nothing serves it. */
static inline const nascom_entry_t *find_step(const nascom_t *machine) {
    uint16_t address = (uint16_t)own_address(machine, machine->cpu.pc);
    const nascom_fitted_t *rom = machine->rom_in_page[address / PAGE_BYTES];
    const nascom_firmware_t *firmware = rom->part->firmware;
    uint16_t *known = &rom->entry_at[address - firmware->base];
    if (UNLIKELY(*known == 0)) {
        const nascom_entry_t *entry = nascom_find_entry(firmware, address);
        if (entry == NULL) {
            return NULL;
        }
        *known = 1 + (entry - firmware->entries);
    }
    return &firmware->entries[*known - 1];
}

static void run_probes(nascom_t *machine, uint8_t marks) {
    uint16_t pc = machine->cpu.pc;
    if (marks & MARK_RAM_PROBE) {
        search(machine->ram_probes, machine->ram_probe_count, pc)->run(machine);
    }
    if (marks & MARK_PROBE) {
        const nascom_firmware_t *firmware = nascom_rom_at(machine, pc)->part->firmware;
        search(firmware->probes, firmware->probe_count, (uint16_t)own_address(machine, pc))
            ->run(machine);
    }
}

static void report_fault(nascom_t *machine) {
    uint16_t address = machine->cpu.pc;
    const nascom_firmware_t *firmware = nascom_rom_at(machine, address)->part->firmware;
    const nascom_monitor_t *monitor = machine->monitor;
    uint16_t from =
        address == machine->interrupted.pc ? machine->interrupted.last_pc : machine->last_pc;
    const char *cause = monitor->explain_fault ? monitor->explain_fault(machine, address) : NULL;
    snprintf(machine->fault_message, sizeof machine->fault_message,
             "the program jumped from %04X to %04X, which the built-in %s does not serve; %s%s",
             from, address, firmware->title, cause != NULL ? cause : "it needs the original ",
             cause != NULL ? "" : nascom_rom_names[firmware->rom]);
    nascom_machine_stop(machine, NASCOM_STOP_FAULT);
}

const char *nascom_fault_message(const nascom_t *machine) {
    return machine->fault_message;
}

/* ---- The single-step circuit ---- */

static bool is_stepping(const nascom_t *machine) {
    return machine->stepper.fetches_left != 0 || machine->stepper.held;
}

static void raise_step_nmi(nascom_t *machine) {
    machine->stepper = (nascom_stepper_t){0};
    machine->nmi_pending = true;
}

static uint8_t fetches_in_instruction(const nascom_t *machine) {
    uint8_t opcode = read_byte(machine, machine->cpu.pc);
    bool prefixed = opcode == 0xCB || opcode == 0xDD || opcode == 0xED || opcode == 0xFD;
    return prefixed && !machine->cpu.halted ? 2 : 1;
}

static void count_fetches(nascom_t *machine, uint8_t fetches) {
    nascom_stepper_t *stepper = &machine->stepper;
    if (stepper->fetches_left > fetches) {
        stepper->fetches_left -= fetches;
    } else if (stepper->fetches_left == 0) {
        return; /* the instruction itself has re-armed the circuit */
    } else if (stepper->mode == STEP_OVER_NATIVE && is_native(machine, machine->cpu.pc)) {
        *stepper = (nascom_stepper_t){.held = true, .held_sp = machine->cpu.sp};
    } else {
        raise_step_nmi(machine);
    }
}

/* A routine may end with a jump to a hook in RAM, which usually leads straight back to the ROM. */
static bool has_held_routine_returned(const nascom_t *machine) {
    enum {
        OPCODE_JP = 0xC3
    };
    uint16_t pc = machine->cpu.pc;
    uint16_t popped = machine->cpu.sp - machine->stepper.held_sp;
    bool is_passing = popped == 0 && read_byte(machine, pc) == OPCODE_JP &&
                      is_native(machine, read_word(machine, pc + 1));
    return !is_native(machine, pc) && popped < 0x8000 && !is_passing;
}

/* Raises an NMI that is due because of where PC is, and not because of the count. */
static void check_stepper(nascom_t *machine) {
    const nascom_stepper_t *stepper = &machine->stepper;
    if (stepper->held
            ? has_held_routine_returned(machine)
            : stepper->mode == STEP_BEFORE_NATIVE && is_native(machine, machine->cpu.pc)) {
        raise_step_nmi(machine);
    }
}

/* ---- The loop ---- */

/* The parts are a daisy chain, with the first in the catalogue at its head. */
static bool offer_interrupts(nascom_t *machine) {
    for (size_t i = 0; i < machine->part_count; i++) {
        const nascom_fitted_t *fitted = &machine->parts[i];
        if (fitted->part->interrupt != NULL && fitted->part->interrupt(machine, fitted->state)) {
            return true;
        }
    }
    return false;
}

static bool take_interrupt(nascom_t *machine) {
    if (UNLIKELY(is_stepping(machine))) {
        check_stepper(machine);
    }
    if (UNLIKELY(machine->nmi_pending)) {
        machine->nmi_pending = false;
        nascom_z80_nmi(&machine->cpu, &machine->bus);
        return true;
    }
    return UNLIKELY(machine->bus.interrupt_requested) && offer_interrupts(machine);
}

/* Does what is still to do before the code at a marked PC. Returns whether that code may run now.
 */
static bool arrive(nascom_t *machine, uint8_t marks) {
    uint16_t pc = machine->cpu.pc;
    machine->arrival_pc = pc;
    if ((marks & MARK_BREAKPOINT) && machine->arrival < ARRIVAL_PAST_BREAKPOINT) {
        machine->arrival = ARRIVAL_PAST_BREAKPOINT;
        nascom_machine_stop(machine, NASCOM_STOP_BREAKPOINT);
        return false;
    }
    if ((marks & MARK_NATIVE) && find_step(machine) == NULL) {
        machine->arrival = ARRIVAL_NEW;
        report_fault(machine);
        return false;
    }
    if ((marks & (MARK_PROBE | MARK_RAM_PROBE)) && machine->arrival < ARRIVAL_PAST_PROBE) {
        machine->arrival = ARRIVAL_PAST_PROBE;
        run_probes(machine, marks);
        return machine->stops == 0 && machine->cpu.pc == pc;
    }
    return true;
}

static void execute(nascom_t *machine, bool native) {
    nascom_z80_t *cpu = &machine->cpu;
    machine->arrival = ARRIVAL_NEW;
    machine->last_pc = cpu->pc;
    if (native) {
        cpu->after_ei = cpu->after_ld_a_ir = false;
        find_step(machine)->run(machine);
    } else {
        machine->bus.last_jump = cpu->pc;
        nascom_z80_run(cpu, &machine->bus);
        machine->last_pc = machine->bus.last_jump;
    }
}

static void execute_one(nascom_t *machine, bool native) {
    bool counting = machine->stepper.fetches_left != 0;
    uint8_t fetches = native ? 1 : fetches_in_instruction(machine);
    if (machine->on_instruction != NULL && !machine->cpu.halted) {
        machine->on_instruction(machine->instruction_context, machine->cpu.pc);
    }
    machine->bus.deadline = machine->cpu.clock + 1;
    execute(machine, native);
    if (counting) {
        count_fetches(machine, fetches);
    }
}

/* A watch slows Z80 code to this pace only so that its report can name the instruction. */
static bool goes_singly(const nascom_t *machine, bool native) {
    bool debugged = machine->on_instruction != NULL || (machine->watch_count != 0 && !native);
    return is_stepping(machine) || machine->nmi_pending ||
           (machine->bus.interrupt_requested && machine->cpu.iff1) ||
           (debugged && !machine->cpu.halted);
}

/* One native step, one interrupt, or a stretch of Z80 code. */
static void advance(nascom_t *machine) {
    if (machine->arrival_pc != machine->cpu.pc) {
        machine->arrival = ARRIVAL_NEW;
    }
    /* An interrupt between a probe and its instruction would have the probe called twice. */
    uint16_t pc = machine->cpu.pc;
    if (machine->arrival != ARRIVAL_PAST_PROBE && take_interrupt(machine)) {
        machine->interrupted.pc = pc;
        machine->interrupted.last_pc = machine->last_pc;
        return;
    }
    uint8_t marks = machine->cpu.halted ? 0 : machine->bus.marks[machine->cpu.pc];
    if (machine->cpu.halted && !is_stepping(machine) &&
        nascom_machine_stop(machine, NASCOM_STOP_HALT)) {
        return;
    }
    if ((marks & Z80_MARKS_ON_FETCH) && !arrive(machine, marks)) {
        return;
    }
    if (UNLIKELY(goes_singly(machine, marks & MARK_NATIVE))) {
        execute_one(machine, marks & MARK_NATIVE);
    } else {
        execute(machine, marks & MARK_NATIVE);
    }
}

/* Drops the breakpoint or watch whose condition is not met. Returns whether no stop is left. */
static bool passes_over_stops(nascom_t *machine) {
    static const nascom_stop_t conditional[] = {NASCOM_STOP_BREAKPOINT, NASCOM_STOP_WATCH};
    for (size_t i = 0; i < COUNT_OF(conditional); i++) {
        if ((machine->stops & conditional[i]) && !host_wants_stop(machine, conditional[i])) {
            machine->stops &= ~(unsigned)conditional[i];
        }
    }
    return machine->stops == 0;
}

nascom_stop_t nascom_run(nascom_t *machine, uint64_t t_states, unsigned stop_on) {
    uint64_t end = machine->cpu.clock + (t_states < LONGEST_RUN ? t_states : LONGEST_RUN);
    unsigned free_steps = 0;
    machine->wanted_stops = stop_on | ALWAYS_WANTED;
    machine->stops &= machine->wanted_stops;
    while ((LIKELY(machine->stops == 0) || passes_over_stops(machine)) &&
           machine->cpu.clock < end) {
        uint64_t clock = machine->cpu.clock;
        machine->bus.deadline = end;
        advance(machine);
        free_steps = machine->cpu.clock == clock ? free_steps + 1 : 0;
        if (UNLIKELY(free_steps > MOST_FREE_STEPS)) {
            nascom_charge(machine, MOST_FREE_STEPS);
        }
    }
    /* If one step gave several reasons, the next run gives the next. */
    unsigned first = machine->stops & (0U - machine->stops);
    machine->stops -= first;
    machine->wanted_stops = 0;
    return (nascom_stop_t)first;
}
