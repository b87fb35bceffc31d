#include "firmware/basic/memory/tokens.h"

#define TOKEN_SPELLING(name, spelling) spelling,
static const char spellings[][8] = {KEYWORDS(TOKEN_SPELLING)};

const char *nascom_basic_keyword(uint8_t token) {
    return token >= TOKEN_FIRST && token < TOKEN_AFTER_LAST ? spellings[token - TOKEN_FIRST] : NULL;
}

static uint8_t raised(uint8_t code) {
    return code >= 'a' && code <= 'z' ? code - ('a' - 'A') : code;
}

typedef struct {
    const uint8_t *text;
    const bool *verbatim;
    size_t length;
    unsigned keywords_tried;
} line_t;

static bool is_verbatim(const line_t *line, size_t at) {
    return line->verbatim != NULL && line->verbatim[at];
}

/* The index after the keyword if it starts at `at`; otherwise 0. */
static size_t match_keyword(const line_t *line, size_t at, uint8_t token) {
    const char *spelling = spellings[token - TOKEN_FIRST];
    for (const char *wanted = spelling; *wanted != '\0'; wanted++, at++) {
        bool may_skip_spaces = token == TOKEN_GOTO && wanted != spelling;
        while (may_skip_spaces && at < line->length && line->text[at] == ' ') {
            at++;
        }
        if (at == line->length || is_verbatim(line, at) ||
            raised(line->text[at]) != (uint8_t)*wanted) {
            return 0;
        }
    }
    return at;
}

/* The original goes through the whole table for every other character. */
static bool may_start_keyword(uint8_t code) {
    return code != ' ' && code != '"' && code != '?' && (code < '0' || code > ';');
}

/* Takes a keyword or a single character from `*at`. */
static uint8_t take_token(line_t *line, size_t *at) {
    uint8_t first = raised(line->text[*at]);
    for (unsigned token = TOKEN_FIRST; token < TOKEN_AFTER_LAST && may_start_keyword(first);
         token++) {
        line->keywords_tried++;
        if ((uint8_t)spellings[token - TOKEN_FIRST][0] == first) {
            size_t end = match_keyword(line, *at, token);
            if (end != 0) {
                *at = end;
                return token;
            }
        }
    }
    ++*at;
    return first == '?' ? TOKEN_PRINT : first;
}

static size_t tokenise(line_t *line, uint8_t *tokens, size_t *origins) {
    bool in_quotes = false;
    bool in_data = false;
    bool in_remark = false;
    size_t count = 0;
    for (size_t at = 0; at < line->length;) {
        if (origins != NULL) {
            origins[count] = at;
        }
        bool kept = in_quotes || in_data || in_remark || is_verbatim(line, at);
        uint8_t token = kept ? line->text[at++] : take_token(line, &at);
        tokens[count++] = token;
        if (token == '"') {
            in_quotes = !in_quotes;
        } else if (!in_quotes) {
            in_data = token == TOKEN_DATA || (in_data && token != ':');
            in_remark = in_remark || token == TOKEN_REM;
        }
    }
    return count;
}

size_t nascom_tokenise_escaped(const uint8_t *text, const bool *verbatim, size_t length,
                               uint8_t *tokens, size_t *origins) {
    return tokenise(&(line_t){text, verbatim, length, 0}, tokens, origins);
}

size_t nascom_tokenise_counting(const uint8_t *text, size_t length, uint8_t *tokens,
                                unsigned *keywords_tried) {
    line_t line = {text, NULL, length, 0};
    size_t count = tokenise(&line, tokens, NULL);
    *keywords_tried = line.keywords_tried;
    return count;
}

size_t nascom_basic_tokenise(const uint8_t *text, size_t length, uint8_t *tokens, size_t *origins) {
    return nascom_tokenise_escaped(text, NULL, length, tokens, origins);
}
