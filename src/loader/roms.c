/* roms.c: fitting the owner's ROM images, from files of any format. */
#include "loader/roms.h"

#include "hardware/eprom.h"
#include "machine/machine.h"

#include <stdio.h>
#include <string.h>

/* ---- An image that is said to be of a certain ROM ---- */

/* A monitor's dump is at 0000 and BASIC's at E000. Any other is wherever its owner had the chip. */
static bool install_item(nascom_t *machine, nascom_rom_t rom, const nascom_item_t *item,
                         nascom_error_t *error) {
    const nascom_range_t *range = &item->ranges[0];
    unsigned address = rom == NASCOM_ROM_BASIC ? BASIC_ROM_ADDRESS : 0;
    if (item->damaged || item->range_count != 1) {
        return nascom_fail(error, NULL, 0, "a ROM image must have no gaps");
    }
    if ((rom == NASCOM_ROM_MONITOR || rom == NASCOM_ROM_BASIC) && range->address != address) {
        return nascom_fail(error, NULL, 0, "it covers %04X-%04zX, but %s", range->address,
                           range->address + range->size - 1,
                           rom == NASCOM_ROM_BASIC
                               ? "BASIC is 8192 bytes, at E000-FFFF"
                               : "a monitor is 1024 or 2048 bytes, at 0000-03FF or 0000-07FF");
    }
    return nascom_install_rom(machine, rom, range->bytes, range->size, error);
}

bool nascom_install_rom_file(nascom_t *machine, nascom_rom_t rom, const char *file_name,
                             const uint8_t *data, size_t size, const nascom_read_options_t *options,
                             nascom_error_t *error) {
    nascom_format_t format = nascom_detect_format(data, size);
    bool is_chip_size = size <= IMAGE_SIZE - BASIC_ROM_ADDRESS && (size & (size - 1)) == 0;
    if (format != NASCOM_FORMAT_DUMP && format != NASCOM_FORMAT_HEX &&
        (format != NASCOM_FORMAT_TAPE || is_chip_size)) {
        return nascom_blame(nascom_install_rom(machine, rom, data, size, error), file_name, error);
    }
    nascom_file_t *file = nascom_read_file(file_name, data, size, options, error);
    bool done = file != NULL &&
                nascom_blame(install_item(machine, rom, file->items[0], error), file_name, error);
    nascom_free_file(file);
    return done;
}

bool nascom_install_eprom(nascom_t *machine, const nascom_file_t *file, nascom_error_t *error) {
    const char *name = file_of(file)->name;
    const nascom_item_t *item = nascom_main_item(file, PROGRAM_ITEMS, error);
    if (item != NULL && item->damaged) {
        return nascom_fail(error, name, 0, "it is damaged, and an EPROM's image must be whole");
    }
    return item != NULL && nascom_blame(nascom_add_eprom(machine, item, error), name, error);
}

/* ---- Images that are known by their content ---- */

bool nascom_fit_rom_file(nascom_t *machine, const nascom_file_t *file, nascom_error_t *error) {
    const nascom_item_t *item = file->items[0];
    return nascom_blame(install_item(machine, item->rom, item, error), file_of(file)->name, error);
}

/* Takes out what came with the last program. A machine with none of it is left alone. */
static bool return_lent_roms(nascom_t *machine, nascom_error_t *error) {
    bool done = true;
    for (nascom_rom_t rom = 0; done && (int)rom < ROM_KINDS; rom++) {
        done = !(machine->lent_roms >> rom & 1) || nascom_remove_rom(machine, rom, error);
    }
    return done;
}

bool nascom_lend_packed_roms(const load_t *load, char *names, size_t size) {
    nascom_t *machine = load->machine;
    if (!return_lent_roms(machine, load->error)) {
        return false;
    }
    const file_t *file = file_of(load->file);
    for (nascom_rom_t rom = 0; rom < COUNT_OF(file->packed_roms); rom++) {
        const nascom_bytes_t *image = &file->packed_roms[rom].bytes;
        if (image->size == 0 || machine->images[rom].size != 0) {
            continue;
        }
        if (!nascom_install_rom(machine, rom, image->data, image->size, load->error)) {
            return nascom_blame(false, file->name, load->error);
        }
        machine->lent_roms |= 1U << rom;
        char name[32];
        snprintf(name, sizeof name, "its own %s", nascom_rom_names[rom]);
        nascom_add_to_list(names, size, name);
    }
    return true;
}
