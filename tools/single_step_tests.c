/* single_step_tests.c: checks the Z80 against the JSON files of github.com/SingleStepTests/z80:
   registers, memory, ports and T-states, and from the bus cycles, the time with a wait state.

   Usage: z80-single-step-tests FOLDER */
#include "support.h"
#include "z80/z80.h"

#include <ctype.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Their name for a register, and ours. */
#define WHOLE_REGISTERS(X)                                                                         \
    X("a", a)                                                                                      \
    X("f", f)                                                                                      \
    X("i", i)                                                                                      \
    X("r", r)                                                                                      \
    X("q", q)                                                                                      \
    X("ix", ix)                                                                                    \
    X("iy", iy)                                                                                    \
    X("sp", sp)                                                                                    \
    X("pc", pc)                                                                                    \
    X("wz", memptr)                                                                                \
    X("af_", other_af)                                                                             \
    X("bc_", other_bc)                                                                             \
    X("de_", other_de)                                                                             \
    X("hl_", other_hl)                                                                             \
    X("im", interrupt_mode)                                                                        \
    X("iff1", iff1)                                                                                \
    X("iff2", iff2)                                                                                \
    X("ei", after_ei)                                                                              \
    X("p", after_ld_a_ir)

typedef struct {
    uint16_t address;
    uint8_t value;
    char direction; /* 'r' or 'w', for a port */
} access_t;

typedef struct {
    access_t items[16];
    size_t count;
} accesses_t;

typedef struct {
    nascom_z80_t z80;
    accesses_t ram;
} state_t;

typedef struct {
    char name[32];
    state_t initial, final;
    accesses_t ports;
    unsigned t_states, memory_cycles;
} case_t;

/* ---- Just enough JSON ---- */

static _Noreturn void malformed(void) {
    fputs("a file is not in the form of SingleStepTests/z80\n", stderr);
    exit(2);
}

static bool accept(const char **text, char wanted) {
    while (isspace((unsigned char)**text) || **text == ',' || **text == ':') {
        ++*text;
    }
    if (**text == '\0') {
        malformed();
    }
    bool found = **text == wanted;
    *text += found;
    return found;
}

static void expect(const char **text, char wanted) {
    if (!accept(text, wanted)) {
        malformed();
    }
}

/* A null reads as 0. */
static unsigned read_number(const char **text) {
    if (accept(text, 'n')) {
        *text += strspn(*text, "ul");
        return 0;
    }
    if (!isdigit((unsigned char)**text)) {
        malformed();
    }
    unsigned number = 0;
    while (isdigit((unsigned char)**text)) {
        number = number * 10 + (*(*text)++ - '0');
    }
    return number;
}

static void read_string(const char **text, char string[static 32]) {
    expect(text, '"');
    size_t length = strcspn(*text, "\"");
    if (length >= 32) {
        malformed();
    }
    memcpy(string, *text, length);
    string[length] = '\0';
    *text += length;
    expect(text, '"');
}

static void note(accesses_t *accesses, access_t access) {
    if (accesses->count == COUNT_OF(accesses->items)) {
        malformed();
    }
    accesses->items[accesses->count++] = access;
}

/* [address, value] or [address, value, "pins"]; false at the end of the list. */
static bool read_access(const char **text, access_t *access, char pins[static 32]) {
    if (accept(text, ']')) {
        return false;
    }
    expect(text, '[');
    access->address = read_number(text);
    access->value = read_number(text);
    pins[0] = '\0';
    if (!accept(text, ']')) {
        read_string(text, pins);
        expect(text, ']');
    }
    access->direction = pins[0];
    return true;
}

static void read_accesses(const char **text, accesses_t *accesses) {
    access_t access;
    char pins[32];
    for (expect(text, '['); read_access(text, &access, pins);) {
        note(accesses, access);
    }
}

static void set_register(nascom_z80_t *z80, const char *name, unsigned value) {
#define SET(their_name, field)                                                                     \
    if (strcmp(name, their_name) == 0) {                                                           \
        z80->field = value;                                                                        \
        return;                                                                                    \
    }
    WHOLE_REGISTERS(SET)
    static const char halves[] = "bcdehl";
    const char *half = strlen(name) == 1 ? strchr(halves, name[0]) : NULL;
    if (!half) {
        malformed();
    }
    uint16_t *pairs[] = {&z80->bc, &z80->de, &z80->hl};
    *pairs[(half - halves) / 2] |= (half - halves) % 2 ? value : value << 8;
}

static void read_state(const char **text, state_t *state) {
    for (expect(text, '{'); !accept(text, '}');) {
        char key[32];
        read_string(text, key);
        if (strcmp(key, "ram") == 0) {
            read_accesses(text, &state->ram);
        } else {
            set_register(&state->z80, key, read_number(text));
        }
    }
}

