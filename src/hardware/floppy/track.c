#include "hardware/floppy/track.h"

#include "buffer.h"

enum {
    DENSITY_SIZE = 1,
    SYNC = 0xA1, /* what WRITE_SYNC reads as */
    SYNC_COUNT = 3,
};

static size_t stored_size(const uint8_t *sector) {
    return SECTOR_DATA + sector_size_of(sector[ID_SIZE_CODE]);
}

const uint8_t *nascom_next_sector(const track_t *track, bool is_single_density,
                                  const uint8_t *sector) {
    if (track == NULL || track->bytes[0] != is_single_density) {
        return NULL;
    }
    const uint8_t *next =
        sector != NULL ? sector + stored_size(sector) : track->bytes + DENSITY_SIZE;
    size_t left = track->bytes + track->size - next;
    return left >= SECTOR_DATA && left >= stored_size(next) ? next : NULL;
}

bool nascom_write_sector(track_t **track, const uint8_t *sector, uint8_t mark,
                         const uint8_t *data) {
    track_t *copy = new_shared_bytes((*track)->bytes, (*track)->size);
    if (copy == NULL) {
        return false;
    }
    uint8_t *changed = copy->bytes + (sector - (*track)->bytes);
    changed[SECTOR_MARK] = mark;
    memcpy(changed + SECTOR_DATA, data, sector_size_of(sector[ID_SIZE_CODE]));
    replace_shared_bytes(track, copy);
    return true;
}

track_t *nascom_track_of_image(const shape_t *shape, const uint8_t *image, size_t size,
                               uint8_t cylinder, uint8_t side) {
    uint8_t bytes[RAW_TRACK_SIZE] = {shape->is_single_density};
    uint8_t *sector = bytes + DENSITY_SIZE;
    size_t sector_size = sector_size_of(shape->size_code);
    for (uint8_t index = 0; index < shape->sectors; index++, sector += stored_size(sector)) {
        const uint8_t heading[] = {cylinder, side, shape->first_sector + index, shape->size_code,
                                   DATA_MARK};
        size_t offset = smaller(sector_offset(shape, cylinder, side, index), size);
        memcpy(sector, heading, sizeof heading);
        memset(sector + SECTOR_DATA, FORMAT_FILLER, sector_size);
        memcpy(sector + SECTOR_DATA, image + offset, smaller(sector_size, size - offset));
    }
    return new_shared_bytes(bytes, sector - bytes);
}

/* A sector takes more raw bytes than it is stored in, so the track has room. */
track_t *nascom_format_track(const uint8_t *raw, size_t size, bool is_single_density) {
    uint8_t bytes[RAW_TRACK_SIZE] = {is_single_density};
    uint8_t *sector = bytes + DENSITY_SIZE;
    const uint8_t *id = NULL;
    for (size_t at = 1; at < size; at++) {
        if (raw[at - 1] != (is_single_density ? 0 : WRITE_SYNC)) {
            continue;
        }
        bool is_data = raw[at] == DATA_MARK || raw[at] == DELETED_DATA_MARK;
        if (raw[at] == ID_MARK && at + ID_SIZE < size) {
            id = raw + at + 1;
            at += ID_SIZE + 1;
        } else if (is_data && id != NULL && at + sector_size_of(id[ID_SIZE_CODE]) < size) {
            memcpy(sector, id, ID_SIZE);
            memcpy(sector + SECTOR_MARK, raw + at, stored_size(id) - SECTOR_MARK);
            at += sector_size_of(id[ID_SIZE_CODE]) + 1;
            sector += stored_size(id);
            id = NULL;
        }
    }
    return new_shared_bytes(bytes, sector - bytes);
}

/* ---- Reading what lies between the sectors' data ---- */

/* CRC-16-CCITT, which covers a field, its mark, and the sync bytes before that. */
static uint16_t crc_of(bool is_single_density, uint8_t mark, const uint8_t *field, size_t size) {
    const uint8_t start[] = {SYNC, SYNC, SYNC, mark};
    uint16_t crc = 0xFFFF;
    for (size_t i = is_single_density ? SYNC_COUNT : 0; i < sizeof start + size; i++) {
        crc ^= (i < sizeof start ? start[i] : field[i - sizeof start]) << 8;
        for (int bit = 0; bit < 8; bit++) {
            crc = (uint16_t)(crc << 1 ^ (crc & 0x8000 ? 0x1021 : 0));
        }
    }
    return crc;
}

void nascom_read_id(const uint8_t *sector, bool is_single_density, uint8_t id[ID_AND_CRC_SIZE]) {
    uint16_t crc = crc_of(is_single_density, ID_MARK, sector, ID_SIZE);
    memcpy(id, sector, ID_SIZE);
    id[ID_SIZE] = crc >> 8;
    id[ID_SIZE + 1] = (uint8_t)crc;
}

/* Lays a field into a raw track that is full of gap bytes, if it fits, and returns where it ends.
 */
static size_t lay_field(uint8_t *raw, size_t at, bool is_single_density, uint8_t mark,
                        const uint8_t *field, size_t size) {
    size_t gap = is_single_density ? 11 : 22, zeros = is_single_density ? 6 : 12;
    size_t syncs = is_single_density ? 0 : SYNC_COUNT;
    size_t mark_at = at + gap + zeros + syncs, end = mark_at + 1 + size + 2;
    if (end <= raw_track_size(is_single_density)) {
        uint16_t crc = crc_of(is_single_density, mark, field, size);
        memset(raw + at + gap, 0, zeros);
        memset(raw + mark_at - syncs, SYNC, syncs);
        raw[mark_at] = mark;
        memcpy(raw + mark_at + 1, field, size);
        raw[end - 2] = crc >> 8;
        raw[end - 1] = (uint8_t)crc;
    }
    return end;
}

void nascom_read_raw_track(const track_t *track, bool is_single_density, uint8_t *raw) {
    memset(raw, is_single_density ? 0xFF : 0x4E, raw_track_size(is_single_density));
    size_t at = 0;
    for (const uint8_t *sector = NULL;
         (sector = nascom_next_sector(track, is_single_density, sector)) != NULL;) {
        at = lay_field(raw, at, is_single_density, ID_MARK, sector, ID_SIZE);
        at = lay_field(raw, at, is_single_density, sector[SECTOR_MARK], sector + SECTOR_DATA,
                       sector_size_of(sector[ID_SIZE_CODE]));
    }
}
