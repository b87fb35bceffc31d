#include "formats/image.h"

#include <stdlib.h>

image_t *nascom_new_image(void) {
    image_t *image = calloc(1, sizeof *image);
    if (image != NULL) {
        image->low = IMAGE_SIZE;
    }
    return image;
}

void nascom_image_put(image_t *image, uint32_t address, const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        uint32_t at = (address + i) % IMAGE_SIZE;
        image->bytes[at] = bytes[i];
        image->present[at] = true;
        image->low = at < image->low ? at : image->low;
        image->high = at >= image->high ? at + 1 : image->high;
    }
}

void nascom_image_put_item(image_t *image, const nascom_item_t *item) {
    for (size_t i = 0; i < item->range_count; i++) {
        const nascom_range_t *range = &item->ranges[i];
        nascom_image_put(image, range->address, range->bytes, range->size);
    }
}

void nascom_image_cut(image_t *image, uint32_t address) {
    for (; image->high > address && image->high > image->low; image->high--) {
        image->bytes[image->high - 1] = 0;
        image->present[image->high - 1] = false;
    }
    if (image->high <= image->low) {
        image->low = IMAGE_SIZE;
        image->high = 0;
    }
}

bool nascom_image_has(const image_t *image, uint32_t address, size_t size) {
    for (size_t at = address; at < address + size; at++) {
        if (at >= image->high || !image->present[at]) {
            return false;
        }
    }
    return true;
}

bool nascom_next_range(const image_t *image, nascom_range_t *range) {
    size_t start = range->size == 0 ? image->low : range->address + range->size;
    while (start < image->high && !image->present[start]) {
        start++;
    }
    size_t end = start;
    while (end < image->high && image->present[end]) {
        end++;
    }
    *range = (nascom_range_t){(uint16_t)start, end - start, image->bytes + start};
    return end > start;
}
