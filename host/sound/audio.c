#include "sound/audio.h"

#include "system/libraries.h"
#include "system/messages.h"

#include <errno.h>
#include <sndfile.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* ---- Telling sound from other files ---- */

enum {
    HEAD_SIZE = 16
};

/* A `?` stands for any byte. */
static const char *const signatures[] = {
    "RIFF????WAVE", "RIFX????WAVE", "RF64????WAVE", "riff.\x91",  "FORM????AIF",    "FORM????8SVX",
    "FORM????16SV", "fLaC",         "OggS",         "ID3\x02",    "ID3\x03",        "ID3\x04",
    "caff?\x01",    ".snd",         "dns.",         "NIST_1A\n",  "PVF1\n",         " paf",
    "fap ",         "2BIT",         "\x64\xA3",     "MATLAB 5.0", "Creative Voice", "ALawSoundFile",
};

static bool starts_with(const uint8_t *data, size_t size, const char *signature) {
    for (size_t i = 0; signature[i] != '\0'; i++) {
        if (i == size || (signature[i] != '?' && (uint8_t)signature[i] != data[i])) {
            return false;
        }
    }
    return true;
}

/* Layer I is left out: its frames start as a tape's FF FF does, or as UTF-16 text. */
static bool is_mpeg_frame(const uint8_t *data) {
    unsigned version = data[1] >> 3 & 3;
    unsigned layer = 4 - (data[1] >> 1 & 3);
    return data[0] == 0xFF && data[1] >= 0xE0 && version != 1 && (layer == 2 || layer == 3) &&
           data[2] < 0xF0 && (data[2] & 0x0C) != 0x0C;
}

bool is_audio(const uint8_t *data, size_t size) {
    for (size_t i = 0; i < COUNT_OF(signatures); i++) {
        if (starts_with(data, size, signatures[i])) {
            return true;
        }
    }
    return size >= HEAD_SIZE && is_mpeg_frame(data);
}

bool is_audio_file(const char *path) {
    struct stat status;
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
        return false;
    }
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        return false;
    }
    uint8_t head[HEAD_SIZE];
    size_t size = fread(head, 1, sizeof head, file);
    fclose(file);
    return is_audio(head, size);
}

/* ---- Progress ---- */

static bool progress_hidden;

void hide_audio_progress(void) {
    progress_hidden = true;
}

typedef struct {
    bool wanted, shown;
    clock_t due;
} progress_t;

static void show_progress(progress_t *progress, sf_count_t done, const SF_INFO *info) {
    if (!progress->wanted || clock() < progress->due) {
        return;
    }
    long seconds = (long)(done / info->samplerate);
    fprintf(stderr, "\rListening: %ld:%02ld", seconds / 60, seconds % 60);
    if (done <= info->frames && info->frames < SF_COUNT_MAX) {
        fprintf(stderr, " (%.0f%%)", 100.0 * (double)done / (double)info->frames);
    }
    progress->shown = true;
    progress->due = clock() + CLOCKS_PER_SEC / 10;
}

static void end_progress(const progress_t *progress) {
    if (progress->shown) {
        fprintf(stderr, "\r%30s\r", "");
    }
}

/* ---- Decoding ---- */

static struct {
    LIBRARY_FUNCTION(sf_open_virtual);
    LIBRARY_FUNCTION(sf_readf_float);
    LIBRARY_FUNCTION(sf_error);
    LIBRARY_FUNCTION(sf_strerror);
    LIBRARY_FUNCTION(sf_close);
} sndfile;

static bool open_sndfile(nascom_error_t *error) {
    const library_symbol_t symbols[] = {
        LIBRARY_SYMBOL(sndfile, sf_open_virtual), LIBRARY_SYMBOL(sndfile, sf_readf_float),
        LIBRARY_SYMBOL(sndfile, sf_error),        LIBRARY_SYMBOL(sndfile, sf_strerror),
        LIBRARY_SYMBOL(sndfile, sf_close),
    };
    return open_library(LIBRARY_SNDFILE, symbols, COUNT_OF(symbols), error);
}

static sf_count_t stream_tell(void *stream) {
    return ftello(stream);
}

static sf_count_t stream_seek(sf_count_t offset, int whence, void *stream) {
    return fseeko(stream, offset, whence) == 0 ? ftello(stream) : -1;
}

static sf_count_t stream_length(void *stream) {
    sf_count_t position = stream_tell(stream);
    sf_count_t length = stream_seek(0, SEEK_END, stream);
    stream_seek(position, SEEK_SET, stream);
    return length;
}

static sf_count_t stream_read(void *bytes, sf_count_t count, void *stream) {
    return (sf_count_t)fread(bytes, 1, (size_t)count, stream);
}

static bool listen_to_file(const char *name, SNDFILE *file, const SF_INFO *info,
                           nascom_recording_t *recording, nascom_error_t *error) {
    nascom_decoder_t *decoder = nascom_decoder_create(info->samplerate, info->channels, error);
    if (decoder == NULL) {
        return false;
    }
    progress_t progress = {.wanted = !progress_hidden && isatty(STDERR_FILENO),
                           .due = clock() + CLOCKS_PER_SEC / 2};
    float samples[16384];
    sf_count_t room = (sf_count_t)COUNT_OF(samples) / info->channels;
    sf_count_t done = 0;
    for (sf_count_t count; (count = sndfile.sf_readf_float(file, samples, room)) > 0;) {
        nascom_decoder_feed(decoder, samples, (size_t)count);
        done += count;
        show_progress(&progress, done, info);
    }
    end_progress(&progress);
    if (sndfile.sf_error(file) != SF_ERR_NO_ERROR && !progress_hidden) {
        report(name, 0, "warning: the sound breaks off after %.1f seconds: %s",
               (double)done / info->samplerate, sndfile.sf_strerror(file));
    }
    bool heard = nascom_decoder_finish(decoder, recording, error);
    nascom_decoder_destroy(decoder);
    return heard;
}

/* Closes `stream`, which is NULL if it could not be opened. */
static bool decode_stream(const char *name, FILE *stream, nascom_recording_t *recording,
                          nascom_error_t *error) {
    if (stream == NULL) {
        return set_error(error, name, 0, "cannot read: %s", strerror(errno));
    }
    bool heard = false;
    if (open_sndfile(error)) {
        SF_VIRTUAL_IO functions = {stream_length, stream_seek, stream_read, NULL, stream_tell};
        SF_INFO info = {0};
        SNDFILE *file = sndfile.sf_open_virtual(&functions, SFM_READ, &info, stream);
        if (file == NULL) {
            set_error(error, name, 0, "cannot read the sound: %s", sndfile.sf_strerror(NULL));
        } else {
            heard = listen_to_file(name, file, &info, recording, error);
            sndfile.sf_close(file);
        }
    }
    fclose(stream);
    error->file_name = name;
    return heard;
}

bool decode_audio_file(const char *path, nascom_recording_t *recording, nascom_error_t *error) {
    return decode_stream(path, fopen(path, "rb"), recording, error);
}

bool decode_audio(const char *name, const uint8_t *data, size_t size, nascom_recording_t *recording,
                  nascom_error_t *error) {
    return decode_stream(name, fmemopen((void *)data, size, "rb"), recording, error);
}
