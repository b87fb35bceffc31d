/* nascom/text.h: the Nascom's codes as text, and text as its codes. */
#ifndef NASCOM_API_TEXT_H
#define NASCOM_API_TEXT_H

#include "base.h"

/* Writes a code as UTF-8, with a closing zero, and returns its length. 20 to 7E are ASCII; any
   other code is its picture, from nascom_unicode_of. */
NASCOM_API size_t nascom_text_of_code(uint8_t code, char text[5]);

/* Turns text into the codes that type it, and returns their count, which is never more than `size`.
   The text is UTF-8, or else Windows-1252. Any line end becomes Enter; tabs, curly quotes and the
   like become their plain forms; a character that the Nascom lacks becomes `?`; other control
   characters are dropped. `codes` may be `text`. */
NASCOM_API size_t nascom_codes_of_text(const uint8_t *text, size_t size, uint8_t *codes);

#endif
