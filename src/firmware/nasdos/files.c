/* files.c: the directory, and whole files. A file is named by DRIVE and NAME_POINTER. */
#include "firmware/nasdos/rom.h"
#include "hardware/floppy/controller.h"

enum {
    BUFFER_END = DIRECTORY_BUFFER + SECTOR_SIZE,
};

static outcome_t transfer_buffer(nascom_t *machine, uint8_t command, uint8_t sector) {
    return nascom_nasdos_transfer(machine, command, read_byte(machine, DIRECTORY_DRIVE),
                                  (extent_t){sector_at(0, sector), 1}, DIRECTORY_BUFFER);
}

/* ---- The disk's name ---- */

outcome_t nascom_nasdos_read_disk_name(nascom_t *machine) {
    write_byte(machine, DIRECTORY_DRIVE, read_byte(machine, DRIVE));
    write_byte(machine, NEXT_DIRECTORY_SECTOR, NAME_SECTOR_IN_BUFFER);
    machine->cpu.ix = DIRECTORY_BUFFER;
    return transfer_buffer(machine, COMMAND_READ_SECTOR, NAME_SECTOR);
}

outcome_t nascom_nasdos_write_disk_name(nascom_t *machine) {
    return read_byte(machine, NEXT_DIRECTORY_SECTOR) == NAME_SECTOR_IN_BUFFER
               ? transfer_buffer(machine, COMMAND_WRITE_SECTOR, NAME_SECTOR)
               : nascom_nasdos_fail(machine, ERROR_DIRECTORY);
}

/* ---- Walking the directory, a sector at a time ---- */

outcome_t nascom_nasdos_rewind_directory(nascom_t *machine) {
    write_word(machine, CURRENT_ENTRY, BUFFER_END);
    write_byte(machine, NEXT_DIRECTORY_SECTOR, FIRST_DIRECTORY_SECTOR);
    write_byte(machine, DIRECTORY_DRIVE, read_byte(machine, DRIVE));
    return DONE;
}

/* It is refused after the last sector. */
static outcome_t next_entry(nascom_t *machine) {
    uint16_t entry = read_word(machine, CURRENT_ENTRY) + ENTRY_SIZE;
    uint8_t sector = read_byte(machine, NEXT_DIRECTORY_SECTOR);
    bool needs_sector = entry < DIRECTORY_BUFFER || entry >= BUFFER_END;
    if (needs_sector && sector > TRACK_SECTORS) {
        return REFUSED;
    }
    machine->cpu.ix = needs_sector ? DIRECTORY_BUFFER : entry;
    write_word(machine, CURRENT_ENTRY, machine->cpu.ix);
    nascom_charge(machine, 300);
    if (!needs_sector) {
        return DONE;
    }
    write_byte(machine, NEXT_DIRECTORY_SECTOR, sector + 1);
    return transfer_buffer(machine, COMMAND_READ_SECTOR, sector);
}

static uint8_t first_byte_of_entry(const nascom_t *machine) {
    return read_byte(machine, read_word(machine, CURRENT_ENTRY));
}

/* The directory ends at the first entry that is unused. */
outcome_t nascom_nasdos_next_file(nascom_t *machine) {
    outcome_t outcome;
    do {
        outcome = next_entry(machine);
    } while (outcome == DONE && first_byte_of_entry(machine) == DELETED);
    return outcome == DONE && first_byte_of_entry(machine) == UNUSED ? REFUSED : outcome;
}

outcome_t nascom_nasdos_write_directory(nascom_t *machine) {
    return transfer_buffer(machine, COMMAND_WRITE_SECTOR,
                           read_byte(machine, NEXT_DIRECTORY_SECTOR) - 1);
}

static void read_bytes(const nascom_t *machine, uint16_t address, uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        bytes[i] = read_byte(machine, address + i);
    }
}

static void write_entry(nascom_t *machine, const uint8_t entry[ENTRY_SIZE]) {
    write_bytes(machine, read_word(machine, CURRENT_ENTRY), entry, ENTRY_SIZE);
}

void nascom_nasdos_current_entry(const nascom_t *machine, uint8_t entry[ENTRY_SIZE]) {
    read_bytes(machine, read_word(machine, CURRENT_ENTRY), entry, ENTRY_SIZE);
}

