/* programs.c: tells the card's programs by their content. A wrong yes costs next to nothing, since
   the card does not show until it is used, so one plain sign is enough. */
#include "firmware/basic/memory/tokens.h"
#include "formats/file.h"
#include "formats/listings/program.h"
#include "hardware/avc/avc.h"

#include <string.h>

/* ---- Machine code ---- */

enum {
    LD_C = 0x0E,
    LD_A = 0x3E,
    OUT_A = 0xD3,
    EXTENDED = 0xED,
    OUT_TO_C = 0x41, /* with a register in OUT_REGISTER */
    OUT_REGISTER = 0x38,
    NEARBY = 6,      /* bytes */
    PUT_AWAY = 0x80, /* which is all that the card's own version of NAS-SYS ever writes */
};

static bool has_out_to_c(const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i + 1 < size && i < NEARBY; i++) {
        if (bytes[i] == EXTENDED && (bytes[i + 1] & ~OUT_REGISTER) == OUT_TO_C) {
            return true;
        }
    }
    return false;
}

/* The two bytes of OUT (B2),A turn up by chance in a big file, so there must be more to see. */
static bool code_uses_card(const uint8_t *bytes, size_t size) {
    unsigned outs_to_control = 0;
    unsigned outs_to_crtc = 0;
    for (size_t i = 0; i + 1 < size; i++) {
        bool names_control = bytes[i + 1] == PORT_AVC_CONTROL;
        bool has_constant = i >= 2 && bytes[i - 2] == LD_A && bytes[i - 1] != PUT_AWAY;
        if (names_control &&
            (bytes[i] == OUT_A ? has_constant
                               : bytes[i] == LD_C && has_out_to_c(bytes + i + 2, size - i - 2))) {
            return true;
        }
        outs_to_control += bytes[i] == OUT_A && names_control;
        outs_to_crtc += bytes[i] == OUT_A && bytes[i + 1] == PORT_AVC_REGISTER;
    }
    return outs_to_control >= 2 && outs_to_control + outs_to_crtc >= 4;
}

/* ---- BASIC ---- */

enum {
    LONGEST_LINE = 256
};

/* What a line does, as a string: its tokens, without spaces, strings or a remark. */
static void take_essence(const program_line_t *line, char essence[LONGEST_LINE]) {
    line_scan_t scan = {0};
    size_t length = 0;
    for (size_t i = 0; i < line->length && length < LONGEST_LINE - 1; i++) {
        line_context_t context = nascom_scan_token(&scan, line->tokens[i]);
        if (line->tokens[i] != ' ' && (context == IN_STATEMENT || context == IN_DATA)) {
            essence[length++] = (char)line->tokens[i];
        }
    }
    essence[length] = '\0';
}

/* Whether `text` comes just after a token, and is not the start of a longer number. */
static bool has_after(const char *essence, uint8_t token, const char *text) {
    size_t length = strlen(text);
    for (const char *at = essence; (at = strchr(at, token)) != NULL; at++) {
        if (strncmp(at + 1, text, length) == 0 &&
            !(is_digit(text[0]) && is_digit(at[1 + length]))) {
            return true;
        }
    }
    return false;
}

static bool basic_uses_card(const uint8_t *program, size_t size) {
    /* Lucas's extension, G48, adds words after SET. No program draws without one of these. */
    static const char *const words[] = {"MODE", "BACKGND", "COLOUR"};
    bool has_out = false;
    bool names_port = false;
    program_line_t line;
    for (size_t offset = 0; nascom_next_program_line(program, size, &offset, &line);) {
        char essence[LONGEST_LINE];
        take_essence(&line, essence);
        for (size_t i = 0; i < COUNT_OF(words); i++) {
            if (has_after(essence, TOKEN_SET, words[i])) {
                return true;
            }
        }
        if (has_after(essence, TOKEN_OUT, "178") || strstr(essence, "211,178") != NULL) {
            return true; /* the second is OUT (B2),A, in DATA */
        }
        has_out |= has_after(essence, TOKEN_OUT, "");
        names_port |= has_after(essence, TOKEN_EQUAL, "178");
    }
    return has_out && names_port;
}

/* ---- Files ---- */

static bool item_uses_card(const nascom_item_t *item) {
    bool uses =
        item->kind == NASCOM_ITEM_BASIC && basic_uses_card(item->program, item->program_size);
    for (size_t i = 0; i < item->range_count && !uses; i++) {
        uses = code_uses_card(item->ranges[i].bytes, item->ranges[i].size);
    }
    return uses;
}

bool nascom_uses_avc(const nascom_file_t *file, const nascom_item_t *item) {
    bool uses = item != NULL && item_uses_card(item);
    /* A program on a tape or a disk may go on to load the others, even if it was picked alone. */
    const nascom_bytes_t *all = &file_of(file)->items.bytes;
    const nascom_item_t *const *items = (const nascom_item_t *const *)(const void *)all->data;
    for (size_t i = 0; i < all->size / sizeof(const nascom_item_t *) && !uses; i++) {
        uses = items[i] != item && item_uses_card(items[i]);
    }
    return uses;
}
