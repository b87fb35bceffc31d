/* basic_expressions.c: BASIC's expressions and assignments, for a debugger.

   The machine may have stopped anywhere, even in the middle of a statement, and a mistake must not
   end its program. So its RAM is copied to a scratch machine, whose BASIC is called as machine code
   would call it. The workspace is the same in the owner's ROM, so this serves that too. */
#include "firmware/basic/memory/text.h"
#include "firmware/basic/rom/steps.h"
#include "firmware/basic/tools/inspect.h"
#include "nascom/text.h"

enum {
    MOST_TOKENS = 72, /* the line buffer's size */
    LONGEST_TEXT = 1024,
    PATIENCE = 40000000, /* T-states */
    RETURN_ADDRESS = VIDEO_RAM,
};

bool nascom_basic_has_stack(const nascom_t *machine) {
    return nascom_basic_is_started(machine) && free_room(machine) >= 0 &&
           machine->cpu.sp <= read_word(machine, STRINGS_FLOOR);
}

/* Puts the text where a direct line would be. */
static bool put_text(nascom_t *scratch, const char *text, nascom_error_t *error) {
    uint8_t codes[LONGEST_TEXT], tokens[LONGEST_TEXT + 1];
    text += strspn(text, " \t");
    size_t length = strlen(text);
    if (length <= LONGEST_TEXT) {
        length = nascom_codes_of_text((const uint8_t *)text, length, codes);
        length = nascom_basic_tokenise(codes, length, tokens, NULL);
    }
    if (length > MOST_TOKENS) {
        return nascom_fail(error, NULL, 0,
                           "it is too long: the limit is %d characters, with a keyword as one",
                           MOST_TOKENS);
    }
    tokens[length] = 0;
    nascom_write_bytes(scratch, LINE_BUFFER, tokens, length + 1);
    return true;
}

static bool fail_as_basic(basic_error_t code, nascom_error_t *error) {
    const error_text_t *text = &nascom_error_texts[code];
    return nascom_fail(error, NULL, 0, "?%s: %s", text->code, text->meaning);
}

/* Calls one of BASIC's routines, which must take all of the text. */
static bool call_routine(nascom_t *scratch, uint16_t routine, nascom_error_t *error) {
    scratch->cpu.hl = LINE_BUFFER;
    call_then(scratch, routine, RETURN_ADDRESS);
    nascom_set_breakpoint(scratch, RETURN_ADDRESS, true);
    nascom_stop_t stop = nascom_run(scratch, PATIENCE, NASCOM_STOP_BASIC_END);
    nascom_basic_report_t report = nascom_basic_report(scratch);
    if (stop == NASCOM_STOP_BASIC_END && report.outcome == NASCOM_BASIC_ERROR) {
        return nascom_fail(error, NULL, 0, "?%s: %s", report.code, report.meaning);
    }
    if (stop != NASCOM_STOP_BREAKPOINT) {
        return nascom_fail(error, NULL, 0, "it calls machine code that does not return");
    }
    return read_byte(scratch, skip_spaces(scratch, scratch->cpu.hl)) == 0 ||
           fail_as_basic(ERROR_SN, error);
}

/* Returns a scratch machine in which `routine` has read `text`, or NULL. */
static nascom_t *try_out(const nascom_t *machine, uint16_t routine, const char *text,
                         nascom_error_t *error) {
    if (!nascom_basic_is_started(machine)) {
        nascom_fail(error, NULL, 0, "BASIC has not been started");
        return NULL;
    }
    nascom_t *scratch = nascom_create(NULL);
    if (scratch == NULL) {
        nascom_fail(error, NULL, 0, "out of memory");
        return NULL;
    }
    memcpy(scratch->bus.memory, machine->bus.memory, RAM_END);
    scratch->cpu.sp =
        nascom_basic_has_stack(machine) ? machine->cpu.sp : read_word(machine, STRINGS_FLOOR);
    if (!put_text(scratch, text, error) || !call_routine(scratch, routine, error)) {
        nascom_destroy(scratch);
        return NULL;
    }
    return scratch;
}

bool nascom_basic_evaluate(const nascom_t *machine, const char *expression,
                           nascom_basic_value_t *value, nascom_error_t *error) {
    nascom_t *scratch = try_out(machine, ROM_EVALUATE, expression, error);
    if (scratch == NULL) {
        return false;
    }
    bool is_string = read_byte(scratch, RESULT_IS_STRING) != 0;
    *value = nascom_value_at(scratch, is_string ? read_word(scratch, RESULT) : RESULT, is_string);
    nascom_destroy(scratch);
    return true;
}

/* ---- Assignments ---- */

static bool is_between_statements(const nascom_t *machine) {
    uint16_t pc = machine->cpu.pc;
    return pc == ROM_RUN_ON || pc == ROM_RUN_STATEMENT ||
           read_word(machine, CURRENT_LINE) == DIRECT_LINE;
}

/* A new variable moves the arrays, and collecting garbage moves the strings. */
static bool has_moved_things(const nascom_t *before, const nascom_t *after) {
    uint16_t arrays = read_word(before, ARRAYS_START);
    if (read_word(after, ARRAYS_START) != arrays && read_word(before, ARRAYS_END) != arrays) {
        return true;
    }
    for (unsigned at = read_word(before, STRINGS_FREE) + 1U; at <= read_word(before, MEMORY_TOP);
         at++) {
        if (read_byte(before, (uint16_t)at) != read_byte(after, (uint16_t)at)) {
            return true;
        }
    }
    return false;
}

static void copy_back(nascom_t *machine, const nascom_t *scratch, unsigned first, unsigned end) {
    for (unsigned at = first; at < end && at < RAM_END; at++) {
        nascom_poke(machine, (uint16_t)at, read_byte(scratch, (uint16_t)at));
    }
}

bool nascom_basic_assign(nascom_t *machine, const char *assignment, nascom_error_t *error) {
    nascom_t *scratch = try_out(machine, ROM_LET, assignment, error);
    if (scratch == NULL) {
        return false;
    }
    /* An unfinished statement may be holding the address of an element or a string. */
    bool is_safe = is_between_statements(machine) || !has_moved_things(machine, scratch);
    if (is_safe) {
        nascom_drop_caches(machine);
        copy_back(machine, scratch, read_word(scratch, VARIABLES_START),
                  read_word(scratch, ARRAYS_END));
        copy_back(machine, scratch, read_word(scratch, STRINGS_FREE) + 1U,
                  read_word(scratch, MEMORY_TOP) + 1U);
        copy_back(machine, scratch, ARRAYS_START, ARRAYS_END + 2);
        copy_back(machine, scratch, STRINGS_FREE, STRINGS_FREE + 2);
    }
    nascom_destroy(scratch);
    return is_safe || nascom_fail(error, NULL, 0,
                                  "that would move the arrays or the strings, in the middle of a "
                                  "statement: stop at a line first");
}
