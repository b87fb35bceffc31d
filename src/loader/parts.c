/* parts.c: every part that a machine can have. A new card is a folder of its own and a row here. */
#include "loader/parts.h"

#include "firmware/basic/basic.h"
#include "firmware/nasbug/nasbug.h"
#include "firmware/nasdos/nasdos.h"
#include "firmware/nassys/monitor.h"
#include "firmware/polydos/polydos.h"
#include "firmware/vfc/map80.h"
#include "hardware/avc/avc.h"
#include "hardware/eprom.h"
#include "hardware/floppy/floppy.h"
#include "hardware/map80/cards.h"
#include "hardware/standard_parts.h"

/* A part comes after those that it needs, and after those whose memory or picture it covers. */
const nascom_part_t *const nascom_catalogue[] = {
    &nascom_keyboard_part,  //
    &nascom_uart_part,      //
    &nascom_pio_part,       //
    &nascom_video_part,     //
    &nascom_eprom_part,     //
    &nascom_nas_sys_3_part, //
    &nascom_nas_sys_1_part, //
    &nascom_nasbug_part,    //
    &nascom_basic_part,     //
    &nascom_floppy_part,    //
    &nascom_nasdos_part,    //
    &nascom_polydos_2_part, //
    &nascom_polydos_3_part, //
    &nascom_polydos_4_part, //
    &nascom_map80_ram_part, //
    &nascom_vfc_part,       //
    &nascom_clock_part,     //
    &nascom_map80_part,     //
    &nascom_avc_part,       //
    NULL,
};

const char *nascom_part_name(size_t index, const char **summary) {
    for (const nascom_part_t *const *part = nascom_catalogue; *part != NULL; part++) {
        if ((*part)->summary != NULL && index-- == 0) {
            if (summary != NULL) {
                *summary = (*part)->summary;
            }
            return (*part)->name;
        }
    }
    return NULL;
}
