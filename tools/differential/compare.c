/* compare.c: what two machines must agree on, which is all that a program may rely on. */
#include "differential/trial.h"
#include "system/messages.h"

#include <inttypes.h>
#include <string.h>

enum {
    LINE_BUFFER = 0x1061,
    LINE_BUFFER_END = 0x10AB,
    LAST_RANDOM = 0x103A,
    MEMORY_TOP = 0x10AF,
    STRINGS_FREE = 0x10C3,
    CONT_LINE = 0x10D2,
    CONT_PLACE = 0x10D4,
    VARIABLES = 0x10D6,
    ARRAYS = 0x10D8,
    FREE_MEMORY = 0x10DA,
    BEFORE_PROGRAM = 0x10F9,
};

typedef struct {
    const char *subject;
    uint16_t first, last;
} region_t;

static const region_t basic_regions[] = {
    {"the USR and OUT vectors", 0x1000, 0x1008},
    {"RND's counters", 0x1017, 0x1039},
    {"INP's port and the print settings", 0x103E, 0x1043},
    {"the silence flag", 0x1045, 0x1045},
    {"LINES", 0x1048, 0x1049},
    {"the break flag and the vectors", 0x104D, 0x1059},
    {"the stack's start", 0x105A, 0x105B},
    {"the line number", 0x105C, 0x105F},
    {"the column", 0x10AB, 0x10AB},
    {"the top of memory", 0x10AF, 0x10B0},
    {"the free string pointer", 0x10C3, 0x10C4},
    {"the DATA line", 0x10C9, 0x10CA},
    {"the place for CONT", 0x10D4, 0x10D5},
    {"the pointers to variables", 0x10D6, 0x10DB},
    {"the DATA pointer", 0x10DC, 0x10DD},
};

/* The first of a monitor's regions are those that matter under BASIC too. */
enum {
    REGIONS_UNDER_BASIC = 2
};

/* Between these lie the key repeat count, which follows time, and the two stacks. */
static const region_t nas_sys_regions[] = {
    {"the monitor's cursor", 0x0C29, 0x0C2A},
    {"the monitor's tables and NMI vector", 0x0C6D, 0x0C7F},
    {"the monitor's workspace", 0x0C00, 0x0C09},
    {"the monitor's workspace", 0x0C0B, 0x0C2B},
    {"the saved registers and tables", 0x0C61, 0x0EFF},
    {"memory", 0x1000, 0x3FFF},
};

/* NAS-SYS 1 uses these as scratch and as stack. */
static const region_t nas_sys_3_regions[] = {
    {"the monitor's workspace", 0x0C0A, 0x0C0A},
    {"the monitor's workspace", 0x0C2E, 0x0C33},
};

static const region_t nasbug_regions[] = {
    {"the monitor's cursor", 0x0C18, 0x0C19},
    {"the monitor's tables and hooks", 0x0C3F, 0x0C7F},
    {"video RAM", 0x0800, 0x0BFF},
    {"the monitor's workspace", 0x0C00, 0x0C1A},
    {"the saved registers", 0x0C33, 0x0EFF},
    {"memory", 0x1000, 0x3FFF},
};

/* All else below 1000 is the ROM's scratch, or holds addresses in the ROM. */
static const region_t nasdos_regions[] = {
    {"NAS-DOS's drive, name and start address", 0x0D20, 0x0D28},
    {"memory", 0x1000, 0x3FFF},
};

static const region_t polydos_regions[] = {
    {"PolyDos's drives", 0xC000, 0xC001},
    {"PolyDos's errors", 0xC004, 0xC005},
    {"PolyDos's command file", 0xC00B, 0xC010},
    {"PolyDos's printer", 0xC017, 0xC018},
    {"PolyDos's directory and overlay", 0xC400, 0xCFFF},
    {"memory", 0x1000, 0x3FFF},
};

typedef struct {
    const nascom_t *ours, *theirs;
    difference_t *difference;
} pair_t;

static void append(char **at, const char *end, const char *text) {
    while (*text != '\0' && *at < end - 1) {
        *(*at)++ = *text++;
    }
    **at = '\0';
}

static void append_codes(char **at, const char *end, const uint8_t *codes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        char text[8];
        snprintf(text, sizeof text, codes[i] >= ' ' && codes[i] <= '~' ? "%c" : "\\x%02X",
                 codes[i]);
        append(at, end, text);
    }
}

