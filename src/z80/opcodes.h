/* opcodes.h: the opcode map, from which the dispatch tables and their targets are made.

   An entry is an opcode and its family, which is a function of instructions.h or extended.h. HL
   marks an instruction in which a prefix puts IX or IY in the place of HL. */
#ifndef NASCOM_Z80_OPCODES_H
#define NASCOM_Z80_OPCODES_H

// clang-format off
#define OPCODE_MAP(OP, HL, PREFIX) \
    OP(0x00, nop)         OP(0x01, ld_rr_nn)    OP(0x02, store_a)     OP(0x03, count_rr)    \
    OP(0x04, count_r)     OP(0x05, count_r)     OP(0x06, ld_r_n)      OP(0x07, rotate_a)    \
    OP(0x08, ex_af)       HL(0x09, add_hl)      OP(0x0A, load_a)      OP(0x0B, count_rr)    \
    OP(0x0C, count_r)     OP(0x0D, count_r)     OP(0x0E, ld_r_n)      OP(0x0F, rotate_a)    \
    OP(0x10, djnz)        OP(0x11, ld_rr_nn)    OP(0x12, store_a)     OP(0x13, count_rr)    \
    OP(0x14, count_r)     OP(0x15, count_r)     OP(0x16, ld_r_n)      OP(0x17, rotate_a)    \
    OP(0x18, jr)          HL(0x19, add_hl)      OP(0x1A, load_a)      OP(0x1B, count_rr)    \
    OP(0x1C, count_r)     OP(0x1D, count_r)     OP(0x1E, ld_r_n)      OP(0x1F, rotate_a)    \
    OP(0x20, jr_cc)       HL(0x21, ld_rr_nn)    HL(0x22, store_rr)    HL(0x23, count_rr)    \
    HL(0x24, count_r)     HL(0x25, count_r)     HL(0x26, ld_r_n)      OP(0x27, daa)         \
    OP(0x28, jr_cc)       HL(0x29, add_hl)      HL(0x2A, load_rr)     HL(0x2B, count_rr)    \
    HL(0x2C, count_r)     HL(0x2D, count_r)     HL(0x2E, ld_r_n)      OP(0x2F, cpl)         \
    OP(0x30, jr_cc)       OP(0x31, ld_rr_nn)    OP(0x32, store_a)     OP(0x33, count_rr)    \
    HL(0x34, count_r)     HL(0x35, count_r)     HL(0x36, ld_r_n)      OP(0x37, scf)         \
    OP(0x38, jr_cc)       HL(0x39, add_hl)      OP(0x3A, load_a)      OP(0x3B, count_rr)    \
    OP(0x3C, count_r)     OP(0x3D, count_r)     OP(0x3E, ld_r_n)      OP(0x3F, ccf)         \
    OP(0x40, ld_r_r)      OP(0x41, ld_r_r)      OP(0x42, ld_r_r)      OP(0x43, ld_r_r)      \
    HL(0x44, ld_r_r)      HL(0x45, ld_r_r)      HL(0x46, ld_r_r)      OP(0x47, ld_r_r)      \
    OP(0x48, ld_r_r)      OP(0x49, ld_r_r)      OP(0x4A, ld_r_r)      OP(0x4B, ld_r_r)      \
    HL(0x4C, ld_r_r)      HL(0x4D, ld_r_r)      HL(0x4E, ld_r_r)      OP(0x4F, ld_r_r)      \
    OP(0x50, ld_r_r)      OP(0x51, ld_r_r)      OP(0x52, ld_r_r)      OP(0x53, ld_r_r)      \
    HL(0x54, ld_r_r)      HL(0x55, ld_r_r)      HL(0x56, ld_r_r)      OP(0x57, ld_r_r)      \
    OP(0x58, ld_r_r)      OP(0x59, ld_r_r)      OP(0x5A, ld_r_r)      OP(0x5B, ld_r_r)      \
    HL(0x5C, ld_r_r)      HL(0x5D, ld_r_r)      HL(0x5E, ld_r_r)      OP(0x5F, ld_r_r)      \
    HL(0x60, ld_r_r)      HL(0x61, ld_r_r)      HL(0x62, ld_r_r)      HL(0x63, ld_r_r)      \
    HL(0x64, ld_r_r)      HL(0x65, ld_r_r)      HL(0x66, ld_r_r)      HL(0x67, ld_r_r)      \
    HL(0x68, ld_r_r)      HL(0x69, ld_r_r)      HL(0x6A, ld_r_r)      HL(0x6B, ld_r_r)      \
    HL(0x6C, ld_r_r)      HL(0x6D, ld_r_r)      HL(0x6E, ld_r_r)      HL(0x6F, ld_r_r)      \
    HL(0x70, ld_r_r)      HL(0x71, ld_r_r)      HL(0x72, ld_r_r)      HL(0x73, ld_r_r)      \
    HL(0x74, ld_r_r)      HL(0x75, ld_r_r)      OP(0x76, halt)        HL(0x77, ld_r_r)      \
    OP(0x78, ld_r_r)      OP(0x79, ld_r_r)      OP(0x7A, ld_r_r)      OP(0x7B, ld_r_r)      \
    HL(0x7C, ld_r_r)      HL(0x7D, ld_r_r)      HL(0x7E, ld_r_r)      OP(0x7F, ld_r_r)      \
    OP(0x80, alu_r)       OP(0x81, alu_r)       OP(0x82, alu_r)       OP(0x83, alu_r)       \
    HL(0x84, alu_r)       HL(0x85, alu_r)       HL(0x86, alu_r)       OP(0x87, alu_r)       \
    OP(0x88, alu_r)       OP(0x89, alu_r)       OP(0x8A, alu_r)       OP(0x8B, alu_r)       \
    HL(0x8C, alu_r)       HL(0x8D, alu_r)       HL(0x8E, alu_r)       OP(0x8F, alu_r)       \
    OP(0x90, alu_r)       OP(0x91, alu_r)       OP(0x92, alu_r)       OP(0x93, alu_r)       \
    HL(0x94, alu_r)       HL(0x95, alu_r)       HL(0x96, alu_r)       OP(0x97, alu_r)       \
    OP(0x98, alu_r)       OP(0x99, alu_r)       OP(0x9A, alu_r)       OP(0x9B, alu_r)       \
    HL(0x9C, alu_r)       HL(0x9D, alu_r)       HL(0x9E, alu_r)       OP(0x9F, alu_r)       \
    OP(0xA0, alu_r)       OP(0xA1, alu_r)       OP(0xA2, alu_r)       OP(0xA3, alu_r)       \
    HL(0xA4, alu_r)       HL(0xA5, alu_r)       HL(0xA6, alu_r)       OP(0xA7, alu_r)       \
    OP(0xA8, alu_r)       OP(0xA9, alu_r)       OP(0xAA, alu_r)       OP(0xAB, alu_r)       \
    HL(0xAC, alu_r)       HL(0xAD, alu_r)       HL(0xAE, alu_r)       OP(0xAF, alu_r)       \
    OP(0xB0, alu_r)       OP(0xB1, alu_r)       OP(0xB2, alu_r)       OP(0xB3, alu_r)       \
    HL(0xB4, alu_r)       HL(0xB5, alu_r)       HL(0xB6, alu_r)       OP(0xB7, alu_r)       \
    OP(0xB8, alu_r)       OP(0xB9, alu_r)       OP(0xBA, alu_r)       OP(0xBB, alu_r)       \
    HL(0xBC, alu_r)       HL(0xBD, alu_r)       HL(0xBE, alu_r)       OP(0xBF, alu_r)       \
    OP(0xC0, ret_cc)      OP(0xC1, pop_rr)      OP(0xC2, jp_cc)       OP(0xC3, jp)          \
    OP(0xC4, call_cc)     OP(0xC5, push_rr)     OP(0xC6, alu_n)       OP(0xC7, rst)         \
    OP(0xC8, ret_cc)      OP(0xC9, ret)         OP(0xCA, jp_cc)       HL(0xCB, bits)        \
    OP(0xCC, call_cc)     OP(0xCD, call)        OP(0xCE, alu_n)       OP(0xCF, rst)         \
    OP(0xD0, ret_cc)      OP(0xD1, pop_rr)      OP(0xD2, jp_cc)       OP(0xD3, defer)       \
    OP(0xD4, call_cc)     OP(0xD5, push_rr)     OP(0xD6, alu_n)       OP(0xD7, rst)         \
    OP(0xD8, ret_cc)      OP(0xD9, exx)         OP(0xDA, jp_cc)       OP(0xDB, defer)       \
    OP(0xDC, call_cc)     PREFIX(0xDD, ix)      OP(0xDE, alu_n)       OP(0xDF, rst)         \
    OP(0xE0, ret_cc)      HL(0xE1, pop_rr)      OP(0xE2, jp_cc)       HL(0xE3, ex_sp_hl)    \
    OP(0xE4, call_cc)     HL(0xE5, push_rr)     OP(0xE6, alu_n)       OP(0xE7, rst)         \
    OP(0xE8, ret_cc)      HL(0xE9, jp_hl)       OP(0xEA, jp_cc)       OP(0xEB, ex_de_hl)    \
    OP(0xEC, call_cc)     OP(0xED, extended)    OP(0xEE, alu_n)       OP(0xEF, rst)         \
    OP(0xF0, ret_cc)      OP(0xF1, pop_af)      OP(0xF2, jp_cc)       OP(0xF3, di)          \
    OP(0xF4, call_cc)     OP(0xF5, push_af)     OP(0xF6, alu_n)       OP(0xF7, rst)         \
    OP(0xF8, ret_cc)      HL(0xF9, ld_sp_hl)    OP(0xFA, jp_cc)       OP(0xFB, ei)          \
    OP(0xFC, call_cc)     PREFIX(0xFD, iy)      OP(0xFE, alu_n)       OP(0xFF, rst)
// clang-format on

#endif
