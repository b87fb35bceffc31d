#include "files/pictures.h"

#include "files/host_files.h"
#include "system/libraries.h"
#include "system/messages.h"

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
    if (!open_library(LIBRARY_PNG, symbols, COUNT_OF(symbols), error)) {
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

bool write_screenshot(const char *path, const nascom_t *machine, uint32_t ink, uint32_t paper,
                      nascom_error_t *error) {
    enum {
        WIDTH = 2 * NASCOM_PICTURE_WIDTH,
        HEIGHT = WIDTH * 3 / 4,
        DOT_COUNT = NASCOM_PICTURE_WIDTH * NASCOM_PICTURE_MAX_HEIGHT,
    };
    uint32_t *dots = malloc((DOT_COUNT + WIDTH * HEIGHT) * sizeof *dots);
    if (dots == NULL) {
        return set_error(error, path, 0, "out of memory");
    }
    uint32_t *pixels = dots + DOT_COUNT;
    nascom_draw_picture(machine, dots, ink, paper);
    int scan_lines = nascom_picture_height(machine);
    for (int y = 0; y < HEIGHT; y++) {
        const uint32_t *scan_line = dots + y * scan_lines / HEIGHT * NASCOM_PICTURE_WIDTH;
        for (int x = 0; x < WIDTH; x++) {
            pixels[y * WIDTH + x] = scan_line[x / 2];
        }
    }
    bool written = write_png(path, pixels, WIDTH, HEIGHT, error);
    free(dots);
    return written;
}
