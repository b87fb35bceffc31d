/* files.c: file names and the directory. */
#include "firmware/polydos/rom.h"

enum {
    FIRST_ENTRY = DIRECTORY_ADDRESS + DIRECTORY_ENTRIES,
    EXTENSION_SIZE = 2,

    /* The flags of CFS, in B: which parts may be absent, and then which were. */
    NAME_ABSENT = 0x01,
    EXTENSION_ABSENT = 0x02,
    DRIVE_ABSENT = 0x04,
};

static void copy_entry(nascom_t *machine, uint16_t to, uint16_t from) {
    for (int i = 0; i < ENTRY_SIZE; i++) {
        write_byte(machine, to + i, read_byte(machine, from + i));
    }
}

static void transfer_directory(nascom_t *machine, uint8_t routine, uint16_t next) {
    nascom_z80_t *cpu = &machine->cpu;
    push_pairs(machine);
    cpu->bc = DIRECTORY_SECTORS << 8 | read_byte(machine, DIRECTORY_DRIVE);
    cpu->de = 0;
    cpu->hl = DIRECTORY_ADDRESS;
    use_then(machine, routine, next);
}

/* RDIR and WDIR */
void nascom_polydos_move_directory(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (cpu->pc == POLYDOS_WDIR) {
        transfer_directory(machine, DWR, DIRECTORY_WRITTEN);
    } else if (cpu->pc != POLYDOS_RDIR) {
        if (cpu->pc == DIRECTORY_READ && cpu->a != NO_ERROR) {
            write_byte(machine, DIRECTORY_DRIVE, NONE);
        }
        pop_pairs(machine);
        return_after(machine, 100);
    } else if (read_byte(machine, DIRECTORY_DRIVE) == low(cpu->bc)) {
        return_status(machine, NO_ERROR, 30);
    } else {
        write_byte(machine, DIRECTORY_DRIVE, low(cpu->bc));
        transfer_directory(machine, DRD, DIRECTORY_READ);
    }
}

/* ---- Parsing NAME.EX:D, at DE, into the entry at HL ---- */

static uint8_t next_code(const nascom_t *machine) {
    return read_byte(machine, machine->cpu.de);
}

static bool is_name_code(uint8_t code) {
    return code > ' ' && code < 0x80;
}

static polydos_error_t parse_name(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    int length = 0;
    for (; !ends_name(next_code(machine)); cpu->de++) {
        if (!is_name_code(next_code(machine))) {
            return ERROR_BAD_CHARACTER;
        }
        if (length == ENTRY_NAME_SIZE) {
            return ERROR_LONG_NAME;
        }
        write_byte(machine, cpu->hl + length++, next_code(machine));
    }
    while (length < ENTRY_NAME_SIZE) {
        write_byte(machine, cpu->hl + length++, ' ');
    }
    return NO_ERROR;
}

static polydos_error_t parse_extension(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    cpu->de++;
    for (int i = 0; i < EXTENSION_SIZE; i++, cpu->de++) {
        if (!is_name_code(next_code(machine))) {
            return ERROR_BAD_CHARACTER;
        }
        write_byte(machine, cpu->hl + ENTRY_EXTENSION + i, next_code(machine));
    }
    return NO_ERROR;
}

static polydos_error_t parse_drive(nascom_t *machine) {
    machine->cpu.de++;
    uint8_t drive = next_code(machine) - '0';
    if (drive >= nascom_polydos_drive_count(machine)) {
        return ERROR_BAD_DRIVE_DIGIT;
    }
    machine->cpu.de++;
    set_low(&machine->cpu.bc, drive);
    return NO_ERROR;
}

/* Parses a part if it is there, and otherwise notes in `absent` that it is not. */
static polydos_error_t parse_part(nascom_t *machine, bool is_there,
                                  polydos_error_t (*parse)(nascom_t *), uint8_t flag,
                                  uint8_t *absent) {
    *absent |= is_there ? 0 : flag;
    return is_there ? parse(machine) : NO_ERROR;
}

