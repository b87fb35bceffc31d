/* shapes.h: how the sectors of a disk lie in an image, which holds their data and nothing else. */
#ifndef NASCOM_SHAPES_H
#define NASCOM_SHAPES_H

#include "nascom/base.h"

/* Snapshots hold these numbers, so a new shape goes at the end. */
typedef enum {
    SHAPE_NASDOS,
    SHAPE_POLYDOS_35,
    SHAPE_POLYDOS_SINGLE_DENSITY,
    SHAPE_POLYDOS_80,
    SHAPE_CPM_35,
    SHAPE_CPM_80,
    SHAPE_CPM_80_SEQUENTIAL,
    SHAPE_COUNT
} shape_name_t;

typedef struct {
    uint8_t cylinders, sides, sectors;
    uint8_t first_sector;
    uint8_t size_code; /* as in a sector's ID */
    bool is_single_density;
    bool is_sequential; /* all of side 0 comes first; otherwise the sides alternate */
} shape_t;

extern const shape_t nascom_shapes[SHAPE_COUNT];

static inline size_t sector_size_of(uint8_t size_code) {
    return (size_t)128 << (size_code & 3);
}

static inline size_t image_size_of(const shape_t *shape) {
    return sector_size_of(shape->size_code) * shape->sectors * shape->sides * shape->cylinders;
}

/* Where a sector is in an image. `index` counts from 0, whatever the first sector is called. */
static inline size_t sector_offset(const shape_t *shape, size_t cylinder, size_t side,
                                   size_t index) {
    size_t track =
        shape->is_sequential ? side * shape->cylinders + cylinder : cylinder * shape->sides + side;
    return (track * shape->sectors + index) * sector_size_of(shape->size_code);
}

/* The first shape whose images have just this size, or NULL. */
const shape_t *nascom_shape_of_size(size_t size);

#endif
