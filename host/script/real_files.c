/* real_files.c: gives a script the host's own files. */
#include "files/host_files.h"
#include "files/open_file.h"
#include "files/pictures.h"
#include "script/script.h"

static bool read_bytes(const char *path, uint8_t **data, size_t *size, nascom_error_t *error) {
    file_bytes_t bytes;
    bool was_read = read_path(path, MEMBER_SNAPSHOT, &bytes, error);
    *data = bytes.data;
    *size = bytes.size;
    return was_read;
}

static bool screenshot(const char *path, const nascom_t *machine, nascom_error_t *error) {
    return write_screenshot(path, machine, 0xFFFFFF, 0x000000, error);
}

const script_host_t script_real_files = {
    .read = read_bytes,
    .write = write_file,
    .open = open_file,
    .insert_tape = insert_tape_file,
    .screenshot = screenshot,
    .warn = warn_on_stderr,
};
