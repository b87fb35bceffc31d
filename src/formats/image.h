/* image.h: the 64K of memory as a file gives it, with holes where the file gives nothing. */
#ifndef NASCOM_IMAGE_H
#define NASCOM_IMAGE_H

#include "nascom/files.h"
#include "support.h"

enum {
    IMAGE_SIZE = 0x10000
};

typedef struct {
    uint32_t low, high; /* all that it has is at or above `low`, and below `high` */
    bool present[IMAGE_SIZE];
    uint8_t bytes[IMAGE_SIZE]; /* zero in the holes */
} image_t;

/* An empty image, to be released with free; NULL if there is no memory for it. */
image_t *nascom_new_image(void);

/* Past FFFF the bytes go on at 0000, as they would on the Z80. */
void nascom_image_put(image_t *image, uint32_t address, const uint8_t *bytes, size_t size);
void nascom_image_put_item(image_t *image, const nascom_item_t *item);

/* Makes a hole of everything from `address` up. */
void nascom_image_cut(image_t *image, uint32_t address);

bool nascom_image_has(const image_t *image, uint32_t address, size_t size);

/* Steps `range`, which starts as all zeros, to the next stretch with no hole. */
bool nascom_next_range(const image_t *image, nascom_range_t *range);

#endif
