#include "firmware/basic/tools/dialects.h"

#include "firmware/basic/compiler/compiler.h"

#include <string.h>

static const char LOOP_ADVICE[] = "loop with IF and GOTO";
static const char TYPE_ADVICE[] = "there is one kind of number, and a string's name ends in $";
static const char KEY_ADVICE[] = "use INPUT, or read the keyboard with USR";

static const struct {
    const char *word; /* a space stands for any number of them */
    foreign_use_t use;
    const char *advice;
} foreign_words[] = {
    {"ELSE", FOREIGN_OTHER, "end the THEN part with GOTO, and put the rest on the next line"},
    {"MOD", FOREIGN_OTHER, "use A-B*INT(A/B)"},
    {"XOR", FOREIGN_OTHER, "use (A OR B)-(A AND B)"},
    {"USING", FOREIGN_OTHER, "lay numbers out with STR$ and TAB"},
    {"&H", FOREIGN_OTHER, "write the number in decimal"},
    {"&O", FOREIGN_OTHER, "write the number in decimal"},
    {"&B", FOREIGN_OTHER, "write the number in decimal"},
    {"'", FOREIGN_OTHER, "start a remark with :REM"},

    {"INKEY$", FOREIGN_FUNCTION, KEY_ADVICE},
    {"INSTR", FOREIGN_FUNCTION, "search with MID$ in a loop"},
    {"STRING$", FOREIGN_FUNCTION, "build the string in a loop"},
    {"SPACE$", FOREIGN_FUNCTION, "PRINT SPC(N) prints spaces"},
    {"HEX$", FOREIGN_FUNCTION, "pick each digit from a string with MID$"},
    {"VARPTR", FOREIGN_FUNCTION, "keep data for machine code at a fixed address"},
    {"TIMER", FOREIGN_FUNCTION, "the machine has no clock"},

    {"WHILE", FOREIGN_STATEMENT, LOOP_ADVICE},
    {"WEND", FOREIGN_STATEMENT, LOOP_ADVICE},
    {"REPEAT", FOREIGN_STATEMENT, LOOP_ADVICE},
    {"UNTIL", FOREIGN_STATEMENT, LOOP_ADVICE},
    {"DO", FOREIGN_STATEMENT, LOOP_ADVICE},
    {"LOOP", FOREIGN_STATEMENT, LOOP_ADVICE},
    {"GET", FOREIGN_STATEMENT, KEY_ADVICE},
    {"LINE INPUT", FOREIGN_STATEMENT, "use INPUT"},
    {"LPRINT", FOREIGN_STATEMENT, "use PRINT"},
    {"LOCATE", FOREIGN_STATEMENT, "use SCREEN COLUMN,ROW"},
    {"HOME", FOREIGN_STATEMENT, "use CLS"},
    {"PLOT", FOREIGN_STATEMENT, "use SET(X,Y)"},
    {"PSET", FOREIGN_STATEMENT, "use SET(X,Y)"},
    {"RANDOMIZE", FOREIGN_STATEMENT, "RND of a negative number starts a new series"},
    {"SWAP", FOREIGN_STATEMENT, "go through a third variable"},
    {"CALL", FOREIGN_STATEMENT, "use DOKE 4100,ADDRESS and then USR"},
    {"ON ERROR", FOREIGN_STATEMENT, "an error always stops the program"},
    {"OPTION BASE", FOREIGN_STATEMENT, "arrays start at 0"},
    {"DEFINT", FOREIGN_STATEMENT, TYPE_ADVICE},
    {"DEFSNG", FOREIGN_STATEMENT, TYPE_ADVICE},
    {"DEFDBL", FOREIGN_STATEMENT, TYPE_ADVICE},
    {"DEFSTR", FOREIGN_STATEMENT, TYPE_ADVICE},
};

/* Parts of the word may have become keywords, as in RANDOMIZE. Moves `at` past it. */
static bool take_word(const nascom_t *machine, uint16_t *at, const char *word) {
    while (*word != '\0') {
        if (*word == ' ') {
            *at = skip_spaces(machine, *at);
            word++;
        }
        uint8_t code = read_byte(machine, (*at)++);
        const char *keyword = nascom_basic_keyword(code);
        if (keyword != NULL ? strncmp(word, keyword, strlen(keyword)) != 0
                            : code != (uint8_t)*word) {
            return false;
        }
        word += keyword != NULL ? strlen(keyword) : 1;
    }
    return true;
}

foreign_word_t nascom_foreign_word_at(const nascom_t *machine, uint16_t at, bool starts_statement) {
    enum {
        SHORTEST_UNMISTAKABLE = 4
    };
    for (size_t i = 0; i < COUNT_OF(foreign_words); i++) {
        foreign_word_t found = {foreign_words[i].word, foreign_words[i].use,
                                foreign_words[i].advice, false};
        uint16_t end = at;
        if ((found.use == FOREIGN_STATEMENT && !starts_statement) ||
            !take_word(machine, &end, found.word)) {
            continue;
        }
        bool is_sign = !is_letter(found.word[0]);
        uint8_t next = read_byte(machine, skip_spaces(machine, end));
        bool is_variable = found.use != FOREIGN_FUNCTION && (next == TOKEN_EQUAL || next == '$');
        found.stands_alone = !is_sign && !is_letter(read_byte(machine, end)) &&
                             (starts_statement || !is_letter(read_byte(machine, at - 1)));
        if (is_sign ||
            (!is_variable && (found.stands_alone || strlen(found.word) >= SHORTEST_UNMISTAKABLE))) {
            return found;
        }
    }
    return (foreign_word_t){0};
}
