#include "differential/grammar.h"

#include "random.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_DEPTH = 40,
    MOST_SELF_DEPTH = 3, /* of one rule within itself */
};

typedef struct {
    writer_t *writer;
    byte_log_t text;
    const rule_t *open_rules[MOST_DEPTH];
    size_t depth;
} expansion_t;

unsigned pick(writer_t *writer, unsigned count) {
    return next_random(&writer->seed) % count;
}

static bool is_to_taste(const writer_t *writer, const rule_t *rule, const char *alternative) {
    uint64_t seed = writer->taste;
    for (const char *letter = rule->name; *letter != '\0'; letter++) {
        seed += (uint64_t)*letter * 10007 * (uint64_t)(letter - rule->name + 1);
    }
    seed += (uint64_t)(alternative - rule->alternatives);
    return alternative == rule->alternatives || next_random(&seed) % 10 < 7;
}

/* Picks among the alternatives in one pass, and returns where the chosen one's text starts. */
static const char *choose(writer_t *writer, const rule_t *rule, bool must_end) {
    bool takes_risk = pick(writer, 100) < writer->risk;
    const char *chosen = NULL;
    unsigned total = 0;
    for (const char *at = rule->alternatives; at != NULL; at = strchr(at, '|'), at += at != NULL) {
        size_t digits = strspn(at, "0123456789");
        bool has_weight = digits > 0 && at[digits] == '~';
        unsigned weight = has_weight ? (unsigned)strtoul(at, NULL, 10) : 1;
        const char *text = has_weight ? at + digits + 1 : at;
        bool is_risky = *text == '!';
        if (must_end) {
            return text;
        }
        if (is_to_taste(writer, rule, at) && (takes_risk || !is_risky) &&
            pick(writer, total += weight) < weight) {
            chosen = text + is_risky;
        }
    }
    return chosen;
}

static bool write_number(expansion_t *expansion, const char *name) {
    bool is_hex = *name == 'x';
    char *dash, *end;
    unsigned long low = strtoul(name + is_hex, &dash, is_hex ? 16 : 10);
    if (*dash != '-' || !isxdigit((unsigned char)name[is_hex])) {
        return false;
    }
    unsigned long high = strtoul(dash + 1, &end, is_hex ? 16 : 10);
    char digits[24];
    snprintf(digits, sizeof digits, is_hex ? "%0*lX" : "%0*lu", is_hex ? (int)(end - dash - 1) : 1,
             low + pick(expansion->writer, (unsigned)(high - low + 1)));
    for (const char *digit = digits; *digit != '\0'; digit++) {
        log_byte(&expansion->text, (uint8_t)*digit);
    }
    return true;
}

static void expand(expansion_t *expansion, const char *text);

static const rule_t *find_rule(const rule_t *rules, const char *name, size_t length) {
    for (const rule_t *rule = rules; rule != NULL && rule->name != NULL; rule++) {
        if (strncmp(rule->name, name, length) == 0 && rule->name[length] == '\0') {
            return rule;
        }
    }
    return NULL;
}

static void expand_rule(expansion_t *expansion, const char *name, size_t length) {
    const rule_t *rule = find_rule(expansion->writer->amendments, name, length);
    rule = rule != NULL ? rule : find_rule(expansion->writer->rules, name, length);
    if (rule == NULL || expansion->depth == MOST_DEPTH) {
        fprintf(stderr, "the rule <%.*s> is missing, or has no end\n", (int)length, name);
        abort();
    }
    unsigned self_depth = 0;
    for (size_t i = 0; i < expansion->depth; i++) {
        self_depth += expansion->open_rules[i] == rule;
    }
    bool must_end = self_depth >= MOST_SELF_DEPTH || expansion->depth >= MOST_DEPTH - 12;
    expansion->open_rules[expansion->depth++] = rule;
    expand(expansion, choose(expansion->writer, rule, must_end));
    expansion->depth--;
}

static void expand(expansion_t *expansion, const char *text) {
    while (*text != '\0' && *text != '|') {
        size_t length = strspn(text + 1, "abcdefghijklmnopqrstuvwxyz_0123456789ABCDEF-");
        bool is_name = text[0] == '<' && text[length + 1] == '>' && length > 0;
        if (!is_name) {
            log_byte(&expansion->text, (uint8_t)*text++);
            continue;
        }
        if (!write_number(expansion, text + 1)) {
            expand_rule(expansion, text + 1, length);
        }
        text += length + 2;
    }
}

char *write_text(writer_t *writer, const char *pattern) {
    expansion_t expansion = {.writer = writer};
    expand(&expansion, pattern);
    log_byte(&expansion.text, '\0');
    return (char *)expansion.text.bytes;
}
