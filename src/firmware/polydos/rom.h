/* rom.h: the PolyDos boot ROM's workspace, routines and steps.

   The ROM has only the disk routines and the keyboard. The commands are overlays on the user's
   disk. Programs replace routines in the table, so the ROM calls even its own by number. As in the
   monitor, a routine that calls out is one function with a case for each of its steps. */
#ifndef NASCOM_POLYDOS_ROM_H
#define NASCOM_POLYDOS_ROM_H

#include "firmware/nassys/steps.h"
#include "firmware/polydos/directory.h"

enum {
    WORKSPACE = 0xC000,
    MASTER_DRIVE = 0xC000,    /* where overlays come from */
    DIRECTORY_DRIVE = 0xC001, /* whose directory is in memory */
    DRIVE_LATCH = 0xC002,     /* programs store NONE here to have the drive tested anew */
    IS_REPORTING = 0xC004,
    LAST_ERROR = 0xC005,
    BREAK_ROUTINE = 0xC006,
    COMMAND_FILE = 0xC00B, /* not zero while one is being read */
    COMMAND_DRIVE = 0xC00C,
    COMMAND_SECTOR = 0xC00D,
    COMMAND_SECTORS_LEFT = 0xC00F,
    COMMAND_OFFSET = 0xC010,
    REPEAT_COUNT = 0xC014,
    UNDER_CURSOR = 0xC016, /* zero while the cursor does not show */
    PRINTER_LINE = 0xC017,
    PRINTER_COLUMN = 0xC018,
    WANTED_OVERLAY = 0xC04B,
    MONITOR_CRT = 0xC07D, /* these two addresses are ours to keep; the original has no need */
    MONITOR_KBD = 0xC07F,
    TABLE = 0xC07E, /* where routine 00 would be */
    WORKSPACE_END = 0xC100,

    /* The overlays fill these in. */
    CURSOR_CODE = 0xC200,
    BLINK_POLLS = 0xC201,
    FIRST_REPEAT_POLLS = 0xC202,
    REPEAT_POLLS = 0xC204,
    PAGE_LINES = 0xC210,
    BOTTOM_MARGIN = 0xC211,
    PAGE_WIDTH = 0xC212,
    PRINTER_MARGIN = 0xC213,
    PRINTER_ROUTINE = 0xC240,

    COMMAND_BUFFER = 0xC300,
    OVERLAY = 0xC800, /* its name, and then its entry */
    OVERLAY_NAME_SIZE = 4,

    NONE = 0xFF,
    TAB = 0x09,
};

/* The routines that follow the monitor's. */
enum {
    DSIZE = 0x80,
    DRD,
    DWR,
    RDIR,
    WDIR,
    CFS,
    LOOK,
    ENTER_FILE,
    COV,
    COVR,
    CKER,
    CKBRK,
    CFMA,
    SSCV,
    JUMP,
    POUT,
};

typedef enum {
    NO_ERROR,
    ERROR_BAD_CHARACTER = 0x10,
    ERROR_LONG_NAME,
    ERROR_BAD_DRIVE_DIGIT,
    ERROR_NO_NAME,
    ERROR_NO_EXTENSION,
    ERROR_NO_DRIVE_DIGIT,
    ERROR_NOT_READY = 0x20,
    ERROR_PROTECTED,
    ERROR_WRITE_FAULT,
    ERROR_NO_SECTOR,
    ERROR_BAD_SECTOR_NUMBER = 0x26,
    ERROR_NO_DISK,
    ERROR_NO_SUCH_DRIVE,
    ERROR_DISK_FULL,
    ERROR_NO_FILE = 0x30,
    ERROR_FILE_EXISTS,
    ERROR_DIRECTORY_FULL,
} polydos_error_t;

/* The flags of LOOK, in B. */
enum {
    ANY_NAME = 0x01,
    ANY_EXTENSION = 0x02,
    COPIES_ENTRY = 0x10,
    LOCKED_TOO = 0x20,
    DELETED_TOO = 0x40,
    GOES_ON = 0x80,
};

