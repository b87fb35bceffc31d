#include "debug/lines.h"

#include "formats/text/text.h"
#include "machine/machine.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    MOST_BYTES_A_LINE = 8,
    TEXT_WIDTH = 56, /* a line of text ends with the first character past this column */
};

enum {
    RESTART_RESET = 0xC7,
    RESTART_RCAL = 0xD7,
    RESTART_SCAL = 0xDF,
    RESTART_PRS = 0xEF
};

static uint8_t byte_at(const code_t *code, size_t address) {
    return code->memory[(uint16_t)address];
}

static void put(nascom_line_t *line, const char *format, ...) PRINTF_LIKE(2);
static void put(nascom_line_t *line, const char *format, ...) {
    size_t length = strlen(line->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line->text + length, sizeof line->text - length, format, arguments);
    va_end(arguments);
}

static void set_comment(nascom_line_t *line, const char *comment) {
    snprintf(line->comment, sizeof line->comment, "%s", comment != NULL ? comment : "");
}

/* ---- Operands ---- */

bool nascom_may_be_address(uint16_t word, nascom_z80_word_t use) {
    return use != WORD_NUMBER || (word >= VIDEO_RAM && word < 0xFF00);
}

void nascom_write_operand(char text[OPERAND_SIZE], nascom_name_t name, uint16_t address) {
    snprintf(text, OPERAND_SIZE, address != name.address ? "%s+%d" : "%s", name.name,
             address - name.address);
}

static void name_word(const code_t *code, const code_line_t *result, char text[OPERAND_SIZE]) {
    if (code->name == NULL || !nascom_may_be_address(result->word, result->word_is) ||
        !code->name(code->context, result->word, result->word_is, text)) {
        nascom_z80_hex(text, result->word, 4);
    }
}

/* ---- Data ---- */

static void describe_bytes(const code_t *code, nascom_line_t *line, size_t count) {
    char hex[8];
    line->text[0] = '\0';
    for (line->size = 0; line->size < count; line->size++) {
        put(line, "%s%s", line->size == 0 ? "DB " : ",",
            nascom_z80_hex(hex, byte_at(code, line->address + line->size), 2));
    }
}

/* Assemblers differ over backslashes and quotes in a string, so those go outside it. */
static void describe_text(const code_t *code, nascom_line_t *line, line_kind_t kind, size_t room) {
    bool in_quotes = false, ended = false;
    put(line, "DB ");
    while (!ended && line->size < room && strlen(line->text) < TEXT_WIDTH) {
        uint8_t byte = byte_at(code, line->address + line->size);
        bool quotable = is_printable(byte) && byte != '"' && byte != '\\';
        const char *separator = in_quotes ? "\"," : line->size > 0 ? "," : "";
        char hex[8];
        if (quotable) {
            put(line, "%s%s%c", in_quotes ? "" : separator, in_quotes ? "" : "\"", byte);
        } else {
            put(line, "%s%s", separator, byte == 0 ? "0" : nascom_z80_hex(hex, byte, 2));
        }
        in_quotes = quotable;
        ended = byte == 0;
        line->size++;
    }
    put(line, "%s", in_quotes ? "\"" : "");
    line->next_is = kind == LINE_MESSAGE && !ended ? LINE_MESSAGE : LINE_INSTRUCTION;
}

static void describe_routine_number(const code_t *code, code_line_t *result) {
    nascom_line_t *line = &result->line;
    uint8_t number = byte_at(code, line->address);
    describe_bytes(code, line, 1);
    const nascom_monitor_names_t *names = code->monitor->monitor->names;
    result->is_dead_end = !names->describe_call(number, line->comment, sizeof line->comment);
}

static void describe_displacement(const code_t *code, code_line_t *result) {
    nascom_line_t *line = &result->line;
    long target = line->address + 1L + (int8_t)byte_at(code, line->address);
    char operand[OPERAND_SIZE];
    result->word_is = WORD_CODE;
    result->word = (uint16_t)target;
    name_word(code, result, operand);
    put(line, "DB %s-$-1", operand);
    line->size = 1;
    if (target != result->word) {
        describe_bytes(code, line, 1);
    }
}

/* ---- Instructions ---- */

static void note_restart(const code_t *code, code_line_t *result, uint8_t opcode) {
    const nascom_monitor_names_t *names = code->monitor->monitor->names;
    int number = opcode >> 3 & 7;
    set_comment(&result->line, names->restarts[number]);
    result->is_dead_end = names->restarts_that_end >> number & 1;
    if (names->describe_call == NULL) {
        return;
    }
    result->line.next_is = opcode == RESTART_SCAL   ? LINE_ROUTINE_NUMBER
                           : opcode == RESTART_RCAL ? LINE_DISPLACEMENT
                           : opcode == RESTART_PRS  ? LINE_MESSAGE
                                                    : LINE_INSTRUCTION;
}

