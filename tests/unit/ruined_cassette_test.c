/* ruined_cassette_test.c: tapes that are nearly past saving. No wrong block may pass, and what can
   be read must be. bench/flawed_tapes.c and bench/ruined-tapes do the same at length. */
#include "tape_flaws.h"

#include "cassette/blocks/transcript.h"

#define NOISE_AT_7_DB 0.316 /* where a bit's energy is five times the density of the noise */

/* The decoder's bytes must have `right` good blocks, and no others whose sums hold. */
static void assert_score(track_t *track, uint8_t *tape, size_t blocks, size_t right) {
    nascom_recording_t recording = play(track);
    score_t score = score_blocks(&recording, tape, blocks);
    assert_int_equal(score.wrong, 0);
    assert_int_equal(score.right, right);
    nascom_free_recording(&recording);
}

/* ---- No false block ---- */

static void no_kind_of_flaw_gives_a_false_block(void **state) {
    (void)state;
    size_t right = 0;
    for (uint64_t seed = 0; seed < 2 * FLAW_KINDS; seed++) {
        score_t score = play_flawed_tape(seed % FLAW_KINDS, seed);
        assert_int_equal(score.wrong, 0);
        right += score.right;
    }
    assert_in_range(right, 2 * FLAW_KINDS, 2 * FLAW_KINDS * (FLAWED_BLOCKS - 1));
}

/* This tape has a block in which two ticks each turn a bit over, and leave it as loud as any. */
static void loud_ticks_that_cancel_give_no_false_block(void **state) {
    (void)state;
    score_t score = play_flawed_tape(FLAW_TICK, 816);
    assert_int_equal(score.wrong, 0);
    assert_true(score.right > 0);
}

/* On this one, a splice brings the next block's sync to where a sum belongs, and it fits. A second
   splice garbles the rest of that sync. */
static void a_garbled_sync_is_not_taken_for_the_zeros_after_a_block(void **state) {
    (void)state;
    assert_int_equal(play_flawed_tape(FLAW_SPLICE, 2380).wrong, 0);
}

/* The top bits of two bytes are worth 256, so if both are turned over the sum still fits. */
static void flaws_aimed_at_bits_that_cancel_give_no_false_block(void **state) {
    (void)state;
    enum {
        BLOCKS = 6
    };
    for (flaw_t flaw = 0; flaw < FLAW_KINDS; flaw++) {
        track_t track = {.rate = RATE, .seed = flaw};
        uint8_t tape[TAPE_ROOM];
        record(&track, &(wear_t){.noise = 0.003}, tape, make_tape(tape, BLOCKS, &track.seed));
        for (size_t i = 2 * BLOCKS; i-- > 0;) {
            double top_bit = time_in_block(i / 2, 50 + 100 * (i % 2)) + 8.0 / 1200;
            spoil(stretch_at(&track, top_bit, 1.0 / 1200), flaw);
        }
        nascom_recording_t recording = play(&track);
        assert_int_equal(recording.block_count, BLOCKS);
        assert_int_equal(score_blocks(&recording, tape, BLOCKS).wrong, 0);
        nascom_free_recording(&recording);
    }
}

/* Where a mark has dropped out, a faint whistle behind it is a perfect space. */
static void pinholes_over_a_whistle_are_not_believed(void **state) {
    (void)state;
    track_t track = {.rate = RATE};
    uint8_t tape[TAPE_ROOM];
    size_t size = make_tape(tape, 1, &track.seed);
    block_in(tape, 0)[50] = block_in(tape, 0)[150] = 0xA5;
    sum_block(block_in(tape, 0));
    record(&track, &(wear_t){0}, tape, size);
    for (size_t place = 50; place <= 150; place += 100) {
        stretch_t hole = stretch_at(&track, time_in_block(0, place) + 8.0 / 1200, 1.0 / 1200);
        memset(hole.samples, 0, hole.count * sizeof(float));
    }
    for (size_t i = 0; i < track.count; i++) {
        track.samples[i] +=
            (float)(TONE_HEIGHT * (tone(0.1, 1200, (double)i / RATE) + hiss(&track, 0.005)));
    }
    assert_score(&track, tape, 1, 0);
}

/* A splice of whole frames leaves perfect sound. Each of these is made so that the sum fits. */
static void a_perfect_splice_is_noticed(void **state) {
    (void)state;
    static const size_t cuts[] = {1, 4, 11, 14, 40};
    for (size_t i = 0; i < COUNT_OF(cuts); i++) {
        track_t track = {.rate = RATE, .seed = i};
        uint8_t tape[TAPE_ROOM];
        uint8_t spliced[TAPE_ROOM];
        size_t size = make_tape(tape, 2, &track.seed);
        memset(block_in(tape, 1) + 9, 0, 100);
        sum_block(block_in(tape, 1));
        size_t cut = (size_t)(block_in(tape, 0) + 100 - tape);
        for (bool fits = false; !fits;) {
            tape[cut] = (uint8_t)next_random(&track.seed);
            tape[cut - 1] = (uint8_t)next_random(&track.seed);
            sum_block(block_in(tape, 0));
            memcpy(spliced, tape, cut);
            memcpy(spliced + cut, tape + cut + cuts[i], size - cut - cuts[i]);
            fits =
                score_blocks(&(nascom_recording_t){spliced, .size = size - cuts[i]}, tape, 2).wrong;
        }
        record(&track, &(wear_t){.noise = 0.01}, spliced, size - cuts[i]);
        assert_score(&track, tape, 2, 1);
    }
}

