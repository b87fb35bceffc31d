/* part.c: NASBUG as a part: how it describes itself, and the probes on its entry points. */
#include "firmware/nasbug/nasbug.h"

#include "firmware/nassys/layout.h"
#include "firmware/nassys/monitor.h"

enum {
    NASBUG_CURSOR = 0x0C18,
    NASBUG_BACKSPACE = 0x1D,
    NASBUG_CLEAR = 0x1E,
    NASBUG_NEW_LINE = 0x1F,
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

static void on_scan(nascom_t *machine) {
    uint8_t code;
    if (nascom_take_queued_key(machine, &code)) {
        nascom_return_key(machine, translate(code, true));
    }
}

static void on_display(nascom_t *machine) {
    report_display(machine, translate(machine->cpu.a, false));
}

static const nascom_entry_t probes[] = {
    {0x013B, NULL, on_display},
    {0x0069, NULL, on_scan},
    {0x003E, NULL, nascom_probe_key_wait},
    {0x0000, NULL, nascom_probe_return},
};

/* Programs of the time knew it by this byte too. */
static bool recognises(const uint8_t *image, size_t size) {
    (void)size;
    return image[1] == 0x33;
}

static const nascom_firmware_t firmware = {
    .title = "monitor",
    .rom = NASCOM_ROM_MONITOR,
    .size = MONITOR_ROM_SIZE,
    .recognises = recognises,
    .probes = probes,
    .probe_count = COUNT_OF(probes),
};

static const nascom_monitor_t description = {
    .cursor_pointer = NASBUG_CURSOR,
    .has_steady_cursor = true,
    .key_map = KMAP + 1,
    .chord_for = nascom_sys_chord_for,
    .cold_start_basic = "EFFFA",
    .warm_start_basic = "EFFFD",
    .execute = "E",
};

const nascom_part_t nascom_nasbug_part = {
    .name = "nasbug",
    .slots = SLOT_MONITOR,
    .summary = "NASBUG T4, the Nascom 1's monitor",
    .firmware = &firmware,
    .monitor = &description,
};
