/* saved_text.c: telling text from machine code. Assemblers and editors save their text from memory
   with the same W command that saves a program, so only the bytes can tell the two apart.

   Many programs are mostly text too, so being printable is not enough. The text must either be
   assembly language, or have no instruction at its start that could lead anywhere. */
#include "formats/file.h"

#include <string.h>

enum {
    LOOKED_AT = 2048,
    HEADER_SIZE = 8,      /* an editor may keep its pointers before the text */
    LINE_NUMBER_SIZE = 2, /* ZEAP starts each line with its number, in binary */
    SHORTEST_PROSE = 64,
    PRINT_STRING = 0xEF, /* the monitor's call that is followed by text */
};

static bool ends_line(uint8_t byte) {
    return byte == '\r' || byte == '\n' || byte == 0x1F || byte == 0;
}

static bool is_text_byte(uint8_t byte) {
    return is_printable(byte) || byte == '\t';
}

static bool is_capital(uint32_t character) {
    return character >= 'A' && character <= 'Z';
}

static bool is_mnemonic(const uint8_t *word, size_t length) {
    static const char common[] =
        " LD JP JR CALL RET RST PUSH POP INC DEC CP XOR ADD SUB SBC EX "
        "DJNZ LDIR HALT NOP ORG EQU DEFB DEFW DEFM DEFS DB DW DS SCAL RCAL ";
    char sought[8] = " ";
    for (size_t i = 0; i < length && i < 5; i++) {
        sought[i + 1] = (char)upper_case(word[i]);
        sought[i + 2] = ' ';
    }
    return length >= 2 && strstr(common, sought) != NULL;
}

static bool is_assembly_line(const uint8_t *line, size_t length) {
    for (size_t at = 0; at < length; at++) {
        size_t start = at;
        while (at < length && is_capital(upper_case(line[at]))) {
            at++;
        }
        if (is_mnemonic(line + start, at - start) || (at < length && line[at] == ';')) {
            return true;
        }
    }
    return false;
}

static bool is_assembly(const uint8_t *bytes, size_t size) {
    size_t lines = 0, assembly_lines = 0;
    size_t used = 0, in_text = 0; /* bytes */
    for (size_t at = 0; at < size; at++) {
        size_t start = at;
        size_t text = at; /* just past the line's last byte that is no text */
        for (; at < size && !ends_line(bytes[at]); at++) {
            text = is_text_byte(bytes[at]) ? text : at + 1;
        }
        if (at - start > LINE_NUMBER_SIZE) {
            bool is_text = text <= start + LINE_NUMBER_SIZE || text <= HEADER_SIZE;
            lines++;
            assembly_lines += is_text && is_assembly_line(bytes + text, at - text);
            used += at - start;
            in_text += is_text ? at - start : 0;
        }
    }
    return assembly_lines >= 2 && 2 * assembly_lines >= lines && 5 * in_text >= 4 * used;
}

/* Nearly every call and jump has a code above 7F. The relative jumps are control codes, or else
   conditional, and those are as likely to be a space or a digit. */
static bool is_prose(const uint8_t *bytes, size_t size) {
    size_t printable = 0;
    for (size_t at = 0; at < size; at++) {
        if (!is_text_byte(bytes[at]) && !ends_line(bytes[at])) {
            return false;
        }
        printable += is_printable(bytes[at]);
    }
    return printable >= SHORTEST_PROSE && is_text_byte(bytes[0]);
}

bool nascom_is_saved_text(const uint8_t *bytes, size_t size) {
    size = smaller(size, LOOKED_AT);
    return size > HEADER_SIZE && bytes[0] != PRINT_STRING &&
           (is_assembly(bytes, size) || is_prose(bytes, size));
}
