/* generate.c: turns the rules' text into steps: numbered, respaced and sometimes damaged. */
#include "differential/grammar.h"
#include "differential/trial.h"
#include "system/messages.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    SCREEN_LINE = 47, /* the most that the screen editor takes without wrapping */
    LONGEST_STORED = 200,
    MOST_LINES = 120,
    ANSWER_COUNT = 10,
    FIRST_FREE_LINE = 30, /* those before it are poked, and must stay as the rules made them */
};

typedef struct {
    writer_t writer;
    trial_t *trial;
    unsigned damage, spacing; /* in how many lines of 100 */
    unsigned numbers[MOST_LINES];
    size_t line_count;
} generator_t;

/* Copies `line` in capitals, without its spaces. */
static void squeeze(const char *line, char squeezed[STEP_CAPACITY]) {
    for (; *line != '\0'; line++) {
        if (*line != ' ') {
            *squeezed++ = (char)toupper((unsigned char)*line);
        }
    }
    *squeezed = '\0';
}

bool may_be_changed(const char *line) {
    static const char *const words[] = {"PEEK", "POKE", "DEEK",   "DOKE",   "OUT",
                                        "WAIT", "INP(", "SCREEN", "MONITOR"};
    char squeezed[STEP_CAPACITY];
    squeeze(line, squeezed);
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (strstr(squeezed, words[i]) != NULL) {
            return false;
        }
    }
    return true;
}

