/* create.c: gives a machine its firmware. This is the one place that knows all the layers. */
#include "loader/create.h"

#include "firmware/basic/basic.h"
#include "firmware/nassys/monitor.h"

#include <stdlib.h>
#include <string.h>

void nascom_fit_rom(nascom_t *machine, nascom_rom_t rom, const uint8_t *image, size_t size) {
    if (rom == NASCOM_ROM_FONT) {
        machine->font_size = (uint16_t)size;
        if (image != NULL) {
            memcpy(machine->font, image, size);
        }
    } else if (rom == NASCOM_ROM_BASIC) {
        nascom_machine_fit(machine, rom, &nascom_basic_firmware, image, size);
    } else {
        nascom_machine_fit(machine, rom, nascom_monitor_for(image), image, size);
    }
}

void nascom_drop_caches(nascom_t *machine) {
    if (nascom_basic_firmware.drop_cache != NULL) {
        nascom_basic_firmware.drop_cache(machine);
    }
}

nascom_t *nascom_create(const nascom_options_t *options) {
    nascom_t *machine = calloc(1, sizeof *machine);
    if (machine == NULL) {
        return NULL;
    }
    machine->basic = nascom_basic_create();
    if (machine->basic == NULL) {
        free(machine);
        return NULL;
    }
    nascom_machine_init(machine, options != NULL ? options : &(nascom_options_t){0});
    nascom_fit_rom(machine, NASCOM_ROM_MONITOR, NULL, 0);
    nascom_fit_rom(machine, NASCOM_ROM_BASIC, NULL, 0);
    return machine;
}

void nascom_destroy(nascom_t *machine) {
    if (machine != NULL) {
        nascom_basic_destroy(machine->basic);
        free(machine->uart.deck.bytes);
        free(machine);
    }
}

bool nascom_check_rom_size(nascom_rom_t rom, size_t size, nascom_error_t *error) {
    static const struct {
        size_t size, other_size;
        const char *rule;
    } roms[] = {
        [NASCOM_ROM_MONITOR] = {MONITOR_ROM_SIZE, MONITOR_ROM_SIZE / 2,
                                "a monitor ROM has 2048 bytes (1024 for NASBUG T1 and T2)"},
        [NASCOM_ROM_BASIC] = {BASIC_ROM_SIZE, BASIC_ROM_SIZE, "a BASIC ROM has 8192 bytes"},
        [NASCOM_ROM_FONT] = {FONT_ROM_SIZE, FONT_ROM_SIZE / 2,
                             "a font ROM has 4096 bytes (2048 without the graphics)"},
    };
    if ((size_t)rom >= COUNT_OF(roms)) {
        return nascom_fail(error, NULL, 0, "there is no such ROM");
    }
    return size == roms[rom].size || size == roms[rom].other_size ||
           nascom_fail(error, NULL, 0, "%s, but this image has %zu", roms[rom].rule, size);
}

bool nascom_install_rom(nascom_t *machine, nascom_rom_t rom, const uint8_t *image, size_t size,
                        nascom_error_t *error) {
    if (!nascom_check_rom_size(rom, size, error)) {
        return false;
    }
    nascom_fit_rom(machine, rom, image, size);
    nascom_drop_caches(machine);
    if (rom == NASCOM_ROM_MONITOR) {
        nascom_reset(machine);
    }
    return true;
}

bool nascom_has_rom(const nascom_t *machine, nascom_rom_t rom) {
    return (size_t)rom < COUNT_OF(machine->sockets) ? machine->sockets[rom].has_image
                                                    : machine->font_size != 0;
}
