/* names.c: what a debugger calls the first page of CP/M's memory. */
#include "firmware/vfc/bios.h"
#include "firmware/vfc/map80.h"

static const nascom_name_t variables[] = {
    {"WBOOT", 0x0000, 3},
    {"IOBYTE", 0x0003, 1},
    {"CURRENT_DRIVE", 0x0004, 1},
    {"BDOS", 0x0005, 3},
    {"DEFAULT_FCB", 0x005C, 36},
    {"DEFAULT_DMA", 0x0080, 128},
    {"TPA", CPM_PROGRAM_ADDRESS, 1},
};

const nascom_monitor_names_t nascom_bios_names = {
    .variables = variables, .variable_count = COUNT_OF(variables), .restarts_that_end = 1 << 0};
