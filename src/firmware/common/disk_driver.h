/* disk_driver.h: how native firmware works the floppy controller. It goes through the ports, so a
   program that drives the card itself finds it as the original ROM would have left it. */
#ifndef NASCOM_DISK_DRIVER_H
#define NASCOM_DISK_DRIVER_H

#include "hardware/floppy/floppy.h"

/* Gives a command and sees it through, moving its data to or from `bytes`. What does not fit is
   dropped, or is written as zeros. Returns the status, which is STATUS_BUSY if there is no disk. */
uint8_t nascom_command_disk(nascom_t *machine, uint8_t command, uint8_t *bytes, size_t size);

/* The same, for data in the Z80's memory. A failed read changes none of it. */
uint8_t nascom_transfer_memory(nascom_t *machine, uint8_t command, uint16_t address, size_t size);

/* Moves the head, unless the track register says that it is there. */
uint8_t nascom_seek(nascom_t *machine, uint8_t track, uint8_t flags);

/* The drives share one track register, so after selecting another this reads an ID to find where
   its head is. Returns the status. */
uint8_t nascom_find_head(nascom_t *machine);

static inline void set_controller(nascom_t *machine, uint8_t number, uint8_t value) {
    nascom_port_write(machine, PORT_CONTROLLER + number, value);
}

static inline uint8_t read_controller(nascom_t *machine, uint8_t number) {
    return nascom_port_read(machine, PORT_CONTROLLER + number);
}

#endif
