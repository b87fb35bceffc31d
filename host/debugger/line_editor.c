#include "debugger/line_editor.h"

#include "script/addresses.h"
#include "system/libraries.h"

#include <histedit.h>
#include <limits.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

enum {
    HISTORY_LINES = 1000,
    MOST_LISTED = 200,
    LIST_WIDTH = 78
};

static struct {
    LIBRARY_FUNCTION(el_init);
    LIBRARY_FUNCTION(el_end);
    LIBRARY_FUNCTION(el_set);
    LIBRARY_FUNCTION(el_source);
    LIBRARY_FUNCTION(el_gets);
    LIBRARY_FUNCTION(el_line);
    LIBRARY_FUNCTION(el_insertstr);
    LIBRARY_FUNCTION(el_deletestr);
    LIBRARY_FUNCTION(history_init);
    LIBRARY_FUNCTION(history_end);
    LIBRARY_FUNCTION(history);
    unsigned char (*complete_file)(EditLine *, int);
} libedit;

static struct {
    script_t *script;
    EditLine *line; /* NULL without libedit */
    History *history;
    char history_path[PATH_MAX]; /* empty if there is nowhere to keep it */
    const char *prompt;
} editor;

/* ---- Completion ---- */

/* Gives the words of one kind in turn, then NULL. */
typedef const char *word_list_t(size_t index);

static const script_command_t *command_at(size_t index) {
    for (const script_family_t *const *family = script_families; *family != NULL; family++) {
        if (index < (*family)->count) {
            return &(*family)->commands[index];
        }
        index -= (*family)->count;
    }
    return NULL;
}

static const char *command_name_at(size_t index) {
    return command_at(index) != NULL ? command_at(index)->name : NULL;
}

static const char *symbol_at(size_t index) {
    return nascom_symbol_at(script_symbols(editor.script), index);
}

static void list_matches(word_list_t *words, const char *start, size_t length) {
    const char *word;
    int column = LIST_WIDTH;
    for (size_t i = 0, listed = 0; listed < MOST_LISTED && (word = words(i)) != NULL; i++) {
        if (strncasecmp(word, start, length) == 0) {
            if (column + strlen(word) > LIST_WIDTH) {
                putchar('\n');
                column = 0;
            }
            column += printf("%s  ", word);
            listed++;
        }
    }
    putchar('\n');
}

/* Extends a word as far as its matches agree, or else lists them. */
static unsigned char complete_word(word_list_t *words, const char *start, size_t length) {
    char common[NASCOM_LONGEST_SYMBOL + 1];
    size_t matches = 0;
    const char *word;
    for (size_t i = 0; (word = words(i)) != NULL; i++) {
        if (strncasecmp(word, start, length) != 0) {
            continue;
        }
        if (matches++ == 0) {
            snprintf(common, sizeof common, "%s", word);
        }
        while (strncasecmp(common, word, strlen(common)) != 0) {
            common[strlen(common) - 1] = '\0';
        }
    }
    if (matches == 0) {
        return CC_ERROR;
    }
    if (matches > 1 && strlen(common) == length) {
        list_matches(words, start, length);
        return CC_REDISPLAY;
    }
    libedit.el_deletestr(editor.line, (int)length);
    libedit.el_insertstr(editor.line, common);
    if (matches == 1) {
        libedit.el_insertstr(editor.line, " ");
    }
    return CC_REFRESH;
}

/* What a command's help says of its arguments tells what can follow it. */
static unsigned char complete(EditLine *line, int key) {
    const LineInfo *text = libedit.el_line(line);
    const char *name = text->buffer, *word = text->cursor;
    while (name < word && *name == ' ') {
        name++;
    }
    while (word > name && !strchr(" =[{(", word[-1])) {
        word--;
    }
    size_t length = text->cursor - word;
    const char *arguments = word == name ? "COMMAND" : "";
    const script_command_t *command;
    for (size_t i = 0; (command = command_at(i)) != NULL; i++) {
        size_t name_length = strlen(command->name);
        if (name + name_length < word && memcmp(name, command->name, name_length) == 0 &&
            name[name_length] == ' ') {
            arguments = command->arguments;
        }
    }
    if (strstr(arguments, "FILE") != NULL) {
        /* It ends a name with a space, which a command would take as part of it. */
        unsigned char action = libedit.complete_file(line, key);
        text = libedit.el_line(line);
        libedit.el_deletestr(line,
                             text->cursor > text->buffer && text->cursor[-1] == ' ' && length > 0);
        return action;
    }
    if (strstr(arguments, "COMMAND") != NULL) {
        return complete_word(command_name_at, word, length);
    }
    bool takes_symbol = strstr(arguments, "ADDR") != NULL || strstr(arguments, "EXPR") != NULL;
    return takes_symbol ? complete_word(symbol_at, word, length) : CC_ERROR;
}