/* The routines are where all three originals have them, so that one set of probes serves both. */
#define POLYDOS_ROUTINES(ROUTINE)                                                                  \
    ROUTINE(MRET, 0xD09D, nascom_polydos_command_loop)                                             \
    ROUTINE(CRT, 0xD3C7, nascom_polydos_display)                                                   \
    ROUTINE(NNIM, 0xD410, nascom_polydos_select_input)                                             \
    ROUTINE(BLINK, 0xD419, nascom_polydos_blink)                                                   \
    ROUTINE(RKBD, 0xD481, nascom_polydos_scan)                                                     \
    ROUTINE(SP2, 0xD504, nascom_polydos_print_two_spaces)                                          \
    ROUTINE(SCALI, 0xD509, nascom_sys_call_by_register)                                            \
    ROUTINE(DSIZE, 0xD552, nascom_polydos_disk_size)                                               \
    ROUTINE(DRD, 0xD0A9, nascom_polydos_transfer)                                                  \
    ROUTINE(DWR, 0xD0AC, nascom_polydos_transfer)                                                  \
    ROUTINE(RDIR, 0xD0B8, nascom_polydos_move_directory)                                           \
    ROUTINE(WDIR, 0xD0DA, nascom_polydos_move_directory)                                           \
    ROUTINE(CFS, 0xD0EF, nascom_polydos_parse_name)                                                \
    ROUTINE(LOOK, 0xD185, nascom_polydos_look_up)                                                  \
    ROUTINE(ENTER_FILE, 0xD1F0, nascom_polydos_enter_file)                                         \
    ROUTINE(COV, 0xD229, nascom_polydos_call_overlay)                                              \
    ROUTINE(COVR, 0xD234, nascom_polydos_call_overlay)                                             \
    ROUTINE(CKER, 0xD2A5, nascom_polydos_check_error)                                              \
    ROUTINE(CKBRK, 0xD2DF, nascom_polydos_check_break)                                             \
    ROUTINE(CFMA, 0xD2FD, nascom_polydos_abort_command_file)                                       \
    ROUTINE(SSCV, 0xD314, nascom_polydos_replace_routine)                                          \
    ROUTINE(JUMP, 0xD328, nascom_polydos_jump_by_number)                                           \
    ROUTINE(POUT, 0xD338, nascom_polydos_print)

/* A text for PRS or an overlay's name lies just before the step that its routine returns to. */
#define POLYDOS_PLACES(PLACE)                                                                      \
    PLACE(BOOT, 0xD000, nascom_polydos_boot)                                                       \
    PLACE(BREAK, 0xD2C4, nascom_polydos_check_error)                                               \
    PLACE(AFTER_QUESTION, 0xD620, nascom_polydos_boot)                                             \
    PLACE(AFTER_ERROR_OPENING, 0xD640, nascom_polydos_give_up)                                     \
    PLACE(AFTER_ERROR_CLOSING, 0xD650, nascom_polydos_give_up)                                     \
    PLACE(AFTER_ABORT_TEXT, 0xD660, nascom_sys_return)                                             \
    PLACE(AFTER_EXEC, 0xD670, nascom_polydos_command_loop)                                         \
    PLACE(AFTER_EMSG, 0xD680, nascom_polydos_check_error)

