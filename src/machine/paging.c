#include "machine/machine.h"

#include <string.h>

/* These marks belong to a bank and move with it. The others belong to the address. */
enum {
    BANK_MARKS = MARK_READ_ONLY | MARK_NATIVE | MARK_PROBE
};

void nascom_map_ram(nascom_page_t pages[PAGE_COUNT], uint16_t address, size_t size,
                    uint8_t *bytes) {
    for (size_t offset = 0; offset < size; offset += PAGE_BYTES) {
        pages[(address + offset) / PAGE_BYTES] =
            (nascom_page_t){.read = bytes + offset, .written = {bytes + offset}};
    }
}

void nascom_map_rom(nascom_t *machine, nascom_page_t pages[PAGE_COUNT], uint16_t address,
                    uint16_t firmware_base, size_t size) {
    for (size_t offset = 0; offset < size; offset += PAGE_BYTES) {
        uint8_t *bank = machine->own.memory + firmware_base + offset;
        nascom_page_t *at_base = &pages[(firmware_base + offset) / PAGE_BYTES];
        at_base->is_mirrored |= at_base->read == bank;
        pages[(address + offset) / PAGE_BYTES].read = bank;
    }
}

static bool is_written_through(const nascom_page_t *page) {
    return page->read == NULL || page->written[0] != page->read || page->written[1] != NULL ||
           page->is_mirrored;
}

static bool is_same_page(const nascom_page_t *a, const nascom_page_t *b) {
    return a->read == b->read && a->is_mirrored == b->is_mirrored &&
           memcmp(a->written, b->written, sizeof a->written) == 0;
}

/* Where a bank's marks are kept while it is away. Only the board's ROM and gaps have any. */
static uint8_t *marks_of_bank(nascom_t *machine, const uint8_t *bank) {
    uintptr_t address = (uintptr_t)bank - (uintptr_t)machine->own.memory;
    bool has_marks = address < MEMORY_SIZE && machine->marked_pages >> address / PAGE_BYTES & 1;
    return has_marks ? machine->own.marks + address : NULL;
}

static bool holds_cached_bytes(const uint8_t *marks) {
    uint64_t all = 0;
    UNROLLED
    for (size_t i = 0; i < PAGE_BYTES; i += sizeof all) {
        uint64_t eight;
        memcpy(&eight, marks + i, sizeof eight);
        all |= eight;
    }
    return (all & MARK_CACHED * UINT64_C(0x0101010101010101)) != 0;
}

static void take_out(nascom_t *machine, size_t index) {
    const nascom_page_t *page = &machine->pages[index];
    const uint8_t *marks = machine->bus.marks + index * PAGE_BYTES;
    if (holds_cached_bytes(marks)) {
        nascom_drop_caches(machine);
    }
    if (!is_written_through(page)) {
        uint8_t *kept_marks = marks_of_bank(machine, page->read);
        memcpy(page->read, machine->bus.memory + index * PAGE_BYTES, PAGE_BYTES);
        if (kept_marks != NULL) {
            memcpy(kept_marks, marks, PAGE_BYTES);
        }
    }
}

static void put_in(nascom_t *machine, size_t index, const nascom_page_t *page) {
    static const uint8_t no_marks[PAGE_BYTES];
    nascom_page_t *old = &machine->pages[index];
    if (page->read != NULL) {
        memcpy(machine->bus.memory + index * PAGE_BYTES, page->read, PAGE_BYTES);
    } else {
        memset(machine->bus.memory + index * PAGE_BYTES, NO_MEMORY, PAGE_BYTES);
    }

    const uint8_t *kept_marks = marks_of_bank(machine, page->read);
    if (kept_marks != NULL || marks_of_bank(machine, old->read) != NULL ||
        is_written_through(page) != is_written_through(old)) {
        const uint8_t *restrict from = kept_marks != NULL ? kept_marks : no_marks;
        uint8_t *restrict marks = machine->bus.marks + index * PAGE_BYTES;
        uint8_t through = is_written_through(page) ? MARK_WRITE_THROUGH : 0;
        for (size_t i = 0; i < PAGE_BYTES; i++) {
            marks[i] =
                (marks[i] & ~(BANK_MARKS | MARK_WRITE_THROUGH)) | (from[i] & BANK_MARKS) | through;
        }
    }
    *old = *page;
}

/* All go out before any comes in, since a bank may be moving from one address to another. */
static void show(nascom_t *machine, const nascom_page_t pages[PAGE_COUNT]) {
    uint8_t changed[PAGE_COUNT];
    size_t count = 0;
    for (size_t i = 0; i < PAGE_COUNT; i++) {
        if (!is_same_page(&pages[i], &machine->pages[i])) {
            take_out(machine, i);
            changed[count++] = (uint8_t)i;
        }
    }
    for (size_t i = 0; i < count; i++) {
        put_in(machine, changed[i], &pages[changed[i]]);
    }
}

void nascom_repage(nascom_t *machine) {
    nascom_page_t pages[PAGE_COUNT];
    nascom_map_ram(pages, 0, MEMORY_SIZE, machine->own.memory);
    for (size_t i = 0; i < machine->part_count; i++) {
        const nascom_fitted_t *fitted = &machine->parts[i];
        if (fitted->part->page != NULL) {
            fitted->part->page(machine, fitted->state, pages);
        }
    }
    show(machine, pages);
}

void nascom_unpage(nascom_t *machine) {
    nascom_page_t pages[PAGE_COUNT];
    nascom_map_ram(pages, 0, MEMORY_SIZE, machine->own.memory);
    show(machine, pages);
}

void nascom_write_back(const nascom_t *machine) {
    for (size_t i = 0; i < PAGE_COUNT; i++) {
        if (!is_written_through(&machine->pages[i])) {
            memcpy(machine->pages[i].read, machine->bus.memory + i * PAGE_BYTES, PAGE_BYTES);
        }
    }
}

void nascom_write_through(nascom_t *machine, uint16_t address, uint8_t value) {
    const nascom_page_t *page = &machine->pages[address / PAGE_BYTES];
    size_t offset = address % PAGE_BYTES;
    for (size_t i = 0; i < MOST_BANKS_WRITTEN && page->written[i] != NULL; i++) {
        const uint8_t *marks = marks_of_bank(machine, page->written[i]);
        if (marks != NULL && (marks[offset] & MARK_READ_ONLY)) {
            continue;
        }
        page->written[i][offset] = value;
        size_t first = page->is_mirrored ? 0 : address / PAGE_BYTES;
        for (size_t other = first; other < (page->is_mirrored ? PAGE_COUNT : first + 1); other++) {
            if (machine->pages[other].read == page->written[i]) {
                nascom_change_byte(machine, (uint16_t)(other * PAGE_BYTES + offset), value);
            }
        }
    }
}
