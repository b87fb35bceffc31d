/* grading.c: turns bits into bytes, and says how far each can be believed.

   Margins that are all alike mean a clear signal, and scattered ones mean noise or the wrong
   settings. So one measure, the eye, gives the odds of each bit, tells bytes from hiss, and ranks
   the settings. */
#include "cassette/demodulator.h"

#define EYE_OF_NOISE 2.0F /* at its luckiest */
#define EYE_OF_PERFECTION 30.0F
#define CLICK 15.0F /* times the noise floor */

enum {
    EYE_REACH = 2,     /* bytes on each side */
    COMPANY_REACH = 3, /* frames on each side */
};

typedef struct {
    float mean, spread;
} eye_t;

static uart_frame_t measure_frame(const bit_t *bits, bool first) {
    uart_frame_t frame = {.bits = bits, .least = INFINITY};
    for (const bit_t *bit = bits; bit < bits + FRAME_BITS; bit++) {
        float margin = (is_one(bit) ? bit->margin : -bit->margin) / bit->level;
        frame.mean += margin / FRAME_BITS;
        frame.mean_square += margin * margin / FRAME_BITS;
        frame.least = smaller(frame.least, margin);
    }
    /* A space in the pause before the frame suggests that its start bit was missed. */
    frame.misplaced = frame.least < 0 || (!first && bits[-1].margin < 0);
    return frame;
}

static float spread_about(float centre, float mean, float mean_square) {
    return sqrtf(larger(mean_square - 2 * centre * mean + centre * centre, 1e-6F));
}

static eye_t eye_around(const uart_frame_t *frames, size_t count, size_t index) {
    range_t near = range_around(index, EYE_REACH, count);
    float mean = 0;
    float mean_square = 0;
    for (size_t i = near.first; i < near.end; i++) {
        mean += frames[i].mean / (float)(near.end - near.first);
        mean_square += frames[i].mean_square / (float)(near.end - near.first);
    }
    return (eye_t){larger(mean, 0), spread_about(mean, mean, mean_square)};
}

/* The mean of the logarithms, which a few clicks do not move. Bits between others of their own kind
   are used, as they hold the least of their neighbours. */
static float noise_floor(const demodulator_t *work) {
    float sum = 0;
    float count = 1e-3F;
    for (size_t i = 1; i + 1 < work->bit_count; i++) {
        const bit_t *bit = &work->bits[i];
        if (is_one(bit - 1) == is_one(bit) && is_one(bit + 1) == is_one(bit) && bit->noise > 0) {
            sum += logf(bit->noise);
            count++;
        }
    }
    return 1.2F * expf(sum / count) + 1e-14F;
}

/* A steady whistle or hum is unexplained, yet may hardly disturb the bits. Returns how many times
   less harm the margins show than hiss of the same power would do. */
static float harmlessness(const uart_frame_t *frames, size_t count, float floor) {
    float sum = 0;
    float samples = 1;
    for (size_t i = 0; i < count; i += 2 * EYE_REACH + 1) {
        eye_t eye = eye_around(frames, count, i);
        float level = frames[i].bits->level;
        if (eye.mean > EYE_OF_SIGNAL * eye.spread) {
            sum += logf(eye.mean * floor / (eye.spread * eye.spread * level * level));
            samples++;
        }
    }
    return larger(0.7F * expf(sum / samples), 1);
}

/* What is usual in a reading. */
typedef struct {
    float floor, harmlessness;
} noise_t;

/* The log odds that a bit is as it seems, going by how much of its sound is unexplained. This sees
   dropouts and a clock that has slipped, however short. Where far more is unexplained than hiss
   accounts for, the cause is a click of unknown size, and even a wide margin proves little. */
static float odds_by_noise(const demodulator_t *work, const bit_t *bit, noise_t usual) {
    bool limited = work->settings.method == METHOD_LIMITED;
    float evidence =
        2 * (limited ? smaller(bit->amplitude, bit->level) : bit->level) * fabsf(bit->margin);
    float noise = limited ? bit->noise / 1.5F : (bit[-1].noise + 2 * bit->noise + bit[1].noise) / 4;
    float odds = usual.harmlessness * evidence / larger(noise / 1.3F, usual.floor);
    float excess = larger(bit->amplitude - bit->level, 0);
    float unexplained = limited ? 3 * noise : 3 * bit->noise + excess * excess;
    return unexplained > CLICK * usual.floor
               ? smaller(odds, (limited ? 6 : 3) * logf(1 + evidence / unexplained))
               : odds;
}

/* The same, going by the scatter of the margins. This sees whatever imitates the other tone. */
static float odds_by_eye(const uart_frame_t *frame, const bit_t *bit, eye_t eye) {
    float spread = larger(eye.spread, spread_about(eye.mean, frame->mean, frame->mean_square));
    return 2 * eye.mean * fabsf(bit->margin) / (bit->level * spread * spread);
}

static void weigh_bits(const demodulator_t *work, const uart_frame_t *frame, eye_t eye,
                       noise_t noise, heard_byte_t *byte) {
    for (int i = 0; i < 8; i++) {
        const bit_t *bit = &frame->bits[1 + i];
        float odds = odds_by_noise(work, bit, noise);
        /* Sudden changes of level scatter the margins, and are just what limiting is for. */
        if (work->settings.method != METHOD_LIMITED || work->signal->keyed) {
            odds = smaller(odds, odds_by_eye(frame, bit, eye));
        }
        if (frame->misplaced) {
            odds /= 4;
        }
        int8_t kept = (int8_t)smaller(odds * ODDS_SCALE, INT8_MAX);
        byte->odds[i] = is_one(bit) ? kept : -kept;
        byte->value |= is_one(bit) << i;
    }
}

