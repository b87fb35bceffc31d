#include "cli/profile.h"

#include "files/open_file.h"
#include "system/messages.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    PLACE_COUNT = 0x10000, /* of lines, or of addresses */
    WIDEST_GAP = 256,      /* of code that never ran, within one routine */
    NMI_ADDRESS = 0x0066,
    NMI_T_STATES = 11,
};

typedef struct {
    uint64_t count, t_states;
} tally_t;

/* The time from one move to the next is the first place's. */
typedef struct {
    uint16_t place;
    uint64_t since; /* 0 before the first move */
    tally_t at[PLACE_COUNT];
} timesheet_t;

typedef struct {
    uint16_t address;
    tally_t tally;
} routine_t;

struct profile {
    nascom_t *machine;
    nascom_symbols_t *symbols; /* NULL unless machine code is timed */
    timesheet_t lines, code;
    uint64_t places_seen;
    bool is_launching; /* until the program gets to its second instruction */
    uint16_t second_address;
    uint16_t last_sp;
    bool last_was_call, last_was_native;
    bool starts_routine[PLACE_COUNT], is_native[PLACE_COUNT];
    routine_t routines[PLACE_COUNT];
};

/* ---- Timing ---- */

static void move_to(timesheet_t *sheet, const nascom_t *machine, uint16_t place) {
    uint64_t clock = nascom_clock(machine);
    sheet->at[sheet->place].t_states += sheet->since != 0 ? clock - sheet->since : 0;
    sheet->place = place;
    sheet->since = clock;
}

static bool on_line(void *context, uint16_t line, bool resumed) {
    profile_t *profile = context;
    move_to(&profile->lines, profile->machine, line);
    profile->lines.at[line].count += !resumed;
    return false;
}

/* CALL, with or without a condition, or RST. */
static bool is_call(uint8_t opcode) {
    return opcode == 0xCD || (opcode & 0xC7) == 0xC4 || (opcode & 0xC7) == 0xC7;
}

/* A monitor's E command steps the program's first instruction, and comes back by an NMI before it
   lets it go on. That is no part of the program. */
static bool is_launching(profile_t *profile, uint16_t address) {
    const nascom_t *machine = profile->machine;
    if (address == NMI_ADDRESS && profile->places_seen == 1 && !profile->is_launching) {
        uint16_t sp = nascom_get_registers(machine).sp;
        profile->second_address = nascom_peek(machine, sp) | nascom_peek(machine, sp + 1) << 8;
        profile->code.at[profile->code.place].t_states =
            nascom_clock(machine) - profile->code.since - NMI_T_STATES;
        profile->code.since = 0;
        profile->is_launching = true;
    }
    profile->is_launching &= address != profile->second_address;
    return profile->is_launching;
}

/* Built-in firmware has no instructions, so all of its time goes to the address where it began. */
static void on_instruction(void *context, uint16_t address) {
    profile_t *profile = context;
    const nascom_t *machine = profile->machine;
    bool is_native = nascom_is_native(machine, address);
    if (is_launching(profile, address) || (is_native && profile->last_was_native)) {
        return;
    }
    move_to(&profile->code, machine, address);
    profile->code.at[address].count++;
    profile->places_seen++;
    profile->is_native[address] = is_native;
    bool calls = is_call(nascom_peek(machine, address));
    if (calls || profile->last_was_call) {
        uint16_t sp = nascom_get_registers(machine).sp;
        profile->starts_routine[address] |=
            profile->last_was_call && sp == (uint16_t)(profile->last_sp - 2);
        profile->last_sp = sp;
    }
    profile->last_was_call = calls && !is_native;
    profile->last_was_native = is_native;
}

static bool time_code(profile_t *profile, const char *symbols_path, nascom_error_t *error) {
    profile->symbols = nascom_create_symbols();
    if (profile->symbols == NULL) {
        return set_error(error, NULL, 0, "out of memory");
    }
    if (symbols_path != NULL && !read_symbols_path(profile->symbols, symbols_path, error)) {
        return false;
    }
    /* The firmware that is starting the program is no part of it. */
    profile->last_was_native = true;
    nascom_set_instruction_hook(profile->machine, on_instruction, profile);
    return true;
}

static void free_profile(profile_t *profile) {
    nascom_basic_set_line_hook(profile->machine, NULL, NULL);
    nascom_set_instruction_hook(profile->machine, NULL, NULL);
    nascom_destroy_symbols(profile->symbols);
    free(profile);
}

profile_t *start_profile(nascom_t *machine, bool is_basic, const char *symbols_path,
                         nascom_error_t *error) {
    if (is_basic && symbols_path == NULL && nascom_has_rom(machine, NASCOM_ROM_BASIC)) {
        set_error(error, NULL, 0, "--profile needs the built-in BASIC");
        return NULL;
    }
    profile_t *profile = calloc(1, sizeof *profile);
    if (profile == NULL) {
        set_error(error, NULL, 0, "out of memory");
        return NULL;
    }
    profile->machine = machine;
    nascom_basic_set_line_hook(machine, on_line, profile);
    if ((!is_basic || symbols_path != NULL) && !time_code(profile, symbols_path, error)) {
        free_profile(profile);
        return NULL;
    }
    return profile;
}