/* ---- History ---- */

static void find_history_file(char path[static PATH_MAX]) {
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    path[0] = '\0';
    if (state != NULL && state[0] == '/') {
        snprintf(path, PATH_MAX, "%s/nascom/history", state);
    } else if (home != NULL && home[0] == '/') {
        snprintf(path, PATH_MAX, "%s/.local/state/nascom/history", home);
    }
    for (char *slash = path; *slash != '\0' && (slash = strchr(slash + 1, '/')) != NULL;) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
}

static void remember(const char *line) {
    HistEvent event;
    if (editor.line != NULL && *line != '\0') {
        libedit.history(editor.history, &event, H_ENTER, line);
        libedit.history(editor.history, &event, H_SAVE, editor.history_path);
    }
}

/* ---- Reading ---- */

static const char *get_prompt(EditLine *line) {
    (void)line;
    return editor.prompt;
}

void open_line_editor(script_t *script) {
    const library_symbol_t symbols[] = {
        LIBRARY_SYMBOL(libedit, el_init),      LIBRARY_SYMBOL(libedit, el_end),
        LIBRARY_SYMBOL(libedit, el_set),       LIBRARY_SYMBOL(libedit, el_source),
        LIBRARY_SYMBOL(libedit, el_gets),      LIBRARY_SYMBOL(libedit, el_line),
        LIBRARY_SYMBOL(libedit, el_insertstr), LIBRARY_SYMBOL(libedit, el_deletestr),
        LIBRARY_SYMBOL(libedit, history_init), LIBRARY_SYMBOL(libedit, history_end),
        LIBRARY_SYMBOL(libedit, history),      {"_el_fn_complete", &libedit.complete_file},
    };
    nascom_error_t error;
    editor.script = script;
    if (!open_library(LIBRARY_EDIT, symbols, COUNT_OF(symbols), &error)) {
        report(NULL, 0, "no history or completion: %s", error.message);
        return;
    }
    setlocale(LC_CTYPE, "");
    editor.history = libedit.history_init();
    editor.line = editor.history ? libedit.el_init("nascom", stdin, stdout, stderr) : NULL;
    if (editor.line == NULL) {
        return;
    }
    HistEvent event;
    find_history_file(editor.history_path);
    libedit.history(editor.history, &event, H_SETSIZE, HISTORY_LINES);
    libedit.history(editor.history, &event, H_SETUNIQUE, 1);
    libedit.history(editor.history, &event, H_LOAD, editor.history_path);
    libedit.el_set(editor.line, EL_EDITOR, "emacs");
    libedit.el_set(editor.line, EL_SIGNAL, 1);
    libedit.el_set(editor.line, EL_PROMPT, get_prompt);
    libedit.el_set(editor.line, EL_HIST, libedit.history, editor.history);
    libedit.el_set(editor.line, EL_ADDFN, "complete", "Complete a word", complete);
    libedit.el_set(editor.line, EL_BIND, "^I", "complete", NULL);
    libedit.el_set(editor.line, EL_BIND, "^R", "em-inc-search-prev", NULL);
    libedit.el_set(editor.line, EL_BIND, "^W", "ed-delete-prev-word", NULL);
    libedit.el_source(editor.line, NULL);
}

void close_line_editor(void) {
    if (editor.line != NULL) {
        libedit.el_end(editor.line);
    }
    if (editor.history != NULL) {
        libedit.history_end(editor.history);
    }
    memset(&editor, 0, sizeof editor);
}

char *edit_line(const char *prompt) {
    char plain[4096];
    const char *typed;
    if (editor.line != NULL) {
        int length;
        editor.prompt = prompt;
        typed = libedit.el_gets(editor.line, &length);
    } else {
        fputs(prompt, stdout);
        fflush(stdout);
        typed = fgets(plain, sizeof plain, stdin);
        clearerr(stdin);
    }
    char *line = typed != NULL ? strndup(typed, strcspn(typed, "\r\n")) : NULL;
    if (line != NULL) {
        remember(line);
    }
    return line;
}
