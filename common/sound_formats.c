#include "sound_formats.h"

#include <string.h>

typedef struct {
    const char *pattern; /* a `?` stands for any byte */
    size_t size;
    enum {
        FIRST_ONLY, /* it is short enough to turn up by chance among samples */
        ANYWHERE,   /* so it starts a part; its last two bytes are no `?` */
    } place;
    sound_format_t format;
} signature_t;

#define PATTERN(text) text, sizeof(text) - 1

static const sound_format_t mp3 = {"MP3", "mp3", SOUND_MPEG};
static const sound_format_t aac = {"AAC", "aac", SOUND_MPEG};

static const signature_t signatures[] = {
    {PATTERN("RIFF????WAVE"), ANYWHERE, {"WAV", "wav", SOUND_WAV}},
    {PATTERN("RIFX????WAVE"), ANYWHERE, {"WAV", "wav", SOUND_WAV}},
    {PATTERN("RF64????WAVE"), ANYWHERE, {"WAV", "wav", SOUND_WAV}},
    {PATTERN("riff\x2E\x91\xCF\x11"), ANYWHERE, {"Wave64", "w64", SOUND_OTHER}},
    {PATTERN("FORM????AIF"), ANYWHERE, {"AIFF", "aiff", SOUND_OTHER}},
    {PATTERN("fLaC?\0\0\x22"), ANYWHERE, {"FLAC", "flac", SOUND_OTHER}},
    {PATTERN("OggS\0\2"), ANYWHERE, {"Ogg", "ogg", SOUND_CONTAINER}},
    {PATTERN("caff\0\1\0\0desc"), ANYWHERE, {"CAF", "caf", SOUND_CONTAINER}},
    {PATTERN("\0\0\0?ftyp"), ANYWHERE, {"M4A", "mov", SOUND_CONTAINER}},
    {PATTERN("\x1A\x45\xDF\xA3?\x42\x86"), ANYWHERE, {"WebM", "matroska", SOUND_CONTAINER}},
    {PATTERN("ID3\2\0"), ANYWHERE, {"MP3", "mp3", SOUND_MPEG}},
    {PATTERN("ID3\3\0"), ANYWHERE, {"MP3", "mp3", SOUND_MPEG}},
    {PATTERN("ID3\4\0"), ANYWHERE, {"MP3", "mp3", SOUND_MPEG}},

    {PATTERN("fLaC"), FIRST_ONLY, {"FLAC", "flac", SOUND_OTHER}},
    {PATTERN("OggS"), FIRST_ONLY, {"Ogg", "ogg", SOUND_CONTAINER}},
    {PATTERN("\x1A\x45\xDF\xA3"), FIRST_ONLY, {"WebM", "matroska", SOUND_CONTAINER}},
    {PATTERN("RIFF????AVI "), FIRST_ONLY, {"AVI", "avi", SOUND_CONTAINER}},
    {PATTERN("\x30\x26\xB2\x75\x8E\x66"), FIRST_ONLY, {"WMA", "asf", SOUND_CONTAINER}},
    {PATTERN("wvpk"), FIRST_ONLY, {"WavPack", "wv", SOUND_CONTAINER}},
    {PATTERN("#!AMR"), FIRST_ONLY, {"AMR", "amr", SOUND_OTHER}},
    {PATTERN(".snd"), FIRST_ONLY, {"AU", "au", SOUND_OTHER}},
    {PATTERN("dns."), FIRST_ONLY, {"AU", NULL, SOUND_OTHER}},
    {PATTERN("FORM????8SVX"), FIRST_ONLY, {"Amiga IFF", "iff", SOUND_OTHER}},
    {PATTERN("FORM????16SV"), FIRST_ONLY, {"Amiga IFF", "iff", SOUND_OTHER}},
    {PATTERN("NIST_1A\n"), FIRST_ONLY, {"NIST", "nistsphere", SOUND_OTHER}},
    {PATTERN("PVF1\n"), FIRST_ONLY, {"PVF", "pvf", SOUND_OTHER}},
    {PATTERN(" paf"), FIRST_ONLY, {"PAF", "epaf", SOUND_OTHER}},
    {PATTERN("fap "), FIRST_ONLY, {"PAF", "epaf", SOUND_OTHER}},
    {PATTERN("2BIT"), FIRST_ONLY, {"AVR", "avr", SOUND_OTHER}},
    {PATTERN("\x64\xA3"), FIRST_ONLY, {"IRCAM", "ircam", SOUND_OTHER}},
    {PATTERN("MATLAB 5.0"), FIRST_ONLY, {"MATLAB", NULL, SOUND_OTHER}},
    {PATTERN("Creative Voice"), FIRST_ONLY, {"VOC", "voc", SOUND_OTHER}},
    {PATTERN("ALawSoundFile"), FIRST_ONLY, {"WVE", "wve", SOUND_OTHER}},
};

