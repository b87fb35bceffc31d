/* review.c: what would go wrong in a program, found by compiling it.

   The program is gone through twice: first to learn which names it sets, and then to report. */
#include "firmware/basic/tools/review.h"
#include "firmware/basic/basic.h"

#include "firmware/basic/tools/dialects.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    LONGEST_TYPED_LINE = 72,
    LONGEST_SHOWN = 24,
    NOWHERE = -1,
};

typedef struct {
    uint16_t first_use; /* in the text; 0 if it has had none */
    uint16_t first_line;
    uint16_t last_clash; /* the last other spelling that has been reported */
    bool is_set;
    bool is_declared; /* by a FOR, or for a function by a DEF, whether that is reached or not */
} name_record_t;

struct review {
    nascom_t *machine;
    nascom_basic_found_t *found; /* NULL while names are being learnt */
    void *context;
    uint16_t line, line_end;
    uint16_t statement;               /* the text before the one being compiled */
    int next_statement;               /* likewise, or NOWHERE */
    nascom_basic_severity_t severity; /* of an error here */
    uint16_t line_sought;
    int last_word_reported;
    int foreign_word_blamed; /* for an error in this line */
    bool has_for;
    cell_t cells[4 * MOST_FRAMES];
    unsigned cell_count;
    name_record_t names[2][0x10000]; /* simple variables and functions; arrays */
};

static PRINTF_LIKE(3) void report(const review_t *review, nascom_basic_severity_t severity,
                                  const char *format, ...) {
    if (review->found != NULL) {
        nascom_basic_finding_t finding = {.severity = severity, .line = review->line};
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(finding.message, sizeof finding.message, format, arguments);
        va_end(arguments);
        review->found(review->context, &finding);
    }
}

cell_t *nascom_review_cell(compiler_t *compiler) {
    review_t *review = compiler->review;
    return &review->cells[review->cell_count++ % COUNT_OF(review->cells)];
}

typedef struct {
    char text[LONGEST_SHOWN + 16];
} spelling_t;

/* Text as LIST shows it, cut short if it is long. */
static spelling_t spell(const nascom_t *machine, uint16_t at, uint16_t end) {
    spelling_t spelling = {{0}};
    size_t length = 0;
    for (; at != end && length < LONGEST_SHOWN; at++) {
        uint8_t code = read_byte(machine, at);
        const char *keyword = nascom_basic_keyword(code);
        const char plain[] = {(char)(code >= ' ' && code <= '~' ? code : '?'), '\0'};
        length += snprintf(spelling.text + length, sizeof spelling.text - length, "%s",
                           keyword != NULL ? keyword : plain);
    }
    snprintf(spelling.text + length, sizeof spelling.text - length, "%s", at != end ? "..." : "");
    return spelling;
}

/* ---- Keywords hidden in names ---- */

static bool is_word_token(uint8_t code) {
    const char *keyword = nascom_basic_keyword(code);
    return keyword != NULL && is_letter(keyword[0]) && is_letter(keyword[strlen(keyword) - 1]);
}

/* A run of letters, digits and keywords, which its writer may have meant as one name. */
typedef struct {
    uint16_t start, end;
    uint8_t keyword; /* the last in it that touches a letter or another keyword; 0 if none does */
} word_t;

static bool is_in_word(const nascom_t *machine, uint16_t at) {
    uint8_t code = read_byte(machine, at);
    return is_letter(code) || is_digit(code) || is_word_token(code);
}

static word_t word_around(const review_t *review, uint16_t first, uint16_t at) {
    const nascom_t *machine = review->machine;
    word_t word = {at, at, 0};
    while (word.start > first && is_in_word(machine, word.start - 1)) {
        word.start--;
    }
    while (is_in_word(machine, word.end)) {
        word.end++;
    }
    for (uint16_t i = word.start; i < word.end; i++) {
        bool touches = (i > word.start && !is_digit(read_byte(machine, i - 1))) ||
                       (i + 1 < word.end && !is_digit(read_byte(machine, i + 1)));
        if (is_word_token(read_byte(machine, i)) && touches && (i <= at || word.keyword == 0)) {
            word.keyword = read_byte(machine, i);
        }
    }
    return word;
}

static uint16_t start_of_statement(const review_t *review) {
    bool is_first = read_byte(review->machine, review->statement) == 0;
    return skip_spaces(review->machine, review->statement + 1 + (is_first ? LINE_HEADER_SIZE : 0));
}

/* The word that starts the statement, if it looks like the target of an assignment. */
static word_t assigned_word(const review_t *review) {
    uint16_t start = start_of_statement(review);
    word_t word = word_around(review, start, start);
    uint16_t after =
        skip_spaces(review->machine, word.end + (read_byte(review->machine, word.end) == '$'));
    word.keyword = read_byte(review->machine, after) == TOKEN_EQUAL ? word.keyword : 0;
    return word;
}

