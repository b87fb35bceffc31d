/* string_functions.h: the services that work on strings.

   Strings come in cells a and b, and a new one goes to the result cell. A number comes and goes in
   the accumulator, unless it says otherwise here. */
#ifndef NASCOM_STRING_FUNCTIONS_H
#define NASCOM_STRING_FUNCTIONS_H

#include "basic/code.h"

service_t nascom_serve_literal; /* `detail` characters at `address` */
service_t nascom_serve_join;
service_t nascom_serve_compare; /* below, equal to or above zero, as a is to b */
service_t nascom_serve_len;
service_t nascom_serve_asc;
service_t nascom_serve_val;
service_t nascom_serve_str;
service_t nascom_serve_chr;
service_t nascom_serve_left;  /* the count is the word in cell b */
service_t nascom_serve_right; /* likewise */
service_t nascom_serve_mid;   /* the start is in cell b, and the count in cell c */

#endif
