/* devices.c: the statements that take a few integers and do one thing to the machine with them,
   and POINT, which is read as SET is. */
#include "firmware/basic/compiler/compiler.h"
#include "firmware/basic/engine/engine.h"
#include "firmware/basic/engine/graphics.h"
#include "firmware/basic/engine/ports.h"
#include "firmware/basic/engine/suspension.h"
#include "firmware/basic/tools/review.h"

/* The arguments come in cells a, b and c. `address` is the text after them. */

static bool doke(nascom_t *machine, instruction_t *instruction) {
    write_word(machine, instruction->a->word, instruction->b->word);
    /* It may have changed the current line, or what the break test looks at. */
    uint16_t address = instruction->a->word;
    bool matters = is_seen_between_statements(address) || is_seen_between_statements(address + 1);
    return !matters || nascom_end_statement(machine, instruction->address);
}

static bool set_byte(nascom_t *machine, instruction_t *instruction) {
    write_byte(machine, instruction->detail == TOKEN_NULL ? NULL_COUNT : PRINT_WIDTH,
               instruction->a->word);
    return true;
}

static bool set_lines(nascom_t *machine, instruction_t *instruction) {
    write_word(machine, LINES_LEFT, instruction->a->word);
    write_word(machine, LINES_PER_PAGE, instruction->a->word);
    return true;
}

static bool screen(nascom_t *machine, instruction_t *instruction) {
    uint16_t cursor = nascom_screen_address(instruction->a->word, instruction->b->word);
    if (cursor == 0) {
        return raise_error(machine, ERROR_FC);
    }
    if (is_under_nasbug(machine)) { /* its cursor is a character on the screen */
        write_byte(machine, read_word(machine, NASBUG_CURSOR), ' ');
        write_word(machine, NASBUG_CURSOR, cursor);
        write_byte(machine, cursor, '_');
    } else {
        write_word(machine, MONITOR_CURSOR, cursor);
    }
    return true;
}

static bool plot(nascom_t *machine, instruction_t *instruction) {
    machine->cpu.iy = instruction->address;
    dot_t dot =
        nascom_find_dot(machine, (int16_t)instruction->a->word, (int16_t)instruction->b->word);
    if (dot.cell == 0) {
        return raise_error(machine, ERROR_FC);
    }
    switch (instruction->detail) {
    case TOKEN_SET:
        nascom_set_dot(machine, dot);
        return true;
    case TOKEN_RESET:
        nascom_reset_dot(machine, dot);
        return true;
    case TOKEN_POINT:
        instruction->result.number = shows_dot(read_byte(machine, dot.cell), dot.code);
        return true;
    default:
        machine->cpu.hl = dot.cell;
        machine->cpu.a = dot.code;
        return_to_caller(machine);
        return false;
    }
}

static bool choose_port(nascom_t *machine, instruction_t *instruction) {
    write_byte(machine, INP_CODE + 1, instruction->a->word);
    write_byte(machine, OUT_CODE + 1, instruction->a->word);
    return true;
}

static bool call_and_end(nascom_t *machine, uint16_t routine, uint16_t text) {
    if (!cache_of(machine)->is_called) {
        push_word(machine, ROM_RUN_ON);
    }
    IN_TURN(machine, routine, WITH_HL(text));
    return false;
}

static bool out(nascom_t *machine, instruction_t *instruction) {
    return nascom_write_port_directly(machine, instruction->b->word) ||
           call_and_end(machine, OUT_CODE, instruction->address);
}

static bool wait(nascom_t *machine, instruction_t *instruction) {
    machine->cpu.bc = instruction->b->word << 8 | low(instruction->c->word);
    return call_and_end(machine, ROM_WAIT_POLL, instruction->address);
}

enum {
    MOST_ARGUMENTS = 3
};

typedef struct {
    uint8_t token;
    int32_t cost;
    service_t *service;
    bool has_brackets;
    uint8_t count;
    struct {
        uint8_t range;
        uint8_t frame;
    } arguments[MOST_ARGUMENTS];
} device_t;

