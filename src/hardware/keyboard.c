/* keyboard.c: the two ways to type: keys held on the matrix, and codes queued for the monitor. */
#include "machine/machine.h"

#include <string.h>

enum {
    KEYS_IN_ROW = 7,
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

uint32_t nascom_keyboard_reads(const nascom_t *machine, int row) {
    return machine->row_reads[(unsigned)row % KEYBOARD_ROWS];
}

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
           !nascom_uart_has_input(&machine->uart, tape_led_is_on(machine));
}

bool nascom_waits_for_key(const nascom_t *machine) {
    return machine->keys.count == 0 && needs_key(machine);
}

static void report_key_wait(nascom_t *machine) {
    if (nascom_waits_for_key(machine)) {
        nascom_machine_stop(machine, NASCOM_STOP_KEY_WAIT);
    }
}

void nascom_begin_key_wait(nascom_t *machine, nascom_wait_kind_t kind) {
    uint16_t sp = machine->cpu.sp;
    machine->waits[kind] =
        (nascom_key_wait_t){.begun = true, .sp = sp, .return_address = read_word(machine, sp)};
    report_key_wait(machine);
}

bool nascom_take_queued_key(nascom_t *machine, uint8_t *code) {
    report_key_wait(machine);
    if (machine->keys.count == 0 || !needs_key(machine)) {
        return false;
    }
    nascom_serve_key_wait(machine);
    *code = queue_take(&machine->keys);
    return true;
}
