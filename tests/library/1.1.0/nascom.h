/* nascom.h: a Nascom 2 with NAS-SYS 3 and ROM BASIC 4.7, as a library.

   The library has no global state, opens no files and reads no clock. Any number of machines can
   run at once, each used by one thread at a time. Time is counted in Z80 T-states.

   This is the one header to include. It gathers a header for each topic. */
#ifndef NASCOM_H
#define NASCOM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#include "nascom/base.h"
#include "nascom/basic.h"
#include "nascom/cassette.h"
#include "nascom/debug.h"
#include "nascom/devices.h"
#include "nascom/disks.h"
#include "nascom/display.h"
#include "nascom/files.h"
#include "nascom/loader.h"
#include "nascom/machine.h"
#include "nascom/text.h"

#ifdef __cplusplus
}
#endif

#endif
