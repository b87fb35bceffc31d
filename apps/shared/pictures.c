#include "shared/pictures.h"

#include "shared/host_files.h"
#include "shared/libraries.h"
#include "shared/messages.h"

#include <png.h>
#include <stdlib.h>

static struct { LIBRARY_FUNCTION(png_image_write_to_stdio); } libpng;

static bool write_rgb(const char *path, const uint8_t *rgb, unsigned width, unsigned height,
                      nascom_error_t *error) {
    output_file_t output;
    if (!open_output(&output, path, error)) {
        return false;
    }
    png_image image = {
        .version = PNG_IMAGE_VERSION, .width = width, .height = height, .format = PNG_FORMAT_RGB};
    /* commit_output knows more than libpng does about a write that failed. */
    if (!libpng.png_image_write_to_stdio(&image, output.stream, 0, rgb, 0, NULL) &&
        !ferror(output.stream)) {
        abandon_output(&output);
        return set_error(error, path, 0, "cannot write: %s", image.message);
    }
    return commit_output(&output, error);
}

bool write_png(const char *path, const uint32_t *pixels, unsigned width, unsigned height,
               nascom_error_t *error) {
    const library_symbol_t symbols[] = {LIBRARY_SYMBOL(libpng, png_image_write_to_stdio)};
    if (!open_library("libpng16.so.16", "libpng16-16", symbols, COUNT_OF(symbols), error)) {
        return false;
    }
    size_t count = (size_t)width * height;
    uint8_t *rgb = malloc(count * 3);
    if (rgb == NULL) {
        return set_error(error, path, 0, "out of memory");
    }
    for (size_t i = 0; i < count; i++) {
        rgb[3 * i] = (uint8_t)(pixels[i] >> 16);
        rgb[3 * i + 1] = (uint8_t)(pixels[i] >> 8);
        rgb[3 * i + 2] = (uint8_t)pixels[i];
    }
    bool written = write_rgb(path, rgb, width, height, error);
    free(rgb);
    return written;
}
