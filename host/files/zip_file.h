/* zip_file.h: an archive_t whose members libzip unpacks, into memory. */
#ifndef APPS_ZIP_FILE_H
#define APPS_ZIP_FILE_H

#include "archive/archive.h"

/* Opens the file at `path`, or if that is NULL the bytes, which must last until close_zip. */
bool open_zip(const char *path, const uint8_t *data, size_t size, archive_t *archive,
              nascom_error_t *error);
void close_zip(archive_t *archive);

#endif
