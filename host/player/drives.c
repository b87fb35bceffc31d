#include <stdio.h>
#include <string.h>

#include "state.h"

/* In T-states since a drive's last command. */
enum {
    BUSY_TIME = 400000,
    RESTING_TIME = 2000000,
};

static const double LAMP_SECONDS = 0.3;
static const double SECONDS_BETWEEN_SAVES = 0.5; /* at full speed, a drive may rest very often */

static const nascom_drive_t *drive_of(const nascom_t *machine, unsigned number) {
    static const nascom_drive_t none = {0};
    const nascom_drive_t *drive = nascom_drive(machine, number);
    return drive != NULL ? drive : &none;
}

static bool was_used_within(const nascom_t *machine, unsigned number, uint64_t t_states) {
    uint64_t last_used = drive_of(machine, number)->last_used;
    return last_used != 0 && nascom_clock(machine) - last_used < t_states;
}

bool drives_are_busy(const nascom_t *machine) {
    bool busy = false;
    for (unsigned number = 0; number < NASCOM_DRIVES; number++) {
        busy |= was_used_within(machine, number, BUSY_TIME);
    }
    return busy;
}

/* Going back in time changes a disk too, if it undoes a write that has been saved. */
static void hand_over_if_changed(player_t *player, unsigned number) {
    const nascom_drive_t *drive = drive_of(player->machine, number);
    drive_watch_t *watch = &player->drives[number];
    bool is_same_disk = watch->saved.has_disk && strcmp(drive->name, watch->saved.name) == 0;
    bool has_changed =
        drive->has_disk && drive->changes != (is_same_disk ? watch->saved.changes : 0);
    watch->saved = *drive;
    if (has_changed && player->options.disk_changed != NULL) {
        watch->saved_at = player->now;
        player->options.disk_changed(player->options.context, number);
    }
}

void player_save_disks(player_t *player) {
    for (unsigned number = 0; number < NASCOM_DRIVES; number++) {
        hand_over_if_changed(player, number);
    }
}

void drives_follow(player_t *player) {
    for (unsigned number = 0; number < NASCOM_DRIVES; number++) {
        drive_watch_t *watch = &player->drives[number];
        uint64_t last_used = drive_of(player->machine, number)->last_used;
        watch->used_at = last_used != watch->last_used ? player->now : watch->used_at;
        watch->last_used = last_used;
        if (!was_used_within(player->machine, number, RESTING_TIME) &&
            player->now - watch->saved_at >= SECONDS_BETWEEN_SAVES) {
            hand_over_if_changed(player, number);
        }
    }
}

void drives_restart(player_t *player) {
    for (unsigned number = 0; number < NASCOM_DRIVES; number++) {
        player->drives[number].saved = *drive_of(player->machine, number);
    }
}

bool player_insert_disk(player_t *player, unsigned drive, const char *name, const uint8_t *image,
                        size_t size, nascom_error_t *error) {
    player_save_disks(player);
    if (!nascom_insert_disk(player->machine, drive, name, image, size, error)) {
        return false;
    }
    drives_restart(player);
    player_say(player, "%s is in drive %u", nascom_drive(player->machine, drive)->name, drive);
    return true;
}

void player_eject_disk(player_t *player, unsigned drive) {
    player_say(player, "drive %u is empty", drive);
    player_save_disks(player);
    nascom_eject_disk(player->machine, drive);
}

bool player_drive_is_active(const player_t *player, unsigned drive) {
    return drive < NASCOM_DRIVES && player->drives[drive].last_used != 0 &&
           player->now - player->drives[drive].used_at < LAMP_SECONDS;
}

const char *drives_describe(const player_t *player, char lamps[LAMPS_SIZE]) {
    const nascom_drive_t *latest = NULL;
    size_t length = 0;
    lamps[0] = '\0';
    for (unsigned number = 0; number < NASCOM_DRIVES; number++) {
        const nascom_drive_t *drive = drive_of(player->machine, number);
        if (drive->has_disk) {
            length += snprintf(lamps + length, LAMPS_SIZE - length, "%u%s ", number,
                               player_drive_is_active(player, number) ? "●" : "○");
            latest = latest == NULL || drive->last_used > latest->last_used ? drive : latest;
        }
    }
    return latest != NULL ? latest->name : NULL;
}
