/* peer.h: libz80ex, a second opinion on the Z80, for the tests and the benchmark. */
#ifndef TESTS_Z80_PEER_H
#define TESTS_Z80_PEER_H

#include <z80ex/z80ex.h>

/* Its name for a register, and the field of both nascom_z80_t and nascom_registers_t. */
#define PEER_REGISTERS(X)                                                                          \
    X(regBC, bc)                                                                                   \
    X(regDE, de)                                                                                   \
    X(regHL, hl)                                                                                   \
    X(regIX, ix)                                                                                   \
    X(regIY, iy)                                                                                   \
    X(regSP, sp)                                                                                   \
    X(regPC, pc)                                                                                   \
    X(regAF_, other_af)                                                                            \
    X(regBC_, other_bc)                                                                            \
    X(regDE_, other_de)                                                                            \
    X(regHL_, other_hl)                                                                            \
    X(regI, i)                                                                                     \
    X(regIM, interrupt_mode)                                                                       \
    X(regIFF1, iff1)                                                                               \
    X(regIFF2, iff2)

#endif
