/* symbol_files.h: the files that assemblers and linkers list a program's names in. */
#ifndef NASCOM_SYMBOL_FILES_H
#define NASCOM_SYMBOL_FILES_H

#include "buffer.h"
#include "nascom/debug.h"

typedef struct {
    char name[NASCOM_LONGEST_SYMBOL + 1];
    uint16_t address;
    unsigned line; /* if it is not 0, the address starts this line of the source file `name` */
    uint32_t age;  /* of two symbols with one name, the one with the higher age was read later */
} symbol_t;

/* Tells the file's format from its content, and appends a symbol_t for each name and line, with
   ages from 1. */
bool nascom_read_symbol_file(const char *file_name, const uint8_t *data, size_t size,
                             buffer_t *symbols, nascom_error_t *error);

#endif
