#include "options/machine_setup.h"

#include "files/open_file.h"
#include "system/messages.h"

#include <time.h>

enum {
    WORKSPACE_SIZE = 0x400, /* 0C00-0FFF, which every machine has */
    MOST_RAM = 0xE000 - 0x1000,
};

static bool install_image(nascom_t *machine, nascom_rom_t rom, const char *path,
                          nascom_error_t *error) {
    return path == NULL || install_rom_path(machine, rom, path, error);
}

static bool fit_parts(nascom_t *machine, const list_option_t *parts, nascom_error_t *error) {
    bool fitted = true;
    for (size_t i = 0; fitted && i < parts->count; i++) {
        fitted = nascom_fit(machine, parts->words[i], error);
    }
    return fitted;
}

nascom_t *make_machine(const options_t *options, nascom_error_t *error) {
    if (options->ram.bytes > MOST_RAM || options->ram.bytes % 1024 != 0) {
        set_error(error, NULL, 0, "--ram takes a whole number of K, from 0 to %dK",
                  MOST_RAM / 1024);
        return NULL;
    }
    nascom_t *machine = nascom_create(&(nascom_options_t){
        .model = options->machine == 1 ? NASCOM_MODEL_1 : NASCOM_MODEL_2,
        .ram_size = options->ram.given ? WORKSPACE_SIZE + options->ram.bytes : 0,
        .wait_state = options->wait_state,
    });
    if (machine == NULL) {
        set_error(error, NULL, 0, "out of memory");
        return NULL;
    }
    if (!install_image(machine, NASCOM_ROM_MONITOR, options->monitor_rom, error) ||
        !install_image(machine, NASCOM_ROM_BASIC, options->basic_rom, error) ||
        !install_image(machine, NASCOM_ROM_FONT, options->font_rom, error) ||
        !install_image(machine, NASCOM_ROM_DISK, options->disk_rom, error) ||
        !fit_parts(machine, &options->fit, error)) {
        nascom_destroy(machine);
        return NULL;
    }
    return machine;
}

static void read_local_time(void *context, nascom_time_t *now) {
    (void)context;
    struct tm local;
    if (localtime_r(&(time_t){time(NULL)}, &local) != NULL) {
        *now = (nascom_time_t){.year = 1900 + local.tm_year,
                               .month = 1 + local.tm_mon,
                               .day = local.tm_mday,
                               .weekday = local.tm_wday,
                               .hour = local.tm_hour,
                               .minute = local.tm_min,
                               .second = local.tm_sec};
    }
}

void give_host_time(nascom_t *machine) {
    nascom_attach_clock(machine, read_local_time, NULL);
}

double clock_rate(const nascom_t *machine, const options_t *options) {
    bool is_nascom_1 = nascom_get_options(machine).model == NASCOM_MODEL_1;
    bool is_slow = options->clock != 0 ? options->clock == 2 : is_nascom_1;
    return is_slow ? 2e6 : 4e6;
}
