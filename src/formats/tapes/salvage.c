/* salvage.c: reads merged takes as a file, and if asked adds to its items what was heard of their
   bad blocks. The blocks stay bad, and each doubtful byte is named. */
#include "formats/tapes/salvage.h"

#include "cassette/takes.h"
#include "firmware/basic/memory/tokens.h"
#include "formats/listings/program.h"
#include "formats/tapes/tape.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    file_reader_t reader;
    const uint8_t *doubts; /* for each byte of the recording */
    salvage_t *salvage;
    char prefix[32]; /* of messages: which item they are about */
} salvager_t;

/* These are not limited in number as other warnings are, since the person needs them all. */
#define TELL(salvager, format, ...)                                                                \
    WARN_ABOUT(&(salvager)->reader.file->contents, (salvager)->reader.options->warn,               \
               (salvager)->reader.options->context, "%s" format, (salvager)->prefix, __VA_ARGS__)

/* What was heard of one of the item's blocks; NULL unless it is bad. */
static const nascom_heard_block_t *find_heard(const nascom_recording_t *recording,
                                              const nascom_item_t *item,
                                              const nascom_block_t *block) {
    for (size_t i = 0; i < recording->block_count && block->health == NASCOM_BLOCK_BAD; i++) {
        const nascom_heard_block_t *heard = &recording->blocks[i];
        if (heard->offset >= item->tape_start && heard->offset < item->tape_end &&
            heard->number == block->number && heard->address == block->address) {
            return heard;
        }
    }
    return NULL;
}

/* The recording may end inside the block. */
static size_t length_heard(const nascom_recording_t *recording, const nascom_heard_block_t *block) {
    return smaller(block->length, recording->size - block->offset - BLOCK_HEADER_SIZE);
}

static void put_block(salvager_t *salvager, const nascom_heard_block_t *block) {
    const nascom_recording_t *recording = salvager->reader.recording;
    size_t data = block->offset + BLOCK_HEADER_SIZE;
    size_t length = length_heard(recording, block);
    nascom_image_put(salvager->reader.image, block->address, recording->bytes + data, length);
    for (size_t i = 0; i < length; i++) {
        uint16_t address = (uint16_t)(block->address + i);
        salvager->salvage->doubts[address] = salvager->doubts[data + i];
        salvager->salvage->in_bad_block[address] = true;
    }
}

/* ---- Naming the doubtful bytes ---- */

typedef struct {
    char text[40];
} phrase_t;

/* As in "4C (L)" or "9E (PRINT)". */
static phrase_t name_byte(uint8_t byte, bool is_in_line) {
    const char character[] = {(char)byte, '\0'};
    const char *meaning = is_printable(byte) ? character
                          : is_in_line       ? nascom_basic_keyword(byte)
                                             : NULL;
    phrase_t phrase;
    snprintf(phrase.text, sizeof phrase.text, meaning != NULL ? "%02X (%s)" : "%02X", byte,
             meaning);
    return phrase;
}

static phrase_t name_lines(const salvage_t *salvage, uint16_t first, uint16_t last) {
    phrase_t phrase = {""};
    while (first != last && !salvage->in_line[first]) {
        first++;
    }
    while (first != last && !salvage->in_line[last]) {
        last--;
    }
    if (salvage->in_line[first]) {
        snprintf(phrase.text, sizeof phrase.text,
                 salvage->lines[first] == salvage->lines[last] ? " in line %u"
                                                               : " in lines %u to %u",
                 salvage->lines[first], salvage->lines[last]);
    }
    return phrase;
}

static void tell_of_run(const salvager_t *salvager, uint16_t first, size_t count) {
    const salvage_t *salvage = salvager->salvage;
    uint16_t last = (uint16_t)(first + count - 1);
    phrase_t lines = name_lines(salvage, first, last);
    if (count > 1) {
        TELL(salvager, "%04X-%04X%s: %zu bytes are doubtful", first, last, lines.text, count);
        return;
    }
    uint8_t byte = salvager->reader.image->bytes[first];
    uint8_t mask = salvage->doubts[first];
    phrase_t heard = name_byte(byte, salvage->in_line[first]);
    if (mask == 0xFF) {
        TELL(salvager, "%04X%s: %s is only a guess", first, lines.text, heard.text);
    } else if ((mask & (mask - 1)) == 0) {
        phrase_t other = name_byte(byte ^ mask, salvage->in_line[first]);
        TELL(salvager, "%04X%s: %s may be %s", first, lines.text, heard.text, other.text);
    } else {
        TELL(salvager, "%04X%s: %s is doubtful in bits %02X", first, lines.text, heard.text, mask);
    }
}