static polydos_error_t parse_file_name(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    uint8_t absent = 0;
    set_low(&cpu->bc, read_byte(machine, MASTER_DRIVE));
    polydos_error_t error =
        parse_part(machine, !ends_name(next_code(machine)), parse_name, NAME_ABSENT, &absent);
    error = error ? error
                  : parse_part(machine, next_code(machine) == '.', parse_extension,
                               EXTENSION_ABSENT, &absent);
    error =
        error ? error
              : parse_part(machine, next_code(machine) == ':', parse_drive, DRIVE_ABSENT, &absent);
    if (error != NO_ERROR) {
        return error;
    }
    uint8_t missing = absent & ~high(cpu->bc);
    if (missing != 0) {
        return missing & NAME_ABSENT        ? ERROR_NO_NAME
               : missing & EXTENSION_ABSENT ? ERROR_NO_EXTENSION
                                            : ERROR_NO_DRIVE_DIGIT;
    }
    set_high(&cpu->bc, (high(cpu->bc) & ~(NAME_ABSENT | EXTENSION_ABSENT | DRIVE_ABSENT)) | absent);
    while (next_code(machine) == ' ') {
        cpu->de++;
    }
    return NO_ERROR;
}

/* CFS */
void nascom_polydos_parse_name(nascom_t *machine) {
    return_status(machine, parse_file_name(machine), 1200);
}

/* ---- Finding and adding entries ---- */

static bool are_same(const nascom_t *machine, uint16_t a, uint16_t b, int size) {
    while (size > 0 && read_byte(machine, a++) == read_byte(machine, b++)) {
        size--;
    }
    return size == 0;
}

static bool matches(const nascom_t *machine, uint16_t entry, uint16_t wanted, uint8_t how) {
    uint8_t flags = read_byte(machine, entry + ENTRY_FLAGS);
    return ((how & ANY_NAME) || are_same(machine, entry, wanted, ENTRY_NAME_SIZE)) &&
           ((how & ANY_EXTENSION) ||
            are_same(machine, entry + ENTRY_EXTENSION, wanted + ENTRY_EXTENSION, EXTENSION_SIZE)) &&
           ((how & LOCKED_TOO) || !(flags & FLAG_LOCKED)) &&
           ((how & DELETED_TOO) || !(flags & FLAG_DELETED));
}

static uint16_t entries_end(const nascom_t *machine) {
    return read_word(machine, DIRECTORY_ADDRESS + DIRECTORY_END);
}

/* LOOK */
void nascom_polydos_look_up(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    uint8_t how = high(cpu->bc);
    unsigned entry = how & GOES_ON ? cpu->de + ENTRY_SIZE : FIRST_ENTRY;
    for (; entry < entries_end(machine) && !matches(machine, entry, cpu->hl, how);
         entry += ENTRY_SIZE) {
        nascom_charge(machine, 600);
    }
    bool is_found = entry < entries_end(machine);
    cpu->de = entry;
    set_high(&cpu->bc, how | GOES_ON);
    if (is_found && (how & COPIES_ENTRY)) {
        copy_entry(machine, cpu->hl, entry);
    }
    return_status(machine, is_found ? NO_ERROR : ERROR_NO_FILE, 600);
}

/* ENTER */
void nascom_polydos_enter_file(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (cpu->pc == POLYDOS_ENTER_FILE) {
        push_word(machine, cpu->bc);
        set_high(&cpu->bc, LOCKED_TOO);
        use_then(machine, LOOK, ENTER_LOOKED_UP);
        return;
    }
    cpu->bc = pop_word(machine);
    uint16_t end = entries_end(machine);
    if (cpu->a == NO_ERROR || end >= DIRECTORY_ADDRESS + DIRECTORY_SIZE) {
        return_status(machine, cpu->a == NO_ERROR ? ERROR_FILE_EXISTS : ERROR_DIRECTORY_FULL, 80);
        return;
    }
    uint16_t first_free = DIRECTORY_ADDRESS + DIRECTORY_FIRST_FREE;
    copy_entry(machine, end, cpu->hl);
    write_word(machine, DIRECTORY_ADDRESS + DIRECTORY_END, end + ENTRY_SIZE);
    write_word(machine, first_free,
               read_word(machine, first_free) + read_word(machine, end + ENTRY_SECTORS));
    nascom_charge(machine, 600);
    use_last(machine, WDIR);
}
