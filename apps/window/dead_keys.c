/* dead_keys.c: X and Wayland look up a dead key and the key after it in a table, and drop both if
   the pair is not there, as with ^X on a German keyboard. SDL does not say which dead key it was,
   so it cannot be put back. Instead they are given a table in which every such pair types itself.
 */
#include "window/dead_keys.h"

#include <SDL.h>
#include <stdio.h>
#include <stdlib.h>

static bool write_compose_table(FILE *table) {
    static const struct {
        const char *name;
        char accent;
    } dead_keys[] = {
        {"circumflex", '^'}, {"diaeresis", '"'}, {"acute", '\''}, {"grave", '`'}, {"tilde", '~'}};
    for (size_t i = 0; i < SDL_arraysize(dead_keys); i++) {
        for (int next = '!'; next <= '~'; next++) {
            fprintf(table, "<dead_%s> <U%04X> : \"\\%03o\\%03o\"\n", dead_keys[i].name, next,
                    dead_keys[i].accent, next);
        }
    }
    /* The locale's own table comes last, and so wins: a file's name may need an accent. */
    return fputs("include \"%L\"\n", table) >= 0 && fseek(table, 0, SEEK_SET) == 0;
}

bool init_video_with_dead_keys(void) {
    FILE *table = getenv("XCOMPOSEFILE") == NULL ? tmpfile() : NULL;
    if (table != NULL && write_compose_table(table)) {
        char path[32];
        snprintf(path, sizeof path, "/dev/fd/%d", fileno(table));
        setenv("XCOMPOSEFILE", path, true);
    }
    bool started = SDL_Init(SDL_INIT_VIDEO) == 0;
    if (table != NULL) {
        unsetenv("XCOMPOSEFILE");
        fclose(table);
    }
    return started;
}
