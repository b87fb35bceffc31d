#include "firmware/basic/engine/cache.h"

#include "firmware/basic/basic.h"
#include "firmware/basic/compiler/compiler.h"
#include "firmware/basic/memory/variables.h"

#include <stdlib.h>

struct nascom_basic *nascom_basic_create(void) {
    return calloc(1, sizeof(struct nascom_basic));
}

void nascom_basic_destroy(struct nascom_basic *basic) {
    free(basic);
}

/* ---- What the code relies on ---- */

enum {
    RELIED_ON_BY_CODE = RELIED_ON_AS_TEXT | RELIED_ON_BY_ALL | RELIED_ON_AS_VALUE
};

void nascom_rely_on_bytes(nascom_t *machine, uint16_t address, unsigned count, uint8_t reason) {
    struct nascom_basic *basic = cache_of(machine);
    for (; count > 0; count--, address++) {
        if ((reason & RELIED_ON_BY_CODE) && !(basic->reliance[address] & RELIED_ON_BY_CODE)) {
            basic->marked[basic->marked_count++] = address;
        }
        basic->reliance[address] |= reason;
        mark_as_cached(machine, address);
    }
}

static void stop_relying(nascom_t *machine, uint16_t address, uint8_t reasons) {
    cache_of(machine)->reliance[address] &= ~reasons;
    if (cache_of(machine)->reliance[address] == 0) {
        machine->bus.marks[address] &= ~MARK_CACHED;
    }
}

void nascom_rely_on_text(nascom_t *machine, uint16_t address, unsigned count) {
    struct nascom_basic *basic = cache_of(machine);
    if (basic->text_use_count + count / TEXT_CHUNK + 2 > TEXT_USE_CAPACITY) {
        nascom_rely_on_bytes(machine, address, count, RELIED_ON_BY_ALL);
        return;
    }
    nascom_rely_on_bytes(machine, address, count, RELIED_ON_AS_TEXT);
    while (count > 0) {
        unsigned offset = address % TEXT_CHUNK;
        unsigned here = count < TEXT_CHUNK - offset ? count : TEXT_CHUNK - offset;
        uint16_t *first = &basic->first_text_use[address / TEXT_CHUNK];
        basic->text_uses[basic->text_use_count++] =
            (text_use_t){basic->unit_count, ((1U << here) - 1) << offset, *first};
        *first = basic->text_use_count;
        address += here;
        count -= here;
    }
}

/* ---- Copies of variables ---- */

/* By the address of any byte of the variable. */
static cell_t *copy_at(const nascom_t *machine, uint16_t address) {
    return &cache_of(machine)
                ->copies[(uint16_t)(address - read_word(machine, VARIABLES_START)) / VARIABLE_SIZE];
}

cell_t *nascom_copy_of_variable(nascom_t *machine, uint16_t address) {
    cell_t *copy = copy_at(machine, address);
    if (!(cache_of(machine)->reliance[address] & RELIED_ON_AS_VALUE)) {
        nascom_rely_on_bytes(machine, address, PACKED_SIZE, RELIED_ON_AS_VALUE);
        *copy = (cell_t){read_number(machine, address), address};
    }
    return copy;
}

cell_t *nascom_writable_copy(nascom_t *machine, uint16_t address) {
    const packed_t in_each_byte = 0x01010101;
    if (address > 0x10000 - PACKED_SIZE ||
        load_packed(cache_of(machine)->reliance + address) != RELIED_ON_AS_VALUE * in_each_byte ||
        (load_packed(machine->bus.marks + address) &
         (Z80_MARKS_ON_WRITE & ~MARK_CACHED) * in_each_byte) != 0) {
        return NULL;
    }
    cell_t *copy = copy_at(machine, address);
    return copy->word == address ? copy : NULL;
}

/* ---- Dropping code ---- */

/* The engine may be in the middle of it, so the space is left alone until nascom_tidy_cache. */
void nascom_drop_code(nascom_t *machine) {
    struct nascom_basic *basic = cache_of(machine);
    for (unsigned i = 0; i < basic->marked_count; i++) {
        stop_relying(machine, basic->marked[i], RELIED_ON_BY_CODE);
        basic->first_text_use[basic->marked[i] / TEXT_CHUNK] = 0;
    }
    for (unsigned i = 0; i < basic->unit_count; i++) {
        basic->first_unit[basic->units[i].place.text] = 0;
    }
    basic->marked_count = basic->text_use_count = basic->unit_count = 0;
    basic->names_are_marked = false;
    basic->is_stale = true;
    want_attention(machine);
}

void nascom_forget_lines(nascom_t *machine) {
    line_index_t *lines = &cache_of(machine)->lines;
    for (unsigned i = 0; i < lines->count; i++) {
        for (unsigned offset = 0; offset < LINE_HEADER_SIZE; offset++) {
            stop_relying(machine, lines->addresses[i] + offset, RELIED_ON_BY_INDEX);
        }
    }
    lines->count = 0;
    lines->is_built = false;
}

