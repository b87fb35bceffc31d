/* machine.c: putting the computer together: its bus, its memory map and its two ROM areas. */
#include "machine/machine.h"

#include <string.h>

enum {
    NO_MEMORY = 0xFF /* what an empty socket reads as */
};

static void bus_write_marked(void *context, uint16_t address, uint8_t value) {
    nascom_write_marked(context, address, value);
}

static uint8_t bus_read_port(void *context, uint16_t port) {
    return nascom_port_read(context, port);
}

static void bus_write_port(void *context, uint16_t port, uint8_t value) {
    nascom_port_write(context, port, value);
}

static void bus_on_reti(void *context) {
    nascom_t *machine = context;
    nascom_pio_reti(&machine->pio);
    nascom_parallel_update(machine);
}

/* Breakpoints outlast a change of ROM. A new machine has none, and reading its marks before
   writing them would cost a second fault on each page. */
static void mark_rom(nascom_t *machine, const nascom_firmware_t *area, uint8_t marks, bool is_new) {
    uint8_t *first = &machine->bus.marks[area->base];
    if (is_new) {
        memset(first, marks, area->size);
        return;
    }
    for (uint8_t *next = first, *end = first + area->size; next < end; next++) {
        *next = (*next & ~(MARK_NATIVE | MARK_PROBE)) | marks;
    }
}

/* Games read the ROMs as a source of random numbers, so the gaps must not be blank. */
static void fill_with_noise(nascom_t *machine, const nascom_firmware_t *area) {
    uint8_t *first = &machine->bus.memory[area->base];
    uint64_t state = area->base;
    for (uint8_t *next = first; next < first + area->size; next += 4) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        next[0] = (uint8_t)(state >> 56);
        next[1] = (uint8_t)(state >> 48);
        next[2] = (uint8_t)(state >> 40);
        next[3] = (uint8_t)(state >> 32);
    }
}

void nascom_machine_fit(nascom_t *machine, nascom_rom_t rom, const nascom_firmware_t *firmware,
                        const uint8_t *image, size_t size) {
    nascom_socket_t *socket = &machine->sockets[rom];
    mark_rom(machine, firmware, MARK_READ_ONLY | (image == NULL ? MARK_NATIVE : 0),
             socket->firmware == NULL);
    socket->firmware = firmware;
    socket->has_image = image != NULL;
    if (image != NULL) {
        memmove(&machine->bus.memory[firmware->base], image, size);
        memset(&machine->bus.memory[firmware->base] + size, NO_MEMORY, firmware->size - size);
    } else {
        fill_with_noise(machine, firmware);
        if (firmware->fill_rom != NULL) {
            firmware->fill_rom(machine->bus.memory);
        }
    }
    for (size_t i = 0; i < firmware->probe_count; i++) {
        machine->bus.marks[firmware->probes[i].address] |= MARK_PROBE;
    }
}

void nascom_machine_configure(nascom_t *machine, const nascom_options_t *options) {
    uint32_t old_end = WORKSPACE_RAM + machine->options.ram_size;
    machine->options = *options;
    if (options->ram_size == 0 || options->ram_size > MOST_RAM) {
        machine->options.ram_size = MOST_RAM;
    }
    machine->bus.wait_state = options->wait_state;
    for (uint32_t address = old_end; address < BASIC_ROM; address++) {
        machine->bus.marks[address] &= ~MARK_READ_ONLY;
    }
    for (uint32_t address = WORKSPACE_RAM + machine->options.ram_size; address < BASIC_ROM;
         address++) {
        machine->bus.marks[address] |= MARK_READ_ONLY;
        machine->bus.memory[address] = NO_MEMORY;
    }
}

void nascom_machine_init(nascom_t *machine, const nascom_options_t *options) {
    machine->bus.context = machine;
    machine->bus.write_marked = bus_write_marked;
    machine->bus.read_port = bus_read_port;
    machine->bus.write_port = bus_write_port;
    machine->bus.on_reti = bus_on_reti;
    machine->options.ram_size = MOST_RAM;
    nascom_machine_configure(machine, options);
    nascom_z80_reset(&machine->cpu);
    nascom_pio_reset(&machine->pio);
    machine->cpu.ix = machine->cpu.iy = 0xFFFF;
}

nascom_options_t nascom_get_options(const nascom_t *machine) {
    return machine->options;
}

void nascom_reset(nascom_t *machine) {
    nascom_z80_reset(&machine->cpu);
    nascom_pio_reset(&machine->pio);
    nascom_parallel_update(machine);
    nascom_port_write(machine, PORT_LATCH, 0);
    nascom_drop_queued_keys(machine);
    memset(machine->waits, 0, sizeof machine->waits);
    machine->stepper = (nascom_stepper_t){0};
    machine->nmi_pending = false;
    machine->arrival = ARRIVAL_NEW;
}

void nascom_nmi(nascom_t *machine) {
    machine->nmi_pending = true;
}

void nascom_set_callbacks(nascom_t *machine, const nascom_callbacks_t *callbacks) {
    machine->callbacks = callbacks != NULL ? *callbacks : (nascom_callbacks_t){0};
}

nascom_callbacks_t nascom_get_callbacks(const nascom_t *machine) {
    return machine->callbacks;
}

void nascom_write_marked(nascom_t *machine, uint16_t address, uint8_t value) {
    uint8_t marks = machine->bus.marks[address];
    if ((marks & MARK_WATCHED) && nascom_machine_stop(machine, NASCOM_STOP_WATCH)) {
        machine->watch_address = address;
    }
    if ((marks & MARK_READ_ONLY) || machine->bus.memory[address] == value) {
        return;
    }
    machine->bus.memory[address] = value;
    for (size_t i = 0; (marks & MARK_CACHED) && i < COUNT_OF(machine->sockets); i++) {
        const nascom_firmware_t *firmware = machine->sockets[i].firmware;
        if (firmware->cached_byte_changed != NULL) {
            firmware->cached_byte_changed(machine, address);
        }
    }
}

void nascom_write_marked_word(nascom_t *machine, uint16_t address, uint16_t value) {
    write_byte(machine, address, (uint8_t)value);
    write_byte(machine, address + 1, (uint8_t)(value >> 8));
}

uint8_t nascom_peek(const nascom_t *machine, uint16_t address) {
    return read_byte(machine, address);
}

void nascom_poke(nascom_t *machine, uint16_t address, uint8_t value) {
    write_byte(machine, address, value);
}
