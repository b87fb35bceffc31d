#include "options/machine_setup.h"

#include "files/open_file.h"
#include "system/messages.h"

#include <stdlib.h>
#include <string.h>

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

/* `word` is a path, which for raw bytes is followed by @ and four hexadecimal digits. */
static bool install_eprom(nascom_t *machine, const char *word, nascom_error_t *error) {
    const char *at = strrchr(word, '@');
    nascom_read_options_t reading = {.has_address = at != NULL && strlen(at + 1) == 4 &&
                                                    strspn(at + 1, "0123456789ABCDEFabcdef") == 4};
    reading.address = reading.has_address ? (uint16_t)strtoul(at + 1, NULL, 16) : 0;
    char *path = strndup(word, reading.has_address ? (size_t)(at - word) : strlen(word));
    if (path == NULL) {
        return set_error(error, NULL, 0, "out of memory");
    }
    nascom_file_t *file = open_file(path, &reading, error);
    bool installed = file != NULL && nascom_install_eprom(machine, file, error);
    if (!installed) {
        error->file_name = word; /* in place of `path`, which it borrowed */
    }
    nascom_free_file(file);
    free(path);
    return installed;
}

static bool install_eproms(nascom_t *machine, const list_option_t *files, nascom_error_t *error) {
    bool installed = true;
    for (size_t i = 0; installed && i < files->count; i++) {
        installed = install_eprom(machine, files->words[i], error);
    }
    return installed;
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
        !install_eproms(machine, &options->eprom, error) ||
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
