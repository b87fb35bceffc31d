/* format.c: formatting one side of a disk. C is the drive, D the track, E the skew and B any error.
 */
#include "firmware/common/disk_driver.h"
#include "firmware/nasdos/rom.h"

enum {
    MOST_SKEW = 8,
    GAP = 0x4E,
    TRACK_BYTES = RAW_TRACK_SIZE - 2 * TRACK_SECTORS, /* that it takes: one stands for each CRC */
};

static uint8_t *put_run(uint8_t *at, uint8_t byte, size_t count) {
    memset(at, byte, count);
    return at + count;
}

static uint8_t *put_mark(uint8_t *at, size_t gap, uint8_t mark) {
    at = put_run(put_run(at + gap, 0, 12), WRITE_SYNC, 3);
    return put_run(at, mark, 1);
}

/* Each sector lies `skew` places after the one before, or in the next place that is free. */
static void lay_out_track(uint8_t raw[RAW_TRACK_SIZE], uint8_t track, uint8_t side, uint8_t skew) {
    uint8_t numbers[TRACK_SECTORS] = {0};
    for (unsigned number = 1, place = 0; number <= TRACK_SECTORS; number++, place += skew) {
        while (numbers[place % TRACK_SECTORS] != 0) {
            place++;
        }
        numbers[place % TRACK_SECTORS] = number;
    }
    uint8_t *at = memset(raw, GAP, RAW_TRACK_SIZE);
    for (size_t i = 0; i < TRACK_SECTORS; i++) {
        const uint8_t id[] = {track, side, numbers[i], 1, WRITE_CRC};
        at = memcpy(put_mark(at, 54, ID_MARK), id, sizeof id);
        at = put_mark(at + sizeof id, 22, DATA_MARK);
        at = put_run(put_run(at, DATA_FILLER, SECTOR_SIZE), WRITE_CRC, 1);
    }
}

static uint8_t format_track(nascom_t *machine, uint8_t drive, uint8_t track, uint8_t skew) {
    uint8_t raw[RAW_TRACK_SIZE];
    lay_out_track(raw, track, drive % 2, skew);
    nascom_nasdos_select(machine, drive);
    if (track == 0) {
        write_byte(machine, SELECTED_DRIVE, NO_DRIVE);
        nascom_command_disk(machine, COMMAND_RESTORE | MOVE_LOADS_HEAD, NULL, 0);
    }
    nascom_seek(machine, track, 0);
    uint8_t status = nascom_command_disk(machine, COMMAND_WRITE_TRACK, raw, sizeof raw);
    return status == STATUS_BUSY ? DISK_NOT_READABLE : status;
}

static outcome_t empty_directory(nascom_t *machine, uint8_t drive) {
    for (int i = 0; i < SECTOR_SIZE; i++) {
        write_byte(machine, DIRECTORY_BUFFER + i, UNUSED);
    }
    outcome_t outcome = DONE;
    for (unsigned sector = 0; sector < TRACK_SECTORS && outcome == DONE; sector++) {
        outcome = nascom_nasdos_transfer(machine, COMMAND_WRITE_SECTOR, drive,
                                         (extent_t){sector, 1}, DIRECTORY_BUFFER);
    }
    return outcome;
}

static void format_next_track(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    uint8_t drive = low(cpu->bc), track = high(cpu->de);
    uint8_t error = format_track(machine, drive, track, low(cpu->de));
    if (error != 0) {
        set_high(&cpu->bc, error);
        nascom_nasdos_say(machine, FORMAT_FAILED, "%02X-0000 \rCreating Directory-Error\r", track);
        return;
    }
    bool is_last = track + 1 >= VOLUME_TRACKS;
    set_high(&cpu->de, track + 1);
    nascom_nasdos_say(machine, is_last ? FORMAT_END : FORMAT_TRACK, "%02X-%04X %s", track,
                      TRACK_BYTES, is_last ? "\rCreating Directory\r" : "");
}

void nascom_nasdos_format(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case NASDOS_FORMAT:
        set_low(&cpu->bc, cpu->a);
        nascom_nasdos_say(machine, FORMAT_ASK, "Skew? (1-8) ");
        break;
    case FORMAT_ASK:
        use_then(machine, BLINK, FORMAT_ANSWERED);
        break;
    case FORMAT_ANSWERED:
        if (cpu->a > '0' && cpu->a <= '0' + MOST_SKEW) {
            cpu->de = cpu->a - '0';
            nascom_nasdos_say(machine, FORMAT_TRACK, "%c\r", cpu->a);
        } else {
            cpu->a = low(cpu->bc);
            jump_to(machine, NASDOS_FORMAT);
        }
        break;
    case FORMAT_TRACK:
        format_next_track(machine);
        break;
    case FORMAT_FAILED:
        nascom_nasdos_disk_error(machine, high(cpu->bc), low(cpu->bc), NAME_SECTOR,
                                 DIRECTORY_BUFFER);
        break;
    case FORMAT_END:
        cpu->a = 0;
        nascom_nasdos_return(machine, empty_directory(machine, low(cpu->bc)));
        break;
    }
}

outcome_t nascom_nasdos_begin_format(nascom_t *machine) {
    jump_to(machine, NASDOS_FORMAT);
    return JUMPED;
}
