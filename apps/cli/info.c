/* info.c: `nascom info`: what a file holds, and its damage. */
#include "cli/subcommands.h"
#include "files/host_files.h"
#include "files/open_file.h"
#include "system/messages.h"

/* Only restoring a snapshot shows whether it is sound. */
static bool check_snapshot(const nascom_file_t *file, const char *path, nascom_error_t *error) {
    nascom_t *machine = nascom_create(NULL);
    bool is_sound = machine != NULL ? nascom_load_file(machine, file, NULL, error)
                                    : set_error(error, path, 0, "out of memory");
    nascom_destroy(machine);
    return is_sound;
}

static bool describe(nascom_file_t *file, const options_t *options, nascom_bytes_t *text,
                     nascom_error_t *error) {
    nascom_find_start(file);
    return (file->format != NASCOM_FORMAT_SNAPSHOT ||
            check_snapshot(file, options->files[0], error)) &&
           nascom_describe_file(file, options->json, text, error);
}

/* A ZIP file's members come first: in JSON, as one more field of the chosen member's object. */
static void print_report(const byte_log_t *members, const nascom_bytes_t *report, bool as_json) {
    if (members->size > 0) {
        printf("%s%.*s%s", as_json ? "{\"members\": " : "", (int)members->size,
               (const char *)members->bytes, as_json ? ",\n " : "");
    }
    if (report->size > 0) {
        size_t opening = as_json && members->size > 0 ? 1 : 0; /* its brace is there already */
        fwrite(report->data + opening, 1, report->size - opening, stdout);
    } else if (as_json) {
        puts("\"format\": \"zip\", \"title\": null, \"damaged\": false, \"files\": []}");
    }
}

int info_main(const options_t *options) {
    nascom_error_t error;
    nascom_file_t *file;
    byte_log_t members = {0};
    nascom_bytes_t text = {0};
    bool is_read = open_input_and_list(options, &file, &members, &error) &&
                   (file == NULL || describe(file, options, &text, &error));
    if (is_read || !options->json) {
        print_report(&members, &text, options->json);
    }
    int status = !is_read                        ? report_error(&error)
                 : file != NULL && file->damaged ? STATUS_FAILED
                                                 : STATUS_DONE;
    clear_log(&members);
    nascom_free_bytes(&text);
    nascom_free_file(file);
    return status;
}