static bool codes_differ(const char *subject, const uint8_t *ours, size_t our_size,
                         const uint8_t *theirs, size_t their_size, difference_t *difference) {
    enum {
        CONTEXT = 30
    };
    size_t same = 0;
    while (same < our_size && same < their_size && ours[same] == theirs[same]) {
        same++;
    }
    if (same == our_size && same == their_size) {
        return false;
    }
    size_t from = same > CONTEXT ? same - CONTEXT : 0, to = same + CONTEXT;
    char *at = difference->detail, *end = at + sizeof difference->detail;
    append(&at, end, "ours   |");
    append_codes(&at, end, our_size > 0 ? ours + from : NULL,
                 (to < our_size ? to : our_size) - from);
    append(&at, end, "|\n# theirs |");
    append_codes(&at, end, their_size > 0 ? theirs + from : NULL,
                 (to < their_size ? to : their_size) - from);
    append(&at, end, "|");
    difference->subject = subject;
    return true;
}

bool logs_differ(const char *subject, const byte_log_t *ours, const byte_log_t *theirs,
                 difference_t *difference) {
    return codes_differ(subject, ours->bytes, ours->size, theirs->bytes, theirs->size, difference);
}

/* BASIC's time comes from a model, which is not meant for the few statements of a short command. */
bool times_differ(uint64_t ours, uint64_t theirs, difference_t *difference) {
    enum {
        LEAST_COMPARED = 200000,
        MOST_PERCENT = 10,
    };
    uint64_t gap = ours > theirs ? ours - theirs : theirs - ours;
    if ((ours < LEAST_COMPARED && theirs < LEAST_COMPARED) || gap * 100 <= theirs * MOST_PERCENT) {
        return false;
    }
    difference->subject = "the time";
    snprintf(difference->detail, sizeof difference->detail,
             "ours took %" PRIu64 " T-states and theirs %" PRIu64, ours, theirs);
    return true;
}

static uint16_t their_word(const pair_t *pair, unsigned address) {
    return (uint16_t)(nascom_peek(pair->theirs, address) | nascom_peek(pair->theirs, address + 1)
                                                               << 8);
}

static bool bytes_differ(const pair_t *pair, const char *subject, unsigned start, unsigned end) {
    for (unsigned address = start; address < end; address++) {
        uint8_t ours = nascom_peek(pair->ours, address),
                theirs = nascom_peek(pair->theirs, address);
        if (ours != theirs) {
            pair->difference->subject = subject;
            snprintf(pair->difference->detail, sizeof pair->difference->detail,
                     "at %04X ours has %02X and theirs %02X", address, ours, theirs);
            return true;
        }
    }
    return false;
}

static bool regions_differ(const pair_t *pair, const region_t *regions, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (bytes_differ(pair, regions[i].subject, regions[i].first, regions[i].last + 1u)) {
            return true;
        }
    }
    return false;
}

static bool screens_differ(const pair_t *pair) {
    nascom_screen_t ours, theirs;
    nascom_read_screen(pair->ours, &ours);
    nascom_read_screen(pair->theirs, &theirs);
    return codes_differ("the screen", (const uint8_t *)ours.codes, sizeof ours.codes,
                        (const uint8_t *)theirs.codes, sizeof theirs.codes, pair->difference);
}

/* A number whose exponent is zero has scraps in its other three bytes. */
static bool values_differ(const pair_t *pair, const char *subject, unsigned address,
                          bool is_number) {
    bool is_zero = is_number && nascom_peek(pair->theirs, address + 3) == 0;
    return bytes_differ(pair, subject, is_zero ? address + 3 : address, address + 4);
}

static bool names_number(const pair_t *pair, unsigned address) {
    return (their_word(pair, address) & 0x8080) == 0;
}

static bool variables_differ(const pair_t *pair) {
    unsigned end = their_word(pair, ARRAYS);
    for (unsigned at = their_word(pair, VARIABLES); at < end; at += 6) {
        if (bytes_differ(pair, "a variable's name", at, at + 2) ||
            values_differ(pair, "a variable", at + 2, names_number(pair, at))) {
            return true;
        }
    }
    return false;
}

static bool arrays_differ(const pair_t *pair) {
    unsigned end = their_word(pair, FREE_MEMORY);
    for (unsigned at = their_word(pair, ARRAYS), next; at < end; at = next) {
        unsigned elements = at + 5 + 2 * nascom_peek(pair->theirs, at + 4);
        next = at + 4 + their_word(pair, at + 2);
        if (bytes_differ(pair, "an array's heading", at, elements)) {
            return true;
        }
        for (unsigned element = elements; element < next && element < end; element += 4) {
            if (values_differ(pair, "an array's element", element, names_number(pair, at))) {
                return true;
            }
        }
    }
    return false;
}

