#include "firmware/common/disk_driver.h"

enum {
    COMMAND_T_STATES = 400,
    BYTE_T_STATES = 60,
    EMPTY_DRIVE_T_STATES = 600000, /* before it is given up */
};

uint8_t nascom_command_disk(nascom_t *machine, uint8_t command, uint8_t *bytes, size_t size) {
    const controller_t *controller = &nascom_floppy_of(machine)->controller;
    set_controller(machine, CONTROLLER_COMMAND, COMMAND_STOP);
    set_controller(machine, CONTROLLER_COMMAND, command);
    nascom_charge(machine, COMMAND_T_STATES);
    uint8_t status;
    for (size_t i = 0; (status = read_controller(machine, CONTROLLER_COMMAND)) & STATUS_BUSY;) {
        if (controller->phase == PHASE_SEARCHING) {
            nascom_charge(machine, EMPTY_DRIVE_T_STATES);
            set_controller(machine, CONTROLLER_COMMAND, COMMAND_STOP);
            return STATUS_BUSY;
        }
        if (controller->phase == PHASE_ENDING) {
            nascom_charge(machine, controller->deadline - machine->cpu.clock);
            continue;
        }
        uint8_t spare = 0, *byte = i < size ? &bytes[i++] : &spare;
        if (command_writes(command)) {
            set_controller(machine, CONTROLLER_DATA, *byte);
        } else {
            *byte = read_controller(machine, CONTROLLER_DATA);
        }
        nascom_charge(machine, BYTE_T_STATES);
    }
    return status;
}

uint8_t nascom_transfer_memory(nascom_t *machine, uint8_t command, uint16_t address, size_t size) {
    uint8_t bytes[RAW_TRACK_SIZE];
    for (size_t i = 0; i < size; i++) {
        bytes[i] = read_byte(machine, address + i);
    }
    uint8_t status = nascom_command_disk(machine, command, bytes, size);
    for (size_t i = 0; i < size && !command_writes(command); i++) {
        write_byte(machine, address + i, bytes[i]);
    }
    return status;
}

uint8_t nascom_seek(nascom_t *machine, uint8_t track, uint8_t flags) {
    if (read_controller(machine, CONTROLLER_TRACK) == track) {
        return 0;
    }
    set_controller(machine, CONTROLLER_DATA, track);
    return nascom_command_disk(machine, COMMAND_SEEK | MOVE_LOADS_HEAD | flags, NULL, 0);
}

uint8_t nascom_find_head(nascom_t *machine) {
    uint8_t status = nascom_command_disk(machine, COMMAND_READ_ADDRESS, NULL, 0);
    if (status == STATUS_NOT_FOUND) { /* the head may be beyond what is formatted */
        nascom_command_disk(machine, COMMAND_RESTORE | MOVE_LOADS_HEAD, NULL, 0);
        status = nascom_command_disk(machine, COMMAND_READ_ADDRESS, NULL, 0);
    }
    if (status == 0) {
        set_controller(machine, CONTROLLER_TRACK, read_controller(machine, CONTROLLER_SECTOR));
    }
    return status;
}
