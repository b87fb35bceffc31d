/* status.c: the status line, messages, and the screen as text. */
#include <stdarg.h>
#include <stdio.h>

#include "state.h"
#include "unicode.h"

enum {
    MOST_COLUMNS = 100
};

static const double MESSAGE_SECONDS = 10;

void player_say(player_t *player, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(player->message, sizeof player->message, format, arguments);
    va_end(arguments);
    player->message_age = 0;
}

void player_report(player_t *player, const nascom_error_t *error) {
    if (!error->file_name) {
        player_say(player, "%s", error->message);
    } else if (error->line == 0) {
        player_say(player, "%s: %s", error->file_name, error->message);
    } else {
        player_say(player, "%s:%u: %s", error->file_name, error->line, error->message);
    }
}

static void describe_speed(const player_t *player, char *text, size_t size) {
    double multiple = player->pace.measured_hertz / player->pace.hertz;
    const char *halt = nascom_get_registers(player->machine).halted ? " HALT" : "";
    if (player->faulted || player->paused) {
        snprintf(text, size, "%s%s", player->faulted ? "stopped" : "paused", halt);
    } else if (player->full_speed && multiple >= 2) {
        snprintf(text, size, "full speed %.0fx%s", multiple, halt);
    } else if (player->full_speed) {
        snprintf(text, size, "full speed%s", halt);
    } else {
        snprintf(text, size, "%g MHz%s%s", player->pace.hertz / 1e6,
                 nascom_get_options(player->machine).wait_state ? "+wait" : "", halt);
    }
}

/* Too long a name loses its beginning: files that belong together differ at the end. */
static void describe_tape(const player_t *player, int columns, char *text, size_t size) {
    nascom_deck_status_t deck = nascom_deck_status(player->machine);
    if (deck.size == 0) {
        snprintf(text, size, "no tape");
        return;
    }
    char progress[24];
    columns -= snprintf(progress, sizeof progress, "%s %d%%", deck.playing ? " >" : "",
                        (int)((uint64_t)deck.position * 100 / deck.size));
    const char *name = player->deck.name[0] ? player->deck.name : "tape";
    snprintf(text, size, "%s%s", utf8_tail(name, columns), progress);
}

static const char *current_message(const player_t *player, bool wants_tape) {
    if (player->help) {
        return "any key goes back to the machine";
    }
    if (player->faulted || (player->message[0] != '\0' && player->message_age < MESSAGE_SECONDS)) {
        return player->message;
    }
    nascom_registers_t registers = nascom_get_registers(player->machine);
    if (registers.halted && !registers.iff1) {
        return "the program has halted: F9 resets, and Shift-F9 shows where";
    }
    return wants_tape ? "waiting for a tape: Shift-F3 inserts one, Shift-F6 rewinds, F9 resets"
                      : "";
}

player_status_t player_status(const player_t *player) {
    nascom_deck_status_t deck = nascom_deck_status(player->machine);
    bool wants_tape =
        !player->options.serial_attached && deck_wants_tape(&player->deck, player->machine);
    player_status_t status = {
        .led = deck.led,
        .playing = deck.playing,
        .full_speed = player->full_speed,
        .paused = player->paused,
        .raw_keys = player->raw_keys,
        .letters = player->typist.letters,
        .wants_tape = wants_tape,
        .help = player->help,
        .bells = player->bells,
        .message = current_message(player, wants_tape),
        .message_age = player->message_age,
        .program = player->program,
    };
    describe_speed(player, status.speed, sizeof status.speed);
    describe_tape(player, MOST_COLUMNS, status.tape, sizeof status.tape);
    return status;
}

player_monitors_t player_monitors(const player_t *player) {
    if (!nascom_describe_display(player->machine, NASCOM_DISPLAY_COLOUR).is_shown) {
        return (player_monitors_t){.first = NASCOM_DISPLAY_SHOWN};
    }
    return player->has_swapped_monitors
               ? (player_monitors_t){NASCOM_DISPLAY_TEXT, NASCOM_DISPLAY_COLOUR, true}
               : (player_monitors_t){NASCOM_DISPLAY_COLOUR, NASCOM_DISPLAY_TEXT, true};
}

void player_status_line(const player_t *player, int columns, char line[PLAYER_LINE_SIZE]) {
    static const char *const letters[PLAYER_LETTERS_COUNT] = {"", "  as typed", "  swapped"};
    player_status_t status = player_status(player);
    char lamps[LAMPS_SIZE];
    const char *disk = drives_describe(player, lamps);
    bool shows_disk = disk != NULL && nascom_deck_status(player->machine).size == 0 && !status.led;
    char left[48 + LAMPS_SIZE];
    char right[24];
    snprintf(left, sizeof left, "%s  %s%s", status.speed, lamps,
             shows_disk   ? ""
             : status.led ? "● "
                          : "○ ");
    snprintf(right, sizeof right, "%s  F1 help",
             status.raw_keys ? "  raw" : letters[status.letters]);

    int room =
        (columns < MOST_COLUMNS ? columns : MOST_COLUMNS) - utf8_count(left) - utf8_count(right);
    if (shows_disk) {
        snprintf(status.tape, sizeof status.tape, "%s", utf8_tail(disk, room));
    } else {
        describe_tape(player, room, status.tape, sizeof status.tape);
    }
    int gap = room - utf8_count(status.tape);
    snprintf(line, PLAYER_LINE_SIZE, "%s%s%*s%s", left, status.tape, gap > 0 ? gap : 0, "", right);
}

size_t player_screen_text(const player_t *player, char text[PLAYER_SCREEN_TEXT_SIZE]) {
    return screen_text(player->machine, text);
}