enum {
    SIGNATURE_COUNT = sizeof signatures / sizeof signatures[0]
};

static bool matches(const uint8_t *bytes, size_t size, const char *pattern, size_t pattern_size) {
    for (size_t i = 0; i < pattern_size; i++) {
        if (i == size || (pattern[i] != '?' && (uint8_t)pattern[i] != bytes[i])) {
            return false;
        }
    }
    return true;
}

/* Layer I is left out: its frames start as a tape's FF FF does, or as UTF-16 text. */
static bool is_mp3_frame(const uint8_t *bytes) {
    unsigned version = bytes[1] >> 3 & 3;
    unsigned layer = 4 - (bytes[1] >> 1 & 3);
    return bytes[0] == 0xFF && bytes[1] >= 0xE0 && version != 1 && (layer == 2 || layer == 3) &&
           bytes[2] < 0xF0 && (bytes[2] & 0x0C) != 0x0C;
}

/* An ADTS frame gives its length, and another must follow it. */
static bool is_aac_frame(const uint8_t *bytes, size_t size) {
    size_t length = (size_t)(bytes[3] & 3) << 11 | (size_t)bytes[4] << 3 | bytes[5] >> 5;
    return bytes[0] == 0xFF && (bytes[1] & 0xF6) == 0xF0 && length >= 7 &&
           (length + 2 > size ? size == SOUND_HEAD_SIZE : memcmp(bytes, bytes + length, 2) == 0);
}

/* A title such as 2BIT ADDER starts like sound. But every header has small numbers in it, and text
   has no such codes, unless it is zeros that pad its end. */
static bool is_plain_text(const uint8_t *bytes, size_t size) {
    size_t end = size;
    while (end > 0 && bytes[end - 1] == 0) {
        end--;
    }
    for (size_t i = 0; i < end; i++) {
        if (bytes[i] < '\b') {
            return false;
        }
    }
    return memchr(bytes, '\n', end) != NULL || memchr(bytes, '\r', end) != NULL;
}

const sound_format_t *nascom_sound_format(const uint8_t *head, size_t size) {
    enum {
        SHORTEST_FRAME = 16
    };
    size = size < SOUND_HEAD_SIZE ? size : SOUND_HEAD_SIZE;
    for (const signature_t *known = signatures; known < signatures + SIGNATURE_COUNT; known++) {
        if (matches(head, size, known->pattern, known->size)) {
            return is_plain_text(head, size) ? NULL : &known->format;
        }
    }
    return size < SHORTEST_FRAME      ? NULL
           : is_mp3_frame(head)       ? &mp3
           : is_aac_frame(head, size) ? &aac
                                      : NULL;
}

bool nascom_is_sound_tag(const uint8_t *bytes, size_t size) {
    static const char *const marks[] = {
        "LIST", "id3 ", "ID3",  "TAG",  "APET", "cue ", "smpl", "inst", "bext", "iXML",
        "JUNK", "PEAK", "fact", "acid", "_PMX", "DISP", "afsp", "fmt ", "ANNO", "MARK",
        "COMT", "NAME", "AUTH", "APPL", "INST", "COMM", "(c) ", "info", "free", "list",
    };
    for (size_t i = 0; i < sizeof marks / sizeof marks[0]; i++) {
        if (matches(bytes, size, marks[i], strlen(marks[i]))) {
            return true;
        }
    }
    return false;
}

