/* support.h: what all of the core shares: compiler hints, each with a portable fallback, and
   error reports. */
#ifndef NASCOM_SUPPORT_H
#define NASCOM_SUPPORT_H

#include "nascom/base.h"

#ifdef __GNUC__
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define NEVER_INLINE __attribute__((noinline))
#define UNROLLED _Pragma("GCC unroll 16")
#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#else
#define LIKELY(condition) (condition)
#define UNLIKELY(condition) (condition)
#define NEVER_INLINE
#define UNROLLED
#define PRINTF_LIKE(format_index)
#endif

/* With a sanitizer's checks in every copy, an interpreter's loop would take minutes to compile. */
#if defined(__GNUC__) && !defined(NASCOM_SANITIZED)
#define ALWAYS_INLINE inline __attribute__((always_inline))
#else
#define ALWAYS_INLINE inline
#endif

#if defined(__GNUC__) && !defined(__wasm__) && !defined(NASCOM_PORTABLE)
#define HAS_COMPUTED_GOTO 1
#else
#define HAS_COMPUTED_GOTO 0
#endif

#if defined(__GNUC__) && (defined(__SSE2__) || defined(__aarch64__)) && !defined(NASCOM_PORTABLE)
#define HAS_VECTORS 1
#else
#define HAS_VECTORS 0
#endif

/* Expands to X(0) X(1) and so on, up to X(255). */
// clang-format off
#define EACH_OF_4(X, n) X(n) X((n) + 1) X((n) + 2) X((n) + 3)
#define EACH_OF_16(X, n) EACH_OF_4(X, n) EACH_OF_4(X, (n) + 4) EACH_OF_4(X, (n) + 8) EACH_OF_4(X, (n) + 12)
#define EACH_OF_64(X, n) EACH_OF_16(X, n) EACH_OF_16(X, (n) + 16) EACH_OF_16(X, (n) + 32) EACH_OF_16(X, (n) + 48)
#define EACH_BYTE(X) EACH_OF_64(X, 0) EACH_OF_64(X, 64) EACH_OF_64(X, 128) EACH_OF_64(X, 192)
// clang-format on

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Fills `error`, which may be NULL, and returns false, so that a check can end with it. */
bool nascom_fail(nascom_error_t *error, const char *file_name, unsigned line, const char *format,
                 ...) PRINTF_LIKE(4);

#endif
