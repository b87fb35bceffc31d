/* replay.c: stands in for libFuzzer, and gives a target each file on the command line. */
#include "files/host_files.h"
#include "fuzz.h"
#include "system/messages.h"

#include <stdlib.h>

int main(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        file_bytes_t input;
        nascom_error_t error;
        if (!read_file(argv[i], NASCOM_MAX_FILE_SIZE, &input, &error)) {
            return report_error(&error);
        }
        LLVMFuzzerTestOneInput(input.data, input.size);
        free(input.data);
    }
    return STATUS_DONE;
}
