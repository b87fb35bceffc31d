/* avc.c: three planes of 16K, red, green and blue, that can be paged in at 8000, and their picture.
 */
#include "hardware/avc/avc.h"

#include "hardware/crtc.h"
#include "machine/machine.h"

typedef enum {
    RED,
    GREEN,
    BLUE,
    PLANES
} plane_t;

enum {
    WINDOW = 0x8000,
    PLANE_SIZE = 0x4000,

    /* Each line has 64 bytes of a plane, of which it shows 49. */
    LINES = 256,
    LINE_BYTES = PLANE_SIZE / LINES,
    LEFT_MARGIN = 2,
    SHOWN_BYTES = 49,
};

/* The control byte. The two fields of three bits have a bit for each plane. */
enum {
    PAGED_IN = 0x07,
    DOUBLE_DENSITY = 0x08,
    OUTPUTS_SHIFT = 4,
    PASS_THROUGH = 0x80, /* the monitor gets the Nascom's own picture */
};

typedef struct {
    uint8_t control;
    nascom_crtc_t crtc; /* no program scrolls or uses the cursor, so the picture ignores it */
    uint8_t planes[PLANES][PLANE_SIZE];
} avc_t;

/* ---- Ports and memory ---- */

static uint8_t read_port(nascom_t *machine, void *state, uint8_t port) {
    (void)machine;
    const avc_t *avc = state;
    return port == PORT_AVC_REGISTER ? crtc_read(&avc->crtc) : NO_DEVICE;
}

static void write_port(nascom_t *machine, void *state, uint8_t port, uint8_t value) {
    avc_t *avc = state;
    if (port == PORT_AVC_SELECT) {
        crtc_select(&avc->crtc, value);
    } else if (port == PORT_AVC_REGISTER) {
        crtc_write(&avc->crtc, value);
    } else {
        uint8_t changed = avc->control ^ value;
        avc->control = value;
        if (changed & PAGED_IN) {
            nascom_repage(machine);
        }
    }
}

/* A write goes to every plane that is paged in, and a read comes from the lowest. */
static void page(nascom_t *machine, void *state, nascom_page_t pages[PAGE_COUNT]) {
    (void)machine;
    avc_t *avc = state;
    for (size_t offset = 0; offset < PLANE_SIZE && avc->control & PAGED_IN; offset += PAGE_BYTES) {
        nascom_page_t *page = &pages[(WINDOW + offset) / PAGE_BYTES];
        uint8_t **next = page->written;
        *page = (nascom_page_t){0};
        for (plane_t plane = RED; plane < PLANES; plane++) {
            if (avc->control >> plane & 1) {
                *next++ = avc->planes[plane] + offset;
            }
        }
        page->read = page->written[0];
    }
}

/* The real byte starts as anything, and the card's own version of NAS-SYS writes this to it. */
static void reset(nascom_t *machine, void *state) {
    (void)machine;
    ((avc_t *)state)->control = PASS_THROUGH;
}

static void code_state(nascom_codec_t *codec, nascom_t *machine, void *state) {
    (void)machine;
    avc_t *avc = state;
    CODE(codec, avc->control);
    crtc_code_state(codec, &avc->crtc);
    for (plane_t plane = RED; plane < PLANES; plane++) {
        nascom_code_packed(codec, avc->planes[plane], PLANE_SIZE);
    }
}

/* ---- The picture ---- */

static nascom_display_t describe(const nascom_t *machine, const void *state) {
    (void)machine;
    const avc_t *avc = state;
    return (nascom_display_t){.width = SHOWN_BYTES * (avc->control & DOUBLE_DENSITY ? 16 : 8),
                              .height = LINES,
                              .aspect = 4.0 / 3,
                              .has_colour = true,
                              .is_shown = !(avc->control & PASS_THROUGH)};
}

static void draw_single_density(uint8_t bits[PLANES][8], uint8_t outputs, uint8_t dots[8]) {
    for (int i = 0; i < 8; i++) {
        dots[i] = (bits[RED][i] << RED | bits[GREEN][i] << GREEN | bits[BLUE][i] << BLUE) & outputs;
    }
}

/* The red plane gives the second half of sixteen green dots. A blue dot lies under two of them. */
static void draw_double_density(uint8_t bits[PLANES][8], uint8_t outputs, uint8_t dots[16]) {
    for (int i = 0; i < 16; i++) {
        uint8_t green = bits[i < 8 ? GREEN : RED][i % 8];
        dots[i] = (green << GREEN | bits[BLUE][i / 2] << BLUE) & outputs;
    }
}

static void draw(const nascom_t *machine, const void *state, uint8_t *dots) {
    (void)machine;
    const avc_t *avc = state;
    uint8_t outputs = avc->control >> OUTPUTS_SHIFT;
    for (size_t first = LEFT_MARGIN; first < PLANE_SIZE; first += LINE_BYTES) {
        for (size_t at = first; at < first + SHOWN_BYTES; at++) {
            uint8_t bits[PLANES][8];
            for (plane_t plane = RED; plane < PLANES; plane++) {
                spread_dots(avc->planes[plane][at], bits[plane]);
            }
            if (avc->control & DOUBLE_DENSITY) {
                draw_double_density(bits, outputs, dots);
                dots += 16;
            } else {
                draw_single_density(bits, outputs, dots);
                dots += 8;
            }
        }
    }
}

static const nascom_video_t video = {.describe = describe, .draw = draw};

const nascom_part_t nascom_avc_part = {
    .name = "avc",
    .summary = "The AVC colour card: 392 by 256 dots in eight colours",
    .is_needed_by = nascom_uses_avc,
    .state_size = sizeof(avc_t),
    .code_state = code_state,
    .reset = reset,
    .ports = {{PORT_AVC_SELECT, 3}},
    .read_port = read_port,
    .write_port = write_port,
    .page = page,
    .video = &video,
};
