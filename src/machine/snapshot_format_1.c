/* snapshot_format_1.c: opens snapshots of format 1, which is one record with no tags. The chunks of
   format 2 hold the same fields, so the record only has to be cut up. It names no monitor: as with
   any empty slot, the machine fits the one that the monitor image is of, or else NAS-SYS 3. */
#include "machine/snapshot.h"
#include "support.h"

#include <stdlib.h>

enum {
    IMAGE_COUNT = 3,
    ROOM_FOR_HEADINGS = 256,

    OPTIONS_SIZE = 6,
    PROCESSOR_SIZE = 43,
    BOARD_SIZE = 13,
    KEYBOARD_SIZE = 24, /* this and the next are followed by a queue */
    UART_SIZE = 26,
    PIO_SIZE = 28,
};

/* Takes `fixed` bytes, then a count of `count_size` bytes, then that many more. */
static nascom_span_t take_counted(nascom_codec_t *record, size_t fixed, size_t count_size) {
    size_t start = record->position;
    nascom_take_bytes(record, fixed);
    nascom_take_bytes(record, nascom_code_number(record, 0, count_size, UINT32_MAX));
    return (nascom_span_t){record->input + start, record->position - start};
}

static nascom_span_t take_fixed(nascom_codec_t *record, size_t size) {
    return take_counted(record, size, 0);
}

static void put_chunk(nascom_codec_t *chunks, const char *name, nascom_span_t first,
                      nascom_span_t second) {
    size_t start = nascom_begin_chunk(chunks, name);
    nascom_put_bytes(chunks, first.bytes, first.size);
    nascom_put_bytes(chunks, second.bytes, second.size);
    nascom_end_chunk(chunks, start);
}

uint8_t *nascom_migrate_format_1(nascom_codec_t *body, nascom_error_t *error) {
    const nascom_span_t nothing = {0};
    nascom_span_t options = take_fixed(body, OPTIONS_SIZE);
    nascom_span_t images[IMAGE_COUNT] = {{0}};
    for (size_t rom = 0; rom < IMAGE_COUNT; rom++) {
        nascom_code_span(body, &images[rom], UINT32_MAX);
    }
    nascom_span_t tape = take_counted(body, 0, 4);
    nascom_span_t processor = take_fixed(body, PROCESSOR_SIZE);
    nascom_span_t board = take_fixed(body, BOARD_SIZE);
    nascom_span_t keyboard = take_counted(body, KEYBOARD_SIZE, 2);
    nascom_span_t uart = take_counted(body, UART_SIZE, 2);
    nascom_span_t pio = take_fixed(body, PIO_SIZE);
    nascom_span_t memory = take_fixed(body, body->capacity - body->position);
    if (body->failed) {
        nascom_fail(error, NULL, 0, "the snapshot is damaged: it is cut short");
        return NULL;
    }

    size_t capacity = body->capacity + ROOM_FOR_HEADINGS;
    nascom_codec_t chunks = {.output = malloc(capacity), .capacity = capacity};
    if (chunks.output == NULL) {
        nascom_fail(error, NULL, 0, "there is no memory to read the snapshot");
        return NULL;
    }
    put_chunk(&chunks, "board", options, board);
    put_chunk(&chunks, "z80", processor, nothing);
    put_chunk(&chunks, "memory", memory, nothing);
    for (size_t rom = 0; rom < IMAGE_COUNT; rom++) {
        if (images[rom].size != 0) {
            put_chunk(&chunks, nascom_image_chunks[rom], images[rom], nothing);
        }
    }
    put_chunk(&chunks, "keyboard", keyboard, nothing);
    put_chunk(&chunks, "uart", tape, uart);
    put_chunk(&chunks, "pio", pio, nothing);
    *body = nascom_reader_of(chunks.output, chunks.position);
    return chunks.output;
}
