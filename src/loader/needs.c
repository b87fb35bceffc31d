#include "loader/needs.h"

#include "machine/machine.h"

/* The owner's monitor image is as much a choice as a part that they have named, except to a disk
   system that has no use for any monitor. */
static bool is_chosen(const nascom_t *machine, const nascom_part_t *part, unsigned disk_slots) {
    const nascom_fitted_t *fitted = nascom_find_fitted(machine, part);
    bool has_monitor_image = fitted != NULL && part->slots == SLOT_MONITOR && fitted->has_image;
    return (fitted != NULL && nascom_is_chosen(machine, part)) ||
           (has_monitor_image && !(disk_slots & SLOT_MONITOR));
}

static unsigned slots_chosen(const nascom_t *machine, unsigned disk_slots) {
    unsigned slots = 0;
    for (size_t i = 0; i < machine->part_count; i++) {
        const nascom_part_t *part = machine->parts[i].part;
        slots |= is_chosen(machine, part, disk_slots) ? part->slots : 0;
    }
    return slots;
}

static bool is_needed(const load_t *load, const disk_plan_t *plan, const nascom_part_t *part) {
    if (part->is_needed_by == NULL) {
        return false;
    }
    bool needed = part->is_needed_by(load->file, load->item);
    for (unsigned drive = 0; drive < NASCOM_DRIVES && !needed; drive++) {
        const nascom_file_t *disk = plan->disks[drive];
        needed = disk != NULL && disk != load->file && part->is_needed_by(disk, NULL);
    }
    return needed;
}

bool nascom_fit_for_file(const load_t *load, const disk_plan_t *plan, char *names, size_t size) {
    nascom_t *machine = load->machine;
    const char *file_name = file_of(load->file)->name;
    const nascom_part_t *parts[MOST_PARTS];
    size_t count = 0;
    unsigned disk_slots = plan->part != NULL ? plan->part->slots : 0;
    unsigned taken = slots_chosen(machine, disk_slots);
    for (const nascom_part_t *const *next = machine->catalogue; *next != NULL; next++) {
        const nascom_part_t *part = *next;
        if (is_chosen(machine, part, disk_slots)) {
            parts[count++] = part;
        } else if (part != plan->part &&
                   (part->slots & disk_slots || !is_needed(load, plan, part))) {
            continue;
        } else if (!(part->slots & taken)) {
            parts[count++] = part;
            taken |= part->slots;
            nascom_add_to_list(names, size, part->name);
        } else if (part == plan->part) {
            return nascom_fail(load->error, file_name, 0,
                               "it needs %s, in place of a part that has been chosen", part->name);
        } else if (part->slots == SLOT_MONITOR) {
            NOTIFY(load, "it seems to be for %s, but another monitor has been chosen", part->name);
        }
    }
    return nascom_blame(nascom_set_parts(machine, parts, count, load->error), file_name,
                        load->error);
}
