/* ---- Characters and the picture ---- */

/* The nearest Unicode character to a screen code, one terminal cell wide. */
NASCOM_API uint32_t nascom_unicode_of(uint8_t code);

/* The 16 scan lines of a character, top first, with bit 7 on the left: from the owner's font
   image if there is one, and otherwise from our own font. */
NASCOM_API void nascom_glyph(const nascom_t *machine, uint8_t code, uint8_t scan_lines[16]);
