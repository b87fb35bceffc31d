#include "firmware/vfc/map80.h"

#include "firmware/vfc/bios.h"
#include "firmware/vfc/screen.h"
#include "hardware/floppy/floppy.h"
#include "hardware/map80/cards.h"
#include "machine/registers.h"

enum {
    OPCODE_JR = 0x18
};

/* Tells the host of the text, without the sequences that place it. */
static void on_output(nascom_t *machine) {
    uint8_t code = low(machine->cpu.bc);
    bool is_text =
        code >= ' ' || code == CODE_RETURN || code == CODE_LINE_FEED || code == CODE_BACKSPACE;
    if (is_text && read_work(machine, WORK_ESCAPE) == 0) {
        report_display(machine, code);
    }
}

/* Entries that are two bytes apart can only be relative jumps. */
static bool is_vfc_rom(const uint8_t *image, size_t size) {
    return size == VFC_ROM_SIZE && image[VFC_INITIALISE] == OPCODE_JR &&
           image[VFC_INPUT_STATUS] == OPCODE_JR;
}

static const nascom_entry_t entries[] = {
    {VFC_BOOT, "VFC_BOOT", nascom_vfc_boot},
    {VFC_INITIALISE, "VFC_INIT", nascom_vfc_initialise},
    {VFC_INPUT_STATUS, "VFC_STATUS", nascom_vfc_input_status},
    {VFC_INPUT, "VFC_INPUT", nascom_vfc_input},
    {VFC_OUTPUT, "VFC_OUTPUT", nascom_vfc_output},
    {VFC_RESTORE_HEAD, NULL, nascom_vfc_restore_head},
    {VFC_AWAIT_HEAD, NULL, nascom_vfc_await_head},
    {VFC_READ_BOOT_SECTOR, NULL, nascom_vfc_read_boot_sector},
    {VFC_AWAIT_DISK, NULL, nascom_vfc_await_disk},
    {VFC_AWAIT_RESET, NULL, nascom_vfc_await_reset},
};

static const nascom_entry_t probes[] = {
    {VFC_BOOT, NULL, nascom_bios_probe_boot},
    {VFC_OUTPUT, NULL, on_output},
};

static const nascom_firmware_t firmware = {
    .title = "VFC ROM",
    .size = VFC_ROM_SIZE,
    .rom = NASCOM_ROM_DISK,
    .recognises = is_vfc_rom,
    .entries = entries,
    .entry_count = COUNT_OF(entries),
    .probes = probes,
    .probe_count = COUNT_OF(probes),
};

static void connect(nascom_t *machine, void *state) {
    (void)state;
    nascom_set_floppy_card(machine, (floppy_card_t){.needs_disk_to_be_ready = true,
                                                    .shows_index = true,
                                                    .shape = SHAPE_CPM_80});
}

static bool is_blank(const nascom_t *machine) {
    nascom_text_t text;
    nascom_read_text(machine, &text);
    for (int cell = 0; cell < text.rows * text.columns; cell++) {
        if (text.codes[cell / text.columns][cell % text.columns] > ' ') {
            return false;
        }
    }
    return true;
}

/* A system that never reaches CP/M's BDOS may still be a program of its own, if it shows something.
 */
const char *nascom_map80_boot_fault(const nascom_t *machine) {
    const nascom_bios_t *bios = nascom_bios_of(machine);
    bool has_failed = bios->boots > MOST_BOOTS || bios->trouble == BOOT_HAS_NO_SYSTEM ||
                      (!bios->knows_conin && is_blank(machine));
    return has_failed
               ? "its system does not start: it is damaged, or for other hardware than the MAP80"
               : NULL;
}

const nascom_part_t nascom_map80_part = {
    .name = "map80",
    .summary = "The MAP80 CP/M machine: 256K, 80 by 25 characters, four drives and a clock",
    .slots = SLOT_MONITOR | SLOT_BASIC | SLOT_SCREEN | SLOT_DISK_SYSTEM,
    .needs = {&nascom_floppy_part, &nascom_map80_ram_part, &nascom_vfc_part, &nascom_clock_part},
    .state_size = sizeof(nascom_bios_t),
    .code_state = nascom_bios_code_state,
    .reset = nascom_bios_reset,
    .connect = connect,
    .probe_ram = nascom_bios_probe_ram,
    .firmware = &firmware,
    .monitor = &nascom_bios_monitor,
};
