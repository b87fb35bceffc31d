/* part.c: NASBUG as a part: its ROM, the probes on its entry points, and how it describes itself.
 */
#include "firmware/nasbug/recognition.h"
#include "firmware/nasbug/steps.h"

#include <string.h>

/* ---- The ROM ---- */

#define COMMAND(letter, address) letter, WORD(address)

static const nascom_rom_bytes_t rom_bytes[] = {
    ROM_BYTES(0x0000, 0x31, WORD(MONITOR_STACK)), /* programs know NASBUG by these */
    ROM_BYTES(FIRST_VALUES, WORD(USER_STACK), WORD(KEYBOARD_TABLE_SIZE), 0, 0, WORD(KEYBOARD_TABLE),
              WORD(COMMAND_TABLE), JUMP(AT_TRAP), JUMP(AT_CRT), JUMP(AT_IN)),
    ROM_BYTES(TEXT_SIGN_ON, NASBUG_CLEAR, 'N', 'A', 'S', 'B', 'U', 'G', ' ', '4', 0),
    ROM_BYTES(TEXT_ERROR, 'E', 'r', 'r', 'o', 'r', NASBUG_NEW_LINE, 0),
    ROM_BYTES(TEXT_NO_JUMP, '?', '?', NASBUG_NEW_LINE, 0),
    ROM_TEXT(TEXT_INDENT, "  "),
    ROM_BYTES(TEXT_HIDE_SUM, NASBUG_BACKSPACE, NASBUG_BACKSPACE, NASBUG_NEW_LINE, 0),
    ROM_BYTES(TEXT_LAST_LINE, '.', NASBUG_NEW_LINE, 0),
    ROM_BYTES(TEXT_LOADED, NASBUG_HOME, '.', NASBUG_NEW_LINE, 0),
};

static const uint8_t commands[] = {
    COMMAND('A', AT_COMMAND_A), COMMAND('B', AT_COMMAND_B),    COMMAND('C', AT_COMMAND_C),
    COMMAND('D', AT_COMMAND_D), COMMAND('E', AT_COMMAND_E),    COMMAND('G', AT_COMMAND_G),
    COMMAND('I', AT_COMMAND_I), COMMAND('K', AT_COMMAND_K),    COMMAND('L', AT_COMMAND_L),
    COMMAND('M', AT_COMMAND_M), COMMAND('N', AT_COMMAND_N),    COMMAND('O', AT_COMMAND_O),
    COMMAND('Q', AT_COMMAND_Q), COMMAND('R', AT_COMMAND_R),    COMMAND('S', AT_COMMAND_S),
    COMMAND('T', AT_COMMAND_T), COMMAND('W', AT_COMMAND_W),    COMMAND('X', AT_COMMAND_X),
    COMMAND('Z', AT_COMMAND_Z), COMMAND('?', AT_COMMAND_HELP), COMMAND(0, AT_ERROR),
};

static void fill_rom(uint8_t *memory) {
    nascom_put_rom_bytes(memory, rom_bytes, COUNT_OF(rom_bytes));
    memcpy(memory + COMMAND_TABLE, commands, sizeof commands);
    nascom_fill_keyboard_table(memory + KEYBOARD_TABLE, &nascom_bug_key_codes);
}

#define AS_ENTRY_ROW(name, address, function) {address, #name, function},
#define AS_STEP_ROW(name, function) {name, NULL, function},
static const nascom_entry_t entries[] = {NASBUG_ENTRIES(AS_ENTRY_ROW) NASBUG_STEPS(AS_STEP_ROW)};

/* ---- Probes. T2 and B-BUG have these entries at the same addresses. ---- */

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

static void on_execute(nascom_t *machine) {
    nascom_choose_step(machine, machine->cpu.pc == AT_COMMAND_E);
}

static void on_trap(nascom_t *machine) {
    if (read_byte(machine, CONFLG) == 0) {
        nascom_probe_trap(machine);
    }
}

/* The monitor passes these places too, after each of its own commands. */
static void on_way_to_prompt(nascom_t *machine) {
    if (machine->last_pc >= MONITOR_ROM_SIZE) {
        nascom_probe_return(machine);
    }
}

static const nascom_entry_t probes[] = {
    {AT_CRT, NULL, on_display},
    {AT_KBD, NULL, on_scan},
    {AT_CHIN, NULL, nascom_probe_key_wait},
    {AT_START, NULL, nascom_probe_return},
    {AT_RESTART, NULL, on_way_to_prompt},
    {AT_STOPPED, NULL, on_way_to_prompt},
    {AT_COMMAND_LOOP, NULL, on_way_to_prompt},
    {AT_TRAP, NULL, on_trap},
    {AT_COMMAND_E, NULL, on_execute},
    {AT_COMMAND_S, NULL, on_execute},
};

static bool recognises(const uint8_t *image, size_t size) {
    (void)size;
    return is_nasbug(image);
}

static const nascom_firmware_t firmware = {
    .title = "NASBUG",
    .rom = NASCOM_ROM_MONITOR,
    .size = MONITOR_ROM_SIZE,
    .recognises = recognises,
    .fill_rom = fill_rom,
    .entries = entries,
    .entry_count = COUNT_OF(entries),
    .probes = probes,
    .probe_count = COUNT_OF(probes),
};

/* ---- The description ---- */

/* The @ key is the control key. It cannot be held with SHIFT, since the two would type an @. For a
   code that no keys give, it is held alone, which types nothing. */
static nascom_chord_t chord_for(const nascom_t *machine, uint8_t code) {
    uint8_t options = read_byte(machine, KOPT);
    code = code == ESCAPE ? NASBUG_HOME : translate(code & 0x7F, true);
    nascom_chord_t chord = nascom_plain_chord(&nascom_bug_key_codes, options, code);
    if (chord.key >= 0) {
        return chord;
    }
    int control_key = nascom_key_with(nascom_bug_key_codes.alone, '@');
    chord = nascom_plain_chord(&nascom_bug_key_codes, options, code ^ 0x40);
    return chord.modifiers == 0 ? (nascom_chord_t){chord.key, UINT64_C(1) << control_key}
                                : (nascom_chord_t){control_key, 0};
}

static nascom_input_t input(const nascom_t *machine) {
    return read_word(machine, INPUT_HOOK + 1) == AT_XKBD ? NASCOM_INPUT_TERMINAL
                                                         : NASCOM_INPUT_KEYS;
}

static const nascom_monitor_t description = {
    .cursor_pointer = CURSOR,
    .has_steady_cursor = true,
    .key_map = KMAP + 1,
    .chord_for = chord_for,
    .input = input,
    .cold_start_basic = "EFFFA",
    .warm_start_basic = "EFFFD",
    .execute = "E",
    .workspace_end = NMI_JUMP,
    .names = &nascom_bug_names,
};

const nascom_part_t nascom_nasbug_part = {
    .name = "nasbug",
    .slots = SLOT_MONITOR,
    .summary = "NASBUG T4, the Nascom 1's monitor",
    .is_needed_by = nascom_needs_nasbug,
    .firmware = &firmware,
    .monitor = &description,
};
