/* snapshot.c: the whole machine as portable bytes: a chunk for each piece of the board, for each of
   the owner's images and for each part. docs/internals/snapshot-format.md describes the format. */
#include "machine/snapshot.h"

#include "machine/machine.h"

#include <stdlib.h>
#include <string.h>

enum {
    FORMAT = 2,
    FORMAT_SIZE = 2,
    CHECKSUM_SIZE = 4,
};

/* Leaves the clock room to run for thousands of years. */
#define LATEST_CLOCK (UINT64_MAX / 4)

static const uint8_t signature[8] = {'N', 'A', 'S', 'S', 'N', 'A', 'P', 0x1A};

/* ---- The board's chunks ---- */

static void code_board(nascom_codec_t *codec, nascom_t *machine) {
    CODE_AS(codec, machine->options.model, 1, NASCOM_MODEL_1);
    CODE_FLAG(codec, machine->options.wait_state);
    CODE_UP_TO(codec, machine->options.ram_size, MOST_RAM);
    codec->failed |= machine->options.ram_size == 0;
    CODE(codec, machine->latch);
    CODE_FLAG(codec, machine->nmi_pending);
    CODE_UP_TO(codec, machine->stepper.fetches_left, 4);
    CODE_UP_TO(codec, machine->stepper.mode, STEP_OVER_NATIVE);
    CODE_FLAG(codec, machine->stepper.held);
    CODE(codec, machine->stepper.held_sp);
    CODE_UP_TO(codec, machine->charge_remainder, 127);
    CODE_UP_TO(codec, machine->arrival, ARRIVAL_PAST_PROBE);
    CODE(codec, machine->arrival_pc);
    CODE(codec, machine->load_address);
}

static void code_processor(nascom_codec_t *codec, nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    CODE_UP_TO(codec, cpu->clock, LATEST_CLOCK);
    CODE(codec, cpu->f);
    CODE(codec, cpu->a);
    uint16_t *const pairs[] = {&cpu->bc,       &cpu->de,       &cpu->hl,       &cpu->ix,
                               &cpu->iy,       &cpu->sp,       &cpu->pc,       &cpu->other_af,
                               &cpu->other_bc, &cpu->other_de, &cpu->other_hl, &cpu->memptr};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        CODE(codec, *pairs[i]);
    }
    CODE(codec, cpu->i);
    CODE(codec, cpu->r);
    CODE(codec, cpu->q);
    CODE_UP_TO(codec, cpu->interrupt_mode, 2);
    CODE_FLAG(codec, cpu->iff1);
    CODE_FLAG(codec, cpu->iff2);
    CODE_FLAG(codec, cpu->after_ei);
    CODE_FLAG(codec, cpu->after_ld_a_ir);
    CODE_FLAG(codec, cpu->halted);
}

/* The board's own RAM, whatever is paged over it. A machine that is being read is not yet paged. */
static void code_memory(nascom_codec_t *codec, nascom_t *machine) {
    uint8_t *memory = codec->is_reading ? machine->bus.memory : machine->own.memory;
    nascom_code_packed(codec, memory + VIDEO_RAM,
                       WORKSPACE_RAM - VIDEO_RAM + machine->options.ram_size);
}

/* Every snapshot starts with these, in this order. */
static const struct {
    const char *name;
    void (*code)(nascom_codec_t *codec, nascom_t *machine);
} board_chunks[] = {{"board", code_board}, {"z80", code_processor}, {"memory", code_memory}};

const char *const nascom_image_chunks[] = {[NASCOM_ROM_MONITOR] = "monitor-rom",
                                           [NASCOM_ROM_BASIC] = "basic-rom",
                                           [NASCOM_ROM_FONT] = "font-rom",
                                           [NASCOM_ROM_DISK] = "disk-rom"};

/* ---- Saving ---- */

static void write_chunks(nascom_codec_t *codec, const nascom_t *machine) {
    nascom_t *unchanged = (nascom_t *)machine; /* a codec that is writing only reads the fields */
    nascom_write_back(machine);
    for (size_t i = 0; i < COUNT_OF(board_chunks); i++) {
        size_t start = nascom_begin_chunk(codec, board_chunks[i].name);
        board_chunks[i].code(codec, unchanged);
        nascom_end_chunk(codec, start);
    }
    for (size_t rom = 0; rom < ROM_KINDS; rom++) {
        if (machine->images[rom].size != 0) {
            size_t start = nascom_begin_chunk(codec, nascom_image_chunks[rom]);
            nascom_put_bytes(codec, machine->images[rom].bytes, machine->images[rom].size);
            nascom_end_chunk(codec, start);
        }
    }
    for (size_t i = 0; i < machine->part_count; i++) {
        const nascom_fitted_t *fitted = &machine->parts[i];
        size_t start = nascom_begin_chunk(codec, fitted->part->name);
        if (fitted->part->code_state != NULL) {
            fitted->part->code_state(codec, unchanged, fitted->state);
        }
        nascom_end_chunk(codec, start);
    }
}