static void tell_of_block(const salvager_t *salvager, const nascom_heard_block_t *block) {
    const nascom_recording_t *recording = salvager->reader.recording;
    size_t data = block->offset + BLOCK_HEADER_SIZE;
    size_t length = length_heard(recording, block);
    const uint8_t *doubts = salvager->doubts + data;
    size_t doubtful = 0;
    for (size_t first = 0, end; first < length; first = end + 1) {
        for (end = first; end < length && doubts[end] != 0;) {
            end++;
        }
        if (end > first) {
            tell_of_run(salvager, (uint16_t)(block->address + first), end - first);
        }
        doubtful += end - first;
    }
    /* With the checksum, a person can tell which of a few doubtful bytes is the wrong one. */
    bool has_sum = data + length < recording->size && doubts[length] == 0;
    if (has_sum) {
        uint8_t excess =
            (uint8_t)(sum_of(recording->bytes + data, length) - recording->bytes[data + length]);
        TELL(salvager, "the bytes of block %02X add up to %02X too %s", block->number,
             excess < 0x80 ? excess : 0x100 - excess, excess < 0x80 ? "much" : "little");
    }
    if (doubtful == 0) {
        TELL(salvager, "block %02X has no doubtful byte, but %s", block->number,
             has_sum ? "some may have been cut out" : "its checksum cannot confirm it");
    }
}

/* ---- Items ---- */

static void salvage_item(salvager_t *salvager, nascom_item_t *item) {
    file_reader_t *reader = &salvager->reader;
    const nascom_heard_block_t *bad[MAX_BLOCKS];
    size_t count = 0;
    for (size_t i = 0; i < item->block_count; i++) {
        bad[count] = find_heard(reader->recording, item, &item->blocks[i]);
        count += bad[count] != NULL;
    }
    if (count == 0) {
        return;
    }
    memset(salvager->salvage, 0, sizeof *salvager->salvage);
    for (size_t i = 0; i < count; i++) {
        put_block(salvager, bad[i]);
    }
    nascom_image_put_item(reader->image, item);
    if (item->kind == NASCOM_ITEM_BASIC || item->blocks[0].address == SAVED_FROM) {
        buffer_t program = {0};
        nascom_salvage_program(reader->image, salvager->salvage, &program);
        item->kind = NASCOM_ITEM_BASIC;
        item->start = item->start == NASCOM_START_GUESSED ? NASCOM_START_NONE : item->start;
        item->program = nascom_keep(reader, program.bytes.data, program.bytes.size);
        item->program_size = program.bytes.size;
        nascom_release(reader, &program);
    }
    for (size_t i = 0; i < count; i++) {
        tell_of_block(salvager, bad[i]);
    }
    nascom_take_ranges(reader, item);
}

static bool salvage_file(nascom_file_t *file, const nascom_recording_t *recording,
                         const uint8_t *doubts, const nascom_read_options_t *options) {
    static const nascom_read_options_t defaults = {0};
    salvager_t salvager = {.reader = {.file = (file_t *)file,
                                      .recording = recording,
                                      .options = options != NULL ? options : &defaults,
                                      .image = nascom_new_image()},
                           .doubts = doubts,
                           .salvage = malloc(sizeof(salvage_t))};
    salvager.reader.out_of_memory = salvager.reader.image == NULL || salvager.salvage == NULL;
    for (size_t i = 0; i < file->item_count && !salvager.reader.out_of_memory; i++) {
        if (file->item_count > 1) {
            snprintf(salvager.prefix, sizeof salvager.prefix, "file %zu: ", i + 1);
        }
        salvage_item(&salvager, (nascom_item_t *)file->items[i]);
    }
    free(salvager.reader.image);
    free(salvager.salvage);
    return !salvager.reader.out_of_memory;
}

nascom_file_t *nascom_read_takes(const char *file_name, nascom_takes_t *takes, bool salvage,
                                 const nascom_read_options_t *options, nascom_error_t *error) {
    nascom_recording_t recording;
    uint8_t *doubts;
    nascom_file_t *file = NULL;
    if (nascom_merge_takes(takes, &recording, &doubts, error)) {
        file = nascom_read_recording(file_name, &recording, options, error);
    } else if (error != NULL) {
        error->file_name = file_name;
    }
    if (file != NULL && salvage && !salvage_file(file, &recording, doubts, options)) {
        nascom_free_file(file);
        file = NULL;
        nascom_fail(error, file_name, 0, "out of memory");
    }
    nascom_free_recording(&recording);
    free(doubts);
    return file;
}
