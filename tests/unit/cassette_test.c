/* cassette_test.c: the modem, on clean sound and on a simulated worn tape. */
#include "worn_tape.h"

#include "cassette/blocks/block.h"

static void any_bytes_survive_any_signal(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (nascom_signal_t signal = 0; nascom_signal_name(signal) != NULL; signal++) {
        for (int round = 0; round < 6; round++) {
            uint8_t bytes[200];
            size_t size = 8 + next_random(&seed) % (sizeof bytes - 8);
            for (size_t i = 0; i < size; i++) {
                bytes[i] = round == 0 ? 0x00 : round == 1 ? 0x55 : (uint8_t)next_random(&seed);
            }
            size_t wav_size = 0;
            uint8_t *wav = nascom_encode_wav(bytes, size, signal, &wav_size, NULL);
            nascom_recording_t recording;
            assert_true(nascom_decode_wav(wav, wav_size, &recording, NULL));
            assert_int_equal(recording.signal, signal);
            assert_bytes(&recording, bytes, size);
            nascom_free_recording(&recording);
            free(wav);
        }
    }
}

static void worn_tapes_come_back_whole(void **state) {
    (void)state;
    static const wear_t wears[] = {
        {"hiss", .noise = 0.13},
        {"two stop bits", .extra_stop_bits = 1, .noise = 0.1},
        {"odd pauses", .extra_stop_bits = 2.6, .noise = 0.03},
        {"slow", .speed_error = -0.18, .noise = 0.05},
        {"fast", .speed_error = 0.2, .noise = 0.05},
        {"wow", .wow = 0.07, .noise = 0.08},
        {"dull", .cutoff = 800, .noise = 0.015},
        {"phase", .all_pass = 1500, .square = true, .inverted = true, .noise = 0.1},
        {"hum and dips", .hum = 4, .dip_level = 0.25, .noise = 0.01},
        {"whistle", .whistle = 0.6, .noise = 0.02},
        {"300 baud", NASCOM_SIGNAL_300_BAUD, .speed_error = -0.1, .wow = 0.04, .noise = 0.2},
        {"2400 baud", NASCOM_SIGNAL_2400_BAUD, .wow = 0.03, .cutoff = 2000, .noise = 0.03},
        {"Nascom 1", NASCOM_SIGNAL_NASCOM_1, .extra_stop_bits = 1, .wow = 0.03, .noise = 0.1},
    };
    for (size_t i = 0; i < COUNT_OF(wears); i++) {
        print_message("%s\n", wears[i].name);
        track_t track = {.rate = RATE, .seed = i};
        uint8_t tape[TAPE_ROOM];
        size_t size = make_tape(tape, 2, &track.seed);
        record_hiss(&track, 2 * uniform(&track.seed), wears[i].noise);
        record(&track, &wears[i], tape, size);
        record_hiss(&track, 1, wears[i].noise);
        nascom_recording_t recording = play(&track);
        assert_int_equal(recording.signal, wears[i].signal);
        assert_bytes(&recording, tape, size);
        nascom_free_recording(&recording);
    }
}

static void blocks_are_timed_and_the_speed_is_measured(void **state) {
    (void)state;
    track_t track = {.rate = RATE};
    uint8_t tape[TAPE_ROOM];
    record(&track, &(wear_t){.speed_error = 0.05}, tape, make_tape(tape, 2, &track.seed));
    nascom_recording_t recording = play(&track);
    assert_healths(&recording, "GG");
    const nascom_heard_block_t *block = &recording.blocks[1];
    assert_int_equal(block->offset, block_in(tape, 1) - tape);
    assert_int_equal(block->address, 0x1100);
    assert_int_equal(block->length, 256);
    assert_float_equal(block->start, (time_in_block(1, 0) / 1.05), 0.002);
    assert_float_equal(block->end, (time_in_block(1, BLOCK_BYTES) / 1.05), 0.002);
    assert_float_equal(recording.moments[20].speed, 1.05, 0.003);
    assert_float_equal(recording.moments[20].level, 0.0707, 0.01);
    nascom_free_recording(&recording);
}

