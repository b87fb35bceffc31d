/* rom.h: NAS-DOS's workspace, routines, commands and steps.

   NAS-DOS is an output routine of the monitor's, which obeys any line that starts with `]`. Disk
   work calls nothing that a program can replace, so it is plain C, and a step may load a whole
   file. Only printing and waiting for a key need further steps. */
#ifndef NASCOM_NASDOS_ROM_H
#define NASCOM_NASDOS_ROM_H

#include "firmware/nasdos/directory.h"
#include "firmware/nassys/steps.h"

enum {
    WORKSPACE = 0x0D00, /* it starts with a jump, which a cold start obeys if it finds one */
    COMMAND_CHARACTER = 0x0D06,
    COMMAND_TABLE = 0x0D07,
    COMMAND_NAME = 0x0D09,
    SELECTED_DRIVE = 0x0D18,
    DRIVE = 0x0D20, /* a drive number names a side: 0 and 1 are those of the first disk */
    NAME_POINTER = 0x0D21,
    START_ADDRESS = 0x0D23,
    BASIC_SECTOR = 0x0D25,
    NEW_FILE_SECTORS = 0x0D27,
    DISK_ERROR_JUMP = 0x0D29,
    CURRENT_ENTRY = 0x0D2C,
    NEXT_DIRECTORY_SECTOR = 0x0D2E,
    DIRECTORY_DRIVE = 0x0D2F,
    OUTPUT_NAME = 0x0D30,
    INPUT_FILE = 0x0D38,
    OUTPUT_FILE = 0x0D41,
    INPUT_BUFFER = 0x0D4A,
    OUTPUT_BUFFER = 0x0D4C,
    ROUTINE_LIST = 0x0D4E,
    WORKSPACE_END = 0x0D50,
    TEXT_BUFFER = WORKSPACE_END,
    DIRECTORY_BUFFER = 0x0E00,

    JUMP_OPCODE = 0xC3,
    DRIVE_NUMBERS = 8,
    NO_DRIVE = 0xFF,
    NAME_SECTOR_IN_BUFFER = 0xEE, /* in NEXT_DIRECTORY_SECTOR */
};

/* An open file, at INPUT_FILE or OUTPUT_FILE. */
enum {
    FILE_POINTER = 0, /* into its buffer */
    FILE_FIRST = 2,   /* a track and a sector; the track is CLOSED if it is */
    FILE_SECTORS = 4,
    FILE_DRIVE = 6,
    FILE_NEXT = 7, /* the track and sector that will be read or written next */
    CLOSED = 0xFF,
};

/* What a routine prints before it gives up. */
typedef enum {
    ERROR_NO_ROUTINE,
    ERROR_DIRECTORY,
    ERROR_NOT_OPEN,
    ERROR_BEYOND_FILE,
    ERROR_NO_ROOM,
    ERROR_LOCKED,
} nasdos_error_t;

/* Any other disk error is the controller's status. */
enum {
    DISK_NOT_READABLE = 0x1F,
    DISK_SEEK_FAILED = 0xFD,
    DISK_NO_SUCH_TRACK = 0xFE,
};

typedef enum {
    DONE,
    REFUSED, /* a routine returns with carry, and a command prints `Error` */
    JUMPED,  /* PC is set: to report an error, to start a program, or to wait for a key */
} outcome_t;

/* Each takes its arguments from the Z80's registers and the workspace. */
#define NASDOS_ROUTINES(ROUTINE)                                                                   \
    ROUTINE(1, nascom_nasdos_initialise)                                                           \
    ROUTINE(2, nascom_nasdos_begin_format)                                                         \
    ROUTINE(3, nascom_nasdos_run_file)                                                             \
    ROUTINE(4, nascom_nasdos_enter_file)                                                           \
    ROUTINE(5, nascom_nasdos_delete_file)                                                          \
    ROUTINE(6, nascom_nasdos_find_file)                                                            \
    ROUTINE(10, nascom_nasdos_rewind_directory)                                                    \
    ROUTINE(11, nascom_nasdos_open_input)                                                          \
    ROUTINE(12, nascom_nasdos_open_output)                                                         \
    ROUTINE(13, nascom_nasdos_create_output)                                                       \
    ROUTINE(20, nascom_nasdos_read_sectors)                                                        \
    ROUTINE(21, nascom_nasdos_next_file)                                                           \
    ROUTINE(22, nascom_nasdos_read_record)                                                         \
    ROUTINE(23, nascom_nasdos_read_random)                                                         \
    ROUTINE(24, nascom_nasdos_load_file)                                                           \
    ROUTINE(25, nascom_nasdos_read_disk_name)                                                      \
    ROUTINE(30, nascom_nasdos_write_sectors)                                                       \
    ROUTINE(31, nascom_nasdos_write_directory)                                                     \
    ROUTINE(32, nascom_nasdos_write_record)                                                        \
    ROUTINE(33, nascom_nasdos_write_random)                                                        \
    ROUTINE(34, nascom_nasdos_save_file)                                                           \
    ROUTINE(35, nascom_nasdos_write_disk_name)                                                     \
    ROUTINE(40, nascom_nasdos_close_input)                                                         \
    ROUTINE(41, nascom_nasdos_close_output)

