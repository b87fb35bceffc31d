#include "loader/needs.h"

#include "machine/machine.h"

/* The owner's monitor image is as much a choice as a part that they have named. */
static bool is_chosen(const nascom_t *machine, const nascom_part_t *part) {
    const nascom_fitted_t *fitted = nascom_find_fitted(machine, part);
    return fitted != NULL &&
           (nascom_is_chosen(machine, part) || (part->slots == SLOT_MONITOR && fitted->has_image));
}

static unsigned slots_chosen(const nascom_t *machine) {
    unsigned slots = 0;
    for (size_t i = 0; i < machine->part_count; i++) {
        slots |= is_chosen(machine, machine->parts[i].part) ? machine->parts[i].part->slots : 0;
    }
    return slots;
}

bool nascom_fit_for_file(const load_t *load, const nascom_part_t *disk_system, char *names,
                         size_t size) {
    nascom_t *machine = load->machine;
    const nascom_part_t *parts[MOST_PARTS];
    size_t count = 0;
    unsigned taken = slots_chosen(machine);
    for (const nascom_part_t *const *next = machine->catalogue; *next != NULL; next++) {
        const nascom_part_t *part = *next;
        if (is_chosen(machine, part)) {
            parts[count++] = part;
        } else if (part != disk_system &&
                   (part->is_needed_by == NULL || !part->is_needed_by(load->file, load->item))) {
            continue;
        } else if (part->slots & taken) {
            if (part->slots == SLOT_MONITOR) {
                NOTIFY(load, "it seems to be for %s, but another monitor has been chosen",
                       part->name);
            }
        } else {
            parts[count++] = part;
            taken |= part->slots;
            nascom_add_to_list(names, size, part->name);
        }
    }
    return nascom_blame(nascom_set_parts(machine, parts, count, load->error),
                        file_of(load->file)->name, load->error);
}
