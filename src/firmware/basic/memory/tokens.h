/* tokens.h: BASIC's keywords, and the tokeniser that finds them in a line. */
#ifndef NASCOM_TOKENS_H
#define NASCOM_TOKENS_H

#include "nascom/basic.h"

// clang-format off
#define KEYWORDS(X) \
    X(END, "END")       X(FOR, "FOR")       X(NEXT, "NEXT")     X(DATA, "DATA") \
    X(INPUT, "INPUT")   X(DIM, "DIM")       X(READ, "READ")     X(LET, "LET") \
    X(GOTO, "GOTO")     X(RUN, "RUN")       X(IF, "IF")         X(RESTORE, "RESTORE") \
    X(GOSUB, "GOSUB")   X(RETURN, "RETURN") X(REM, "REM")       X(STOP, "STOP") \
    X(OUT, "OUT")       X(ON, "ON")         X(NULL, "NULL")     X(WAIT, "WAIT") \
    X(DEF, "DEF")       X(POKE, "POKE")     X(DOKE, "DOKE")     X(SCREEN, "SCREEN") \
    X(LINES, "LINES")   X(CLS, "CLS")       X(WIDTH, "WIDTH")   X(MONITOR, "MONITOR") \
    X(SET, "SET")       X(RESET, "RESET")   X(PRINT, "PRINT")   X(CONT, "CONT") \
    X(LIST, "LIST")     X(CLEAR, "CLEAR")   X(CLOAD, "CLOAD")   X(CSAVE, "CSAVE") \
    X(NEW, "NEW")       X(TAB, "TAB(")      X(TO, "TO")         X(FN, "FN") \
    X(SPC, "SPC(")      X(THEN, "THEN")     X(NOT, "NOT")       X(STEP, "STEP") \
    X(PLUS, "+")        X(MINUS, "-")       X(TIMES, "*")       X(DIVIDE, "/") \
    X(POWER, "^")       X(AND, "AND")       X(OR, "OR")         X(GREATER, ">") \
    X(EQUAL, "=")       X(LESS, "<")        X(SGN, "SGN")       X(INT, "INT") \
    X(ABS, "ABS")       X(USR, "USR")       X(FRE, "FRE")       X(INP, "INP") \
    X(POS, "POS")       X(SQR, "SQR")       X(RND, "RND")       X(LOG, "LOG") \
    X(EXP, "EXP")       X(COS, "COS")       X(SIN, "SIN")       X(TAN, "TAN") \
    X(ATN, "ATN")       X(PEEK, "PEEK")     X(DEEK, "DEEK")     X(POINT, "POINT") \
    X(LEN, "LEN")       X(STR, "STR$")      X(VAL, "VAL")       X(ASC, "ASC") \
    X(CHR, "CHR$")      X(LEFT, "LEFT$")    X(RIGHT, "RIGHT$")  X(MID, "MID$")
// clang-format on

#define TOKEN_NAME(name, spelling) TOKEN_##name,
enum {
    TOKEN_BEFORE_FIRST = 0x7F,
    KEYWORDS(TOKEN_NAME) TOKEN_AFTER_LAST,
    TOKEN_FIRST = TOKEN_END,
};
#undef TOKEN_NAME

/* How tightly operators bind. These are the original's numbers, which its ROM has in a table. */
enum {
    PRIORITY_NONE = 0,
    PRIORITY_OR = 0x46,
    PRIORITY_AND = 0x50,
    PRIORITY_NOT = 0x5A,
    PRIORITY_COMPARISON = 0x64,
    PRIORITY_SUM = 0x79,
    PRIORITY_PRODUCT = 0x7C,
    PRIORITY_NEGATE = 0x7D,
    PRIORITY_POWER = 0x7F,
    PRIORITY_JOIN = 0xFF, /* its operand is followed by no operator at all */
};

/* nascom_basic_tokenise, for text that may have escapes: where `verbatim` is not NULL and
   verbatim[i] is true, text[i] is stored as it is and is no part of a keyword. */
size_t nascom_tokenise_escaped(const uint8_t *text, const bool *verbatim, size_t length,
                               uint8_t *tokens, size_t *origins);

/* nascom_basic_tokenise, which also says how many keywords the original would have tried. */
size_t nascom_tokenise_counting(const uint8_t *text, size_t length, uint8_t *tokens,
                                unsigned *keywords_tried);

static inline bool is_digit(uint8_t code) {
    return code >= '0' && code <= '9';
}

static inline bool is_letter(uint8_t code) {
    return code >= 'A' && code <= 'Z';
}

static inline bool ends_statement(uint8_t code) {
    return code == ':' || code == 0;
}

#endif
