#include "formats/rom_images.h"

#include <string.h>

enum {
    GLYPH_BYTES = 16,
    BASIC_ADDRESS = 0xE000,
    BASIC_SIZE = 0x2000,
    BASIC_KEYWORDS = 0x143,
    NMI_ADDRESS = 0x66,
    WORKSPACE_PAGE = 0x0C,
    OPCODE_LD_SP = 0x31,
    OPCODE_JP = 0xC3,
};

static int count_lit_lines(const uint8_t *font, int code) {
    int lit = 0;
    for (int line = 0; line < GLYPH_BYTES; line++) {
        lit += font[code * GLYPH_BYTES + line] != 0;
    }
    return lit;
}

/* The space is blank, and each capital fills much of its cell but leaves a gap. */
static bool is_font(const uint8_t *bytes, size_t size) {
    bool is_likely = (size == 0x800 || size == 0x1000) && count_lit_lines(bytes, ' ') == 0;
    for (int letter = 'A'; is_likely && letter <= 'Z'; letter++) {
        is_likely = count_lit_lines(bytes, letter) >= 5 && count_lit_lines(bytes, letter) <= 14;
    }
    return is_likely;
}

/* Every monitor begins by setting its stack. */
static bool is_monitor(const uint8_t *bytes, size_t size) {
    return (size == 0x400 || size == 0x800) && bytes[0] == OPCODE_LD_SP;
}

/* The keywords are spelt with bit 7 set in each first letter. */
static bool is_basic(const uint8_t *bytes, size_t size) {
    static const uint8_t keywords[] = {'E' | 0x80, 'N', 'D', 'F' | 0x80, 'O', 'R', 'N' | 0x80};
    return size == BASIC_SIZE && memcmp(bytes + BASIC_KEYWORDS, keywords, sizeof keywords) == 0;
}

/* A font's dump is at whatever address its owner read the chip. */
bool nascom_is_rom_at(const nascom_range_t *range, nascom_rom_t *rom) {
    if (is_font(range->bytes, range->size)) {
        *rom = NASCOM_ROM_FONT;
    } else if (range->address == BASIC_ADDRESS && is_basic(range->bytes, range->size)) {
        *rom = NASCOM_ROM_BASIC;
    } else if (range->address == 0 && is_monitor(range->bytes, range->size)) {
        *rom = NASCOM_ROM_MONITOR;
    } else {
        return false;
    }
    return true;
}

/* Programs too begin by setting a stack, but only a monitor passes the NMI on to its workspace. */
bool nascom_is_raw_rom(const uint8_t *bytes, size_t size, uint16_t *address) {
    *address = is_basic(bytes, size) ? BASIC_ADDRESS : 0;
    return is_basic(bytes, size) || is_font(bytes, size) ||
           (is_monitor(bytes, size) && bytes[NMI_ADDRESS] == OPCODE_JP &&
            bytes[NMI_ADDRESS + 2] == WORKSPACE_PAGE);
}
