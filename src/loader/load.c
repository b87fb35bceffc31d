#include "loader/load.h"

#include "formats/listings/program.h"
#include "machine/machine.h"

#include <stdio.h>
#include <string.h>

enum {
    SETTLING_T_STATES = 100000000, /* enough for R to read 64K */
    ERASED_ROM = 0xFF,
};

bool nascom_blame(bool succeeded, const char *file_name, nascom_error_t *error) {
    if (!succeeded && error != NULL) {
        error->file_name = file_name;
    }
    return succeeded;
}

void nascom_add_to_list(char *list, size_t size, const char *name) {
    size_t length = strlen(list);
    snprintf(list + length, size - length, "%s%s", length > 0 ? " and " : "", name);
}

void nascom_settle(nascom_t *machine) {
    uint64_t end = nascom_clock(machine) + SETTLING_T_STATES;
    nascom_stop_t stop = NASCOM_STOP_TIME;
    /* The user's breakpoints and watches are for the program, not for its loading. */
    while (!nascom_waits_for_key(machine) && stop != NASCOM_STOP_KEY_WAIT &&
           stop != NASCOM_STOP_FAULT && nascom_clock(machine) < end) {
        stop = nascom_run(machine, end - nascom_clock(machine), NASCOM_STOP_KEY_WAIT);
    }
}

void nascom_restart(nascom_t *machine) {
    nascom_play_tape(machine, false);
    nascom_reset(machine);
    nascom_settle(machine);
}

/* ---- Memory ---- */

static bool replace_basic(const load_t *load) {
    uint8_t rom[IMAGE_SIZE - BASIC_ROM_ADDRESS];
    memset(rom, ERASED_ROM, sizeof rom);
    for (size_t i = 0; i < load->item->range_count; i++) {
        const nascom_range_t *range = &load->item->ranges[i];
        for (size_t address = range->address; address < range->address + range->size; address++) {
            if (address >= BASIC_ROM_ADDRESS) {
                rom[address - BASIC_ROM_ADDRESS] = range->bytes[address - range->address];
            }
        }
    }
    if (!nascom_install_rom(load->machine, NASCOM_ROM_BASIC, rom, sizeof rom, load->error)) {
        return nascom_blame(false, file_of(load->file)->name, load->error);
    }
    NOTIFY(load, "it loads at E000 or above, so it takes BASIC's place");
    return true;
}

/* Writes the item's bytes from `low` up to `high`, and tells of any that find no RAM. */
static void poke_between(const load_t *load, size_t low, size_t high) {
    size_t lost = 0;
    size_t first_lost = 0;
    for (size_t i = 0; i < load->item->range_count; i++) {
        const nascom_range_t *range = &load->item->ranges[i];
        size_t end = smaller(high, range->address + range->size);
        for (size_t address = range->address > low ? range->address : low; address < end;
             address++) {
            uint8_t byte = range->bytes[address - range->address];
            nascom_poke(load->machine, (uint16_t)address, byte);
            if (nascom_peek(load->machine, (uint16_t)address) != byte && lost++ == 0) {
                first_lost = address;
            }
        }
    }
    if (lost > 0) {
        NOTIFY(load, "%zu bytes from %04zX on were not loaded, because there is no RAM there", lost,
               first_lost);
    }
}

bool nascom_load_memory(const load_t *load) {
    if (nascom_item_touches(load->item, BASIC_ROM_ADDRESS, IMAGE_SIZE) && !replace_basic(load)) {
        return false;
    }
    poke_between(load, 0, BASIC_ROM_ADDRESS);
    load->machine->load_address = load->item->range_count > 0 ? load->item->ranges[0].address : 0;
    return true;
}

/* ---- BASIC ---- */

bool nascom_has_workspace(const nascom_item_t *item) {
    return !item->damaged && nascom_item_touches(item, WORKSPACE_ADDRESS, WORKSPACE_ADDRESS + 1) &&
           nascom_item_touches(item, SAVED_FROM - 1, SAVED_FROM);
}

/* Machine code is often kept after the last line, with the start of the variables moved past it. */
static void load_beside_program(const load_t *load) {
    const nascom_item_t *item = load->item;
    size_t program_end = FIRST_LINE_ADDRESS + item->program_size;
    poke_between(load, 0, WORKSPACE_ADDRESS);
    if (item->damaged || !nascom_item_touches(item, program_end, BASIC_ROM_ADDRESS)) {
        return;
    }
    poke_between(load, program_end, BASIC_ROM_ADDRESS);
    poke_between(load, SAVED_FROM, SAVED_FROM + 2);
    for (int address = SAVED_FROM + 2; address < SAVED_FROM + 6; address++) { /* no arrays */
        nascom_poke(load->machine, (uint16_t)address,
                    nascom_peek(load->machine, (uint16_t)(address - 2)));
    }
}

bool nascom_load_basic(const load_t *load, bool is_started) {
    const char *name = file_of(load->file)->name;
    const nascom_item_t *item = load->item;
    if (!is_started && !nascom_basic_start(load->machine)) {
        return nascom_fail(load->error, name, 0, "it is a BASIC program, but BASIC does not start");
    }
    if (!nascom_basic_load(load->machine, item->program, item->program_size, load->error)) {
        return nascom_blame(false, name, load->error);
    }
    load_beside_program(load);
    return true;
}

bool nascom_load_file(nascom_t *machine, const nascom_file_t *file,
                      const nascom_load_options_t *options, nascom_error_t *error) {
    static const nascom_load_options_t defaults = {0};
    if (file->format == NASCOM_FORMAT_SNAPSHOT) {
        return nascom_blame(nascom_restore_snapshot(machine, file->bytes, file->size, error),
                            file_of(file)->name, error);
    }
    const nascom_item_t *item = nascom_main_item(file, PROGRAM_ITEMS, error);
    if (item == NULL) {
        return false;
    }
    const load_t load = {machine, file, item, options != NULL ? options : &defaults, error};
    if (item->kind != NASCOM_ITEM_BASIC || nascom_has_workspace(item)) {
        return nascom_load_memory(&load);
    }
    bool is_started = nascom_basic_is_started(machine);
    if (!is_started) {
        nascom_restart(machine);
    }
    if (!nascom_load_basic(&load, is_started)) {
        return false;
    }
    if (load.options->wide) {
        nascom_basic_widen(machine);
    }
    nascom_type_direct_commands(&load);
    return true;
}
