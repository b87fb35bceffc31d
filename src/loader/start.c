/* start.c: loading a file and starting it, with the commands that its owner would have typed. */
#include "loader/boot.h"
#include "loader/find_start.h"
#include "loader/needs.h"
#include "loader/roms.h"
#include "machine/machine.h"

#include <stdio.h>
#include <string.h>

enum {
    FIRST_RAM = 0x0800,
};

static void queue_text(nascom_t *machine, const char *text) {
    nascom_queue_keys(machine, (const uint8_t *)text, strlen(text));
}

void nascom_type_text(nascom_t *machine, const char *text) {
    queue_text(machine, text);
    nascom_settle(machine);
}

void nascom_launch(const load_t *load, const char *command) {
    if (!load->options->no_start) {
        nascom_type_text(load->machine, command);
        queue_text(load->machine, "\r");
    }
}

static bool insert_tape(const load_t *load, size_t from, size_t to) {
    return nascom_blame(
        nascom_insert_tape(load->machine, load->file->bytes + from, to - from, load->error),
        file_of(load->file)->name, load->error);
}

/* A program may go on to read its data or its next part. */
static bool leave_rest_in_deck(const load_t *load) {
    const nascom_file_t *file = load->file;
    for (size_t at = load->item->tape_end; at < file->size; at++) {
        if (file->bytes[at] != 0) {
            return insert_tape(load, load->item->tape_end, file->size);
        }
    }
    return true;
}

static bool is_sound_self_starting_tape(const load_t *load) {
    const nascom_item_t *item = load->item;
    for (size_t i = 0; i < item->block_count; i++) {
        if (item->blocks[i].health != NASCOM_BLOCK_GOOD) {
            return false;
        }
    }
    return item->block_count > 0 && item->start == NASCOM_START_RECORDED &&
           !nascom_item_touches(item, 0, load->machine->monitor->workspace_end) &&
           !nascom_item_touches(item, BASIC_ROM_ADDRESS, IMAGE_SIZE);
}

/* The deck is not set playing, so it stops with the LED after the last block. The commands around
   the blocks are typed here instead, because noise on a real tape would spoil them. */
static bool play_tape(const load_t *load) {
    if (!insert_tape(load, load->item->tape_start, load->file->size)) {
        return false;
    }
    nascom_type_text(load->machine, "R\r");
    return true;
}

/* Loads as a memory image, and leaves the monitor waiting for a command. */
static bool load_under_monitor(const load_t *load) {
    const nascom_item_t *item = load->item;
    if (!nascom_load_memory(load)) {
        return false;
    }
    if (nascom_item_touches(item, WORKSPACE_RAM, load->machine->monitor->workspace_end)) {
        nascom_restart(load->machine);
    }
    return true;
}

static bool start_basic(const load_t *load, nascom_started_t *started) {
    if (nascom_has_workspace(load->item)) {
        if (!load_under_monitor(load)) {
            return false;
        }
        queue_text(load->machine, load->machine->monitor->warm_start_basic);
        nascom_type_text(load->machine, "\r");
    } else if (!nascom_load_basic(load, false)) {
        return false;
    }
    if (load->options->wide) {
        nascom_basic_widen(load->machine);
    }
    nascom_type_direct_commands(load);
    nascom_launch(load, "RUN");
    *started = (nascom_started_t){.what = NASCOM_STARTED_BASIC};
    snprintf(started->summary, sizeof started->summary, "%s",
             load->options->no_start ? "loaded: RUN starts it" : "running in BASIC");
    return true;
}

static bool load_code(const load_t *load) {
    if (load->item->kind == NASCOM_ITEM_BASIC && !nascom_has_workspace(load->item)) {
        if (!nascom_load_basic(load, false)) {
            return false;
        }
        nascom_restart(load->machine);
        return true;
    }
    if (is_sound_self_starting_tape(load) && !play_tape(load)) {
        return false;
    }
    /* After R this changes nothing, unless the owner's monitor has no such command. */
    return load_under_monitor(load);
}