outcome_t nascom_nasdos_find_file(nascom_t *machine) {
    uint8_t name[NAME_SIZE], entry[ENTRY_SIZE];
    read_bytes(machine, read_word(machine, NAME_POINTER), name, NAME_SIZE);
    outcome_t outcome = nascom_nasdos_rewind_directory(machine);
    while (outcome == DONE && (outcome = nascom_nasdos_next_file(machine)) == DONE) {
        nascom_nasdos_current_entry(machine, entry);
        if (is_same_name(entry, name)) {
            break;
        }
    }
    return outcome;
}

outcome_t nascom_nasdos_find_room(nascom_t *machine, unsigned wanted, extent_t *gap) {
    extent_t files[MOST_FILES];
    size_t count = 0;
    outcome_t outcome = nascom_nasdos_rewind_directory(machine);
    while (count < MOST_FILES && (outcome = nascom_nasdos_next_file(machine)) == DONE) {
        uint8_t entry[ENTRY_SIZE];
        nascom_nasdos_current_entry(machine, entry);
        files[count++] = extent_of(entry);
    }
    if (outcome == JUMPED) {
        return JUMPED;
    }
    bool has_room = nascom_nasdos_find_gap(files, count, wanted, gap) && gap->count > 0;
    return has_room ? DONE : nascom_nasdos_fail(machine, ERROR_NO_ROOM);
}

/* ---- Changing the directory ---- */

outcome_t nascom_nasdos_add_entry(nascom_t *machine, extent_t extent, uint16_t load_address,
                                  uint16_t start_address) {
    outcome_t outcome = nascom_nasdos_find_file(machine);
    if (outcome != REFUSED) {
        return outcome == DONE ? REFUSED : JUMPED;
    }
    if (first_byte_of_entry(machine) != UNUSED) {
        return nascom_nasdos_fail(machine, ERROR_DIRECTORY);
    }
    uint8_t entry[ENTRY_SIZE];
    read_bytes(machine, read_word(machine, NAME_POINTER), entry, NAME_SIZE);
    put_word(entry + ENTRY_START_ADDRESS, start_address);
    put_word(entry + ENTRY_LOAD_ADDRESS, load_address);
    entry[ENTRY_TRACK] = track_of(extent.first);
    entry[ENTRY_SECTOR] = sector_of(extent.first);
    put_word(entry + ENTRY_SECTORS, extent.count);
    write_entry(machine, entry);
    return nascom_nasdos_write_directory(machine);
}

/* BC sectors from place DE, that load at HL. */
outcome_t nascom_nasdos_enter_file(nascom_t *machine) {
    const nascom_z80_t *cpu = &machine->cpu;
    extent_t extent = {sector_at(high(cpu->de), low(cpu->de)), cpu->bc};
    return nascom_nasdos_add_entry(machine, extent, cpu->hl, read_word(machine, START_ADDRESS));
}

outcome_t nascom_nasdos_delete_file(nascom_t *machine) {
    outcome_t outcome = nascom_nasdos_find_file(machine);
    if (outcome != DONE || (first_byte_of_entry(machine) & LOCKED)) {
        return outcome == JUMPED ? JUMPED : REFUSED;
    }
    write_byte(machine, read_word(machine, CURRENT_ENTRY), DELETED);
    return nascom_nasdos_write_directory(machine);
}

outcome_t nascom_nasdos_close_up_directory(nascom_t *machine) {
    uint8_t entries[MOST_FILES][ENTRY_SIZE];
    memset(entries, UNUSED, sizeof entries);
    outcome_t outcome = nascom_nasdos_rewind_directory(machine);
    for (size_t i = 0; i < MOST_FILES && (outcome = nascom_nasdos_next_file(machine)) == DONE;
         i++) {
        nascom_nasdos_current_entry(machine, entries[i]);
    }
    outcome = outcome == JUMPED ? JUMPED : nascom_nasdos_rewind_directory(machine);
    for (size_t i = 0; i < MOST_FILES && outcome == DONE; i++) {
        if ((outcome = next_entry(machine)) == DONE) {
            write_entry(machine, entries[i]);
            bool ends_sector = (i + 1) % (SECTOR_SIZE / ENTRY_SIZE) == 0;
            outcome = ends_sector ? nascom_nasdos_write_directory(machine) : DONE;
        }
    }
    return outcome;
}

/* ---- Loading ---- */

