/* probes.c: watches the documented entry points of each monitor, so that queued keys, the display
   callback and the reasons to stop work alike for native code and for the owner's image. */
#include "firmware/nassys/probes.h"

#include "firmware/nassys/entries.h"
#include "firmware/nassys/layout.h"
#include "firmware/nassys/monitor.h"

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

/* After E, the trap has to run before a native routine does, which may never return. */
static void on_step(nascom_t *machine) {
    bool is_execute = read_byte(machine, CONFLG) != 0;
    machine->stepper.mode = is_execute ? STEP_BEFORE_NATIVE : STEP_OVER_NATIVE;
    machine->stepper.held = false;
}

const nascom_entry_t nascom_nas_sys_3_probes[] = {
    {AT_CRT, NULL, on_display},
    {AT_KBD, NULL, nascom_probe_scan},
    {AT_RIN, NULL, nascom_probe_key_wait},
    {AT_BLINK, NULL, on_blink},
    {AT_START, NULL, nascom_probe_return},
    {AT_MRET, NULL, nascom_probe_return},
    {AT_TRAP, NULL, on_trap},
    {AT_COMMAND_S, NULL, on_step},
};

static const nascom_entry_t nas_sys_1_probes[] = {
    {0x014F, NULL, on_display},
    {0x0088, NULL, nascom_probe_scan},
    {AT_RIN, NULL, nascom_probe_key_wait},
    {0x0072, NULL, on_blink},
    {AT_START, NULL, nascom_probe_return},
    {0x03B2, NULL, nascom_probe_return},
    {0x03F9, NULL, on_step},
    {0x041A, NULL, on_trap},
};

/* These are the bytes by which programs of the time told the monitors apart. */
static bool is_nas_sys_1(const uint8_t *image, size_t size) {
    (void)size;
    return image[1] != 0x33 && image[6] == 0xB2;
}

bool nascom_is_nas_sys_3(const uint8_t *image, size_t size) {
    return image[1] != 0x33 && !is_nas_sys_1(image, size);
}

const nascom_firmware_t nascom_nas_sys_1_firmware = {
    .title = "monitor",
    .rom = NASCOM_ROM_MONITOR,
    .size = MONITOR_ROM_SIZE,
    .recognises = is_nas_sys_1,
    .probes = nas_sys_1_probes,
    .probe_count = COUNT_OF(nas_sys_1_probes),
};

const char *nascom_explain_monitor_fault(const nascom_t *machine, uint16_t address) {
    static const uint16_t nasbug_entries[] = {0x0035, 0x005D, 0x013B, 0x01DB, 0x01DE, 0x0232,
                                              0x0240, 0x0244, 0x025A, 0x0286, 0x0289};
    /* NASBUG left this end of the workspace free, and its programs usually start there. */
    bool is_nasbug = machine->load_address >= 0x0C50 && machine->load_address < 0x0C80;
    for (size_t i = 0; i < COUNT_OF(nasbug_entries); i++) {
        is_nasbug |= nasbug_entries[i] == address;
    }
    return is_nasbug ? "it seems to be written for NASBUG, not NAS-SYS: name an image of NASBUG T2 "
                       "or T4 with --monitor-rom"
                     : NULL;
}
