/* sectors.c: reading and writing sectors, which PolyDos numbers from 0 through the whole disk. */
#include "firmware/common/disk_driver.h"
#include "firmware/polydos/rom.h"

static const floppy_card_t *card_of(const nascom_t *machine) {
    return &nascom_floppy_of(machine)->card;
}

uint8_t nascom_polydos_drive_count(const nascom_t *machine) {
    return card_of(machine)->shape == SHAPE_POLYDOS_35 ? 2 * NASCOM_DRIVES : NASCOM_DRIVES;
}

static const shape_t *shape_of(const nascom_t *machine, uint8_t drive) {
    return &nascom_shapes[drive < NASCOM_DRIVES ? card_of(machine)->shape
                                                : SHAPE_POLYDOS_SINGLE_DENSITY];
}

static uint16_t sectors_of(const shape_t *shape) {
    return image_size_of(shape) / SECTOR_SIZE;
}

polydos_error_t nascom_polydos_select_drive(nascom_t *machine, uint8_t drive) {
    const floppy_card_t *card = card_of(machine);
    uint8_t latch = 1 << drive % NASCOM_DRIVES | (card->is_lucas ? LUCAS_MOTOR : 0) |
                    (drive >= NASCOM_DRIVES ? GEMINI_SINGLE_DENSITY : 0);
    nascom_port_write(machine, PORT_DRIVE_LATCH, latch);
    uint8_t status = latch != read_byte(machine, DRIVE_LATCH) ? nascom_find_head(machine) : 0;
    write_byte(machine, DRIVE_LATCH, status == 0 ? latch : NONE);
    /* Drives that say whether they have a disk let it tell no disk from a bad one. */
    bool is_bad_disk = card->needs_disk_to_be_ready && status == STATUS_NOT_FOUND;
    return status == 0 ? NO_ERROR : is_bad_disk ? ERROR_NO_SECTOR : ERROR_NO_DISK;
}

static polydos_error_t error_of(uint8_t status) {
    return status & (STATUS_BUSY | STATUS_NOT_READY) ? ERROR_NO_DISK
           : status & STATUS_PROTECTED               ? ERROR_PROTECTED
           : status & STATUS_DELETED                 ? ERROR_WRITE_FAULT
           : status & STATUS_NOT_FOUND               ? ERROR_NO_SECTOR
                                                     : NO_ERROR;
}

static polydos_error_t transfer_sector(nascom_t *machine, const shape_t *shape, uint8_t command,
                                       unsigned sector, uint16_t address) {
    unsigned track = sector / shape->sectors;
    nascom_seek(machine, track / shape->sides, 0);
    set_controller(machine, CONTROLLER_SECTOR, sector % shape->sectors);
    command |= track % shape->sides != 0 ? TRANSFER_SIDE_FLAG : 0;
    return error_of(nascom_transfer_memory(machine, command, address, SECTOR_SIZE));
}

/* B sectors from sector DE of drive C, at HL. */
static polydos_error_t transfer(nascom_t *machine, uint8_t command) {
    const nascom_z80_t *cpu = &machine->cpu;
    uint8_t drive = low(cpu->bc);
    unsigned count = high(cpu->bc) != 0 ? high(cpu->bc) : 256;
    const shape_t *shape = shape_of(machine, drive);
    if (drive >= nascom_polydos_drive_count(machine)) {
        return ERROR_NO_SUCH_DRIVE;
    }
    polydos_error_t error = nascom_polydos_select_drive(machine, drive);
    for (unsigned i = 0; i < count && error == NO_ERROR; i++) {
        if (cpu->de + i >= sectors_of(shape)) {
            return i == 0 ? ERROR_BAD_SECTOR_NUMBER : ERROR_DISK_FULL;
        }
        error = transfer_sector(machine, shape, command, cpu->de + i, cpu->hl + i * SECTOR_SIZE);
    }
    return error;
}

/* DRD and DWR */
void nascom_polydos_transfer(nascom_t *machine) {
    bool reads = machine->cpu.pc == POLYDOS_DRD;
    return_status(machine, transfer(machine, reads ? COMMAND_READ_SECTOR : COMMAND_WRITE_SECTOR),
                  500);
}

/* DSIZE */
void nascom_polydos_disk_size(nascom_t *machine) {
    uint8_t drive = low(machine->cpu.bc);
    bool exists = drive < nascom_polydos_drive_count(machine);
    if (exists) {
        machine->cpu.hl = sectors_of(shape_of(machine, drive));
    }
    return_status(machine, exists ? NO_ERROR : ERROR_NO_SUCH_DRIVE, 60);
}