/* A file may load over the workspace, so `entry` is a copy. */
static outcome_t load(nascom_t *machine, uint8_t entry[ENTRY_SIZE]) {
    outcome_t outcome = nascom_nasdos_find_file(machine);
    if (outcome != DONE) {
        return outcome;
    }
    nascom_nasdos_current_entry(machine, entry);
    write_word(machine, START_ADDRESS, word_at(entry + ENTRY_START_ADDRESS));
    return nascom_nasdos_transfer(machine, COMMAND_READ_SECTOR, read_byte(machine, DRIVE),
                                  extent_of(entry), word_at(entry + ENTRY_LOAD_ADDRESS));
}

outcome_t nascom_nasdos_load_file(nascom_t *machine) {
    uint8_t entry[ENTRY_SIZE];
    return load(machine, entry);
}

outcome_t nascom_nasdos_verify_file(nascom_t *machine) {
    uint8_t entry[ENTRY_SIZE];
    outcome_t outcome = nascom_nasdos_find_file(machine);
    nascom_nasdos_current_entry(machine, entry);
    for (extent_t left = extent_of(entry); outcome == DONE && left.count > 0; left.count--) {
        outcome = nascom_nasdos_transfer(machine, COMMAND_READ_SECTOR, read_byte(machine, DRIVE),
                                         (extent_t){left.first++, 1}, DIRECTORY_BUFFER);
    }
    return outcome;
}

/* The program finds the monitor's workspace as the E command leaves it. */
outcome_t nascom_nasdos_run_file(nascom_t *machine) {
    uint8_t entry[ENTRY_SIZE];
    outcome_t outcome = load(machine, entry);
    if (outcome != DONE) {
        return outcome;
    }
    machine->cpu.hl = word_at(entry + ENTRY_START_ADDRESS);
    machine->cpu.sp = USER_STACK;
    clear_arguments(machine);
    write_byte(machine, ARGN, 1);
    write_word(machine, ARG1, machine->cpu.hl);
    write_byte(machine, CONFLG, 0xFF);
    write_byte(machine, ARGX, 'E');
    jump_to(machine, machine->cpu.hl);
    return JUMPED;
}

/* ---- Saving the memory from HL up to DE, to start at BC ---- */

outcome_t nascom_nasdos_save_file(nascom_t *machine) {
    const nascom_z80_t *cpu = &machine->cpu;
    write_word(machine, START_ADDRESS, cpu->bc);
    outcome_t outcome = nascom_nasdos_find_file(machine);
    if (outcome != REFUSED) {
        return outcome == DONE ? nascom_nasdos_say(machine, REPLACE_ASK, "Delete?") : JUMPED;
    }
    extent_t gap;
    unsigned count = sectors_between(cpu->hl, cpu->de);
    if (nascom_nasdos_find_room(machine, count, &gap) != DONE) {
        return JUMPED;
    }
    if (gap.count < count) {
        return nascom_nasdos_fail(machine, ERROR_NO_ROOM);
    }
    gap.count = count;
    outcome = nascom_nasdos_add_entry(machine, gap, cpu->hl, cpu->bc);
    return outcome == DONE ? nascom_nasdos_transfer(machine, COMMAND_WRITE_SECTOR,
                                                    read_byte(machine, DRIVE), gap, cpu->hl)
                           : outcome;
}

static outcome_t delete_and_save(nascom_t *machine) {
    outcome_t outcome = nascom_nasdos_delete_file(machine);
    return outcome == DONE      ? nascom_nasdos_save_file(machine)
           : outcome == REFUSED ? nascom_nasdos_fail(machine, ERROR_LOCKED)
                                : JUMPED;
}

void nascom_nasdos_replace_file(nascom_t *machine) {
    switch (machine->cpu.pc) {
    case REPLACE_ASK:
        push_pairs(machine);
        use_then(machine, BLINK, REPLACE_ANSWERED);
        break;
    case REPLACE_ANSWERED:
        pop_pairs(machine);
        if (machine->cpu.a == 'Y') {
            nascom_nasdos_say(machine, REPLACE_AGREED, "Y\r");
        } else {
            use_then(machine, CRLF, NASDOS_WARM_START);
        }
        break;
    case REPLACE_AGREED:
        nascom_nasdos_return(machine, delete_and_save(machine));
        break;
    }
}