size_t nascom_save_snapshot(const nascom_t *machine, uint8_t *buffer, size_t capacity) {
    nascom_codec_t codec = {.output = buffer, .capacity = capacity};
    nascom_put_bytes(&codec, signature, sizeof signature);
    nascom_code_number(&codec, FORMAT, FORMAT_SIZE, UINT16_MAX);
    write_chunks(&codec, machine);
    bool fits = codec.position + CHECKSUM_SIZE <= capacity;
    nascom_code_number(&codec, fits ? nascom_crc32(buffer, codec.position) : 0, CHECKSUM_SIZE,
                       UINT32_MAX);
    return codec.position;
}

/* ---- Restoring ---- */

bool nascom_is_snapshot(const uint8_t *data, size_t size) {
    return size >= sizeof signature && memcmp(data, signature, sizeof signature) == 0;
}

/* Checks the heading and the checksum, and sets `body` to read what lies between. Returns the
   format, or 0 on failure. */
static unsigned open_snapshot(const uint8_t *data, size_t size, nascom_codec_t *body,
                              nascom_error_t *error) {
    if (!nascom_is_snapshot(data, size)) {
        return nascom_fail(error, NULL, 0, "this is not a snapshot");
    }
    if (size < sizeof signature + FORMAT_SIZE + CHECKSUM_SIZE) {
        return nascom_fail(error, NULL, 0, "the snapshot is damaged: it is cut short");
    }
    size_t end = size - CHECKSUM_SIZE;
    *body = nascom_reader_of(data + sizeof signature, end - sizeof signature);
    unsigned format = nascom_code_number(body, 0, FORMAT_SIZE, UINT16_MAX);
    if (format > FORMAT) {
        return nascom_fail(error, NULL, 0,
                           "the snapshot is in format %u, and this version reads up to format %d: "
                           "it needs a newer nascom",
                           format, FORMAT);
    }
    nascom_codec_t tail = nascom_reader_of(data + end, CHECKSUM_SIZE);
    if (format == 0 ||
        nascom_code_number(&tail, 0, CHECKSUM_SIZE, UINT32_MAX) != nascom_crc32(data, end)) {
        return nascom_fail(error, NULL, 0, "the snapshot is damaged: its checksum is wrong");
    }
    return format;
}

/* A part that comes twice, or is in the way of another, would leave the machine half described. */
static void read_part(nascom_t *machine, const nascom_part_t *part, nascom_codec_t *content) {
    size_t count = machine->part_count;
    content->failed = !nascom_add_part(machine, part) || machine->part_count != count + 1;
    if (!content->failed && part->code_state != NULL) {
        part->code_state(content, machine, nascom_part_state(machine, part));
    }
}

/* Returns false if no part or image has the chunk's name. */
static bool read_optional_chunk(nascom_t *machine, nascom_chunk_t *chunk) {
    nascom_codec_t *content = &chunk->content;
    for (size_t rom = 0; rom < ROM_KINDS; rom++) {
        if (strcmp(chunk->name, nascom_image_chunks[rom]) == 0) {
            content->failed =
                !nascom_keep_image(machine, rom, content->input, content->capacity, NULL);
            content->position = content->capacity;
            return true;
        }
    }
    const nascom_part_t *part = nascom_find_part(machine, chunk->name);
    if (part != NULL) {
        read_part(machine, part, content);
    }
    return part != NULL;
}

