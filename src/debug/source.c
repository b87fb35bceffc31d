/* source.c: a whole program as assembler source. */
#include "buffer.h"
#include "debug/layout.h"
#include "formats/text/text.h"
#include "machine/machine.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    INDENT = 8,
    COMMENT_COLUMN = 40,
    BYTES_SHOWN = 4,
    BASIC_WORKSPACE = 0x1000,
    BASIC_PROGRAM = 0x10FA,
};

typedef struct {
    layout_t layout;
    const nascom_symbols_t *symbols;
    bool may_use_basic;
    bool needs_equate[ADDRESS_COUNT];
    buffer_t text;
} writer_t;

/* ---- Names ---- */

static bool is_reserved(const char *name) {
    static const char reserved[] =
        " A B C D E H L I R AF BC DE HL SP IX IY IXH IXL IYH IYL NZ Z NC PO PE P M"
        " ADC ADD AND BIT CALL CCF CP CPD CPDR CPI CPIR CPL DAA DEC DI DJNZ EI EX EXX HALT IM IN"
        " INC IND INDR INI INIR JP JR LD LDD LDDR LDI LDIR NEG NOP OR OTDR OTIR OUT OUTD OUTI POP"
        " PUSH RES RET RETI RETN RL RLA RLC RLCA RLD RR RRA RRC RRCA RRD RST SBC SCF SET SLA SLL"
        " SRA SRL SUB XOR DB DEFB DEFL DEFM DEFS DEFW DS DW ELSE END ENDIF ENDM ENDP EQU EXITM IF"
        " INCBIN INCLUDE IRP LOCAL MACRO ORG PROC PUBLIC REPT DEFINED EQ GE GT HIGH LE LOW LT MOD"
        " NE NOT NUL SHL SHR ";
    char word[NASCOM_LONGEST_SYMBOL + 3] = " ";
    size_t length = 1;
    for (; *name != '\0'; name++) {
        word[length++] = (char)upper_case(*name);
    }
    word[length] = ' ';
    return strstr(reserved, word) != NULL;
}

/* Whether pasmo takes a name, which may be from another assembler, as a label. */
static bool is_label(const char *name) {
    for (const char *at = name; *at != '\0'; at++) {
        bool is_letter = (upper_case(*at) >= 'A' && upper_case(*at) <= 'Z') || *at == '_';
        if (!is_letter && (at == name || !(is_decimal(*at) || strchr(".?@", *at) != NULL))) {
            return false;
        }
    }
    return !is_reserved(name);
}

/* The one name of an address: the program's own, or the firmware's, or else one made up. */
static bool label_of(const writer_t *writer, uint16_t address, char label[OPERAND_SIZE]) {
    const char *own = nascom_own_name(writer->symbols, address);
    if (own != NULL && is_label(own)) {
        snprintf(label, OPERAND_SIZE, "%s", own);
        return true;
    }
    const cell_t *cell = &writer->layout.cells[address];
    nascom_name_t firmware =
        nascom_firmware_name(writer->layout.monitor, address, writer->may_use_basic);
    if (cell->is_present) {
        snprintf(label, OPERAND_SIZE, "L%04X", address);
    } else if (firmware.name != NULL && firmware.address == address) {
        const char *bare = firmware.name + (firmware.name[0] == '$');
        snprintf(label, OPERAND_SIZE,
                 bare > firmware.name ? "_%s"
                 : is_reserved(bare)  ? "%s_"
                                      : "%s",
                 bare);
    } else {
        return false;
    }
    uint16_t other;
    return is_label(label) && !nascom_own_address(writer->symbols, label, &other);
}

/* Where the line or the variable that holds an address starts. */
static uint16_t base_of(const writer_t *writer, uint16_t address) {
    const cell_t *cells = writer->layout.cells;
    if (nascom_own_name(writer->symbols, address) != NULL) {
        return address;
    }
    if (!cells[address].is_present) {
        nascom_name_t firmware =
            nascom_firmware_name(writer->layout.monitor, address, writer->may_use_basic);
        return firmware.name != NULL ? firmware.address : address;
    }
    while (cells[address].size == 0) {
        address--;
    }
    return address;
}

static bool name_operand(void *context, uint16_t address, nascom_z80_word_t use,
                         char text[OPERAND_SIZE]) {
    writer_t *writer = context;
    char label[OPERAND_SIZE];
    uint16_t base = base_of(writer, address);
    cell_t *cell = &writer->layout.cells[base];
    /* A number that falls inside a line is more likely just a number. */
    if ((use == WORD_NUMBER && base != address && cell->is_present) ||
        !label_of(writer, base, label)) {
        return false;
    }
    cell->is_mentioned = true;
    writer->needs_equate[base] = cell->size == 0;
    nascom_write_operand(text, (nascom_name_t){.name = label, .address = base}, address);
    return true;
}

/* ---- Text ---- */

