/* listing_editor.h: changing the numbers in the text of a listing, and nothing else. */
#ifndef NASCOM_LISTING_EDITOR_H
#define NASCOM_LISTING_EDITOR_H

#include "formats/file.h"

/* Appends `text`, from which `file` was read, with the numbers that `program` has. That is the
   file's own program, line for line, except for its line numbers and the references to them. */
void nascom_edit_listing(const nascom_file_t *file, const uint8_t *text, size_t size,
                         const nascom_range_t *program, buffer_t *out);

#endif
