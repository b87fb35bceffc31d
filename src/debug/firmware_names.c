/* firmware_names.c: the entry points have their names in the firmware's own tables. These are the
   rest. The monitor's are those of its manual. */
#include "debug/symbols.h"

#include "firmware/basic/basic.h"
#include "firmware/nassys/layout.h"
#include "firmware/nassys/monitor.h"
#include "machine/machine.h"

#define ROUTINE(name) [(name)-MRET] = #name

static const char *const routines[] = {
    ROUTINE(MRET),  ROUTINE(SCALJ), ROUTINE(TDEL),  ROUTINE(FFLP),  ROUTINE(MFLP), ROUTINE(ARGS),
    ROUTINE(KBD),   ROUTINE(IN),    ROUTINE(INLIN), ROUTINE(NUM),   ROUTINE(CRT),  ROUTINE(TBCD3),
    ROUTINE(TBCD2), ROUTINE(B2HEX), ROUTINE(SPACE), ROUTINE(CRLF),  ROUTINE(ERRM), ROUTINE(TX1),
    ROUTINE(SOUT),  ROUTINE(XOUT),  ROUTINE(SRLX),  ROUTINE(SRLIN), ROUTINE(NOM),  ROUTINE(NIM),
    ROUTINE(ATE),   ROUTINE(XKBD),  ROUTINE(UOUT),  ROUTINE(UIN),   ROUTINE(NNOM), ROUTINE(NNIM),
    ROUTINE(RLIN),  ROUTINE(B1HEX), ROUTINE(BLINK), ROUTINE(CPOS),  ROUTINE(RKBD), ROUTINE(SP2),
    ROUTINE(SCALI),
};

static const nascom_name_t monitor_workspace[] = {
    {"PORT0", PORT0, 1},     {"KMAP", KMAP, 9},         {"ARGC", ARGC, 1},
    {"ARGN", ARGN, 1},       {"ARG1", ARG1, 2},         {"ARG2", ARG2, 2},
    {"ARG3", ARG3, 2},       {"ARG4", ARG4, 2},         {"ARG5", ARG5, 2},
    {"ARG6", 0x0C16, 2},     {"ARG7", 0x0C18, 2},       {"ARG8", 0x0C1A, 2},
    {"ARG9", 0x0C1C, 2},     {"ARG10", 0x0C1E, 2},      {"NUMN", NUMN, 1},
    {"NUMV", NUMV, 2},       {"BRKADR", BRKADR, 2},     {"BRKVAL", BRKVAL, 1},
    {"CONFLG", CONFLG, 1},   {"$KOPT", KOPT, 1},        {"$XOPT", XOPT, 1},
    {"CURSOR", CURSOR, 2},   {"ARGX", ARGX, 1},         {"KCNT", KCNT, 2},
    {"KLONG", KLONG, 2},     {"KSHORT", KSHORT, 2},     {"KBLINK", KBLINK, 2},
    {"MONSTK", 0x0C34, 1},   {"RBC", RBC, 2},           {"RDE", RDE, 2},
    {"RHL", RHL, 2},         {"RAF", RAF, 2},           {"RPC", RPC, 2},
    {"RSP", RSP, 2},         {"KTABL", KTABL, 2},       {"KTAB", KTAB, 2},
    {"$STAB", STAB, 2},      {"$OUT", OUTPUT_TABLE, 2}, {"$IN", INPUT_TABLE, 2},
    {"$UOUT", UOUT_JUMP, 3}, {"$UIN", UIN_JUMP, 3},     {"$NMI", NMI_JUMP, 3},
};

