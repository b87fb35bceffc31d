/* firmware.c: the PolyDos boot ROM as the machine sees it: its entries, bytes, probes and parts. */
#include "firmware/polydos/polydos.h"
#include "firmware/polydos/rom.h"
#include "hardware/floppy/floppy.h"
#include "hardware/keyboard.h"

enum {
    ROM_SIZE = 0x800,
    SHORTEST_ORIGINAL = 1720,
};

static void place_before(uint8_t *memory, uint16_t step, const char *text, size_t size) {
    memcpy(memory + step - size, text, size);
}

static void fill_rom(uint8_t *memory) {
    static const uint8_t input_list[] = {RKBD, SRLIN, 0};
    memcpy(memory + INPUT_LIST, input_list, sizeof input_list);
    place_before(memory, AFTER_QUESTION, QUESTION, sizeof QUESTION);
    place_before(memory, AFTER_ERROR_OPENING, ERROR_OPENING, sizeof ERROR_OPENING);
    place_before(memory, AFTER_ERROR_CLOSING, ERROR_CLOSING, sizeof ERROR_CLOSING);
    place_before(memory, AFTER_ABORT_TEXT, ABORT_TEXT, sizeof ABORT_TEXT);
    place_before(memory, AFTER_EXEC, "Exec", OVERLAY_NAME_SIZE);
    place_before(memory, AFTER_EMSG, "Emsg", OVERLAY_NAME_SIZE);
}

#define AS_ROUTINE_ROW(name, address, function) {address, "POLYDOS_" #name, function},
#define AS_PLACE_ROW(name, address, function) {address, NULL, function},
#define AS_STEP_ROW(name, function) {name, NULL, function},
static const nascom_entry_t entries[] = {
    POLYDOS_ROUTINES(AS_ROUTINE_ROW) POLYDOS_PLACES(AS_PLACE_ROW) POLYDOS_STEPS(AS_STEP_ROW)};

/* ---- Probes ---- */

static void on_display(nascom_t *machine) {
    report_display(machine, machine->cpu.a);
}

/* While a command file gives the keys, the wait is noted but does not begin. */
static void on_blink(nascom_t *machine) {
    uint16_t sp = machine->cpu.sp;
    machine->blink_address = read_word(machine, CURSOR);
    machine->under_cursor = read_byte(machine, machine->blink_address);
    if (read_byte(machine, COMMAND_FILE) == 0) {
        nascom_begin_key_wait(machine, WAIT_BLINKING);
    } else {
        machine->waits[WAIT_BLINKING] =
            (nascom_key_wait_t){.sp = sp, .return_address = read_word(machine, sp)};
    }
}

/* A cursor shows only once BLINK has turned to the keyboard, as it does when a command file ends.
 */
static void on_scan(nascom_t *machine) {
    machine->waits[WAIT_BLINKING].begun |= read_byte(machine, UNDER_CURSOR) != 0;
    nascom_probe_scan(machine);
}

static const nascom_entry_t probes[] = {
    {POLYDOS_CRT, NULL, on_display},
    {POLYDOS_BLINK, NULL, on_blink},
    {POLYDOS_RKBD, NULL, on_scan},
    {POLYDOS_MRET, NULL, nascom_probe_return},
};

/* ---- The three versions ---- */

/* The ROMs do not name their version. One that is none of the originals may be of any. */
static bool is_version(const uint8_t *image, size_t size, int version) {
    static const uint32_t checksums[] = {[2] = 0x61719792, [3] = 0xDF9E04CE, [4] = 0x84754078};
    uint32_t checksum = size >= SHORTEST_ORIGINAL ? nascom_crc32(image, SHORTEST_ORIGINAL) : 0;
    return checksum == checksums[version] ||
           (checksum != checksums[2] && checksum != checksums[3] && checksum != checksums[4]);
}

#define VERSION(number, words, ...)                                                                \
    static bool is_version_##number(const uint8_t *image, size_t size) {                           \
        return is_version(image, size, number);                                                    \
    }                                                                                              \
    static void connect_##number(nascom_t *machine, void *state) {                                 \
        (void)state;                                                                               \
        nascom_set_floppy_card(machine, (floppy_card_t){__VA_ARGS__});                             \
    }                                                                                              \
    static const nascom_firmware_t firmware_##number = {                                           \
        .title = "PolyDos ROM",                                                                    \
        .base = BOOT,                                                                              \
        .size = ROM_SIZE,                                                                          \
        .rom = NASCOM_ROM_DISK,                                                                    \
        .recognises = is_version_##number,                                                         \
        .fill_rom = fill_rom,                                                                      \
        .entries = entries,                                                                        \
        .entry_count = COUNT_OF(entries),                                                          \
        .probes = probes,                                                                          \
        .probe_count = COUNT_OF(probes),                                                           \
    };                                                                                             \
    const nascom_part_t nascom_polydos_##number##_part = {                                         \
        .name = "polydos" #number,                                                                 \
        .summary = (words),                                                                        \
        .slots = SLOT_DISK_SYSTEM,                                                                 \
        .needs = {&nascom_floppy_part},                                                            \
        .connect = connect_##number,                                                               \
        .firmware = &firmware_##number,                                                            \
    }

VERSION(2, "PolyDos 2 and the Gemini disk card, for disks of 35 tracks", .shape = SHAPE_POLYDOS_35);
VERSION(3, "PolyDos 3 and the Lucas disk card, for disks of 80 tracks", .is_lucas = true,
        .shape = SHAPE_POLYDOS_80);
VERSION(4, "PolyDos 4 and the Gemini disk card, for disks of 80 tracks",
        .needs_disk_to_be_ready = true, .shape = SHAPE_POLYDOS_80);