/* Hiss has made FFs of a steady tone, and a 01 in the leader after it. */
static void loose_bytes_do_not_make_a_block_by_chance(void **state) {
    (void)state;
    uint8_t heard[40] = {0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0, 1};
    transcript_t transcript = {0};
    for (size_t i = 0; i < sizeof heard; i++) {
        heard_byte_t byte = {.time = time_of(i),
                             .seconds = 1.0F / 120,
                             .value = heard[i],
                             .real = true,
                             .after_tone = true};
        for (int bit = 0; bit < 8; bit++) {
            byte.soft.odds[bit] = heard[i] >> bit & 1 ? 2 * ODDS_SCALE : -2 * ODDS_SCALE;
        }
        nascom_transcribe_byte(&transcript, &byte);
    }
    nascom_end_take(&transcript, time_of(sizeof heard));
    nascom_recording_t recording = {0};
    nascom_make_tape(&transcript, &recording, NULL);
    uint8_t tape[TAPE_ROOM] = {0};
    assert_int_equal(recording.size, sizeof heard);
    assert_int_equal(score_blocks(&recording, tape, 1).wrong, 0);
    nascom_free_recording(&recording);
    nascom_free_transcript(&transcript);
}

static void blocks_with_no_zeros_between_them_are_good(void **state) {
    (void)state;
    track_t track = {.rate = RATE};
    uint8_t tape[TAPE_ROOM];
    size_t size = make_tape(tape, 3, &track.seed);
    for (size_t i = 0; i < 2; i++) { /* another program's file, after NAS-SYS's */
        uint8_t *block = memcpy(tape + size, block_in(tape, 1 + i), BLOCK_BYTES);
        block[5] += 0x20;
        sum_block(block);
        size += BLOCK_BYTES;
    }
    record(&track, &(wear_t){.noise = 0.01}, tape, size);
    nascom_recording_t recording = play(&track);
    assert_healths(&recording, "GGGGG");
    nascom_free_recording(&recording);
}

/* ---- All the evidence ---- */

/* Records a program of two blocks several times over, and returns the size of one copy. */
static size_t record_copies(track_t *track, uint8_t *tape, size_t copies, double noise) {
    uint8_t all[4 * TAPE_ROOM];
    size_t size = make_tape(tape, 2, &track->seed);
    for (size_t i = 0; i < copies; i++) {
        memcpy(all + i * size, tape, size);
    }
    record(track, &(wear_t){.noise = noise}, all, copies * size);
    return size;
}

static void four_hopeless_copies_add_up(void **state) {
    (void)state;
    uint8_t tape[TAPE_ROOM];
    for (size_t copies = 1; copies <= 4; copies += 3) {
        track_t track = {.rate = RATE};
        record_copies(&track, tape, copies, NOISE_AT_7_DB);
        nascom_recording_t recording = play(&track);
        score_t score = score_blocks(&recording, tape, 2);
        assert_int_equal(score.wrong, 0);
        assert_in_range(score.right, copies == 1 ? 0 : 6, copies == 1 ? 0 : 8);
        nascom_free_recording(&recording);
    }
}

static void a_copy_that_has_lost_its_sync_and_header_still_helps(void **state) {
    (void)state;
    track_t track = {.rate = RATE};
    uint8_t tape[TAPE_ROOM];
    size_t size = record_copies(&track, tape, 2, 0.02);
    for (size_t block = 0; block < 2; block++) {
        wipe(&track, time_in_block(block, 0), 0.1);
        wipe(&track, time_in_block(block, size + 150), 0.1);
    }
    assert_score(&track, tape, 2, 4);
}

static void spliced_copies_are_lined_up(void **state) {
    (void)state;
    track_t track = {.rate = RATE};
    uint8_t tape[TAPE_ROOM];
    size_t size = record_copies(&track, tape, 2, 0.02);
    cut_out(stretch_at(&track, time_in_block(0, size + 180), 0.047));
    cut_out(stretch_at(&track, time_in_block(0, 40), 0.03));
    assert_score(&track, tape, 2, 4);
}

