/* The floppy controller and its drives, worked through the ports as a program would. */
#include "rig.h"

#include "machine/machine.h"

#include <stdlib.h>

enum {
    COMMAND = 0xE0,
    TRACK = 0xE1,
    SECTOR = 0xE2,
    DATA = 0xE3,
    LATCH = 0xE4,
    REQUESTS = 0xE5,

    MOTOR = 0x20,
    SIDE_1 = 0x10,
    DATA_REQUEST = 0x80,
    PROTECTED = 0x40,
    NOT_FOUND = 0x10,

    SEEK = 0x18,
    READ_SECTOR = 0x80,
    WRITE_SECTOR = 0xA0,
    READ_ADDRESS = 0xC0,
    WRITE_TRACK = 0xF0,

    SECTOR_SIZE = 256,
    SIDE_SIZE = 16 * SECTOR_SIZE, /* of one track */
    IMAGE_BYTES = 80 * 2 * SIDE_SIZE,
    RAW_TRACK = 6250,
};

static uint8_t image[IMAGE_BYTES];

/* Drive 0 of a Lucas card has a disk of random bytes, and is selected. */
static int set_up(void **state) {
    static rig_t rig;
    uint64_t seed = 1;
    for (size_t i = 0; i < sizeof image; i++) {
        image[i] = (uint8_t)next_random(&seed);
    }
    start_rig(&rig, NULL);
    assert_true(nascom_fit(rig.machine, "nasdos", NULL));
    type_text(&rig, "");
    assert_true(nascom_insert_disk(rig.machine, 0, "random", image, sizeof image, NULL));
    nascom_port_write(rig.machine, LATCH, MOTOR | 1);
    *state = &rig;
    return 0;
}

/* Sees a command through, and returns its status. `*size` becomes the count of bytes moved. */
static uint8_t obey(nascom_t *machine, uint8_t command, uint8_t *bytes, size_t *size) {
    bool writes = command == WRITE_SECTOR || command == WRITE_TRACK;
    size_t count = 0;
    nascom_port_write(machine, COMMAND, command);
    for (uint8_t requests; !((requests = nascom_port_read(machine, REQUESTS)) & 1);) {
        if (!(requests & DATA_REQUEST)) {
            nascom_run(machine, 100000, 0);
        } else if (count == *size) {
            fail_msg("the controller wants more than %zu bytes", count);
        } else if (writes) {
            nascom_port_write(machine, DATA, bytes[count++]);
        } else {
            bytes[count++] = nascom_port_read(machine, DATA);
        }
    }
    *size = count;
    return nascom_port_read(machine, COMMAND);
}

static void seek(nascom_t *machine, uint8_t track) {
    nascom_port_write(machine, DATA, track);
    obey(machine, SEEK, NULL, &(size_t){0});
    assert_int_equal(nascom_port_read(machine, TRACK), track);
}

static uint8_t move_sector(nascom_t *machine, uint8_t command, uint8_t sector, uint8_t *bytes) {
    size_t size = SECTOR_SIZE;
    nascom_port_write(machine, SECTOR, sector);
    uint8_t status = obey(machine, command, bytes, &size);
    assert_int_equal(size, status == 0 ? SECTOR_SIZE : 0);
    return status;
}

static void assert_disk_is(const nascom_t *machine, const uint8_t *wanted, size_t left_out) {
    nascom_bytes_t now = {0};
    size_t count;
    assert_true(nascom_disk_image(machine, 0, &now, &count, NULL));
    assert_int_equal(now.size, IMAGE_BYTES);
    assert_true(memcmp(now.data, wanted, IMAGE_BYTES) == 0);
    assert_int_equal(count, left_out);
    nascom_free_bytes(&now);
}

static void sectors_lie_where_the_image_has_them(void **state) {
    nascom_t *machine = ((rig_t *)*state)->machine;
    uint64_t seed = 2;
    for (int round = 0; round < 200; round++) {
        size_t track = next_random(&seed) % 80, side = next_random(&seed) % 2;
        size_t sector = next_random(&seed) % 16;
        uint8_t bytes[SECTOR_SIZE];
        uint8_t *place = image + (2 * track + side) * SIDE_SIZE + sector * SECTOR_SIZE;
        nascom_port_write(machine, LATCH, MOTOR | 1 | (side != 0 ? SIDE_1 : 0));
        seek(machine, track);
        assert_int_equal(move_sector(machine, READ_SECTOR, sector + 1, bytes), 0);
        assert_memory_equal(bytes, place, SECTOR_SIZE);
        place[round] ^= 0xFF;
        assert_int_equal(move_sector(machine, WRITE_SECTOR, sector + 1, place), 0);
    }
    assert_disk_is(machine, image, 0);
    assert_int_equal(nascom_drive(machine, 0)->changes, 200);
}

static void refusals_change_nothing(void **state) {
    nascom_t *machine = ((rig_t *)*state)->machine;
    uint8_t zeros[SECTOR_SIZE] = {0};
    assert_int_equal(move_sector(machine, WRITE_SECTOR, 17, zeros), NOT_FOUND);
    assert_true(nascom_protect_disk(machine, 0, true, NULL));
    assert_int_equal(move_sector(machine, WRITE_SECTOR, 1, zeros), PROTECTED);
    assert_int_equal(obey(machine, WRITE_TRACK, NULL, &(size_t){0}), PROTECTED);
    assert_disk_is(machine, image, 0);
    assert_int_equal(nascom_drive(machine, 0)->changes, 0);
}

