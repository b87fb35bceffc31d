/* machine.c: running the page's machine through its player, and starting files in it. */
#include "binding.h"

#include "files/start_set.h"

#include <stdlib.h>

nascom_t *machine;
player_t *player;

/* The status line says that a program is running, which is to be taken back when it ends. */
static bool says_running;

/* ---- Running ---- */

static void on_recorded(void *context, const uint8_t *bytes, size_t size, bool led) {
    (void)context;
    if (led) {
        page_recorded(bytes, size);
    }
}

static void on_disk_changed(void *context, unsigned drive) {
    (void)context;
    nascom_bytes_t image = {0};
    nascom_error_t error;
    if (nascom_disk_image(machine, drive, &image, NULL, &error)) {
        page_disk_changed(drive, nascom_drive(machine, drive)->name, image.data, image.size);
    } else {
        player_report(player, &error);
    }
    nascom_free_bytes(&image);
}

static void on_basic_ended(void *context, const nascom_basic_report_t *report) {
    (void)context;
    if (says_running) {
        player_say(player, "%s", "");
        says_running = false;
    }
    if (report->outcome == NASCOM_BASIC_ERROR) {
        page_basic_error(report->line == NASCOM_BASIC_DIRECT_LINE ? -1 : report->line, report->code,
                         report->meaning);
    }
}

static void read_local_time(void *context, nascom_time_t *time) {
    (void)context;
    page_local_time(time);
}

EXPORT(void, switch_on, (unsigned sample_rate)) {
    const player_options_t options = {.sample_rate = sample_rate,
                                      .recorded = on_recorded,
                                      .disk_changed = on_disk_changed,
                                      .basic_ended = on_basic_ended};
    machine = nascom_create(NULL);
    player = machine != NULL ? player_create(machine, &options) : NULL;
    if (player == NULL) {
        page_error(0, "out of memory");
        return;
    }
    nascom_attach_clock(machine, read_local_time, NULL);
    boot_to_basic();
}

EXPORT(double, run, (double now)) {
    return player_run(player, now);
}

EXPORT(void, list_actions, (void)) {
    for (int action = 0; action < PLAYER_ACTION_COUNT; action++) {
        const player_action_info_t *info = &player_actions[action];
        if (info->hosts & PLAYER_IN_BROWSER) {
            page_object();
            page_number("number", action);
            page_text("name", info->name);
            page_text("summary", info->summary);
            page_number("functionKey", info->function_key);
            page_flag("shift", info->shift);
        }
    }
}

EXPORT(void, act, (player_action_t action)) {
    player_act(player, action);
}

/* ---- Keys ---- */

EXPORT(void, key,
       (player_motion_t motion, uint32_t character, uint8_t position, bool shift, bool control,
        bool graph)) {
    player_key(player, &(player_key_t){motion, character, position, shift, control, graph});
}

EXPORT(void, matrix_key, (const char *name, bool down)) {
    player_matrix_key(player, nascom_find_key(name), down);
}

EXPORT(void, set_letters, (player_letters_t letters)) {
    player_set_letters(player, letters);
}

EXPORT(void, release_keys, (void)) {
    player_release_keys(player);
}

EXPORT(void, paste, (const char *text, size_t size)) {
    player_paste(player, text, size);
}

/* ---- What to say and play ---- */

EXPORT(void, status, (void)) {
    player_status_t status = player_status(player);
    page_object();
    page_text("speed", status.speed);
    page_text("tape", status.tape);
    page_text("message", status.message);
    page_text("program", status.program);
    page_flag("led", status.led);
    page_flag("paused", status.paused);
    page_flag("fullSpeed", status.full_speed);
    page_flag("rawKeys", status.raw_keys);
    page_flag("wantsTape", status.wants_tape);
    page_flag("waitsForKey", nascom_waits_for_key(machine) && player_keys_pending(player) == 0 &&
                                 nascom_queued_keys(machine) == 0);
    page_number("letters", status.letters);
    page_number("clock", (double)nascom_clock(machine));
}

EXPORT(void, say, (const char *message)) {
    player_say(player, "%s", message);
    says_running = false;
}

EXPORT(void, read_sound, (void)) {
    int16_t samples[4096];
    size_t count = player_read_sound(player, samples, sizeof samples / sizeof *samples);
    page_result(samples, count * sizeof *samples);
}

/* ---- Files ---- */

/* Frees the files. `start` is negative unless the visitor has given an address. */
EXPORT(void, start_files,
       (nascom_file_t *const *files, const char *const *names, size_t count, int start)) {
    const nascom_load_options_t options = {
        .has_start = start >= 0, .start_address = (uint16_t)start, .notify = pass_on_warning};
    nascom_error_t error;
    start_set_t set = {0};
    bool is_going = true;
    for (size_t i = 0; i < count; i++) {
        if (is_going) {
            is_going = add_to_start_set(&set, machine, files[i], names[i], i + 1 == count, &options,
                                        &error);
        } else {
            nascom_free_file(files[i]);
        }
    }
    is_going = is_going && player_start_with_disks(player, set.files[0], set.paths[0],
                                                   disks_of(&set), set.count - 1, &options, &error);
    close_start_set(&set);
    pass_on_failure(is_going, &error);
    if (is_going) {
        says_running = true;
        if (player_status(player).full_speed) { /* that was for the last program */
            player_act(player, PLAYER_FULL_SPEED);
        }
    }
}

EXPORT(void, insert_tape, (const uint8_t *bytes, size_t size)) {
    nascom_error_t error;
    pass_on_failure(nascom_insert_tape(machine, bytes, size, &error), &error);
}

EXPORT(void, name_tape, (const char *name)) {
    player_name_tape(player, name);
}

EXPORT(void, save_snapshot, (void)) {
    size_t size = nascom_save_snapshot(machine, NULL, 0);
    uint8_t *snapshot = malloc(size);
    if (snapshot == NULL) {
        page_error(0, "out of memory");
        return;
    }
    page_result(snapshot, nascom_save_snapshot(machine, snapshot, size));
    free(snapshot);
}

EXPORT(void, restore_snapshot, (const uint8_t *snapshot, size_t size)) {
    nascom_error_t error;
    bool restored = player_restore_snapshot(player, snapshot, size, &error);
    if (restored) {
        player_name_tape(player, "");
    }
    pass_on_failure(restored, &error);
}
