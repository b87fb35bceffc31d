/* test.h: what every unit test needs: cmocka, and random numbers that are the same everywhere. */
#ifndef NASCOM_TEST_H
#define NASCOM_TEST_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "../random.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#endif
