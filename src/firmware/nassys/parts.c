/* parts.c: NAS-SYS 3 and NAS-SYS 1 as parts, and how they describe themselves. */
#include "firmware/basic/memory/tokens.h"
#include "firmware/nasbug/nasbug.h"
#include "firmware/nassys/monitor.h"
#include "firmware/nassys/steps.h"

static nascom_chord_t chord_for(const nascom_t *machine, uint8_t code) {
    uint8_t options = read_byte(machine, KOPT);
    nascom_chord_t chord = nascom_plain_chord(&nascom_sys_key_codes, options, code & 0x7F);
    if (chord.key < 0) {
        chord = nascom_plain_chord(&nascom_sys_key_codes, options, (code & 0x7F) ^ 0x40);
        chord.modifiers |= HOLD_CTRL;
    }
    if ((code >= 0x80) != ((options & OPTION_GRAPHICS) != 0)) {
        chord.modifiers |= HOLD_GRAPH;
    }
    return chord;
}

/* Under the X command, output goes first to XOUT, and BASIC does without the screen editor. */
static nascom_input_t input(const nascom_t *machine) {
    bool is_terminal = read_byte(machine, read_word(machine, OUTPUT_TABLE)) == XOUT ||
                       read_byte(machine, read_word(machine, INPUT_TABLE)) == XKBD;
    return is_terminal ? NASCOM_INPUT_TERMINAL : NASCOM_INPUT_SCREEN_EDITOR;
}

static const nascom_monitor_t description = {
    .cursor_pointer = CURSOR,
    .key_map = KMAP + 1,
    .chord_for = chord_for,
    .input = input,
    .cold_start_basic = "J",
    .warm_start_basic = "Z",
    .execute = "E",
    .workspace_end = UOUT_JUMP,
    .names = &nascom_sys_names,
    .explain_fault = nascom_suspect_nasbug,
};

const nascom_part_t nascom_nas_sys_3_part = {
    .name = "nas-sys-3",
    .summary = "NAS-SYS 3, the usual monitor",
    .slots = SLOT_MONITOR,
    .is_standard = true,
    .firmware = &nascom_monitor_firmware,
    .monitor = &description,
};

/* Reads digits, and the spaces that BASIC allows among them. */
static unsigned take_number(const uint8_t **at, const uint8_t *end) {
    unsigned value = 0;
    for (; *at < end && value <= UINT16_MAX && (**at == ' ' || (**at >= '0' && **at <= '9'));
         ++*at) {
        value = **at == ' ' ? value : 10 * value + (**at - '0');
    }
    return value;
}

/* BASIC programs choose their output or input with a DOKE of a table's address. */
static bool selects_table_of_version_1(const uint8_t *at, const uint8_t *end) {
    unsigned pointer = take_number(&at, end);
    if (at == end || *at++ != ',') {
        return false;
    }
    unsigned table = take_number(&at, end);
    return pointer == OUTPUT_TABLE
               ? table > V1_GENERATE_OUTPUT && table <= V1_NORMAL_OUTPUT
               : pointer == INPUT_TABLE && table >= V1_HOOKED_INPUT && table <= V1_TERMINAL_INPUT;
}

static bool needs_version_1(const nascom_file_t *file, const nascom_item_t *item) {
    (void)file;
    for (size_t i = 0; item != NULL && i < item->program_size; i++) {
        if (item->program[i] == TOKEN_DOKE &&
            selects_table_of_version_1(item->program + i + 1, item->program + item->program_size)) {
            return true;
        }
    }
    return false;
}

const nascom_part_t nascom_nas_sys_1_part = {
    .name = "nas-sys-1",
    .summary = "NAS-SYS 1, for programs that use the addresses of its tables",
    .slots = SLOT_MONITOR,
    .is_needed_by = needs_version_1,
    .firmware = &nascom_nas_sys_1_firmware,
    .monitor = &description,
};
