#include "cassette/sound.h"

#include "cassette/numerics.h"

#include <stdlib.h>
#include <string.h>

enum {
    BAND_CENTRE = 2100,
    BAND_WIDTH = 4200,
    HUM_CUTOFF = 300,
    FILTER_LENGTH_MICROSECONDS = 1000,
    FILTER_PHASES = 64,
    PIECES_PER_SECOND = 16, /* in which the input is filtered */
    KEPT = SOUND_SECONDS_KEPT * SOUND_RATE,
};

typedef struct {
    float *input;    /* what the filter has yet to pass */
    phasor_t *ring;  /* sample n is at n % KEPT */
    phasor_t hum[2]; /* the state of the high-pass filter */
} channel_t;

struct sound {
    uint32_t rate;
    size_t taps;
    float *filter; /* for each phase, `taps` real parts and then the imaginary ones */
    size_t input_count, input_room; /* in each channel */
    size_t margin;     /* at each end of the input, that is there only for finding clicks */
    uint64_t position; /* in the input, of the next sample's first tap; in 1/SOUND_RATE frames */
    int64_t count;     /* of samples ever made */
    float hum_gain, hum_feedback[2];
    unsigned channel_count;
    channel_t channels[];
};

/* A windowed sinc, moved up so that it passes only positive frequencies. */
static void design_band_filter(sound_t *sound) {
    double rate = sound->rate;
    double width = fmin(BAND_WIDTH, rate / 2);
    double centre = fmin(BAND_CENTRE, rate / 4);
    double half = (double)sound->taps / 2;
    for (size_t phase = 0; phase < FILTER_PHASES; phase++) {
        float *taps = &sound->filter[2 * phase * sound->taps];
        for (size_t i = 0; i < sound->taps; i++) {
            double lag = half - 1 - (double)i + ((double)phase + 0.5) / FILTER_PHASES;
            double window = 0.54 + 0.46 * cos(TAU / 2 * lag / half);
            double sinc = sin(TAU / 2 * width * lag / rate) / (TAU / 2 * lag);
            phasor_t tap = scaled(phasor_at(centre * lag / rate), (float)(2 * window * sinc));
            taps[i] = tap.re;
            taps[sound->taps + i] = tap.im;
        }
    }
}

/* A Butterworth high-pass of the second order. */
static void design_hum_filter(sound_t *sound) {
    double k = tan(TAU / 2 * HUM_CUTOFF / SOUND_RATE);
    double gain = 1 / (1 + sqrt(2) * k + k * k);
    sound->hum_gain = (float)gain;
    sound->hum_feedback[0] = (float)(2 * (1 - k * k) * gain);
    sound->hum_feedback[1] = (float)((sqrt(2) * k - 1 - k * k) * gain);
}

sound_t *nascom_sound_create(uint32_t frames_per_second, unsigned channels) {
    sound_t *sound = calloc(1, sizeof *sound + channels * sizeof(channel_t));
    if (sound == NULL) {
        return NULL;
    }
    sound->rate = frames_per_second;
    sound->channel_count = channels;
    sound->taps =
        ((uint64_t)frames_per_second * FILTER_LENGTH_MICROSECONDS / 1000000 / LANES + 1) * LANES;
    sound->margin = nascom_click_margin(frames_per_second);
    sound->input_room = sound->taps + 2 * sound->margin + frames_per_second / PIECES_PER_SECOND;
    /* Sample 0 is centred on frame 0. */
    sound->input_count = sound->margin + sound->taps / 2 - 1;
    sound->filter = malloc(2 * FILTER_PHASES * sound->taps * sizeof(float));
    bool whole = sound->filter != NULL;
    for (unsigned i = 0; i < channels; i++) {
        channel_t *channel = &sound->channels[i];
        channel->input = calloc(sound->input_room, sizeof(float));
        channel->ring = malloc(KEPT * sizeof(phasor_t));
        whole = whole && channel->input != NULL && channel->ring != NULL;
    }
    if (!whole) {
        nascom_sound_destroy(sound);
        return NULL;
    }
    design_band_filter(sound);
    design_hum_filter(sound);
    return sound;
}

void nascom_sound_destroy(sound_t *sound) {
    if (sound == NULL) {
        return;
    }
    for (unsigned i = 0; i < sound->channel_count; i++) {
        free(sound->channels[i].input);
        free(sound->channels[i].ring);
    }
    free(sound->filter);
    free(sound);
}

