/* nascom/debug.h: registers, breakpoints, the stack, symbols, disassembly and BASIC's expressions.
 */
#ifndef NASCOM_API_DEBUG_H
#define NASCOM_API_DEBUG_H

#include "basic.h"
#include "files.h"
#include "machine.h"

/* ---- The processor ---- */

typedef struct {
    uint16_t pc, sp, af, bc, de, hl, ix, iy;
    uint16_t other_af, other_bc, other_de, other_hl;
    uint8_t i, r;
    uint8_t interrupt_mode;
    bool iff1, iff2;
    bool halted; /* PC is then already past the HALT; a new PC ends it */
} nascom_registers_t;

NASCOM_API nascom_registers_t nascom_get_registers(const nascom_t *machine);
NASCOM_API void nascom_set_registers(nascom_t *machine, const nascom_registers_t *registers);

/* Whether native firmware serves an address, so that there is no Z80 code there to show. */
NASCOM_API bool nascom_is_native(const nascom_t *machine, uint16_t address);

/* Runs one instruction, or one piece of native firmware, or takes one interrupt. A breakpoint at PC
   does not stop it, but one where it arrives is reported. Otherwise it is as nascom_run, and gives
   NASCOM_STOP_TIME if nothing happened.
 */
NASCOM_API nascom_stop_t nascom_step(nascom_t *machine, unsigned stop_on);

/* Has `on_instruction` called just before each instruction and each piece of native firmware. It
   may do what callbacks may. NULL turns this off, and the Z80 runs at full speed again. */
typedef void nascom_instruction_hook_t(void *context, uint16_t address);
NASCOM_API void nascom_set_instruction_hook(nascom_t *machine,
                                            nascom_instruction_hook_t *on_instruction,
                                            void *context);

/* ---- Breakpoints and watches. Neither changes memory, so a program cannot see them. ---- */

/* A run ends with NASCOM_STOP_BREAKPOINT before the instruction at `address`. The next goes on. */
NASCOM_API void nascom_set_breakpoint(nascom_t *machine, uint16_t address, bool on);
NASCOM_API bool nascom_has_breakpoint(const nascom_t *machine, uint16_t address);

/* A run ends with NASCOM_STOP_WATCH after the instruction that writes to `address`. */
NASCOM_API void nascom_set_watch(nascom_t *machine, uint16_t address, bool on);
NASCOM_API bool nascom_has_watch(const nascom_t *machine, uint16_t address);

typedef struct {
    uint16_t address;
    uint16_t writer; /* the address of the instruction, or of the firmware */
} nascom_watch_report_t;

/* After NASCOM_STOP_WATCH. */
NASCOM_API nascom_watch_report_t nascom_watch_report(const nascom_t *machine);

/* Has `on_stop` asked whether each NASCOM_STOP_BREAKPOINT and NASCOM_STOP_WATCH is to end the run,
   which is how they get conditions. It may do what callbacks may. With NULL, they all do. */
typedef bool nascom_stop_hook_t(void *context, nascom_stop_t stop);
NASCOM_API void nascom_set_stop_hook(nascom_t *machine, nascom_stop_hook_t *on_stop, void *context);

/* ---- The stack ---- */

typedef struct {
    uint16_t call;     /* the address of the CALL or RST */
    uint16_t slot;     /* where on the stack its return address is */
    bool is_confirmed; /* what it calls is known to lead to the frame before, or to PC */
} nascom_frame_t;

/* Describes the calls that are under way, innermost first, and returns how many it has described.
   Z80 code keeps no record of them, so they are inferred from the stack and the code. */
NASCOM_API size_t nascom_backtrace(const nascom_t *machine, nascom_frame_t *frames,
                                   size_t capacity);

/* ---- Symbols ----

   A table of names for addresses. Behind a program's own names stand those of the firmware's
   routines and workspace. Wherever a table is only read, NULL gives just those. */
typedef struct nascom_symbols nascom_symbols_t;

