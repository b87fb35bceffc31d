/* chords.c: which keys to hold so that NAS-SYS reads a code. It is keys.c the other way round, for
   a host that types on the matrix. */
#include "firmware/nassys/layout.h"
#include "firmware/nassys/monitor.h"

enum {
    OPTION_SMALL_LETTERS = 0x01,
    OPTION_GRAPHICS = 0x04,
};

static const nascom_key_legend_t codes_alone = {
    "\b\r-~~~\x17", "HB5FXT\x13", "JN6DZY\x11", "KM7ESU\x14",
    "L,8WAI\x12",   ";.93QO~",    ":/021P[",    "GV4C R]",
};

static const nascom_key_legend_t codes_shifted = {
    "\f\x1B=~~@\n", "~~%~~~~", "~~&~~~\x15", "~~'~~~~",
    "~<(~~~\x16",   "+>)#~~~", "*?^\"!~\\",  "~~$~~~_",
};

static bool has_option(const nascom_t *machine, uint8_t option) {
    return read_byte(machine, KOPT) & option;
}

/* For the codes that need neither CTRL nor GRAPH. */
static nascom_chord_t plain_chord(const nascom_t *machine, uint8_t code) {
    uint8_t capital = code & ~0x20;
    if (capital >= 'A' && capital <= 'Z') {
        bool shift = (code != capital) != has_option(machine, OPTION_SMALL_LETTERS);
        return (nascom_chord_t){nascom_key_with(codes_alone, capital), shift ? HOLD_SHIFT : 0};
    }
    int key = nascom_key_with(codes_alone, code);
    return key >= 0 ? (nascom_chord_t){key, 0}
                    : (nascom_chord_t){nascom_key_with(codes_shifted, code), HOLD_SHIFT};
}

nascom_chord_t nascom_sys_chord_for(const nascom_t *machine, uint8_t code) {
    nascom_chord_t chord = plain_chord(machine, code & 0x7F);
    if (chord.key < 0) {
        chord = plain_chord(machine, (code & 0x7F) ^ 0x40);
        chord.modifiers |= HOLD_CTRL;
    }
    if ((code >= 0x80) != has_option(machine, OPTION_GRAPHICS)) {
        chord.modifiers |= HOLD_GRAPH;
    }
    return chord;
}