/* ---- The tables ---- */

typedef struct {
    int width; /* of the first column */
    uint64_t total;
    double t_states_a_second;
} table_t;

static void print_heading(const table_t *table, const char *what) {
    fprintf(stderr, "%*s %11s %15s %11s %6s\n", table->width, what, "count", "T-states", "seconds",
            "share");
}

static void print_row(const table_t *table, const char *label, tally_t tally) {
    fprintf(stderr, "%*s %11" PRIu64 " %15" PRIu64 " %11.3f %5.1f%%\n", table->width, label,
            tally.count, tally.t_states, (double)tally.t_states / table->t_states_a_second,
            100.0 * (double)tally.t_states / (double)table->total);
}

static void print_total(const table_t *table) {
    fprintf(stderr, "%*s %27" PRIu64 " %11.3f\n", table->width, "total", table->total,
            (double)table->total / table->t_states_a_second);
}

static void print_lines(const profile_t *profile, double t_states_a_second) {
    table_t table = {5, 0, t_states_a_second};
    for (unsigned line = 0; line < NASCOM_BASIC_DIRECT_LINE; line++) {
        table.total += profile->lines.at[line].t_states;
    }
    if (table.total == 0 && profile->symbols != NULL) {
        return;
    }
    print_heading(&table, "line");
    for (unsigned line = 0; line < NASCOM_BASIC_DIRECT_LINE; line++) {
        if (profile->lines.at[line].t_states > 0) {
            char label[8];
            snprintf(label, sizeof label, "%u", line);
            print_row(&table, label, profile->lines.at[line]);
        }
    }
    print_total(&table);
}

/* A routine starts at code that has run and has a name or has been called. A name for a constant
   may lie anywhere, so one at which nothing has run starts none. Returns how many there are. */
static size_t gather_routines(profile_t *profile) {
    size_t count = 0;
    for (unsigned address = 0, last = 0; address < PLACE_COUNT; address++) {
        const tally_t *tally = &profile->code.at[address];
        if (tally->count == 0) {
            continue;
        }
        if (count == 0 || address - last > WIDEST_GAP || profile->starts_routine[address] ||
            profile->is_native[address] || profile->is_native[last] ||
            nascom_symbol_name(profile->symbols, (uint16_t)address) != NULL) {
            profile->routines[count++] = (routine_t){(uint16_t)address, {tally->count, 0}};
        }
        profile->routines[count - 1].tally.t_states += tally->t_states;
        last = address;
    }
    return count;
}

static int compare_routines(const void *left, const void *right) {
    const routine_t *one = left, *other = right;
    return one->tally.t_states != other->tally.t_states
               ? (one->tally.t_states < other->tally.t_states) * 2 - 1
               : one->address - other->address;
}

enum {
    LABEL_SIZE = NASCOM_LONGEST_SYMBOL + 16
};

static int label_routine(const profile_t *profile, uint16_t address, char label[LABEL_SIZE]) {
    const char *name = nascom_symbol_name(profile->symbols, address);
    name = name != NULL ? name : profile->is_native[address] ? "(firmware)" : "";
    return snprintf(label, LABEL_SIZE, "%04X %s", address, name);
}

static void print_routines(profile_t *profile, double t_states_a_second) {
    nascom_use_monitor_names(profile->symbols, profile->machine);
    size_t count = gather_routines(profile);
    qsort(profile->routines, count, sizeof(routine_t), compare_routines);
    char label[LABEL_SIZE];
    table_t table = {-(int)strlen("routine"), 0, t_states_a_second};
    for (size_t i = 0; i < count; i++) {
        int width = label_routine(profile, profile->routines[i].address, label);
        table.width = -width < table.width ? -width : table.width;
        table.total += profile->routines[i].tally.t_states;
    }
    print_heading(&table, "routine");
    for (size_t i = 0; i < count && profile->routines[i].tally.t_states > 0; i++) {
        label_routine(profile, profile->routines[i].address, label);
        print_row(&table, label, profile->routines[i].tally);
    }
    print_total(&table);
}

void finish_profile(profile_t *profile, double t_states_a_second) {
    if (profile == NULL) {
        return;
    }
    move_to(&profile->lines, profile->machine, NASCOM_BASIC_DIRECT_LINE);
    print_lines(profile, t_states_a_second);
    if (profile->symbols != NULL) {
        move_to(&profile->code, profile->machine, 0);
        print_routines(profile, t_states_a_second);
    }
    free_profile(profile);
}