static void one_tape_may_change_its_signal(void **state) {
    (void)state;
    static const wear_t wears[] = {
        {.signal = NASCOM_SIGNAL_2400_BAUD}, {.speed_error = 0.1},
        {.signal = NASCOM_SIGNAL_300_BAUD},  {.speed_error = -0.1},
        {.signal = NASCOM_SIGNAL_NASCOM_1},  {.signal = NASCOM_SIGNAL_2400_BAUD},
    };
    for (uint64_t seed = 0; seed < 3; seed++) {
        track_t track = {.rate = RATE, .seed = seed};
        uint8_t tape[TAPE_ROOM];
        size_t size = 0;
        for (size_t i = 0; i < COUNT_OF(wears); i++) {
            size_t added = make_tape(tape + size, 1, &track.seed);
            wear_t wear = wears[i];
            wear.noise = 0.03;
            record(&track, &wear, tape + size, added);
            record_hiss(&track, uniform(&track.seed), wear.noise);
            size += added;
        }
        nascom_recording_t recording = play(&track);
        assert_bytes(&recording, tape, size);
        nascom_free_recording(&recording);
    }
}

static void hiss_hum_and_tone_give_no_bytes(void **state) {
    (void)state;
    track_t track = {.rate = RATE};
    for (int i = 0; i < 10; i++) {
        record_hiss(&track, 1.3, 0.3 * (i % 3));
        record(&track, &(wear_t){.noise = 0.05, .hum = 1}, NULL, 0);
    }
    for (int i = 0; i < 4 * RATE; i++) {
        add_sample(&track, sin(TURN * 100 * i / RATE) + hiss(&track, 0.0001));
    }
    nascom_recording_t recording;
    assert_false(decode_track(&track, &recording));
    free(track.samples);
}

static void no_false_block_passes_at_the_edge_of_hearing(void **state) {
    (void)state;
    size_t passed = 0;
    size_t failed = 0;
    for (uint64_t seed = 0; seed < 12; seed++) {
        track_t track = {.rate = RATE, .seed = seed};
        uint8_t tape[TAPE_ROOM];
        wear_t wear = {.noise = 0.16 + 0.005 * (double)seed, .wow = 0.02, .clicks = 1};
        record(&track, &wear, tape, make_tape(tape, 4, &track.seed));
        nascom_recording_t recording = play(&track);
        for (size_t i = 0; i < recording.block_count; i++) {
            const nascom_heard_block_t *block = &recording.blocks[i];
            if (block->health == NASCOM_BLOCK_BAD) {
                failed++;
            } else {
                passed++;
                assert_memory_equal(recording.bytes + block->offset,
                                    block_in(tape, 3 - block->number % 4), BLOCK_BYTES);
            }
        }
        nascom_free_recording(&recording);
    }
    assert_true(passed >= 8 && failed >= 8);
}

static void faint_bits_that_could_cancel_make_a_block_unsure(void **state) {
    (void)state;
    static const uint8_t values[] = {0xFF, 0xFF, 0xFF, 0xFF, 0, 0x10, 2, 0, 0x12, 0x04, 0x01, 0x05};
    block_t block = {.count = sizeof values};
    for (size_t i = 0; i < 8 * sizeof values; i++) {
        block.bytes[i / 8].odds[i % 8] = values[i / 8] >> i % 8 & 1 ? INT8_MAX : -INT8_MAX;
    }
    assert_true(nascom_block_is_sure(&block, true));
    block.bytes[9].odds[2] = 1;  /* if this alone were wrong, the sum would show it */
    block.bytes[10].odds[0] = 1; /* and so with this: both would lower the sum */
    assert_true(nascom_block_is_sure(&block, true));
    block.bytes[10].odds[2] = -1; /* but 00 and 05 have the same sum as 04 and 01 */
    assert_false(nascom_block_is_sure(&block, true));
}

