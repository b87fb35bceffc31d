#include "files/pictures.h"

#include "files/host_files.h"
#include "player/palette.h"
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
        LEAST_WIDTH = 640
    };
    nascom_display_t display = nascom_describe_display(machine, NASCOM_DISPLAY_SHOWN);
    int pixels_a_dot = (LEAST_WIDTH + display.width - 1) / display.width;
    int width = display.width * pixels_a_dot;
    int height = (int)(width / display.aspect + 0.5);
    uint8_t *dots = malloc(NASCOM_MOST_DOTS);
    uint32_t *pixels = calloc((size_t)width * height, sizeof *pixels);
    bool written = (dots != NULL && pixels != NULL) || set_error(error, path, 0, "out of memory");
    if (dots != NULL && pixels != NULL) {
        nascom_draw_display(machine, NASCOM_DISPLAY_SHOWN, dots);
        for (int y = 0; y < height; y++) {
            const uint8_t *scan_line = dots + y * display.height / height * display.width;
            for (int x = 0; x < width; x++) {
                pixels[y * width + x] =
                    colour_of_dot(&display, scan_line[x / pixels_a_dot], ink, paper);
            }
        }
        written = write_png(path, pixels, width, height, error);
    }
    free(dots);
    free(pixels);
    return written;
}
