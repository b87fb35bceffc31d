/* create.c: making and destroying a machine. */
#include "firmware/basic/basic.h"
#include "loader/parts.h"

#include <stdlib.h>

nascom_t *nascom_create(const nascom_options_t *options) {
    nascom_t *machine = calloc(1, sizeof *machine);
    if (machine == NULL) {
        return NULL;
    }
    nascom_machine_init(machine, options != NULL ? options : &(nascom_options_t){0},
                        nascom_catalogue);
    machine->cache = nascom_basic_create();
    if (machine->cache == NULL || !nascom_add_standard_parts(machine)) {
        nascom_destroy(machine);
        return NULL;
    }
    nascom_assemble(machine);
    nascom_start_up(machine);
    return machine;
}

void nascom_destroy(nascom_t *machine) {
    if (machine != NULL) {
        nascom_dismantle(machine);
        nascom_basic_destroy(machine->cache);
        free(machine);
    }
}