/* Gives the track sectors that are numbered from `first`, each filled with its number. */
static void format(nascom_t *machine, uint8_t track, uint8_t first, size_t count) {
    uint8_t raw[RAW_TRACK], *at = memset(raw, 0x4E, sizeof raw);
    for (size_t sector = first; sector < first + count; sector++) {
        const uint8_t id[] = {0xF5, 0xFE, track, 0, sector, 1, 0xF7, 0x4E, 0xF5, 0xFB};
        at = (uint8_t *)memcpy(at + 20, id, sizeof id) + sizeof id;
        at = (uint8_t *)memset(at, (int)sector, SECTOR_SIZE) + SECTOR_SIZE;
        *at++ = 0xF7;
    }
    size_t size = sizeof raw;
    seek(machine, track);
    assert_int_equal(obey(machine, WRITE_TRACK, raw, &size), 0);
    assert_int_equal(size, RAW_TRACK - 2 * count);
}

static void any_format_can_be_read_but_the_image_keeps_its_size(void **state) {
    nascom_t *machine = ((rig_t *)*state)->machine;
    uint8_t bytes[SECTOR_SIZE];
    format(machine, 3, 16, 3);
    assert_int_equal(move_sector(machine, READ_SECTOR, 18, bytes), 0);
    assert_int_equal(bytes[255], 18);
    assert_int_equal(move_sector(machine, READ_SECTOR, 1, bytes), NOT_FOUND);
    format(machine, 83, 1, 16);
    assert_int_equal(obey(machine, READ_ADDRESS, bytes, &(size_t){6}), 0);
    assert_int_equal(bytes[0], 83);

    uint8_t *track_3 = memset(image + (size_t)6 * SIDE_SIZE, 0, SIDE_SIZE);
    memset(track_3 + (size_t)15 * SECTOR_SIZE, 16, SECTOR_SIZE);
    assert_disk_is(machine, image, 2 + 16);
}

static nascom_t *copy_by_snapshot(const nascom_t *machine) {
    size_t size = nascom_save_snapshot(machine, NULL, 0);
    uint8_t *snapshot = malloc(size);
    nascom_save_snapshot(machine, snapshot, size);
    nascom_t *copy = nascom_create(NULL);
    assert_true(nascom_restore_snapshot(copy, snapshot, size, NULL));
    free(snapshot);
    return copy;
}

static void a_snapshot_can_be_taken_in_the_middle_of_a_transfer(void **state) {
    rig_t *rig = *state;
    /* Reads sector 1 to 3000 and writes it to sector 2, polling as the disk systems do. */
    POKE(rig->machine, 0x2000,                           //
         0x0E, 0xE5, 0x21, 0x00, 0x30,                   // ld c,E5 / ld hl,3000
         0x3E, 0x01, 0xD3, 0xE2, 0x3E, 0x80, 0xD3, 0xE0, // sector 1, read
         0xED, 0x40, 0x28, 0xFC, 0xF2, 0x1A, 0x20,       // in b,(c) / jr z,$-2 / jp p,201A
         0xDB, 0xE3, 0x77, 0x2C, 0x18, 0xF3,             // in a,(E3) / ld (hl),a / inc l / jr
         0x3E, 0x02, 0xD3, 0xE2, 0x3E, 0xA0, 0xD3, 0xE0, // sector 2, write
         0xED, 0x40, 0x28, 0xFC, 0xF2, 0x2F, 0x20,       // in b,(c) / jr z,$-2 / jp p,202F
         0x7E, 0xD3, 0xE3, 0x2C, 0x18, 0xF3,             // ld a,(hl) / out (E3),a / inc l / jr
         0x76);                                          // halt
    type_text(rig, "E2000");
    queue_text(rig, "\r");
    memcpy(image + SECTOR_SIZE, image, SECTOR_SIZE);
    int stops_in_transfer = 0;
    while (nascom_run(rig->machine, 3001, NASCOM_STOP_HALT) != NASCOM_STOP_HALT) {
        nascom_t *copy = copy_by_snapshot(rig->machine);
        stops_in_transfer += (nascom_port_read(copy, REQUESTS) & DATA_REQUEST) != 0;
        assert_int_equal(nascom_run(copy, A_LONG_TIME, NASCOM_STOP_HALT), NASCOM_STOP_HALT);
        assert_disk_is(copy, image, 0);
        nascom_destroy(copy);
    }
    assert_true(stops_in_transfer >= 8);
}

static void a_checkpoint_keeps_the_disk_as_it_was(void **state) {
    nascom_t *machine = ((rig_t *)*state)->machine;
    size_t size;
    nascom_checkpoint_t *before = nascom_make_checkpoint(machine, &size);
    assert_true(size < IMAGE_BYTES / 8);
    for (int round = 0; round < 2; round++) {
        assert_int_equal(move_sector(machine, WRITE_SECTOR, 1, (uint8_t[SECTOR_SIZE]){0}), 0);
        format(machine, 1, 1, 16);
        nascom_eject_disk(machine, 0);
        assert_true(nascom_restore_checkpoint(machine, before, NULL));
        assert_disk_is(machine, image, 0);
    }
    nascom_free_checkpoint(before);
    assert_disk_is(machine, image, 0);
}

#define FLOPPY_TEST(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down_rig)

int main(void) {
    const struct CMUnitTest tests[] = {
        FLOPPY_TEST(sectors_lie_where_the_image_has_them),
        FLOPPY_TEST(refusals_change_nothing),
        FLOPPY_TEST(any_format_can_be_read_but_the_image_keeps_its_size),
        FLOPPY_TEST(a_snapshot_can_be_taken_in_the_middle_of_a_transfer),
        FLOPPY_TEST(a_checkpoint_keeps_the_disk_as_it_was),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
