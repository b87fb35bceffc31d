/* takes_test.c: merging several takes of one tape, and salvaging the blocks that stay bad. */
#include "tape_flaws.h"

#include <stdio.h>

typedef struct {
    char text[4000];
} warnings_t;

static void keep_warning(void *context, const nascom_error_t *warning) {
    warnings_t *warnings = context;
    size_t length = strlen(warnings->text);
    snprintf(warnings->text + length, sizeof warnings->text - length, "%s\n", warning->message);
}

/* Decodes and frees the tracks. */
static nascom_file_t *merge(track_t *tracks, size_t count, bool salvage, warnings_t *warnings) {
    nascom_takes_t *takes = nascom_takes_create();
    for (track_t *track = tracks; track < tracks + count; track++) {
        nascom_decoder_t *decoder = nascom_decoder_create(track->rate, 1, NULL);
        nascom_decoder_feed(decoder, track->samples, track->count);
        nascom_recording_t recording;
        assert_true(nascom_decoder_finish(decoder, &recording, NULL));
        assert_true(nascom_takes_add(takes, decoder, NULL));
        nascom_free_recording(&recording);
        nascom_decoder_destroy(decoder);
        free(track->samples);
    }
    nascom_read_options_t options = {.warn = warnings != NULL ? keep_warning : NULL,
                                     .context = warnings};
    nascom_file_t *file = nascom_read_takes("takes", takes, salvage, &options, NULL);
    assert_non_null(file);
    nascom_takes_destroy(takes);
    return file;
}

static track_t take_of(const uint8_t *tape, size_t size, uint64_t seed) {
    track_t track = {.rate = RATE, .seed = seed};
    add_sample(&track, 0);
    record(&track, &(wear_t){.noise = 0.02}, tape, size);
    return track;
}

static void assert_tape(nascom_file_t *file, const uint8_t *tape, size_t size) {
    assert_int_equal(file->size, size);
    assert_memory_equal(file->bytes, tape, size);
    assert_false(file->damaged);
    nascom_free_file(file);
}

/* ---- Merging ---- */

static void two_damaged_takes_make_one_whole_tape(void **state) {
    (void)state;
    uint8_t tape[TAPE_ROOM];
    size_t size = make_tape(tape, 2, &(uint64_t){1});
    track_t tracks[] = {take_of(tape, size, 1), take_of(tape, size, 2)};
    wipe(&tracks[0], time_in_block(0, 0), 0.2);
    wipe(&tracks[1], time_in_block(0, 100), 0.2);
    wipe(&tracks[1], time_in_block(1, 240), 0.15);
    nascom_file_t *file = merge(tracks, 2, false, NULL);
    assert_int_equal(file->items[0]->blocks[0].health, NASCOM_BLOCK_REPAIRED);
    assert_tape(file, tape, size);
}

static void takes_may_cover_different_parts_in_any_order(void **state) {
    (void)state;
    uint8_t tape[TAPE_ROOM];
    uint64_t seed = 2;
    size_t first = make_tape(tape, 2, &seed);
    size_t size = first + make_tape(tape + first, 2, &seed);
    size_t start = (size_t)(block_in(tape, 1) - 20 - tape);
    for (size_t order = 0; order < 2; order++) {
        track_t tracks[2];
        tracks[order] = take_of(tape, first + TAPE_LEADER + 100, 1);
        tracks[1 - order] = take_of(tape + start, size - start, 2);
        assert_tape(merge(tracks, 2, false, NULL), tape, size);
    }
}

/* All BASIC programs start at one address, so their headers are often the same. */
static void two_programs_with_the_same_headers_are_not_mixed(void **state) {
    (void)state;
    uint8_t tape[TAPE_ROOM];
    uint64_t seed = 3;
    size_t first = make_tape(tape, 2, &seed);
    size_t size = first + make_tape(tape + first, 2, &seed);
    track_t tracks[] = {take_of(tape, first, 1), take_of(tape + first, size - first, 2)};
    assert_tape(merge(tracks, 2, false, NULL), tape, size);

    track_t worn[] = {take_of(tape, first, 1), take_of(tape + first, size - first, 2)};
    wipe(&worn[0], time_in_block(0, 100), 0.1);
    wipe(&worn[1], time_in_block(1, 100), 0.1);
    nascom_file_t *file = merge(worn, 2, false, NULL);
    assert_int_equal(file->item_count, 2);
    assert_true(file->items[0]->damaged && file->items[1]->damaged);
    nascom_free_file(file);
}