/* A byte at the edge of a signal has clear neighbours on one side only. */
static bool is_clear(const uart_frame_t *frames, size_t count, size_t index) {
    range_t near = range_around(index, EYE_REACH, count);
    for (size_t i = near.first; i < near.end; i++) {
        eye_t eye = eye_around(frames, count, i);
        if (eye.mean > EYE_OF_SIGNAL * eye.spread && frames[index].least > 0.35F * eye.mean) {
            return true;
        }
    }
    return false;
}

/* A byte is judged by its company too. Where tone begins or ends, noise makes a frame that may look
   well; and in the midst of data, a poor frame is still a byte. */
static bool is_real(const uart_frame_t *frames, size_t count, size_t index) {
    const uart_frame_t *frame = &frames[index];
    range_t near = range_around(index, COMPANY_REACH, count);
    bool before = false;
    bool after = false;
    bool alone = true;
    for (size_t i = near.first; i < near.end; i++) {
        double ticks = fabs(frames[i].bits->time - frame->bits->time);
        if (i != index && ticks < (COMPANY_REACH + 0.5) * FRAME_BITS * TICKS_PER_BIT) {
            before |= i < index && frames[i].clear;
            after |= i > index && frames[i].clear;
            alone = false;
        }
    }
    if (before == after) {
        return before || (alone && frame->clear);
    }
    return frame->clear ||
           (frame->least > 0 &&
            frame->mean > 3 * spread_about(frame->mean, frame->mean, frame->mean_square));
}

/* Finds the speed and the balance of the tones, from the bytes that seem to be signal. */
static void adapt(const demodulator_t *work, const uart_frame_t *frames, demodulation_t *reading) {
    float speed = 0;
    float weights = 0;
    float out_of_step = 0;
    float strength[2] = {0};
    float counts[2] = {0};
    for (size_t i = 0; i < reading->count; i++) {
        float weight = clamped(reading->bytes[i].eye - EYE_OF_NOISE, 0, 2);
        speed += weight * reading->bytes[i].speed;
        weights += weight;
        out_of_step += frames[i].bits->in_step ? 0 : weight;
        for (const bit_t *bit = frames[i].bits; bit < frames[i].bits + FRAME_BITS; bit++) {
            const tones_t *tones = &work->tones[(int)bit->time];
            strength[is_one(bit)] += weight * (is_one(bit) ? tones->mark : tones->space);
            counts[is_one(bit)] += weight;
        }
    }
    if (weights < 4) {
        return;
    }
    reading->adapted.speed = clamped(speed / weights, 0.7F, 1.35F);
    reading->adapted.pause_cost =
        out_of_step > 0.2F * weights + 8 ? HABITUAL_PAUSE_COST : USUAL_PAUSE_COST;
    if (!work->signal->keyed && strength[1] > 0) {
        float balance = strength[0] / counts[0] * counts[1] / strength[1];
        reading->adapted.treble = clamped(work->settings.treble * balance, 0.1F, 20);
    }
}

static double bit_seconds_around(const demodulator_t *work, size_t count, size_t index) {
    range_t near = range_around(index, EYE_REACH, count);
    double samples = 0;
    for (size_t i = near.first; i < near.end; i++) {
        const bit_t *bits = work->scratch.frames[i].bits;
        samples += position_of(work, bits[ROLE_STOP].time) - position_of(work, bits->time);
    }
    return samples / ((double)(near.end - near.first) * ROLE_STOP * SOUND_RATE);
}

void nascom_grade_bytes(demodulator_t *work, demodulation_t *reading) {
    uart_frame_t *frames = work->scratch.frames;
    size_t count = 0;
    for (size_t i = 0; i < work->bit_count; i++) {
        if (work->bits[i].role == ROLE_START) {
            frames[count++] = measure_frame(&work->bits[i], i == 0);
        }
    }
    float floor = noise_floor(work);
    noise_t noise = {floor, harmlessness(frames, count, floor)};
    for (size_t i = 0; i < count; i++) {
        const bit_t *bits = frames[i].bits;
        eye_t eye = eye_around(frames, count, i);
        double start = position_of(work, bits->time);
        double length = bit_seconds_around(work, count, i);
        heard_byte_t *byte = &reading->bytes[i];
        *byte = (heard_byte_t){
            .time = ((double)work->first_sample + start) / SOUND_RATE,
            .settings = work->settings,
            .speed = (float)(1 / (length * work->signal->baud)),
            .eye = smaller(eye.mean / eye.spread, EYE_OF_PERFECTION),
        };
        weigh_bits(work, &frames[i], eye, noise, byte);
        frames[i].clear = is_clear(frames, count, i);
        byte->merit = (float)(length * FRAME_BITS) * logf(larger(byte->eye / EYE_OF_NOISE, 1));
    }
    for (size_t i = 0; i < count; i++) {
        heard_byte_t *byte = &reading->bytes[i];
        byte->real = is_real(frames, count, i);
        /* Any flaw in a steady tone looks like a keyed byte, and a clear one too. */
        byte->merit = byte->real || !work->signal->keyed ? byte->merit : 0;
        reading->merit += byte->merit;
    }
    reading->count = count;
    adapt(work, frames, reading);
}
