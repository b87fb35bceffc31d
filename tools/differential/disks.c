/* disks.c: the disk that a trial of a disk system starts with. */
#include "differential/trial.h"
#include "files/host_files.h"
#include "system/messages.h"

#include <string.h>

enum {
    OVERLAY_ADDRESS = 0xC800
};

/* A PolyDos overlay is its name and then its code. */
typedef struct {
    const char *name;
    const char *bytes;
    size_t size;
} overlay_t;

#define OVERLAY(name, code)                                                                        \
    { name ".OV", name code, sizeof(name code) - 1 }

static const overlay_t overlays[] = {
    /* Sets the cursor, the key repeat and a printer routine that displays, then enters the
       monitor: ld hl,C811 / ld de,C200 / ld bc,6 / ldir / jr +6 / the six bytes /
       ld hl,68DF / ld (C240),hl / ld a,C9 / ld (C242),a / jp 0005 */
    OVERLAY("Exec", "\x21\x11\xC8\x11\x00\xC2\x01\x06\x00\xED\xB0\x18\x06"
                    "\x5F\xC0\x00\x02\x80\x00"
                    "\x21\xDF\x68\x22\x40\xC2\x3E\xC9\x32\x42\xC2\xC3\x05\x00"),
    OVERLAY("Emsg", "\xDF\x68\xC9"),     /* B2HEX / ret */
    OVERLAY("Test", "\x3C\x03\x23\xC9"), /* inc a / inc bc / inc hl / ret */
};

static bool add_overlay(nascom_bytes_t *image, const overlay_t *overlay, nascom_error_t *error) {
    const nascom_read_options_t reading = {.has_address = true, .address = OVERLAY_ADDRESS};
    nascom_file_t *file = nascom_read_file(overlay->name, (const uint8_t *)overlay->bytes,
                                           overlay->size, &reading, error);
    bool added = file != NULL && nascom_add_to_disk(image, overlay->name, false, file, NULL, error);
    nascom_free_file(file);
    return added;
}

bool make_trial_disk(const setup_t *setup, nascom_bytes_t *image, nascom_error_t *error) {
    if (setup->disk != NULL) {
        file_bytes_t file = {0};
        bool was_read = read_file(setup->disk, NASCOM_MAX_FILE_SIZE, &file, error);
        *image = (nascom_bytes_t){file.data, file.size, file.size};
        return was_read;
    }
    bool made = !is_disk_system(setup) || nascom_make_disk(setup->part, image, error);
    for (size_t i = 0; made && is_polydos(setup) && i < COUNT_OF(overlays); i++) {
        made = add_overlay(image, &overlays[i], error);
    }
    return made;
}

bool is_polydos(const setup_t *setup) {
    return setup->part != NULL && strncmp(setup->part, "polydos", strlen("polydos")) == 0;
}

bool is_disk_system(const setup_t *setup) {
    return is_polydos(setup) || (setup->part != NULL && strcmp(setup->part, "nasdos") == 0);
}