/* Each take's hiss comes from its seed. */
static bool stays_damaged(const uint64_t *seeds, size_t count) {
    uint8_t tape[TAPE_ROOM];
    size_t size = make_tape(tape, 1, &(uint64_t){4});
    track_t tracks[3];
    for (size_t i = 0; i < count; i++) {
        tracks[i] = (track_t){.rate = RATE, .seed = seeds[i]};
        record(&tracks[i], &(wear_t){.noise = 0.195}, tape, size);
    }
    nascom_file_t *file = merge(tracks, count, false, NULL);
    bool is_damaged = file->damaged;
    nascom_free_file(file);
    return is_damaged;
}

/* Where the hiss is on the tape, playing it again tells nothing new. */
static void the_same_noise_is_not_counted_twice(void **state) {
    (void)state;
    size_t damaged = 0;
    for (uint64_t seed = 0; seed < 4; seed++) {
        bool is_damaged = stays_damaged(&seed, 1);
        damaged += is_damaged;
        assert_int_equal(stays_damaged((uint64_t[]){seed, seed, seed}, 3), is_damaged);
        assert_false(stays_damaged((uint64_t[]){seed, seed + 10}, 2));
    }
    assert_true(damaged > 0);
}

static void no_takes_and_unfinished_ones_are_refused(void **state) {
    (void)state;
    nascom_error_t error;
    nascom_takes_t *takes = nascom_takes_create();
    nascom_decoder_t *decoder = nascom_decoder_create(RATE, 1, NULL);
    assert_false(nascom_takes_add(takes, decoder, &error));
    assert_non_null(strstr(error.message, "not been finished"));
    assert_null(nascom_read_takes("takes", takes, true, NULL, &error));
    assert_string_equal(error.file_name, "takes");
    nascom_decoder_destroy(decoder);
    nascom_takes_destroy(takes);
}

/* ---- Salvage ---- */

enum {
    LINES = 30,
    LINE_SIZE = 20, /* on the tape */
    FIRST_LINE_PLACE = 9 + 0x10FA - 0x10D6,
    LONGER_LEADER = 4 + 256 - TAPE_LEADER, /* of a real CSAVE */
};

static void write_program(char *text) {
    for (int line = 1; line <= LINES; line++) {
        text += sprintf(text, "%d PRINT \"LINE NO. %02d\"\n", 10 * line, line);
    }
}

static track_t take_of_program(void) {
    char text[LINES * 30];
    write_program(text);
    nascom_file_t *file = nascom_read_file("p", (uint8_t *)text, strlen(text), NULL, NULL);
    nascom_bytes_t tape = {0};
    assert_true(nascom_write_file(file, NASCOM_FORMAT_TAPE, NULL, &tape, NULL));
    track_t track = take_of(tape.data, tape.size, 5);
    nascom_free_bytes(&tape);
    nascom_free_file(file);
    return track;
}

/* Of a byte of the program's text, counted from the first line's link. */
static double time_in_program(size_t offset) {
    size_t saved = offset + FIRST_LINE_PLACE - 9;
    return time_in_block(saved / 256, LONGER_LEADER + 9 + saved % 256);
}

/* Returns how many of the program's lines the listing has exactly. */
static size_t count_right_lines(const nascom_file_t *file, char *listing, size_t size) {
    nascom_bytes_t bytes = {0};
    assert_true(nascom_write_file(file, NASCOM_FORMAT_LISTING, NULL, &bytes, NULL));
    snprintf(listing, size, "\n%.*s", (int)bytes.size, (const char *)bytes.data);
    nascom_free_bytes(&bytes);
    size_t count = 0;
    for (int line = 1; line <= LINES; line++) {
        char wanted[40];
        snprintf(wanted, sizeof wanted, "\n%d PRINT \"LINE NO. %02d\"\n", 10 * line, line);
        count += strstr(listing, wanted) != NULL;
    }
    return count;
}

