/* firmware.c: NAS-DOS as the machine sees it: its entries, the bytes of its ROM, and its part. */
#include "firmware/nasdos/nasdos.h"
#include "firmware/nasdos/rom.h"
#include "hardware/floppy/floppy.h"

enum {
    ROM_SIZE = 0x1000,
    DISK_FACTS = 0xD024,
};

static void fill_rom(uint8_t *memory) {
#define AS_NUMBER(number, function) number,
    static const uint8_t numbers[] = {NASDOS_ROUTINES(AS_NUMBER)};
    uint8_t *list = memory + FIRST_ROUTINE_LIST;
    for (size_t i = 0; i < sizeof numbers; i++, list += 3) {
        list[0] = numbers[i];
        put_word(list + 1, ROUTINES + numbers[i]);
    }
    list[0] = 0;

    uint8_t *table = memory + FIRST_COMMAND_TABLE;
    for (int letter = 'A'; letter <= 'Z'; letter++, table += 2) {
        put_word(table, strchr(NASDOS_COMMAND_LETTERS, letter) ? COMMANDS + letter : NO_COMMAND);
    }

    memory[NASDOS_COLD_JUMP] = memory[NASDOS_WARM_JUMP] = JUMP_OPCODE;
    put_word(memory + NASDOS_COLD_JUMP + 1, NASDOS_COLD_START);
    put_word(memory + NASDOS_WARM_JUMP + 1, NASDOS_WARM_START);

    /* The sides that a drive number names, the tracks, and the last drive number. */
    memcpy(memory + DISK_FACTS, (const uint8_t[]){1, VOLUME_TRACKS, DRIVE_NUMBERS - 1}, 3);
}

#define AS_ENTRY_ROW(name, address, function) {address, #name, function},
#define AS_STEP_ROW(name, function) {name, NULL, function},
#define AS_ROUTINE_ROW(number, function) {ROUTINES + (number), NULL, nascom_nasdos_routine},
#define COMMAND(letter)                                                                            \
    { COMMANDS + (letter), NULL, nascom_nasdos_command }
// clang-format off
static const nascom_entry_t entries[] = {
    NASDOS_ENTRIES(AS_ENTRY_ROW)
    NASDOS_STEPS(AS_STEP_ROW)
    NASDOS_ROUTINES(AS_ROUTINE_ROW)
    COMMAND(0), COMMAND('B'), COMMAND('C'), COMMAND('D'), COMMAND('E'), COMMAND('F'), COMMAND('L'),
    COMMAND('O'), COMMAND('P'), COMMAND('R'), COMMAND('S'), COMMAND('U'), COMMAND('V'),
    COMMAND('W'), COMMAND('Z'),
};
// clang-format on

/* The other disk ROMs have half the size. */
static bool is_nasdos(const uint8_t *image, size_t size) {
    (void)image;
    return size > ROM_SIZE / 2;
}

static const nascom_firmware_t firmware = {
    .title = "NAS-DOS",
    .base = NASDOS_COLD_JUMP,
    .size = ROM_SIZE,
    .rom = NASCOM_ROM_DISK,
    .recognises = is_nasdos,
    .fill_rom = fill_rom,
    .entries = entries,
    .entry_count = COUNT_OF(entries),
};

static void connect(nascom_t *machine, void *state) {
    (void)state;
    nascom_set_floppy_card(machine, (floppy_card_t){.is_lucas = true, .shape = SHAPE_NASDOS});
}

const nascom_part_t nascom_nasdos_part = {
    .name = "nasdos",
    .summary = "NAS-DOS 1.4 and the Lucas disk card",
    .slots = SLOT_DISK_SYSTEM,
    .needs = {&nascom_floppy_part},
    .connect = connect,
    .firmware = &firmware,
};
