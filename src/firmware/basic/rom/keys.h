/* keys.h: the codes that mean something to BASIC when it reads a key. */
#ifndef NASCOM_BASIC_KEYS_H
#define NASCOM_BASIC_KEYS_H

enum {
    KEY_BREAK = 0x03, /* ESC arrives as this */
    KEY_BELL = 0x07,
    KEY_BACKSPACE = 0x08,
    KEY_ENTER = 0x0D,
    KEY_SILENCE = 0x0F,
    KEY_RETYPE = 0x12,
    KEY_HOLD = 0x13,
    KEY_START_AGAIN = 0x15,
    KEY_RUB_OUT = 0x7F,
};

#endif
