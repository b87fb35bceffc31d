#include "cassette/tones/demodulator.h"

#include "cassette/numerics.h"

enum {
    TREBLE_LAG = 3 /* samples */
};

/* Adds a slope to the response, with no change of phase. Dull sound smears each bit into the next,
   and this undoes much of that too. */
static void tilt(demodulator_t *work) {
    double mark = work->signal->baud * work->signal->mark_cycles * work->settings.speed;
    double lag = (double)TREBLE_LAG / SOUND_RATE;
    float treble = work->settings.treble;
    float slope = (treble - 1) / (treble + 1) / (float)sin(TAU * mark / 4 * lag);
    phasor_t tap = scaled(phasor_at(-mark * 3 / 4 * lag - 0.25), slope / 2);
    const phasor_t *plain = work->plain;
    for (size_t i = 0; i < TREBLE_LAG; i++) {
        work->tilted[i] = work->tilted[work->sample_count - 1 - i] = (phasor_t){0, 0};
    }
    for (size_t i = TREBLE_LAG; i + TREBLE_LAG < work->sample_count; i++) {
        work->tilted[i] = plus(
            plain[i], plus(times(plain[i + TREBLE_LAG], tap), against(plain[i - TREBLE_LAG], tap)));
    }
}

/* Doubling the phase makes more noise out of noise, so first shut out all that can be spared. */
static void narrow(demodulator_t *work) {
    double centre = work->signal->baud * work->settings.speed * 3 / 4 / SOUND_RATE;
    phasor_t near = scaled(phasor_at(centre), 0.2F);
    phasor_t far = scaled(phasor_at(2 * centre), 0.2F);
    phasor_t *samples = work->tilted;
    phasor_t before[2] = {0};
    for (size_t i = 0; i + 2 < work->sample_count; i++) {
        phasor_t here = samples[i];
        samples[i] =
            plus(plus(scaled(here, 0.2F), plus(times(before[0], near), times(before[1], far))),
                 plus(against(samples[i + 1], near), against(samples[i + 2], far)));
        before[1] = before[0];
        before[0] = here;
    }
}

static double tick_at(const demodulator_t *work, double seconds) {
    double position = seconds * SOUND_RATE - (double)work->first_sample;
    size_t tick = 0;
    while (tick < work->tick_count && work->ticks[tick] < position) {
        tick++;
    }
    return tick > 0 ? (double)tick - 0.5 : -MAX_TICKS;
}

/* Returns false if the span can hold no bytes. */
static bool listen_to(demodulator_t *work, const sound_t *sound, time_span_t span,
                      const settings_t *settings) {
    work->settings = *settings;
    work->signal = nascom_signal(settings->signal);

    /* A little silence at each end of the recording lets its very first and last frames be read. */
    double margin = frame_seconds(settings) * 0.8;
    double start = fmax(span.start, work->signal->keyed ? 0 : -margin);
    double seconds =
        fmin(fmin(span.end, nascom_sound_seconds(sound) + margin) - start, MAX_SPAN_SECONDS);
    if (seconds < 2 * frame_seconds(settings)) {
        return false;
    }
    work->first_sample = (int64_t)(start * SOUND_RATE) - EXCERPT_GUARD;
    work->sample_count = (size_t)(seconds * SOUND_RATE) + 2 * EXCERPT_GUARD;

    nascom_sound_copy(sound, settings->channel, work->first_sample, work->sample_count,
                      work->plain);
    tilt(work);
    if (work->signal->mark_cycles == 1) {
        narrow(work);
    }
    nascom_lay_out_ticks(work);
    if (work->tick_count < FRAME_BITS * TICKS_PER_BIT) {
        return false;
    }
    nascom_measure_tones(work);
    return true;
}

static void add_bit(const demodulator_t *work, const tone_bit_t *bit, bits_t *bits) {
    if (bits->count < MAX_BITS) {
        bits->at[bits->count++] = (bit_t){
            .time = ((double)work->first_sample + position_of(work, bit->time)) / SOUND_RATE,
            .margin = bit->margin,
            .level = bit->level,
            .unexplained = bit->noise,
            .role = bit->role,
        };
    }
}

