/* disk_systems.c: what each disk system's owner would type, to boot it and to start a file. */
#include "formats/disks/file_system.h"
#include "loader/boot.h"

#include "firmware/nasdos/nasdos.h"
#include "firmware/polydos/polydos.h"
#include "firmware/vfc/map80.h"

#include <stdio.h>
#include <stdlib.h>

/* Only NAS-SYS 3 has the D command. */
static void start_disk_rom(nascom_t *machine) {
    nascom_type_text(machine, machine->monitor->execute);
    nascom_type_text(machine, "D000\r");
}

/* Either system crashes if it loads such a file, so its owner had it on tape. */
static bool covers_stack(const nascom_item_t *item) {
    enum {
        STACK_TOP = 0x1000,
        STACK_SIZE = 0x40,
    };
    return nascom_item_touches(item, STACK_TOP - STACK_SIZE, STACK_TOP);
}

/* ---- PolyDos ---- */

static bool has_text(nascom_range_t file, const char *text) {
    for (size_t at = 0, length = strlen(text); at + length <= file.size; at++) {
        if (memcmp(file.bytes + at, text, length) == 0) {
            return true;
        }
    }
    return false;
}

static bool is_owners(const nascom_t *machine, const nascom_part_t *part) {
    const nascom_rom_image_t *image = &machine->images[NASCOM_ROM_DISK];
    return image->size != 0 && part->firmware->recognises(image->bytes, image->size);
}

/* Versions 3 and 4 boot each other's disks, but each disk's FORMAT drives only its own card. */
static const nascom_part_t *polydos_part_for(const nascom_t *machine, disk_image_t disk) {
    const nascom_part_t *three = &nascom_polydos_3_part, *four = &nascom_polydos_4_part;
    nascom_range_t commands = nascom_find_polydos_file(disk.bytes, disk.size, "Exec    OV");
    if (commands.size == 0) {
        return NULL;
    }
    if (nascom_shape_of_size(disk.size) != &nascom_shapes[SHAPE_POLYDOS_80]) {
        return &nascom_polydos_2_part;
    }
    if (is_owners(machine, three) != is_owners(machine, four)) {
        return is_owners(machine, three) ? three : four;
    }
    return has_text(commands, "PolyDos 4") ? four : three;
}

/* A disk in single density is known by another number. */
static unsigned polydos_drive(disk_image_t disk, unsigned drive) {
    const shape_t *shape = nascom_shape_of_size(disk.size);
    return drive + (shape != NULL && shape->is_single_density ? NASCOM_DRIVES : 0);
}

static void boot_polydos(nascom_t *machine, disk_image_t disk, unsigned drive) {
    char digit[] = {(char)('0' + polydos_drive(disk, drive)), '\0'};
    start_disk_rom(machine);
    nascom_type_text(machine, digit);
}

static bool has_extension(const nascom_item_t *item, const char *extension) {
    const char *dot = strrchr(item->name, '.');
    return dot != NULL && strcmp(dot + 1, extension) == 0;
}

static bool polydos_command_for(const load_t *load, disk_image_t system_disk, unsigned drive,
                                char command[COMMAND_SIZE]) {
    enum {
        WORKSPACE = 0xC000,
        WORKSPACE_END = 0xC300,
        ROM = 0xD000,
        DISK_BASIC = 0xB000,
    };
    const nascom_item_t *item = load->item;
    bool is_code = has_extension(item, "GO") && item->start == NASCOM_START_RECORDED &&
                   !covers_stack(item) && !nascom_item_touches(item, WORKSPACE, WORKSPACE_END) &&
                   !nascom_item_touches(item, ROM, IMAGE_SIZE);
    bool is_basic =
        has_extension(item, "BS") && item->kind == NASCOM_ITEM_BASIC &&
        !nascom_item_touches(item, DISK_BASIC, IMAGE_SIZE) &&
        nascom_find_polydos_file(system_disk.bytes, system_disk.size, "BSfh    OV").size > 0 &&
        nascom_find_polydos_file(system_disk.bytes, system_disk.size, "BSdr    BR").size > 0;
    bool can_be_typed = strpbrk(item->name, " ?:,;") == NULL;
    if (!(is_code || is_basic) || !can_be_typed || file_of(load->file)->stored_text != NULL) {
        return false;
    }
    snprintf(command, COMMAND_SIZE, "%.11s:%u", item->name, polydos_drive(system_disk, drive));
    return true;
}

/* ---- NAS-DOS, which is all in its ROM ---- */

static const nascom_part_t *nasdos_part_for(const nascom_t *machine, disk_image_t disk) {
    (void)machine, (void)disk;
    return &nascom_nasdos_part;
}

static void boot_nasdos(nascom_t *machine, disk_image_t disk, unsigned drive) {
    enum {
        JUMP_AFTER_COLD_START = 0x0D00 /* an earlier program may have left one */
    };
    (void)disk, (void)drive;
    nascom_poke(machine, JUMP_AFTER_COLD_START, 0);
    start_disk_rom(machine);
}

