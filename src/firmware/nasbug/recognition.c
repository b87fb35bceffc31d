/* recognition.c: the signs of a program for NASBUG. It loads just after NASBUG's workspace, where
   NAS-SYS has more of its own; it calls routines that only NASBUG has there; or it is on a tape
   that starts itself with NASBUG's Enter. */
#include "firmware/nasbug/recognition.h"

#include "firmware/nasbug/entries.h"
#include "firmware/nasbug/layout.h"

enum {
    FIRST_FREE_IN_ANY_MONITOR = 0x0C80,
    OPCODE_JP = 0xC3,
    OPCODE_CALL = 0xCD,
    CALLS_BEYOND_CHANCE = 3, /* to different routines */
};

static const uint16_t telling_entries[] = {
    AT_KDEL,  AT_SRLOUT, AT_CRT,   AT_INLINE, AT_READ_LINE, AT_TBCD2,        AT_TBCD3,
    AT_SPACE, AT_CRLF,   AT_B2HEX, AT_B1HEX,  AT_NEXNUM,    AT_COMMAND_LOOP, AT_OBEY_LINE,
};

bool nascom_is_nasbug_start(uint16_t address) {
    return address >= FIRST_FREE && address < FIRST_FREE_IN_ANY_MONITOR;
}

/* A bit of its own for each of those entries, and 0 for any other address. */
static unsigned bit_of_entry(uint16_t address) {
    for (size_t i = 0; i < COUNT_OF(telling_entries); i++) {
        if (telling_entries[i] == address) {
            return 1U << i;
        }
    }
    return 0;
}

static unsigned count_entries_called(const nascom_item_t *item) {
    unsigned seen = 0, count = 0;
    for (const nascom_range_t *range = item->ranges; range < item->ranges + item->range_count;
         range++) {
        for (const uint8_t *at = range->bytes; range->bytes + range->size - at > 2; at++) {
            if (*at == OPCODE_CALL || *at == OPCODE_JP) {
                unsigned bit = bit_of_entry((uint16_t)(at[1] | at[2] << 8));
                count += (bit & ~seen) != 0;
                seen |= bit;
            }
        }
    }
    return count;
}

static bool is_generated_tape(const nascom_file_t *file, const nascom_item_t *item) {
    return item->start == NASCOM_START_RECORDED && item->block_count > 0 && file->bytes != NULL &&
           file->bytes[item->tape_end - 1] == NASBUG_NEW_LINE;
}

/* BASIC programs that know of NASBUG test for it, and are as happy with NAS-SYS. */
bool nascom_needs_nasbug(const nascom_file_t *file, const nascom_item_t *item) {
    return item != NULL && item->kind == NASCOM_ITEM_MEMORY && item->range_count > 0 &&
           (nascom_is_nasbug_start(item->ranges[0].address) || is_generated_tape(file, item) ||
            count_entries_called(item) >= CALLS_BEYOND_CHANCE);
}

const char *nascom_suspect_nasbug(const nascom_t *machine, uint16_t address) {
    return nascom_is_nasbug_start(machine->load_address) || bit_of_entry(address) != 0
               ? "it seems to be written for NASBUG: fit the part `nasbug`"
               : NULL;
}
