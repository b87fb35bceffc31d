/* companions.c: the notes and ROM images that were packed with a file. */
#include "formats/file.h"

enum {
    LONGEST_NOTES = 1 << 16
};

static void keep_rom(file_t *file, const nascom_item_t *item) {
    buffer_t *kept = &file->packed_roms[item->rom];
    if (kept->bytes.size == 0) {
        nascom_append(kept, item->ranges[0].bytes, item->ranges[0].size);
    }
}

/* Notes are searched only for words and addresses, so all but ASCII can go. */
static void keep_notes(file_t *file, const uint8_t *data, size_t size) {
    text_t text = nascom_open_text(data, size);
    for (uint32_t next; file->notes.bytes.size < LONGEST_NOTES && !file->notes.failed &&
                        (next = nascom_take_character(&text)) != END_OF_TEXT;) {
        append_byte(&file->notes, next < 0x80 ? (uint8_t)next : ' ');
    }
    append_byte(&file->notes, '\n');
}

void nascom_add_companion(nascom_file_t *file, const uint8_t *data, size_t size) {
    nascom_file_t *companion = nascom_read_file(NULL, data, size, NULL, NULL);
    if (companion != NULL && companion->item_count == 1 && companion->items[0]->is_rom) {
        keep_rom((file_t *)file, companion->items[0]);
    } else {
        keep_notes((file_t *)file, data, size);
    }
    nascom_free_file(companion);
}
