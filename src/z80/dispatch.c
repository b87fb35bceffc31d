/* dispatch.c: the inner loop. Each opcode has its own copy of its family's function and, where
   the compiler allows, its own jump to the next, which the host predicts far better than one. */
#include "z80/extended.h"
#include "z80/opcodes.h"

#if HAS_COMPUTED_GOTO
#define TARGET(set, code) set##_##code:
#define DISPATCH(set, code) goto *targets.set[code]
#else
#define TARGET(set, code) case set##_base + (code):
#define DISPATCH(set, code)                                                                        \
    next = set##_base + (code);                                                                    \
    continue
enum {
    plain_base = 0,
    indexed_base = INDEXED
};
#endif

#define NEXT_INSTRUCTION                                                                           \
    if (!may_go_on(z)) {                                                                           \
        goto done;                                                                                 \
    }                                                                                              \
    DISPATCH(plain, peek_opcode(z));

#define RUN(code, family)                                                                          \
    accept_opcode(z, code);                                                                        \
    family(z);                                                                                     \
    NEXT_INSTRUCTION

#define RUN_IGNORING_PREFIX(code, family)                                                          \
    TARGET(indexed, code) TARGET(plain, code) RUN(code, family)

#define RUN_WITH_HL_OR_INDEX(code, family)                                                         \
    TARGET(plain, code) RUN(code, family) TARGET(indexed, code) RUN(INDEXED | (code), family)

/* A prefix that another follows counts as a whole instruction, so that a run can end in a memory
   full of them. No interrupt is taken there. */
#define RUN_PREFIX(code, index_register)                                                           \
    TARGET(plain, code)                                                                            \
    accept_prefix(z, &z->cold->state.index_register);                                              \
    DISPATCH(indexed, peek_opcode(z));                                                             \
    TARGET(indexed, code)                                                                          \
    z->cold->interrupts_held_at = z->meter;                                                        \
    NEXT_INSTRUCTION

#define PLAIN_ADDRESS(code, family) [code] = &&plain_##code,
#define INDEXED_ADDRESS(code, family) [code] = &&indexed_##code,

void nascom_z80_run_slice(core_t *core, uint8_t opcode) {
    core_t registers = *core;
    core_t *const z = &registers;
#if HAS_COMPUTED_GOTO
    static const struct {
        const void *plain[256], *indexed[256];
    } targets = {
        {OPCODE_MAP(PLAIN_ADDRESS, PLAIN_ADDRESS, PLAIN_ADDRESS)},
        {OPCODE_MAP(INDEXED_ADDRESS, INDEXED_ADDRESS, INDEXED_ADDRESS)},
    };
    DISPATCH(plain, opcode);
    OPCODE_MAP(RUN_IGNORING_PREFIX, RUN_WITH_HL_OR_INDEX, RUN_PREFIX)
#else
    for (unsigned next = opcode;;) {
        switch (next) { OPCODE_MAP(RUN_IGNORING_PREFIX, RUN_WITH_HL_OR_INDEX, RUN_PREFIX) }
    }
#endif
done:
    registers.opcode = registers.start =
        0; /* or every instruction would have to keep them up to date */
    *core = registers;
}
