/* snapshot.c: the whole machine as portable bytes. docs/snapshots.md describes the format. */
#include "loader/create.h"
#include "machine/codec.h"

#include <stdlib.h>
#include <string.h>

enum {
    FORMAT = 1,
    FORMAT_SIZE = 2,
    CHECKSUM_SIZE = 4,
    ROM_COUNT = NASCOM_ROM_FONT + 1,
};

/* Leaves the clock room to run for thousands of years. */
#define LATEST_CLOCK (UINT64_MAX / 4)

static const uint8_t signature[8] = {'N', 'A', 'S', 'S', 'N', 'A', 'P', 0x1A};

/* What cannot simply be stored into the machine, but has to be fitted to it. */
typedef struct {
    nascom_options_t options;
    nascom_span_t roms[ROM_COUNT];
    nascom_span_t tape;
} parts_t;

/* Moves a field whose type has the same width on every host. Writing leaves it untouched. */
#define CODE_AS(field, width, most)                                                                \
    do {                                                                                           \
        uint64_t coded = nascom_code_number(codec, field, width, most);                            \
        if (codec->is_reading) {                                                                   \
            (field) = coded;                                                                       \
        }                                                                                          \
    } while (0)
#define CODE_UP_TO(field, most) CODE_AS(field, sizeof(field), most)
#define CODE(field) CODE_UP_TO(field, UINT64_MAX)
#define CODE_FLAG(field) CODE_AS(field, 1, 1)

static void code_parts(nascom_codec_t *codec, parts_t *parts) {
    CODE_AS(parts->options.model, 1, NASCOM_MODEL_1);
    CODE_FLAG(parts->options.wait_state);
    CODE_UP_TO(parts->options.ram_size, MOST_RAM);
    codec->failed |= parts->options.ram_size == 0;
    for (int rom = 0; rom < ROM_COUNT; rom++) {
        nascom_span_t *image = &parts->roms[rom];
        nascom_code_span(codec, image, BASIC_ROM_SIZE);
        codec->failed |= image->size != 0 && !nascom_check_rom_size(rom, image->size, NULL);
    }
    nascom_code_span(codec, &parts->tape, LONGEST_TAPE);
}

static void code_processor(nascom_codec_t *codec, nascom_z80_t *cpu) {
    CODE_UP_TO(cpu->clock, LATEST_CLOCK);
    CODE(cpu->f);
    CODE(cpu->a);
    uint16_t *const pairs[] = {&cpu->bc,       &cpu->de,       &cpu->hl,       &cpu->ix,
                               &cpu->iy,       &cpu->sp,       &cpu->pc,       &cpu->other_af,
                               &cpu->other_bc, &cpu->other_de, &cpu->other_hl, &cpu->memptr};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        CODE(*pairs[i]);
    }
    CODE(cpu->i);
    CODE(cpu->r);
    CODE(cpu->q);
    CODE_UP_TO(cpu->interrupt_mode, 2);
    CODE_FLAG(cpu->iff1);
    CODE_FLAG(cpu->iff2);
    CODE_FLAG(cpu->after_ei);
    CODE_FLAG(cpu->after_ld_a_ir);
    CODE_FLAG(cpu->halted);
}

static void code_board(nascom_codec_t *codec, nascom_t *machine) {
    CODE(machine->latch);
    CODE_FLAG(machine->nmi_pending);
    CODE_UP_TO(machine->stepper.fetches_left, 4);
    CODE_UP_TO(machine->stepper.mode, STEP_OVER_NATIVE);
    CODE_FLAG(machine->stepper.held);
    CODE(machine->stepper.held_sp);
    CODE_UP_TO(machine->charge_remainder, 127);
    CODE_UP_TO(machine->arrival, ARRIVAL_PAST_PROBE);
    CODE(machine->arrival_pc);
    CODE(machine->load_address);
}

static void code_queue(nascom_codec_t *codec, nascom_queue_t *queue) {
    CODE_UP_TO(queue->count, QUEUE_CAPACITY);
    for (size_t i = 0; i < queue->count; i++) {
        CODE(queue->bytes[(queue->first + i) % QUEUE_CAPACITY]);
    }
}

static void code_keyboard(nascom_codec_t *codec, nascom_t *machine) {
    for (int row = 0; row < KEYBOARD_ROWS; row++) {
        CODE_UP_TO(machine->keyboard.keys_down[row], 0x7F);
    }
    CODE_UP_TO(machine->keyboard.row, KEYBOARD_ROWS - 1);
    for (int kind = 0; kind < WAIT_KINDS; kind++) {
        CODE_FLAG(machine->waits[kind].begun);
        CODE_FLAG(machine->waits[kind].served);
        CODE(machine->waits[kind].sp);
        CODE(machine->waits[kind].return_address);
    }
    CODE(machine->blink_address);
    CODE(machine->under_cursor);
    code_queue(codec, &machine->keys);
}

static void code_uart(nascom_codec_t *codec, nascom_uart_t *uart, size_t tape_size) {
    CODE(uart->pace);
    CODE(uart->sent_at);
    CODE(uart->next_due_at);
    CODE(uart->received);
    CODE_AS(uart->deck.position, 4, tape_size);
    CODE_FLAG(uart->deck.playing);
    code_queue(codec, &uart->line);
}

