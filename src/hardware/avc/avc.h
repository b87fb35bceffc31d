/* avc.h: Lucas's Advanced Video Controller, the colour card. */
#ifndef NASCOM_AVC_H
#define NASCOM_AVC_H

#include "machine/part.h"

enum {
    PORT_AVC_SELECT = 0xB0, /* this and the next are its 6845 */
    PORT_AVC_REGISTER = 0xB1,
    PORT_AVC_CONTROL = 0xB2,
};

extern const nascom_part_t nascom_avc_part;

/* Whether an item, or with NULL any item of the file, looks like a program for the card. */
bool nascom_uses_avc(const nascom_file_t *file, const nascom_item_t *item);

#endif
