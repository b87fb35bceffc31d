/* autostart.c: a file of any format, dropped on a running machine. */
#include "fuzz.h"

enum {
    T_STATES_ALLOWED = 200000
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    nascom_file_t *file = nascom_read_file("input", data, size, NULL, NULL);
    if (file == NULL) {
        return 0;
    }
    nascom_add_companion(file, data + size / 2, size - size / 2);
    nascom_t *machine = fresh_machine(size % 3 == 0 ? LITTLE_RAM : 0);
    nascom_install_rom_file(machine, NASCOM_ROM_FONT, "input", data, size, NULL, NULL);
    if (nascom_start_file(machine, file, &(nascom_load_options_t){.wide = size % 2}, NULL, NULL)) {
        run_and_inspect(machine, T_STATES_ALLOWED);
        nascom_load_file(machine, file, NULL, NULL);
    }
    nascom_free_file(file);
    return 0;
}
