/* player.c: running the machine, at its pace or in a hurry. */
#include <stdio.h>
#include <stdlib.h>

#include "state.h"

enum {
    LONGEST_RUN = 2000000 /* T-states in one call: a few milliseconds of the host's time */
};

static const double DEFAULT_HERTZ = 4e6;
static const double FRAME_SECONDS = 0.02;
static const double RESTING_SECONDS = 0.25;

static void on_serial(void *context, uint8_t byte) {
    player_t *player = context;
    deck_record(&player->deck, byte, nascom_clock(player->machine));
}

static void on_port0(void *context, uint8_t latch, uint64_t clock) {
    player_t *player = context;
    deck_set_led(&player->deck, latch & 0x10, clock);
    sound_write_port(&player->sound, latch, clock);
}

static void on_sound(void *context, nascom_sound_t what, uint64_t clock) {
    player_t *player = context;
    player->bells += what == NASCOM_SOUND_BELL;
    sound_take(&player->sound, what, clock);
}

player_t *player_create(nascom_t *machine, const player_options_t *options) {
    player_t *player = calloc(1, sizeof *player);
    if (!player) {
        return NULL;
    }
    player->machine = machine;
    player->options = *options;
    player->pace.hertz = options->hertz > 0 ? options->hertz : DEFAULT_HERTZ;
    player->full_speed = options->full_speed;
    player->raw_keys = options->raw_keys;
    typist_init(&player->typist, machine, options->letters);
    deck_restart(&player->deck, machine);
    drives_restart(player);
    nascom_set_callbacks(
        machine, &(nascom_callbacks_t){.context = player, .serial = on_serial, .port0 = on_port0});
    nascom_attach_loudspeaker(machine, on_sound, player);
    return player;
}

/* What was saved also joins the end of the tape in the deck, so that it can be loaded at once. */
static void end_take(player_t *player, bool joins_tape) {
    deck_t *deck = &player->deck;
    if (deck->take_size == 0) {
        return;
    }
    if (joins_tape && deck->take_has_led && !player->options.serial_attached) {
        nascom_extend_tape(player->machine, deck->take, deck->take_size, NULL);
    }
    if (player->options.recorded) {
        player->options.recorded(player->options.context, deck->take, deck->take_size,
                                 deck->take_has_led);
    }
    deck_clear_take(deck);
}

void player_destroy(player_t *player) {
    if (!player) {
        return;
    }
    end_take(player, false);
    player_save_disks(player);
    nascom_set_callbacks(player->machine, &(nascom_callbacks_t){0});
    nascom_attach_loudspeaker(player->machine, NULL, NULL);
    typist_free(&player->typist);
    history_free(&player->history);
    free(player->deck.take);
    free(player);
}

static void leave_pace(player_t *player) {
    pace_let_go(&player->pace);
    sound_restart(&player->sound, 0, 0);
}

void player_set_hertz(player_t *player, double hertz) {
    player->pace.hertz = hertz;
    leave_pace(player);
}

void player_machine_changed(player_t *player) {
    end_take(player, false);
    deck_restart(&player->deck, player->machine);
    typist_restart(&player->typist);
    player->typed_line.length = 0;
    leave_pace(player);
    if (player->faulted) {
        player->message[0] = '\0';
    }
    player->faulted = player->paused = player->help = false;
}

void player_name_tape(player_t *player, const char *name) {
    snprintf(player->deck.name, sizeof player->deck.name, "%s", name);
    deck_restart(&player->deck, player->machine);
}

bool player_restore_snapshot(player_t *player, const uint8_t *data, size_t size,
                             nascom_error_t *error) {
    player_save_disks(player);
    if (!nascom_restore_snapshot(player->machine, data, size, error)) {
        return false;
    }
    drives_restart(player);
    player_machine_changed(player);
    return true;
}

/* Many listings were printed for BASICs that start with more, and so have no CLEAR of their own. */
static void add_string_space(nascom_t *machine, bool run_follows) {
    static const uint8_t clear[] = "CLEAR\r";
    nascom_basic_add_string_space(machine);
    if (!run_follows) {
        nascom_queue_keys(machine, clear, sizeof clear - 1);
    }
}

bool player_start_file(player_t *player, const nascom_file_t *file, const char *name,
                       const nascom_load_options_t *options, nascom_error_t *error) {
    return player_start_with_disks(player, file, name, NULL, 0, options, error);
}

bool player_start_with_disks(player_t *player, const nascom_file_t *file, const char *name,
                             const nascom_file_t *const *disks, size_t count,
                             const nascom_load_options_t *options, nascom_error_t *error) {
    nascom_deck_status_t before = nascom_deck_status(player->machine);
    nascom_started_t started;
    player_save_disks(player);
    if (!nascom_start_with_disks(player->machine, file, disks, count, options, &started, error)) {
        return false;
    }
    drives_restart(player);
    player_machine_changed(player);
    if (file->format == NASCOM_FORMAT_LISTING && started.what == NASCOM_STARTED_BASIC &&
        !player->options.exact) {
        add_string_space(player->machine, options == NULL || !options->no_start);
    }
    /* Most files leave the deck alone, and the tape in it keeps its name. */
    nascom_deck_status_t after = nascom_deck_status(player->machine);
    if (started.what == NASCOM_STARTED_SNAPSHOT) {
        player_name_tape(player, "");
    } else if (started.what == NASCOM_STARTED_DECK || after.size != before.size ||
               after.position != before.position) {
        player_name_tape(player, name);
    }
    if (started.what != NASCOM_STARTED_ROM) {
        snprintf(player->program, sizeof player->program, "%s", name);
    }
    player_say(player, "%s: %s%s", name, started.summary,
               file->damaged ? "; some of the file is damaged" : "");
    return true;
}