static void read_case(const char **text, case_t *test) {
    *test = (case_t){0};
    for (expect(text, '{'); !accept(text, '}');) {
        char key[32];
        read_string(text, key);
        if (strcmp(key, "name") == 0) {
            read_string(text, test->name);
        } else if (strcmp(key, "ports") == 0) {
            read_accesses(text, &test->ports);
        } else if (strcmp(key, "cycles") == 0) {
            access_t access;
            char pins[32];
            for (expect(text, '['); read_access(text, &access, pins); test->t_states++) {
                test->memory_cycles += strchr(pins, 'm') != NULL;
            }
        } else {
            read_state(text, strcmp(key, "initial") == 0 ? &test->initial : &test->final);
        }
    }
}

/* ---- Running a case ---- */

typedef struct {
    nascom_z80_bus_t bus;
    const case_t *test;
    accesses_t ports, writes;
} rig_t;

static uint8_t read_port(void *context, uint16_t port) {
    rig_t *rig = context;
    uint8_t value = rig->test->ports.items[0].value;
    note(&rig->ports, (access_t){port, value, 'r'});
    return value;
}

static void write_port(void *context, uint16_t port, uint8_t value) {
    note(&((rig_t *)context)->ports, (access_t){port, value, 'w'});
}

/* Every address that a case does not list is marked, to catch stray writes. */
static void write_stray(void *context, uint16_t address, uint8_t value) {
    note(&((rig_t *)context)->writes, (access_t){address, value, 'w'});
}

static void mark_listed(rig_t *rig, uint8_t mark) {
    for (size_t i = 0; i < rig->test->final.ram.count; i++) {
        rig->bus.marks[rig->test->final.ram.items[i].address] = mark;
    }
}

/* Returns the name of the first thing that is wrong, or NULL. */
static const char *run_case(rig_t *rig, const case_t *test, bool wait_state) {
    nascom_z80_t z80 = test->initial.z80;
    const nascom_z80_t *wanted = &test->final.z80;
    rig->test = test;
    rig->ports.count = rig->writes.count = 0;
    rig->bus.wait_state = wait_state;
    for (size_t i = 0; i < test->initial.ram.count; i++) {
        rig->bus.memory[test->initial.ram.items[i].address] = test->initial.ram.items[i].value;
    }
    mark_listed(rig, 0);
    nascom_z80_run(&z80, &rig->bus);
    mark_listed(rig, Z80_MARKS_ON_WRITE);

#define COMPARE(their_name, field)                                                                 \
    if (z80.field != wanted->field) {                                                              \
        return their_name;                                                                         \
    }
    WHOLE_REGISTERS(COMPARE)
    COMPARE("bc", bc)
    COMPARE("de", de)
    COMPARE("hl", hl)
    if (z80.clock != test->t_states + wait_state * test->memory_cycles) {
        return wait_state ? "the time with a wait state" : "the time";
    }
    for (size_t i = 0; i < test->final.ram.count; i++) {
        if (rig->bus.memory[test->final.ram.items[i].address] != test->final.ram.items[i].value) {
            return "memory";
        }
    }
    if (rig->writes.count != 0) {
        return "an address written";
    }
    if (rig->ports.count != test->ports.count ||
        memcmp(rig->ports.items, test->ports.items, test->ports.count * sizeof(access_t)) != 0) {
        return "a port";
    }
    return NULL;
}

static bool check_file(rig_t *rig, const char *path, unsigned long *case_count) {
    static char contents[8 << 20];
    FILE *file = fopen(path, "rb");
    if (!file) {
        perror(path);
        return false;
    }
    contents[fread(contents, 1, sizeof contents - 1, file)] = '\0';
    fclose(file);

    const char *text = contents;
    for (expect(&text, '['); !accept(&text, ']'); ++*case_count) {
        static case_t test;
        read_case(&text, &test);
        const char *fault = run_case(rig, &test, false);
        fault = fault ? fault : run_case(rig, &test, true);
        if (fault) {
            printf("%s: in case %s, %s is wrong\n", path, test.name, fault);
            return false;
        }
    }
    return true;
}

static bool find_files(const char *folder, const char *pattern, glob_t *found) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", folder, pattern);
    return glob(path, 0, NULL, found) == 0;
}

int main(int argc, char **argv) {
    glob_t found;
    if (argc != 2 ||
        !(find_files(argv[1], "v1/*.json", &found) || find_files(argv[1], "*.json", &found))) {
        fputs("usage: z80-single-step-tests FOLDER (a checkout of SingleStepTests/z80)\n", stderr);
        return 2;
    }
    static rig_t rig;
    rig.bus.context = &rig;
    rig.bus.read_port = read_port;
    rig.bus.write_port = write_port;
    rig.bus.write_marked = write_stray;
    memset(rig.bus.marks, Z80_MARKS_ON_WRITE, sizeof rig.bus.marks);

    unsigned long case_count = 0;
    size_t failed = 0;
    for (size_t i = 0; i < found.gl_pathc; i++) {
        failed += !check_file(&rig, found.gl_pathv[i], &case_count);
    }
    printf("%lu cases\nfiles: %zu passed, %zu failed\n", case_count, found.gl_pathc - failed,
           failed);
    globfree(&found);
    return failed != 0;
}
