/* source.h: what a path leads to, before it is read as any format: through any ZIP files, to a
   file's bytes or a decoded recording. open_file.h says what a path may be. */
#ifndef APPS_SOURCE_H
#define APPS_SOURCE_H

#include "archive/archive.h"
#include "files/host_files.h"

#include <sys/stat.h>

/* Zero means the default, in every field. */
typedef struct {
    bool is_raw;        /* sound is not decoded */
    member_kind_t kind; /* of member to take from a ZIP file, if the path names none */
    nascom_warn_t *warn;
    void *context;
    nascom_takes_t *takes; /* that a recording is added to */

    /* Receives the list of members, if the path ends at a ZIP file. It is then no failure that none
       can be chosen; the source is empty. */
    byte_log_t *members;
    bool as_json;

    /* Receives the surveyed members in that case, for clear_archive. None is chosen. */
    archive_t *archive;
} source_options_t;

typedef struct {
    const char *name; /* for messages, with the member that was chosen; it outlasts the source */
    const char *item_name; /* what is left of the path, for a tape or a disk; or NULL */
    bool is_recording;
    bool is_damaged; /* some of the sound could not be read */
    nascom_recording_t recording;
    file_bytes_t bytes;                       /* NULL for a recording, or if the source is empty */
    file_bytes_t companions[MOST_COMPANIONS]; /* see find_companions */
    size_t companion_count;
} source_t;

bool open_source(const char *path, const source_options_t *options, source_t *source,
                 nascom_error_t *error);
void close_source(source_t *source);

/* stat, for the file of the host's that a path leads to or into. */
bool find_host_file(const char *path, struct stat *status);

#endif
