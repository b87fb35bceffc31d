/* cache.h: compiled code, and all else that BASIC keeps outside the Z80's memory.

   The program and its variables are in the Z80's memory, where a POKE or machine code may change
   them at any time. So nothing here is needed: any of it can be dropped at any moment, and is made
   again when it is next wanted. None of it goes into a snapshot.

   The compiler tells the cache of each byte that it relies on, and the cache marks that byte. The
   machine reports a change to a marked byte, and any other write costs nothing. What follows
   depends on why the byte was marked:

       program text                  the units that were compiled from that byte are dropped
       a name, or a table's extent   all code is dropped, since it holds variables' addresses
       a line's link or number       so is the index of lines
       a simple variable's value     the unpacked copy, which code reads in its place, is renewed

   Space is taken from the arrays below in order, and never given back piecemeal. When one is nearly
   full, the engine stops at the end of the statement and the cache starts again empty. */
#ifndef NASCOM_CACHE_H
#define NASCOM_CACHE_H

#include "firmware/basic/engine/code.h"
#include "firmware/basic/memory/workspace.h"

enum {
    /* Enough for any program that fits in memory. Pages that are never touched cost nothing. */
    CODE_CAPACITY = 60000,
    CELL_CAPACITY = CODE_CAPACITY,
    FRAME_CAPACITY = 40000,
    UNIT_CAPACITY = 30000,
    TEXT_USE_CAPACITY = 60000,
    /* No unit takes more than this of any of them. */
    UNIT_RESERVE = 2048,
    TEXT_CHUNK = 16,
    MOST_LINES = 0x10000 / 5,
    MOST_VARIABLES = 0x10000 / 6 + 1,
    LOOP_CAPACITY = 8000,
};

/* Why a byte is marked, in the order of the list above. */
enum {
    RELIED_ON_AS_TEXT = 1,
    RELIED_ON_BY_ALL = 2,
    RELIED_ON_BY_INDEX = 4,
    RELIED_ON_AS_VALUE = 8,
};

/* The code for one statement, or for the rest of one. */
typedef struct {
    place_t place;
    instruction_t *code; /* NULL once it is dropped */
    uint16_t next;       /* 1 + the index of another unit for the same text */
} unit_t;

/* The bytes of one chunk of memory that one unit was compiled from. Each chunk has a list of these,
   so a change finds its units without a search. */
typedef struct {
    uint16_t unit;
    uint16_t bytes; /* a bit for each */
    uint16_t next;  /* 1 + an index */
} text_use_t;

typedef struct {
    bool is_built;
    bool is_in_order; /* both addresses and numbers rise, so it can be searched by halves */
    unsigned count;   /* with the zero link that ends the program */
    uint16_t addresses[MOST_LINES];
} line_index_t;

struct nascom_basic {
    /* The engine's budget of T-states, and what it started at. The difference has been spent, and
       is charged to the machine in one piece by settle_time. */
    int64_t budget, budget_granted;
    bool attention;        /* the engine must stop after this statement */
    bool is_stale;         /* the code has been dropped, and its space can be used again */
    bool is_called;        /* this statement returns to Z80 code */
    bool names_are_marked; /* see nascom_rely_on_names */

    basic_error_t error;    /* NO_ERROR but for a moment */
    instruction_t unlinked; /* where every edge leads at first */

    nascom_basic_line_hook_t *on_line;
    void *on_line_context;
    uint16_t hooked_line;

    unsigned loop_count, code_count, cell_count, frame_count, place_count, unit_count,
        text_use_count, marked_count;
    cell_t given;                                  /* the value that code is entered with, */
    cell_t resumed[MOST_FRAMES];                   /* and those that its frames keep */
    uint16_t first_text_use[0x10000 / TEXT_CHUNK]; /* by chunk: 1 + an index, or 0 */
    uint16_t first_unit[0x10000];                  /* by the address of the text: likewise */
    uint8_t reliance[0x10000];                     /* by address: why it is marked */
    uint16_t marked[0x10000]; /* the addresses that code relies on, so that they can be unmarked */
    line_index_t lines;
    unit_t units[UNIT_CAPACITY];
    text_use_t text_uses[TEXT_USE_CAPACITY];
    place_t places[UNIT_CAPACITY];
    saved_frame_t frames[FRAME_CAPACITY];
    cell_t cells[CELL_CAPACITY];   /* constants */
    cell_t copies[MOST_VARIABLES]; /* in the order of the variables */
    loop_t loops[LOOP_CAPACITY];
    instruction_t code[CODE_CAPACITY];
    /* For each instruction, where its statement starts; 0 if it finishes a suspended one. This is
       seldom needed, so it is kept out of the instructions. */
    uint16_t statement_starts[CODE_CAPACITY];
    uint32_t live_strings[2][0x10000 / PACKED_SIZE]; /* the garbage collector's scratch space */
};

static inline struct nascom_basic *cache_of(const nascom_t *machine) {
    return machine->cache;
}

static inline void spend(nascom_t *machine, int64_t t_states) {
    cache_of(machine)->budget -= t_states;
}

/* Brings the machine's clock up to date. */
static inline void settle_time(nascom_t *machine) {
    struct nascom_basic *basic = cache_of(machine);
    nascom_charge(machine, (uint64_t)(basic->budget_granted - basic->budget));
    basic->budget_granted = basic->budget = 0;
}

static inline void renew_budget(nascom_t *machine) {
    struct nascom_basic *basic = cache_of(machine);
    settle_time(machine);
    basic->budget_granted = basic->budget =
        basic->attention ? 0 : (int64_t)nascom_time_left(machine);
}

/* Something has changed that the engine does not look at between statements. An empty budget makes
   it stop at no cost to the common case. */
static inline void want_attention(nascom_t *machine) {
    struct nascom_basic *basic = cache_of(machine);
    basic->attention = true;
    basic->budget_granted -= basic->budget;
    basic->budget = 0;
}

/* The code for a place, compiled now if need be. */
instruction_t *nascom_code_for(nascom_t *machine, place_t place);

/* Only while the engine is not running: takes back the space of dropped code. */
void nascom_tidy_cache(nascom_t *machine);

/* For the compiler: the unit that it is making has read this text. */
void nascom_rely_on_text(nascom_t *machine, uint16_t address, unsigned count);
void nascom_rely_on_bytes(nascom_t *machine, uint16_t address, unsigned count, uint8_t reason);

/* The copy of the simple numeric variable whose value is at `address`, which its word holds. */
cell_t *nascom_copy_of_variable(nascom_t *machine, uint16_t address);

/* That copy, if there is one and nothing else cares about those bytes, so that code may store to
   both it and the memory directly. Otherwise NULL. */
cell_t *nascom_writable_copy(nascom_t *machine, uint16_t address);

void nascom_drop_code(nascom_t *machine);
void nascom_forget_lines(nascom_t *machine);
void nascom_drop_cache(nascom_t *machine);
void nascom_cached_byte_changed(nascom_t *machine, uint16_t address);

#endif