#define WORD(depth)                                                                                \
    { AS_WORD, FRAME_INTEGER_##depth }
#define BYTE(depth)                                                                                \
    { AS_BYTE, FRAME_INTEGER_##depth }
static const device_t devices[] = {
    {TOKEN_POKE, COST_POKE, NULL, false, 2, {WORD(14), BYTE(18)}},
    {TOKEN_DOKE, COST_POKE, doke, false, 2, {WORD(14), WORD(16)}},
    {TOKEN_SET, COST_SET, plot, true, 2, {WORD(16), WORD(18)}},
    {TOKEN_RESET, COST_SET, plot, true, 2, {WORD(16), WORD(18)}},
    {TOKEN_POINT, COST_POINT, plot, true, 2, {WORD(12), WORD(14)}},
    {DOT_FOR_Z80, COST_SET, plot, true, 2, {WORD(12), WORD(14)}},
    {TOKEN_SCREEN, COST_SCREEN, screen, false, 2, {BYTE(16), BYTE(18)}},
    {TOKEN_OUT, COST_OUT, out, false, 2, {BYTE(18), BYTE(16)}},
    {TOKEN_WAIT, COST_OUT, wait, false, 3, {BYTE(18), BYTE(16), BYTE(18)}},
    {TOKEN_NULL, COST_SETTING, set_byte, false, 1, {BYTE(16)}},
    {TOKEN_WIDTH, COST_SETTING, set_byte, false, 1, {BYTE(16)}},
    {TOKEN_LINES, COST_SETTING, set_lines, false, 1, {WORD(14)}},
};

static const device_t *device_of(uint8_t token) {
    const device_t *device = devices;
    while (device->token != token && device + 1 < devices + COUNT_OF(devices)) {
        device++;
    }
    return device;
}

/* Once a vector is changed, what follows the keyword need not be BASIC at all. */
static bool goes_through_vector(compiler_t *compiler, uint8_t token) {
    enum {
        OPCODE_JUMP = 0xC3
    };
    uint16_t vector = token == TOKEN_SET ? SET_VECTOR : RESET_VECTOR;
    if (compiler->review != NULL) {
        compiler->done = nascom_review_is_extension(compiler);
        return compiler->done;
    }
    nascom_rely_on_text(compiler->machine, vector, 3);
    if (is_unpatched(compiler->machine, vector, OPCODE_JUMP,
                     token == TOKEN_SET ? ROM_SET : ROM_RESET)) {
        return false;
    }
    nascom_emit_handover(compiler, vector);
    return true;
}

/* A frame's detail is the token, and above it the number of arguments already kept. */
static void begin_argument(compiler_t *compiler, const device_t *device, unsigned index) {
    expression_then(compiler, device->arguments[index].frame, device->token | index << 8);
}

void nascom_compile_device(compiler_t *compiler, uint8_t token) {
    if ((token == TOKEN_SET || token == TOKEN_RESET) && goes_through_vector(compiler, token)) {
        return;
    }
    const device_t *device = device_of(token);
    compiler->cost += device->cost;
    if (device->has_brackets) {
        expect(compiler, '(');
    }
    begin_argument(compiler, device, 0);
}

static void finish_device(compiler_t *compiler, const device_t *device) {
    value_t arguments[MOST_ARGUMENTS] = {{0}};
    for (unsigned i = device->count; i-- > 0;) {
        arguments[i] = take_kept(compiler);
    }
    if (device->has_brackets) {
        expect(compiler, ')');
    } else if (device->token == TOKEN_NULL && !ends_statement(current(compiler))) {
        nascom_emit_go(compiler, compiler->at); /* to ?SN; the others do their work first */
    }
    instruction_t *instruction;
    if (device->token == TOKEN_POKE) {
        value_t byte = nascom_number_behind(compiler, arguments[1]);
        value_t address = nascom_number_behind(compiler, arguments[0]);
        instruction = nascom_emit_binary(compiler, OP_POKE, address, byte);
        nascom_finish_with(compiler, instruction, compiler->at);
    } else {
        instruction =
            nascom_emit_service(compiler, device->service, arguments[0].cell, arguments[1].cell);
        instruction->c = arguments[2].cell;
        instruction->address = compiler->at;
        instruction->detail = device->token;
    }
    if (device->token == TOKEN_POINT) {
        produce(compiler, result_of(instruction, VALUE_NUMBER));
    }
}

void nascom_compile_integer(compiler_t *compiler, pending_t frame) {
    const device_t *device = device_of(low(frame.detail));
    unsigned index = high(frame.detail) % device->count;
    integer_range_t range = device->arguments[index].range;
    value_t argument = device->token == TOKEN_POKE
                           ? nascom_checked_integer(compiler, compiler->value, range)
                           : nascom_as_integer(compiler, compiler->value, range);
    keep(compiler, argument);
    if (index == 0 && (device->token == TOKEN_OUT || device->token == TOKEN_WAIT)) {
        nascom_emit_service(compiler, choose_port, argument.cell, NULL);
    }
    if (device->token == TOKEN_WAIT && index == 1 && ends_statement(current(compiler))) {
        keep(compiler, nascom_constant_word(compiler, VALUE_WORD, 0));
        index++;
    }
    if (index + 1 < device->count) {
        expect(compiler, ',');
        begin_argument(compiler, device, index + 1);
    } else {
        finish_device(compiler, device);
    }
}
