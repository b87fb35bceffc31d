/* records.c: the input file and the output file. A record ends with CR, and a file with FF. */
#include "firmware/nasdos/rom.h"
#include "hardware/floppy/controller.h"

enum {
    NOTHING_BUFFERED = 0xFFFF
};

static uint16_t buffer_of(const nascom_t *machine, uint16_t file) {
    return read_word(machine, file == INPUT_FILE ? INPUT_BUFFER : OUTPUT_BUFFER);
}

/* How far the file's pointer is into its buffer. */
static uint16_t offset_of(const nascom_t *machine, uint16_t file) {
    return read_word(machine, file + FILE_POINTER) - buffer_of(machine, file);
}

static unsigned read_place(const nascom_t *machine, uint16_t address) {
    return sector_at(read_byte(machine, address), read_byte(machine, address + 1));
}

static void write_place(nascom_t *machine, uint16_t address, unsigned sector) {
    write_word(machine, address, sector_of(sector) << 8 | track_of(sector));
}

/* How many of the file's sectors come before the one that will be read or written next. */
static uint16_t sectors_passed(const nascom_t *machine, uint16_t file) {
    return read_place(machine, file + FILE_NEXT) - read_place(machine, file + FILE_FIRST);
}

static bool is_at_end(const nascom_t *machine, uint16_t file) {
    return sectors_passed(machine, file) >= read_word(machine, file + FILE_SECTORS);
}

/* Using the output file also makes its drive the current one. */
static outcome_t check_open(nascom_t *machine, uint16_t file) {
    if (read_byte(machine, file + FILE_FIRST) == CLOSED) {
        return nascom_nasdos_fail(machine, ERROR_NOT_OPEN);
    }
    if (file == OUTPUT_FILE) {
        write_byte(machine, DRIVE, read_byte(machine, file + FILE_DRIVE));
    }
    return DONE;
}

/* Moves the buffer to or from the next sector. */
static outcome_t transfer_next(nascom_t *machine, uint16_t file, uint8_t command) {
    unsigned sector = read_place(machine, file + FILE_NEXT);
    write_place(machine, file + FILE_NEXT, sector + 1);
    write_word(machine, file + FILE_POINTER, buffer_of(machine, file));
    return nascom_nasdos_transfer(machine, command, read_byte(machine, file + FILE_DRIVE),
                                  (extent_t){sector, 1}, buffer_of(machine, file));
}

static void go_to(nascom_t *machine, uint16_t file, uint16_t sector) {
    write_place(machine, file + FILE_NEXT, read_place(machine, file + FILE_FIRST) + sector);
    write_word(machine, file + FILE_POINTER,
               file == INPUT_FILE ? NOTHING_BUFFERED : buffer_of(machine, file));
}

outcome_t nascom_nasdos_go_to_sector(nascom_t *machine, uint16_t file, uint16_t sector) {
    if (check_open(machine, file) != DONE) {
        return JUMPED;
    }
    if (sector > read_word(machine, file + FILE_SECTORS)) { /* writing just past it adds a sector */
        return nascom_nasdos_fail(machine, ERROR_BEYOND_FILE);
    }
    go_to(machine, file, sector);
    return DONE;
}

/* Opens the file of the current entry. */
static void open_file(nascom_t *machine, uint16_t file) {
    uint16_t entry = read_word(machine, CURRENT_ENTRY), name = read_word(machine, NAME_POINTER);
    write_word(machine, file + FILE_FIRST, read_word(machine, entry + ENTRY_TRACK));
    write_word(machine, file + FILE_SECTORS, read_word(machine, entry + ENTRY_SECTORS));
    write_byte(machine, file + FILE_DRIVE, read_byte(machine, DRIVE));
    write_word(machine, START_ADDRESS, read_word(machine, entry + ENTRY_START_ADDRESS));
    go_to(machine, file, 0);
    for (int i = 0; file == OUTPUT_FILE && i < NAME_SIZE; i++) {
        write_byte(machine, OUTPUT_NAME + i, read_byte(machine, name + i));
    }
}

/* ---- Input ---- */

outcome_t nascom_nasdos_open_input(nascom_t *machine) {
    outcome_t outcome = nascom_nasdos_find_file(machine);
    if (outcome == DONE) {
        open_file(machine, INPUT_FILE);
    }
    return outcome;
}

outcome_t nascom_nasdos_close_input(nascom_t *machine) {
    write_byte(machine, INPUT_FILE + FILE_FIRST, CLOSED);
    return DONE;
}

