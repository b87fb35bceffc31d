#include "options/options.h"

#include "files/source.h"
#include "options/advice.h"
#include "options/spelling.h"
#include "system/messages.h"

#include <ctype.h>
#include <getopt.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MOST_OPTIONS = 96,
    FIRST_LONG_CODE = 256, /* getopt_long returns this plus the row, to keep clear of letters */
    HELP_COLUMN = 29,
    MOST_COUNT = 4000000,
};

/* ---- Help ---- */

static void print_form(const subcommand_t *subcommand, const char *options) {
    bool named = subcommand->name != NULL;
    printf("nascom %s%s%s%s", named ? subcommand->name : "", named ? " " : "", options,
           subcommand->operands);
}

static void print_summary(int column, const char *summary) {
    if (column >= HELP_COLUMN - 1) {
        putchar('\n');
        column = 0;
    }
    printf("%*s%s\n", HELP_COLUMN - column, "", summary);
}

static void print_option(const option_t *option) {
    int column = option->letter != 0 ? printf("  -%c, ", option->letter) : printf("      ");
    column += printf("--%s", option->name);
    if (option->argument != NULL) {
        column += printf(" %s", option->argument);
    }
    print_summary(column, option->summary);
}

static void print_help(const subcommand_t *chosen, const subcommand_t *subcommands, size_t count) {
    printf("Usage: ");
    print_form(chosen, "[OPTIONS] ");
    printf("\n%s.\n", chosen->summary);
    if (chosen->name == NULL && count > 0) {
        printf("\nSubcommands, each with its own --help:\n");
        for (size_t i = 0; i < count; i++) {
            print_summary(printf("  %s %s", subcommands[i].name, subcommands[i].operands),
                          subcommands[i].summary);
        }
    }
    printf("\nOptions:\n");
    for (size_t i = 0; i < option_count; i++) {
        if (option_table[i].subcommands & chosen->bit) {
            print_option(&option_table[i]);
        }
    }
    printf("\nExample:\n  %s\n", chosen->example);
}

static _Noreturn void end_with_hint(const subcommand_t *subcommand) {
    bool named = subcommand != NULL && subcommand->name != NULL;
    fprintf(stderr, "Try `nascom %s%s--help`.\n", named ? subcommand->name : "", named ? " " : "");
    exit(STATUS_BAD_INPUT);
}

/* ---- Values ---- */

static bool parse_address(const char *text, address_option_t *address) {
    char *end;
    unsigned long value = strtoul(text, &end, 16);
    *address = (address_option_t){true, (uint16_t)value};
    return isxdigit((unsigned char)*text) && value <= 0xFFFF &&
           (*end == '\0' || strcasecmp(end, "h") == 0);
}

static bool parse_count(const char *text, unsigned *count) {
    char *end;
    unsigned long value = strtoul(text, &end, 10);
    *count = (unsigned)value;
    return isdigit((unsigned char)*text) && value > 0 && value <= MOST_COUNT && *end == '\0';
}

static bool parse_size(const char *text, size_option_t *size) {
    char *end;
    unsigned long value = strtoul(text, &end, 10);
    bool in_k = strcasecmp(end, "k") == 0 || strcasecmp(end, "kb") == 0;
    *size = (size_option_t){true, (unsigned)(in_k ? value * 1024 : value)};
    return isdigit((unsigned char)*text) && value <= MOST_COUNT && (in_k || *end == '\0');
}

static bool parse_number(const char *text, double *number) {
    char *end;
    *number = strtod(text, &end);
    return *end == '\0' && isfinite(*number) && *number > 0;
}

static bool parse_choice(const char *text, const char *words, unsigned *choice) {
    for (*choice = 1; *words != '\0'; ++*choice) {
        size_t length = strcspn(words, "|");
        if (length == strlen(text) && strncasecmp(words, text, length) == 0) {
            return true;
        }
        words += length + (words[length] == '|');
    }
    return false;
}

static bool add_word(const char *text, list_option_t *list) {
    if (list->count == MOST_REPEATS) {
        return false;
    }
    list->words[list->count++] = text;
    return true;
}

/* Returns NULL, or what the option takes if `text` is not that. */
static const char *store(const option_t *option, const char *text, options_t *options) {
    void *field = (char *)options + option->field;
    switch (option->kind) {
    case OPTION_FLAG:
        *(bool *)field = true;
        return NULL;
    case OPTION_TEXT:
        *(const char **)field = text;
        return *text != '\0' ? NULL : option->argument;
    case OPTION_LIST:
        return add_word(text, field) ? NULL : "eight values at most";
    case OPTION_ADDRESS:
        return parse_address(text, field) ? NULL : "a hexadecimal address from 0 to FFFF";
    case OPTION_COUNT:
        return parse_count(text, field) ? NULL : "a whole number from 1 to 4000000";
    case OPTION_SIZE:
        return parse_size(text, field) ? NULL : "a size such as 32K";
    case OPTION_NUMBER:
        return parse_number(text, field) ? NULL : "a number above zero";
    case OPTION_CHOICE:
        return parse_choice(text, option->argument, field) ? NULL : option->argument;
    }
    return NULL;
}

/* ---- The command line ---- */

static const option_t *option_of(int code) {
    for (size_t i = 0; i < option_count; i++) {
        if (code == FIRST_LONG_CODE + (int)i || (code != 0 && code == option_table[i].letter)) {
            return &option_table[i];
        }
    }
    return NULL;
}

