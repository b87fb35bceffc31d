/* salvaged_lines.c: finds the lines of a BASIC program in which some bytes are wrong or were not
   heard. A byte that was not heard reads as zero, and to the usual reader one stray zero ends a
   line and three end the program. Here a line ends where two of three signs agree: its own link, a
   zero, and a likely link after that. */
#include "formats/listings/program.h"
#include "formats/tapes/salvage.h"

enum {
    LONGEST_LINE = 300, /* that is likely */
    UNHEARD = '_',      /* stands for a zero within a line */
};

typedef struct {
    const image_t *image;
    salvage_t *salvage;
    buffer_t *program;
    long last_number; /* -1 before the first line */
} walk_t;

static size_t link_at(const walk_t *walk, size_t at) {
    return word_at(walk->image->bytes + at);
}

/* A splice brings the lines forward, so a link may be further ahead than its line is long. */
static bool has_likely_link(const walk_t *walk, size_t at) {
    return link_at(walk, at) > at + LINE_HEADER_SIZE && link_at(walk, at) < at + LONGEST_LINE;
}

/* In a bad block, a zero link counts only where the file or the program says that it ends. */
static bool ends_program(const walk_t *walk, size_t at) {
    bool is_expected = at + 3 >= walk->image->high || at + 2 == link_at(walk, SAVED_FROM);
    return walk->salvage->in_bad_block[at] ? is_expected : link_at(walk, at) == 0;
}

/* Where the line after the one at `at` starts; `end` if that is not before `end`. */
static size_t find_next_line(const walk_t *walk, size_t at, size_t end) {
    for (size_t next = at + LINE_HEADER_SIZE + 1; next + 2 <= end; next++) {
        bool is_linked = link_at(walk, at) == next;
        bool has_zero = walk->image->bytes[next - 1] == 0;
        bool starts_line = has_likely_link(walk, next) || ends_program(walk, next);
        if (walk->salvage->in_bad_block[next - 1] ? is_linked + has_zero + starts_line >= 2
                                                  : has_zero) {
            return next;
        }
    }
    return end;
}

/* A number that was lost, or is out of order, is replaced by the first that is free. */
static uint16_t choose_number(const walk_t *walk, size_t at, size_t next, size_t end) {
    const salvage_t *salvage = walk->salvage;
    long number = word_at(walk->image->bytes + at + 2);
    bool is_doubtful = salvage->doubts[at + 2] != 0 || salvage->doubts[at + 3] != 0;
    bool has_next = next + LINE_HEADER_SIZE <= end && has_likely_link(walk, next);
    long next_number = has_next ? word_at(walk->image->bytes + next + 2) : 0;
    bool is_too_high =
        next_number > walk->last_number ? number >= next_number : number > walk->last_number + 1000;
    bool is_wrong = (salvage->in_bad_block[at + 2] || salvage->in_bad_block[at + 3]) &&
                    (number <= walk->last_number || (is_doubtful && is_too_high));
    return (uint16_t)(is_wrong ? walk->last_number + 1 : number);
}

static void take_line(walk_t *walk, size_t at, size_t next, size_t end) {
    size_t first = walk->program->bytes.size + LINE_HEADER_SIZE;
    program_line_t line = {choose_number(walk, at, next, end),
                           walk->image->bytes + at + LINE_HEADER_SIZE,
                           next - at - LINE_HEADER_SIZE - 1};
    nascom_append_program_line(walk->program, &line);
    for (size_t i = first; i < first + line.length && !walk->program->failed; i++) {
        uint8_t *token = &walk->program->bytes.data[i];
        *token = *token != 0 ? *token : UNHEARD;
    }
    for (size_t address = at; address < next; address++) {
        walk->salvage->in_line[address] = true;
        walk->salvage->lines[address] = line.number;
    }
    walk->last_number = line.number;
}

/* After a missing block, the rest of the line that it held is passed over. */
static size_t find_first_line(const walk_t *walk, size_t at, size_t end) {
    if (at <= FIRST_LINE_ADDRESS) {
        return FIRST_LINE_ADDRESS;
    }
    do {
        at++;
    } while (at + 2 <= end && !(walk->image->bytes[at - 1] == 0 && has_likely_link(walk, at)));
    return at;
}

void nascom_salvage_program(const image_t *image, salvage_t *salvage, buffer_t *program) {
    walk_t walk = {image, salvage, program, -1};
    bool has_ended = false;
    for (nascom_range_t range = {0}; !has_ended && nascom_next_range(image, &range);) {
        size_t end = range.address + range.size;
        size_t at = find_first_line(&walk, range.address, end);
        while (at + LINE_HEADER_SIZE < end && !(has_ended = ends_program(&walk, at))) {
            size_t next = find_next_line(&walk, at, end);
            take_line(&walk, at, next, end);
            at = next;
        }
    }
    append_word(program, 0);
}