static void warn_of_word(review_t *review, word_t word) {
    if (word.keyword != 0 && word.start != review->last_word_reported) {
        review->last_word_reported = word.start;
        report(review, NASCOM_BASIC_WARNING, "%s is not read as one name: it holds the keyword %s",
               spell(review->machine, word.start, word.end).text,
               nascom_basic_keyword(word.keyword));
    }
}

/* REMAINDER=1 is a remark, and PRINTER=1 prints a comparison. Neither is an error. */
static void check_swallowed_assignment(review_t *review) {
    uint16_t start = start_of_statement(review);
    uint8_t token = read_byte(review->machine, start);
    if (token == TOKEN_REM || token == TOKEN_DATA) {
        uint16_t end = word_around(review, start, start).end;
        if (end > start + 1 && is_letter(read_byte(review->machine, start + 1)) &&
            read_byte(review->machine, end) == '=') {
            warn_of_word(review, (word_t){start, end, token});
        }
    } else if (token == TOKEN_PRINT) {
        warn_of_word(review, assigned_word(review));
    }
}

/* ---- Going through a line without the compiler, which stops at an error or a jump ---- */

typedef struct {
    uint16_t at;
    bool starts_statement;
} position_t;

/* Moves on by one code, or past a string, a remark or a DATA statement's items. */
static position_t next_position(const review_t *review, position_t position) {
    const nascom_t *machine = review->machine;
    uint8_t code = read_byte(machine, position.at);
    uint16_t at = position.at + 1;
    if (code == TOKEN_REM) {
        at = review->line_end;
    } else if (code == TOKEN_DATA) {
        at = end_of_statement(machine, at);
    } else if (code == '"') {
        while (at < review->line_end && read_byte(machine, at++) != '"') {
        }
    }
    at = skip_spaces(machine, at);
    return (position_t){at > position.at ? at : review->line_end,
                        code == ':' || code == TOKEN_THEN};
}

static name_record_t *record_after(review_t *review, uint16_t keyword, uint16_t flags) {
    scanned_t name = nascom_read_name(review->machine, skip_spaces(review->machine, keyword + 1));
    return name.is_valid ? &review->names[0][name.value | flags] : NULL;
}

static void learn_declarations(review_t *review, uint16_t text) {
    const nascom_t *machine = review->machine;
    uint8_t before = 0;
    for (position_t position = {text, true}; position.at < review->line_end;
         position = next_position(review, position)) {
        uint8_t code = read_byte(machine, position.at);
        name_record_t *record = NULL;
        if (code == TOKEN_FOR) {
            review->has_for = true;
            record = record_after(review, position.at, 0);
        } else if (code == TOKEN_FN && before == TOKEN_DEF) {
            record = record_after(review, position.at, NAME_OF_FUNCTION);
        }
        if (record != NULL) {
            record->is_declared = true;
        }
        before = code;
    }
}

/* ---- Other dialects ---- */

/* If the statement has a foreign word no later than the error, that is the error's cause. */
static bool blame_dialect(review_t *review, uint16_t error_at, const error_text_t *error) {
    foreign_word_t blamed = {0};
    /* If the last statement ended with no colon, what stands in its place is the error. */
    uint8_t before = read_byte(review->machine, review->statement);
    bool is_separated = before == ':' || before == 0;
    for (position_t position = {is_separated ? start_of_statement(review) : review->statement,
                                is_separated};
         position.at <= error_at && position.at < review->line_end && blamed.word == NULL;
         position = next_position(review, position)) {
        blamed = nascom_foreign_word_at(review->machine, position.at, position.starts_statement);
        review->foreign_word_blamed = blamed.word != NULL ? position.at : NOWHERE;
    }
    if (blamed.word != NULL) {
        report(review, review->severity,
               "?%s: this BASIC has no %s, which is from another dialect: %s", error->code,
               blamed.word, blamed.advice);
    }
    return blamed.word != NULL;
}

/* INKEY$ is just an empty string here, and THEN 10 ELSE 20 never gets as far as ELSE. */
static void warn_of_dialect(review_t *review, uint16_t text) {
    const nascom_t *machine = review->machine;
    for (position_t position = {text, true}; position.at < review->line_end;
         position = next_position(review, position)) {
        foreign_word_t found =
            nascom_foreign_word_at(machine, position.at, position.starts_statement);
        if (!found.stands_alone || position.at == review->foreign_word_blamed) {
            continue;
        }
        scanned_t name = nascom_read_name(machine, position.at);
        bool is_own_variable =
            review->names[read_byte(machine, name.end) == '('][name.value].is_set;
        if (found.use != FOREIGN_FUNCTION || !is_own_variable) {
            report(review, NASCOM_BASIC_WARNING,
                   "this BASIC has no %s, which is from another dialect: %s", found.word,
                   found.advice);
        }
    }
}

