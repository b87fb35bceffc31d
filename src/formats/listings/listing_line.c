#include "formats/listings/listing_line.h"

#include "firmware/basic/memory/tokens.h"
#include "formats/listings/program.h"

#include <stdlib.h>

enum {
    MAX_LINE_LENGTH = 7 * IMAGE_SIZE /* all of memory, filled with the longest keyword */
};

/* Whether a character may stand depends on whether it is in a statement, a string or a remark, and
   that is known only when the line has been tokenised. */
typedef enum {
    PLAIN,
    ESCAPED,
    GRAPHIC,     /* in a statement it would act as a keyword */
    TAB,         /* how wide it was is not known */
    ACCENTED,    /* stands as its bare letter */
    FOREIGN,     /* has no code at all */
    INNER_QUOTE, /* a curly quote within straight ones */
} doubt_t;

typedef struct {
    uint8_t code;
    doubt_t doubt;
    uint32_t character;
    const uint8_t *end; /* of its spelling in the text */
} symbol_t;

static void add_symbol(buffer_t *symbols, int code, doubt_t doubt, symbol_t read) {
    read.code = (uint8_t)code;
    read.doubt = doubt;
    nascom_append(symbols, &read, sizeof read);
}

static bool take_escape(text_t *text, unsigned *code) {
    text_t ahead = *text;
    if (nascom_take_character(&ahead) != 'x' || !nascom_take_hex(&ahead, 2, code)) {
        return false;
    }
    *text = ahead;
    return true;
}

static void add_unusual(buffer_t *symbols, symbol_t read) {
    uint32_t character = read.character;
    int code = character < 0x80 ? (int)character : nascom_code_of(character);
    if (code >= 0) {
        add_symbol(symbols, code, is_printable((uint32_t)code) ? PLAIN : GRAPHIC, read);
    } else if (nascom_bare_letter(character) != '\0') {
        add_symbol(symbols, nascom_bare_letter(character), ACCENTED, read);
    } else {
        add_symbol(symbols, '?', FOREIGN, read);
    }
}

static size_t count_straight_quotes(text_t text) {
    size_t count = 0;
    for (uint32_t character; (character = nascom_take_character(&text)) != END_OF_TEXT;) {
        count += character == '"';
    }
    return count;
}

/* Stops early if the line is too long for any memory. */
static void read_symbols(text_t text, buffer_t *symbols) {
    size_t straight_quotes_left = count_straight_quotes(text);
    uint32_t open_quote = 0;
    size_t size_less_blanks = 0;
    while (size_less_blanks <= (size_t)MAX_LINE_LENGTH * sizeof(symbol_t)) {
        uint32_t character = nascom_take_character(&text);
        const char *form = is_printable(character) ? NULL : nascom_plain_form(character);
        symbol_t read = {.character = character, .end = text.at};
        unsigned code;
        if (character == END_OF_TEXT) {
            symbols->bytes.size = size_less_blanks;
            return;
        }
        if (character == '\\' && take_escape(&text, &code)) {
            read.end = text.at;
            add_symbol(symbols, (int)code, ESCAPED, read);
        } else if (character == '"' || (form != NULL && form[0] == '"')) {
            straight_quotes_left -= character == '"';
            bool is_inner = character != '"' && open_quote == '"' && straight_quotes_left % 2 == 1;
            add_symbol(symbols, '"', is_inner ? INNER_QUOTE : PLAIN, read);
            open_quote = is_inner ? open_quote : open_quote == 0 ? character : 0;
        } else if (form != NULL) {
            for (const char *plain = form; *plain != '\0'; plain++) {
                add_symbol(symbols, *plain, character == '\t' ? TAB : PLAIN, read);
            }
        } else {
            add_unusual(symbols, read);
        }
        bool is_blank = character == ' ' || (form != NULL && form[0] == ' ');
        if (!is_blank || symbols->bytes.size > (size_t)MAX_LINE_LENGTH * sizeof(symbol_t)) {
            size_less_blanks = symbols->bytes.size;
        }
    }
}

