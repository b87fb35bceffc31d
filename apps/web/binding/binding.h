/* binding.h: how the page and the C call each other. src/core/wasm.ts is the other side.

   WebAssembly passes only numbers. So whatever is more than one number goes to the page through
   the functions below, which copy it before they return. */
#ifndef APPS_WEB_BINDING_H
#define APPS_WEB_BINDING_H

#include "player/player.h"

/* Starts the definition of a function that the page calls. */
#define EXPORT(type, name, parameters)                                                             \
    __attribute__((export_name(#name))) type web_##name parameters;                                \
    type web_##name parameters

#define IMPORT(name) __attribute__((import_module("page"), import_name(#name)))

/* The result of the call under way; or why it has failed; or what was odd. */
IMPORT(result) void page_result(const void *bytes, size_t size);
IMPORT(error) void page_error(unsigned line, const char *message);
IMPORT(warning) void page_warning(unsigned line, const char *message);

/* A result may instead be a list of objects. page_object starts one, and the rest give it fields.
 */
IMPORT(object) void page_object(void);
IMPORT(text) void page_text(const char *field, const char *text);
IMPORT(number) void page_number(const char *field, double number);
IMPORT(flag) void page_flag(const char *field, bool flag);

/* These come at any time. */
IMPORT(disk_changed)
void page_disk_changed(unsigned drive, const char *name, const uint8_t *image, size_t size);
IMPORT(local_time) void page_local_time(nascom_time_t *time);
IMPORT(recorded) void page_recorded(const uint8_t *bytes, size_t size);
IMPORT(basic_error) void page_basic_error(int line, const char *code, const char *meaning);

/* The page has one machine. */
extern nascom_t *machine;
extern player_t *player;

/* Takes a machine that has just been switched on to BASIC's `Ok`, or else to its monitor. */
void boot_to_basic(void);

static inline void pass_on_warning(void *context, const nascom_error_t *warning) {
    (void)context;
    page_warning(warning->line, warning->message);
}

static inline void pass_on_failure(bool succeeded, const nascom_error_t *error) {
    if (!succeeded) {
        page_error(error->line, error->message);
    }
}

/* Frees `bytes`, whether they were written or not. */
static inline void pass_on_bytes(bool written, nascom_bytes_t *bytes, const nascom_error_t *error) {
    if (written) {
        page_result(bytes->data, bytes->size);
    }
    pass_on_failure(written, error);
    nascom_free_bytes(bytes);
}

#endif
