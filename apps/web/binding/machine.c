/* machine.c: the part of the binding that works the page's one machine, through its player. */
#include "binding.h"

#include "player/palette.h"

#include <stdlib.h>
#include <string.h>

enum {
    BOOT_T_STATES = 4000000,
    MEMORY_SIZE = 0x10000,
    LINE_HEADER_SIZE = 4, /* a link, then the line's number */
};

static nascom_t *machine;
static player_t *player;

/* ---- Running ---- */

static void on_recorded(void *context, const uint8_t *bytes, size_t size, bool led) {
    (void)context;
    if (led) {
        page_recorded(bytes, size);
    }
}

static void on_basic_ended(void *context, const nascom_basic_report_t *report) {
    (void)context;
    if (report->outcome == NASCOM_BASIC_ERROR) {
        page_basic_error(report->line == NASCOM_BASIC_DIRECT_LINE ? -1 : report->line, report->code,
                         report->meaning);
    }
}

static void read_local_time(void *context, nascom_time_t *time) {
    (void)context;
    page_local_time(time);
}

/* Makes the machine, and takes it to BASIC's `Ok`. */
EXPORT(void, switch_on, (unsigned sample_rate)) {
    const player_options_t options = {
        .sample_rate = sample_rate, .recorded = on_recorded, .basic_ended = on_basic_ended};
    machine = nascom_create(NULL);
    if (machine != NULL) {
        nascom_run(machine, BOOT_T_STATES, NASCOM_STOP_KEY_WAIT);
        nascom_basic_start(machine);
        nascom_attach_clock(machine, read_local_time, NULL);
        player = player_create(machine, &options);
    }
    if (player == NULL) {
        page_error(0, "out of memory");
    }
}

EXPORT(double, run, (double now)) {
    return player_run(player, now);
}

EXPORT(void, list_actions, (void)) {
    for (int action = 0; action < PLAYER_ACTION_COUNT; action++) {
        const player_action_info_t *info = &player_actions[action];
        if (info->hosts & PLAYER_IN_BROWSER) {
            page_action(action, info->name, info->summary, info->function_key, info->shift);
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

EXPORT(void, release_keys, (void)) {
    player_release_keys(player);
}

EXPORT(void, paste, (const char *text, size_t size)) {
    player_paste(player, text, size);
}

/* ---- What to show and play ---- */

EXPORT(void, status, (void)) {
    player_status_t status = player_status(player);
    page_status(status.speed, status.tape, status.message, status.led, status.paused,
                status.full_speed, status.raw_keys, status.wants_tape);
}

EXPORT(void, say, (const char *message)) {
    player_say(player, "%s", message);
}

static nascom_display_kind_t kind_on(bool is_second) {
    player_monitors_t monitors = player_monitors(player);
    return is_second ? monitors.second : monitors.first;
}

/* Colours are 0xRRGGBB. The result is four bytes for each dot, as a canvas takes them, or empty if
   that monitor's picture is the same as last time. */
EXPORT(void, draw, (bool is_second, uint32_t ink, uint32_t paper)) {
    static uint8_t dots[NASCOM_MOST_DOTS], pixels[NASCOM_MOST_DOTS][4];
    static struct {
        size_t count;
        uint32_t colours[DOT_VALUES];
        uint8_t dots[NASCOM_MOST_DOTS];
    } monitors[2], *shown;
    shown = &monitors[is_second];
    nascom_display_t display = nascom_describe_display(machine, kind_on(is_second));
    size_t count = (size_t)display.width * display.height;
    uint32_t colours[DOT_VALUES];
    for (int dot = 0; dot < DOT_VALUES; dot++) {
        colours[dot] = colour_of_dot(&display, (uint8_t)dot, ink, paper);
    }
    nascom_draw_display(machine, kind_on(is_second), dots);
    if (count == shown->count && memcmp(dots, shown->dots, count) == 0 &&
        memcmp(colours, shown->colours, sizeof colours) == 0) {
        return;
    }
    shown->count = count;
    memcpy(shown->colours, colours, sizeof colours);
    memcpy(shown->dots, dots, count);
    for (size_t i = 0; i < count; i++) {
        uint32_t colour = colours[dots[i]];
        memcpy(pixels[i], (uint8_t[]){colour >> 16, colour >> 8, colour, UINT8_MAX}, 4);
    }
    page_result(pixels, count * sizeof *pixels);
}

/* 0 for a second monitor that is not there. */
EXPORT(int, picture_width, (bool is_second)) {
    bool is_there = !is_second || player_monitors(player).has_second;
    return is_there ? nascom_describe_display(machine, kind_on(is_second)).width : 0;
}

EXPORT(void, screen_text, (void)) {
    char text[PLAYER_SCREEN_TEXT_SIZE];
    page_result(text, player_screen_text(player, text));
}

EXPORT(void, read_sound, (void)) {
    int16_t samples[4096];
    size_t count = player_read_sound(player, samples, sizeof samples / sizeof *samples);
    page_result(samples, count * sizeof *samples);
}

/* ---- Files ---- */

EXPORT(void, start_file, (const nascom_file_t *file, const char *name)) {
    const nascom_load_options_t options = {.notify = pass_on_warning};
    nascom_error_t error;
    pass_on_failure(player_start_file(player, file, name, &options, &error), &error);
}

EXPORT(bool, has_other_basic, (void)) {
    return nascom_has_rom(machine, NASCOM_ROM_BASIC);
}

EXPORT(void, insert_tape, (const uint8_t *bytes, size_t size)) {
    nascom_error_t error;
    pass_on_failure(nascom_insert_tape(machine, bytes, size, &error), &error);
}

EXPORT(void, name_tape, (const char *name)) {
    player_name_tape(player, name);
}

EXPORT(size_t, snapshot_size, (void)) {
    return nascom_save_snapshot(machine, NULL, 0);
}

EXPORT(void, save_snapshot, (void)) {
    size_t size = web_snapshot_size();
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
    bool restored = nascom_restore_snapshot(machine, snapshot, size, &error);
    if (restored) {
        player_machine_changed(player);
        player_name_tape(player, "");
    }
    pass_on_failure(restored, &error);
}

/* ---- The BASIC program ---- */

static uint8_t program[MEMORY_SIZE];

EXPORT(void, list_program, (void)) {
    size_t size = nascom_basic_program(machine, program, sizeof program);
    nascom_bytes_t text = {0};
    nascom_error_t error;
    pass_on_bytes(nascom_write_listing(program, size, &text, &error), &text, &error);
}

/* The tokens of a line of a well-formed program; NULL if it has no such line. */
static const char *find_line(const uint8_t *lines, uint16_t number) {
    while (lines[0] != 0 || lines[1] != 0) {
        const char *tokens = (const char *)lines + LINE_HEADER_SIZE;
        if ((lines[2] | lines[3] << 8) == number) {
            return tokens;
        }
        lines += LINE_HEADER_SIZE + strlen(tokens) + 1;
    }
    return NULL;
}

/* Where a line of the machine's program is in a listing; 0 unless it reads the same there. */
EXPORT(unsigned, place_of_line, (const nascom_file_t *listing, uint16_t number)) {
    nascom_basic_program(machine, program, sizeof program);
    const char *in_machine = find_line(program, number);
    const char *in_listing = find_line(listing->items[0]->program, number);
    bool is_same = in_machine != NULL && in_listing != NULL && strcmp(in_machine, in_listing) == 0;
    return is_same ? nascom_file_line(listing, number) : 0;
}
