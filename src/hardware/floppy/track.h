/* track.h: one side of one cylinder of a disk.

   A track is a byte that says whether it is in single density, and then its sectors in the order in
   which they pass the head. A sector is its ID, its data mark and its data. An unformatted track is
   NULL. No track holds more than passes the head in one turn, whatever a program writes. */
#ifndef NASCOM_TRACK_H
#define NASCOM_TRACK_H

#include "hardware/floppy/shapes.h"
#include "machine/shared_bytes.h"

enum {
    RAW_TRACK_SIZE = 6250, /* half as many in single density */
    ID_MARK = 0xFE,
    DATA_MARK = 0xFB,
    DELETED_DATA_MARK = 0xF8,
    WRITE_CRC = 0xF7,  /* to format, this one byte stands for the two of a CRC */
    WRITE_SYNC = 0xF5, /* and in double density, three of these come before a mark */
    FORMAT_FILLER = 0xE5,
};

/* The bytes of a sector. */
enum {
    ID_CYLINDER,
    ID_SIDE,
    ID_NUMBER,
    ID_SIZE_CODE,
    ID_SIZE,
    SECTOR_MARK = ID_SIZE,
    SECTOR_DATA,
    ID_AND_CRC_SIZE = ID_SIZE + 2,
};

typedef shared_bytes_t track_t;

static inline size_t raw_track_size(bool is_single_density) {
    return is_single_density ? RAW_TRACK_SIZE / 2 : RAW_TRACK_SIZE;
}

/* The sector after `sector`, or the first if that is NULL; NULL after the last. In the wrong
   density a track looks empty. */
const uint8_t *nascom_next_sector(const track_t *track, bool is_single_density,
                                  const uint8_t *sector);

/* Gives one of the track's sectors a new mark and data. Returns false if there is no memory. */
bool nascom_write_sector(track_t **track, const uint8_t *sector, uint8_t mark, const uint8_t *data);

/* Each of these returns NULL if there is no memory. The first takes a track from an image, and
   fills in what lies past the image's end. The second obeys the bytes given to Write Track. */
track_t *nascom_track_of_image(const shape_t *shape, const uint8_t *image, size_t size,
                               uint8_t cylinder, uint8_t side);
track_t *nascom_format_track(const uint8_t *raw, size_t size, bool is_single_density);

/* What Read Address and Read Track give. The second fills raw_track_size bytes. */
void nascom_read_id(const uint8_t *sector, bool is_single_density, uint8_t id[ID_AND_CRC_SIZE]);
void nascom_read_raw_track(const track_t *track, bool is_single_density, uint8_t *raw);

#endif