/* ---- What the compiler says ---- */

void nascom_review_error(compiler_t *compiler, basic_error_t error) {
    review_t *review = compiler->review;
    const nascom_t *machine = review->machine;
    const error_text_t *text = &nascom_error_texts[error];
    if (error == ERROR_UL) {
        report(review, review->severity, "?UL: there is no line %u", review->line_sought);
        return;
    }
    if (error == ERROR_OM) {
        return; /* only nesting deeper than a review follows */
    }
    if (blame_dialect(review, compiler->at, text)) {
        return;
    }
    word_t word = assigned_word(review);
    if (word.keyword == 0 || word.end < compiler->at) {
        word = word_around(review, start_of_statement(review), compiler->at);
    }
    if (word.keyword != 0 && (error == ERROR_SN || error == ERROR_MO)) {
        review->last_word_reported = word.start;
        report(review, review->severity, "?%s: %s in %s, which holds the keyword %s", text->code,
               text->meaning, spell(machine, word.start, word.end).text,
               nascom_basic_keyword(word.keyword));
    } else if (compiler->at >= review->line_end) {
        report(review, review->severity, "?%s: %s at the end of the line", text->code,
               text->meaning);
    } else {
        report(review, review->severity, "?%s: %s %s `%s`", text->code, text->meaning,
               error == ERROR_SN ? "at" : "before",
               spell(machine, compiler->at, review->line_end).text);
    }
}

void nascom_review_edge(compiler_t *compiler, uint16_t text) {
    review_t *review = compiler->review;
    if (text > review->statement && text < review->line_end && text >= compiler->at) {
        review->next_statement = text;
    }
}

void nascom_review_branch(compiler_t *compiler) {
    compiler->review->severity = NASCOM_BASIC_RISK;
}

bool nascom_review_is_extension(compiler_t *compiler) {
    review_t *review = compiler->review;
    if (current(compiler) == '(' || assigned_word(review).keyword != 0) {
        return false;
    }
    uint16_t end = end_of_statement(review->machine, compiler->at);
    report(review, NASCOM_BASIC_WARNING,
           "`%s` is ?SN unless machine code has taken over that keyword",
           spell(review->machine, start_of_statement(review), end).text);
    nascom_review_edge(compiler, end);
    return true;
}

void nascom_review_jump(compiler_t *compiler, uint8_t token, uint16_t number) {
    compiler->review->line_sought = number;
    if (token == TOKEN_GOSUB) {
        nascom_review_edge(compiler, end_of_statement(compiler->machine, compiler->at));
    }
}

static spelling_t spell_name(const nascom_t *machine, uint16_t at) {
    spelling_t spelling = {{0}};
    uint16_t end = nascom_read_name(machine, at).end;
    for (size_t length = 0; at != end && length < LONGEST_SHOWN; at++) {
        if (read_byte(machine, at) != ' ') {
            spelling.text[length++] = (char)read_byte(machine, at);
        }
    }
    return spelling;
}

static void check_for_clash(review_t *review, name_record_t *record, uint16_t at) {
    const nascom_t *machine = review->machine;
    spelling_t name = spell_name(machine, at);
    spelling_t first = spell_name(machine, record->first_use);
    bool is_told = record->last_clash != 0 &&
                   strcmp(name.text, spell_name(machine, record->last_clash).text) == 0;
    if (strcmp(name.text, first.text) != 0 && !is_told) {
        record->last_clash = at;
        report(review, NASCOM_BASIC_WARNING,
               "%s is the same variable as %s in line %u: only two characters of a name count",
               name.text, first.text, record->first_line);
    }
}

void nascom_review_name(compiler_t *compiler, scanned_t name, name_use_t use) {
    review_t *review = compiler->review;
    const nascom_t *machine = review->machine;
    bool is_array = use != NAME_IS_FUNCTION && read_byte(machine, name.end) == '(';
    name_record_t *record =
        &review->names[is_array][name.value | (use == NAME_IS_FUNCTION ? NAME_OF_FUNCTION : 0)];
    if (compiler->done) {
        return;
    }
    if (review->found == NULL) {
        record->is_set |= use != NAME_IS_READ;
        record->first_line = record->first_use == 0 ? review->line : record->first_line;
        record->first_use = record->first_use == 0 ? compiler->at : record->first_use;
        return;
    }
    check_for_clash(review, record, compiler->at);
    if (use == NAME_IS_FUNCTION && !record->is_declared) {
        report(review, review->severity, "?UF: no DEF anywhere defines FN%s",
               spell_name(machine, compiler->at).text);
    }
    /* SCORE reads as SC OR E without complaint, but then nothing ever sets those two. */
    uint8_t before = read_byte(machine, compiler->at - 1);
    uint8_t after = read_byte(machine, name.end);
    if (!record->is_set && (before == TOKEN_OR || before == TOKEN_AND || before == TOKEN_NOT)) {
        warn_of_word(review, word_around(review, start_of_statement(review), compiler->at - 1));
    } else if (!record->is_set && (after == TOKEN_OR || after == TOKEN_AND) &&
               read_byte(machine, name.end - 1) != ' ') {
        warn_of_word(review, word_around(review, start_of_statement(review), name.end));
    }
}

