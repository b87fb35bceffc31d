/* board.c: fitting parts to the board, and making a working machine of those that are fitted. */
#include "machine/machine.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- The list of parts that are fitted ---- */

const nascom_fitted_t *nascom_find_fitted(const nascom_t *machine, const nascom_part_t *part) {
    for (size_t i = 0; i < machine->part_count; i++) {
        if (machine->parts[i].part == part) {
            return &machine->parts[i];
        }
    }
    return NULL;
}

void *nascom_part_state(const nascom_t *machine, const nascom_part_t *part) {
    const nascom_fitted_t *fitted = nascom_find_fitted(machine, part);
    return fitted != NULL ? fitted->state : NULL;
}

const nascom_part_t *nascom_find_part(const nascom_t *machine, const char *name) {
    const nascom_part_t *const *part = machine->catalogue;
    while (*part != NULL && strcmp((*part)->name, name) != 0) {
        part++;
    }
    return *part;
}

static size_t place_in_catalogue(const nascom_t *machine, const nascom_part_t *part) {
    size_t place = 0;
    while (machine->catalogue[place] != NULL && machine->catalogue[place] != part) {
        place++;
    }
    return place;
}

static void take_out(nascom_t *machine, size_t index) {
    nascom_fitted_t *fitted = &machine->parts[index];
    nascom_unpage(machine);
    if (fitted->part->release != NULL) {
        fitted->part->release(fitted->state);
    }
    free(fitted->state);
    free(fitted->entry_at);
    memmove(fitted, fitted + 1, (--machine->part_count - index) * sizeof *fitted);
}

static bool is_needed(const nascom_t *machine, const nascom_part_t *part) {
    bool needed = part->summary != NULL || part->is_standard || part->stays;
    for (size_t i = 0; i < machine->part_count; i++) {
        for (size_t need = 0; need < MOST_NEEDS; need++) {
            needed |= machine->parts[i].part->needs[need] == part;
        }
    }
    return needed;
}

/* A part comes after what it needs, so going backwards finds a whole chain. */
static void take_out_unneeded(nascom_t *machine) {
    for (size_t i = machine->part_count; i-- > 0;) {
        if (!is_needed(machine, machine->parts[i].part)) {
            take_out(machine, i);
        }
    }
}

bool nascom_add_part(nascom_t *machine, const nascom_part_t *part) {
    if (nascom_find_fitted(machine, part) != NULL) {
        return true;
    }
    for (size_t need = 0; need < MOST_NEEDS && part->needs[need] != NULL; need++) {
        if (!nascom_add_part(machine, part->needs[need])) {
            return false;
        }
    }
    size_t rom_size = part->firmware != NULL ? part->firmware->size : 0;
    nascom_fitted_t fitted = {.part = part,
                              .state = calloc(part->state_size + 1, 1),
                              .entry_at = calloc(rom_size + 1, sizeof *fitted.entry_at)};
    if (fitted.state == NULL || fitted.entry_at == NULL || machine->part_count == MOST_PARTS) {
        free(fitted.state);
        free(fitted.entry_at);
        return false;
    }
    for (size_t i = machine->part_count; i-- > 0;) {
        if (machine->parts[i].part->slots & part->slots) {
            take_out(machine, i);
        }
    }
    size_t index = machine->part_count++;
    for (; index > 0 && place_in_catalogue(machine, machine->parts[index - 1].part) >
                            place_in_catalogue(machine, part);
         index--) {
        machine->parts[index] = machine->parts[index - 1];
    }
    machine->parts[index] = fitted;
    return true;
}

/* The owner's image, if there is one and it is of this part's firmware. */
static const nascom_rom_image_t *image_for(const nascom_t *machine, const nascom_part_t *part) {
    const nascom_firmware_t *firmware = part->firmware;
    if (firmware == NULL) {
        return NULL;
    }
    const nascom_rom_image_t *image = &machine->images[firmware->rom];
    bool suits = image->size != 0 && image->size <= firmware->size &&
                 (firmware->recognises == NULL || firmware->recognises(image->bytes, image->size));
    return suits ? image : NULL;
}

/* The monitor that the owner's image is of, or NULL. */
static const nascom_part_t *monitor_of_image(const nascom_t *machine) {
    const nascom_part_t *const *part = machine->catalogue;
    while (*part != NULL && ((*part)->slots != SLOT_MONITOR || image_for(machine, *part) == NULL)) {
        part++;
    }
    return *part;
}

