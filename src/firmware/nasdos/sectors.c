/* sectors.c: working the drives. A place on a volume is a track and a sector, as D and E hold them.
 */
#include "firmware/common/disk_driver.h"
#include "firmware/nasdos/rom.h"

void nascom_nasdos_select(nascom_t *machine, uint8_t drive) {
    drive %= DRIVE_NUMBERS;
    nascom_port_write(machine, PORT_DRIVE_LATCH,
                      LUCAS_MOTOR | 1 << drive / 2 | (drive % 2 ? LUCAS_SIDE_1 : 0));
    machine->cpu.iff1 = machine->cpu.iff2 = true; /* as the original leaves them after disk work */
}

/* Returns zero or a disk error, as the next does. */
static uint8_t go_to_track(nascom_t *machine, uint8_t drive, uint8_t track, bool is_formatted) {
    if (track >= VOLUME_TRACKS) {
        return DISK_NO_SUCH_TRACK;
    }
    nascom_nasdos_select(machine, drive);
    if (drive != read_byte(machine, SELECTED_DRIVE)) {
        write_byte(machine, SELECTED_DRIVE, NO_DRIVE);
        if (nascom_find_head(machine) != 0) {
            return DISK_NOT_READABLE;
        }
        write_byte(machine, SELECTED_DRIVE, drive);
    }
    uint8_t status = nascom_seek(machine, track, is_formatted ? MOVE_VERIFIES : 0);
    return status & STATUS_BUSY        ? DISK_NOT_READABLE
           : status & STATUS_NOT_FOUND ? DISK_SEEK_FAILED
                                       : 0;
}

static size_t size_moved_by(uint8_t command) {
    return command >= COMMAND_READ_TRACK ? RAW_TRACK_SIZE : SECTOR_SIZE;
}

static uint8_t transfer(nascom_t *machine, uint8_t command, uint8_t drive, uint16_t place,
                        uint16_t address) {
    uint8_t error = go_to_track(machine, drive, high(place), command < COMMAND_READ_TRACK);
    if (error == 0) {
        set_controller(machine, CONTROLLER_SECTOR, low(place));
        error = nascom_transfer_memory(machine, command, address, size_moved_by(command));
    }
    return error == STATUS_BUSY ? DISK_NOT_READABLE : error;
}

outcome_t nascom_nasdos_disk_error(nascom_t *machine, uint8_t code, uint8_t drive, uint16_t place,
                                   uint16_t address) {
    nascom_z80_t *cpu = &machine->cpu;
    set_a_and_flags(cpu, code);
    set_low(&cpu->bc, drive);
    cpu->de = place;
    cpu->hl = address;
    cpu->sp = USER_STACK;
    jump_to(machine, DISK_ERROR_JUMP);
    return JUMPED;
}

/* However many are asked for, the volume's last track ends this. */
static outcome_t transfer_from(nascom_t *machine, uint8_t command, uint8_t drive, uint16_t place,
                               unsigned count, uint16_t address) {
    for (; count > 0; count--, address += SECTOR_SIZE) {
        uint8_t error = transfer(machine, command, drive, place, address);
        if (error != 0) {
            return nascom_nasdos_disk_error(machine, error, drive, place, address);
        }
        place = low(place) < TRACK_SECTORS ? place + 1 : (high(place) + 1) << 8 | 1;
    }
    return DONE;
}

outcome_t nascom_nasdos_transfer(nascom_t *machine, uint8_t command, uint8_t drive, extent_t extent,
                                 uint16_t address) {
    uint16_t place = track_of(extent.first) << 8 | sector_of(extent.first);
    return transfer_from(machine, command, drive, place, extent.count, address);
}

/* BC sectors at HL, from place DE of drive A. */
outcome_t nascom_nasdos_read_sectors(nascom_t *machine) {
    const nascom_z80_t *cpu = &machine->cpu;
    return transfer_from(machine, COMMAND_READ_SECTOR, cpu->a, cpu->de, cpu->bc, cpu->hl);
}

outcome_t nascom_nasdos_write_sectors(nascom_t *machine) {
    const nascom_z80_t *cpu = &machine->cpu;
    return transfer_from(machine, COMMAND_WRITE_SECTOR, cpu->a, cpu->de, cpu->bc, cpu->hl);
}

static uint8_t reset_drives(nascom_t *machine) {
    nascom_nasdos_select(machine, 0);
    write_byte(machine, SELECTED_DRIVE, NO_DRIVE);
    set_controller(machine, CONTROLLER_COMMAND, COMMAND_STOP);
    return read_controller(machine, CONTROLLER_COMMAND);
}

outcome_t nascom_nasdos_initialise(nascom_t *machine) {
    write_byte(machine, DRIVE, 0);
    machine->cpu.a = reset_drives(machine);
    return DONE;
}

static uint8_t transfer_for_program(nascom_t *machine, uint8_t command) {
    nascom_z80_t *cpu = &machine->cpu;
    uint8_t error = transfer(machine, command, cpu->a, cpu->de, cpu->hl);
    cpu->hl += error == 0 ? size_moved_by(command) : 0;
    return error;
}

static uint8_t obey_drive_entry(nascom_t *machine) {
    switch (machine->cpu.pc) {
    case NASDOS_READ_SECTOR:
        return transfer_for_program(machine, COMMAND_READ_SECTOR);
    case NASDOS_WRITE_SECTOR:
        return transfer_for_program(machine, COMMAND_WRITE_SECTOR);
    case NASDOS_READ_TRACK:
        return transfer_for_program(machine, COMMAND_READ_TRACK);
    case NASDOS_WRITE_TRACK:
        return transfer_for_program(machine, COMMAND_WRITE_TRACK);
    case NASDOS_MOVE_HEAD:
        return nascom_command_disk(machine, machine->cpu.a & ~COMMAND_READ_SECTOR, NULL, 0);
    case NASDOS_SELECT_DRIVE:
        nascom_nasdos_select(machine, machine->cpu.a);
        write_byte(machine, SELECTED_DRIVE, NO_DRIVE);
        return 0;
    default:
        return reset_drives(machine);
    }
}

/* The entries at the start of the ROM, which give their errors to the caller. */
void nascom_nasdos_drive_entry(nascom_t *machine) {
    set_a_and_flags(&machine->cpu, obey_drive_entry(machine));
    return_after(machine, 200);
}
