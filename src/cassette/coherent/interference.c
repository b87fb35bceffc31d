/* interference.c: removes whistles and mains buzz. In the spectrum of a few seconds, a steady tone
   is a narrow line, and a buzz is a row of them. */
#include "cassette/coherent/receiver.h"

#include <string.h>

#define LINE_HEIGHT 14.0F /* in power, over the spectrum around */
#define LOUD_SHARE 0.08F  /* of all the power */

enum {
    BAND_BINS = 128, /* about 30 Hz */
    BANDS = 152,     /* up to 4750 Hz */
    LINE_REACH = 16, /* bins on each side of a peak that it spreads into */
    BINS = BANDS * BAND_BINS,
};

/* Turns the lines that are left in the spectrum back into sound, and subtracts that. */
static void subtract_spectrum(receiver_t *receiver) {
    phasor_t *spectrum = receiver->scratch.spectrum;
    memset(spectrum + BINS, 0, (RECEIVER_SAMPLES - BINS) * sizeof *spectrum);
    nascom_fourier(spectrum, RECEIVER_SAMPLES, true);
    for (size_t i = 0; i < receiver->sample_count; i++) {
        receiver->sound[i] =
            minus(receiver->sound[i], scaled(spectrum[i], 1.0F / RECEIVER_SAMPLES));
    }
}

static float power_near(const float *band_powers, size_t band) {
    range_t near = range_around(band, 1, BANDS);
    float sum = 0;
    for (size_t i = near.first; i < near.end; i++) {
        sum += band_powers[i];
    }
    return sum;
}

/* The signal's own carriers are loud lines too, but they are an octave apart. */
bool nascom_remove_whistles(receiver_t *receiver) {
    phasor_t *spectrum = receiver->scratch.spectrum;
    memset(spectrum, 0, RECEIVER_SAMPLES * sizeof *spectrum);
    memcpy(spectrum, receiver->sound, receiver->sample_count * sizeof *spectrum);
    nascom_fourier(spectrum, RECEIVER_SAMPLES, false);
    float powers[BANDS] = {0};
    float total = 0;
    for (size_t bin = 0; bin < BINS; bin++) {
        powers[bin / BAND_BINS] += power_of(spectrum[bin]);
        total += power_of(spectrum[bin]);
    }
    bool found = false;
    for (size_t band = 0; band < BANDS; band++) {
        float octave = larger(power_near(powers, band / 2), power_near(powers, 2 * band));
        if (powers[band] < LOUD_SHARE * total || octave > 0.15F * powers[band]) {
            memset(&spectrum[band * BAND_BINS], 0, BAND_BINS * sizeof *spectrum);
        } else {
            found = true;
        }
    }
    if (found) {
        subtract_spectrum(receiver);
    }
    return found;
}

/* Puts what the model does not explain back on the recording's own time scale, where interference
   is steady however the tape wows. */
static void lay_out_errors(const receiver_t *receiver, phasor_t *errors) {
    memset(errors, 0, RECEIVER_SAMPLES * sizeof *errors);
    float spacing = (float)(receiver->centres[receiver->count - 1] - receiver->centres[0]) /
                    (float)(receiver->count * SYMBOL_SAMPLES);
    for (size_t symbol = 0; symbol < receiver->count; symbol++) {
        for (int i = 0; i < SYMBOL_SAMPLES; i++) {
            phasor_t expected = scaled(receiver->model[symbol].samples[i],
                                       receiver->gains[symbol * SYMBOL_SAMPLES + i]);
            phasor_t error = scaled(minus(receiver->heard[symbol].samples[i], expected), spacing);
            double position = sample_position(receiver, symbol, i);
            phasor_t *pair = &errors[(int)position];
            float part = (float)(position - (int)position);
            pair[0] = plus(pair[0], scaled(error, 1 - part));
            pair[1] = plus(pair[1], scaled(error, part));
        }
    }
}

typedef struct {
    size_t bin;
    float power;
    bool stands_out;
} peak_t;

static peak_t find_peak(const phasor_t *spectrum, size_t band) {
    float powers[BAND_BINS];
    peak_t peak = {0};
    for (size_t i = 0; i < BAND_BINS; i++) {
        powers[i] = power_of(spectrum[band * BAND_BINS + i]);
        peak = powers[i] > peak.power ? (peak_t){band * BAND_BINS + i, powers[i], false} : peak;
    }
    float background = nascom_quantile(powers, BAND_BINS, 0.5F) / logf(2); /* the mean of noise */
    peak.stands_out = peak.power > LINE_HEIGHT * background;
    return peak;
}

/* Wrong decisions that a buzz has caused make fainter lines between its own. To remove those would
   confirm the decisions, so a line waits until any much stronger one beside it has gone. */
static bool is_line(const peak_t peaks[BANDS], size_t band) {
    range_t near = range_around(band, 2, BANDS);
    for (size_t i = near.first; i < near.end; i++) {
        if (peaks[i].power > 4 * peaks[band].power) {
            return false;
        }
    }
    return peaks[band].stands_out;
}

bool nascom_remove_steady_tones(receiver_t *receiver) {
    phasor_t *spectrum = receiver->scratch.spectrum;
    lay_out_errors(receiver, spectrum);
    nascom_fourier(spectrum, RECEIVER_SAMPLES, false);
    peak_t peaks[BANDS];
    for (size_t band = 0; band < BANDS; band++) {
        peaks[band] = find_peak(spectrum, band);
    }
    size_t done = 0; /* the bins before this are part of a line, or have been cleared */
    for (size_t band = 0; band < BANDS; band++) {
        if (is_line(peaks, band)) {
            range_t line = range_around(peaks[band].bin, LINE_REACH, BINS);
            for (; done < line.first; done++) {
                spectrum[done] = (phasor_t){0, 0};
            }
            done = line.end;
        }
    }
    if (done > 0) {
        memset(spectrum + done, 0, (BINS - done) * sizeof *spectrum);
        subtract_spectrum(receiver);
    }
    return done > 0;
}