static bool line_buffers_differ(const pair_t *pair) {
    unsigned last = LINE_BUFFER;
    while (last < LINE_BUFFER_END - 1 && nascom_peek(pair->theirs, last) != 0) {
        last++;
    }
    return bytes_differ(pair, "the line buffer", LINE_BUFFER, last + 1);
}

static bool is_nasbug(const pair_t *pair) {
    return nascom_has_part(pair->theirs, "nasbug");
}

static bool is_nasdos(const pair_t *pair) {
    return nascom_has_part(pair->theirs, "nasdos");
}

bool basic_differs(const nascom_t *ours, const nascom_t *theirs, difference_t *difference) {
    const pair_t pair = {ours, theirs, difference};
    bool can_continue = their_word(&pair, CONT_PLACE) != 0;
    return screens_differ(&pair) ||
           regions_differ(&pair, is_nasbug(&pair) ? nasbug_regions : nas_sys_regions,
                          REGIONS_UNDER_BASIC) ||
           (!is_nasdos(&pair) && bytes_differ(&pair, "the program's own memory", 0x0C80, 0x0E00)) ||
           regions_differ(&pair, basic_regions, COUNT_OF(basic_regions)) ||
           values_differ(&pair, "the last random number", LAST_RANDOM, true) ||
           (can_continue && bytes_differ(&pair, "the line for CONT", CONT_LINE, CONT_LINE + 2)) ||
           line_buffers_differ(&pair) ||
           bytes_differ(&pair, "the program", BEFORE_PROGRAM, their_word(&pair, VARIABLES)) ||
           variables_differ(&pair) || arrays_differ(&pair) ||
           bytes_differ(&pair, "string space", their_word(&pair, STRINGS_FREE) + 1u,
                        their_word(&pair, MEMORY_TOP) + 1u);
}

bool monitor_differs(const nascom_t *ours, const nascom_t *theirs, difference_t *difference) {
    const pair_t pair = {ours, theirs, difference};
    if (is_nasbug(&pair)) {
        return regions_differ(&pair, nasbug_regions, COUNT_OF(nasbug_regions));
    }
    if (nascom_drive(theirs, 0) != NULL) {
        return screens_differ(&pair) ||
               (is_nasdos(&pair)
                    ? regions_differ(&pair, nasdos_regions, COUNT_OF(nasdos_regions))
                    : regions_differ(&pair, polydos_regions, COUNT_OF(polydos_regions)));
    }
    return screens_differ(&pair) ||
           regions_differ(&pair, nas_sys_regions, COUNT_OF(nas_sys_regions)) ||
           (nascom_has_part(theirs, "nas-sys-3") &&
            regions_differ(&pair, nas_sys_3_regions, COUNT_OF(nas_sys_3_regions)));
}

bool disks_differ(const nascom_t *ours, const nascom_t *theirs, difference_t *difference) {
    for (unsigned drive = 0; nascom_drive(theirs, drive) != NULL && difference->subject == NULL;
         drive++) {
        nascom_bytes_t our_image = {0}, their_image = {0};
        nascom_disk_image(ours, drive, &our_image, NULL, NULL);
        nascom_disk_image(theirs, drive, &their_image, NULL, NULL);
        size_t size = our_image.size < their_image.size ? our_image.size : their_image.size;
        if (size > 0 && memcmp(our_image.data, their_image.data, size) != 0) {
            size_t at = 0;
            while (our_image.data[at] == their_image.data[at]) {
                at++;
            }
            difference->subject = "a disk";
            snprintf(difference->detail, sizeof difference->detail,
                     "at %zX of drive %u ours has %02X and theirs %02X", at, drive,
                     our_image.data[at], their_image.data[at]);
        }
        nascom_free_bytes(&our_image);
        nascom_free_bytes(&their_image);
    }
    return difference->subject != NULL;
}

bool anything_differs(const nascom_t *ours, const nascom_t *theirs, difference_t *difference) {
    const pair_t pair = {ours, theirs, difference};
    if (nascom_clock(ours) != nascom_clock(theirs)) {
        difference->subject = "the clock";
        snprintf(difference->detail, sizeof difference->detail,
                 "ours is at %" PRIu64 " and theirs at %" PRIu64, nascom_clock(ours),
                 nascom_clock(theirs));
        return true;
    }
    return bytes_differ(&pair, "memory", 0x0800, 0xE000);
}