/* Fills a pause with bits too, so that what follows can be seen to start after steady tone. */
static void add_idle_bits(const demodulator_t *work, double tick, double end, bits_t *bits) {
    for (; tick + TICKS_PER_BIT * 0.9 < end; tick += TICKS_PER_BIT) {
        const tones_t *tones = &work->tones[(int)tick];
        add_bit(work,
                &(tone_bit_t){.time = tick,
                              .margin = tones->mark - tones->space,
                              .level = tones->mark + 1e-7F,
                              .noise = tones->noise,
                              .role = ROLE_IDLE},
                bits);
    }
}

static void copy_bits(const demodulator_t *work, bits_t *bits) {
    double next = 0;
    for (const tone_bit_t *bit = work->bits; bit < work->bits + work->bit_count; bit++) {
        if (bit == work->bits || !bit->in_step) {
            add_idle_bits(work, next, bit->time, bits);
        }
        add_bit(work, bit, bits);
        next = bit->time + TICKS_PER_BIT;
    }
}

/* A mark's margin falls short of its amplitude by the strength of the other tone. The level is to
   be the usual size of a margin. */
static void scale_levels(bits_t *bits) {
    float *shares = bits->scratch[0];
    for (size_t i = 0; i < bits->count; i++) {
        shares[i] = fabsf(bits->at[i].margin) / bits->at[i].level;
    }
    float usual = clamped(nascom_quantile(shares, bits->count, 0.5F), 0.5F, 1);
    for (size_t i = 0; i < bits->count; i++) {
        bits->at[i].level *= usual;
    }
}

void nascom_demodulate(demodulator_t *work, const sound_t *sound, time_span_t span,
                       const settings_t *settings, bits_t *bits) {
    bits->count = 0;
    if (!listen_to(work, sound, span, settings)) {
        return;
    }
    nascom_find_frames(work, span.anchor != 0 ? tick_at(work, span.anchor) : -MAX_TICKS);
    copy_bits(work, bits);
    scale_levels(bits);
    nascom_weigh_bits(bits);
    nascom_check_roles(bits, span.anchor);
}

settings_t nascom_adapt_settings(const demodulator_t *work, const heard_bytes_t *bytes) {
    float speed = 0;
    float total = 0;
    float out_of_step = 0;
    float strength[2] = {0};
    float counts[2] = {0};
    const tone_bit_t *bit = work->bits;
    for (const heard_byte_t *byte = bytes->at; byte < bytes->at + bytes->count; byte++) {
        float weight = clamped(byte->eye - EYE_OF_NOISE, 0, 2);
        while (bit->role != ROLE_START) {
            bit++;
        }
        speed += weight * speed_of(byte, work->signal);
        total += weight;
        out_of_step += bit->in_step ? 0 : weight;
        for (int role = ROLE_START; role <= ROLE_STOP; role++, bit++) {
            const tones_t *tones = &work->tones[(int)bit->time];
            bool is_mark = (1U << ROLE_STOP | (unsigned)byte->value << 1) >> role & 1;
            strength[is_mark] += weight * (is_mark ? tones->mark : tones->space);
            counts[is_mark] += weight;
        }
    }
    settings_t adapted = work->settings;
    if (total >= 4) {
        adapted.speed = clamped(speed / total, LOWEST_SPEED, HIGHEST_SPEED);
        adapted.pause_cost =
            out_of_step > 0.2F * total + 8 ? HABITUAL_PAUSE_COST : USUAL_PAUSE_COST;
        if (!work->signal->keyed && strength[1] > 0) {
            float balance = strength[0] / counts[0] * counts[1] / strength[1];
            adapted.treble = clamped(adapted.treble * balance, 0.1F, 20);
        }
    }
    return adapted;
}

/* Each tone's power is averaged with itself as the weight, so that it hardly matters for how much
   of the time the tone is there. */
float nascom_guess_treble(demodulator_t *work, const sound_t *sound, time_span_t span,
                          const settings_t *settings) {
    if (nascom_signal(settings->signal)->keyed || !listen_to(work, sound, span, settings)) {
        return 1;
    }
    double mark[2] = {1e-20, 1e-40};
    double space[2] = {1e-20, 1e-40};
    for (size_t tick = 0; tick < work->tick_count; tick++) {
        const tones_t *tones = &work->tones[tick];
        double mark_power = tones->mark * tones->mark;
        double space_power = tones->space * tones->space;
        mark[0] += mark_power;
        mark[1] += mark_power * mark_power;
        space[0] += space_power;
        space[1] += space_power * space_power;
    }
    return clamped(settings->treble * (float)sqrt(space[1] / space[0] * mark[0] / mark[1]), 0.2F,
                   8);
}