void nascom_drop_cache(nascom_t *machine) {
    nascom_forget_lines(machine);
    nascom_drop_code(machine);
}

static void drop_unit(struct nascom_basic *basic, unit_t *unit) {
    uint16_t *link = &basic->first_unit[unit->place.text];
    while (&basic->units[*link - 1] != unit) {
        link = &basic->units[*link - 1].next;
    }
    *link = unit->next;
    unit->code->opcode = OPCODE(OP_UNLINKED, FROM_CELLS, TO_RESULT);
    unit->code = NULL;
}

static void drop_readers_of(struct nascom_basic *basic, uint16_t address) {
    uint16_t *link = &basic->first_text_use[address / TEXT_CHUNK];
    while (*link != 0) {
        text_use_t *use = &basic->text_uses[*link - 1];
        unit_t *unit = &basic->units[use->unit];
        if (unit->code != NULL && (use->bytes >> address % TEXT_CHUNK & 1)) {
            drop_unit(basic, unit);
        }
        if (unit->code == NULL) {
            *link = use->next;
        } else {
            link = &use->next;
        }
    }
}

void nascom_cached_byte_changed(nascom_t *machine, uint16_t address) {
    uint8_t reliance = cache_of(machine)->reliance[address];
    if (reliance & RELIED_ON_AS_VALUE) {
        cell_t *copy = copy_at(machine, address);
        copy->number = read_number(machine, copy->word);
    }
    if (reliance & RELIED_ON_BY_INDEX) {
        nascom_drop_cache(machine);
    } else if (reliance & RELIED_ON_BY_ALL) {
        nascom_drop_code(machine);
    } else if (reliance & RELIED_ON_AS_TEXT) {
        drop_readers_of(cache_of(machine), address);
    }
}

static bool is_nearly_full(const struct nascom_basic *basic) {
    return basic->loop_count > LOOP_CAPACITY - UNIT_RESERVE ||
           basic->code_count > CODE_CAPACITY - UNIT_RESERVE ||
           basic->cell_count > CELL_CAPACITY - UNIT_RESERVE ||
           basic->frame_count > FRAME_CAPACITY - UNIT_RESERVE ||
           basic->place_count > UNIT_CAPACITY - UNIT_RESERVE ||
           basic->unit_count > UNIT_CAPACITY - UNIT_RESERVE ||
           basic->text_use_count > TEXT_USE_CAPACITY - UNIT_RESERVE;
}

void nascom_tidy_cache(nascom_t *machine) {
    struct nascom_basic *basic = cache_of(machine);
    if (basic->is_stale) {
        nascom_drop_code(machine);
        basic->loop_count = basic->code_count = basic->cell_count = basic->frame_count =
            basic->place_count = 0;
        basic->is_stale = false;
    }
}

/* ---- Finding code ---- */

static bool is_same_place(const place_t *a, const place_t *b) {
    if (a->line != b->line || a->careful != b->careful || a->value_type != b->value_type ||
        a->frame_count != b->frame_count) {
        return false;
    }
    for (unsigned i = 0; i < a->frame_count; i++) {
        const saved_frame_t *x = &a->frames[i];
        const saved_frame_t *y = &b->frames[i];
        if (x->kind != y->kind || x->type != y->type || x->detail != y->detail) {
            return false;
        }
    }
    return true;
}

static NEVER_INLINE instruction_t *add_unit(nascom_t *machine, place_t place) {
    struct nascom_basic *basic = cache_of(machine);
    instruction_t *code = nascom_compile(machine, &place);
    saved_frame_t *frames = &basic->frames[basic->frame_count];
    for (unsigned i = 0; i < place.frame_count; i++) {
        basic->frames[basic->frame_count++] = place.frames[i];
    }
    place.frames = frames;
    basic->units[basic->unit_count++] = (unit_t){place, code, basic->first_unit[place.text]};
    basic->first_unit[place.text] = basic->unit_count;
    if (is_nearly_full(basic)) {
        basic->is_stale = true;
        want_attention(machine);
    }
    return code;
}

instruction_t *nascom_code_for(nascom_t *machine, place_t place) {
    struct nascom_basic *basic = cache_of(machine);
    if (place.frame_count == 0 && starts_line(machine, place.text)) {
        place.line = 0; /* the code is the same wherever the jump came from */
    }
    for (unsigned i = basic->first_unit[place.text]; i != 0; i = basic->units[i - 1].next) {
        if (is_same_place(&basic->units[i - 1].place, &place)) {
            return basic->units[i - 1].code;
        }
    }
    return add_unit(machine, place);
}
