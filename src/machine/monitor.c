/* monitor.c: answers the host's questions from the description of the monitor that is fitted. */
#include "machine/machine.h"

nascom_chord_t nascom_chord_for(const nascom_t *machine, uint8_t code) {
    return machine->monitor->chord_for(machine, code);
}

uint64_t nascom_keys_known(const nascom_t *machine) {
    uint16_t map = machine->monitor->key_map;
    uint64_t keys = 0;
    for (int i = 0; map != 0 && i < KEYBOARD_ROWS; i++) {
        keys |= (uint64_t)read_byte(machine, map + i) << 8 * ((i + 1) % KEYBOARD_ROWS);
    }
    return keys;
}

nascom_input_t nascom_monitor_input(const nascom_t *machine) {
    const nascom_monitor_t *monitor = machine->monitor;
    return monitor->input != NULL ? monitor->input(machine) : NASCOM_INPUT_KEYS;
}

const char *nascom_basic_command(const nascom_t *machine) {
    return machine->monitor->cold_start_basic;
}
