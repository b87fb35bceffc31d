/* plot.h: a chart of a recording: its level, its speed and the health of its blocks. */
#ifndef APPS_PLOT_H
#define APPS_PLOT_H

#include "nascom.h"

bool write_plot(const char *path, const nascom_recording_t *recording, nascom_error_t *error);

#endif
