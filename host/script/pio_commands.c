/* pio_commands.c: plays the part of a device on the parallel ports. */
#include "script/script.h"

#include <ctype.h>
#include <string.h>

static void print_port(script_t *script, nascom_pio_port_t port) {
    static const char *const modes[] = {[NASCOM_PIO_OUTPUT] = "output",
                                        [NASCOM_PIO_INPUT] = "input",
                                        [NASCOM_PIO_BIDIRECTIONAL] = "bidirectional",
                                        [NASCOM_PIO_BITS] = "bits"};
    nascom_pio_status_t status = nascom_pio_status(script_machine(script), port);
    FILE *out = script_out(script);
    fprintf(out, "%c: mode %d (%s) pins=%02X in=%02X out=%02X ready=%d", 'A' + port, status.mode,
            modes[status.mode], status.pins, status.input, status.output, status.ready);
    if (status.mode == NASCOM_PIO_BITS) {
        fprintf(out, " inputs=%02X monitored=%02X", status.input_pins, status.monitored_pins);
    }
    fprintf(out, " vector=%02X interrupt=%s%s%s\n", status.vector,
            status.interrupt_enabled ? "on" : "off", status.interrupt_pending ? ",pending" : "",
            status.in_service ? ",in-service" : "");
}

static bool run_pio(script_t *script, const char *text) {
    nascom_t *machine = script_machine(script);
    text += strspn(text, " \t");
    if (*text == '\0') {
        print_port(script, NASCOM_PIO_A);
        print_port(script, NASCOM_PIO_B);
        return true;
    }
    int letter = toupper((unsigned char)*text);
    if (strcspn(text, " \t") != 1 || (letter != 'A' && letter != 'B')) {
        return script_fail(script, "`%.40s` names no port: give A or B", text);
    }
    nascom_pio_port_t port = letter == 'A' ? NASCOM_PIO_A : NASCOM_PIO_B;
    text += 1 + strspn(text + 1, " \t");
    if (*text == '\0') {
        nascom_pio_strobe(machine, port);
        return true;
    }
    uint32_t byte;
    if (!script_take_hex(script, &text, "a byte", 0xFF, &byte) || !script_take_end(script, text)) {
        return false;
    }
    nascom_pio_set_pins(machine, port, (uint8_t)byte);
    /* While A is bidirectional, B's strobe is the one that puts a byte into A. */
    if (nascom_pio_status(machine, NASCOM_PIO_A).mode != NASCOM_PIO_BIDIRECTIONAL) {
        nascom_pio_strobe(machine, port);
    } else if (port == NASCOM_PIO_A) {
        nascom_pio_strobe(machine, NASCOM_PIO_B);
    }
    return true;
}

static const script_command_t commands[] = {
    {"pio", "[A|B [BYTE]]", "Put BYTE on a port and strobe it; alone, show both", run_pio},
};

const script_family_t script_pio_family = {
    .title = "The parallel ports", .commands = commands, .count = COUNT_OF(commands)};
