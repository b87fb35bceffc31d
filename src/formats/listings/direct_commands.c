#include "formats/listings/direct_commands.h"

#include <string.h>

typedef enum {
    NO_ARGUMENTS = 1,
    ARGUMENTS = 2,
} forms_t;

/* Those whose effect outlasts RUN. An assignment or a DIM has none, since RUN drops variables. */
static const struct {
    const char *word;
    unsigned forms;
} known[] = {
    {"CLEAR", NO_ARGUMENTS | ARGUMENTS},
    {"CLS", NO_ARGUMENTS},
    {"DOKE", ARGUMENTS},
    {"LINES", ARGUMENTS},
    {"NULL", ARGUMENTS},
    {"OUT", ARGUMENTS},
    {"POKE", ARGUMENTS},
    {"SCREEN", ARGUMENTS},
    {"WIDTH", ARGUMENTS},
};

/* Only arithmetic on numbers counts as arguments, so the title CLEAR THE DECKS is no command. */
static bool take_arguments(text_t *line, unsigned forms, direct_command_t *command) {
    size_t word_length = strlen(command->text);
    size_t length = word_length;
    bool has_digit = false;
    for (nascom_skip_blanks(line); !is_blank_to_end(*line) && peek_character(*line) != ':';
         nascom_skip_blanks(line)) {
        uint32_t character = upper_case(nascom_take_character(line));
        if (!is_printable(character) || strchr("0123456789.E,+-*/^()", (int)character) == NULL ||
            length + 2 >= sizeof command->text) {
            return false;
        }
        if (length == word_length) {
            command->text[length++] = ' ';
        }
        command->text[length++] = (char)character;
        has_digit |= is_decimal(character);
    }
    return length == word_length ? (forms & NO_ARGUMENTS) != 0
                                 : (forms & ARGUMENTS) != 0 && has_digit;
}

static bool take_command(text_t *line, direct_command_t *command) {
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        if (nascom_take_word(line, known[i].word)) {
            memcpy(command->text, known[i].word, strlen(known[i].word));
            return take_arguments(line, known[i].forms, command);
        }
    }
    return false;
}

/* The commands may lead up to a remark, or stand beside the NEW or RUN that loading takes care
   of. */
bool nascom_take_direct_commands(text_t line, buffer_t *commands) {
    size_t size_before = commands->bytes.size;
    do {
        direct_command_t command = {.file_line = line.line_number};
        nascom_skip_blanks(&line);
        if (nascom_take_word(&line, "REM")) {
            return commands->bytes.size > size_before;
        }
        if (take_command(&line, &command)) {
            nascom_append(commands, &command, sizeof command);
        } else if (command.text[0] != '\0' ||
                   !(nascom_take_word(&line, "NEW") || nascom_take_word(&line, "RUN"))) {
            commands->bytes.size = size_before;
            return false;
        }
        nascom_skip_blanks(&line);
    } while (nascom_take_word(&line, ":") && !is_blank_to_end(line));
    if (!is_blank_to_end(line)) {
        commands->bytes.size = size_before;
    }
    return commands->bytes.size > size_before;
}
