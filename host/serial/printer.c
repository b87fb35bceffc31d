#include "serial/printer.h"

#include "files/host_files.h"
#include "system/messages.h"

#include <stdlib.h>
#include <unistd.h>

enum {
    PAPER_MEGABYTES = 64 /* so that a runaway program cannot fill the disk */
};

struct printer {
    nascom_t *machine;
    output_file_t paper;
    size_t printed;
    bool is_terminal;
    uint8_t line_end; /* the CR or LF that has just ended a line, which the other may follow */
};

static bool is_out_of_paper(const printer_t *printer) {
    return printer->printed > (size_t)PAPER_MEGABYTES << 20;
}

static void print(void *context, uint8_t byte) {
    printer_t *printer = context;
    printer->printed += !is_out_of_paper(printer);
    if (byte == '\0' || is_out_of_paper(printer)) {
        return;
    }
    if (byte != '\r' && byte != '\n') {
        bool could_drive_terminal = (byte < ' ' && byte != '\t') || byte > '~';
        putc(printer->is_terminal && could_drive_terminal ? '?' : byte, printer->paper.stream);
        printer->line_end = 0;
    } else if (printer->line_end != 0 && printer->line_end != byte) {
        printer->line_end = 0;
    } else {
        putc('\n', printer->paper.stream);
        printer->line_end = byte;
        if (printer->paper.temporary == NULL) {
            fflush(printer->paper.stream); /* someone may be reading as it prints */
        }
    }
}

printer_t *open_printer(nascom_t *machine, const char *path, nascom_error_t *error) {
    printer_t *printer = calloc(1, sizeof *printer);
    if (printer == NULL) {
        set_error(error, NULL, 0, "out of memory");
        return NULL;
    }
    if (!open_output(&printer->paper, path, error)) {
        free(printer);
        return NULL;
    }
    printer->machine = machine;
    printer->is_terminal = isatty(fileno(printer->paper.stream));
    nascom_attach_printer(machine, print, printer);
    return printer;
}

bool close_printer(printer_t *printer, nascom_error_t *error) {
    const char *path = printer->paper.path;
    nascom_attach_printer(printer->machine, NULL, NULL);
    bool whole = commit_output(&printer->paper, error);
    if (whole && is_out_of_paper(printer)) {
        whole =
            set_error(error, path, 0, "the printer ran out of paper after %d MB", PAPER_MEGABYTES);
    }
    free(printer);
    return whole;
}
