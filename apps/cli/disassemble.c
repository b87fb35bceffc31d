/* disassemble.c: `nascom disassemble`. */
#include "cli/subcommands.h"
#include "files/host_files.h"
#include "files/open_file.h"
#include "system/messages.h"

#include <stdlib.h>

static const nascom_item_t *find_code(const nascom_file_t *file, const char *name) {
    const nascom_item_t *first = NULL;
    size_t count = 0;
    for (size_t i = file->item_count; i-- > 0;) {
        if (file->items[i]->kind == NASCOM_ITEM_MEMORY) {
            first = file->items[i];
            count++;
        }
    }
    if (count > 1) {
        report(name, 0,
               "warning: this is the first of %zu programs; FILE:NAME or FILE:2 picks another",
               count);
    }
    return first;
}

static bool print_source(const nascom_file_t *file, const nascom_symbols_t *symbols,
                         const options_t *options, nascom_error_t *error) {
    const char *name = input_name(options->files[0]);
    const nascom_item_t *code = find_code(file, name);
    if (code == NULL) {
        return set_error(error, name, 0,
                         "there is no machine code here; `nascom info` says what the file holds");
    }
    nascom_item_t item = *code;
    if (options->start.given) {
        item.start = NASCOM_START_RECORDED;
        item.start_address = options->start.value;
    }
    nascom_bytes_t source = {0};
    bool written = nascom_write_source(&item, symbols, &source, error);
    error->file_name = name;
    written = written && write_file("-", source.data, source.size, error);
    nascom_free_bytes(&source);
    return written;
}

int disassemble_main(const options_t *options) {
    nascom_error_t error = {.message = "out of memory"};
    nascom_read_options_t read_options = {.has_address = options->address.given,
                                          .address = options->address.value};
    nascom_symbols_t *symbols = nascom_create_symbols();
    nascom_file_t *file = NULL;
    if (symbols != NULL &&
        (options->symbols == NULL || read_symbols_path(symbols, options->symbols, &error))) {
        file = open_file(options->files[0], &read_options, &error);
    }
    if (file != NULL) {
        nascom_find_start(file);
    }
    int status = file == NULL || !print_source(file, symbols, options, &error)
                     ? report_error(&error)
                 : file->damaged ? STATUS_FAILED
                                 : STATUS_DONE;
    nascom_free_file(file);
    nascom_destroy_symbols(symbols);
    return status;
}
