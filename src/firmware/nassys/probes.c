/* probes.c: watches the documented entry points of each monitor, so that queued keys, the display
   callback and the reasons to stop work alike for native code and for the owner's image. */
#include "firmware/nassys/probes.h"

#include "firmware/nassys/entries.h"
#include "firmware/nassys/layout.h"
#include "firmware/nassys/monitor.h"

enum {
    NASBUG_CURSOR = 0x0C18,
    NASBUG_BACKSPACE = 0x1D,
    NASBUG_CLEAR = 0x1E,
    NASBUG_NEW_LINE = 0x1F,
};

static void on_wait(nascom_t *machine) {
    nascom_begin_key_wait(machine, WAIT_PLAIN);
}

static void on_blink(nascom_t *machine) {
    machine->blink_address = read_word(machine, CURSOR);
    machine->under_cursor = read_byte(machine, machine->blink_address);
    nascom_begin_key_wait(machine, WAIT_BLINKING);
}

static void return_key(nascom_t *machine, uint8_t code) {
    machine->cpu.a = code;
    machine->cpu.f |= FLAG_C;
    return_to_caller(machine);
}

static void on_scan(nascom_t *machine) {
    uint8_t code;
    if (nascom_take_queued_key(machine, &code)) {
        return_key(machine, code);
    }
}

static void on_display(nascom_t *machine) {
    report_display(machine, machine->cpu.a);
}

static void on_return(nascom_t *machine) {
    machine->stepper.held = false; /* a routine that was being stepped over will never return */
    nascom_machine_stop(machine, NASCOM_STOP_MONITOR);
}

static void on_trap(nascom_t *machine) {
    if (read_byte(machine, CONFLG) == 0) {
        on_return(machine);
    }
}

/* After E, the trap has to run before a native routine does, which may never return. */
static void on_step(nascom_t *machine) {
    bool is_execute = read_byte(machine, CONFLG) != 0;
    machine->stepper.mode = is_execute ? STEP_BEFORE_NATIVE : STEP_OVER_NATIVE;
    machine->stepper.held = false;
}

const nascom_entry_t nascom_nas_sys_3_probes[] = {
    {AT_CRT, NULL, on_display}, {AT_KBD, NULL, on_scan},       {AT_RIN, NULL, on_wait},
    {AT_BLINK, NULL, on_blink}, {AT_START, NULL, on_return},   {AT_MRET, NULL, on_return},
    {AT_TRAP, NULL, on_trap},   {AT_COMMAND_S, NULL, on_step},
};

static const nascom_entry_t nas_sys_1_probes[] = {
    {0x014F, NULL, on_display}, {0x0088, NULL, on_scan},     {AT_RIN, NULL, on_wait},
    {0x0072, NULL, on_blink},   {AT_START, NULL, on_return}, {0x03B2, NULL, on_return},
    {0x03F9, NULL, on_step},
};

static const nascom_firmware_t nas_sys_1 = {
    .size = MONITOR_ROM_SIZE,
    .probes = nas_sys_1_probes,
    .probe_count = COUNT_OF(nas_sys_1_probes),
    .cursor_pointer = CURSOR,
};

/* NASBUG has control codes of its own. The host speaks in those of NAS-SYS. */
static uint8_t translate(uint8_t code, bool to_nasbug) {
    static const uint8_t pairs[][2] = {
        {BACKSPACE, NASBUG_BACKSPACE}, {CLEAR_SCREEN, NASBUG_CLEAR}, {ENTER, NASBUG_NEW_LINE}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        if (pairs[i][!to_nasbug] == code) {
            return pairs[i][to_nasbug];
        }
    }
    return code;
}

static void on_nasbug_scan(nascom_t *machine) {
    uint8_t code;
    if (nascom_take_queued_key(machine, &code)) {
        return_key(machine, translate(code, true));
    }
}

static void on_nasbug_display(nascom_t *machine) {
    report_display(machine, translate(machine->cpu.a, false));
}

static const nascom_entry_t nasbug_probes[] = {
    {0x013B, NULL, on_nasbug_display},
    {0x0069, NULL, on_nasbug_scan},
    {0x003E, NULL, on_wait},
    {0x0000, NULL, on_return},
};

static const nascom_firmware_t nasbug = {
    .size = MONITOR_ROM_SIZE,
    .probes = nasbug_probes,
    .probe_count = COUNT_OF(nasbug_probes),
    .cursor_pointer = NASBUG_CURSOR,
    .has_steady_cursor = true,
};

/* These are the bytes by which programs of the time told the monitors apart. */
const nascom_firmware_t *nascom_monitor_for(const uint8_t *image) {
    if (image != NULL && image[1] == 0x33) {
        return &nasbug;
    }
    return image != NULL && image[6] == 0xB2 ? &nas_sys_1 : &nascom_monitor_firmware;
}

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
