#include "cassette/demodulator.h"

enum {
    TREBLE_LAG = 3 /* samples */
};

/* Adds a slope to the response, with no change of phase. Dull sound smears each bit into the next,
   and this undoes much of that too. */
static void equalise(demodulator_t *work) {
    double mark = work->signal->baud * work->signal->mark_cycles * work->settings.speed;
    double lag = (double)TREBLE_LAG / SOUND_RATE;
    float treble = work->settings.treble;
    float slope = (treble - 1) / (treble + 1) / (float)sin(TAU * mark / 4 * lag);
    phasor_t tap = scaled(phasor_at(-mark * 3 / 4 * lag - 0.25), slope / 2);
    const phasor_t *plain = work->plain;
    for (size_t i = 0; i < TREBLE_LAG; i++) {
        work->equalised[i] = work->equalised[work->sample_count - 1 - i] = (phasor_t){0, 0};
    }
    for (size_t i = TREBLE_LAG; i + TREBLE_LAG < work->sample_count; i++) {
        work->equalised[i] = plus(
            plain[i], plus(times(plain[i + TREBLE_LAG], tap), against(plain[i - TREBLE_LAG], tap)));
    }
}

/* Doubling the phase makes more noise out of noise, so first shut out all that can be spared. */
static void narrow(demodulator_t *work) {
    double centre = work->signal->baud * work->settings.speed * 3 / 4 / SOUND_RATE;
    phasor_t near = scaled(phasor_at(centre), 0.2F);
    phasor_t far = scaled(phasor_at(2 * centre), 0.2F);
    phasor_t *samples = work->equalised;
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
    equalise(work);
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

void nascom_demodulate(demodulator_t *demodulator, const sound_t *sound, time_span_t span,
                       const settings_t *settings, demodulation_t *reading) {
    reading->settings = reading->adapted = *settings;
    reading->merit = 0;
    reading->count = 0;
    if (!listen_to(demodulator, sound, span, settings)) {
        return;
    }
    nascom_find_frames(demodulator,
                       span.anchor != 0 ? tick_at(demodulator, span.anchor) : -MAX_TICKS);
    /* Slow signals do not smear. For them, coherence is only a matter of how tones are measured. */
    if (settings->method != METHOD_TONES && demodulator->signal->mark_cycles <= 2) {
        nascom_match_waveforms(demodulator);
    }
    nascom_grade_bytes(demodulator, reading);
}

/* Each tone's power is averaged with itself as the weight, so that it hardly matters for how much
   of the time the tone is there. */
float nascom_guess_treble(demodulator_t *demodulator, const sound_t *sound, time_span_t span,
                          const settings_t *settings) {
    if (nascom_signal(settings->signal)->keyed || !listen_to(demodulator, sound, span, settings)) {
        return 1;
    }
    double mark[2] = {1e-20, 1e-40};
    double space[2] = {1e-20, 1e-40};
    for (size_t tick = 0; tick < demodulator->tick_count; tick++) {
        const tones_t *tones = &demodulator->tones[tick];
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
