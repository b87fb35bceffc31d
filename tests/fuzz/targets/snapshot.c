/* snapshot.c: snapshots, and the machines that they make. The checksum is put right, for otherwise
   no mutation would get past it. */
#include "fuzz.h"
#include "machine/codec.h"

#include <stdlib.h>
#include <string.h>

enum {
    CHECKSUM_SIZE = 4,
    T_STATES_ALLOWED = 200000,
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    uint8_t *snapshot = size >= CHECKSUM_SIZE ? malloc(size) : NULL;
    if (snapshot == NULL) {
        return 0;
    }
    size_t end = size - CHECKSUM_SIZE;
    uint32_t checksum = nascom_crc32(memcpy(snapshot, data, end), end);
    for (size_t i = 0; i < CHECKSUM_SIZE; i++) {
        snapshot[end + i] = (uint8_t)(checksum >> 8 * i);
    }
    nascom_t *machine = fresh_machine(0);
    bool restored = nascom_restore_snapshot(machine, snapshot, size, NULL);
    free(snapshot);
    if (restored) {
        nascom_queue_keys(machine, (const uint8_t *)"1\rRUN\r", 6);
        run_and_inspect(machine, T_STATES_ALLOWED);
    }
    return 0;
}
