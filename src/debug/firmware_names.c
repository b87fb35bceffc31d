/* firmware_names.c: the names of the ROMs' entry points and workspaces. A monitor gives its own. */
#include "debug/symbols.h"

#include "firmware/basic/basic.h"
#include "firmware/nassys/monitor.h"
#include "firmware/vfc/map80.h"
#include "loader/parts.h"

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

const nascom_part_t *nascom_usual_monitor(void) {
    return &nascom_nas_sys_3_part;
}

const nascom_part_t *nascom_fitted_monitor(const nascom_t *machine) {
    for (size_t i = 0; i < machine->part_count; i++) {
        const nascom_part_t *part = machine->parts[i].part;
        if (part->monitor != NULL && part->monitor->names != NULL) {
            return part;
        }
    }
    return nascom_usual_monitor();
}

const nascom_part_t *nascom_monitor_for_item(const nascom_item_t *item) {
    /* Any other machine has its monitor there. */
    if (item->range_count > 0 && item->ranges[0].address == CPM_PROGRAM_ADDRESS) {
        return &nascom_map80_part;
    }
    const nascom_file_t file = {.items = &item, .item_count = 1};
    for (const nascom_part_t *const *part = nascom_catalogue; *part != NULL; part++) {
        if ((*part)->slots == SLOT_MONITOR && (*part)->is_needed_by != NULL &&
            (*part)->is_needed_by(&file, item)) {
            return *part;
        }
    }
    return nascom_usual_monitor();
}

/* One that takes BASIC's slot too, as CP/M's machine does, has RAM where both ROMs would be. */
static bool has_roms(const nascom_part_t *monitor) {
    return (monitor->slots & SLOT_BASIC) == 0;
}

nascom_name_t nascom_firmware_name_at(const nascom_part_t *monitor, size_t index) {
    const nascom_firmware_t *const roms[] = {monitor->firmware, &nascom_basic_firmware};
    const nascom_monitor_names_t *names = monitor->monitor->names;
    if (index < names->variable_count) {
        return names->variables[index];
    }
    if (!has_roms(monitor)) {
        return (nascom_name_t){0};
    }
    index -= names->variable_count;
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

static bool find_named_entry(const nascom_firmware_t *rom, const char *name, uint16_t *address) {
    for (size_t i = 0; i < rom->entry_count; i++) {
        const nascom_entry_t *entry = &rom->entries[i];
        if (entry->name != NULL && nascom_names_match(entry->name, name)) {
            *address = entry->address;
            return true;
        }
    }
    return false;
}

bool nascom_firmware_address(const nascom_part_t *monitor, const char *name, uint16_t *address) {
    const nascom_monitor_names_t *names = monitor->monitor->names;
    return find_named(names->variables, names->variable_count, name, address) ||
           (has_roms(monitor) &&
            (find_named_entry(monitor->firmware, name, address) ||
             find_named_entry(&nascom_basic_firmware, name, address) ||
             find_named(basic_workspace, COUNT_OF(basic_workspace), name, address)));
}

static nascom_name_t find_variable(const nascom_name_t *variables, size_t count, uint16_t address) {
    for (size_t i = 0; i < count; i++) {
        if ((uint16_t)(address - variables[i].address) < variables[i].size) {
            return variables[i];
        }
    }
    return (nascom_name_t){0};
}

nascom_name_t nascom_firmware_name(const nascom_part_t *monitor, uint16_t address,
                                   bool with_basic_workspace) {
    const nascom_firmware_t *const roms[] = {monitor->firmware, &nascom_basic_firmware};
    const nascom_monitor_names_t *names = monitor->monitor->names;
    for (size_t rom = 0; rom < COUNT_OF(roms) && has_roms(monitor); rom++) {
        if ((uint16_t)(address - roms[rom]->base) < roms[rom]->size) {
            const nascom_entry_t *entry = nascom_find_entry(roms[rom], address);
            return (nascom_name_t){.name = entry != NULL ? entry->name : NULL, .address = address};
        }
    }
    nascom_name_t found = find_variable(names->variables, names->variable_count, address);
    return found.name == NULL && with_basic_workspace
               ? find_variable(basic_workspace, COUNT_OF(basic_workspace), address)
               : found;
}
