/* ram.c: the MAP80 RAM card. It has four pages of 64K, which port FE switches whole or by halves.
 */
#include "hardware/map80/cards.h"
#include "machine/machine.h"

enum {
    PORT_MAPPING = 0xFE,
    HALF_SIZE = MEMORY_SIZE / 2,
    HALVES = 8, /* numbered as in the mapping: 2 * page, plus 1 for the upper */
};

enum {
    MAPPING_UPPER = 0x01,
    MAPPING_HALF = 0x3F,
    MAPPING_AT_0000 = 0x40, /* where the named half goes; page 0 stays in the other place */
    MAPPING_BY_HALVES = 0x80,
};

typedef struct {
    uint8_t mapping;
    uint8_t halves[HALVES][HALF_SIZE];
} ram_t;

/* Which half of the card is in the lower (0) or the upper (1) half of the Z80's memory. */
static unsigned half_at(uint8_t mapping, unsigned place) {
    unsigned named = mapping & MAPPING_HALF;
    if (!(mapping & MAPPING_BY_HALVES)) {
        return (named & ~MAPPING_UPPER) | place;
    }
    return place == (mapping & MAPPING_AT_0000 ? 0U : 1U) ? named : place;
}

static void page(nascom_t *machine, void *state, nascom_page_t pages[PAGE_COUNT]) {
    (void)machine;
    ram_t *ram = state;
    bool is_mirrored = half_at(ram->mapping, 0) == half_at(ram->mapping, 1);
    for (size_t address = 0; address < MEMORY_SIZE; address += PAGE_BYTES) {
        unsigned half = half_at(ram->mapping, address / HALF_SIZE);
        uint8_t *bank = half < HALVES ? ram->halves[half] + address % HALF_SIZE : NULL;
        pages[address / PAGE_BYTES] = (nascom_page_t){bank, {bank}, is_mirrored};
    }
}

static void write_port(nascom_t *machine, void *state, uint8_t port, uint8_t value) {
    (void)port;
    ((ram_t *)state)->mapping = value;
    nascom_repage(machine);
}

static void reset(nascom_t *machine, void *state) {
    (void)machine;
    ((ram_t *)state)->mapping = 0;
}

static void code_state(nascom_codec_t *codec, nascom_t *machine, void *state) {
    (void)machine;
    ram_t *ram = state;
    CODE(codec, ram->mapping);
    for (size_t half = 0; half < HALVES; half++) {
        nascom_code_packed(codec, ram->halves[half], HALF_SIZE);
    }
}

const nascom_part_t nascom_map80_ram_part = {
    .name = "map80-ram",
    .state_size = sizeof(ram_t),
    .code_state = code_state,
    .reset = reset,
    .ports = {{PORT_MAPPING, 1}},
    .write_port = write_port,
    .page = page,
};
