/* check.c: `nascom check` and `nascom renumber`, which load a BASIC program and do not run it. */
#include "cli/subcommands.h"
#include "files/host_files.h"
#include "files/open_file.h"
#include "system/messages.h"

#include <ctype.h>
#include <stdlib.h>

typedef struct {
    const options_t *options;
    const char *name;
    nascom_file_t *file;
    nascom_t *machine;
    bool has_errors;
} job_t;

static void on_finding(void *context, const nascom_basic_finding_t *finding) {
    job_t *job = context;
    static const char *const labels[] = {[NASCOM_BASIC_WARNING] = "warning",
                                         [NASCOM_BASIC_RISK] = "risk",
                                         [NASCOM_BASIC_FAILURE] = "error"};
    job->has_errors |= finding->severity != NASCOM_BASIC_WARNING;
    report(job->name, nascom_file_line(job->file, finding->line), "%s in %u: %s",
           labels[finding->severity], finding->line, finding->message);
}

static bool load_program(job_t *job, nascom_error_t *error) {
    job->file = open_input(job->options, error);
    if (job->file == NULL) {
        return false;
    }
    const nascom_item_t *program = NULL;
    for (size_t i = job->file->item_count; i-- > 0;) {
        program = job->file->items[i]->program != NULL ? job->file->items[i] : program;
    }
    if (program == NULL) {
        return set_error(error, job->name, 0,
                         "there is no BASIC program; `nascom info` says what the file holds");
    }
    job->machine = nascom_create(NULL);
    if (job->machine == NULL || !nascom_basic_start(job->machine)) {
        return set_error(error, NULL, 0, "out of memory");
    }
    return nascom_basic_load(job->machine, program->program, program->program_size, error);
}

static int with_program(const options_t *options, bool (*work)(job_t *, nascom_error_t *)) {
    job_t job = {.options = options, .name = input_name(options->files[0])};
    nascom_error_t error;
    int status = STATUS_DONE;
    if (!load_program(&job, &error) || !work(&job, &error)) {
        error.file_name = error.file_name != NULL ? error.file_name : job.name;
        status = report_error(&error);
    } else if (job.has_errors || job.file->damaged) {
        status = STATUS_FAILED;
    }
    nascom_destroy(job.machine);
    nascom_free_file(job.file);
    return status;
}

static bool check(job_t *job, nascom_error_t *error) {
    return nascom_basic_check(job->machine, on_finding, job, error);
}

/* Appends the commands that a listing has with no line number. They are written first. */
static bool write_unnumbered_lines(const nascom_file_t *file, nascom_bytes_t *text,
                                   nascom_error_t *error) {
    if (file->format != NASCOM_FORMAT_LISTING) {
        return true;
    }
    bool written = nascom_write_file(file, NASCOM_FORMAT_LISTING, NULL, text, error);
    size_t size = 0;
    while (size < text->size && isupper(text->data[size])) {
        while (text->data[size++] != '\n') {
        }
    }
    text->size = size;
    return written;
}

static bool renumber(job_t *job, nascom_error_t *error) {
    enum {
        USUAL = 10
    };
    static uint8_t program[0x10000];
    const options_t *options = job->options;
    unsigned step = options->step != 0 ? options->step : USUAL;
    nascom_bytes_t text = {0};
    bool is_done =
        nascom_basic_renumber(job->machine, options->first != 0 ? options->first : USUAL, step,
                              on_finding, job, error) &&
        write_unnumbered_lines(job->file, &text, error) &&
        nascom_write_listing(program, nascom_basic_program(job->machine, program, sizeof program),
                             &text, error) &&
        write_file(options->file_count > 1 ? options->files[1] : "-",
                   text.size > 0 ? (void *)text.data : "", text.size, error);
    nascom_free_bytes(&text);
    return is_done;
}

int check_main(const options_t *options) {
    return with_program(options, check);
}

int renumber_main(const options_t *options) {
    return with_program(options, renumber);
}
