/* binding.h: how the page and the C call each other. src/wasm.ts is the other side.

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

IMPORT(action)
void page_action(int number, const char *name, const char *summary, int function_key, bool shift);
IMPORT(status)
void page_status(const char *speed, const char *tape, const char *message, bool led, bool paused,
                 bool full_speed, bool raw_keys, bool wants_tape);
IMPORT(local_time) void page_local_time(nascom_time_t *time);
IMPORT(recorded) void page_recorded(const uint8_t *bytes, size_t size);
IMPORT(basic_error) void page_basic_error(int line, const char *code, const char *meaning);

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
