/* option_table.c: every option, in the order in which help lists them. */
#include "options/options.h"
#include "system/messages.h"

#define FIELD(name) offsetof(options_t, name)

enum {
    FOR_MACHINES = FOR_FRONT_END | FOR_RUN | FOR_SCRIPT,
    FOR_PROGRAMS = FOR_FRONT_END | FOR_RUN,
};

/* clang-format off */
const option_t option_table[] = {
    {"terminal", 0, OPTION_FLAG, NULL, FIELD(terminal), FOR_FRONT_END,
     "Show the machine in this terminal"},
    {"window", 0, OPTION_FLAG, NULL, FIELD(window), FOR_FRONT_END,
     "Show the machine in a window"},
    {"monitor", 0, OPTION_FLAG, NULL, FIELD(monitor), FOR_FRONT_END,
     "Start at NAS-SYS, not at BASIC's Ok"},
    {"resume", 0, OPTION_FLAG, NULL, FIELD(resume), FOR_FRONT_END,
     "Go on from where the last session ended"},
    {"clock", 0, OPTION_CHOICE, "4|2", FIELD(clock), FOR_FRONT_END,
     "Run the Z80 at this many MHz (4; a Nascom 1 at 2)"},
    {"speed", 0, OPTION_NUMBER, "N", FIELD(speed), FOR_FRONT_END,
     "Run at N times that pace, such as 0.5 or 10"},
    {"full-speed", 0, OPTION_FLAG, NULL, FIELD(full_speed), FOR_FRONT_END,
     "Run as fast as this computer can"},
    {"raw-keys", 0, OPTION_FLAG, NULL, FIELD(raw_keys), FOR_FRONT_END,
     "Map keys by their position, for games"},
    {"colour", 0, OPTION_CHOICE, "green|amber|white", FIELD(colour), FOR_FRONT_END,
     "Choose the screen's colour"},
    {"full-screen", 0, OPTION_FLAG, NULL, FIELD(full_screen), FOR_FRONT_END,
     "Have the window fill the display"},
    {"characters", 0, OPTION_CHOICE, "unicode|plain|ascii", FIELD(characters), FOR_FRONT_END,
     "Choose what the terminal's font can show"},

    {"exact", 0, OPTION_FLAG, NULL, FIELD(exact), FOR_RUN,
     "Keep BASIC's cold-start width, zones and string space"},
    {"max-seconds", 0, OPTION_NUMBER, "N", FIELD(max_seconds), FOR_RUN,
     "End with status 124 after N seconds of emulated time"},
    {"screen", 0, OPTION_FLAG, NULL, FIELD(screen), FOR_RUN,
     "Print the final screen, in place of the output"},
    {"screenshot", 0, OPTION_TEXT, "FILE", FIELD(screenshot), FOR_RUN,
     "Write the final screen to FILE as a PNG"},
    {"profile", 0, OPTION_FLAG, NULL, FIELD(profile), FOR_RUN,
     "Report each BASIC line's count and time"},

    {"to", 0, OPTION_TEXT, "FORMAT", FIELD(to), FOR_CONVERT,
     "Write nas, cas, hex, bin, bas or wav, or a new disk such as nasdos"},
    {"replace", 0, OPTION_FLAG, NULL, FIELD(replace), FOR_CONVERT,
     "Replace the file of that name on the disk"},
    {"name", 0, OPTION_TEXT, "C", FIELD(name), FOR_CONVERT,
     "Give a BASIC program on the tape this one-character name"},
    {"json", 0, OPTION_FLAG, NULL, FIELD(json), FOR_INFO,
     "Print JSON"},
    {"plot", 0, OPTION_TEXT, "FILE", FIELD(plot), FOR_CONVERT | FOR_INFO,
     "Draw a recording's level, speed and blocks as a PNG"},
    {"first", 0, OPTION_COUNT, "N", FIELD(first), FOR_RENUMBER,
     "Give the first line this number (10)"},
    {"step", 0, OPTION_COUNT, "N", FIELD(step), FOR_RENUMBER,
     "Number the lines this far apart (10)"},
    {"symbols", 0, OPTION_TEXT, "FILE", FIELD(symbols), FOR_SCRIPT | FOR_DISASSEMBLE,
     "Take names from a pasmo or z80asm symbol file"},

    {"address", 0, OPTION_ADDRESS, "ADDR", FIELD(address),
     FOR_PROGRAMS | FOR_CONVERT | FOR_INFO | FOR_LIST | FOR_DISASSEMBLE,
     "Take the file as raw bytes that load at ADDR"},
    {"start", 0, OPTION_ADDRESS, "ADDR", FIELD(start), FOR_PROGRAMS | FOR_CONVERT | FOR_DISASSEMBLE,
     "Start the machine code at ADDR"},
    {"no-start", 0, OPTION_FLAG, NULL, FIELD(no_start), FOR_FRONT_END,
     "Load the files and start nothing"},
    {"tape", 'i', OPTION_TEXT, "FILE", FIELD(tape), FOR_PROGRAMS,
     "Put this tape in the deck"},
    {"tape-out", 0, OPTION_TEXT, "FILE", FIELD(tape_out), FOR_PROGRAMS,
     "Keep what CSAVE, W and G write in FILE"},
    {"write-disks", 0, OPTION_FLAG, NULL, FIELD(write_disks), FOR_PROGRAMS,
     "Save changed disks in their own images, not in new files"},

    {"machine", 0, OPTION_CHOICE, "nascom1|nascom2", FIELD(machine), FOR_MACHINES,
     "Choose the model (nascom2)"},
    {"fit", 0, OPTION_LIST, "PART", FIELD(fit), FOR_MACHINES,
     "Fit a monitor, disk system or card; may be repeated"},
    {"ram", 0, OPTION_SIZE, "SIZE", FIELD(ram), FOR_MACHINES,
     "Fit this much RAM from 1000 up, such as 32K (52K)"},
    {"wait-state", 0, OPTION_FLAG, NULL, FIELD(wait_state), FOR_MACHINES,
     "Add a T-state to every memory cycle"},
    {"monitor-rom", 'm', OPTION_TEXT, "FILE", FIELD(monitor_rom), FOR_MACHINES,
     "Use this monitor image, a dump or raw bytes"},
    {"basic-rom", 0, OPTION_TEXT, "FILE", FIELD(basic_rom), FOR_MACHINES,
     "Use this BASIC image"},
    {"font-rom", 0, OPTION_TEXT, "FILE", FIELD(font_rom), FOR_MACHINES,
     "Use this character generator image"},
    {"disk-rom", 0, OPTION_TEXT, "FILE", FIELD(disk_rom), FOR_MACHINES,
     "Use this image of a disk system's ROM"},
    {"eprom", 0, OPTION_LIST, "FILE", FIELD(eprom), FOR_MACHINES,
     "Load FILE, or raw FILE@ADDR, as read-only memory; may be repeated"},
    {"serial", 0, OPTION_TEXT, "DEVICE", FIELD(serial), FOR_MACHINES,
     "Connect the UART to a new `pty`, a device, a pipe or `|COMMAND`"},
    {"baud", 0, OPTION_COUNT, "N", FIELD(baud), FOR_MACHINES | FOR_CONVERT,
     "Send and record at N baud"},
    {"printer", 0, OPTION_TEXT, "FILE", FIELD(printer), FOR_MACHINES,
     "Attach a parallel printer that prints to FILE"},

    {"help", 'h', OPTION_FLAG, NULL, FIELD(help), FOR_ALL,
     "Show this help"},
    {"version", 0, OPTION_FLAG, NULL, FIELD(version), FOR_ALL,
     "Show the version"},
};
/* clang-format on */

const size_t option_count = COUNT_OF(option_table);

const subcommand_t front_end_subcommand = {
    .operands = "[FILE...]",
    .summary = "A Nascom 2, in a window or in this terminal. FILE loads and starts",
    .example = "nascom game.nas",
    .bit = FOR_FRONT_END,
};
