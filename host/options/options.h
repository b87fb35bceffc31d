/* options.h: the command line of `nascom` and of both front ends. A new option is one field here
   and one row in option_table.c; parsing, help, the manual page and the completions follow. */
#ifndef APPS_OPTIONS_H
#define APPS_OPTIONS_H

#include "nascom.h"

typedef struct {
    bool given;
    uint16_t value;
} address_option_t;

typedef struct {
    bool given;
    unsigned bytes;
} size_option_t;

enum {
    MOST_REPEATS = 8
};

typedef struct {
    const char *words[MOST_REPEATS];
    size_t count;
} list_option_t;

/* An option that was not given leaves its field zero. */
typedef struct {
    char **files; /* the operands after the subcommand */
    size_t file_count;
    bool help, version;

    /* The machine */
    const char *monitor_rom, *basic_rom, *font_rom, *disk_rom;
    list_option_t fit, eprom;
    unsigned machine; /* 1 or 2 */
    size_option_t ram;
    bool wait_state;
    const char *serial, *printer;
    unsigned baud;

    /* Loading */
    address_option_t address, start;
    bool no_start, exact, watch;
    const char *tape, *tape_out;
    bool write_disks;

    /* The front ends */
    bool terminal, window;
    bool monitor, resume;
    unsigned clock; /* 1 for 4 MHz, 2 for 2 MHz */
    double speed;
    bool full_speed, raw_keys, full_screen;
    unsigned letters, colour, characters;

    /* run */
    bool profile, screen;
    const char *screenshot;
    double max_seconds;

    /* script */
    list_option_t first_lines;

    /* Files */
    const char *to, *name, *plot, *symbols;
    bool json, replace, salvage;
    unsigned first, step; /* of renumber */
} options_t;

static inline const char *last_operand(const options_t *options) {
    return options->files[options->file_count - 1];
}

/* Each subcommand has a bit, and each option a mask of those that take it. */
enum {
    FOR_FRONT_END = 1 << 0,
    FOR_RUN = 1 << 1,
    FOR_SCRIPT = 1 << 2,
    FOR_CONVERT = 1 << 3,
    FOR_LIST = 1 << 4,
    FOR_INFO = 1 << 5,
    FOR_CHECK = 1 << 6,
    FOR_RENUMBER = 1 << 7,
    FOR_DISASSEMBLE = 1 << 8,
    FOR_ALL = 0xFFFF,
};

typedef struct {
    const char *name; /* NULL for the front ends */
    const char
        *operands; /* "IN OUT", "[FILE]" or "FILE...": this also sets how many there may be */
    const char *summary;
    const char *example;
    unsigned bit;
    int (*main)(const options_t *options); /* returns the exit status */
} subcommand_t;

typedef enum {
    OPTION_FLAG,    /* bool */
    OPTION_TEXT,    /* const char *; it completes as a path if `argument` is "FILE" */
    OPTION_LIST,    /* list_option_t: it may be given several times */
    OPTION_ADDRESS, /* address_option_t, in hexadecimal */
    OPTION_COUNT,   /* unsigned, above zero */
    OPTION_SIZE,    /* size_option_t: bytes, or 1024s with a K */
    OPTION_NUMBER,  /* double, above zero */
    OPTION_CHOICE,  /* unsigned: which word of `argument` ("green|amber"), counted from 1 */
} option_kind_t;

typedef struct {
    const char *name;
    char letter; /* 0 if it has no short form */
    option_kind_t kind;
    const char *argument; /* NULL for a flag */
    size_t field;         /* its offset in options_t */
    unsigned subcommands;
    const char *summary;
} option_t;

extern const option_t option_table[];
extern const size_t option_count;

/* `nascom [OPTIONS] [FILE...]`. Its `main` is NULL. */
extern const subcommand_t front_end_subcommand;

/* Parses the command line and returns the subcommand that it names, or &front_end_subcommand if it
   names none. It exits after --help, --version or bad usage. It may reorder `argv`.
   A front end calls parse_options(argc, argv, NULL, 0, &options). */
const subcommand_t *parse_options(int argc, char **argv, const subcommand_t *subcommands,
                                  size_t count, options_t *options);

#endif
