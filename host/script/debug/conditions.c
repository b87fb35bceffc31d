#include "script/debug/conditions.h"

#include <ctype.h>
#include <string.h>

#define SPACES " \t"

static bool starts_with_if(const char *word) {
    return tolower((unsigned char)word[0]) == 'i' && tolower((unsigned char)word[1]) == 'f' &&
           (word[2] == '\0' || strchr(SPACES "([{", word[2]) != NULL);
}

bool script_split_condition(script_t *script, const char *text, point_text_t *parts) {
    text += strspn(text, SPACES);
    const char *word = text;
    do {
        word += strcspn(word, SPACES);
        word += strspn(word, SPACES);
    } while (*word != '\0' && !starts_with_if(word));
    snprintf(parts->place, sizeof parts->place, "%.*s", (int)(word - text), text);
    parts->condition = *word != '\0' ? word + 2 + strspn(word + 2, SPACES) : NULL;
    return parts->condition == NULL || *parts->condition != '\0' ||
           script_fail(script, "the condition is missing after `if`");
}

/* That no DEF defines a function is true only of the one line that is being checked. */
static void note_failure(void *context, const nascom_basic_finding_t *finding) {
    if (finding->severity != NASCOM_BASIC_WARNING && strncmp(finding->message, "?UF", 3) != 0) {
        set_error(context, NULL, 0, "%s", finding->message);
    }
}

/* Compiling finds every fault of syntax or type. */
static bool compiles(nascom_t *machine, const char *condition, nascom_error_t *error) {
    char listing[LONGEST_CONDITION + 16];
    size_t size = (size_t)snprintf(listing, sizeof listing, "1 A=%s", condition);
    nascom_file_t *file =
        nascom_read_file(NULL, (const uint8_t *)listing, size,
                         &(nascom_read_options_t){.format = NASCOM_FORMAT_LISTING}, error);
    if (file == NULL) {
        return false;
    }
    error->message[0] = '\0';
    bool is_checked =
        nascom_basic_load(machine, file->items[0]->program, file->items[0]->program_size, error) &&
        nascom_basic_check(machine, note_failure, error, error);
    nascom_free_file(file);
    return is_checked && error->message[0] == '\0';
}

/* Trying finds a text that is too long, or more than an expression. BASIC's other errors, such as
   ?/0, may be gone by the time that the program is there. */
static bool is_one_expression(const nascom_t *machine, const char *condition,
                              nascom_error_t *error) {
    nascom_basic_value_t value;
    return nascom_basic_evaluate(machine, condition, &value, error) ||
           (error->message[0] == '?' && strncmp(error->message, "?SN", 3) != 0);
}

/* The user's BASIC may not have started, so this is done in a machine of its own. */
static bool check_basic(script_t *script, const char *condition) {
    nascom_t *machine = nascom_create(NULL);
    nascom_error_t error = {.message = "out of memory"};
    bool is_sound = machine != NULL && nascom_basic_start(machine) &&
                    compiles(machine, condition, &error) &&
                    is_one_expression(machine, condition, &error);
    nascom_destroy(machine);
    return is_sound || script_fail(script, "%s", error.message);
}

bool script_add_condition(script_t *script, conditions_t *conditions, const char *text,
                          bool is_basic, uint8_t *number) {
    *number = 0;
    if (text == NULL) {
        return true;
    }
    if (strlen(text) > LONGEST_CONDITION) {
        return script_fail(script, "the condition is too long: the limit is %d characters",
                           LONGEST_CONDITION);
    }
    expression_t expression = {0};
    if (!(is_basic ? check_basic(script, text)
                   : script_read_expression(script, text, &expression))) {
        return false;
    }
    for (int unused = 1; unused <= MOST_CONDITIONS; unused++) {
        if (memchr(conditions->number_at, unused, POINT_COUNT) == NULL) {
            snprintf(conditions->list[unused - 1].text, LONGEST_CONDITION + 1, "%s", text);
            conditions->list[unused - 1].expression = expression;
            *number = (uint8_t)unused;
            return true;
        }
    }
    return script_fail(script, "too many conditions: the limit is %d", MOST_CONDITIONS);
}

const char *condition_text(const conditions_t *conditions, uint16_t point) {
    unsigned number = conditions->number_at[point];
    return number != 0 ? conditions->list[number - 1].text : "";
}

bool script_condition_is_met(script_t *script, const conditions_t *conditions, uint16_t point) {
    if (conditions->number_at[point] == 0) {
        return true;
    }
    const expression_t *expression = &conditions->list[conditions->number_at[point] - 1].expression;
    const char *text = condition_text(conditions, point);
    uint16_t value;
    if (expression->count > 0 && evaluate_expression(expression, script_machine(script), &value)) {
        return value != 0;
    }
    nascom_error_t error = {.message = "division by zero"};
    nascom_basic_value_t result;
    if (expression->count == 0 &&
        nascom_basic_evaluate(script_machine(script), text, &result, &error)) {
        return result.number != 0;
    }
    fprintf(script_out(script), "The condition `%s` has failed: %s\n", text, error.message);
    return true;
}