static void complain_of_long_option(const char *word) {
    char name[40];
    const char *start = word + strspn(word, "-");
    snprintf(name, sizeof name, "%.*s", (int)strcspn(start, "="), start);
    guess_t guess = {.typed = name};
    for (size_t i = 0; i < option_count; i++) {
        consider_word(&guess, option_table[i].name);
    }
    if (guess.best != NULL) {
        report(NULL, 0, "there is no option %s; did you mean --%s?", word, guess.best);
    } else {
        report(NULL, 0, "there is no option %s", word);
    }
}

static void complain_of_option(int code, const char *word) {
    const option_t *option = option_of(optopt);
    if (option != NULL) {
        report(NULL, 0, "--%s %s %s", option->name, code == ':' ? "needs" : "takes",
               code == ':' ? option->argument : "no value");
    } else if (optopt != 0) {
        report(NULL, 0, "there is no option -%c", optopt);
    } else {
        complain_of_long_option(word);
    }
}

/* Stores every option, marks its row in `given`, and leaves the operands from argv[optind] on. */
static void read_options(int argc, char **argv, options_t *options, bool *given) {
    struct option long_options[MOST_OPTIONS + 1] = {{0}};
    char letters[2 * MOST_OPTIONS + 2] = ":";
    size_t letter_count = 1;
    for (size_t i = 0; i < option_count; i++) {
        const option_t *option = &option_table[i];
        bool has_value = option->kind != OPTION_FLAG;
        long_options[i] = (struct option){option->name, has_value ? required_argument : no_argument,
                                          NULL, FIRST_LONG_CODE + (int)i};
        if (option->letter != 0) {
            letters[letter_count++] = option->letter;
            if (has_value) {
                letters[letter_count++] = ':';
            }
        }
    }
    for (int code; (code = getopt_long(argc, argv, letters, long_options, NULL)) != -1;) {
        const option_t *option = option_of(code);
        if (option == NULL) {
            complain_of_option(code, argv[optind - 1]);
            end_with_hint(NULL);
        }
        const char *wanted = store(option, optarg, options);
        if (wanted != NULL) {
            report(NULL, 0, "--%s takes %s, not `%s`", option->name, wanted, optarg);
            end_with_hint(NULL);
        }
        given[option - option_table] = true;
    }
}

/* Any other first word is a file for the front ends, unless it looks like a slip. */
static void refuse_mistyped_subcommand(const char *word, const subcommand_t *subcommands,
                                       size_t count) {
    struct stat status;
    if (count == 0 || strpbrk(word, "./") != NULL || find_host_file(word, &status)) {
        return;
    }
    guess_t guess = {.typed = word};
    consider_word(&guess, "help");
    for (size_t i = 0; i < count; i++) {
        consider_word(&guess, subcommands[i].name);
    }
    if (guess.best != NULL) {
        report(NULL, 0, "there is no subcommand or file `%s`; did you mean `nascom %s`?", word,
               guess.best);
        end_with_hint(NULL);
    }
}

static const subcommand_t *take_subcommand(options_t *options, const subcommand_t *subcommands,
                                           size_t count) {
    if (options->file_count > 0 && strcmp(options->files[0], "help") == 0) {
        options->help = true;
        options->files++;
        options->file_count--;
    }
    for (size_t i = 0; i < count && options->file_count > 0; i++) {
        if (strcmp(options->files[0], subcommands[i].name) == 0) {
            options->files++;
            options->file_count--;
            return &subcommands[i];
        }
    }
    if (options->file_count > 0) {
        refuse_mistyped_subcommand(options->files[0], subcommands, count);
    }
    return &front_end_subcommand;
}

static void check_operands(const subcommand_t *subcommand, const options_t *options) {
    size_t least = 0, most = 0;
    for (const char *word = subcommand->operands; *word != '\0'; word += strspn(word, " ")) {
        least += *word != '[';
        most++;
        word += strcspn(word, " ");
    }
    if (options->file_count < least) {
        report(NULL, 0, "%s needs %s", subcommand->name, subcommand->operands);
        end_with_hint(subcommand);
    }
    if (options->file_count > most && strstr(subcommand->operands, "...") == NULL) {
        report(NULL, 0, "%s takes only %s, so `%s` is one too many", subcommand->name,
               subcommand->operands, options->files[most]);
        end_with_hint(subcommand);
    }
}

const subcommand_t *parse_options(int argc, char **argv, const subcommand_t *subcommands,
                                  size_t count, options_t *options) {
    set_adviser(command_line_advice);
    *options = (options_t){0};
    bool given[MOST_OPTIONS] = {0};
    read_options(argc, argv, options, given);
    options->files = argv + optind;
    options->file_count = (size_t)(argc - optind);
    const subcommand_t *subcommand = take_subcommand(options, subcommands, count);

    if (options->help) {
        print_help(subcommand, subcommands, count);
        exit(finish_output(STATUS_DONE));
    }
    if (options->version) {
        printf("nascom %s\n", nascom_version());
        exit(finish_output(STATUS_DONE));
    }
    for (size_t i = 0; i < option_count; i++) {
        if (given[i] && !(option_table[i].subcommands & subcommand->bit)) {
            report(NULL, 0, "--%s does not go with %s", option_table[i].name,
                   subcommand->name != NULL ? subcommand->name : "the interactive machine");
            end_with_hint(subcommand);
        }
    }
    check_operands(subcommand, options);
    return subcommand;
}
