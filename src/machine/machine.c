/* machine.c: the bus, the reset button, and writes to marked memory. */
#include "machine/machine.h"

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
    for (size_t i = 0; i < machine->part_count; i++) {
        const nascom_fitted_t *fitted = &machine->parts[i];
        if (fitted->part->on_reti != NULL) {
            fitted->part->on_reti(machine, fitted->state);
        }
    }
}

void nascom_machine_init(nascom_t *machine, const nascom_options_t *options,
                         const nascom_part_t *const *catalogue) {
    machine->bus.context = machine;
    machine->bus.write_marked = bus_write_marked;
    machine->bus.read_port = bus_read_port;
    machine->bus.write_port = bus_write_port;
    machine->bus.on_reti = bus_on_reti;
    machine->catalogue = catalogue;
    machine->options = *options;
    if (options->ram_size == 0 || options->ram_size > MOST_RAM) {
        machine->options.ram_size = MOST_RAM;
    }
    nascom_map_ram(machine->pages, 0, MEMORY_SIZE, machine->own.memory);
}

void nascom_start_up(nascom_t *machine) {
    machine->cpu = (nascom_z80_t){.clock = machine->cpu.clock, .ix = 0xFFFF, .iy = 0xFFFF};
    machine->load_address = 0;
    nascom_reset(machine);
}

nascom_options_t nascom_get_options(const nascom_t *machine) {
    return machine->options;
}

void nascom_reset(nascom_t *machine) {
    nascom_z80_reset(&machine->cpu);
    for (size_t i = 0; i < machine->part_count; i++) {
        const nascom_fitted_t *fitted = &machine->parts[i];
        if (fitted->part->reset != NULL) {
            fitted->part->reset(machine, fitted->state);
        }
    }
    nascom_repage(machine);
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

void nascom_drop_caches(nascom_t *machine) {
    if (machine->cacher != NULL) {
        machine->cacher->drop_cache(machine);
    }
}

void nascom_change_byte(nascom_t *machine, uint16_t address, uint8_t value) {
    bool is_new = machine->bus.memory[address] != value;
    machine->bus.memory[address] = value;
    if (is_new && (machine->bus.marks[address] & MARK_CACHED)) {
        machine->cacher->cached_byte_changed(machine, address);
    }
}

void nascom_write_marked(nascom_t *machine, uint16_t address, uint8_t value) {
    uint8_t marks = machine->bus.marks[address];
    if ((marks & MARK_WATCHED) && nascom_machine_stop(machine, NASCOM_STOP_WATCH)) {
        machine->watch_address = address;
    }
    if (marks & MARK_WRITE_THROUGH) {
        nascom_write_through(machine, address, value);
    } else if (!(marks & MARK_READ_ONLY)) {
        nascom_change_byte(machine, address, value);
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
