/* files.h: what the tests of file formats share. */
#ifndef NASCOM_TEST_FILES_H
#define NASCOM_TEST_FILES_H

#include "nascom.h"
#include "test.h"

#include <stdio.h>
#include <string.h>

/* A string literal, zeros and all, as the two arguments `data, size`. */
#define BYTES(literal) (const uint8_t *)(literal), sizeof(literal) - 1

/* All that the last read had to say, each as "line: message\n". */
static char said[4096];

static inline void note(void *context, const nascom_error_t *warning) {
    (void)context;
    size_t length = strlen(said);
    snprintf(said + length, sizeof said - length, "%u: %s\n", warning->line, warning->message);
}

static inline nascom_file_t *try_read(const uint8_t *data, size_t size,
                                      nascom_read_options_t options) {
    nascom_error_t error;
    said[0] = '\0';
    options.warn = note;
    nascom_file_t *file = nascom_read_file("test", data, size, &options, &error);
    if (file == NULL) {
        note(NULL, &error);
    }
    return file;
}

static inline nascom_file_t *read_as(nascom_format_t format, const uint8_t *data, size_t size) {
    nascom_file_t *file = try_read(data, size, (nascom_read_options_t){0});
    if (file == NULL) {
        fail_msg("refused: %s", said);
    } else {
        assert_int_equal(file->format, format);
    }
    return file;
}

static inline nascom_file_t *read_raw(uint16_t address, const uint8_t *data, size_t size) {
    nascom_file_t *file =
        try_read(data, size, (nascom_read_options_t){.has_address = true, .address = address});
    assert_non_null(file);
    return file;
}

static inline void assert_said(const char *words) {
    if (words[0] == '\0' ? said[0] != '\0' : strstr(said, words) == NULL) {
        fail_msg("expected \"%s\" but it said \"%s\"", words, said);
    }
}

static inline void assert_refused(const uint8_t *data, size_t size, const char *words) {
    assert_null(try_read(data, size, (nascom_read_options_t){0}));
    assert_said(words);
}

/* Appends to `out`. */
static inline void write_as(const nascom_file_t *file, nascom_format_t format,
                            nascom_bytes_t *out) {
    nascom_write_options_t options = {.warn = note};
    assert_true(nascom_write_file(file, format, &options, out, NULL));
}

static inline void assert_range(const nascom_item_t *item, size_t index, uint16_t address,
                                const uint8_t *bytes, size_t size) {
    assert_true(index < item->range_count);
    assert_int_equal(item->ranges[index].address, address);
    assert_int_equal(item->ranges[index].size, size);
    assert_memory_equal(item->ranges[index].bytes, bytes, size);
}

static inline void fill_at_random(uint8_t *bytes, size_t size, uint64_t *seed) {
    for (size_t i = 0; i < size; i++) {
        bytes[i] = (uint8_t)next_random(seed);
    }
}

#endif
