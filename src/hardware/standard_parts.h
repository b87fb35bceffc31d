/* standard_parts.h: the devices on the Nascom's own circuit board. */
#ifndef NASCOM_STANDARD_PARTS_H
#define NASCOM_STANDARD_PARTS_H

#include "machine/part.h"

extern const nascom_part_t nascom_keyboard_part; /* with the rest of port 0 */
extern const nascom_part_t nascom_uart_part;
extern const nascom_part_t nascom_pio_part;
extern const nascom_part_t nascom_video_part;

#endif
