#include "formats/image.h"

#include "buffer.h"

#include <stdlib.h>
#include <string.h>

image_t *nascom_new_image(void) {
    image_t *image = calloc(1, sizeof *image);
    if (image != NULL) {
        image->low = IMAGE_SIZE;
    }
    return image;
}

void nascom_image_put(image_t *image, uint32_t address, const uint8_t *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        uint32_t at = (address + done) % IMAGE_SIZE;
        uint32_t count = (uint32_t)smaller(size - done, IMAGE_SIZE - at);
        memcpy(image->bytes + at, bytes + done, count);
        memset(image->present + at, true, count);
        image->low = at < image->low ? at : image->low;
        image->high = at + count > image->high ? at + count : image->high;
        done += count;
    }
}

void nascom_image_put_item(image_t *image, const nascom_item_t *item) {
    for (size_t i = 0; i < item->range_count; i++) {
        const nascom_range_t *range = &item->ranges[i];
        nascom_image_put(image, range->address, range->bytes, range->size);
    }
}

void nascom_image_cut(image_t *image, uint32_t address) {
    uint32_t from = address > image->low ? address : image->low;
    if (from < image->high) {
        memset(image->bytes + from, 0, image->high - from);
        memset(image->present + from, false, image->high - from);
        image->high = from;
    }
    if (image->high <= image->low) {
        image->low = IMAGE_SIZE;
        image->high = 0;
    }
}

/* The first address from `from` up that is `present`, or is not; `high` if there is none. */
static size_t find(const image_t *image, size_t from, bool present) {
    const bool *found =
        from < image->high ? memchr(image->present + from, present, image->high - from) : NULL;
    return found != NULL ? (size_t)(found - image->present) : image->high;
}

bool nascom_image_has(const image_t *image, uint32_t address, size_t size) {
    return find(image, address, false) >= address + size;
}

bool nascom_next_range(const image_t *image, nascom_range_t *range) {
    size_t start = find(image, range->size == 0 ? image->low : range->address + range->size, true);
    size_t end = find(image, start, false);
    *range = (nascom_range_t){(uint16_t)start, end - start, image->bytes + start};
    return end > start;
}