static const nascom_name_t basic_workspace[] = {
    {"USR_VECTOR", 0x1003, 3},   {"RANDOM_NUMBER", 0x103A, 4}, {"NULL_COUNT", 0x1041, 1},
    {"LINE_WIDTH", 0x1042, 1},   {"LAST_ZONE", 0x1043, 1},     {"OUTPUT_OFF", 0x1045, 1},
    {"LIST_LINES", 0x1048, 2},   {"BREAK_FLAG", 0x104D, 1},    {"INPUT_VECTOR", 0x104E, 3},
    {"SET_VECTOR", 0x1054, 3},   {"RESET_VECTOR", 0x1057, 3},  {"STRINGS_BOTTOM", 0x105A, 2},
    {"CURRENT_LINE", 0x105C, 2}, {"PROGRAM_START", 0x105E, 2}, {"LINE_BUFFER", 0x1061, 1},
    {"PRINT_COLUMN", 0x10AB, 1}, {"VALUE_TYPE", 0x10AD, 1},    {"STRINGS_TOP", 0x10AF, 2},
    {"NEW_STRING", 0x10BF, 4},   {"STRINGS_FREE", 0x10C3, 2},  {"DATA_LINE", 0x10C9, 2},
    {"CONT_LINE", 0x10D2, 2},    {"CONT_POINTER", 0x10D4, 2},  {"VARIABLES_START", 0x10D6, 2},
    {"ARRAYS_START", 0x10D8, 2}, {"ARRAYS_END", 0x10DA, 2},    {"DATA_POINTER", 0x10DC, 2},
    {"ACCUMULATOR", 0x10E4, 4},  {"NUMBER_TEXT", 0x10E9, 13},
};

static const nascom_firmware_t *const roms[] = {&nascom_monitor_firmware, &nascom_basic_firmware};

const char *nascom_routine_name(uint8_t number) {
    size_t index = (size_t)number - MRET;
    return index < COUNT_OF(routines) ? routines[index] : NULL;
}

nascom_name_t nascom_firmware_name_at(size_t index) {
    if (index < COUNT_OF(monitor_workspace)) {
        return monitor_workspace[index];
    }
    index -= COUNT_OF(monitor_workspace);
    for (size_t rom = 0; rom < COUNT_OF(roms); rom++) {
        for (size_t i = 0; i < roms[rom]->entry_count; i++) {
            const nascom_entry_t *entry = &roms[rom]->entries[i];
            if (entry->name != NULL && index-- == 0) {
                return (nascom_name_t){.name = entry->name, .address = entry->address};
            }
        }
    }
    return index < COUNT_OF(basic_workspace) ? basic_workspace[index] : (nascom_name_t){0};
}

static bool find_named(const nascom_name_t *names, size_t count, const char *name,
                       uint16_t *address) {
    for (size_t i = 0; i < count; i++) {
        if (nascom_names_match(names[i].name, name)) {
            *address = names[i].address;
            return true;
        }
    }
    return false;
}

static bool find_named_entry(const char *name, uint16_t *address) {
    for (size_t rom = 0; rom < COUNT_OF(roms); rom++) {
        for (size_t i = 0; i < roms[rom]->entry_count; i++) {
            const nascom_entry_t *entry = &roms[rom]->entries[i];
            if (entry->name != NULL && nascom_names_match(entry->name, name)) {
                *address = entry->address;
                return true;
            }
        }
    }
    return false;
}

bool nascom_firmware_address(const char *name, uint16_t *address) {
    return find_named(monitor_workspace, COUNT_OF(monitor_workspace), name, address) ||
           find_named_entry(name, address) ||
           find_named(basic_workspace, COUNT_OF(basic_workspace), name, address);
}

static nascom_name_t find_variable(const nascom_name_t *variables, size_t count, uint16_t address) {
    for (size_t i = 0; i < count; i++) {
        if ((uint16_t)(address - variables[i].address) < variables[i].size) {
            return variables[i];
        }
    }
    return (nascom_name_t){0};
}

nascom_name_t nascom_firmware_name(uint16_t address, bool with_basic_workspace) {
    for (size_t rom = 0; rom < COUNT_OF(roms); rom++) {
        if ((uint16_t)(address - roms[rom]->base) < roms[rom]->size) {
            const nascom_entry_t *entry = nascom_find_entry(roms[rom], address);
            return (nascom_name_t){.name = entry != NULL ? entry->name : NULL, .address = address};
        }
    }
    nascom_name_t found = find_variable(monitor_workspace, COUNT_OF(monitor_workspace), address);
    return found.name == NULL && with_basic_workspace
               ? find_variable(basic_workspace, COUNT_OF(basic_workspace), address)
               : found;
}