static void a_lost_header_is_known_from_its_neighbours(void **state) {
    (void)state;
    track_t track = {.rate = RATE};
    uint8_t tape[TAPE_ROOM];
    size_t size = make_tape(tape, 3, &track.seed);
    record(&track, &(wear_t){.noise = 0.02}, tape, size);
    wipe(&track, time_in_block(1, 0), 7.0 / 120);
    nascom_recording_t recording = play(&track);
    assert_healths(&recording, "GRG");
    assert_bytes(&recording, tape, size);
    nascom_free_recording(&recording);
}

/* ---- Undoing the channel ---- */

static void add_echo(track_t *track, double seconds, double level) {
    size_t delay = (size_t)(seconds * track->rate);
    for (size_t i = track->count; i-- > delay;) {
        track->samples[i] += (float)level * track->samples[i - delay];
    }
}

/* A tilted head adds up the sound over some length of tape. This length all but cancels the mark.
 */
static void tilt_head(track_t *track) {
    for (size_t i = 0; i + 9 <= track->count; i++) {
        for (size_t j = 1; j < 9; j++) {
            track->samples[i] += track->samples[i + j];
        }
        track->samples[i] /= 9;
    }
}

static void add_room(track_t *track) {
    for (int i = 0; i < 12; i++) {
        add_echo(track, between(0.002, 0.1, &track->seed), i % 2 == 0 ? 0.18 : -0.18);
    }
}

static void add_print_through(track_t *track) {
    add_echo(track, 1.7, 0.45);
}

static void add_loud_whistle(track_t *track) {
    for (size_t i = 0; i < track->count; i++) {
        track->samples[i] += (float)tone(TONE_HEIGHT, 1700, (double)i / track->rate);
    }
}

static void add_buzz(track_t *track) {
    for (size_t i = 0; i < track->count; i++) {
        track->samples[i] +=
            (float)(4 * TONE_HEIGHT * (fmod(50.0 * (double)i / track->rate, 1) - 0.5));
    }
}

/* An automatic gain control creeps up by 30 dB and then falls, three times a second. */
static void pump(track_t *track) {
    for (size_t i = 0; i < track->count; i++) {
        double phase = fmod(3.0 * (double)i / track->rate, 1);
        track->samples[i] *= (float)pow(30, fmin(phase, 65 * (1 - phase)) - 1);
    }
}

/* Each dip starts on the same bit of a frame, so doubts about those bits would add up to much. */
static void abrupt_dips_cost_no_block(void **state) {
    (void)state;
    track_t track = {.rate = 4 * RATE};
    uint8_t tape[TAPE_ROOM];
    record(&track, &(wear_t){.dip_level = 0.12, .noise = 0.007}, tape,
           make_tape(tape, 6, &track.seed));
    assert_score(&track, tape, 6, 6);
}

static void the_channel_is_undone(void **state) {
    (void)state;
    static const struct {
        wear_t wear;
        void (*spoil)(track_t *track);
    } cases[] = {
        {{.name = "azimuth"}, tilt_head},
        {{.name = "room"}, add_room},
        {{.name = "print-through"}, add_print_through},
        {{.name = "whistle"}, add_loud_whistle},
        {{.name = "buzz"}, add_buzz},
        {{.name = "pumping", .noise = 0.05}, pump},
        {{.name = "wow", .wow = 0.13, .noise = 0.02}, NULL},
        {{.name = "flutter", .flutter = 0.1, .noise = 0.02}, NULL},
        {{.name = "hiss", .noise = 0.15}, NULL},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        print_message("%s\n", cases[i].wear.name);
        track_t track = {.rate = 2 * RATE, .seed = i};
        uint8_t tape[TAPE_ROOM];
        record(&track, &cases[i].wear, tape, make_tape(tape, 3, &track.seed));
        if (cases[i].spoil != NULL) {
            cases[i].spoil(&track);
        }
        for (size_t sample = 0; sample < track.count; sample++) {
            track.samples[sample] += (float)(TONE_HEIGHT * hiss(&track, 0.002));
        }
        assert_score(&track, tape, 3, 3);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_kind_of_flaw_gives_a_false_block),
        cmocka_unit_test(loud_ticks_that_cancel_give_no_false_block),
        cmocka_unit_test(a_garbled_sync_is_not_taken_for_the_zeros_after_a_block),
        cmocka_unit_test(flaws_aimed_at_bits_that_cancel_give_no_false_block),
        cmocka_unit_test(pinholes_over_a_whistle_are_not_believed),
        cmocka_unit_test(a_perfect_splice_is_noticed),
        cmocka_unit_test(loose_bytes_do_not_make_a_block_by_chance),
        cmocka_unit_test(blocks_with_no_zeros_between_them_are_good),
        cmocka_unit_test(four_hopeless_copies_add_up),
        cmocka_unit_test(a_copy_that_has_lost_its_sync_and_header_still_helps),
        cmocka_unit_test(spliced_copies_are_lined_up),
        cmocka_unit_test(a_lost_header_is_known_from_its_neighbours),
        cmocka_unit_test(abrupt_dips_cost_no_block),
        cmocka_unit_test(the_channel_is_undone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