static found_start_t choose_start(const load_t *load) {
    const nascom_item_t *item = load->item;
    if (load->options->has_start) {
        return (found_start_t){.address = load->options->start_address};
    }
    if (item->start != NASCOM_START_GUESSED || item->is_rom) {
        return (found_start_t){.address = item->start_address};
    }
    return nascom_try_starts(load->file, item);
}

static bool start_code(const load_t *load, nascom_started_t *started) {
    const nascom_load_options_t *options = load->options;
    const found_start_t start = choose_start(load);
    uint16_t address = start.address;
    if (!load_code(load)) {
        return false;
    }
    char command[16];
    snprintf(command, sizeof command, "%s%04X", load->machine->monitor->execute, address);
    nascom_launch(load, command);

    if (start.runs_off && !options->no_start) {
        NOTIFY(load,
               "from %04X the program runs off into empty memory, and no better start was found",
               address);
    }
    *started = (nascom_started_t){.what = NASCOM_STARTED_CODE, .address = address};
    if (options->no_start) {
        snprintf(started->summary, sizeof started->summary, "loaded: %s %s it", command,
                 start.is_guess ? "probably starts" : "starts");
    } else {
        snprintf(started->summary, sizeof started->summary, "started at %04X%s", address,
                 start.is_guess ? ", which is a guess" : "");
    }
    return true;
}

static bool load_text(const load_t *load, nascom_started_t *started) {
    *started = (nascom_started_t){NASCOM_STARTED_CODE, 0, "loaded: it is text, and has no start"};
    return load_under_monitor(load);
}

static bool is_only_text(const load_t *load) {
    return is_text_in_memory(load->item) && !load->options->has_start;
}

static bool start_item(const load_t *load, const disk_plan_t *plan, nascom_started_t *started) {
    if (load->machine->monitor->execute == NULL && plan->system == NULL && load->item != NULL) {
        return nascom_fail(load->error, file_of(load->file)->name, 0,
                           "it needs a Nascom's monitor, which this machine does not have");
    }
    if (nascom_clock(load->machine) > 0) {
        nascom_restart(load->machine);
    } else {
        nascom_settle(load->machine);
    }
    if (plan->system != NULL && nascom_boot(load, plan)) {
        return nascom_start_under_system(load, plan, started);
    }
    if (load->item == NULL) {
        *started = (nascom_started_t){NASCOM_STARTED_CODE, 0, "in its drive, and not booted"};
        return true;
    }
    if (is_only_text(load)) {
        return load_text(load, started);
    }
    bool has_address = load->options->has_start || load->item->start != NASCOM_START_NONE;
    return (has_address ? start_code(load, started) : start_basic(load, started)) &&
           leave_rest_in_deck(load);
}

/* sdcc's start-up code is a jump at 0000, and then a few bytes at each restart. */
static bool has_sdcc_start_up(const load_t *load) {
    const nascom_range_t *ranges = load->item->ranges;
    return load->file->format == NASCOM_FORMAT_HEX && load->item->range_count > 2 &&
           ranges[0].address == 0 && ranges[0].size == 3 && ranges[1].address == 8;
}

static bool can_start(const load_t *load, const disk_plan_t *plan) {
    const char *name = file_of(load->file)->name;
    if (load->item->range_count == 0) {
        return nascom_fail(load->error, name, 0, "not one block of it is good");
    }
    if (is_only_text(load) && !load->options->no_start) {
        return nascom_fail(load->error, name, 0,
                           "it holds text, such as an assembler's source, and no program to start");
    }
    if (has_sdcc_start_up(load)) {
        return nascom_fail(load->error, name, 0,
                           "it was made with sdcc's own start-up code, which needs RAM at 0000");
    }
    bool has_no_monitor = plan->part != NULL && (plan->part->slots & SLOT_MONITOR);
    return has_no_monitor || load->options->has_start || load->options->no_start ||
           !nascom_item_touches(load->item, 0, FIRST_RAM) ||
           nascom_fail(load->error, name, 0,
                       "it loads at %04X, where the monitor is, but is no ROM image that is known",
                       load->item->ranges[0].address);
}

