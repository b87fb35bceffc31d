/* dispatch.c: the inner loop.

   Each opcode has a target: a copy of its family's function in which the opcode is a constant, so
   that the compiler does the decoding. A target ends by testing the time and the marks, and going
   to the next. Where the compiler allows, it has its own jumps for that, which the host predicts
   far better than one shared jump. Otherwise the targets are the cases of a switch. */
#include "z80/extended.h"
#include "z80/opcodes.h"
#include "z80/successors.h"

#if HAS_COMPUTED_GOTO
#define TARGET(set, code) set##_##code:
#define DISPATCH(set, code) goto *targets.set[code] // NOLINT(bugprone-macro-parentheses)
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

/* The host predicts a few plain comparisons better, and sooner, than a jump through a table. So a
   target first tries the opcodes that most often come next. */
#if HAS_COMPUTED_GOTO && CORE_IS_OPTIMISED
#define GUESS(code)                                                                                \
    if (next == (code)) {                                                                          \
        goto plain_##code;                                                                         \
    }
#else
#define GUESS(code)
#endif

#define FIND_NEXT                                                                                  \
    if (!may_go_on(z)) {                                                                           \
        goto done;                                                                                 \
    }                                                                                              \
    next = peek_opcode(z);

#define GUESS_EACH(first, second, third) GUESS(first) GUESS(second) GUESS(third)

#define RUN(code, family, successors)                                                              \
    accept_opcode(z, code);                                                                        \
    family(z);                                                                                     \
    FIND_NEXT GUESS_EACH successors DISPATCH(plain, next);

#define RUN_IGNORING_PREFIX(code, family)                                                          \
    TARGET(indexed, code) TARGET(plain, code) RUN(code, family, (AFTER_##code))

#define RUN_WITH_HL_OR_INDEX(code, family)                                                         \
    TARGET(plain, code)                                                                            \
    RUN(code, family, (AFTER_##code))                                                              \
    TARGET(indexed, code) RUN(INDEXED | (code), family, (AFTER_##code))

/* A prefix that another follows counts as a whole instruction, so that a run can end in a memory
   full of them. No interrupt is taken there. */
#define RUN_PREFIX(code, index_register)                                                           \
    TARGET(plain, code)                                                                            \
    accept_prefix(z, &z->cold->state.index_register);                                              \
    DISPATCH(indexed, peek_opcode(z));                                                             \
    TARGET(indexed, code)                                                                          \
    z->cold->interrupts_held_at = z->meter;                                                        \
    FIND_NEXT DISPATCH(plain, next);

#define PLAIN_ADDRESS(code, ...) [code] = &&plain_##code,
#define INDEXED_ADDRESS(code, ...) [code] = &&indexed_##code,

void nascom_z80_run_slice(core_t *core, uint8_t opcode) {
    core_t registers = *core;
    core_t *const z = &registers;
    size_t next = opcode;
#if HAS_COMPUTED_GOTO
    static const struct {
        const void *plain[256], *indexed[256];
    } targets = {
        {OPCODE_MAP(PLAIN_ADDRESS, PLAIN_ADDRESS, PLAIN_ADDRESS)},
        {OPCODE_MAP(INDEXED_ADDRESS, INDEXED_ADDRESS, INDEXED_ADDRESS)},
    };
    DISPATCH(plain, next);
    OPCODE_MAP(RUN_IGNORING_PREFIX, RUN_WITH_HL_OR_INDEX, RUN_PREFIX)
#else
    for (;;) {
        switch (next) { OPCODE_MAP(RUN_IGNORING_PREFIX, RUN_WITH_HL_OR_INDEX, RUN_PREFIX) }
    }
#endif
done:
    /* Otherwise every instruction would have to keep these up to date. */
    registers.opcode = registers.start = 0;
    *core = registers;
}
