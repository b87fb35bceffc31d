/* output_commands.c: the commands that print, or check, what the machine has done. */
#include "script/addresses.h"
#include "script/runner.h"

#include <inttypes.h>
#include <string.h>

static bool run_mark(script_t *script, const char *text) {
    (void)text;
    script_mark(script);
    return true;
}

/* Clears a log that has been printed, and fails if it was not whole. */
static bool finish_log(script_t *script, byte_log_t *log) {
    bool whole = !log->overflowed;
    clear_log(log);
    return whole || script_fail(script, "the rest is lost: only %d MiB are kept between two looks",
                                BYTE_LOG_LIMIT >> 20);
}

static bool run_output(script_t *script, const char *text) {
    (void)text;
    bool line_is_open = false;
    for (size_t i = 0; i < script->displayed.size; i++) {
        uint8_t code = script->displayed.bytes[i];
        if (code == '\r') {
            putc('\n', script->out);
            line_is_open = false;
        } else if (code != '\0' && code != '\n') {
            script_print_code(script, code);
            line_is_open = true;
        }
    }
    if (line_is_open) {
        putc('\n', script->out);
    }
    return finish_log(script, &script->displayed);
}

static bool run_screen(script_t *script, const char *text) {
    (void)text;
    script_print_screen(script);
    return true;
}

void script_print_byte(script_t *script, uint8_t byte, size_t index, size_t count) {
    fprintf(script->out, "%02X%c", byte, index % 16 == 15 || index == count - 1 ? '\n' : ' ');
}

static bool run_peek(script_t *script, const char *text) {
    uint16_t address;
    uint32_t length = 16;
    if (!script_take_address(script, &text, &address) ||
        (*text != '\0' && !script_take_hex(script, &text, "a length", 0x10000, &length)) ||
        !script_take_end(script, text)) {
        return false;
    }
    for (size_t i = 0; i < length; i++) {
        script_print_byte(script, nascom_peek(script->machine, (uint16_t)(address + i)), i, length);
    }
    return true;
}

static bool run_serial(script_t *script, const char *text) {
    (void)text;
    for (size_t i = 0; i < script->sent.size; i++) {
        script_print_byte(script, script->sent.bytes[i], i, script->sent.size);
    }
    return finish_log(script, &script->sent);
}

static bool run_clock(script_t *script, const char *text) {
    (void)text;
    uint64_t now = nascom_clock(script->machine);
    fprintf(script->out, "%" PRIu64 " T\n", now - script->marked_clock);
    script->marked_clock = now;
    return true;
}

static bool run_echo(script_t *script, const char *text) {
    fprintf(script->out, "%s\n", text);
    return true;
}

/* The rows are searched as one text, so that a line which has wrapped is found. */
static bool screen_shows(const nascom_t *machine, const byte_log_t *wanted) {
    nascom_text_t screen;
    nascom_read_text(machine, &screen);
    uint8_t codes[sizeof screen.codes];
    size_t size = 0;
    for (int row = 0; row < screen.rows; row++, size += screen.columns) {
        memcpy(codes + size, screen.codes[row], screen.columns);
    }
    for (size_t i = 0; i + wanted->size <= size; i++) {
        if (memcmp(codes + i, wanted->bytes, wanted->size) == 0) {
            return true;
        }
    }
    return false;
}

static bool run_expect(script_t *script, const char *text) {
    if (*text == '\0') {
        return script_fail(script, "the text to expect is missing");
    }
    byte_log_t wanted = {0};
    bool passed = script_unescape(script, text, &wanted);
    if (passed && !screen_shows(script->machine, &wanted)) {
        script_print_screen(script);
        passed = script_fail_check(script, "expected `%.150s`, which is not on the screen", text);
    }
    clear_log(&wanted);
    return passed;
}

static const script_command_t commands[] = {
    {"mark", "", "Forget the output so far, and mark the clock", run_mark},
    {"output", "", "Print what has been displayed since the last look", run_output},
    {"screen", "", "Print the screen", run_screen},
    {"peek", "ADDR [LEN]", "Print memory; with no length, 16 bytes", run_peek},
    {"serial", "", "Print what the UART has sent since the last look", run_serial},
    {"clock", "", "Print the T-states since the mark, and mark the clock", run_clock},
    {"echo", "TEXT", "Print TEXT", run_echo},
    {"expect", "TEXT", "Fail, and print the screen, unless TEXT is on it", run_expect},
};

const script_family_t script_output_family = {
    .title = "Looking at it", .commands = commands, .count = COUNT_OF(commands)};