static bool fit_and_start(const load_t *load, const disk_plan_t *plan, nascom_started_t *started) {
    char parts[sizeof started->summary] = "";
    if (!nascom_lend_packed_roms(load, parts, sizeof parts) ||
        !nascom_fit_for_file(load, plan, parts, sizeof parts) ||
        !nascom_insert_planned_disks(load, plan) || !start_item(load, plan, started)) {
        return false;
    }
    size_t length = strlen(started->summary);
    if (*parts != '\0') {
        snprintf(started->summary + length, sizeof started->summary - length, ", with %.80s",
                 parts);
    }
    return true;
}

/* A machine that has not run has nothing to lose, and `nascom run` is spared the checkpoint. */
static bool start_or_undo(const load_t *load, const disk_plan_t *plan, nascom_started_t *started) {
    nascom_t *machine = load->machine;
    nascom_checkpoint_t *before =
        nascom_clock(machine) > 0 ? nascom_make_checkpoint(machine, NULL) : NULL;
    const nascom_callbacks_t callbacks = nascom_get_callbacks(machine);
    nascom_set_callbacks(machine, &(nascom_callbacks_t){0});
    bool done = fit_and_start(load, plan, started);
    if (!done && (before == NULL || !nascom_restore_checkpoint(machine, before, NULL))) {
        nascom_reset(machine);
    }
    nascom_set_callbacks(machine, &callbacks);
    nascom_free_checkpoint(before);
    return done;
}

/* A whole disk is booted, unless all that it holds is one program. */
static bool is_to_be_booted(const nascom_file_t *file) {
    return file->is_whole_disk && nascom_disk_system_of(file->format) != NULL &&
           (file->item_count != 1 || !is_among(file->items[0], PROGRAM_ITEMS) ||
            is_text_in_memory(file->items[0]));
}

/* BASIC's image is not among these, because it can be started like any other code. */
static bool is_only_to_be_fitted(const load_t *load) {
    const nascom_item_t *item = load->item;
    return item != NULL && item->is_rom && item->rom != NASCOM_ROM_BASIC &&
           load->file->item_count == 1 && !load->options->has_start && !load->options->no_start;
}

/* A character ROM leaves the program running, so it can be dropped on a game that needs it. */
static bool fit_rom(const load_t *load, nascom_started_t *started) {
    *started = (nascom_started_t){.what = NASCOM_STARTED_ROM};
    snprintf(started->summary, sizeof started->summary, "fitted as the %s",
             nascom_rom_names[load->item->rom]);
    return nascom_fit_rom_file(load->machine, load->file, load->error);
}

bool nascom_start_with_disks(nascom_t *machine, const nascom_file_t *file,
                             const nascom_file_t *const *disks, size_t count,
                             const nascom_load_options_t *options, nascom_started_t *started,
                             nascom_error_t *error) {
    static const nascom_load_options_t defaults = {0};
    nascom_started_t unwanted;
    started = started != NULL ? started : &unwanted;
    if (file->format == NASCOM_FORMAT_SNAPSHOT) {
        *started = (nascom_started_t){NASCOM_STARTED_SNAPSHOT, 0, "restored"};
        return nascom_load_file(machine, file, options, error);
    }
    bool boots = is_to_be_booted(file);
    const load_t load = {machine, file, boots ? NULL : nascom_main_item(file, PROGRAM_ITEMS, error),
                         options != NULL ? options : &defaults, error};
    if (is_only_to_be_fitted(&load)) {
        return fit_rom(&load, started);
    }
    if (!boots && (load.item == NULL ||
                   (file->bytes != NULL && is_only_text(&load) && !load.options->no_start))) {
        *started = (nascom_started_t){NASCOM_STARTED_DECK, 0, "no program, so it is in the deck"};
        return file->bytes != NULL && insert_tape(&load, 0, file->size);
    }
    disk_plan_t plan;
    return nascom_plan_disks(&load, disks, count, &plan) && (boots || can_start(&load, &plan)) &&
           start_or_undo(&load, &plan, started);
}

bool nascom_start_file(nascom_t *machine, const nascom_file_t *file,
                       const nascom_load_options_t *options, nascom_started_t *started,
                       nascom_error_t *error) {
    return nascom_start_with_disks(machine, file, NULL, 0, options, started, error);
}
