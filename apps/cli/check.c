/* check.c: `nascom check` and `nascom renumber`, which load a BASIC program and do not run it. */
#include "cli/subcommands.h"
#include "files/host_files.h"
#include "files/open_file.h"
#include "system/messages.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const options_t *options;
    const char *name;
    source_t source;
    nascom_file_t *file;
    const nascom_item_t *program;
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

static bool find_program(job_t *job, nascom_error_t *error) {
    job->file = parse_source(&job->source, (nascom_read_options_t){.warn = warn_on_stderr}, error);
    if (job->file == NULL) {
        return false;
    }
    for (size_t i = 0; i < job->file->item_count; i++) {
        if (job->file->items[i]->program != NULL) {
            job->program = job->file->items[i];
            return true;
        }
    }
    return set_error(error, job->name, 0,
                     "there is no BASIC program; `nascom info` says what the file holds");
}

static int with_program(const options_t *options, const char *path,
                        bool (*work)(job_t *, nascom_error_t *)) {
    job_t job = {.options = options, .name = input_name(path)};
    nascom_error_t error;
    if (!open_source(path, &(source_options_t){.warn = warn_on_stderr}, &job.source, &error)) {
        return report_error(&error);
    }
    int status = STATUS_DONE;
    if (!find_program(&job, &error) || !work(&job, &error)) {
        error.file_name = error.file_name != NULL ? error.file_name : job.name;
        status = report_error(&error);
    } else if (job.has_errors || job.file->damaged) {
        status = STATUS_FAILED;
    }
    nascom_free_file(job.file);
    close_source(&job.source);
    return status;
}

static bool check(job_t *job, nascom_error_t *error) {
    nascom_t *machine = nascom_create(NULL);
    bool is_done =
        ((machine != NULL && nascom_basic_start(machine)) ||
         set_error(error, NULL, 0, "out of memory")) &&
        nascom_basic_load(machine, job->program->program, job->program->program_size, error) &&
        nascom_basic_check(machine, on_finding, job, error);
    nascom_destroy(machine);
    return is_done;
}

static bool renumber_text(job_t *job, const uint8_t *text, size_t size, nascom_error_t *error) {
    enum {
        USUAL = 10
    };
    const options_t *options = job->options;
    nascom_bytes_t out = {0};
    bool is_done = nascom_renumber_listing(
                       job->name, text, size, options->first != 0 ? options->first : USUAL,
                       options->step != 0 ? options->step : USUAL, on_finding, job, &out, error) &&
                   write_file(options->file_count > 1 ? options->files[1] : "-",
                              out.size > 0 ? (void *)out.data : "", out.size, error);
    nascom_free_bytes(&out);
    return is_done;
}

/* A program in any other format is listed first. */
static bool renumber(job_t *job, nascom_error_t *error) {
    if (job->file->format == NASCOM_FORMAT_LISTING) {
        return renumber_text(job, job->source.bytes.data, job->source.bytes.size, error);
    }
    nascom_bytes_t listing = {0};
    bool is_done =
        nascom_write_listing(job->program->program, job->program->program_size, &listing, error) &&
        renumber_text(job, listing.data, listing.size, error);
    nascom_free_bytes(&listing);
    return is_done;
}

/* Every file is checked, and the worst status counts. */
int check_main(const options_t *options) {
    int worst = STATUS_DONE;
    for (size_t i = 0; i < options->file_count; i++) {
        int status = with_program(options, options->files[i], check);
        worst = status > worst ? status : worst;
    }
    return worst;
}

/* A tape or a disk may hold more than its one program, and a listing in its place would lose that.
 */
static bool is_other_format(const char *path) {
    uint8_t *bytes = strcmp(path, "-") != 0 ? malloc(NASCOM_MAX_FILE_SIZE) : NULL;
    size_t size = bytes != NULL ? peek_file(path, bytes, NASCOM_MAX_FILE_SIZE) : 0;
    nascom_format_t format = nascom_detect_format(bytes, size);
    bool is_other =
        is_zip(bytes, size) || (format != NASCOM_FORMAT_UNKNOWN && format != NASCOM_FORMAT_LISTING);
    free(bytes);
    return is_other;
}

int renumber_main(const options_t *options) {
    if (options->file_count > 1 && is_other_format(options->files[1])) {
        report(options->files[1], 0, "it is not a listing, so renumber will not write one over it");
        return STATUS_BAD_INPUT;
    }
    return with_program(options, options->files[0], renumber);
}