#define NASDOS_COMMAND_LETTERS "BCDEFLOPRSUVWZ"

/* The addresses that programs know. */
#define NASDOS_ENTRIES(ENTRY)                                                                      \
    ENTRY(NASDOS_COLD_JUMP, 0xD000, nascom_nasdos_cold_start)                                      \
    ENTRY(NASDOS_WARM_JUMP, 0xD003, nascom_nasdos_warm_start)                                      \
    ENTRY(NASDOS_RESET_DRIVES, 0xD006, nascom_nasdos_drive_entry)                                  \
    ENTRY(NASDOS_FORMAT, 0xD009, nascom_nasdos_format)                                             \
    ENTRY(NASDOS_READ_SECTOR, 0xD00C, nascom_nasdos_drive_entry)                                   \
    ENTRY(NASDOS_READ_TRACK, 0xD00F, nascom_nasdos_drive_entry)                                    \
    ENTRY(NASDOS_WRITE_SECTOR, 0xD012, nascom_nasdos_drive_entry)                                  \
    ENTRY(NASDOS_WRITE_TRACK, 0xD015, nascom_nasdos_drive_entry)                                   \
    ENTRY(NASDOS_MOVE_HEAD, 0xD018, nascom_nasdos_drive_entry)                                     \
    ENTRY(NASDOS_SELECT_DRIVE, 0xD01B, nascom_nasdos_drive_entry)                                  \
    ENTRY(NASDOS_COLD_START, 0xD400, nascom_nasdos_cold_start)                                     \
    ENTRY(NASDOS_WARM_START, 0xD403, nascom_nasdos_warm_start)                                     \
    ENTRY(NASDOS_OUTPUT, 0xD405, nascom_nasdos_output)                                             \
    ENTRY(NASDOS_RUN_BASIC, START_BASIC, nascom_nasdos_run_basic)                                  \
    ENTRY(NASDOS_CALL, 0xD800, nascom_nasdos_call)                                                 \
    ENTRY(NASDOS_USR, 0xD806, nascom_nasdos_usr)                                                   \
    ENTRY(NASDOS_DISK_ERROR, 0xDE61, nascom_nasdos_report_error)

/* Snapshots hold these addresses, so a new step goes at the end. */
#define NASDOS_STEPS(STEP)                                                                         \
    STEP(COLD_CLEARED, nascom_nasdos_cold_start)                                                   \
    STEP(WARM_SIGNED_ON, nascom_nasdos_warm_start)                                                 \
    STEP(GIVE_UP_SAY_ERROR, nascom_nasdos_report_error)                                            \
    STEP(GIVE_UP, nascom_nasdos_report_error)                                                      \
    STEP(CALL_END, nascom_nasdos_call)                                                             \
    STEP(USR_NUMBER_READ, nascom_nasdos_usr)                                                       \
    STEP(OUTPUT_LINE_ENDED, nascom_nasdos_output)                                                  \
    STEP(COMMAND_OK, nascom_nasdos_output)                                                         \
    STEP(COMMAND_END, nascom_nasdos_output)                                                        \
    STEP(COMMAND_NUMBERS_READ, nascom_nasdos_go_on_with_command)                                   \
    STEP(COMMAND_ANSWERED, nascom_nasdos_go_on_with_command)                                       \
    STEP(COMMAND_FORMATTED, nascom_nasdos_go_on_with_command)                                      \
    STEP(ASK, nascom_nasdos_ask)                                                                   \
    STEP(ASK_ECHO, nascom_nasdos_ask)                                                              \
    STEP(ASK_END_LINE, nascom_nasdos_ask)                                                          \
    STEP(ASK_END, nascom_nasdos_ask)                                                               \
    STEP(LIST_NAME, nascom_nasdos_list_directory)                                                  \
    STEP(LIST_HEADING, nascom_nasdos_list_directory)                                               \
    STEP(LIST_FILE, nascom_nasdos_list_directory)                                                  \
    STEP(LIST_PAUSED, nascom_nasdos_list_directory)                                                \
    STEP(REPLACE_ASK, nascom_nasdos_replace_file)                                                  \
    STEP(REPLACE_ANSWERED, nascom_nasdos_replace_file)                                             \
    STEP(REPLACE_AGREED, nascom_nasdos_replace_file)                                               \
    STEP(FORMAT_ASK, nascom_nasdos_format)                                                         \
    STEP(FORMAT_ANSWERED, nascom_nasdos_format)                                                    \
    STEP(FORMAT_TRACK, nascom_nasdos_format)                                                       \
    STEP(FORMAT_FAILED, nascom_nasdos_format)                                                      \
    STEP(FORMAT_END, nascom_nasdos_format)

