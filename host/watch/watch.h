/* watch.h: noticing that files have been saved.

   Editors write over a file, or rename a new one onto it, and some leave it missing or empty for a
   moment. So the files are looked up by name each time, and a change counts once it has settled. */
#ifndef APPS_WATCH_H
#define APPS_WATCH_H

#include "options/options.h"

enum {
    WATCH_MILLISECONDS = 100 /* between looks; a change must stand for this long */
};

/* Each as open_file takes it. */
typedef struct {
    const char *const *paths;
    size_t count;
} path_list_t;

typedef struct {
    uint64_t known, seen; /* hashes of the files' status: as last loaded, and at the last look */
    double looked_at;
} watch_t;

static inline path_list_t operands_of(const options_t *options) {
    return (path_list_t){(const char *const *)options->files, options->file_count};
}

/* Whether the command line makes sense with --watch. */
bool can_watch(const options_t *options, nascom_error_t *error);

/* Takes the files as they are now to be known. Call it before reading them, so that a save that
   comes in between is not missed. */
watch_t start_watch(path_list_t files);

/* Whether a save has been finished since the files were last known, as they then are. Call it as
   often as is convenient, with the time in seconds. */
bool was_saved(watch_t *watch, path_list_t files, double now);

/* Runs a subcommand, and again whenever one of its files is saved, until a signal comes. A run that
   is still going by then is ended first. */
int rerun_on_saves(const subcommand_t *subcommand, const options_t *options);

#endif
