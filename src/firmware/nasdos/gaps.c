/* gaps.c: finding room on a volume, for NAS-DOS itself and for adding files to images. */
#include "firmware/nasdos/directory.h"

enum {
    VOLUME_SECTORS = VOLUME_TRACKS * TRACK_SECTORS
};

bool nascom_nasdos_find_gap(const extent_t *files, size_t count, size_t wanted, extent_t *gap) {
    bool is_used[VOLUME_SECTORS] = {0};
    for (const extent_t *file = files; file < files + count; file++) {
        for (size_t i = file->first; i < smaller(file->first + file->count, VOLUME_SECTORS); i++) {
            if (is_used[i]) {
                return false;
            }
            is_used[i] = true;
        }
    }
    *gap = (extent_t){TRACK_SECTORS, 0};
    for (unsigned first = TRACK_SECTORS, end; first < VOLUME_SECTORS; first = end + 1) {
        for (end = first; end < VOLUME_SECTORS && !is_used[end];) {
            end++;
        }
        if (end - first > gap->count) {
            *gap = (extent_t){first, end - first};
        }
        if (gap->count >= wanted) {
            break;
        }
    }
    return true;
}