/* ---- Lines ---- */

/* With ? for PRINT, and no space after the number. */
static void check_length(const review_t *review, uint16_t text) {
    size_t length = snprintf(NULL, 0, "%u", review->line);
    bool in_quotes = false;
    for (; text < review->line_end; text++) {
        uint8_t code = read_byte(review->machine, text);
        const char *keyword = in_quotes || code == TOKEN_PRINT ? NULL : nascom_basic_keyword(code);
        length += keyword != NULL ? strlen(keyword) : 1;
        in_quotes ^= code == '"';
    }
    if (length > LONGEST_TYPED_LINE) {
        report(review, NASCOM_BASIC_WARNING,
               "the line is too long to type: it takes %zu keys, and the machine accepts %d",
               length, LONGEST_TYPED_LINE);
    }
}

/* NEXT [name {, name}], which ends its statement. */
static void check_next(review_t *review, uint16_t keyword) {
    const nascom_t *machine = review->machine;
    if (!review->has_for) {
        report(review, review->severity, "?NF: NEXT has no FOR anywhere");
        return;
    }
    for (uint16_t before = keyword; before == keyword || read_byte(machine, before) == ',';) {
        const name_record_t *record = record_after(review, before, 0);
        uint16_t name = skip_spaces(machine, before + 1);
        if (record == NULL) {
            return;
        }
        if (!record->is_declared) {
            const spelling_t spelling = spell_name(machine, name);
            report(review, review->severity, "?NF: NEXT %s has no FOR %s anywhere", spelling.text,
                   spelling.text);
        }
        before = nascom_read_name(machine, name).end;
    }
}

/* The statement may be an IF, with the NEXT after its THEN. */
static void check_for_next(review_t *review) {
    uint16_t start = start_of_statement(review);
    for (position_t position = {start, true};
         position.at < review->line_end && read_byte(review->machine, position.at) != ':';
         position = next_position(review, position)) {
        if (position.starts_statement && read_byte(review->machine, position.at) == TOKEN_NEXT) {
            check_next(review, position.at);
        }
    }
}

static void review_line(review_t *review, uint16_t line) {
    nascom_t *machine = review->machine;
    review->line = number_of_line(machine, line);
    review->severity = NASCOM_BASIC_FAILURE;
    review->line_end = end_of_line(machine, line + LINE_HEADER_SIZE);
    review->foreign_word_blamed = NOWHERE;
    uint16_t text = skip_spaces(machine, line + LINE_HEADER_SIZE);
    learn_declarations(review, text);
    for (review->next_statement = line - 1; review->next_statement != NOWHERE;) {
        review->statement = review->next_statement;
        review->next_statement = NOWHERE;
        compiler_t compiler;
        nascom_begin_compiling(&compiler, machine,
                               &(place_t){.text = review->statement, .line = review->line});
        compiler.review = review;
        nascom_compile_boundary(&compiler);
        nascom_compile_frames(&compiler);
        check_swallowed_assignment(review);
        check_for_next(review);
    }
    warn_of_dialect(review, text);
    check_length(review, line + LINE_HEADER_SIZE);
}

static void review_program(review_t *review) {
    review->last_word_reported = NOWHERE;
    uint16_t line = read_word(review->machine, PROGRAM_START);
    while (starts_line(review->machine, line - 1)) {
        review_line(review, line);
        if (review->line_end < line || review->line_end >= BASIC_ROM) {
            break;
        }
        line = review->line_end + 1;
    }
}

bool nascom_basic_check(nascom_t *machine, nascom_basic_found_t *found, void *context,
                        nascom_error_t *error) {
    if (!nascom_basic_is_started(machine) || nascom_has_rom(machine, NASCOM_ROM_BASIC)) {
        return nascom_fail(error, NULL, 0, "the built-in BASIC has not been started");
    }
    review_t *review = calloc(1, sizeof *review);
    if (review == NULL) {
        return nascom_fail(error, NULL, 0, "out of memory");
    }
    review->machine = machine;
    review->context = context;
    review_program(review);
    review->found = found;
    review_program(review);
    free(review);
    return true;
}
