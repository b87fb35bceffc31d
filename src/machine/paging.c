#include "machine/machine.h"

#include <string.h>

/* These marks belong to a bank and move with it. The others belong to the address. */
enum {
    BANK_MARKS = MARK_READ_ONLY | MARK_NATIVE | MARK_PROBE
};

/* About as many as cost what it does to mark a page, unmark it and copy it out. */
enum {
    MOST_WRITES_THROUGH = 16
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

/* Whether its reads and writes are of one bank, that no other page shows. */
static bool is_plain(const nascom_page_t *page) {
    return page->read != NULL && page->written[0] == page->read && page->written[1] == NULL &&
           !page->is_mirrored;
}

static bool is_same_page(const nascom_page_t *a, const nascom_page_t *b) {
    return a->read == b->read && a->written[0] == b->written[0] && a->written[1] == b->written[1] &&
           a->written[2] == b->written[2] && a->is_mirrored == b->is_mirrored;
}

/* ---- Marks, eight at a time ---- */

#define IN_EACH_BYTE(mark) ((mark)*UINT64_C(0x0101010101010101))

static uint64_t eight_at(const uint8_t *marks) {
    uint64_t eight;
    memcpy(&eight, marks, sizeof eight);
    return eight;
}

/* Where a bank's marks are kept while it is away. Only the board's ROM and gaps have any. */
static uint8_t *marks_of_bank(nascom_t *machine, const uint8_t *bank) {
    uintptr_t address = (uintptr_t)bank - (uintptr_t)machine->own.memory;
    bool has_marks = address < MEMORY_SIZE && machine->marked_pages >> address / PAGE_BYTES & 1;
    return has_marks ? machine->own.marks + address : NULL;
}

static bool holds_cached_bytes(const uint8_t *marks) {
    uint64_t all = 0;
    for (size_t i = 0; i < PAGE_BYTES; i += sizeof all) {
        all |= eight_at(marks + i);
    }
    return (all & IN_EACH_BYTE(MARK_CACHED)) != 0;
}

/* Gives a page the marks of the bank that it shows, and says how it is written. */
static void mark_page(nascom_t *machine, size_t index, bool is_written_through) {
    const uint8_t *kept_marks = marks_of_bank(machine, machine->pages[index].read);
    uint8_t *marks = machine->bus.marks + index * PAGE_BYTES;
    uint64_t through = is_written_through ? IN_EACH_BYTE(MARK_WRITE_THROUGH) : 0;
    for (size_t i = 0; i < PAGE_BYTES; i += sizeof through) {
        uint64_t eight = eight_at(marks + i) & ~IN_EACH_BYTE(BANK_MARKS | MARK_WRITE_THROUGH);
        eight |= through | (kept_marks ? eight_at(kept_marks + i) & IN_EACH_BYTE(BANK_MARKS) : 0);
        memcpy(marks + i, &eight, sizeof eight);
    }
    machine->writes_through[index] = is_written_through ? MOST_WRITES_THROUGH : 0;
}

static bool is_written_through(const nascom_t *machine, size_t index) {
    return machine->writes_through[index] != 0;
}

/* ---- Switching ---- */

static void take_out(nascom_t *machine, size_t index) {
    const nascom_page_t *page = &machine->pages[index];
    const uint8_t *marks = machine->bus.marks + index * PAGE_BYTES;
    if (machine->cached_pages >> index & 1) {
        machine->cached_pages &= ~(UINT32_C(1) << index);
        if (holds_cached_bytes(marks)) {
            nascom_drop_caches(machine);
        }
    }
    if (!is_written_through(machine, index)) {
        uint8_t *kept_marks = marks_of_bank(machine, page->read);
        memcpy(page->read, machine->bus.memory + index * PAGE_BYTES, PAGE_BYTES);
        if (kept_marks != NULL) {
            memcpy(kept_marks, marks, PAGE_BYTES);
        }
    }
}

static void put_in(nascom_t *machine, size_t index, const nascom_page_t *page) {
    bool keeps_its_marks = is_written_through(machine, index) &&
                           marks_of_bank(machine, machine->pages[index].read) == NULL &&
                           marks_of_bank(machine, page->read) == NULL;
    machine->pages[index] = *page;
    if (keeps_its_marks) {
        machine->writes_through[index] = MOST_WRITES_THROUGH;
    } else {
        mark_page(machine, index, true);
    }
}

/* Copies in the page at `changed[0]`, and as many after it as can be done in the same go. */
static size_t copy_in(nascom_t *machine, const uint8_t *changed, size_t most) {
    const nascom_page_t *pages = &machine->pages[changed[0]];
    uint8_t *memory = machine->bus.memory + (size_t)changed[0] * PAGE_BYTES;
    size_t count = 1;
    if (pages[0].read == NULL) {
        memset(memory, NO_MEMORY, PAGE_BYTES);
        return count;
    }
    while (count < most && changed[count] == changed[0] + count &&
           pages[count].read == pages[count - 1].read + PAGE_BYTES) {
        count++;
    }
    memcpy(memory, pages[0].read, count * PAGE_BYTES);
    return count;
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
    for (size_t i = 0; i < count;) {
        i += copy_in(machine, changed + i, count - i);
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
    for (size_t i = 0; i < PAGE_COUNT; i++) {
        if (is_written_through(machine, i)) {
            mark_page(machine, i, false);
        }
    }
}

/* ---- Keeping the banks up to date ---- */

void nascom_write_back(const nascom_t *machine) {
    for (size_t i = 0; i < PAGE_COUNT; i++) {
        if (!is_written_through(machine, i)) {
            memcpy(machine->pages[i].read, machine->bus.memory + i * PAGE_BYTES, PAGE_BYTES);
        }
    }
}

void nascom_write_through(nascom_t *machine, uint16_t address, uint8_t value) {
    size_t index = address / PAGE_BYTES;
    size_t offset = address % PAGE_BYTES;
    const nascom_page_t *page = &machine->pages[index];
    for (size_t i = 0; i < MOST_BANKS_WRITTEN && page->written[i] != NULL; i++) {
        const uint8_t *marks = marks_of_bank(machine, page->written[i]);
        if (marks != NULL && (marks[offset] & MARK_READ_ONLY)) {
            continue;
        }
        page->written[i][offset] = value;
        size_t first = page->is_mirrored ? 0 : index;
        for (size_t other = first; other < (page->is_mirrored ? PAGE_COUNT : first + 1); other++) {
            if (machine->pages[other].read == page->written[i]) {
                nascom_change_byte(machine, (uint16_t)(other * PAGE_BYTES + offset), value);
            }
        }
    }
    if (is_plain(page) && --machine->writes_through[index] == 0) {
        mark_page(machine, index, false);
    }
}
