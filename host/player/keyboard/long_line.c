#include "long_line.h"

#include <stdlib.h>
#include <string.h>

#include "player/state.h"

enum {
    PROGRAM_START = 0x10FA,
    LAST_LINE_NUMBER = 65529,
    LINE_HEADER = 4, /* a link and a number */
    BASIC_BUFFER_LENGTH = 72,
    CODE_START_AGAIN = 0x15, /* to BASIC's own editor */
    CODE_NEW_ROW = 0x18,
};

/* The monitor and most machine code keep their stack below BASIC's workspace. */
static bool basic_waits_for_command(const nascom_t *machine) {
    return nascom_basic_is_started(machine) &&
           nascom_basic_line(machine) == NASCOM_BASIC_DIRECT_LINE &&
           nascom_get_registers(machine).sp > PROGRAM_START;
}

/* Makes a line as memory holds it, and returns its size; 0 if the text is no numbered line. */
static size_t make_line(const uint8_t *text, size_t length, uint8_t *line) {
    size_t at = 0;
    unsigned number = 0;
    bool has_number = false;
    for (; at < length && number <= LAST_LINE_NUMBER; at++) {
        if (text[at] >= '0' && text[at] <= '9') {
            number = number * 10 + text[at] - '0';
            has_number = true;
        } else if (text[at] != ' ') {
            break;
        }
    }
    while (length > at && text[length - 1] == ' ') {
        length--;
    }
    if (!has_number || number > LAST_LINE_NUMBER || at == length) {
        return 0;
    }
    memcpy(line, (uint8_t[]){1, 1, (uint8_t)number, (uint8_t)(number >> 8)}, LINE_HEADER);
    size_t size =
        LINE_HEADER + nascom_basic_tokenise(text + at, length - at, line + LINE_HEADER, NULL);
    line[size] = 0;
    return size + 1;
}

static unsigned number_of(const uint8_t *line) {
    return line[2] | line[3] << 8;
}

/* The first line of a program whose number is not below `number`, or else the closing link. */
static uint8_t *find_line(uint8_t *line, unsigned number) {
    while ((line[0] || line[1]) && number_of(line) < number) {
        line += LINE_HEADER + strlen((const char *)line + LINE_HEADER) + 1;
    }
    return line;
}

static void store_line(player_t *player, const uint8_t *line, size_t line_size) {
    size_t size = nascom_basic_program(player->machine, NULL, 0);
    uint8_t *program = malloc(size + line_size);
    if (!program) {
        player_say(player, "there is not enough memory to store line %u", number_of(line));
        return;
    }
    nascom_basic_program(player->machine, program, size);
    uint8_t *place = find_line(program, number_of(line));
    const uint8_t *rest = find_line(place, number_of(line) + 1);
    size_t rest_size = size - (size_t)(rest - program);
    memmove(place + line_size, rest, rest_size);
    memcpy(place, line, line_size);

    nascom_error_t error;
    size = (size_t)(place - program) + line_size + rest_size;
    if (!nascom_basic_load(player->machine, program, size, &error)) {
        player_say(player, "line %u was not stored: %s", number_of(line), error.message);
    }
    free(program);
}

static size_t row_length(const nascom_t *machine) {
    return (size_t)nascom_describe_display(machine, NASCOM_DISPLAY_TEXT).columns;
}

static bool starts_row(const nascom_t *machine) {
    nascom_text_t screen;
    nascom_read_text(machine, &screen);
    return screen.cursor_column == 0;
}

/* Returns whether it has dealt with the line, which the screen editor then must not see. */
static bool take_long_line(player_t *player, const typed_line_t *typed) {
    if (typed->length > LONGEST_LINE) {
        player_say(player, "a line was left out: the limit is %d characters", LONGEST_LINE);
        return true;
    }
    uint8_t line[LINE_HEADER + LONGEST_LINE + 1];
    size_t size = make_line(typed->codes, typed->length, line);
    if (size > 0) {
        store_line(player, line, size);
    }
    return size > 0;
}

static bool has_screen_editor(const nascom_t *machine) {
    return nascom_monitor_input(machine) == NASCOM_INPUT_SCREEN_EDITOR;
}

/* BASIC's own editor takes @ to drop the line and _ to rub out. In a paste they are meant as text.
 */
static bool would_be_spoilt(const player_t *player, const typed_line_t *typed) {
    if (has_screen_editor(player->machine)) {
        return typed->length >= row_length(player->machine);
    }
    return typed->length > BASIC_BUFFER_LENGTH ||
           memchr(typed->codes, '@', typed->length) != NULL ||
           memchr(typed->codes, '_', typed->length) != NULL;
}

uint8_t follow_typed_line(player_t *player, uint8_t code) {
    typed_line_t *typed = &player->typed_line;
    bool has_editor = has_screen_editor(player->machine);
    bool is_followed = basic_waits_for_command(player->machine) &&
                       (typed->length > 0 || starts_row(player->machine));
    bool edits = !has_editor && (code == '@' || code == '_') && !typist_is_pasting(&player->typist);
    if (is_followed && code >= ' ' && !edits) {
        typed->codes[typed->length++ % LONGEST_LINE] = code;
    } else if (is_followed && (code == '\b' || code == '_') && typed->length > 0) {
        typed->length--;
    } else {
        if (is_followed && code == CODE_ENTER && would_be_spoilt(player, typed) &&
            take_long_line(player, typed)) {
            code = has_editor ? CODE_NEW_ROW : CODE_START_AGAIN;
        }
        typed->length = 0;
    }
    return code;
}

/* A line that is being edited with the cursor keys is known only from the screen. */
bool is_typing_string(const player_t *player) {
    const typed_line_t *typed = &player->typed_line;
    if (!basic_waits_for_command(player->machine)) {
        return false;
    }
    if (typed->length > 0 && typed->length <= LONGEST_LINE) {
        return ends_in_string(typed->codes, typed->length);
    }
    nascom_text_t screen;
    nascom_read_text(player->machine, &screen);
    return screen.cursor_row >= 0 &&
           ends_in_string(screen.codes[screen.cursor_row], (size_t)screen.cursor_column);
}