/* Looks at the next byte without taking it. */
static outcome_t look_ahead(nascom_t *machine, uint8_t *byte) {
    outcome_t outcome = DONE;
    if (offset_of(machine, INPUT_FILE) >= SECTOR_SIZE) {
        outcome = is_at_end(machine, INPUT_FILE)
                      ? nascom_nasdos_fail(machine, ERROR_NO_ROOM)
                      : transfer_next(machine, INPUT_FILE, COMMAND_READ_SECTOR);
    }
    *byte = read_byte(machine, read_word(machine, INPUT_FILE + FILE_POINTER));
    return outcome;
}

static void advance(nascom_t *machine, uint16_t file) {
    write_word(machine, file + FILE_POINTER, read_word(machine, file + FILE_POINTER) + 1);
    nascom_charge(machine, 200);
}

outcome_t nascom_nasdos_read_into(nascom_t *machine, uint16_t address, uint16_t size) {
    outcome_t outcome = check_open(machine, INPUT_FILE);
    for (unsigned i = 0; outcome == DONE && i < size; i++) {
        write_byte(machine, address + i, 0);
    }
    /* The count ends this even if a program has put the buffer over the workspace. */
    uint8_t byte = 0;
    for (unsigned left = VOLUME_TRACKS * TRACK_SECTORS * SECTOR_SIZE;
         outcome == DONE && (outcome = look_ahead(machine, &byte)) == DONE && byte == ENTER &&
         left > 0;
         left--) {
        advance(machine, INPUT_FILE);
    }
    if (outcome == DONE && byte == END_OF_FILE) {
        return REFUSED;
    }
    for (unsigned i = 0; outcome == DONE && i < size && byte != ENTER; i++) {
        if ((outcome = look_ahead(machine, &byte)) == DONE) {
            write_byte(machine, address + i, byte);
            advance(machine, INPUT_FILE);
        }
    }
    return outcome;
}

outcome_t nascom_nasdos_read_record(nascom_t *machine) {
    return nascom_nasdos_read_into(machine, machine->cpu.hl, machine->cpu.bc);
}

outcome_t nascom_nasdos_read_random(nascom_t *machine) {
    outcome_t outcome = nascom_nasdos_go_to_sector(machine, INPUT_FILE, machine->cpu.bc);
    return outcome == DONE ? nascom_nasdos_read_into(machine, machine->cpu.hl, SECTOR_SIZE)
                           : outcome;
}

/* ---- Output ---- */

/* To add to a file, from the first FF in its last sector, or else from its last byte. */
outcome_t nascom_nasdos_open_output(nascom_t *machine) {
    outcome_t outcome = nascom_nasdos_find_file(machine);
    if (outcome != DONE || (read_byte(machine, read_word(machine, CURRENT_ENTRY)) & LOCKED)) {
        return outcome == JUMPED ? JUMPED : REFUSED;
    }
    open_file(machine, OUTPUT_FILE);
    uint16_t last = read_word(machine, OUTPUT_FILE + FILE_SECTORS) - 1;
    go_to(machine, OUTPUT_FILE, last);
    if (transfer_next(machine, OUTPUT_FILE, COMMAND_READ_SECTOR) != DONE) {
        return JUMPED;
    }
    go_to(machine, OUTPUT_FILE, last);
    uint16_t buffer = buffer_of(machine, OUTPUT_FILE), offset = 0;
    while (offset < SECTOR_SIZE - 1 && read_byte(machine, buffer + offset) != END_OF_FILE) {
        offset++;
    }
    write_byte(machine, buffer + offset, END_OF_FILE);
    write_word(machine, OUTPUT_FILE + FILE_POINTER, buffer + offset);
    return DONE;
}

outcome_t nascom_nasdos_create_output(nascom_t *machine) {
    outcome_t outcome = nascom_nasdos_find_file(machine);
    if (outcome != REFUSED) {
        return outcome == DONE ? REFUSED : JUMPED;
    }
    extent_t gap;
    unsigned wanted = read_word(machine, NEW_FILE_SECTORS);
    if (nascom_nasdos_find_room(machine, wanted, &gap) != DONE) {
        return JUMPED;
    }
    gap.count = smaller(gap.count, wanted);
    write_word(machine, START_ADDRESS, 0);
    if ((outcome = nascom_nasdos_add_entry(machine, gap, 0, 0)) == DONE) {
        open_file(machine, OUTPUT_FILE);
    }
    return outcome;
}