enum {
    NASCOM_LONGEST_SYMBOL = 63,
    NASCOM_MOST_SYMBOLS = 65536,
};

/* NULL if there is no memory. */
NASCOM_API nascom_symbols_t *nascom_create_symbols(void);
NASCOM_API void nascom_destroy_symbols(nascom_symbols_t *symbols);

/* Has the table give the names of the monitor that `machine` now has, and not NAS-SYS 3's. */
NASCOM_API void nascom_use_monitor_names(nascom_symbols_t *symbols, const nascom_t *machine);

/* Adds a symbol file of pasmo or z80asm (lines of `name EQU value`), of sdcc (.noi or .map) or of
   CP/M (.sym). A name that is in the table already takes its new value. On failure the table is
   left as it was. */
NASCOM_API bool nascom_read_symbols(nascom_symbols_t *symbols, const char *file_name,
                                    const uint8_t *data, size_t size, nascom_error_t *error);

/* NULL if the address has no name. The name lasts until the table next changes. */
NASCOM_API const char *nascom_symbol_name(const nascom_symbols_t *symbols, uint16_t address);

/* Case matters only between names that differ in nothing else. A name from C needs no underscore in
   front, and "game.c:12" is the first code of that line, or of the next that has any. */
NASCOM_API bool nascom_symbol_address(const nascom_symbols_t *symbols, const char *name,
                                      uint16_t *address);

/* Every name in turn, from index 0; NULL after the last. */
NASCOM_API const char *nascom_symbol_at(const nascom_symbols_t *symbols, size_t index);

/* Where an address lies in a program. The strings last until the table next changes. */
typedef struct {
    const char *name; /* the nearest of the program's own below it; NULL if there is none */
    uint16_t offset;  /* from that name */
    const char *file; /* of source, if the symbols have line numbers for it; otherwise NULL */
    unsigned line;
    bool starts_line;
} nascom_location_t;

NASCOM_API nascom_location_t nascom_locate(const nascom_symbols_t *symbols, uint16_t address);

/* ---- Disassembly ---- */

/* One line of source, in pasmo's syntax. */
typedef struct {
    uint16_t address;
    uint16_t size; /* in bytes */
    char text[128];
    char comment[32]; /* what an undocumented opcode does, when `text` can only give its bytes */
    bool is_data;
    bool is_call; /* it usually comes back, to the next line that is not data */
    /* Where to go on. `next_is` is for the library, and zero at an instruction. */
    uint16_t next;
    uint8_t next_is;
} nascom_line_t;

/* Describes the instruction at `address`. The second function replaces a line with the one after
   it, which is data if it follows SCAL, RCAL or PRS. */
NASCOM_API void nascom_disassemble(const nascom_t *machine, const nascom_symbols_t *symbols,
                                   uint16_t address, nascom_line_t *line);
NASCOM_API void nascom_disassemble_next(const nascom_t *machine, const nascom_symbols_t *symbols,
                                        nascom_line_t *line);

/* Appends source, with labels, that pasmo assembles to the bytes of `item`. */
NASCOM_API bool nascom_write_source(const nascom_item_t *item, const nascom_symbols_t *symbols,
                                    nascom_bytes_t *out, nascom_error_t *error);

/* ---- BASIC's expressions ---- */

/* Whether the stack is BASIC's: it is at its prompt, running, or in code that it has called. */
NASCOM_API bool nascom_basic_has_stack(const nascom_t *machine);

/* Works out an expression, in UTF-8, with the variables and functions that a started BASIC has now.
   It is done in a copy of the memory, so neither an error nor RND or USR changes the machine. */
NASCOM_API bool nascom_basic_evaluate(const nascom_t *machine, const char *expression,
                                      nascom_basic_value_t *value, nascom_error_t *error);

/* Does an assignment such as "A(2)=B+1", in no time. On failure nothing has changed. */
NASCOM_API bool nascom_basic_assign(nascom_t *machine, const char *assignment,
                                    nascom_error_t *error);

#endif
