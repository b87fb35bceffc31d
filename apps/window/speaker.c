#include "window/speaker.h"

enum {
    /* Sound comes a frame at a time. This much silence ahead of it covers a late frame. */
    CUSHION_SAMPLES = SAMPLE_RATE / 25,
    /* The device's clock is not the host's, so it may fall behind. */
    MOST_QUEUED_SAMPLES = SAMPLE_RATE / 4,
};

static void open_device(speaker_t *speaker) {
    const SDL_AudioSpec wanted = {
        .freq = SAMPLE_RATE, .format = AUDIO_S16SYS, .channels = 1, .samples = 512};
    speaker->was_tried = true;
    if (SDL_InitSubSystem(SDL_INIT_AUDIO) == 0) {
        speaker->device = SDL_OpenAudioDevice(NULL, 0, &wanted, NULL, 0);
    }
}

static void queue(speaker_t *speaker, const int16_t *samples, size_t count) {
    static const int16_t silence[CUSHION_SAMPLES];
    size_t queued = SDL_GetQueuedAudioSize(speaker->device) / sizeof *samples;
    if (queued == 0) {
        SDL_QueueAudio(speaker->device, silence, sizeof silence);
    }
    if (queued < MOST_QUEUED_SAMPLES) {
        SDL_QueueAudio(speaker->device, samples, (uint32_t)(count * sizeof *samples));
    }
}

void speaker_play(speaker_t *speaker, player_t *player) {
    int16_t samples[4096];
    size_t count;
    while ((count = player_read_sound(player, samples, SDL_arraysize(samples))) > 0) {
        if (!speaker->was_tried) {
            open_device(speaker);
        }
        if (speaker->device != 0) {
            queue(speaker, samples, count);
            SDL_PauseAudioDevice(speaker->device, false);
        }
    }
}

void speaker_close(speaker_t *speaker) {
    if (speaker->device != 0) {
        SDL_CloseAudioDevice(speaker->device);
    }
}