/* Gives the output file's entry a new size. */
static outcome_t resize_output(nascom_t *machine, uint16_t sectors) {
    write_word(machine, OUTPUT_FILE + FILE_SECTORS, sectors);
    write_word(machine, NAME_POINTER, OUTPUT_NAME);
    write_byte(machine, DRIVE, read_byte(machine, OUTPUT_FILE + FILE_DRIVE));
    outcome_t outcome = nascom_nasdos_find_file(machine);
    if (outcome != DONE) {
        return outcome;
    }
    write_word(machine, read_word(machine, CURRENT_ENTRY) + ENTRY_SECTORS, sectors);
    return nascom_nasdos_write_directory(machine);
}

/* A full file takes the next sector, unless another has it. */
static outcome_t grow_output(nascom_t *machine) {
    unsigned next = read_place(machine, OUTPUT_FILE + FILE_NEXT);
    bool is_free = track_of(next) < VOLUME_TRACKS;
    write_byte(machine, DRIVE, read_byte(machine, OUTPUT_FILE + FILE_DRIVE));
    outcome_t outcome = nascom_nasdos_rewind_directory(machine);
    while (is_free && (outcome = nascom_nasdos_next_file(machine)) == DONE) {
        uint8_t entry[ENTRY_SIZE];
        nascom_nasdos_current_entry(machine, entry);
        is_free = next - extent_of(entry).first >= extent_of(entry).count;
    }
    return outcome == JUMPED ? JUMPED
           : is_free ? resize_output(machine, read_word(machine, OUTPUT_FILE + FILE_SECTORS) + 1)
                     : nascom_nasdos_fail(machine, ERROR_NO_ROOM);
}

/* Writes the buffer, and sees that the file has a sector for what comes next. */
static outcome_t next_output_sector(nascom_t *machine) {
    outcome_t outcome = transfer_next(machine, OUTPUT_FILE, COMMAND_WRITE_SECTOR);
    return outcome == DONE && is_at_end(machine, OUTPUT_FILE) ? grow_output(machine) : outcome;
}

/* A full buffer is not written until there is a byte for the next sector. */
static outcome_t put(nascom_t *machine, uint8_t byte) {
    if (offset_of(machine, OUTPUT_FILE) >= SECTOR_SIZE && next_output_sector(machine) == JUMPED) {
        return JUMPED;
    }
    write_byte(machine, read_word(machine, OUTPUT_FILE + FILE_POINTER), byte);
    advance(machine, OUTPUT_FILE);
    return DONE;
}

outcome_t nascom_nasdos_write_from(nascom_t *machine, uint16_t address, uint16_t size) {
    outcome_t outcome = check_open(machine, OUTPUT_FILE);
    for (unsigned i = 0; i < size && outcome == DONE; i++) {
        outcome = put(machine, read_byte(machine, address + i));
    }
    return outcome;
}

outcome_t nascom_nasdos_end_record(nascom_t *machine, bool ends_sector) {
    if (check_open(machine, OUTPUT_FILE) != DONE || put(machine, ENTER) != DONE) {
        return JUMPED;
    }
    return ends_sector ? next_output_sector(machine) : DONE;
}

outcome_t nascom_nasdos_write_record(nascom_t *machine) {
    outcome_t outcome = nascom_nasdos_write_from(machine, machine->cpu.hl, machine->cpu.bc);
    return outcome == DONE ? nascom_nasdos_end_record(machine, false) : outcome;
}

outcome_t nascom_nasdos_write_random(nascom_t *machine) {
    if (nascom_nasdos_go_to_sector(machine, OUTPUT_FILE, machine->cpu.bc) != DONE ||
        nascom_nasdos_write_from(machine, machine->cpu.hl, SECTOR_SIZE - 1) != DONE) {
        return JUMPED;
    }
    return nascom_nasdos_end_record(machine, true);
}

outcome_t nascom_nasdos_close_output(nascom_t *machine) {
    if (read_byte(machine, OUTPUT_FILE + FILE_FIRST) == CLOSED) {
        return DONE;
    }
    outcome_t outcome = put(machine, END_OF_FILE);
    if (outcome == DONE) {
        outcome = transfer_next(machine, OUTPUT_FILE, COMMAND_WRITE_SECTOR);
    }
    if (outcome == DONE) {
        outcome = resize_output(machine, sectors_passed(machine, OUTPUT_FILE));
    }
    write_byte(machine, OUTPUT_FILE + FILE_FIRST, CLOSED);
    return outcome;
}