nascom_stop_t player_take_breakpoint(player_t *player) {
    nascom_stop_t breakpoint = player->breakpoint;
    player->breakpoint = NASCOM_STOP_TIME;
    return breakpoint;
}

size_t player_read_sound(player_t *player, int16_t *samples, size_t capacity) {
    return sound_read(&player->sound, samples, capacity);
}

/* ---- Running ---- */

static bool is_stopped(const player_t *player) {
    return player->paused || player->help || player->faulted;
}

static bool is_in_a_hurry(const player_t *player) {
    return player->full_speed || typist_is_pasting(&player->typist) ||
           drives_are_busy(player->machine) ||
           (!player->options.serial_attached && deck_is_busy(&player->deck, player->machine));
}

/* Runs until there is something to see to, and sees to it. Returns false if `stops_at_wait`, and
   the machine waits for a key that nobody has typed. */
static bool run_slice(player_t *player, uint64_t t_states, bool stops_at_wait) {
    typist_t *typist = &player->typist;
    /* NAS-SYS would take a key for a byte of the tape. */
    bool hands_off = deck_is_being_read(&player->deck, player->machine);
    if (typist_work(typist, hands_off) && t_states > SCAN_T_STATES) {
        t_states = SCAN_T_STATES;
    }
    unsigned stop_on =
        NASCOM_STOP_TAPE_LED | (player->options.basic_ended ? NASCOM_STOP_BASIC_END : 0);
    if (stops_at_wait || typist_pending(typist) > 0) {
        stop_on |= NASCOM_STOP_KEY_WAIT;
    }
    nascom_stop_t stop = nascom_run(player->machine, t_states, stop_on);

    typist_follow(typist);
    deck_follow(&player->deck, player->machine);
    if (deck_take_is_over(&player->deck, nascom_clock(player->machine))) {
        end_take(player, true);
    }
    if (stop == NASCOM_STOP_KEY_WAIT) {
        stroke_t *stroke = typist_offer(typist);
        if (!stroke) {
            return !stops_at_wait || typist_pending(typist) > 0;
        }
        typist_choose_case(typist, is_typing_string(player));
        stroke->code = follow_typed_line(player, stroke->code);
        typist_hand_over(typist);
    } else if (stop == NASCOM_STOP_BASIC_END) {
        nascom_basic_report_t report = nascom_basic_report(player->machine);
        player->options.basic_ended(player->options.context, &report);
    } else if (stop == NASCOM_STOP_FAULT) {
        player_say(player, "%s", nascom_fault_message(player->machine));
        player->faulted = true;
    } else if (stop & (NASCOM_STOP_BREAKPOINT | NASCOM_STOP_WATCH | NASCOM_STOP_BASIC_BREAKPOINT)) {
        player->paused = true;
        player->breakpoint = stop;
    }
    return true;
}

static void run_for(player_t *player, uint64_t t_states) {
    uint64_t end = nascom_clock(player->machine) + t_states;
    while (nascom_clock(player->machine) < end && !is_stopped(player)) {
        run_slice(player, end - nascom_clock(player->machine), false);
    }
}

static double run_in_a_hurry(player_t *player) {
    leave_pace(player);
    uint64_t end = nascom_clock(player->machine) + LONGEST_RUN;
    while (nascom_clock(player->machine) < end && !is_stopped(player) && is_in_a_hurry(player)) {
        /* A load or a paste must not spill far into the program that it starts. */
        uint64_t t_states = player->full_speed ? LONGEST_RUN : 4 * SCAN_T_STATES;
        bool is_recording = player->deck.take_has_led;
        if (!run_slice(player, t_states, !is_recording)) {
            /* Waiting faster would only warm the room. */
            run_for(player, (uint64_t)(DEFAULT_HERTZ * FRAME_SECONDS));
            return FRAME_SECONDS;
        }
    }
    return 0;
}

static double run_at_pace(player_t *player) {
    uint64_t clock = nascom_clock(player->machine);
    if (!player->pace.anchored && player->options.sample_rate > 0) {
        sound_restart(&player->sound, player->pace.hertz / player->options.sample_rate, clock);
    }
    uint64_t due = pace_due(&player->pace, player->now, clock);
    run_for(player, due < LONGEST_RUN ? due : LONGEST_RUN);
    sound_advance(&player->sound, nascom_clock(player->machine));
    return due > LONGEST_RUN || is_in_a_hurry(player) ? 0 : FRAME_SECONDS;
}

double player_run(player_t *player, double now) {
    /* The host may have been away, and then neither the machine nor the user has had that time. */
    double seconds = now - player->now;
    seconds = seconds < 0 ? 0 : seconds > RESTING_SECONDS ? RESTING_SECONDS : seconds;
    player->now = now;
    player->message_age += seconds;
    drives_follow(player);
    if (is_stopped(player)) {
        player_save_disks(player); /* no drive will come to rest while time stands still */
        leave_pace(player);
        return RESTING_SECONDS;
    }
    history_advance(&player->history, player->machine, seconds);
    pace_measure(&player->pace, now, nascom_clock(player->machine));
    return is_in_a_hurry(player) ? run_in_a_hurry(player) : run_at_pace(player);
}
