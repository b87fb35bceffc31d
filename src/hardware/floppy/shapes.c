#include "hardware/floppy/shapes.h"

const shape_t nascom_shapes[SHAPE_COUNT] = {
    [SHAPE_NASDOS] = {80, 2, 16, .first_sector = 1, .size_code = 1},
    [SHAPE_POLYDOS_35] = {35, 2, 18, .size_code = 1},
    [SHAPE_POLYDOS_SINGLE_DENSITY] = {35, 2, 10, .size_code = 1, .is_single_density = true},
    [SHAPE_POLYDOS_80] = {80, 1, 18, .size_code = 1},
    [SHAPE_CPM_35] = {35, 2, 10, .size_code = 2},
    [SHAPE_CPM_80] = {80, 2, 10, .size_code = 2},
    [SHAPE_CPM_80_SEQUENTIAL] = {80, 2, 10, .size_code = 2, .is_sequential = true},
};

const shape_t *nascom_shape_of_size(size_t size) {
    for (size_t i = 0; i < SHAPE_COUNT; i++) {
        if (image_size_of(&nascom_shapes[i]) == size) {
            return &nascom_shapes[i];
        }
    }
    return NULL;
}
