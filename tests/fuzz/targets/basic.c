/* basic.c: BASIC's compiler and engine. Lines with a number are the program, in the order given and
   with no check at all; codes from 80 up act as tokens. The other lines are typed after RUN. */
#include "formats/listings/program.h"
#include "fuzz.h"

#include <string.h>

enum {
    T_STATES_ALLOWED = 6000000,
    LONGEST_LINE = 4096,
};

static void add_line(buffer_t *program, const uint8_t *text, size_t length) {
    uint8_t tokens[LONGEST_LINE];
    program_line_t line = {.tokens = tokens};
    for (; length > 0 && *text >= '0' && *text <= '9'; text++, length--) {
        line.number = (uint16_t)(line.number * 10 + (*text - '0'));
    }
    line.length = nascom_basic_tokenise(text, smaller(length, sizeof tokens), tokens, NULL);
    line.length = strnlen((const char *)tokens, line.length);
    nascom_append_program_line(program, &line);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    buffer_t program = {0};
    buffer_t keys = {0};
    nascom_append_format(&keys, "RUN\r");
    for (size_t at = 0; at < size;) {
        const uint8_t *end = memchr(data + at, '\n', size - at);
        size_t length = end != NULL ? (size_t)(end - data) - at : size - at;
        if (data[at] >= '0' && data[at] <= '9') {
            add_line(&program, data + at, length);
        } else {
            nascom_append(&keys, data + at, length);
            append_byte(&keys, '\r');
        }
        at += length + 1;
    }
    append_word(&program, 0);

    nascom_t *machine = fresh_machine(IN_BASIC);
    if (nascom_basic_load(machine, program.bytes.data, program.bytes.size, NULL)) {
        nascom_insert_tape(machine, data, size, NULL);
        nascom_queue_keys(machine, keys.bytes.data, keys.bytes.size);
        run_and_inspect(machine, T_STATES_ALLOWED);
    }
    nascom_free_bytes(&keys.bytes);
    nascom_free_bytes(&program.bytes);
    return 0;
}
