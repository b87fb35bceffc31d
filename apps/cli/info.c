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

int info_main(const options_t *options) {
    nascom_error_t error;
    nascom_file_t *file = open_input(options, &error);
    if (file == NULL) {
        return report_error(&error);
    }
    nascom_bytes_t text = {0};
    bool written = (file->format != NASCOM_FORMAT_SNAPSHOT ||
                    check_snapshot(file, options->files[0], &error)) &&
                   nascom_describe_file(file, options->json, &text, &error) &&
                   write_file("-", text.data, text.size, &error);
    int status = !written ? report_error(&error) : file->damaged ? STATUS_FAILED : STATUS_DONE;
    nascom_free_bytes(&text);
    nascom_free_file(file);
    return status;
}