enum {
    /* Programs may add to these two tables. */
    FIRST_COMMAND_TABLE = 0xD7C9,
    FIRST_ROUTINE_LIST = 0xD837,
    /* A routine is at the first plus its number, and a command at the second plus its letter. */
    ROUTINES = 0xDA00,
    COMMANDS = 0xDB00,
    NO_COMMAND = COMMANDS,

    NASDOS_ENTRIES(AS_RETURN) BEFORE_NASDOS_STEPS = 0xDEFF,
    NASDOS_STEPS(AS_STEP)
};

#define AS_ROUTINE_PROTOTYPE(number, function) outcome_t function(nascom_t *machine);
NASDOS_ROUTINES(AS_ROUTINE_PROTOTYPE)
NASDOS_ENTRIES(AS_ENTRY_PROTOTYPE)
NASDOS_STEPS(AS_STEP_PROTOTYPE)

/* The steps at ROUTINES and at COMMANDS. */
void nascom_nasdos_routine(nascom_t *machine);
void nascom_nasdos_command(nascom_t *machine);

/* ---- control.c ---- */

/* Prints through the monitor, which keeps all registers but AF, and goes on at `next`. */
outcome_t nascom_nasdos_say(nascom_t *machine, uint16_t next, const char *format, ...)
    PRINTF_LIKE(3);

outcome_t nascom_nasdos_fail(nascom_t *machine, nasdos_error_t error);

/* Does a routine, by its number. */
outcome_t nascom_nasdos_do(nascom_t *machine, uint8_t number);

/* Returns from a routine with the carry that tells its outcome, unless it has jumped. */
void nascom_nasdos_return(nascom_t *machine, outcome_t outcome);

/* ---- sectors.c ---- */

void nascom_nasdos_select(nascom_t *machine, uint8_t drive);

/* Reads or writes a row of sectors. A disk error jumps to the routine for it. */
outcome_t nascom_nasdos_transfer(nascom_t *machine, uint8_t command, uint8_t drive, extent_t extent,
                                 uint16_t address);

outcome_t nascom_nasdos_disk_error(nascom_t *machine, uint8_t code, uint8_t drive, uint16_t place,
                                   uint16_t address);

/* ---- files.c ---- */

void nascom_nasdos_current_entry(const nascom_t *machine, uint8_t entry[ENTRY_SIZE]);

/* The first gap with `wanted` sectors, or else the largest. */
outcome_t nascom_nasdos_find_room(nascom_t *machine, unsigned wanted, extent_t *gap);

/* Adds an entry with the name that NAME_POINTER gives, unless there is one. */
outcome_t nascom_nasdos_add_entry(nascom_t *machine, extent_t extent, uint16_t load_address,
                                  uint16_t start_address);

outcome_t nascom_nasdos_verify_file(nascom_t *machine);
outcome_t nascom_nasdos_close_up_directory(nascom_t *machine);

/* ---- records.c ---- */

outcome_t nascom_nasdos_go_to_sector(nascom_t *machine, uint16_t file, uint16_t sector);
outcome_t nascom_nasdos_read_into(nascom_t *machine, uint16_t address, uint16_t size);
outcome_t nascom_nasdos_write_from(nascom_t *machine, uint16_t address, uint16_t size);
outcome_t nascom_nasdos_end_record(nascom_t *machine, bool ends_sector);

static inline void write_bytes(nascom_t *machine, uint16_t address, const uint8_t *bytes,
                               size_t size) {
    for (size_t i = 0; i < size; i++) {
        write_byte(machine, address + i, bytes[i]);
    }
}

/* Zeroes the monitor's ten arguments, but not their count. */
static inline void clear_arguments(nascom_t *machine) {
    for (int i = 0; i < 10; i++) {
        write_word(machine, ARG1 + 2 * i, 0);
    }
}

/* How many sectors hold the memory from `from` up to `to`. Nothing counts as all 64K. */
static inline unsigned sectors_between(uint16_t from, uint16_t to) {
    return (uint16_t)(to - from - 1) / SECTOR_SIZE + 1;
}

#endif