/* Zeros are what a dropout is filled with, so here the sum would fit by luck. */
static void a_dropout_spoils_its_block_and_no_other(void **state) {
    (void)state;
    track_t track = {.rate = RATE};
    uint8_t tape[TAPE_ROOM];
    size_t size = make_tape(tape, 3, &track.seed);
    memset(block_in(tape, 1) + 90, 0, 80);
    sum_block(block_in(tape, 1));
    record(&track, &(wear_t){.noise = 0.02}, tape, size);
    wipe(&track, time_in_block(1, 100), 0.4);
    nascom_recording_t recording = play(&track);
    assert_healths(&recording, "GBG");
    assert_int_equal(recording.size, size);
    uint8_t heard[BLOCK_BYTES];
    memcpy(heard, block_in(recording.bytes, 1), sizeof heard);
    assert_memory_equal(heard + 170, block_in(tape, 1) + 170, 95);
    sum_block(heard);
    assert_int_not_equal(heard[BLOCK_BYTES - 1], block_in(recording.bytes, 1)[BLOCK_BYTES - 1]);
    nascom_free_recording(&recording);
}

static void data_that_looks_like_a_header_is_not_a_block(void **state) {
    (void)state;
    track_t track = {.rate = RATE};
    uint8_t tape[TAPE_ROOM];
    size_t size = make_tape(tape, 2, &track.seed);
    memset(block_in(tape, 0) + 200, 0xFF, 4);
    memset(block_in(tape, 0) + 204, 0, 5);
    sum_block(block_in(tape, 0));
    memset(block_in(tape, 1) + 4, 0, 4); /* yet a real block may have that header */
    sum_block(block_in(tape, 1));
    record(&track, &(wear_t){.noise = 0.02}, tape, size);
    wipe(&track, time_in_block(0, 100), 0.1);
    nascom_recording_t recording = play(&track);
    assert_healths(&recording, "BG");
    assert_int_equal(recording.size, size);
    nascom_free_recording(&recording);
}

static void two_damaged_copies_mend_each_other(void **state) {
    (void)state;
    track_t track = {.rate = RATE};
    uint8_t tape[TAPE_ROOM];
    size_t size = make_tape(tape, 2, &track.seed);
    memcpy(tape + size, tape, size);
    record(&track, &(wear_t){.noise = 0.02}, tape, 2 * size);
    wipe(&track, time_in_block(0, 40), 0.3);
    wipe(&track, time_in_block(0, size + 180), 0.3);
    wipe(&track, time_in_block(1, 240), 0.25); /* the checksum too */
    nascom_recording_t recording = play(&track);
    assert_healths(&recording, "RRRG");
    for (size_t i = 0; i < 4; i++) {
        assert_memory_equal(recording.bytes + recording.blocks[i].offset, block_in(tape, i % 2),
                            BLOCK_BYTES);
    }
    nascom_free_recording(&recording);
}

static void another_version_is_not_taken_for_a_copy(void **state) {
    (void)state;
    track_t track = {.rate = RATE};
    uint8_t tape[TAPE_ROOM];
    size_t size = make_tape(tape, 2, &track.seed);
    memcpy(tape + size, tape, size);
    for (size_t i = 0; i < 2; i++) {
        block_in(tape + size, i)[250]++;
        sum_block(block_in(tape + size, i));
    }
    record(&track, &(wear_t){.noise = 0.02}, tape, 2 * size);
    wipe(&track, time_in_block(0, 245), 0.08); /* the change, but not the checksum */
    wipe(&track, time_in_block(1, 240), 0.25); /* both */
    nascom_recording_t recording = play(&track);
    assert_healths(&recording, "BBGG");
    nascom_free_recording(&recording);
}

/* Decodes and frees the tracks. */
static nascom_recording_t play_stereo(track_t tracks[2]) {
    nascom_decoder_t *decoder = nascom_decoder_create(RATE, 2, NULL);
    for (size_t i = 0; i < tracks[0].count; i++) {
        nascom_decoder_feed(decoder, (float[]){tracks[0].samples[i], tracks[1].samples[i]}, 1);
    }
    nascom_recording_t recording;
    assert_true(nascom_decoder_finish(decoder, &recording, NULL));
    nascom_decoder_destroy(decoder);
    free(tracks[0].samples);
    free(tracks[1].samples);
    return recording;
}