static bool judge(file_reader_t *reader, unsigned line, const symbol_t *symbol,
                  line_context_t context) {
    unsigned character = symbol->character;
    if (symbol->doubt == INNER_QUOTE && context != IN_REMARK) {
        return REFUSE(reader, line,
                      "a curly quote inside straight ones may or may not end the string: make it "
                      "\" if it does, or else use ' or CHR$(34)");
    }
    if (symbol->doubt >= GRAPHIC && symbol->doubt != TAB && context == IN_STATEMENT) {
        return REFUSE(reader, line, "the character U+%04X means nothing outside a string",
                      character);
    }
    if (symbol->doubt == FOREIGN && context != IN_REMARK) {
        return REFUSE(reader, line,
                      "the Nascom has no character U+%04X: use another, or \\xHH for any code",
                      character);
    }
    if (symbol->doubt == FOREIGN || symbol->doubt == ACCENTED) {
        nascom_reader_warn(reader, line, "the Nascom has no character U+%04X, so it becomes %c",
                           character, symbol->code);
    } else if (symbol->doubt == TAB && context == IN_STRING) {
        nascom_reader_warn(reader, line, "a tab in a string becomes one space");
    }
    return true;
}

/* Fills `line` from one symbol or more, and gives the index of each token's first symbol. It is
   NULL if there is no memory; otherwise the caller frees it, and with it the tokens. */
static size_t *tokenise_symbols(const symbol_t *symbols, size_t count, program_line_t *line) {
    size_t *origins = malloc(count * (sizeof *origins + 3));
    if (origins == NULL) {
        return NULL;
    }
    uint8_t *codes = (uint8_t *)(origins + count);
    uint8_t *tokens = codes + count;
    bool *verbatim = (bool *)(tokens + count);
    for (size_t i = 0; i < count; i++) {
        codes[i] = symbols[i].code;
        verbatim[i] = symbols[i].doubt != PLAIN && symbols[i].doubt != TAB;
    }
    line->tokens = tokens;
    line->length = nascom_tokenise_escaped(codes, verbatim, count, tokens, origins);
    return origins;
}

static bool add_tokens(file_reader_t *reader, unsigned file_line, const symbol_t *symbols,
                       size_t count, buffer_t *out) {
    program_line_t line;
    size_t *origins = tokenise_symbols(symbols, count, &line);
    if (origins == NULL) {
        reader->out_of_memory = true;
        return false;
    }
    bool sound = true;
    line_scan_t scan = {0};
    for (size_t i = 0; sound && i < line.length; i++) {
        uint8_t token = line.tokens[i];
        sound = judge(reader, file_line, &symbols[origins[i]], nascom_scan_token(&scan, token));
        if (sound && token == 0 && line.length > 1) {
            sound = REFUSE(reader, file_line, "code 00 would end the line: use CHR$(0)");
        }
    }
    nascom_append(out, line.tokens, line.tokens[0] != 0 ? line.length : 0);
    free(origins);
    return sound;
}

bool nascom_tokenise_text(file_reader_t *reader, text_t text, buffer_t *tokens) {
    buffer_t symbols = {0};
    read_symbols(text, &symbols);
    size_t count = symbols.bytes.size / sizeof(symbol_t);
    bool done = !symbols.failed;
    if (count > MAX_LINE_LENGTH) {
        done = REFUSE(reader, text.line_number, "the line is too long for the Nascom's memory");
    } else if (done && count > 0) {
        done =
            add_tokens(reader, text.line_number, (const void *)symbols.bytes.data, count, tokens);
    }
    nascom_release(reader, &symbols);
    return done;
}

void nascom_locate_tokens(text_t text, buffer_t *starts) {
    buffer_t buffer = {0};
    read_symbols(text, &buffer);
    const symbol_t *symbols = (const void *)buffer.bytes.data;
    size_t count = buffer.bytes.size / sizeof *symbols;
    program_line_t line = {0};
    size_t *origins = count > 0 ? tokenise_symbols(symbols, count, &line) : NULL;
    starts->failed |= buffer.failed || (count > 0 && origins == NULL);
    size_t length = origins != NULL ? line.length : 0;
    for (size_t i = 0; i <= length; i++) {
        size_t symbol = i < length ? origins[i] : count;
        nascom_append(starts, symbol > 0 ? &symbols[symbol - 1].end : &text.at, sizeof text.at);
    }
    free(origins);
    nascom_free_bytes(&buffer.bytes);
}