static bool read_chunks(nascom_t *machine, nascom_codec_t *body, nascom_error_t *error) {
    for (size_t i = 0; i < COUNT_OF(board_chunks) || nascom_has_more(body); i++) {
        nascom_chunk_t chunk = nascom_take_chunk(body);
        bool is_board = i < COUNT_OF(board_chunks);
        if (body->failed || (is_board && strcmp(chunk.name, board_chunks[i].name) != 0)) {
            return nascom_fail(error, NULL, 0, "the snapshot is damaged: a chunk is missing");
        }
        if (is_board) {
            board_chunks[i].code(&chunk.content, machine);
        } else if (!read_optional_chunk(machine, &chunk)) {
            return nascom_fail(error, NULL, 0,
                               "the snapshot holds `%s`, which this version does not know: it "
                               "needs a newer nascom",
                               chunk.name);
        }
        if (chunk.content.failed || nascom_has_more(&chunk.content)) {
            return nascom_fail(error, NULL, 0,
                               "the snapshot is damaged: no machine can be in the state that its "
                               "chunk `%s` describes",
                               chunk.name);
        }
    }
    return nascom_add_standard_parts(machine) ||
           nascom_fail(error, NULL, 0, "there is no memory to read the snapshot");
}

/* Nothing here can fail. The host's own things (callbacks, breakpoints) are not touched. */
static void take_over(nascom_t *machine, nascom_t *spare) {
    nascom_drop_caches(machine);
    nascom_dismantle(machine);
    machine->cpu = spare->cpu;
    memcpy(machine->bus.memory + VIDEO_RAM, spare->bus.memory + VIDEO_RAM, RAM_END - VIDEO_RAM);
    memcpy(&machine->options, &spare->options,
           offsetof(nascom_t, catalogue) - offsetof(nascom_t, options));
    nascom_assemble(machine);
    machine->last_pc = machine->cpu.pc;
    machine->stops = 0;
}

/* The chunks go into a spare machine first, so that a bad one cannot spoil the real machine. */
static bool restore_chunks(nascom_t *machine, nascom_codec_t *body, nascom_error_t *error) {
    nascom_t *spare = calloc(1, sizeof *spare);
    if (spare == NULL) {
        return nascom_fail(error, NULL, 0, "there is no memory to read the snapshot");
    }
    nascom_machine_init(spare, &machine->options, machine->catalogue);
    bool is_sound = read_chunks(spare, body, error);
    if (is_sound) {
        take_over(machine, spare);
    } else {
        nascom_dismantle(spare);
    }
    free(spare);
    return is_sound;
}

bool nascom_restore_snapshot(nascom_t *machine, const uint8_t *data, size_t size,
                             nascom_error_t *error) {
    nascom_codec_t body;
    unsigned format = open_snapshot(data, size, &body, error);
    uint8_t *migrated = format == 1 ? nascom_migrate_format_1(&body, error) : NULL;
    bool done = (format == FORMAT || migrated != NULL) && restore_chunks(machine, &body, error);
    free(migrated);
    return done;
}

/* ---- Checkpoints: the same chunks, but for the bytes that can be shared ---- */

struct nascom_checkpoint {
    struct shares shares;
    size_t size;
    uint8_t chunks[];
};

nascom_checkpoint_t *nascom_make_checkpoint(const nascom_t *machine, size_t *size) {
    struct shares counted = {0};
    nascom_codec_t measure = {.shares = &counted};
    write_chunks(&measure, machine);
    nascom_checkpoint_t *checkpoint = malloc(sizeof *checkpoint + measure.position);
    shared_bytes_t **list = calloc(counted.count + 1, sizeof(shared_bytes_t *));
    if (checkpoint == NULL || list == NULL) {
        free(checkpoint);
        free(list);
        return NULL;
    }
    checkpoint->shares = (struct shares){list, 0};
    checkpoint->size = measure.position;
    write_chunks(&(nascom_codec_t){.output = checkpoint->chunks,
                                   .capacity = checkpoint->size,
                                   .shares = &checkpoint->shares},
                 machine);
    if (size != NULL) {
        *size = checkpoint->size + counted.count * sizeof(shared_bytes_t *);
    }
    return checkpoint;
}

bool nascom_restore_checkpoint(nascom_t *machine, const nascom_checkpoint_t *checkpoint,
                               nascom_error_t *error) {
    nascom_codec_t body = nascom_reader_of(checkpoint->chunks, checkpoint->size);
    struct shares shares = {checkpoint->shares.list, 0};
    body.shares = &shares;
    return restore_chunks(machine, &body, error);
}

void nascom_free_checkpoint(nascom_checkpoint_t *checkpoint) {
    if (checkpoint != NULL) {
        for (size_t i = 0; i < checkpoint->shares.count; i++) {
            replace_shared_bytes(&checkpoint->shares.list[i], NULL);
        }
        free(checkpoint->shares.list);
        free(checkpoint);
    }
}