static void put(writer_t *writer, const char *text) {
    nascom_append(&writer->text, text, strlen(text));
}

static void put_directive(writer_t *writer, const char *label, const char *directive,
                          uint16_t value) {
    char hex[8];
    nascom_append_format(&writer->text, "%-*s ", INDENT - 1, label);
    nascom_append_format(&writer->text, "%s %s\n", directive, nascom_z80_hex(hex, value, 4));
}

static code_line_t describe(writer_t *writer, uint16_t address) {
    const cell_t *cell = &writer->layout.cells[address];
    if (cell->kind == LINE_FILL) {
        char hex[8];
        code_line_t fill = {.line = {.address = address, .size = cell->size, .is_data = true}};
        snprintf(fill.line.text, sizeof fill.line.text, "DS %d,%s", cell->size,
                 nascom_z80_hex(hex, writer->layout.memory[address], 2));
        return fill;
    }
    code_t code = {.memory = writer->layout.memory,
                   .monitor = writer->layout.monitor,
                   .name = name_operand,
                   .context = writer};
    return nascom_describe_line(&code, address, cell->kind, cell->size);
}

static void put_line(writer_t *writer, uint16_t address) {
    char label[OPERAND_SIZE];
    size_t line_start = writer->text.bytes.size;
    if (writer->layout.cells[address].is_mentioned && label_of(writer, address, label)) {
        put(writer, label);
        put(writer, ":");
        if (strlen(label) + 1 >= INDENT) {
            put(writer, "\n");
            line_start = writer->text.bytes.size;
        }
    }
    code_line_t described = describe(writer, address);
    const nascom_line_t *line = &described.line;
    nascom_append_format(&writer->text, "%*s", INDENT - (int)(writer->text.bytes.size - line_start),
                         "");
    put(writer, line->text);
    int gap = COMMENT_COLUMN - INDENT - (int)strlen(line->text);
    nascom_append_format(&writer->text, "%*s; %04X", gap > 0 ? gap : 1, "", address);
    size_t shown = line->size <= BYTES_SHOWN ? line->size : 0;
    for (size_t i = 0; i < shown; i++) {
        nascom_append_format(&writer->text, " %02X", writer->layout.memory[address + i]);
    }
    if (line->comment[0] != '\0') {
        nascom_append_format(&writer->text, "%*s %s", 3 * (int)(BYTES_SHOWN - shown), "",
                             line->comment);
    }
    put(writer, described.is_dead_end ? "\n\n" : "\n");
}

static void put_blank_line(writer_t *writer) {
    const nascom_bytes_t *text = &writer->text.bytes;
    if (text->size >= 2 && text->data[text->size - 2] != '\n') {
        put(writer, "\n");
    }
}

static void put_program(writer_t *writer, const nascom_item_t *item) {
    const cell_t *cells = writer->layout.cells;
    /* A first pass finds the names that are used. */
    for (size_t address = 0; address < ADDRESS_COUNT; address++) {
        if (cells[address].size > 0) {
            describe(writer, address);
        }
    }
    for (size_t address = 0; address < ADDRESS_COUNT; address++) {
        char label[OPERAND_SIZE];
        if (writer->needs_equate[address] && label_of(writer, address, label)) {
            put_directive(writer, label, "EQU", address);
        }
    }
    for (size_t address = 0; address < ADDRESS_COUNT; address++) {
        if (cells[address].is_present && (address == 0 || !cells[address - 1].is_present)) {
            put_blank_line(writer);
            put_directive(writer, "", "ORG", address);
        }
        if (cells[address].size > 0) {
            put_line(writer, address);
        }
    }
    if (item->start == NASCOM_START_RECORDED) {
        put_blank_line(writer);
        put_directive(writer, "", "END", item->start_address);
    }
}

bool nascom_write_source(const nascom_item_t *item, const nascom_symbols_t *symbols,
                         nascom_bytes_t *out, nascom_error_t *error) {
    if (item->range_count == 0) {
        return nascom_fail(error, NULL, 0, "there is no machine code to disassemble");
    }
    writer_t *writer = calloc(1, sizeof *writer);
    if (writer == NULL) {
        return nascom_fail(error, NULL, 0, "out of memory");
    }
    writer->symbols = symbols;
    writer->text.bytes = *out;
    nascom_lay_out(&writer->layout, item, symbols);
    /* Only a program that keeps out of BASIC's workspace, and calls its ROM, can mean those names.
     */
    for (size_t address = RAM_END; address < ADDRESS_COUNT; address++) {
        writer->may_use_basic |= writer->layout.cells[address].is_entered;
    }
    for (size_t address = BASIC_WORKSPACE; address < BASIC_PROGRAM; address++) {
        writer->may_use_basic &= !writer->layout.cells[address].is_present;
    }
    put_program(writer, item);
    bool written = nascom_hand_over(&writer->text, true, out, error);
    free(writer);
    return written;
}
