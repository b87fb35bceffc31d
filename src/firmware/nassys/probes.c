/* probes.c: watches the documented entry points of each version, so that queued keys, the display
   callback and the reasons to stop work alike for native code and for the owner's image. */
#include "firmware/nassys/probes.h"

#include "firmware/nassys/steps.h"

static void on_blink(nascom_t *machine) {
    machine->blink_address = read_word(machine, CURSOR);
    machine->under_cursor = read_byte(machine, machine->blink_address);
    nascom_begin_key_wait(machine, WAIT_BLINKING);
}

static void on_display(nascom_t *machine) {
    report_display(machine, machine->cpu.a);
}

static void on_trap(nascom_t *machine) {
    if (read_byte(machine, CONFLG) == 0) {
        nascom_probe_trap(machine);
    }
}

static void on_step(nascom_t *machine) {
    nascom_choose_step(machine, read_byte(machine, CONFLG) != 0);
}

#define PROBES(at)                                                                                 \
    {at##_CRT, NULL, on_display}, {at##_KBD, NULL, nascom_probe_scan},                             \
        {at##_RIN, NULL, nascom_probe_key_wait}, {at##_BLINK, NULL, on_blink},                     \
        {at##_START, NULL, nascom_probe_return}, {at##_MRET, NULL, nascom_probe_return},           \
        {at##_TRAP, NULL, on_trap}, {                                                              \
        at##_COMMAND_S, NULL, on_step                                                              \
    }

const nascom_entry_t nascom_nas_sys_3_probes[] = {PROBES(AT)};
const nascom_entry_t nascom_nas_sys_1_probes[] = {PROBES(V1_AT)};