/* Snapshots hold these addresses, so a new step goes at the end. */
#define POLYDOS_STEPS(STEP)                                                                        \
    STEP(BOOT_ASK, nascom_polydos_boot)                                                            \
    STEP(BOOT_ANSWERED, nascom_polydos_boot)                                                       \
    STEP(BOOT_INSTALL, nascom_polydos_boot)                                                        \
    STEP(BOOT_TEST_DRIVE, nascom_polydos_boot)                                                     \
    STEP(GIVE_UP, nascom_polydos_give_up)                                                          \
    STEP(GIVE_UP_CLEARED, nascom_polydos_give_up)                                                  \
    STEP(GIVE_UP_CODE_SHOWN, nascom_polydos_give_up)                                               \
    STEP(ERROR_OUTPUT_NORMAL, nascom_polydos_check_error)                                          \
    STEP(ERROR_REPORTED, nascom_polydos_check_error)                                               \
    STEP(BREAK_ABORTED, nascom_polydos_check_error)                                                \
    STEP(OVERLAY_CALLED, nascom_polydos_call_overlay)                                              \
    STEP(OVERLAY_LOAD, nascom_polydos_load_overlay)                                                \
    STEP(OVERLAY_LOOK_UP, nascom_polydos_load_overlay)                                             \
    STEP(OVERLAY_READ, nascom_polydos_load_overlay)                                                \
    STEP(OVERLAY_LOADED, nascom_polydos_load_overlay)                                              \
    STEP(CHECK_STATUS, nascom_polydos_check_error)                                                 \
    STEP(DIRECTORY_READ, nascom_polydos_move_directory)                                            \
    STEP(DIRECTORY_WRITTEN, nascom_polydos_move_directory)                                         \
    STEP(ENTER_LOOKED_UP, nascom_polydos_enter_file)                                               \
    STEP(TAB_SPACE_SHOWN, nascom_polydos_display)                                                  \
    STEP(SECOND_SPACE, nascom_polydos_print_two_spaces)                                            \
    STEP(BLINK_POLLED, nascom_polydos_blink)                                                       \
    STEP(COMMAND_FILE_NEXT, nascom_polydos_read_command_file)                                      \
    STEP(COMMAND_SECTOR_READ, nascom_polydos_read_command_file)                                    \
    STEP(SCAN_BEGIN, nascom_polydos_scan)                                                          \
    STEP(SCAN_END, nascom_polydos_scan)                                                            \
    STEP(PRINT_LINES, nascom_polydos_print)                                                        \
    STEP(PRINT_LINE_FEED, nascom_polydos_print)                                                    \
    STEP(PRINT_LINE_BEGUN, nascom_polydos_print)                                                   \
    STEP(PRINT_SPACES, nascom_polydos_print)                                                       \
    STEP(PRINT_CODE, nascom_polydos_print)                                                         \
    STEP(PRINT_END, nascom_polydos_print)

#define AS_ROUTINE_ADDRESS(name, address, function) POLYDOS_##name = (address),
enum {
    POLYDOS_ROUTINES(AS_ROUTINE_ADDRESS) POLYDOS_PLACES(AS_RETURN) BEFORE_POLYDOS_STEPS = 0xD6FF,
    POLYDOS_STEPS(AS_STEP)
};
POLYDOS_ROUTINES(AS_ENTRY_PROTOTYPE)
POLYDOS_PLACES(AS_ENTRY_PROTOTYPE)
POLYDOS_STEPS(AS_STEP_PROTOTYPE)

#define QUESTION "Boot which drive? "
#define ERROR_OPENING "(Error "
#define ERROR_CLOSING ")\r"
#define ABORT_TEXT "(Cmdf abort)\r"

enum {
    INPUT_LIST = 0xD416
};

#define SAY(machine, text, after) restart_then(machine, AT_PRS, (after) - sizeof(text))

/* A status is zero with Z set, or an error with Z clear. */
static inline void return_status(nascom_t *machine, uint8_t status, unsigned t_states) {
    set_a_and_flags(&machine->cpu, status);
    return_after(machine, t_states);
}

/* Calls a routine, and goes on at `next` unless CKER finds that it has failed. */
static inline void use_checked_then(nascom_t *machine, uint8_t number, uint16_t next) {
    push_word(machine, next);
    use_then(machine, number, CHECK_STATUS);
}

/* How many drive numbers there are: PolyDos 2 has four more for single density. */
uint8_t nascom_polydos_drive_count(const nascom_t *machine);

polydos_error_t nascom_polydos_select_drive(nascom_t *machine, uint8_t drive);

#endif
