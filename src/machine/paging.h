/* paging.h: memory that cards switch in and out.

   For speed, the Z80 and native firmware always work on one flat array of 64K. Paging copies bytes
   into that array and back, so a machine with no paging part pays nothing.

   The 64K are 32 pages. A page shows a bank: 2K of the board's own memory, or of a part's state.
   When a part's control port changes, the part calls nascom_repage. That asks every part what it
   lays over which pages, and copies only the pages that have changed.

   A page is kept in one of two ways. Usually the flat array holds the only current copy, until the
   page changes or nascom_write_back is called. Or else the page is written through: its bytes are
   marked, and each write goes to the banks at once. That is the only way for a page that writes to
   some other bank than it reads. It also makes switching cheap, with nothing to copy out and no
   marks to change, and programs switch in and out around a single dot or character. So every page
   starts that way, and an ordinary one goes over to the first way after a few writes. */
#ifndef NASCOM_PAGING_H
#define NASCOM_PAGING_H

#include "nascom/base.h"

enum {
    MEMORY_SIZE = 0x10000,
    PAGE_BYTES = 0x800,
    PAGE_COUNT = MEMORY_SIZE / PAGE_BYTES,
    MOST_BANKS_WRITTEN = 3,
};

typedef struct {
    uint8_t *read;                        /* NULL reads as FF */
    uint8_t *written[MOST_BANKS_WRITTEN]; /* the unused ones are NULL */
    bool is_mirrored;                     /* another page shows the same bank */
} nascom_page_t;

/* For a part's `page`: has `size` bytes from `address` read and written in `bytes`. */
void nascom_map_ram(nascom_page_t pages[PAGE_COUNT], uint16_t address, size_t size, uint8_t *bytes);

/* The same, to show a part's firmware at any address. Writes still reach what is underneath. */
void nascom_map_rom(nascom_t *machine, nascom_page_t pages[PAGE_COUNT], uint16_t address,
                    uint16_t firmware_base, size_t size);

void nascom_repage(nascom_t *machine);

/* Shows the board's own memory everywhere, until the next nascom_repage. */
void nascom_unpage(nascom_t *machine);

/* Copies the flat array to the banks that it shows, so that they can be read directly. */
void nascom_write_back(const nascom_t *machine);

/* A write to a byte that is marked MARK_WRITE_THROUGH. */
void nascom_write_through(nascom_t *machine, uint16_t address, uint8_t value);

#endif