static bool add_if_there_is_room(nascom_t *machine, const nascom_part_t *part) {
    for (size_t i = 0; i < machine->part_count; i++) {
        if (machine->parts[i].part->slots & part->slots) {
            return true;
        }
    }
    return nascom_add_part(machine, part);
}

bool nascom_add_standard_parts(nascom_t *machine) {
    const nascom_part_t *monitor = monitor_of_image(machine);
    bool added = monitor == NULL || add_if_there_is_room(machine, monitor);
    for (const nascom_part_t *const *part = machine->catalogue; *part != NULL; part++) {
        added = added && (!(*part)->is_standard || add_if_there_is_room(machine, *part));
    }
    return added;
}

void nascom_dismantle(nascom_t *machine) {
    while (machine->part_count > 0) {
        take_out(machine, machine->part_count - 1);
    }
    for (size_t rom = 0; rom < ROM_KINDS; rom++) {
        free(machine->images[rom].bytes);
        machine->images[rom] = (nascom_rom_image_t){0};
    }
}

/* ---- Assembling ---- */

void nascom_mark_memory(nascom_t *machine, uint16_t address, size_t size, uint8_t marks) {
    for (size_t at = address, end = address + size; at < end;) {
        size_t page = at / PAGE_BYTES;
        size_t page_end = end < (page + 1) * PAGE_BYTES ? end : (page + 1) * PAGE_BYTES;
        machine->marked_pages |= UINT32_C(1) << page;
        for (; at < page_end; at++) {
            machine->bus.marks[at] |= marks;
        }
    }
}

/* Breakpoints and watches stay. */
static void clear_marks(nascom_t *machine) {
    for (size_t page = 0; page < PAGE_COUNT; page++) {
        uint8_t *marks = machine->bus.marks + page * PAGE_BYTES;
        for (size_t i = 0; (machine->marked_pages >> page & 1) && i < PAGE_BYTES; i++) {
            marks[i] &= ~(MARK_READ_ONLY | MARK_NATIVE | MARK_PROBE);
        }
    }
    machine->marked_pages = 0;
}

static void leave_gap(nascom_t *machine, size_t from, size_t to) {
    memset(machine->bus.memory + from, NO_MEMORY, to - from);
    nascom_mark_memory(machine, (uint16_t)from, to - from, MARK_READ_ONLY);
}

/* Games read the ROMs as a source of random numbers, so the bytes between tables must vary. */
static void fill_with_noise(uint8_t *first, const nascom_firmware_t *firmware) {
    uint64_t state = firmware->base;
    for (uint8_t *next = first; next < first + firmware->size; next += 4) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        next[0] = (uint8_t)(state >> 56);
        next[1] = (uint8_t)(state >> 48);
        next[2] = (uint8_t)(state >> 40);
        next[3] = (uint8_t)(state >> 32);
    }
}

static void place_rom(nascom_t *machine, nascom_fitted_t *fitted) {
    const nascom_firmware_t *firmware = fitted->part->firmware;
    const nascom_rom_image_t *image = image_for(machine, fitted->part);
    uint8_t *first = machine->bus.memory + firmware->base;
    fitted->has_image = image != NULL;
    if (firmware->drop_cache != NULL) {
        machine->cacher = firmware;
    }
    if (image != NULL) {
        memcpy(first, image->bytes, image->size);
        memset(first + image->size, NO_MEMORY, firmware->size - image->size);
    } else {
        fill_with_noise(first, firmware);
        if (firmware->fill_rom != NULL) {
            firmware->fill_rom(machine->bus.memory);
        }
    }
    nascom_mark_memory(machine, firmware->base, firmware->size,
                       MARK_READ_ONLY | (image == NULL ? MARK_NATIVE : 0));
    for (size_t i = 0; i < firmware->probe_count; i++) {
        machine->bus.marks[firmware->probes[i].address] |= MARK_PROBE;
    }
    for (size_t offset = 0; offset < firmware->size; offset += PAGE_BYTES) {
        machine->rom_in_page[(firmware->base + offset) / PAGE_BYTES] = fitted;
    }
}

static void connect(nascom_t *machine, nascom_fitted_t *fitted) {
    const nascom_part_t *part = fitted->part;
    for (const nascom_port_range_t *range = part->ports; range < part->ports + MOST_PORT_RANGES;
         range++) {
        for (size_t i = 0; i < range->count; i++) {
            machine->part_at_port[range->first + i] = fitted;
        }
    }
    if (part->firmware != NULL) {
        place_rom(machine, fitted);
    }
    if (part->monitor != NULL) {
        machine->monitor = part->monitor;
    }
    if (part->connect != NULL) {
        part->connect(machine, fitted->state);
    }
}