static void the_clearer_channel_is_chosen(void **state) {
    (void)state;
    track_t tracks[2] = {{.rate = RATE}, {.rate = RATE, .seed = 1}};
    uint8_t tape[TAPE_ROOM];
    size_t size = make_tape(tape, 2, &tracks[0].seed);
    record(&tracks[0], &(wear_t){.noise = 0.5}, tape, size);
    record(&tracks[1], &(wear_t){.noise = 0.05, .inverted = true}, tape, size);
    nascom_recording_t recording = play_stereo(tracks);
    assert_int_equal(recording.channel, 1);
    assert_bytes(&recording, tape, size);
    nascom_free_recording(&recording);
}

static void channels_fill_in_for_each_other(void **state) {
    (void)state;
    track_t tracks[2] = {{.rate = RATE}, {.rate = RATE, .seed = 1}};
    uint8_t tape[TAPE_ROOM];
    size_t size = make_tape(tape, 1, &tracks[0].seed);
    for (size_t i = 0; i < 2; i++) {
        record(&tracks[i], &(wear_t){.noise = 0.02, .all_pass = 1700.0 * (double)i}, tape, size);
        wipe(&tracks[i], time_in_block(0, 50 + 100 * i), 0.1);
    }
    nascom_recording_t recording = play_stereo(tracks);
    assert_bytes(&recording, tape, size);
    nascom_free_recording(&recording);
}

static void samples_that_are_not_numbers_do_no_harm(void **state) {
    (void)state;
    track_t track = {.rate = RATE};
    uint8_t tape[TAPE_ROOM];
    record(&track, &(wear_t){0}, tape, make_tape(tape, 1, &track.seed));
    track.samples[100] = NAN;
    track.samples[200] = INFINITY;
    nascom_recording_t recording = play(&track);
    assert_healths(&recording, "G");
    nascom_free_recording(&recording);
}

static void bad_wav_files_are_refused_with_the_cause(void **state) {
    (void)state;
    static const struct {
        size_t at, size;
        uint8_t value;
        const char *cause;
    } cases[] = {
        {8, 1000, 'X', "not a WAV"},
        {0, 30, 'R', "no format chunk"},
        {0, 36, 'R', "no data chunk"},
        {20, 1000, 2, "not plain PCM"},
        {22, 1000, 0, "0 channels"},
        {25, 1000, 0, "128 Hz"},
        {0, 1000, 'R', "no Nascom cassette data"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        size_t size = 0;
        uint8_t *wav = nascom_encode_wav(NULL, 0, NASCOM_SIGNAL_1200_BAUD, &size, NULL);
        wav[cases[i].at] = cases[i].value;
        nascom_recording_t recording;
        nascom_error_t error;
        assert_false(nascom_decode_wav(wav, cases[i].size, &recording, &error));
        assert_non_null(strstr(error.message, cases[i].cause));
        free(wav);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_bytes_survive_any_signal),
        cmocka_unit_test(worn_tapes_come_back_whole),
        cmocka_unit_test(blocks_are_timed_and_the_speed_is_measured),
        cmocka_unit_test(one_tape_may_change_its_signal),
        cmocka_unit_test(hiss_hum_and_tone_give_no_bytes),
        cmocka_unit_test(no_false_block_passes_at_the_edge_of_hearing),
        cmocka_unit_test(faint_bits_that_could_cancel_make_a_block_unsure),
        cmocka_unit_test(a_dropout_spoils_its_block_and_no_other),
        cmocka_unit_test(data_that_looks_like_a_header_is_not_a_block),
        cmocka_unit_test(two_damaged_copies_mend_each_other),
        cmocka_unit_test(another_version_is_not_taken_for_a_copy),
        cmocka_unit_test(the_clearer_channel_is_chosen),
        cmocka_unit_test(channels_fill_in_for_each_other),
        cmocka_unit_test(samples_that_are_not_numbers_do_no_harm),
        cmocka_unit_test(bad_wav_files_are_refused_with_the_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
