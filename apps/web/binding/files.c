/* files.c: the part of the binding that needs no machine: files, recordings and the tokeniser. */
#include "binding.h"
#include "sound_file.h"

#include <stdlib.h>
#include <string.h>

/* The page puts a file's name to its messages itself. */
static const char NO_NAME[] = "";

EXPORT(void *, allocate, (size_t size)) {
    return malloc(size);
}

EXPORT(void, release, (void *memory)) {
    free(memory);
}

/* ---- Reading and writing ---- */

EXPORT(bool, is_wav, (const uint8_t *data, size_t size)) {
    return nascom_detect_format(data, size) == NASCOM_FORMAT_RECORDING;
}

EXPORT(bool, is_snapshot, (const uint8_t *data, size_t size)) {
    return nascom_is_snapshot(data, size);
}

/* `address` is negative unless the file is raw bytes, and `item` is empty for the whole file. */
EXPORT(nascom_file_t *, read_file,
       (const uint8_t *data, size_t size, nascom_format_t format, int address, const char *item)) {
    const nascom_read_options_t options = {.format = format,
                                           .has_address = address >= 0,
                                           .address = (uint16_t)address,
                                           .item_name = item[0] != '\0' ? item : NULL,
                                           .warn = pass_on_warning};
    nascom_error_t error;
    nascom_file_t *file = nascom_read_file(NO_NAME, data, size, &options, &error);
    pass_on_failure(file != NULL, &error);
    return file;
}

EXPORT(void, free_file, (nascom_file_t * file)) {
    nascom_free_file(file);
}

EXPORT(void, describe_file, (const nascom_file_t *file)) {
    nascom_bytes_t json = {0};
    nascom_error_t error;
    pass_on_bytes(nascom_describe_file(file, true, &json, &error), &json, &error);
}

EXPORT(void, write_file, (const nascom_file_t *file, nascom_format_t format)) {
    const nascom_write_options_t options = {.warn = pass_on_warning};
    nascom_bytes_t bytes = {0};
    nascom_error_t error;
    pass_on_bytes(nascom_write_file(file, format, &options, &bytes, &error), &bytes, &error);
}

/* ---- Sound ---- */

EXPORT(void, encode_wav, (const uint8_t *tape, size_t size, nascom_signal_t signal)) {
    nascom_bytes_t wav = {0};
    nascom_error_t error;
    wav.data = nascom_encode_wav(tape, size, signal, &wav.size, &error);
    pass_on_bytes(wav.data != NULL, &wav, &error);
}

/* Where the file that starts at `start` ends, if several were joined with `cat`. */
EXPORT(size_t, end_of_sound_part, (const uint8_t *data, size_t size, size_t start)) {
    const sound_file_t file = nascom_sound_in_memory(data, size);
    sound_part_t part = {.file = &file};
    nascom_find_sound_part(&part, start);
    return (size_t)(part.start + part.size);
}

EXPORT(nascom_decoder_t *, create_decoder, (uint32_t rate, unsigned channels)) {
    nascom_error_t error;
    nascom_decoder_t *decoder = nascom_decoder_create(rate, channels, &error);
    pass_on_failure(decoder != NULL, &error);
    return decoder;
}

EXPORT(void, feed_decoder, (nascom_decoder_t * decoder, const float *frames, size_t count)) {
    nascom_decoder_feed(decoder, frames, count);
}

/* Destroys the decoder, and reads what it has heard as a file. */
EXPORT(nascom_file_t *, finish_decoder, (nascom_decoder_t * decoder)) {
    const nascom_read_options_t options = {.warn = pass_on_warning};
    nascom_recording_t recording;
    nascom_error_t error;
    nascom_file_t *file = NULL;
    if (nascom_decoder_finish(decoder, &recording, &error)) {
        file = nascom_read_recording(NO_NAME, &recording, &options, &error);
        nascom_free_recording(&recording);
    }
    nascom_decoder_destroy(decoder);
    pass_on_failure(file != NULL, &error);
    return file;
}

/* ---- Text ---- */

/* The result is where each token starts, and after all of those the tokens. Returns their count. */
EXPORT(size_t, tokenise, (const uint8_t *codes, size_t length)) {
    size_t *origins = malloc(length * (sizeof *origins + 1) + 1);
    if (origins == NULL) {
        page_error(0, "out of memory");
        return 0;
    }
    uint8_t *tokens = (uint8_t *)(origins + length);
    size_t count = nascom_basic_tokenise(codes, length, tokens, origins);
    memmove(origins + count, tokens, count);
    page_result(origins, count * (sizeof *origins + 1));
    free(origins);
    return count;
}

EXPORT(const char *, keyword, (uint8_t token)) {
    return nascom_basic_keyword(token);
}

/* Overwrites `text`. */
EXPORT(void, codes_of_text, (uint8_t * text, size_t size)) {
    page_result(text, nascom_codes_of_text(text, size, text));
}