void nascom_add_ram_probe(nascom_t *machine, uint16_t address, void (*run)(nascom_t *machine)) {
    assert(machine->ram_probe_count < MOST_RAM_PROBES);
    machine->ram_probes[machine->ram_probe_count++] = (nascom_entry_t){address, NULL, run};
    machine->bus.marks[address] |= MARK_RAM_PROBE;
}

void nascom_renew_ram_probes(nascom_t *machine) {
    while (machine->ram_probe_count > 0) {
        machine->bus.marks[machine->ram_probes[--machine->ram_probe_count].address] &=
            ~MARK_RAM_PROBE;
    }
    for (size_t i = 0; i < machine->part_count; i++) {
        const nascom_fitted_t *fitted = &machine->parts[i];
        if (fitted->part->probe_ram != NULL) {
            fitted->part->probe_ram(machine, fitted->state);
        }
    }
}

void nascom_assemble(nascom_t *machine) {
    nascom_unpage(machine);
    clear_marks(machine);
    memset(machine->part_at_port, 0, sizeof machine->part_at_port);
    memset(machine->rom_in_page, 0, sizeof machine->rom_in_page);
    machine->bus.wait_state = machine->options.wait_state;
    leave_gap(machine, WORKSPACE_RAM + machine->options.ram_size, RAM_END);
    for (size_t i = 0; i < machine->part_count; i++) {
        connect(machine, &machine->parts[i]);
    }
    nascom_repage(machine);
    nascom_renew_ram_probes(machine);
}

/* ---- Changing parts ---- */

static void switch_on(nascom_t *machine) {
    nascom_drop_caches(machine);
    nascom_unpage(machine);
    memset(machine->bus.memory, 0, MEMORY_SIZE);
    for (size_t i = 0; i < machine->part_count; i++) {
        const nascom_fitted_t *fitted = &machine->parts[i];
        if (fitted->part->switch_on != NULL) {
            fitted->part->switch_on(machine, fitted->state);
        } else {
            memset(fitted->state, 0, fitted->part->state_size);
        }
    }
    nascom_assemble(machine);
    nascom_start_up(machine);
}

static bool finish_change(nascom_t *machine, bool done, nascom_error_t *error) {
    take_out_unneeded(machine);
    done = nascom_add_standard_parts(machine) && done;
    switch_on(machine);
    return done || nascom_fail(error, NULL, 0, "there is no memory for the machine's parts");
}

/* Only parts that have a summary are for users to choose. */
static const nascom_part_t *choose_part(const nascom_t *machine, const char *name,
                                        nascom_error_t *error) {
    const nascom_part_t *found = nascom_find_part(machine, name);
    if (found != NULL && found->summary != NULL) {
        return found;
    }
    char known[sizeof error->message] = "";
    for (const nascom_part_t *const *part = machine->catalogue; *part != NULL; part++) {
        size_t length = strlen(known);
        if ((*part)->summary != NULL) {
            snprintf(known + length, sizeof known - length, "%s%s", length > 0 ? ", " : "",
                     (*part)->name);
        }
    }
    nascom_fail(error, NULL, 0, "there is no part `%.24s`; the parts are %s", name, known);
    return NULL;
}

static uint64_t bit_of(const nascom_t *machine, const nascom_part_t *part) {
    return UINT64_C(1) << place_in_catalogue(machine, part);
}

bool nascom_is_chosen(const nascom_t *machine, const nascom_part_t *part) {
    return (machine->chosen_parts & bit_of(machine, part)) != 0;
}

bool nascom_fit(nascom_t *machine, const char *name, nascom_error_t *error) {
    const nascom_part_t *part = choose_part(machine, name, error);
    if (part == NULL) {
        return false;
    }
    machine->chosen_parts |= bit_of(machine, part);
    return finish_change(machine, nascom_add_part(machine, part), error);
}

bool nascom_unfit(nascom_t *machine, const char *name, nascom_error_t *error) {
    const nascom_part_t *part = choose_part(machine, name, error);
    if (part == NULL) {
        return false;
    }
    machine->chosen_parts &= ~bit_of(machine, part);
    const nascom_fitted_t *fitted = nascom_find_fitted(machine, part);
    if (fitted != NULL) {
        take_out(machine, fitted - machine->parts);
    }
    return finish_change(machine, true, error);
}

