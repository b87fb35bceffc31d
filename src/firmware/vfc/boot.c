/* boot.c: the ROM's entry at reset, which reads the first sector of the disk in drive 0 and runs
   it. Each step that waits for the controller leaves PC alone, and so comes round again. */
#include "firmware/vfc/bios.h"
#include "firmware/vfc/map80.h"
#include "firmware/vfc/rom.h"
#include "hardware/floppy/floppy.h"
#include "hardware/keyboard.h"

#include <string.h>

enum {
    BOOT_SECTOR = 0x0C00,
    BOOT_STACK = 0x1000,
    SIGNATURE_SIZE = sizeof MAP80_BOOT_SIGNATURE - 1,

    FIRST_DRIVE = 0x01,
    USUAL_SECTOR_LENGTHS = 0x08, /* in a WD2797's read command */

    POLL_T_STATES = 50,
    RETRY_T_STATES = 400000,
};

/* Leaves the video RAM paged out, since it would hide the boot sector. */
static void show_only(nascom_t *machine, const char *message) {
    size_t length = strlen(message);
    nascom_port_write(machine, PORT_VFC_CONTROL, VFC_RAM_IN);
    for (size_t cell = 0; cell < VFC_CELLS; cell++) {
        write_byte(machine, VFC_FIRST_CELL + cell, cell < length ? message[cell] : ' ');
    }
    nascom_port_write(machine, PORT_VFC_CONTROL, 0);
}

static void complain(nascom_t *machine, const char *message, uint16_t next_step) {
    show_only(machine, message);
    nascom_bios_of(machine)->trouble =
        nascom_drive(machine, 0)->has_disk ? BOOT_HAS_NO_SYSTEM : BOOT_HAS_NO_DISK;
    nascom_report_key_wait(machine);
    jump_to(machine, next_step);
}

static void write_controller(nascom_t *machine, uint8_t number, uint8_t value) {
    nascom_port_write(machine, PORT_CONTROLLER + number, value);
}

static uint8_t read_controller(nascom_t *machine, uint8_t number) {
    return nascom_port_read(machine, PORT_CONTROLLER + number);
}

void nascom_vfc_boot(nascom_t *machine) {
    machine->cpu.sp = BOOT_STACK;
    nascom_vfc_start_picture(machine);
    nascom_charge(machine, POLL_T_STATES);
    if (nascom_bios_of(machine)->boots > MOST_BOOTS) {
        complain(machine, "The system on the disk in drive 0 does not start. Reset tries again.",
                 VFC_AWAIT_RESET);
    } else {
        show_only(machine, "");
        jump_to(machine, VFC_RESTORE_HEAD);
    }
}

void nascom_vfc_restore_head(nascom_t *machine) {
    nascom_bios_of(machine)->trouble = BOOT_GOES_ON;
    nascom_port_write(machine, PORT_DRIVE_LATCH, FIRST_DRIVE);
    write_controller(machine, CONTROLLER_COMMAND, COMMAND_STOP);
    write_controller(machine, CONTROLLER_COMMAND, COMMAND_RESTORE | MOVE_LOADS_HEAD);
    nascom_charge(machine, POLL_T_STATES);
    jump_to(machine, VFC_AWAIT_HEAD);
}

void nascom_vfc_await_head(nascom_t *machine) {
    nascom_charge(machine, POLL_T_STATES);
    if (!(read_controller(machine, CONTROLLER_COMMAND) & STATUS_BUSY)) {
        write_controller(machine, CONTROLLER_SECTOR, 0);
        write_controller(machine, CONTROLLER_COMMAND, COMMAND_READ_SECTOR | USUAL_SECTOR_LENGTHS);
        machine->cpu.hl = BOOT_SECTOR;
        jump_to(machine, VFC_READ_BOOT_SECTOR);
    }
}

/* NULL if the sector can be run. */
static const char *fault_of_disk(nascom_t *machine, uint8_t status) {
    if (status & STATUS_NOT_READY) {
        return "There is no disk in drive 0.";
    }
    if (status != 0) {
        return "The disk in drive 0 is unformatted, or is for other hardware.";
    }
    if (!has_map80_system(machine->bus.memory + BOOT_SECTOR, SIGNATURE_SIZE)) {
        return "The disk in drive 0 holds no system for this machine.";
    }
    return NULL;
}

void nascom_vfc_read_boot_sector(nascom_t *machine) {
    uint8_t requests = nascom_port_read(machine, PORT_DRIVE_LATCH);
    nascom_charge(machine, POLL_T_STATES);
    if (requests & REQUEST_DATA) {
        write_byte(machine, machine->cpu.hl++, read_controller(machine, CONTROLLER_DATA));
    } else if (requests != 0) {
        const char *fault = fault_of_disk(machine, read_controller(machine, CONTROLLER_COMMAND));
        if (fault != NULL) {
            complain(machine, fault, VFC_AWAIT_DISK);
        } else {
            show_only(machine, "");
            jump_to(machine, BOOT_SECTOR + SIGNATURE_SIZE);
        }
    }
}

void nascom_vfc_await_disk(nascom_t *machine) {
    nascom_charge(machine, RETRY_T_STATES);
    jump_to(machine, VFC_RESTORE_HEAD);
}

void nascom_vfc_await_reset(nascom_t *machine) {
    nascom_charge(machine, RETRY_T_STATES);
    nascom_report_key_wait(machine);
}
