/* keyboard.c: port 0, and the two ways to type: keys held on the matrix, and codes queued for the
   monitor. */
#include "hardware/keyboard.h"

#include "hardware/standard_parts.h"
#include "hardware/uart.h"

#include <string.h>

enum {
    KEYS_IN_ROW = 7,
    NASCOM_1_KEYS = 0x3F, /* its keyboard has nothing on bit 6, and no CTRL */
    FETCHES_TO_NMI = 4,
    /* An input hook has this much stack before it no longer counts as inside the wait. */
    DEEPEST_WAIT = 0x200,
};

static const char key_names[KEYBOARD_ROWS][KEYS_IN_ROW][6] = {
    {"BS", "ENTER", "-", "CTRL", "SHIFT", "@", "CH"},
    {"H", "B", "5", "F", "X", "T", "UP"},
    {"J", "N", "6", "D", "Z", "Y", "LEFT"},
    {"K", "M", "7", "E", "S", "U", "DOWN"},
    {"L", ",", "8", "W", "A", "I", "RIGHT"},
    {";", ".", "9", "3", "Q", "O", "GRAPH"},
    {":", "/", "0", "2", "1", "P", "["},
    {"G", "V", "4", "C", "SPACE", "R", "]"},
};

/* ---- The matrix ---- */

int nascom_find_key(const char *name) {
    for (int row = 0; row < KEYBOARD_ROWS; row++) {
        for (int bit = 0; bit < KEYS_IN_ROW; bit++) {
            if (strcmp(name, key_names[row][bit]) == 0) {
                return 8 * row + bit;
            }
        }
    }
    return -1;
}

int nascom_key_with(const nascom_key_legend_t legend, uint8_t code) {
    const char *found =
        code != 0 && code != '~' ? memchr(legend, code, sizeof(nascom_key_legend_t)) : NULL;
    return found != NULL ? (int)(found - (const char *)legend) : -1;
}

void nascom_set_key(nascom_t *machine, int key, bool down) {
    if (key < 0 || key >= 8 * KEYBOARD_ROWS || key % 8 >= KEYS_IN_ROW) {
        return;
    }
    uint8_t *row = &machine->keyboard.keys_down[key / 8];
    uint8_t mask = 1 << key % 8;
    *row = down ? *row | mask : *row & ~mask;
}

void nascom_release_keys(nascom_t *machine) {
    memset(machine->keyboard.keys_down, 0, sizeof machine->keyboard.keys_down);
}

uint64_t nascom_keys_held(const nascom_t *machine) {
    uint64_t keys = 0;
    for (int row = 0; row < KEYBOARD_ROWS; row++) {
        keys |= (uint64_t)machine->keyboard.keys_down[row] << 8 * row;
    }
    return keys;
}

uint32_t nascom_keyboard_reads(const nascom_t *machine, int row) {
    return machine->row_reads[(unsigned)row % KEYBOARD_ROWS];
}

/* ---- Queued codes ---- */

size_t nascom_queue_keys(nascom_t *machine, const uint8_t *codes, size_t count) {
    return queue_add(&machine->keys, codes, count);
}

size_t nascom_queued_keys(const nascom_t *machine) {
    return machine->keys.count;
}

void nascom_drop_queued_keys(nascom_t *machine) {
    machine->keys.count = 0;
}

static uint16_t depth_inside(const nascom_t *machine, nascom_wait_kind_t kind) {
    return machine->waits[kind].sp - machine->cpu.sp;
}

bool nascom_key_wait_lasts(const nascom_t *machine, nascom_wait_kind_t kind) {
    const nascom_key_wait_t *wait = &machine->waits[kind];
    return wait->begun && depth_inside(machine, kind) <= DEEPEST_WAIT &&
           read_word(machine, wait->sp) == wait->return_address;
}

/* A hook may wait in one way inside a wait of the other kind. */
static nascom_wait_kind_t innermost_wait(const nascom_t *machine) {
    bool is_blinking_inside =
        !nascom_key_wait_lasts(machine, WAIT_PLAIN) ||
        (nascom_key_wait_lasts(machine, WAIT_BLINKING) &&
         depth_inside(machine, WAIT_BLINKING) < depth_inside(machine, WAIT_PLAIN));
    return is_blinking_inside ? WAIT_BLINKING : WAIT_PLAIN;
}

void nascom_serve_key_wait(nascom_t *machine) {
    machine->waits[innermost_wait(machine)].served = true;
}

/* Inside a wait that has had nothing, with nothing on its way from the tape or the serial line. */
static bool needs_key(const nascom_t *machine) {
    nascom_wait_kind_t kind = innermost_wait(machine);
    return nascom_key_wait_lasts(machine, kind) && !machine->waits[kind].served &&
           !nascom_uart_has_input(machine);
}

bool nascom_waits_for_key(const nascom_t *machine) {
    const nascom_monitor_t *monitor = machine->monitor;
    return machine->keys.count == 0 &&
           (monitor->wants_key != NULL ? monitor->wants_key(machine) : needs_key(machine));
}

void nascom_report_key_wait(nascom_t *machine) {
    if (nascom_waits_for_key(machine)) {
        nascom_machine_stop(machine, NASCOM_STOP_KEY_WAIT);
    }
}

