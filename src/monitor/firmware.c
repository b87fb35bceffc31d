#include "monitor/monitor.h"
#include "monitor/probes.h"

const nascom_firmware_t nascom_monitor_firmware = {
    .size = MONITOR_ROM_SIZE,
    .probes = nascom_nas_sys_3_probes,
    .probe_count = COUNT_OF(nascom_nas_sys_3_probes),
    .cursor_pointer = 0x0C29,
    .explain_fault = nascom_explain_monitor_fault,
};

bool nascom_monitor_print_directly(nascom_t *machine, uint8_t code) {
    (void)machine;
    (void)code;
    return false;
}
