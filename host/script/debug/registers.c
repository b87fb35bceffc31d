#include "script/debug/registers.h"

#include "script/addresses.h"

#include <ctype.h>
#include <string.h>

#define SPACES " \t"

typedef struct {
    const char *name;
    size_t offset, size; /* of its field */
    unsigned shift, most;
} register_row_t;

#define REGISTER(name, field, shift, most)                                                         \
    {                                                                                              \
        name, offsetof(nascom_registers_t, field), sizeof((nascom_registers_t){0}.field), shift,   \
            most                                                                                   \
    }
#define PAIR(name, field) REGISTER(name, field, 0, 0xFFFF)
#define HALVES(high, low, field) REGISTER(high, field, 8, 0xFF), REGISTER(low, field, 0, 0xFF)

/* The pairs come first, in the order in which they are shown. */
// clang-format off
static const register_row_t rows[] = {
    PAIR("PC", pc),        PAIR("SP", sp),        PAIR("AF", af),        PAIR("BC", bc),
    PAIR("DE", de),        PAIR("HL", hl),        PAIR("IX", ix),        PAIR("IY", iy),
    PAIR("AF'", other_af), PAIR("BC'", other_bc), PAIR("DE'", other_de), PAIR("HL'", other_hl),
    HALVES("A", "F", af),  HALVES("B", "C", bc),  HALVES("D", "E", de),  HALVES("H", "L", hl),
    REGISTER("I", i, 0, 0xFF),    REGISTER("R", r, 0, 0xFF),    REGISTER("IM", interrupt_mode, 0, 2),
    REGISTER("IFF1", iff1, 0, 1), REGISTER("IFF2", iff2, 0, 1),
};
// clang-format on

enum {
    ROW_SP = 1,
    ROW_IX = 6,
    ROW_OTHER_AF = 8,
    PAIR_COUNT = 12
};

int find_register(const char *name) {
    for (int i = 0; i < (int)COUNT_OF(rows); i++) {
        size_t at = 0;
        while (name[at] != '\0' && toupper((unsigned char)name[at]) == rows[i].name[at]) {
            at++;
        }
        if (name[at] == '\0' && rows[i].name[at] == '\0') {
            return i;
        }
    }
    return -1;
}

uint16_t register_value(const nascom_registers_t *registers, int index) {
    const register_row_t *row = &rows[index];
    const void *field = (const char *)registers + row->offset;
    return row->size == 1 ? *(const uint8_t *)field
                          : *(const uint16_t *)field >> row->shift & row->most;
}

bool script_set_register(script_t *script, nascom_registers_t *registers, int index,
                         uint16_t value) {
    const register_row_t *row = &rows[index];
    void *field = (char *)registers + row->offset;
    if (value > row->most) {
        return script_fail(script, "%s holds at most %X", row->name, row->most);
    }
    if (row->size == 1) {
        *(uint8_t *)field = (uint8_t)value;
    } else {
        uint16_t *pair = field;
        *pair = (uint16_t)((*pair & ~(row->most << row->shift)) | value << row->shift);
    }
    return true;
}

/* ---- The command ---- */

static void print_pairs(script_t *script, int first, int end) {
    nascom_registers_t registers = nascom_get_registers(script_machine(script));
    for (int i = first; i < end; i++) {
        fprintf(script_out(script), "%s%s=%04X", i > first ? " " : "", rows[i].name,
                register_value(&registers, i));
    }
}

void script_print_main_registers(script_t *script) {
    print_pairs(script, ROW_SP, ROW_IX);
}

static void print_registers(script_t *script) {
    FILE *out = script_out(script);
    nascom_registers_t registers = nascom_get_registers(script_machine(script));
    print_pairs(script, 0, ROW_OTHER_AF);
    putc(' ', out);
    for (int bit = 7; bit >= 0; bit--) {
        if (bit != 5 && bit != 3) {
            putc(registers.af >> bit & 1 ? "CNP.H.ZS"[bit] : '-', out);
        }
    }
    putc('\n', out);
    print_pairs(script, ROW_OTHER_AF, PAIR_COUNT);
    fprintf(out, " I=%02X R=%02X IM=%d IFF1=%d IFF2=%d%s\n", registers.i, registers.r,
            registers.interrupt_mode, registers.iff1, registers.iff2,
            registers.halted ? " halted" : "");
}

static bool take_assignment(script_t *script, const char **text, nascom_registers_t *registers) {
    char name[16];
    size_t length = strcspn(*text, SPACES "=");
    snprintf(name, sizeof name, "%.*s", (int)length, *text);
    if ((*text)[length] != '=') {
        return script_fail(script, "`%s` sets no register: write PC=1000, say", name);
    }
    *text += length + 1;
    int index = find_register(name);
    uint16_t value;
    return (index >= 0 || script_fail(script, "there is no register `%s`", name)) &&
           script_take_address(script, text, &value) &&
           script_set_register(script, registers, index, value);
}

bool script_run_regs(script_t *script, const char *text) {
    if (script_is_blank(text)) {
        print_registers(script);
        return true;
    }
    nascom_registers_t registers = nascom_get_registers(script_machine(script));
    for (text += strspn(text, SPACES); *text != '\0';) {
        if (!take_assignment(script, &text, &registers)) {
            return false;
        }
    }
    nascom_set_registers(script_machine(script), &registers);
    return true;
}