bool nascom_set_parts(nascom_t *machine, const nascom_part_t *const *parts, size_t count,
                      nascom_error_t *error) {
    bool changes = false;
    bool done = true;
    uint64_t wanted = 0;
    for (size_t i = 0; i < count; i++) {
        wanted |= bit_of(machine, parts[i]);
        changes |= nascom_find_fitted(machine, parts[i]) == NULL;
        done = done && nascom_add_part(machine, parts[i]);
    }
    for (size_t i = machine->part_count; i-- > 0;) {
        const nascom_part_t *part = machine->parts[i].part;
        if (part->summary != NULL && !part->is_standard && !(wanted & bit_of(machine, part))) {
            take_out(machine, i);
            changes = true;
        }
    }
    return !changes || finish_change(machine, done, error);
}

bool nascom_has_part(const nascom_t *machine, const char *name) {
    return nascom_find_fitted(machine, nascom_find_part(machine, name)) != NULL;
}

/* ---- The owner's images ---- */

const char *const nascom_rom_names[] = {[NASCOM_ROM_MONITOR] = "monitor ROM",
                                        [NASCOM_ROM_BASIC] = "BASIC ROM",
                                        [NASCOM_ROM_FONT] = "character ROM",
                                        [NASCOM_ROM_DISK] = "disk ROM"};

bool nascom_keep_image(nascom_t *machine, nascom_rom_t rom, const uint8_t *bytes, size_t size,
                       nascom_error_t *error) {
    static const struct {
        size_t least, most;
        bool any_between;
        const char *rule;
    } sizes[ROM_KINDS] = {
        [NASCOM_ROM_MONITOR] = {0x400, 0x800, false,
                                "a monitor ROM has 2048 bytes (1024 for NASBUG T1 and T2)"},
        [NASCOM_ROM_BASIC] = {0x2000, 0x2000, false, "a BASIC ROM has 8192 bytes"},
        [NASCOM_ROM_FONT] = {0x800, 0x1000, false,
                             "a font ROM has 4096 bytes (2048 without the graphics)"},
        [NASCOM_ROM_DISK] = {0x400, 0x1000, true, "a disk ROM has from 1024 to 4096 bytes"},
    };
    if ((size_t)rom >= ROM_KINDS) {
        return nascom_fail(error, NULL, 0, "there is no such ROM");
    }
    bool is_between = size > sizes[rom].least && size < sizes[rom].most;
    if (size != sizes[rom].least && size != sizes[rom].most &&
        !(is_between && sizes[rom].any_between)) {
        return nascom_fail(error, NULL, 0, "%s, but this image has %zu", sizes[rom].rule, size);
    }
    uint8_t *copy = malloc(size);
    if (copy == NULL) {
        return nascom_fail(error, NULL, 0, "there is no memory for the ROM image");
    }
    memcpy(copy, bytes, size);
    free(machine->images[rom].bytes);
    machine->images[rom] = (nascom_rom_image_t){copy, size};
    return true;
}

/* A monitor's image brings the part that it is of. */
static bool refit_rom(nascom_t *machine, nascom_rom_t rom, nascom_error_t *error) {
    const nascom_part_t *monitor = rom == NASCOM_ROM_MONITOR ? monitor_of_image(machine) : NULL;
    machine->lent_roms &= ~(1U << rom);
    nascom_drop_caches(machine);
    bool done = monitor == NULL ||
                (nascom_add_part(machine, monitor) && nascom_add_standard_parts(machine));
    take_out_unneeded(machine);
    nascom_assemble(machine);
    if (rom == NASCOM_ROM_MONITOR) {
        nascom_reset(machine);
    }
    return done || nascom_fail(error, NULL, 0, "there is no memory for the machine's parts");
}

bool nascom_install_rom(nascom_t *machine, nascom_rom_t rom, const uint8_t *image, size_t size,
                        nascom_error_t *error) {
    return nascom_keep_image(machine, rom, image, size, error) && refit_rom(machine, rom, error);
}

bool nascom_remove_rom(nascom_t *machine, nascom_rom_t rom, nascom_error_t *error) {
    free(machine->images[rom].bytes);
    machine->images[rom] = (nascom_rom_image_t){0};
    return refit_rom(machine, rom, error);
}

bool nascom_has_rom(const nascom_t *machine, nascom_rom_t rom) {
    for (size_t i = 0; i < machine->part_count; i++) {
        const nascom_firmware_t *firmware = machine->parts[i].part->firmware;
        if (firmware != NULL && firmware->rom == rom) {
            return machine->parts[i].has_image;
        }
    }
    return (size_t)rom < ROM_KINDS && machine->images[rom].size != 0;
}