static phasor_t remove_hum(const sound_t *sound, phasor_t state[2], phasor_t in) {
    in = scaled(in, sound->hum_gain);
    phasor_t out = plus(in, state[0]);
    state[0] = plus(plus(state[1], scaled(in, -2)), scaled(out, sound->hum_feedback[0]));
    state[1] = plus(in, scaled(out, sound->hum_feedback[1]));
    /* What dies away must reach zero, or it lingers as denormals, which are very slow. */
    if (fabsf(out.re) + fabsf(out.im) < 1e-8F) {
        out = (phasor_t){0, 0};
        if (fabsf(in.re) + fabsf(in.im) < 1e-8F) {
            state[0] = state[1] = out;
        }
    }
    return out;
}

static void filter_input(sound_t *sound) {
    size_t taps = sound->taps;
    size_t slot = (size_t)(sound->count % KEPT);
    for (unsigned i = 0; i < sound->channel_count; i++) {
        nascom_remove_clicks(sound->channels[i].input, sound->input_count, sound->rate);
    }
    for (; sound->position / SOUND_RATE + taps + 2 * sound->margin <= sound->input_count;
         sound->position += sound->rate) {
        size_t phase = sound->position % SOUND_RATE * FILTER_PHASES / SOUND_RATE;
        const float *filter = &sound->filter[2 * phase * taps];
        for (unsigned i = 0; i < sound->channel_count; i++) {
            channel_t *channel = &sound->channels[i];
            const float *input = &channel->input[sound->margin + sound->position / SOUND_RATE];
            phasor_t sample = {dot_product(input, filter, taps),
                               dot_product(input, filter + taps, taps)};
            channel->ring[slot] = remove_hum(sound, channel->hum, sample);
        }
        slot = slot + 1 < KEPT ? slot + 1 : 0;
        sound->count++;
    }
    size_t used = sound->position / SOUND_RATE;
    sound->position %= SOUND_RATE;
    sound->input_count -= used;
    for (unsigned i = 0; i < sound->channel_count; i++) {
        float *input = sound->channels[i].input;
        memmove(input, input + used, sound->input_count * sizeof *input);
    }
}

/* A file of floating-point samples may hold anything, and one NaN would stay in the filter. */
static float tamed(float sample) {
    return clamped(sample, -16, 16);
}

size_t nascom_sound_add(sound_t *sound, const float *frames, size_t count) {
    size_t room = sound->input_room - sound->input_count;
    count = count < room ? count : room;
    for (unsigned i = 0; i < sound->channel_count; i++) {
        float *input = &sound->channels[i].input[sound->input_count];
        for (size_t frame = 0; frame < count; frame++) {
            input[frame] = tamed(frames[frame * sound->channel_count + i]);
        }
    }
    sound->input_count += count;
    if (count == room) {
        filter_input(sound);
    }
    return count;
}

void nascom_sound_flush(sound_t *sound) {
    static const float silence[MAX_CHANNELS];
    for (size_t i = 0; i < sound->taps / 2 + sound->margin; i++) {
        nascom_sound_add(sound, silence, 1);
    }
    filter_input(sound);
}

unsigned nascom_sound_channels(const sound_t *sound) {
    return sound->channel_count;
}

double nascom_sound_seconds(const sound_t *sound) {
    return (double)sound->count / SOUND_RATE;
}

static void mix_in(const sound_t *sound, unsigned channel, float gain, int64_t first, size_t count,
                   phasor_t *samples) {
    int64_t oldest = sound->count > KEPT ? sound->count - KEPT : 0;
    int64_t end = first + (int64_t)count < sound->count ? first + (int64_t)count : sound->count;
    int64_t number = first > oldest ? first : oldest;
    const phasor_t *ring = sound->channels[channel].ring;
    for (size_t slot = (size_t)(number % KEPT); number < end; number++) {
        samples[number - first] = plus(samples[number - first], scaled(ring[slot], gain));
        slot = slot + 1 < KEPT ? slot + 1 : 0;
    }
}

void nascom_sound_copy(const sound_t *sound, unsigned channel, int64_t first, size_t count,
                       phasor_t *samples) {
    memset(samples, 0, count * sizeof *samples);
    if (channel < MAX_CHANNELS) {
        mix_in(sound, channel, 1, first, count, samples);
    } else {
        mix_in(sound, 0, 0.5F, first, count, samples);
        mix_in(sound, 1, channel == CHANNEL_SUM ? 0.5F : -0.5F, first, count, samples);
    }
}