void nascom_begin_key_wait(nascom_t *machine, nascom_wait_kind_t kind) {
    uint16_t sp = machine->cpu.sp;
    machine->waits[kind] =
        (nascom_key_wait_t){.begun = true, .sp = sp, .return_address = read_word(machine, sp)};
    nascom_report_key_wait(machine);
}

bool nascom_take_queued_key(nascom_t *machine, uint8_t *code) {
    nascom_report_key_wait(machine);
    if (machine->keys.count == 0 || !needs_key(machine)) {
        return false;
    }
    nascom_serve_key_wait(machine);
    *code = queue_take(&machine->keys);
    return true;
}

void nascom_return_key(nascom_t *machine, uint8_t code) {
    machine->cpu.a = code;
    machine->cpu.f |= FLAG_C;
    return_to_caller(machine);
}

void nascom_probe_key_wait(nascom_t *machine) {
    nascom_begin_key_wait(machine, WAIT_PLAIN);
}

void nascom_probe_scan(nascom_t *machine) {
    uint8_t code;
    if (nascom_take_queued_key(machine, &code)) {
        nascom_return_key(machine, code);
    }
}

void nascom_probe_return(nascom_t *machine) {
    machine->stepper.held = false; /* a routine that was being stepped over will never return */
    nascom_machine_stop(machine, NASCOM_STOP_MONITOR);
}

void nascom_probe_trap(nascom_t *machine) {
    if (nascom_machine_stop(machine, NASCOM_STOP_TRAP)) {
        machine->stepper.held = false;
    } else {
        nascom_probe_return(machine);
    }
}

/* ---- Port 0 ---- */

static bool is_break_test(const nascom_t *machine) {
    const nascom_fitted_t *rom = nascom_rom_at(machine, machine->last_pc);
    return rom != NULL && rom->has_image && rom->part->firmware->tests_for_break;
}

static uint8_t read_row(nascom_t *machine, void *state, uint8_t port) {
    (void)state, (void)port;
    const nascom_keyboard_t *keyboard = &machine->keyboard;
    if (keyboard->typed_keys != 0) {
        return ~(keyboard->typed_keys >> 8 * keyboard->row);
    }
    uint8_t down = keyboard->keys_down[keyboard->row];
    if (machine->options.model == NASCOM_MODEL_1) {
        down &= keyboard->row == 0 ? NASCOM_1_KEYS & ~HOLD_CTRL : NASCOM_1_KEYS;
    }
    if (keyboard->row != 0 || !is_break_test(machine)) {
        machine->row_reads[keyboard->row]++;
    }
    return ~down;
}

/* The latch also drives the single-step circuit, the tape LED and two spare bits. */
static void write_latch(nascom_t *machine, void *state, uint8_t port, uint8_t value) {
    (void)state, (void)port;
    uint8_t changed = machine->latch ^ value;
    uint8_t raised = changed & value;
    machine->latch = value;
    if (value & LATCH_KEYBOARD_RESET) {
        machine->keyboard.row = 0;
    } else if (raised & LATCH_KEYBOARD_CLOCK) {
        machine->keyboard.row = (machine->keyboard.row + 1) % KEYBOARD_ROWS;
    }
    if ((raised & LATCH_KEYBOARD_RESET) && machine->monitor->on_scan != NULL) {
        machine->monitor->on_scan(machine);
    }
    if (changed & LATCH_SINGLE_STEP) {
        machine->stepper.fetches_left = raised & LATCH_SINGLE_STEP ? FETCHES_TO_NMI : 0;
        machine->bus.deadline = 0; /* the run loop does the counting */
    }
    if ((changed & LATCH_AUDIBLE) && machine->callbacks.port0 != NULL) {
        machine->callbacks.port0(machine->callbacks.context, value, machine->cpu.clock);
    }
    if (changed & LATCH_TAPE_LED) {
        nascom_machine_stop(machine, NASCOM_STOP_TAPE_LED);
    }
}

static void reset(nascom_t *machine, void *state) {
    write_latch(machine, state, PORT_LATCH, 0);
    nascom_drop_queued_keys(machine);
    machine->keyboard.typed_keys = 0;
    memset(machine->waits, 0, sizeof machine->waits);
}

static void code_state(nascom_codec_t *codec, nascom_t *machine, void *state) {
    (void)state;
    for (int row = 0; row < KEYBOARD_ROWS; row++) {
        CODE_UP_TO(codec, machine->keyboard.keys_down[row], 0x7F);
    }
    CODE_UP_TO(codec, machine->keyboard.row, KEYBOARD_ROWS - 1);
    for (int kind = 0; kind < WAIT_KINDS; kind++) {
        CODE_FLAG(codec, machine->waits[kind].begun);
        CODE_FLAG(codec, machine->waits[kind].served);
        CODE(codec, machine->waits[kind].sp);
        CODE(codec, machine->waits[kind].return_address);
    }
    CODE(codec, machine->blink_address);
    CODE(codec, machine->under_cursor);
    nascom_code_queue(codec, &machine->keys);
}

const nascom_part_t nascom_keyboard_part = {
    .name = "keyboard",
    .is_standard = true,
    .code_state = code_state,
    .reset = reset,
    .ports = {{PORT_KEYBOARD, 1}},
    .read_port = read_row,
    .write_port = write_latch,
};
