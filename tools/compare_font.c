/* compare_font.c: tells which of our glyphs are dot for dot those of a font image.

       build/compare-font IMAGE

   Our font must be our own design. This prints only codes, never a shape, so that whoever draws it
   can check that without seeing the other font. A glyph that is merely shifted counts as the same.
 */
#include "hardware/font.h"
#include "nascom.h"

#include <stdio.h>
#include <string.h>

enum {
    LARGEST_FILE = 1 << 20
};

typedef struct {
    uint8_t lines[GLYPH_HEIGHT];
} glyph_t;

/* Moves a shape to the top left of its cell. Returns false if it is blank. */
static bool move_to_corner(glyph_t *glyph) {
    unsigned columns = 0;
    int top = 0;
    for (int line = GLYPH_HEIGHT - 1; line >= 0; line--) {
        columns |= glyph->lines[line];
        top = glyph->lines[line] != 0 ? line : top;
    }
    if (columns == 0) {
        return false;
    }
    int left = 0;
    while ((columns << left & 0x80) == 0) {
        left++;
    }
    for (int line = 0; line < GLYPH_HEIGHT; line++) {
        glyph->lines[line] = line + top < GLYPH_HEIGHT ? glyph->lines[line + top] << left : 0;
    }
    return true;
}

static void compare(const nascom_t *machine, int code) {
    glyph_t ours;
    glyph_t theirs;
    nascom_own_glyph(code, ours.lines);
    nascom_glyph(machine, code, theirs.lines);
    bool is_in_place = memcmp(&ours, &theirs, sizeof ours) == 0;
    if (move_to_corner(&ours) && move_to_corner(&theirs) &&
        memcmp(&ours, &theirs, sizeof ours) == 0) {
        printf("%02X %c%s\n", code, code > ' ' && code < 0x7F ? code : ' ',
               is_in_place ? "" : " (shifted)");
    }
}

static bool install_image(nascom_t *machine, const char *path) {
    static uint8_t data[LARGEST_FILE];
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        perror(path);
        return false;
    }
    size_t size = fread(data, 1, sizeof data, file);
    fclose(file);
    nascom_error_t error;
    if (!nascom_install_rom_file(machine, NASCOM_ROM_FONT, path, data, size, NULL, &error)) {
        fprintf(stderr, "%s: %s\n", path, error.message);
        return false;
    }
    return true;
}

int main(int count, char **arguments) {
    if (count != 2) {
        fputs("usage: compare-font IMAGE\n"
              "Prints the codes below C0 whose glyphs are the same as ours. An image of 2K has no\n"
              "graphics, so all from 80 up then match.\n",
              stderr);
        return 2;
    }
    nascom_t *machine = nascom_create(NULL);
    bool is_installed = machine != NULL && install_image(machine, arguments[1]);
    /* The mosaics are left out: their codes dictate their shapes. */
    for (int code = 0; is_installed && code < FIRST_MOSAIC; code++) {
        compare(machine, code);
    }
    nascom_destroy(machine);
    return is_installed ? 0 : 2;
}
