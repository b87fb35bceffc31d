#include "options/advice.h"

#include "system/messages.h"

#include <string.h>

/* The released nascom_error_t has no room for a code, so a message is known by a phrase of it.
   tests/cli/advice_test.py provokes each one. */
const char *command_line_advice(const char *message) {
    static const struct {
        const char *phrase, *advice;
    } table[] = {
        {"neither numbered lines of BASIC nor a dump", " (for raw bytes, give --address)"},
        {"raw bytes need an address", ": give it with --address, or in a script as FILE@ADDR"},
        {"but is taken as raw bytes", " because of --address"},
        {"it holds nothing called", ": `nascom info` lists what there is"},
        {"and one must be picked", ": `nascom info` lists them, and IMAGE:NAME picks one"},
        {"or start one of its", " as IMAGE:NAME; `nascom info` lists them"},
        {"the disk already has a file", ": --replace replaces it"},
        {"runs off into empty memory", "; if you know where it starts, give --start"},
        {"made with sdcc's own start-up code",
         ": link it with crt0.s from examples/sdcc, as docs/writing-c.md describes"},
        {"where the monitor is",
         ": give a monitor to --monitor-rom, or a character set to --font-rom"},
        {"needs the original monitor ROM", ": name an image with --monitor-rom"},
        {"needs the original BASIC ROM", ": name an image with --basic-rom"},
        {"needs the original disk ROM", ": name an image with --disk-rom"},
    };
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        /* One message may be quoted in another, and then has its advice already. */
        if (strstr(message, table[i].phrase) != NULL && strstr(message, table[i].advice) == NULL) {
            return table[i].advice;
        }
    }
    return "";
}
