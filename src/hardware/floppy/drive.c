#include "hardware/floppy/drive.h"

#include "buffer.h"
#include "nascom/files.h"
#include "unicode.h"

#include <stdio.h>
#include <string.h>

void nascom_empty_drive(drive_t *drive) {
    for (size_t cylinder = 0; cylinder < DRIVE_CYLINDERS; cylinder++) {
        for (size_t side = 0; side < DRIVE_SIDES; side++) {
            replace_shared_bytes(&drive->tracks[cylinder][side], NULL);
        }
    }
    replace_shared_bytes(&drive->surplus, NULL);
    *drive = (drive_t){.cylinder = drive->cylinder};
}

static bool take_image(drive_t *drive, const shape_t *shape, const uint8_t *image, size_t size) {
    bool has_memory = true;
    for (uint8_t cylinder = 0; cylinder < shape->cylinders; cylinder++) {
        for (uint8_t side = 0; side < shape->sides; side++) {
            track_t *track = nascom_track_of_image(shape, image, size, cylinder, side);
            drive->tracks[cylinder][side] = track;
            has_memory &= track != NULL;
        }
    }
    size_t used = image_size_of(shape);
    if (size > used) {
        drive->surplus = new_shared_bytes(image + used, size - used);
        has_memory &= drive->surplus != NULL;
    }
    return has_memory;
}

/* A name that is too long is cut between two characters. */
static void set_name(nascom_drive_t *status, const char *name) {
    size_t length = smaller(strlen(name), sizeof status->name - 1);
    while (length > 0 && utf8_is_continuation(name[length])) {
        length--;
    }
    snprintf(status->name, sizeof status->name, "%.*s", (int)length, name);
}

bool nascom_load_drive(drive_t *drive, const char *name, const shape_t *shape, const uint8_t *image,
                       size_t size) {
    drive_t loaded = {.status.has_disk = true,
                      .cylinder = drive->cylinder,
                      .shape = (uint8_t)(shape - nascom_shapes)};
    set_name(&loaded.status, name);
    if (image != NULL && !take_image(&loaded, shape, image, size)) {
        nascom_empty_drive(&loaded);
        return false;
    }
    nascom_empty_drive(drive);
    *drive = loaded;
    return true;
}

/* ---- Making an image ---- */

/* Copies the sectors that have a place in an image of this shape, unless `image` is NULL. Returns
   how many have none. */
static size_t place_sectors(const drive_t *drive, const shape_t *shape, uint8_t *image) {
    size_t left_out = 0;
    for (size_t cylinder = 0; cylinder < DRIVE_CYLINDERS; cylinder++) {
        for (size_t side = 0; side < DRIVE_SIDES; side++) {
            const track_t *track = drive->tracks[cylinder][side];
            bool is_single_density = track != NULL && track->bytes[0] != 0;
            bool has_place = cylinder < shape->cylinders && side < shape->sides &&
                             is_single_density == shape->is_single_density;
            for (const uint8_t *sector = NULL;
                 (sector = nascom_next_sector(track, is_single_density, sector)) != NULL;) {
                uint8_t index = sector[ID_NUMBER] - shape->first_sector;
                if (!has_place || index >= shape->sectors ||
                    sector[ID_SIZE_CODE] != shape->size_code) {
                    left_out++;
                } else if (image != NULL) {
                    memcpy(image + sector_offset(shape, cylinder, side, index),
                           sector + SECTOR_DATA, sector_size_of(shape->size_code));
                }
            }
        }
    }
    return left_out;
}

/* A disk keeps its shape unless it has been formatted in another. Old sectors may then remain where
   the new format does not reach, so the first track is the one that tells. */
static const shape_t *shape_of_disk(const drive_t *drive) {
    const drive_t first_track = {.tracks[0][0] = drive->tracks[0][0]};
    const shape_t *best = &nascom_shapes[drive->shape];
    for (const shape_t *shape = nascom_shapes; shape < nascom_shapes + SHAPE_COUNT; shape++) {
        size_t misfits = place_sectors(&first_track, shape, NULL);
        size_t best_misfits = place_sectors(&first_track, best, NULL);
        if (misfits < best_misfits ||
            (misfits == best_misfits &&
             place_sectors(drive, shape, NULL) < place_sectors(drive, best, NULL))) {
            best = shape;
        }
    }
    return best;
}

bool nascom_image_of_drive(const drive_t *drive, nascom_bytes_t *out, size_t *left_out,
                           nascom_error_t *error) {
    const shape_t *shape = shape_of_disk(drive);
    buffer_t image = {.bytes = *out};
    *left_out = place_sectors(drive, shape, nascom_extend(&image, image_size_of(shape)));
    if (drive->surplus != NULL && shape == &nascom_shapes[drive->shape]) {
        nascom_append(&image, drive->surplus->bytes, drive->surplus->size);
    }
    return nascom_hand_over(&image, true, out, error);
}

/* ---- Snapshots ---- */

void nascom_code_drive(nascom_codec_t *codec, drive_t *drive) {
    nascom_drive_t *status = &drive->status;
    CODE_UP_TO(codec, drive->cylinder, DRIVE_CYLINDERS - 1);
    CODE(codec, status->last_used);
    CODE_FLAG(codec, status->has_disk);
    if (!status->has_disk) {
        return;
    }
    CODE_FLAG(codec, status->is_protected);
    CODE(codec, status->changes);
    nascom_code_packed(codec, (uint8_t *)status->name, sizeof status->name - 1);
    CODE_UP_TO(codec, drive->shape, SHAPE_COUNT - 1);
    for (size_t cylinder = 0; cylinder < DRIVE_CYLINDERS; cylinder++) {
        for (size_t side = 0; side < DRIVE_SIDES; side++) {
            nascom_code_shared(codec, &drive->tracks[cylinder][side], RAW_TRACK_SIZE);
        }
    }
    nascom_code_shared(codec, &drive->surplus, NASCOM_MAX_FILE_SIZE);
}