static void describe_instruction(const code_t *code, code_line_t *result, size_t room) {
    nascom_line_t *line = &result->line;
    uint8_t bytes[Z80_LONGEST_INSTRUCTION];
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = byte_at(code, line->address + i);
    }
    nascom_z80_instruction_t instruction = nascom_z80_decode(bytes, line->address);
    if (instruction.size > room) {
        describe_bytes(code, line, room);
        return;
    }
    line->size = instruction.size;
    line->is_data = false;
    line->is_call = instruction.is_call;
    result->is_dead_end = instruction.is_dead_end;
    result->word_is = instruction.word_is;
    result->word = instruction.word;

    const char *mark = strchr(instruction.text, Z80_WORD_MARK);
    if (mark != NULL) {
        char operand[OPERAND_SIZE];
        name_word(code, result, operand);
        put(line, "%.*s%s%s", (int)(mark - instruction.text), instruction.text, operand, mark + 1);
    } else {
        put(line, "%s", instruction.text);
    }
    if (instruction.is_unspellable) {
        memcpy(line->comment, line->text, sizeof line->comment - 1);
        describe_bytes(code, line, instruction.size);
    } else if ((bytes[0] & RESTART_RESET) == RESTART_RESET) {
        note_restart(code, result, bytes[0]);
    }
}

code_line_t nascom_describe_line(const code_t *code, uint16_t address, line_kind_t kind,
                                 size_t room) {
    code_line_t result = {.line = {.address = address, .is_data = true}};
    switch (kind) {
    case LINE_INSTRUCTION:
        describe_instruction(code, &result, room);
        break;
    case LINE_ROUTINE_NUMBER:
        describe_routine_number(code, &result);
        break;
    case LINE_DISPLACEMENT:
        describe_displacement(code, &result);
        break;
    case LINE_MESSAGE:
    case LINE_TEXT:
        describe_text(code, &result.line, kind, room);
        break;
    default:
        describe_bytes(code, &result.line, room < MOST_BYTES_A_LINE ? room : MOST_BYTES_A_LINE);
    }
    result.line.next = address + result.line.size;
    return result;
}

/* ---- The code in a machine ---- */

typedef struct {
    const nascom_t *machine;
    const nascom_symbols_t *symbols;
} view_t;

static bool name_in_machine(void *context, uint16_t address, nascom_z80_word_t use,
                            char text[OPERAND_SIZE]) {
    const view_t *view = context;
    nascom_name_t name = {.name = nascom_own_name(view->symbols, address), .address = address};
    if (name.name == NULL) {
        name = nascom_firmware_name(nascom_fitted_monitor(view->machine), address,
                                    use != WORD_CODE && nascom_basic_is_started(view->machine));
    }
    if (name.name != NULL) {
        nascom_write_operand(text, name, address);
    }
    return name.name != NULL;
}

/* The bytes under native firmware are not what it does. A line covers one of its entry points. */
static nascom_line_t describe_firmware(const nascom_t *machine, uint16_t address) {
    const nascom_part_t *monitor = nascom_fitted_monitor(machine);
    nascom_line_t line = {.address = address, .size = 1, .next = address + 1};
    while (line.next != 0 && is_native(machine, line.next) &&
           nascom_firmware_name(monitor, line.next, false).name == NULL) {
        line.next++;
        line.size++;
    }
    const char *name = nascom_firmware_name(monitor, address, false).name;
    const nascom_firmware_t *firmware = nascom_rom_at(machine, address)->part->firmware;
    const char *rom = firmware->rom == NASCOM_ROM_MONITOR ? "the monitor" : firmware->title;
    put(&line, "; %s, built in", name != NULL ? name : rom);
    return line;
}

static void describe(view_t view, uint16_t address, line_kind_t kind, nascom_line_t *line) {
    code_t code = {.memory = view.machine->bus.memory,
                   .monitor = nascom_fitted_monitor(view.machine),
                   .name = name_in_machine,
                   .context = &view};
    *line = is_native(view.machine, address)
                ? describe_firmware(view.machine, address)
                : nascom_describe_line(&code, address, kind, SIZE_MAX).line;
}

void nascom_disassemble(const nascom_t *machine, const nascom_symbols_t *symbols, uint16_t address,
                        nascom_line_t *line) {
    describe((view_t){machine, symbols}, address, LINE_INSTRUCTION, line);
}

void nascom_disassemble_next(const nascom_t *machine, const nascom_symbols_t *symbols,
                             nascom_line_t *line) {
    describe((view_t){machine, symbols}, line->next, line->next_is, line);
}
