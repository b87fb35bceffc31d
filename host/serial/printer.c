#include "serial/printer.h"

#include "files/byte_log.h"
#include "files/output_file.h"
#include "system/messages.h"

#include <stdlib.h>
#include <unistd.h>

struct printer {
    nascom_t *machine;
    const char *path;
    output_file_t stream; /* open only if `path` is one */
    byte_log_t paper;     /* what a file will be given at the end */
    size_t printed;
    bool is_terminal;
    uint8_t line_end; /* the CR or LF that has just ended a line, which the other may follow */
};

/* There is a limit, so that a runaway program cannot fill the disk. */
static bool is_out_of_paper(const printer_t *printer) {
    return printer->printed > BYTE_LOG_LIMIT || printer->paper.overflowed;
}

static void put(printer_t *printer, uint8_t byte) {
    FILE *stream = printer->stream.stream;
    if (stream == NULL) {
        log_byte(&printer->paper, byte);
    } else if (putc(byte, stream) == '\n') {
        fflush(stream); /* someone may be reading as it prints */
    }
}

static void print(void *context, uint8_t byte) {
    printer_t *printer = context;
    printer->printed += !is_out_of_paper(printer);
    if (byte == '\0' || is_out_of_paper(printer)) {
        return;
    }
    if (byte != '\r' && byte != '\n') {
        bool could_drive_terminal = (byte < ' ' && byte != '\t') || byte > '~';
        put(printer, printer->is_terminal && could_drive_terminal ? '?' : byte);
        printer->line_end = 0;
    } else if (printer->line_end != 0 && printer->line_end != byte) {
        printer->line_end = 0;
    } else {
        put(printer, '\n');
        printer->line_end = byte;
    }
}

printer_t *open_printer(nascom_t *machine, const char *path, nascom_error_t *error) {
    printer_t *printer = calloc(1, sizeof *printer);
    if (printer == NULL) {
        set_error(error, NULL, 0, "out of memory");
        return NULL;
    }
    if (!open_output(&printer->stream, path, error)) {
        free(printer);
        return NULL;
    }
    printer->machine = machine;
    printer->path = path;
    printer->is_terminal = isatty(fileno(printer->stream.stream));
    if (!is_stream(path)) {
        abandon_output(&printer->stream); /* it has shown that the file can be written */
    }
    nascom_attach_printer(machine, print, printer);
    return printer;
}

static bool deliver(printer_t *printer, nascom_error_t *error) {
    const byte_log_t *paper = &printer->paper;
    if (printer->stream.stream != NULL) {
        return commit_output(&printer->stream, error);
    }
    return paper->size == 0 || write_file(printer->path, paper->bytes, paper->size, error);
}

bool close_printer(printer_t *printer, nascom_error_t *error) {
    nascom_attach_printer(printer->machine, NULL, NULL);
    bool whole = deliver(printer, error);
    if (whole && is_out_of_paper(printer)) {
        whole = set_error(error, printer->path, 0, "the printer ran out of paper after %d MiB",
                          BYTE_LOG_LIMIT >> 20);
    }
    clear_log(&printer->paper);
    free(printer);
    return whole;
}
