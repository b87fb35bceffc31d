/* convert.c: `nascom convert`, and `nascom list`, which is converting to text on standard output.
 */
#include "cli/onto_disk.h"
#include "cli/subcommands.h"
#include "files/host_files.h"
#include "files/open_file.h"
#include "system/messages.h"

#include <string.h>
#include <strings.h>
#include <unistd.h>

static const struct {
    const char *extension;
    nascom_format_t format;
} extensions[] = {
    {"nas", NASCOM_FORMAT_DUMP}, {"nal", NASCOM_FORMAT_DUMP},    {"cas", NASCOM_FORMAT_TAPE},
    {"hex", NASCOM_FORMAT_HEX},  {"ihx", NASCOM_FORMAT_HEX},     {"bin", NASCOM_FORMAT_RAW},
    {"rom", NASCOM_FORMAT_RAW},  {"bas", NASCOM_FORMAT_LISTING}, {"wav", NASCOM_FORMAT_RECORDING},
};

static const unsigned bauds[] = {
    [NASCOM_SIGNAL_1200_BAUD] = 1200,      [NASCOM_SIGNAL_300_BAUD] = 300,
    [NASCOM_SIGNAL_2400_BAUD] = 2400,      [NASCOM_SIGNAL_NASCOM_1] = 244,
    [NASCOM_SIGNAL_NASCOM_1_DOUBLE] = 488,
};

typedef struct {
    const char *path;
    nascom_format_t format;
    nascom_signal_t signal;
    nascom_write_options_t options;
    bool may_be_copy; /* see keeps_extension */
} target_t;

static bool choose_format(const char *to, target_t *target, nascom_error_t *error) {
    const char *dot = strrchr(target->path, '.');
    const char *wanted = to != NULL ? to + (to[0] == '.') : dot != NULL ? dot + 1 : "";
    for (size_t i = 0; i < COUNT_OF(extensions); i++) {
        if (strcasecmp(wanted, extensions[i].extension) == 0) {
            target->format = extensions[i].format;
            return true;
        }
    }
    const char *choices = "nas, cas, hex, bin, bas or wav";
    return to != NULL
               ? set_error(
                     error, NULL, 0,
                     "--to takes %s; or, for a disk, nasdos, polydos2, polydos3, polydos4 or map80",
                     choices)
               : set_error(error, strcmp(target->path, "-") == 0 ? NULL : target->path, 0,
                           "the output's name does not give its format: add --to with %s", choices);
}

/* A CP/M file that keeps its extension, as in `cpm.img:A.TXT a.txt`, is copied as it is. Whether
   the input is one is known only when it has been opened. */
static bool keeps_extension(const options_t *options) {
    const char *picked = strrchr(options->files[0], ':');
    const char *from = picked != NULL ? strrchr(picked, '.') : NULL;
    const char *to = strrchr(last_operand(options), '.');
    return options->file_count == 2 && options->to == NULL && from != NULL && to != NULL &&
           strncasecmp(from, to, strcspn(from, "[")) == 0 && strlen(to) == strcspn(from, "[");
}

static bool choose_signal(unsigned baud, target_t *target, nascom_error_t *error) {
    for (size_t i = 0; i < COUNT_OF(bauds); i++) {
        if (bauds[i] == baud) {
            target->signal = (nascom_signal_t)i;
            return true;
        }
    }
    return baud == 0 || set_error(error, NULL, 0,
                                  "--baud takes 300, 1200 or 2400, or for a Nascom 1 244 or 488");
}

static bool choose_name(const char *name, target_t *target, nascom_error_t *error) {
    if (name != NULL && (name[0] <= ' ' || name[0] > '~' || name[1] != '\0')) {
        return set_error(error, NULL, 0, "--name takes one character, as CSAVE does");
    }
    target->options.name = name != NULL ? name[0] : '\0';
    return true;
}

static bool suits_output(const target_t *target, nascom_error_t *error) {
    bool is_text = target->format == NASCOM_FORMAT_LISTING ||
                   target->format == NASCOM_FORMAT_DUMP || target->format == NASCOM_FORMAT_HEX;
    return is_text || strcmp(target->path, "-") != 0 || !isatty(STDOUT_FILENO) ||
           set_error(error, NULL, 0, "that format is not text: send it to a file or a pipe");
}

/* `nascom convert take*.wav`, with OUT forgotten, must not destroy the last take. */
static bool spares_takes(const options_t *options, const target_t *target, nascom_error_t *error) {
    return options->file_count == 2 || target->format != NASCOM_FORMAT_RECORDING ||
           access(target->path, F_OK) != 0 ||
           set_error(error, target->path, 0,
                     "it exists, and may be one of the takes: name a new file to merge them into");
}

static bool record(nascom_bytes_t *bytes, nascom_signal_t signal, nascom_error_t *error) {
    nascom_bytes_t wav = {0};
    wav.data = nascom_encode_wav(bytes->data, bytes->size, signal, &wav.size, error);
    nascom_free_bytes(bytes);
    *bytes = wav;
    return wav.data != NULL;
}

static bool write_target(const nascom_file_t *file, const target_t *target, nascom_error_t *error) {
    bool is_sound = target->format == NASCOM_FORMAT_RECORDING;
    nascom_bytes_t bytes = {0};
    bool written =
        nascom_write_file(file, is_sound ? NASCOM_FORMAT_TAPE : target->format, &target->options,
                          &bytes, error) &&
        (!is_sound || record(&bytes, target->signal, error)) &&
        write_file(target->path, bytes.size > 0 ? (void *)bytes.data : "", bytes.size, error);
    nascom_free_bytes(&bytes);
    return written;
}

/* A damaged file still gives all that is good in it, but the status says that some is lost. */
static int convert(const options_t *options, size_t input_count, target_t *target) {
    nascom_error_t error;
    nascom_file_t *file = open_inputs(options, input_count, &error);
    if (file == NULL) {
        return report_error(&error);
    }
    bool has_format = !target->may_be_copy || file->format == NASCOM_FORMAT_CPM ||
                      choose_format(NULL, target, &error);
    int status = !has_format || !write_target(file, target, &error) ? report_error(&error)
                 : file->damaged                                    ? STATUS_FAILED
                                                                    : STATUS_DONE;
    nascom_free_file(file);
    return status;
}

int convert_main(const options_t *options) {
    if (is_for_disk(options)) {
        return convert_onto_disk(options);
    }
    target_t target = {.path = last_operand(options),
                       .format = NASCOM_FORMAT_RAW,
                       .may_be_copy = keeps_extension(options),
                       .options = {.has_start = options->start.given,
                                   .start_address = options->start.value,
                                   .warn = warn_on_stderr}};
    nascom_error_t error;
    if ((!target.may_be_copy && !choose_format(options->to, &target, &error)) ||
        !choose_signal(options->baud, &target, &error) ||
        !choose_name(options->name, &target, &error) || !suits_output(&target, &error) ||
        !spares_takes(options, &target, &error)) {
        return report_error(&error);
    }
    return convert(options, options->file_count - 1, &target);
}

int list_main(const options_t *options) {
    return convert(options, 1,
                   &(target_t){.path = "-",
                               .format = NASCOM_FORMAT_LISTING,
                               .options = {.warn = warn_on_stderr}});
}