static void salvage_keeps_the_lines_of_a_bad_block_and_names_the_doubtful(void **state) {
    (void)state;
    for (int salvage = 0; salvage < 2; salvage++) {
        track_t track = take_of_program();
        wipe(&track, time_in_program(14 * LINE_SIZE + 10), 3.0 / 120);
        warnings_t warnings = {""};
        nascom_file_t *file = merge(&track, 1, salvage, &warnings);
        char listing[2000];
        size_t right = count_right_lines(file, listing, sizeof listing);
        assert_true(file->damaged);
        assert_int_equal(file->items[0]->blocks[1].health, NASCOM_BLOCK_BAD);
        assert_non_null(strstr(warnings.text, "block 01 at 11D6 is bad"));
        assert_true(salvage ? right == LINES - 1 : right < LINES - 10);
        assert_int_equal(strstr(listing, "\n150 PRINT \"L") != NULL, salvage);
        assert_int_equal(strstr(warnings.text, " in line 150: ") != NULL, salvage);
        assert_null(strstr(warnings.text, "line 140"));
        nascom_free_file(file);
    }
}

/* A link, a number or a line's closing zero may be lost as well as its text. */
static void a_flaw_anywhere_costs_only_the_lines_that_it_touches(void **state) {
    (void)state;
    for (size_t offset = 0; offset < LINES * LINE_SIZE; offset += 53) {
        track_t track = take_of_program();
        double start = time_in_program(offset);
        if (offset % 3 == 2) {
            cut_out(stretch_at(&track, start, 0.03));
        } else {
            wipe(&track, start, offset % 3 == 0 ? 0.02 : 0.12);
        }
        nascom_file_t *file = merge(&track, 1, true, NULL);
        char listing[2000];
        assert_in_range(count_right_lines(file, listing, sizeof listing), LINES - 3, LINES);
        assert_null(strstr(listing, "\n\\")); /* no number is out of order */
        nascom_free_file(file);
    }
}

static void in_hiss_every_wrong_byte_is_named_and_no_block_becomes_good(void **state) {
    (void)state;
    track_t track = {.rate = RATE};
    uint8_t tape[TAPE_ROOM];
    size_t size = make_tape(tape, 1, &track.seed);
    record(&track, &(wear_t){.noise = 0.24}, tape, size);
    warnings_t warnings = {""};
    nascom_file_t *file = merge(&track, 1, true, &warnings);
    bool named[256] = {0};
    for (char *line = warnings.text, *end; *line != '\0'; line = strchr(line, '\n') + 1) {
        size_t first = strtoul(line, &end, 16);
        size_t last = *end == '-' ? strtoul(end + 1, &end, 16) : first;
        for (size_t address = first; *end == ':' && address <= last; address++) {
            named[address - 0x1000] = true;
        }
    }
    const nascom_range_t *range = file->items[0]->ranges;
    assert_int_equal(range->size, 256);
    size_t wrong = 0;
    size_t doubtful = 0;
    for (size_t i = 0; i < 256; i++) {
        bool is_wrong = range->bytes[i] != block_in(tape, 0)[9 + i];
        assert_true(named[i] || !is_wrong);
        wrong += is_wrong;
        doubtful += named[i];
    }
    assert_true(wrong > 0 && doubtful < 128);

    nascom_bytes_t out = {0};
    assert_true(nascom_write_file(file, NASCOM_FORMAT_TAPE, NULL, &out, NULL));
    score_t score = score_blocks(&(nascom_recording_t){out.data, .size = out.size}, tape, 1);
    assert_int_equal(score.right + score.wrong, 0);
    nascom_free_bytes(&out);
    nascom_free_file(file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_damaged_takes_make_one_whole_tape),
        cmocka_unit_test(takes_may_cover_different_parts_in_any_order),
        cmocka_unit_test(two_programs_with_the_same_headers_are_not_mixed),
        cmocka_unit_test(the_same_noise_is_not_counted_twice),
        cmocka_unit_test(no_takes_and_unfinished_ones_are_refused),
        cmocka_unit_test(salvage_keeps_the_lines_of_a_bad_block_and_names_the_doubtful),
        cmocka_unit_test(a_flaw_anywhere_costs_only_the_lines_that_it_touches),
        cmocka_unit_test(in_hiss_every_wrong_byte_is_named_and_no_block_becomes_good),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
