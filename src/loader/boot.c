#include "loader/boot.h"

#include "firmware/nasbug/nasbug.h"
#include "formats/disks/file_system.h"
#include "machine/machine.h"

#include <stdio.h>

enum {
    DISK_ROM_ADDRESS = 0xD000,
    SMALLEST_SECTOR = 128,
};

static disk_image_t image_of(const nascom_file_t *disk) {
    return (disk_image_t){file_of(disk)->disk_image, file_of(disk)->disk_size};
}

/* Such a system boots from drive 0 at every reset, and its files cannot run without it. */
static bool replaces_monitor(const disk_system_t *system) {
    return system->parts[0]->slots & SLOT_MONITOR;
}

static size_t usual_size(const file_system_t *files, disk_image_t disk) {
    return image_size_of(files->shape_of(disk.bytes, disk.size));
}

/* A system reads only disks of its own disk's size. */
static const nascom_part_t *part_for(const load_t *load, const nascom_file_t *first,
                                     disk_image_t disk) {
    const file_system_t *files = file_of(first)->file_system;
    bool suits = files->recognises(disk.bytes, disk.size) &&
                 usual_size(files, disk) == usual_size(files, image_of(first));
    return suits ? nascom_disk_system_of(first->format)->part_for(load->machine, disk) : NULL;
}

/* Looks for a system on the new disks, and then on those that are in the machine. One of those
   stays where it is, and its image is left in `kept`. */
static disk_image_t find_system_disk(const load_t *load, const nascom_file_t *const *disks,
                                     size_t count, disk_plan_t *plan, nascom_bytes_t *kept) {
    for (unsigned drive = 0; drive < count; drive++) {
        if ((plan->part = part_for(load, disks[0], image_of(disks[drive]))) != NULL) {
            plan->system_drive = drive;
            return image_of(disks[drive]);
        }
    }
    unsigned drives = replaces_monitor(nascom_disk_system_of(disks[0]->format)) ? 1 : NASCOM_DRIVES;
    for (unsigned drive = 0; drive < drives && count < NASCOM_DRIVES; drive++) {
        if (nascom_disk_image(load->machine, drive, kept, NULL, NULL) &&
            (plan->part = part_for(load, disks[0], (disk_image_t){kept->data, kept->size})) !=
                NULL) {
            plan->system_drive = drive;
            return (disk_image_t){kept->data, kept->size};
        }
        kept->size = 0;
    }
    return (disk_image_t){0};
}

/* The disk system that the user has asked for by name, or NULL. */
static const nascom_part_t *chosen_part(const nascom_t *machine) {
    for (size_t i = 0; i < machine->part_count; i++) {
        const nascom_part_t *part = machine->parts[i].part;
        if ((part->slots & SLOT_DISK_SYSTEM) && nascom_is_chosen(machine, part)) {
            return part;
        }
    }
    return NULL;
}

static bool can_use(const disk_system_t *system, const nascom_part_t *part) {
    return part != NULL &&
           (part == system->parts[0] || part == system->parts[1] || part == system->parts[2]);
}

/* A disk with no system has a boot sector as formatting left it, with every byte the same. */
static bool refuse_boot_sector(const load_t *load, const nascom_file_t *disk,
                               const disk_system_t *system) {
    disk_image_t image = image_of(disk);
    bool is_blank =
        memcmp(image.bytes, image.bytes + 1, smaller(image.size, SMALLEST_SECTOR) - 1) == 0;
    return nascom_fail(
        load->error, file_of(disk)->name, 0,
        is_blank ? "the disk holds no %s: open a system disk of its size with it"
                 : "its %s is for other hardware: open a MAP80 system disk of its size with it",
        system->system_name);
}

/* The other disks keep their order. */
static void move_system_to_front(disk_plan_t *plan) {
    for (; plan->system_drive > 0; plan->system_drive--) {
        const nascom_file_t *system_disk = plan->disks[plan->system_drive];
        plan->disks[plan->system_drive] = plan->disks[plan->system_drive - 1];
        plan->disks[plan->system_drive - 1] = system_disk;
    }
}

