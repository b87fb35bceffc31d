/* string_functions.h: the services that work on strings.

   Each takes its arguments from cells a, b and c, in their order. */
#ifndef NASCOM_STRING_FUNCTIONS_H
#define NASCOM_STRING_FUNCTIONS_H

#include "firmware/basic/engine/code.h"

service_t nascom_serve_literal; /* `detail` characters at `address` */
service_t nascom_serve_join;
service_t nascom_serve_compare; /* below, equal to or above zero, as a is to b */
service_t nascom_serve_len;
service_t nascom_serve_asc;
service_t nascom_serve_val;
service_t nascom_serve_str;
service_t nascom_serve_chr;
service_t nascom_serve_left;
service_t nascom_serve_right;
service_t nascom_serve_mid;

#endif
