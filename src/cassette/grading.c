/* grading.c: makes bytes of the bits, and tells bytes that were recorded from those that noise has
   made. Margins that are all alike mean a signal, and scattered ones mean noise or the wrong
   settings. The measure of that is the eye. */
#include "cassette/bits.h"

#define EYE_OF_PERFECTION 30.0F

enum {
    EYE_REACH = 2,     /* frames on each side */
    COMPANY_REACH = 3, /* likewise */
    FAINT_FRAMES = 20,
};

typedef struct {
    const bit_t *bits;
    /* Of the margins over their levels, signed so that agreement with the role is positive. */
    float mean, mean_square, least;
    float odds;     /* that it is a frame, in the right place */
    float evidence; /* the mean odds of its bits, each taken as at most CLEAR_ODDS */
    bool clear;
} uart_frame_t;

typedef struct {
    size_t count;
    uart_frame_t at[MAX_BYTES];
} uart_frames_t;

typedef struct {
    float mean, spread;
} eye_t;

static bool starts_whole_frame(const bits_t *bits, size_t index) {
    for (size_t role = ROLE_START; role <= ROLE_STOP; role++) {
        if (index + role >= bits->count || bits->at[index + role].role != role) {
            return false;
        }
    }
    return true;
}

static uart_frame_t measure_frame(const bit_t *bits) {
    uart_frame_t frame = {.bits = bits, .least = INFINITY, .odds = INFINITY};
    for (const bit_t *bit = bits; bit < bits + FRAME_BITS; bit++) {
        float margin = (is_one(bit) ? bit->margin : -bit->margin) / bit->level;
        frame.mean += margin / FRAME_BITS;
        frame.mean_square += margin * margin / FRAME_BITS;
        frame.least = smaller(frame.least, margin);
        frame.evidence += smaller(fabsf(bit->odds), CLEAR_ODDS) / FRAME_BITS;
        frame.odds = smaller(frame.odds, bit->role_odds);
    }
    return frame;
}

static eye_t eye_of(float mean, float mean_square) {
    return (eye_t){larger(mean, 0), sqrtf(larger(mean_square - mean * mean, 1e-6F))};
}

static eye_t eye_over(const uart_frames_t *frames, range_t range) {
    float mean = 0;
    float mean_square = 0;
    for (size_t i = range.first; i < range.end; i++) {
        mean += frames->at[i].mean;
        mean_square += frames->at[i].mean_square;
    }
    return eye_of(mean / (float)(range.end - range.first),
                  mean_square / (float)(range.end - range.first));
}

static eye_t eye_around(const uart_frames_t *frames, size_t index) {
    return eye_over(frames, range_around(index, EYE_REACH, frames->count));
}

static float frame_seconds_around(const uart_frames_t *frames, size_t index) {
    range_t near = range_around(index, EYE_REACH, frames->count);
    double seconds = 0;
    for (size_t i = near.first; i < near.end; i++) {
        seconds += frames->at[i].bits[ROLE_STOP].time - frames->at[i].bits->time;
    }
    return larger((float)seconds / (float)(near.end - near.first) * FRAME_BITS / ROLE_STOP, 1e-3F);
}

static bool is_plausible(const uart_frame_t *frame) {
    return frame->evidence > CLEAR_ODDS / 2 && frame->least > 0;
}

/* A faint signal can be told from noise only over many frames, that follow on without a pause. */
static bool is_faint_signal(const uart_frames_t *frames, size_t first) {
    if (first > frames->count || first + FAINT_FRAMES > frames->count) {
        return false;
    }
    eye_t eye = eye_over(frames, (range_t){first, first + FAINT_FRAMES});
    return eye.mean > EYE_OF_NOISE * eye.spread &&
           frames->at[first + FAINT_FRAMES - 1].bits->time - frames->at[first].bits->time <
               1.3 * FAINT_FRAMES * frame_seconds_around(frames, first);
}

/* A frame at the edge of a signal has clear neighbours on one side only. */
static bool is_clear(const uart_frames_t *frames, size_t index) {
    const uart_frame_t *frame = &frames->at[index];
    range_t near = range_around(index, EYE_REACH, frames->count);
    for (size_t i = near.first; i < near.end && is_plausible(frame); i++) {
        eye_t eye = eye_around(frames, i);
        if (eye.mean > EYE_OF_SIGNAL * eye.spread && frame->least > 0.35F * eye.mean) {
            return true;
        }
    }
    eye_t own = eye_of(frame->mean, frame->mean_square);
    return is_plausible(frame) && own.mean > EYE_OF_NOISE * own.spread &&
           (is_faint_signal(frames, index) || is_faint_signal(frames, index + 1 - FAINT_FRAMES));
}

/* A byte is judged by its company too. Where tone begins or ends, noise makes a frame that may look
   well; and in the midst of data, a poor frame is still a byte. */
static bool is_real(const uart_frames_t *frames, size_t index, const heard_byte_t *byte) {
    const uart_frame_t *frame = &frames->at[index];
    range_t near = range_around(index, COMPANY_REACH, frames->count);
    bool before = false;
    bool after = false;
    bool alone = true;
    for (size_t i = near.first; i < near.end; i++) {
        double distance = fabs(frames->at[i].bits->time - frame->bits->time);
        if (i != index && distance < (COMPANY_REACH + 0.5) * byte->seconds) {
            before |= i < index && frames->at[i].clear;
            after |= i > index && frames->at[i].clear;
            alone = false;
        }
    }
    if (before == after) {
        return before || (alone && frame->clear && byte->after_tone);
    }
    eye_t own = eye_of(frame->mean, frame->mean_square);
    return frame->clear || (is_plausible(frame) && own.mean > 3 * own.spread);
}

static bool follows_tone(const bits_t *bits, const bit_t *start) {
    for (const bit_t *bit = start; bit-- > bits->at;) {
        if (bit->odds < CLEAR_ODDS || bit->role <= ROLE_STOP) {
            return bit->odds >= CLEAR_ODDS && bit->role == ROLE_STOP;
        }
    }
    return true;
}

/* No bit is surer than the frame that it is in. */
static void take_data_bits(const uart_frame_t *frame, heard_byte_t *byte) {
    for (int i = 0; i < 8; i++) {
        const bit_t *bit = &frame->bits[1 + i];
        float odds = clamped(smaller(fabsf(bit->odds), frame->odds) * ODDS_SCALE, 1, INT8_MAX);
        byte->soft.odds[i] = (int8_t)(is_one(bit) ? odds : -odds);
        byte->value |= is_one(bit) << i;
    }
}

void nascom_grade_bytes(const bits_t *bits, heard_bytes_t *bytes) {
    uart_frames_t frames;
    frames.count = 0;
    for (size_t i = 0; i < bits->count; i++) {
        if (starts_whole_frame(bits, i)) {
            frames.at[frames.count++] = measure_frame(&bits->at[i]);
        }
    }
    for (size_t i = 0; i < frames.count; i++) {
        uart_frame_t *frame = &frames.at[i];
        eye_t eye = eye_around(&frames, i);
        bytes->at[i] = (heard_byte_t){
            .time = frame->bits->time,
            .seconds = frame_seconds_around(&frames, i),
            .eye = smaller(eye.mean / eye.spread, EYE_OF_PERFECTION),
            .after_tone = follows_tone(bits, frame->bits),
        };
        take_data_bits(frame, &bytes->at[i]);
        frame->clear = is_clear(&frames, i);
    }
    for (size_t i = 0; i < frames.count; i++) {
        bytes->at[i].real = is_real(&frames, i, &bytes->at[i]);
    }
    bytes->count = frames.count;
}