static bool starts_with_string(const char *text) {
    text += strspn(text, "(+");
    return *text == '"' || text[strspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789")] == '$';
}

/* These work on whatever a string leaves in the accumulator, before any ?TM. */
static bool gives_string_for_number(const char *line, const char *at) {
    static const char *const functions[] = {"CHR$", "SQR", "LOG", "EXP", "RND",
                                            "SIN",  "COS", "TAN", "ATN", "USR"};
    for (size_t i = 0; i < COUNT_OF(functions); i++) {
        size_t length = strlen(functions[i]);
        if (strncmp(at, functions[i], length) == 0 && starts_with_string(at + length)) {
            return strstr(line, "DOKE4100,3280") == NULL; /* that routine wants one */
        }
    }
    return false;
}

bool is_left_open(const char *line) {
    char squeezed[STEP_CAPACITY];
    squeeze(line, squeezed);
    for (const char *at = squeezed; *at != '\0'; at++) {
        size_t statement = strcspn(at, ":");
        const char *bracket = memchr(at, '(', strcspn(at, "="));
        if (strncmp(at, "+NOT", 4) == 0 || gives_string_for_number(squeezed, at) ||
            (strncmp(at, "NEXT", 4) == 0 && at[statement - 1] == ',') ||
            (strncmp(at, "DEF", 3) == 0 && bracket != NULL &&
             bracket[1 + strcspn(bracket + 1, "()")] == '(')) {
            return true;
        }
    }
    return false;
}

static void insert(char *line, size_t at, const char *text) {
    size_t length = strlen(text), rest = strlen(line + at) + 1;
    if (at + length + rest <= LONGEST_STORED) {
        memmove(line + at + length, line + at, rest);
        memcpy(line + at, text, length); /* NOLINT(bugprone-not-null-terminated-result) */
    }
}

static void damage(generator_t *generator, char *line) {
    static const char *const scraps[] = {
        "(", ")", ",", ";", ":", "\"", "$",  "=",    "+",   "-",  "*",    "^",   "<",    ".",
        "1", "E", "A", "#", "%", "FN", "TO", "THEN", "NOT", "OR", "STEP", "REM", "DATA", "TAB("};
    size_t length = strlen(line);
    if (length == 0) {
        return;
    }
    size_t at = pick(&generator->writer, (unsigned)length);
    switch (pick(&generator->writer, 4)) {
    case 0:
        line[at] = '\0';
        break;
    case 1:
        memmove(line + at, line + at + 1, length - at);
        break;
    default:
        insert(line, at, scraps[pick(&generator->writer, COUNT_OF(scraps))]);
    }
}

static void respace(generator_t *generator, char *line) {
    switch (pick(&generator->writer, 3)) {
    case 0:
        squeeze(line, line);
        break;
    case 1:
        for (char *at = line; *at != '\0'; at++) {
            *at = (char)tolower((unsigned char)*at);
        }
        break;
    default:
        for (unsigned count = 1 + pick(&generator->writer, 5); count > 0; count--) {
            insert(line, pick(&generator->writer, (unsigned)strlen(line) + 1), " ");
        }
    }
}

/* Copies a line of BASIC with its `{` and `}` filled in, and then perhaps disturbed. Returns false
   if it has become too long, or does something that is left open. */
static bool finish_line(generator_t *generator, const char *text, size_t index, bool may_change,
                        char line[STEP_CAPACITY]) {
    writer_t *writer = &generator->writer;
    size_t length = 0, last = generator->line_count - 1;
    for (; *text != '\0' && length < LONGEST_STORED; text++) {
        if (*text == '{' || *text == '}') {
            size_t target = *text == '{' ? pick(writer, last + 1) : index + 1 + pick(writer, 3);
            length += (size_t)snprintf(line + length, STEP_CAPACITY - length, "%u",
                                       generator->numbers[target < last ? target : last]);
        } else {
            line[length++] = *text;
        }
    }
    line[length] = '\0';
    if (may_change && may_be_changed(line) && pick(writer, 100) < generator->damage) {
        damage(generator, line);
    }
    if (may_change && may_be_changed(line) && pick(writer, 100) < generator->spacing) {
        respace(generator, line);
    }
    return *text == '\0' && !is_left_open(line);
}

static void add_step(trial_t *trial, step_kind_t kind, const char *text) {
    if (trial->count < MOST_STEPS) {
        step_t *step = &trial->steps[trial->count++];
        step->kind = kind;
        snprintf(step->text, sizeof step->text, "%.*s", STEP_CAPACITY - 1, text);
    }
}

static void add_program(generator_t *generator) {
    char *text = write_text(&generator->writer, "<program>"), *rest = text;
    char *lines[MOST_LINES] = {0};
    unsigned number = 0;
    size_t count = 0;
    for (char *line; count < MOST_LINES && (line = strsep(&rest, "\n")) != NULL;) {
        char *end;
        unsigned long given = strtoul(line, &end, 10);
        bool is_numbered = given > number && *end == ' ';
        number = is_numbered ? (unsigned)given : number + 10;
        generator->numbers[count] = number;
        lines[count++] = is_numbered ? end + 1 : line;
    }
    generator->line_count = count;
    for (size_t i = 0; i < count; i++) {
        char line[STEP_CAPACITY], numbered[STEP_CAPACITY + 16];
        bool may_change = generator->numbers[i] >= FIRST_FREE_LINE;
        bool usable = finish_line(generator, lines[i], i, may_change, line) && line[0] != '\0';
        snprintf(numbered, sizeof numbered, "%u %s", generator->numbers[i], usable ? line : ":");
        add_step(generator->trial, STEP_STORED, numbered);
    }
    free(text);
}

static void add_session(generator_t *generator, const char *pattern, bool is_basic) {
    char *text = write_text(&generator->writer, pattern), *rest = text;
    for (char *line; (line = strsep(&rest, "\n")) != NULL;) {
        char finished[STEP_CAPACITY];
        /* Damage could turn a line number into one that must not be edited. */
        bool may_change = !isdigit((unsigned char)line[0]) && strlen(line) > 1;
        if (line[0] == '.') {
            add_step(generator->trial, STEP_COMMAND, line + 1);
        } else if (line[0] == '&') {
            add_step(generator->trial, STEP_STARTED, line + 1);
        } else if (!is_basic) {
            add_step(generator->trial, STEP_TYPED, line);
        } else if (finish_line(generator, line, 0, may_change, finished) &&
                   strlen(finished) <= SCREEN_LINE) {
            add_step(generator->trial, STEP_TYPED, finished);
        }
    }
    free(text);
}

static const rule_t *amendments_for(const setup_t *setup, bool in_basic) {
    const char *monitor = setup->part;
    if (is_polydos(setup)) {
        return in_basic              ? basic_under_polydos_rules
               : setup->disk != NULL ? polydos_command_rules
                                     : polydos_rules;
    }
    if (is_disk_system(setup)) {
        return in_basic ? basic_under_nasdos_rules : nasdos_rules;
    }
    if (monitor != NULL && strcmp(monitor, "nasbug") == 0) {
        return in_basic ? basic_under_nasbug_rules : nasbug_rules;
    }
    if (monitor != NULL && strcmp(monitor, "nas-sys-1") == 0) {
        return in_basic ? basic_under_nas_sys_1_rules : nas_sys_1_rules;
    }
    return NULL;
}

void generate_trial(uint64_t seed, const setup_t *setup, bool in_basic, trial_t *trial) {
    static const unsigned rates[] = {0, 0, 2, 5, 20};
    trial->in_basic = in_basic;
    trial->seed = seed;
    trial->count = 0;
    generator_t generator = {
        .writer = {.rules = in_basic ? basic_rules : monitor_rules, .seed = seed << 20},
        .trial = trial,
    };
    writer_t *writer = &generator.writer;
    writer->amendments = amendments_for(setup, trial->in_basic);
    writer->taste = (uint64_t)pick(writer, UINT32_MAX) << 24;
    writer->risk = rates[pick(writer, COUNT_OF(rates))];
    generator.damage = rates[pick(writer, COUNT_OF(rates))];
    generator.spacing = 3 * rates[pick(writer, COUNT_OF(rates))];
    if (in_basic) {
        for (int i = 0; i < ANSWER_COUNT; i++) {
            char *answer = write_text(writer, "<answer>");
            add_step(trial, STEP_ANSWER, answer);
            free(answer);
        }
        add_session(&generator, "<setup>", false);
        add_program(&generator);
    }
    add_session(&generator, "<session>", in_basic);
}
