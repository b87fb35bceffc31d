/* machine_commands.c: the commands that work the machine: keys, time, memory and the tape deck. */
#include "script/addresses.h"
#include "script/runner.h"

#include <string.h>

enum {
    KEY_COUNT = 64
};

/* Leaves the clock room to count on. */
#define MOST_T_STATES (UINT64_C(1) << 62)

static bool run_keys(script_t *script, const char *text) {
    return script_unescape(script, text, &script->keys) && script_wait(script);
}

static bool run_type(script_t *script, const char *text) {
    return script_unescape(script, text, &script->keys) && run_keys(script, "\r");
}

static bool run_wait(script_t *script, const char *text) {
    (void)text;
    return script_wait(script);
}

static bool take_t_states(script_t *script, const char *text, uint64_t *t_states) {
    return script_take_decimal(script, &text, "a count of T-states", MOST_T_STATES, t_states) &&
           script_take_end(script, text);
}

static bool run_limit(script_t *script, const char *text) {
    uint64_t limit;
    if (!take_t_states(script, text, &limit)) {
        return false;
    }
    script->limit = limit;
    return true;
}

static bool run_run(script_t *script, const char *text) {
    uint64_t t_states;
    return take_t_states(script, text, &t_states) && script_run(script, t_states);
}

static bool run_basic(script_t *script, const char *text) {
    (void)text;
    const char *command = nascom_basic_command(script->machine);
    if (command == NULL) {
        return script_fail(script, "this machine has no ROM BASIC");
    }
    bool started = run_type(script, command) && run_type(script, "") && run_type(script, "CLS");
    clear_log(&script->displayed);
    return started;
}

static bool run_hold(script_t *script, const char *text) {
    bool down[KEY_COUNT] = {0};
    while (*(text += strspn(text, " \t")) != '\0') {
        size_t length = strcspn(text, " \t");
        char name[16];
        snprintf(name, sizeof name, "%.*s", (int)length, text);
        int key = nascom_find_key(name);
        if (key < 0) {
            return script_fail(script,
                               "there is no key `%s`: give a letter, a digit, one of - @ , . / : ; "
                               "[ ], or BS ENTER SPACE SHIFT CTRL GRAPH CH UP DOWN LEFT RIGHT",
                               name);
        }
        down[key] = true;
        text += length;
    }
    nascom_release_keys(script->machine);
    for (int key = 0; key < KEY_COUNT; key++) {
        if (down[key]) {
            nascom_set_key(script->machine, key, true);
        }
    }
    return true;
}

static bool run_reset(script_t *script, const char *text) {
    (void)text;
    script_drop_keys(script);
    nascom_reset(script->machine);
    return script_wait(script);
}

static bool run_fit(script_t *script, const char *text) {
    char name[32];
    text += strspn(text, " \t");
    size_t length = strcspn(text, " \t");
    snprintf(name, sizeof name, "%.*s", (int)length, text);
    nascom_error_t error;
    if (!script_take_end(script, text + length)) {
        return false;
    }
    if (!nascom_fit(script->machine, name, &error)) {
        return script_fail_with(script, &error);
    }
    script_drop_keys(script);
    bool waited = script_wait(script);
    script_mark(script);
    return waited;
}

static bool run_nmi(script_t *script, const char *text) {
    (void)text;
    nascom_nmi(script->machine);
    return true;
}

/* Takes one byte or more. All are read before any is used, so a bad one changes nothing. */
static bool take_bytes(script_t *script, const char *text, byte_log_t *bytes) {
    do {
        uint32_t byte;
        if (!script_take_hex(script, &text, "a byte", 0xFF, &byte)) {
            return false;
        }
        log_byte(bytes, (uint8_t)byte);
    } while (*text != '\0');
    return !bytes->overflowed || script_fail(script, "out of memory");
}

static bool run_poke(script_t *script, const char *text) {
    uint16_t address;
    byte_log_t bytes = {0};
    bool taken = script_take_address(script, &text, &address) && take_bytes(script, text, &bytes);
    for (size_t i = 0; taken && i < bytes.size; i++) {
        nascom_poke(script->machine, (uint16_t)(address + i), bytes.bytes[i]);
    }
    clear_log(&bytes);
    return taken;
}

static bool run_feed(script_t *script, const char *text) {
    byte_log_t bytes = {0};
    nascom_error_t error;
    bool fed = take_bytes(script, text, &bytes) &&
               (nascom_extend_tape(script->machine, bytes.bytes, bytes.size, &error) ||
                script_fail_with(script, &error));
    clear_log(&bytes);
    return fed;
}

static bool run_loopback(script_t *script, const char *text) {
    (void)text;
    nascom_error_t error;
    bool inserted =
        nascom_insert_tape(script->machine, script->sent.bytes, script->sent.size, &error);
    clear_log(&script->sent);
    return inserted || script_fail_with(script, &error);
}

static bool run_play(script_t *script, const char *text) {
    (void)text;
    nascom_play_tape(script->machine, true);
    return true;
}

static const script_command_t commands[] = {
    {"type", "TEXT", "Type TEXT and Enter, then wait", run_type},
    {"keys", "TEXT", "Type TEXT with no Enter, then wait", run_keys},
    {"wait", "", "Run until the machine waits for a key", run_wait},
    {"limit", "N", "End each wait after N T-states", run_limit},
    {"run", "N", "Run for N T-states", run_run},
    {"basic", "", "Start BASIC, cold, from the monitor's prompt", run_basic},
    {"hold", "[KEY...]", "Hold these keys down, and no others", run_hold},
    {"reset", "", "Press the reset button, then wait", run_reset},
    {"fit", "PART", "Switch off, fit a monitor, disk system or card, and switch on", run_fit},
    {"nmi", "", "Give one non-maskable interrupt", run_nmi},
    {"poke", "ADDR BYTE...", "Write memory", run_poke},
    {"feed", "BYTE...", "Add bytes to the end of the tape", run_feed},
    {"loopback", "", "Make a tape of what the UART has sent", run_loopback},
    {"play", "", "Play the tape whatever the LED says", run_play},
};

const script_family_t script_machine_family = {
    .title = "Working the machine", .commands = commands, .count = COUNT_OF(commands)};
