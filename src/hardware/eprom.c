/* eprom.c: some programs were sold in EPROM, and write over themselves to spoil a copy in RAM. */
#include "hardware/eprom.h"

#include "firmware/basic/basic.h"
#include "machine/machine.h"

#include <string.h>

/* Between the monitor's RAM and BASIC's ROM. */
enum {
    FIRST_ADDRESS = 0x1000,
    MOST_BYTES = BASIC_ROM - FIRST_ADDRESS,
};

typedef struct {
    uint8_t is_present[MOST_BYTES];
    uint8_t bytes[MOST_BYTES];
} eprom_t;

static void connect(nascom_t *machine, void *state) {
    const eprom_t *eprom = state;
    for (size_t i = 0; i < MOST_BYTES; i++) {
        if (eprom->is_present[i]) {
            machine->bus.memory[FIRST_ADDRESS + i] = eprom->bytes[i];
            nascom_mark_memory(machine, (uint16_t)(FIRST_ADDRESS + i), 1, MARK_READ_ONLY);
        }
    }
}

static void keep_contents(nascom_t *machine, void *state) {
    (void)machine, (void)state;
}

static void code_state(nascom_codec_t *codec, nascom_t *machine, void *state) {
    (void)machine;
    eprom_t *eprom = state;
    nascom_code_packed(codec, eprom->is_present, MOST_BYTES);
    nascom_code_packed(codec, eprom->bytes, MOST_BYTES);
}

const nascom_part_t nascom_eprom_part = {
    .name = "eprom",
    .stays = true,
    .state_size = sizeof(eprom_t),
    .code_state = code_state,
    .switch_on = keep_contents,
    .connect = connect,
};

bool nascom_add_eprom(nascom_t *machine, const nascom_item_t *item, nascom_error_t *error) {
    const nascom_range_t *ranges_end = item->ranges + item->range_count;
    for (const nascom_range_t *range = item->ranges; range < ranges_end; range++) {
        if (range->address < FIRST_ADDRESS || range->address + range->size > BASIC_ROM) {
            return nascom_fail(
                error, NULL, 0, "it covers %04X-%04zX, but an EPROM must lie in %04X-%04X",
                range->address, range->address + range->size - 1, FIRST_ADDRESS, BASIC_ROM - 1);
        }
    }
    if (!nascom_add_part(machine, &nascom_eprom_part)) {
        return nascom_fail(error, NULL, 0, "there is no memory for the EPROM");
    }
    eprom_t *eprom = nascom_part_state(machine, &nascom_eprom_part);
    for (const nascom_range_t *range = item->ranges; range < ranges_end; range++) {
        memcpy(eprom->bytes + (range->address - FIRST_ADDRESS), range->bytes, range->size);
        memset(eprom->is_present + (range->address - FIRST_ADDRESS), true, range->size);
    }
    nascom_drop_caches(machine);
    nascom_assemble(machine);
    return true;
}
