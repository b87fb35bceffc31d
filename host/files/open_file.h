/* open_file.h: from a path that a user gave to what the file holds. A path may be `-` for standard
   input; FILE:NAME for a member of a ZIP file, or one item of a disk image or a tape; or both, as
   in FILE.zip:DISK.dsk:NAME. It is borrowed by the result and by `error`. */
#ifndef NASCOM_OPEN_FILE_H
#define NASCOM_OPEN_FILE_H

#include "files/source.h"
#include "options/options.h"

/* Reads a file of any format, recordings included. `options` may be NULL; unless they give a `warn`
   function, warnings go to standard error. Free the result with nascom_free_file. */
nascom_file_t *open_file(const char *path, const nascom_read_options_t *options,
                         nascom_error_t *error);

/* The second half of open_file, for a caller that needs the source's bytes too. */
nascom_file_t *parse_source(const source_t *source, nascom_read_options_t options,
                            nascom_error_t *error);

/* open_file for a subcommand's first operand, as --address and --plot ask. */
nascom_file_t *open_input(const options_t *options, nascom_error_t *error);

/* The same for its first `count` operands, and as --salvage asks. Several must be recordings of one
   tape, which are merged. */
nascom_file_t *open_inputs(const options_t *options, size_t count, nascom_error_t *error);

/* open_input, and if the operand is a ZIP file, lists its members as --json asks. It is then no
   failure, and `file` is NULL, if no one member is meant. */
bool open_input_and_list(const options_t *options, nascom_file_t **file, byte_log_t *members,
                         nascom_error_t *error);

/* Reads a whole file's bytes, of any format. From a ZIP file it takes the member that the path
   names, or else one of this `kind`. */
bool read_path(const char *path, member_kind_t kind, file_bytes_t *bytes, nascom_error_t *error);

/* Adds a symbol file to the table. */
bool read_symbols_path(nascom_symbols_t *symbols, const char *path, nascom_error_t *error);

/* Puts a file in the stopped deck. A recording is decoded and FILE:NAME is made into a tape; any
   other file's bytes go in as they are. */
bool insert_tape_file(nascom_t *machine, const char *path, nascom_error_t *error);

/* Installs a ROM image that is a dump, Intel HEX or raw bytes. */
bool install_rom_path(nascom_t *machine, nascom_rom_t rom, const char *path, nascom_error_t *error);

/* A nascom_warn_t that prints "file:line: warning: ..." on standard error. */
void warn_on_stderr(void *context, const nascom_error_t *warning);

/* And one that says nothing. */
void ignore_warning(void *context, const nascom_error_t *warning);

#endif
