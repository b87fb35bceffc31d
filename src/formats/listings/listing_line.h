/* listing_line.h: from the text of one line of a listing to BASIC's tokens. */
#ifndef NASCOM_LISTING_LINE_H
#define NASCOM_LISTING_LINE_H

#include "formats/file.h"

/* Appends the tokens of `text`, which is what follows the line's number. */
bool nascom_tokenise_text(file_reader_t *reader, text_t text, buffer_t *tokens);

/* Appends a pointer into `text` for the start of each of those tokens, and one for their end. */
void nascom_locate_tokens(text_t text, buffer_t *starts);

#endif
