/* salvage.h: the best reading of a tape's bad blocks, for a person to mend. */
#ifndef NASCOM_SALVAGE_H
#define NASCOM_SALVAGE_H

#include "buffer.h"
#include "formats/image.h"

/* What is known of each address of one item. */
typedef struct {
    uint8_t doubts[IMAGE_SIZE]; /* a mask of the bits that may be wrong */
    bool in_bad_block[IMAGE_SIZE];
    bool in_line[IMAGE_SIZE];   /* of BASIC... */
    uint16_t lines[IMAGE_SIZE]; /* ...which has this number */
} salvage_t;

/* Like nascom_find_program, where any byte of a bad block may be wrong. Fills `in_line` and
 * `lines`. */
void nascom_salvage_program(const image_t *image, salvage_t *salvage, buffer_t *program);

#endif