static bool make_plan(const load_t *load, const nascom_file_t *const *disks, size_t count,
                      disk_plan_t *plan, nascom_bytes_t *kept) {
    const disk_system_t *system = nascom_disk_system_of(disks[0]->format);
    disk_image_t system_disk = find_system_disk(load, disks, count, plan, kept);
    bool is_on_disk = load->file == disks[0], has_system = plan->part != NULL;
    const nascom_part_t *chosen = chosen_part(load->machine);
    if (!has_system && replaces_monitor(system)) {
        return refuse_boot_sector(load, disks[0], system);
    }
    if (!has_system && chosen == NULL && !(is_on_disk && load->item != NULL)) {
        return nascom_fail(load->error, file_of(disks[0])->name, 0,
                           "the disk holds no %s: open a system disk of its size with it, or "
                           "start one of its %zu files",
                           system->system_name, disks[0]->item_count);
    }
    for (unsigned i = 0; i < count; i++) {
        plan->disks[i + (kept->size > 0 && i >= plan->system_drive)] = disks[i];
    }
    if (replaces_monitor(system)) {
        move_system_to_front(plan);
    }
    unsigned first_drive = plan->disks[0] != disks[0];
    plan->part = chosen != NULL ? chosen : plan->part;

    const nascom_load_options_t *options = load->options;
    if (has_system && is_on_disk && can_use(system, plan->part) &&
        (!options->no_start || replaces_monitor(system)) &&
        (load->item == NULL ||
         (!options->has_start &&
          system->command_for(load, system_disk, first_drive, plan->command)))) {
        plan->system = system;
    } else if (is_on_disk && load->item != NULL && chosen == NULL &&
               nascom_item_touches(load->item, DISK_ROM_ADDRESS, IMAGE_SIZE)) {
        plan->part = NULL; /* the file is lifted off the disk, and needs the memory */
    }
    return true;
}

bool nascom_plan_disks(const load_t *load, const nascom_file_t *const *others, size_t count,
                       disk_plan_t *plan) {
    const nascom_file_t *disks[NASCOM_DRIVES] = {load->file};
    size_t total = nascom_disk_system_of(load->file->format) != NULL;
    *plan = (disk_plan_t){0};
    for (size_t i = 0; i < count; i++) {
        const char *name = file_of(others[i])->name;
        if (nascom_disk_system_of(others[i]->format) == NULL) {
            return nascom_fail(load->error, name, 0, "it is not a disk image");
        }
        if (total == NASCOM_DRIVES) {
            return nascom_fail(load->error, name, 0, "there are only %d drives", NASCOM_DRIVES);
        }
        disks[total++] = others[i];
    }
    nascom_bytes_t kept = {0};
    bool planned = total == 0 || make_plan(load, disks, total, plan, &kept);
    nascom_free_bytes(&kept);
    return planned;
}

bool nascom_insert_planned_disks(const load_t *load, const disk_plan_t *plan) {
    for (unsigned drive = 0; drive < NASCOM_DRIVES && plan->part != NULL; drive++) {
        const file_t *disk = file_of(plan->disks[drive]);
        if (disk != NULL && !nascom_insert_disk(load->machine, drive, disk->disk_name,
                                                disk->disk_image, disk->disk_size, load->error)) {
            return nascom_blame(false, disk->name, load->error);
        }
    }
    const nascom_fitted_t *fitted = nascom_find_fitted(load->machine, plan->part);
    if (fitted != NULL && fitted->part->firmware != NULL && !fitted->has_image &&
        load->machine->images[NASCOM_ROM_DISK].size != 0) {
        NOTIFY(load, "the disk ROM image is not one of %s, so the built-in ROM is used",
               fitted->part->name);
    }
    return true;
}

bool nascom_boot(const load_t *load, const disk_plan_t *plan) {
    nascom_t *machine = load->machine;
    bool can_do_without = load->item != NULL && !replaces_monitor(plan->system);
    if (can_do_without && is_nasbug(machine->bus.memory)) { /* no disk system runs under it */
        return false;
    }
    plan->system->boot(machine, image_of(load->file), plan->system_drive);
    if (can_do_without && !nascom_waits_for_key(machine)) {
        NOTIFY(load,
               "the disk's system does not reach its prompt, so the file is loaded without it");
        nascom_restart(machine);
        return false;
    }
    return true;
}

bool nascom_start_under_system(const load_t *load, const disk_plan_t *plan,
                               nascom_started_t *started) {
    const disk_system_t *system = plan->system;
    const char *fault = system->boot_fault != NULL ? system->boot_fault(load->machine) : NULL;
    if (fault != NULL) {
        const nascom_file_t *disk = plan->disks[plan->system_drive];
        return nascom_fail(load->error, file_of(disk != NULL ? disk : load->file)->name, 0, "%s",
                           fault);
    }
    if (plan->command[0] == '\0' || load->options->no_start) {
        *started = (nascom_started_t){.what = NASCOM_STARTED_CODE};
        snprintf(started->summary, sizeof started->summary, "booted from drive %u",
                 plan->system_drive);
        return true;
    }
    nascom_launch(load, plan->command);
    bool is_basic = load->item->kind == NASCOM_ITEM_BASIC;
    *started = (nascom_started_t){is_basic ? NASCOM_STARTED_BASIC : NASCOM_STARTED_CODE,
                                  load->item->start_address, "started from the disk"};
    return true;
}
