/* parts.c: NAS-SYS 3 and NAS-SYS 1 as parts, and how they describe themselves. */
#include "firmware/nassys/layout.h"
#include "firmware/nassys/monitor.h"
#include "firmware/nassys/probes.h"

/* Under the X command, output goes first to XOUT, and BASIC does without the screen editor. */
static nascom_input_t input(const nascom_t *machine) {
    bool is_terminal = read_byte(machine, read_word(machine, OUTPUT_TABLE)) == XOUT ||
                       read_byte(machine, read_word(machine, INPUT_TABLE)) == XKBD;
    return is_terminal ? NASCOM_INPUT_TERMINAL : NASCOM_INPUT_SCREEN_EDITOR;
}

static const nascom_monitor_t description = {
    .cursor_pointer = CURSOR,
    .key_map = KMAP + 1,
    .chord_for = nascom_sys_chord_for,
    .input = input,
    .cold_start_basic = "J",
    .warm_start_basic = "Z",
    .execute = "E",
    .explain_fault = nascom_explain_monitor_fault,
};

const nascom_part_t nascom_nas_sys_3_part = {
    .name = "nas-sys-3",
    .summary = "NAS-SYS 3, the usual monitor",
    .slots = SLOT_MONITOR,
    .is_standard = true,
    .firmware = &nascom_monitor_firmware,
    .monitor = &description,
};

const nascom_part_t nascom_nas_sys_1_part = {
    .name = "nas-sys-1",
    .summary = "NAS-SYS 1, for programs that use the addresses of its tables",
    .slots = SLOT_MONITOR,
    .firmware = &nascom_nas_sys_1_firmware,
    .monitor = &description,
};