/* An extension of BASIC takes over SET's jump, which is saved with each program that is written
   under it. Returns where that jump leads, or 0 if the item has none. */
static uint16_t extension_address(const nascom_item_t *item) {
    enum {
        SET_ROUTINE = 0x1055
    };
    return item->kind == NASCOM_ITEM_BASIC && nascom_has_workspace(item)
               ? word_at(item->ranges[0].bytes + (SET_ROUTINE - item->ranges[0].address))
               : 0;
}

/* If the disk has a file that loads just there, writes the command that loads it, with its Enter.
   Returns the command's length. */
static size_t load_extension(const load_t *load, unsigned drive, char command[COMMAND_SIZE]) {
    const file_t *picked = file_of(load->file);
    uint16_t address = extension_address(load->item);
    nascom_file_t *disk = address != 0 ? nascom_read_file(picked->name, picked->disk_image,
                                                          picked->disk_size, NULL, NULL)
                                       : NULL;
    int length = 0;
    for (size_t i = 0; disk != NULL && i < disk->item_count && length == 0; i++) {
        const nascom_item_t *item = disk->items[i];
        if (item->kind == NASCOM_ITEM_MEMORY && item->ranges[0].address == address) {
            length =
                snprintf(command, COMMAND_SIZE, "]L%u:%.8s:\r", 2 * drive + item->side, item->name);
        }
    }
    nascom_free_file(disk);
    return (size_t)length;
}

static bool nasdos_command_for(const load_t *load, disk_image_t system_disk, unsigned drive,
                               char command[COMMAND_SIZE]) {
    enum {
        ROM = 0xD000
    };
    (void)system_disk;
    const nascom_item_t *item = load->item;
    bool has_start = item->start == NASCOM_START_RECORDED ||
                     (item->kind == NASCOM_ITEM_BASIC && nascom_has_workspace(item));
    if (!has_start || covers_stack(item) || strchr(item->name, ':') != NULL ||
        nascom_item_touches(item, ROM, IMAGE_SIZE) || file_of(load->file)->stored_text != NULL) {
        return false;
    }
    size_t length = load_extension(load, drive, command);
    snprintf(command + length, COMMAND_SIZE - length, "]E%u:%.8s:", 2 * drive + item->side,
             item->name);
    return true;
}

/* ---- CP/M, on the MAP80 machine ---- */

enum {
    CPM_USERS = 16
};

static const nascom_part_t *cpm_part_for(const nascom_t *machine, disk_image_t disk) {
    (void)machine;
    return has_map80_system(disk.bytes, disk.size) ? &nascom_map80_part : NULL;
}

/* The reset has done it. */
static void boot_cpm(nascom_t *machine, disk_image_t disk, unsigned drive) {
    (void)machine, (void)disk, (void)drive;
}

/* Every program is a .COM file. One of another user than 0 is called NAME.COM[2], say. */
static bool cpm_command_for(const load_t *load, disk_image_t system_disk, unsigned drive,
                            char command[COMMAND_SIZE]) {
    (void)system_disk;
    const char *name = load->item->name;
    const char *user = strstr(name, ".COM[");
    int length = 0;
    if (user != NULL) {
        user += strlen(".COM[");
        length = snprintf(command, COMMAND_SIZE, "USER %lu\r", strtoul(user, NULL, 10) % CPM_USERS);
    }
    snprintf(command + length, (size_t)(COMMAND_SIZE - length), "%c:%.*s", 'A' + drive,
             (int)strcspn(name, "."), name);
    return true;
}

static const disk_system_t systems[] = {
    {
        .format = NASCOM_FORMAT_POLYDOS,
        .parts = {&nascom_polydos_2_part, &nascom_polydos_3_part, &nascom_polydos_4_part},
        .part_for = polydos_part_for,
        .system_name = "PolyDos system (Exec.OV)",
        .boot = boot_polydos,
        .command_for = polydos_command_for,
    },
    {
        .format = NASCOM_FORMAT_NASDOS,
        .parts = {&nascom_nasdos_part},
        .part_for = nasdos_part_for,
        .boot = boot_nasdos,
        .command_for = nasdos_command_for,
    },
    {
        .format = NASCOM_FORMAT_CPM,
        .parts = {&nascom_map80_part},
        .part_for = cpm_part_for,
        .system_name = "CP/M system",
        .boot = boot_cpm,
        .boot_fault = nascom_map80_boot_fault,
        .command_for = cpm_command_for,
    },
};

const disk_system_t *nascom_disk_system_of(nascom_format_t format) {
    for (size_t i = 0; i < COUNT_OF(systems); i++) {
        if (systems[i].format == format) {
            return &systems[i];
        }
    }
    return NULL;
}
