/* symbols.c: symbol files, of every form. */
#include "fuzz.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    nascom_symbols_t *symbols = nascom_create_symbols();
    nascom_error_t error;
    if (symbols != NULL && nascom_read_symbols(symbols, "input", data, size, &error)) {
        const char *name;
        for (size_t i = 0; i < 20 && (name = nascom_symbol_at(symbols, i)) != NULL; i++) {
            uint16_t address;
            require(name[0] != '\0' && strlen(name) <= NASCOM_LONGEST_SYMBOL, "a name is sound");
            require(nascom_symbol_address(symbols, name, &address), "a name can be looked up");
        }
    }
    nascom_destroy_symbols(symbols);
    return 0;
}
