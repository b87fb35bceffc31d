/* inspect.h: BASIC's values in the form that the host is given. */
#ifndef NASCOM_BASIC_INSPECT_H
#define NASCOM_BASIC_INSPECT_H

#include "nascom/basic.h"

/* `address` holds a number, or a string's descriptor. */
nascom_basic_value_t nascom_value_at(const nascom_t *machine, uint16_t address, bool is_string);

#endif
