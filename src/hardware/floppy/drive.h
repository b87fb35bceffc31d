/* drive.h: a drive, and the disk in it. */
#ifndef NASCOM_DRIVE_H
#define NASCOM_DRIVE_H

#include "hardware/floppy/track.h"
#include "machine/codec.h"
#include "nascom/disks.h"

enum {
    DRIVE_CYLINDERS = 84,
    DRIVE_SIDES = 2,
};

typedef struct {
    nascom_drive_t status;
    uint8_t cylinder; /* where the head is */
    uint8_t shape;    /* a shape_name_t: that of the image which the disk came from */
    track_t *tracks[DRIVE_CYLINDERS][DRIVE_SIDES];
    shared_bytes_t *surplus; /* what the image had beyond its shape, kept so that none is lost */
} drive_t;

/* Makes a disk of an image, or an unformatted one if `image` is NULL. Without the memory for it,
   returns false and leaves the drive as it was. */
bool nascom_load_drive(drive_t *drive, const char *name, const shape_t *shape, const uint8_t *image,
                       size_t size);
void nascom_empty_drive(drive_t *drive);

/* Appends the disk's image, and counts the sectors that an image has no place for. */
bool nascom_image_of_drive(const drive_t *drive, nascom_bytes_t *out, size_t *left_out,
                           nascom_error_t *error);

void nascom_code_drive(nascom_codec_t *codec, drive_t *drive);

#endif