/* The PIO is safe whatever its bytes are. */
static void code_pio_port(nascom_codec_t *codec, nascom_pio_channel_t *port) {
    uint8_t *const bytes[] = {&port->mode,    &port->expecting, &port->input,  &port->output,
                              &port->pins,    &port->driven,    &port->inputs, &port->ignored,
                              &port->control, &port->vector,    &port->ready,  &port->matched,
                              &port->pending, &port->in_service};
    _Static_assert(COUNT_OF(bytes) == sizeof *port, "a new field needs a new format");
    for (size_t i = 0; i < COUNT_OF(bytes); i++) {
        CODE(*bytes[i]);
    }
}

static void code_machine(nascom_codec_t *codec, nascom_t *machine, parts_t *parts) {
    code_parts(codec, parts);
    code_processor(codec, &machine->cpu);
    code_board(codec, machine);
    code_keyboard(codec, machine);
    code_uart(codec, &machine->uart, parts->tape.size);
    code_pio_port(codec, &machine->pio.ports[NASCOM_PIO_A]);
    code_pio_port(codec, &machine->pio.ports[NASCOM_PIO_B]);
    nascom_code_packed(codec, &machine->bus.memory[VIDEO_RAM],
                       WORKSPACE_RAM - VIDEO_RAM + parts->options.ram_size);
}

static nascom_span_t image_in(const nascom_t *machine, nascom_rom_t rom) {
    const nascom_socket_t *socket = &machine->sockets[rom];
    return (nascom_span_t){&machine->bus.memory[socket->firmware->base],
                           socket->has_image ? socket->firmware->size : 0};
}

size_t nascom_save_snapshot(const nascom_t *machine, uint8_t *buffer, size_t capacity) {
    parts_t parts = {
        .options = machine->options,
        .roms = {image_in(machine, NASCOM_ROM_MONITOR),
                 image_in(machine, NASCOM_ROM_BASIC),
                 {machine->font, machine->font_size}},
        .tape = {machine->uart.deck.bytes, machine->uart.deck.size},
    };
    nascom_codec_t codec = {.output = buffer, .capacity = capacity};
    for (size_t i = 0; i < sizeof signature; i++) {
        nascom_code_number(&codec, signature[i], 1, UINT8_MAX);
    }
    nascom_code_number(&codec, FORMAT, FORMAT_SIZE, UINT16_MAX);
    code_machine(&codec, (nascom_t *)machine, &parts);
    bool fits = codec.position + CHECKSUM_SIZE <= capacity;
    nascom_code_number(&codec, fits ? nascom_crc32(buffer, codec.position) : 0, CHECKSUM_SIZE,
                       UINT32_MAX);
    return codec.position;
}

bool nascom_is_snapshot(const uint8_t *data, size_t size) {
    return size >= sizeof signature && memcmp(data, signature, sizeof signature) == 0;
}

/* Checks all that surrounds the machine, and sets `body` to read the machine itself. */
static bool open_snapshot(const uint8_t *data, size_t size, nascom_codec_t *body,
                          nascom_error_t *error) {
    if (!nascom_is_snapshot(data, size)) {
        return nascom_fail(error, NULL, 0, "this is not a snapshot");
    }
    if (size < sizeof signature + FORMAT_SIZE + CHECKSUM_SIZE) {
        return nascom_fail(error, NULL, 0, "the snapshot is damaged: it is cut short");
    }
    size_t end = size - CHECKSUM_SIZE;
    *body = (nascom_codec_t){
        .is_reading = true, .input = data, .capacity = end, .position = sizeof signature};
    unsigned format = nascom_code_number(body, 0, FORMAT_SIZE, UINT16_MAX);
    if (format > FORMAT) {
        return nascom_fail(error, NULL, 0,
                           "the snapshot is in format %u, and this version reads up to format %d: "
                           "it needs a newer nascom",
                           format, FORMAT);
    }
    nascom_codec_t tail = {.is_reading = true, .input = data + end, .capacity = CHECKSUM_SIZE};
    if (format == 0 ||
        nascom_code_number(&tail, 0, CHECKSUM_SIZE, UINT32_MAX) != nascom_crc32(data, end)) {
        return nascom_fail(error, NULL, 0, "the snapshot is damaged: its checksum is wrong");
    }
    return true;
}

/* Reads the body into a spare machine, so that a bad one cannot spoil the real machine. */
static bool rehearse(nascom_codec_t body, parts_t *parts, nascom_error_t *error) {
    nascom_t *spare = calloc(1, sizeof *spare);
    if (spare == NULL) {
        return nascom_fail(error, NULL, 0, "there is no memory to read the snapshot");
    }
    code_machine(&body, spare, parts);
    free(spare);
    return (!body.failed && body.position == body.capacity) ||
           nascom_fail(error, NULL, 0,
                       "the snapshot is damaged near byte %zu: no machine can be "
                       "in the state that it describes",
                       body.position);
}

bool nascom_restore_snapshot(nascom_t *machine, const uint8_t *data, size_t size,
                             nascom_error_t *error) {
    nascom_codec_t body = {0};
    parts_t parts = {0};
    if (!open_snapshot(data, size, &body, error) || !rehearse(body, &parts, error) ||
        !nascom_insert_tape(machine, parts.tape.bytes, parts.tape.size, error)) {
        return false;
    }
    code_machine(&body, machine, &parts);
    nascom_machine_configure(machine, &parts.options);
    for (int rom = 0; rom < ROM_COUNT; rom++) {
        nascom_fit_rom(machine, rom, parts.roms[rom].bytes, parts.roms[rom].size);
    }
    nascom_drop_caches(machine);
    nascom_parallel_update(machine);
    machine->last_pc = machine->cpu.pc;
    machine->stops = 0;
    return true;
}
