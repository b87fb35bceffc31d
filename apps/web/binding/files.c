/* files.c: the part of the binding that needs no machine: files and recordings. */
#include "binding.h"
#include "sound_file.h"

#include <stdlib.h>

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

/* `address` is negative unless the file is raw bytes, and `item` is empty for the whole file. The
   file borrows `name`. */
EXPORT(nascom_file_t *, read_file,
       (const char *name, const uint8_t *data, size_t size, nascom_format_t format, int address,
        const char *item)) {
    const nascom_read_options_t options = {.format = format,
                                           .has_address = address >= 0,
                                           .address = (uint16_t)address,
                                           .item_name = item[0] != '\0' ? item : NULL,
                                           .warn = pass_on_warning};
    nascom_error_t error;
    nascom_file_t *file = nascom_read_file(name, data, size, &options, &error);
    pass_on_failure(file != NULL, &error);
    return file;
}

EXPORT(void, add_companion, (nascom_file_t * file, const uint8_t *data, size_t size)) {
    nascom_add_companion(file, data, size);
}

EXPORT(void, free_file, (nascom_file_t * file)) {
    nascom_free_file(file);
}

EXPORT(void, find_start, (nascom_file_t * file)) {
    nascom_find_start(file);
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

EXPORT(void, make_disk, (const char *system)) {
    nascom_bytes_t image = {0};
    nascom_error_t error;
    pass_on_bytes(nascom_make_disk(system, &image, &error), &image, &error);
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

/* The page hears one tape in each instance, of which there may be several takes. */
static nascom_takes_t *takes;

EXPORT(void, begin_takes, (void)) {
    takes = nascom_takes_create();
    if (takes == NULL) {
        page_error(0, "out of memory");
    }
}

EXPORT(void, hear_wav, (const uint8_t *data, size_t size)) {
    sound_file_t file = nascom_sound_in_memory(data, size);
    file.takes = takes;
    nascom_recording_t recording = {0};
    nascom_error_t error;
    pass_on_failure(nascom_hear_file(&file, &recording, &error), &error);
    nascom_free_recording(&recording);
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

/* Destroys the decoder. */
EXPORT(void, finish_decoder, (nascom_decoder_t * decoder)) {
    nascom_recording_t recording = {0};
    nascom_error_t error;
    pass_on_failure(nascom_decoder_finish(decoder, &recording, &error) &&
                        nascom_takes_add(takes, decoder, &error),
                    &error);
    nascom_free_recording(&recording);
    nascom_decoder_destroy(decoder);
}

EXPORT(nascom_file_t *, read_takes, (void)) {
    const nascom_read_options_t options = {.warn = pass_on_warning};
    nascom_error_t error;
    nascom_file_t *file = nascom_read_takes("", takes, false, &options, &error);
    pass_on_failure(file != NULL, &error);
    return file;
}