size_t nascom_id3_tag_size(const uint8_t *bytes, size_t size) {
    enum {
        HEADER_SIZE = 10,
        HAS_FOOTER = 0x10
    };
    if (size < HEADER_SIZE || memcmp(bytes, "ID3", 3) != 0 ||
        (bytes[6] | bytes[7] | bytes[8] | bytes[9]) >= 0x80) {
        return 0;
    }
    size_t length = (size_t)bytes[6] << 21 | (size_t)bytes[7] << 14 | bytes[8] << 7 | bytes[9];
    return HEADER_SIZE + length + ((bytes[5] & HAS_FOOTER) != 0 ? HEADER_SIZE : 0);
}

/* ---- Finding the next header ---- */

static bool can_follow(const sound_format_t *next, const sound_format_t *current) {
    if (current->family == SOUND_CONTAINER) {
        return strcmp(next->name, current->name) == 0;
    }
    return next->family != SOUND_MPEG || current->family == SOUND_MPEG;
}

/* An MP3 file with no tag still starts with a silent frame that gives its length. The word that
   marks it follows the frame's header and 9, 17 or 32 zeros. Returns where that frame starts, given
   the place of the word's last letter; or `size` if there is none. */
static size_t find_length_frame(const uint8_t *bytes, size_t size, size_t last) {
    enum {
        HEADER_SIZE = 4,
        WORD_SIZE = 4
    };
    static const size_t gaps[] = {9, 17, 32};
    for (size_t i = 0; i < 3 && last + 1 >= HEADER_SIZE + gaps[i] + WORD_SIZE; i++) {
        const uint8_t *word = bytes + last + 1 - WORD_SIZE;
        if ((memcmp(word - 4, "\0\0\0\0Xing", 8) == 0 ||
             memcmp(word - 4, "\0\0\0\0Info", 8) == 0) &&
            is_mp3_frame(word - gaps[i] - HEADER_SIZE)) {
            return (size_t)(word - bytes) - gaps[i] - HEADER_SIZE;
        }
    }
    return size;
}

/* `flac --keep-foreign-metadata` keeps the header of the file that it was made from, after one of
   these words. */
static bool is_kept_header(const uint8_t *bytes, size_t start) {
    return start >= 4 &&
           (memcmp(bytes + start - 4, "riff", 4) == 0 ||
            memcmp(bytes + start - 4, "aiff", 4) == 0 || memcmp(bytes + start - 4, "w64 ", 4) == 0);
}

/* This goes through every byte of a long recording, so a pair of bytes is looked at further only if
   it could be the end of a signature. */
size_t nascom_find_sound_header(const uint8_t *bytes, size_t size, const sound_format_t *current) {
    const uint64_t length_frame = (uint64_t)1 << SIGNATURE_COUNT;
    uint64_t by_last[256] = {0};        /* a bit for each signature that ends with this byte */
    uint64_t by_second_last[256] = {0}; /* and for each that has this byte before that one */
    for (size_t i = 0; i < SIGNATURE_COUNT; i++) {
        const signature_t *known = &signatures[i];
        if (known->place == ANYWHERE && can_follow(&known->format, current)) {
            by_last[(uint8_t)known->pattern[known->size - 1]] |= (uint64_t)1 << i;
            by_second_last[(uint8_t)known->pattern[known->size - 2]] |= (uint64_t)1 << i;
        }
    }
    if (current->family == SOUND_MPEG) {
        by_second_last['n'] |= length_frame; /* Xing */
        by_last['g'] |= length_frame;
        by_second_last['f'] |= length_frame; /* Info */
        by_last['o'] |= length_frame;
    }
    for (size_t last = 1; last < size; last++) {
        uint64_t candidates = by_second_last[bytes[last - 1]] & by_last[bytes[last]];
        if (candidates == 0) {
            continue;
        }
        if ((candidates & length_frame) != 0 && find_length_frame(bytes, size, last) < size) {
            return find_length_frame(bytes, size, last);
        }
        for (size_t i = 0; i < SIGNATURE_COUNT; i++) {
            size_t length = signatures[i].size;
            if ((candidates >> i & 1) != 0 && length <= last + 1 &&
                matches(bytes + last + 1 - length, length, signatures[i].pattern, length) &&
                !is_kept_header(bytes, last + 1 - length)) {
                return last + 1 - length;
            }
        }
    }
    return size;
}
