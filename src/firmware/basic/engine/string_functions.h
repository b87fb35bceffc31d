/* string_functions.h: the services that work on strings.

   Each takes its arguments from cells a, b and c, in their order. One that makes a string gives it
   as a temporary, or assigns it to `target` if there is one. */
#ifndef NASCOM_STRING_FUNCTIONS_H
#define NASCOM_STRING_FUNCTIONS_H

#include "firmware/basic/engine/code.h"

service_t nascom_serve_literal; /* `length` characters at `address` */
service_t nascom_serve_join;
service_t nascom_serve_val;
service_t nascom_serve_str;
service_t nascom_serve_chr;
service_t nascom_serve_left;
service_t nascom_serve_right;
service_t nascom_serve_mid; /* c is NULL if it has no length */

#endif
