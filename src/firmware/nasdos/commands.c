/* commands.c: the output routine that watches for commands, and the commands.

   A command is entered with DE just after its letter, on the screen, and returns if all is well. */
#include "firmware/nasdos/nasdos.h"
#include "firmware/nasdos/rom.h"

enum {
    STACK_PAGE = USER_STACK - 0x100,
    FILES_IN_PAGE = 12,
    VOLUME_ROOM = (VOLUME_TRACKS - 1) * TRACK_SECTORS,
    PROGRAM_AREA = 0x1000,

    /* What B, P and Z save: BASIC's program, NASPEN's text and ZEAP's source. */
    BASIC_PROGRAM_POINTER = 0x105E,
    BASIC_END_POINTERS = 0x10D6,
    REM_TOKEN = 0x8E,
    NASPEN_END_POINTER = 0x101A,
    NASPEN_TEXT = 0x1020,
    NASPEN_WARM_START = 0xB806,
    ZEAP_TEXT_POINTER = 0x0F00,
    ZEAP_WARM_START = 0x1003,
};

/* ---- Watching the output ---- */

/* A command may load over its caller's stack, or need more than the monitor's has. */
static void begin_command(nascom_t *machine, uint8_t letter) {
    nascom_z80_t *cpu = &machine->cpu;
    uint16_t callers_stack = cpu->sp;
    if (callers_stack < STACK_PAGE || callers_stack > USER_STACK) {
        cpu->sp = USER_STACK;
    }
    push_word(machine, callers_stack);
    cpu->a = letter;
    cpu->hl = read_word(machine, read_word(machine, COMMAND_TABLE) + 2 * (letter - 'A'));
    call_then(machine, cpu->hl, COMMAND_OK);
}

static void watch_output(nascom_t *machine) {
    uint16_t line = (read_word(machine, CURSOR) & -ROW) + LEFT_MARGIN;
    if (machine->cpu.a != ENTER ||
        read_byte(machine, line) != read_byte(machine, COMMAND_CHARACTER)) {
        set_a_and_flags(&machine->cpu, machine->cpu.a);
        return_after(machine, 30);
        return;
    }
    /* Our own CR comes here too. With no command character meanwhile, it passes. */
    push_pairs(machine);
    push_word(machine, read_byte(machine, COMMAND_CHARACTER));
    write_byte(machine, COMMAND_CHARACTER, 0);
    print_then(machine, ENTER, OUTPUT_LINE_ENDED);
}

static void end_output(nascom_t *machine, uint8_t code) {
    pop_pairs(machine);
    set_a_and_flags(&machine->cpu, code);
    return_after(machine, 100);
}

void nascom_nasdos_output(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    switch (cpu->pc) {
    case NASDOS_OUTPUT:
        watch_output(machine);
        break;
    case OUTPUT_LINE_ENDED: {
        write_byte(machine, COMMAND_CHARACTER, low(pop_word(machine)));
        cpu->de = read_word(machine, CURSOR) - ROW + 2;
        uint8_t letter = read_byte(machine, cpu->de - 1);
        if (letter >= 'A' && letter <= 'Z') {
            begin_command(machine, letter);
        } else {
            end_output(machine, ENTER);
        }
        break;
    }
    case COMMAND_OK:
        nascom_nasdos_say(machine, COMMAND_END, "Ok.\r");
        break;
    case COMMAND_END:
        cpu->sp = pop_word(machine);
        end_output(machine, 0);
        break;
    }
}

static void end_command(nascom_t *machine, outcome_t outcome) {
    if (outcome == DONE) {
        return_after(machine, 500);
    } else if (outcome == REFUSED) {
        pop_word(machine);
        use_then(machine, ERRM, COMMAND_END);
    }
}

/* ---- Reading the line ---- */

static void take_drive(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    while (read_byte(machine, cpu->de) == ' ') {
        cpu->de++;
    }
    uint8_t drive = read_byte(machine, cpu->de) - '0';
    write_byte(machine, DRIVE, drive < DRIVE_NUMBERS ? drive : 0);
}

/* Takes what follows the next colon, and leaves DE after it. Every line ends in a zero. */
static bool take_name(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    write_word(machine, NAME_POINTER, COMMAND_NAME);
    for (int i = 0; i < NAME_SIZE; i++) {
        write_byte(machine, COMMAND_NAME + i, ' ');
    }
    uint8_t code;
    while ((code = read_byte(machine, cpu->de++)) != ':') {
        if (code == 0) {
            return false;
        }
    }
    for (int i = 0; (code = read_byte(machine, cpu->de++)) != ':' && code != 0 && i < NAME_SIZE;
         i++) {
        write_byte(machine, COMMAND_NAME + i, code);
    }
    return true;
}

/* The same; or, if the line has none, from the text that is being saved if it `may_have_name`. */
static bool take_name_or_own(nascom_t *machine, bool may_have_name, uint16_t text) {
    take_drive(machine);
    if (take_name(machine)) {
        return true;
    }
    machine->cpu.de = text;
    return may_have_name && take_name(machine);
}

static bool take_file(nascom_t *machine) {
    return take_name_or_own(machine, false, 0);
}

/* ---- Commands that need no more from the monitor ---- */

static outcome_t save(nascom_t *machine, uint16_t from, uint16_t to, uint16_t start) {
    machine->cpu.hl = from;
    machine->cpu.de = to;
    machine->cpu.bc = start;
    return nascom_nasdos_save_file(machine);
}

static outcome_t save_basic(nascom_t *machine) {
    uint16_t statement = read_word(machine, BASIC_PROGRAM_POINTER) + 4;
    uint16_t end = read_word(machine, BASIC_END_POINTERS);
    if (!take_name_or_own(machine, read_byte(machine, statement) == REM_TOKEN, statement)) {
        return REFUSED;
    }
    write_word(machine, BASIC_END_POINTERS + 2, end);
    write_word(machine, BASIC_END_POINTERS + 4, end);
    nascom_complete_basic_workspace(machine);
    return save(machine, PROGRAM_AREA, end, START_BASIC);
}

static outcome_t save_naspen(nascom_t *machine) {
    return take_name_or_own(machine, true, NASPEN_TEXT)
               ? save(machine, PROGRAM_AREA, read_word(machine, NASPEN_END_POINTER),
                      NASPEN_WARM_START)
               : REFUSED;
}

static outcome_t save_zeap(nascom_t *machine) {
    uint16_t text = read_word(machine, ZEAP_TEXT_POINTER), first_line = text + 7;
    return take_name_or_own(machine, read_byte(machine, first_line) == ';', first_line)
               ? save(machine, text, text + read_word(machine, text), ZEAP_WARM_START)
               : REFUSED;
}

static outcome_t use_place(nascom_t *machine, outcome_t (*routine)(nascom_t *), uint16_t address,
                           uint16_t count, uint16_t place, uint8_t drive) {
    nascom_z80_t *cpu = &machine->cpu;
    cpu->hl = address;
    cpu->bc = count;
    cpu->de = place;
    cpu->a = drive;
    return routine(machine);
}

static outcome_t boot(nascom_t *machine) {
    take_drive(machine);
    if (use_place(machine, nascom_nasdos_read_sectors, PROGRAM_AREA, 1, 1,
                  read_byte(machine, DRIVE)) == DONE) {
        jump_to(machine, PROGRAM_AREA);
    }
    return JUMPED;
}

/* ---- Commands that read numbers or ask first. Their letter waits on the stack. ---- */

static outcome_t read_numbers(nascom_t *machine, uint8_t letter) {
    push_word(machine, letter);
    clear_arguments(machine);
    use_then(machine, RLIN, COMMAND_NUMBERS_READ);
    return JUMPED;
}

static outcome_t use_numbers(nascom_t *machine, uint8_t letter) {
    if (has_carry(&machine->cpu) || read_byte(machine, ARGN) != (letter == 'O' ? 3 : 5)) {
        return REFUSED;
    }
    uint16_t from = read_word(machine, ARG1), second = read_word(machine, ARG2);
    uint16_t third = read_word(machine, ARG3), place = low(third) << 8 | read_byte(machine, ARG4);
    uint8_t drive = read_byte(machine, ARG5);
    clear_arguments(machine);
    if (letter == 'O') {
        return save(machine, from, second, third);
    }
    return letter == 'R'
               ? use_place(machine, nascom_nasdos_read_sectors, from, second, place, drive)
               : use_place(machine, nascom_nasdos_write_sectors, from,
                           sectors_between(from, second), place, drive);
}

static outcome_t ask_first(nascom_t *machine, uint8_t letter) {
    push_word(machine, letter);
    push_word(machine, COMMAND_ANSWERED);
    return nascom_nasdos_say(machine, ASK, "Sure?\r");
}

static outcome_t use_answer(nascom_t *machine, uint8_t letter) {
    if (machine->cpu.a != 'Y') {
        return machine->cpu.a == ESCAPE ? DONE : REFUSED;
    }
    if (letter == 'F') {
        machine->cpu.a = read_byte(machine, DRIVE);
        call_then(machine, NASDOS_FORMAT, COMMAND_FORMATTED);
        return JUMPED;
    }
    return letter == 'S' ? nascom_nasdos_delete_file(machine)
                         : nascom_nasdos_close_up_directory(machine);
}

static outcome_t name_disk(nascom_t *machine) {
    if (nascom_nasdos_read_disk_name(machine) != DONE) {
        return JUMPED;
    }
    for (int i = 0; i < NAME_SIZE; i++) {
        write_byte(machine, DIRECTORY_BUFFER + i, read_byte(machine, COMMAND_NAME + i));
    }
    return nascom_nasdos_write_disk_name(machine);
}

void nascom_nasdos_go_on_with_command(nascom_t *machine) {
    uint16_t step = machine->cpu.pc;
    end_command(machine, step == COMMAND_FORMATTED  ? name_disk(machine)
                         : step == COMMAND_ANSWERED ? use_answer(machine, low(pop_word(machine)))
                                                    : use_numbers(machine, low(pop_word(machine))));
}

static outcome_t obey(nascom_t *machine, uint8_t letter) {
    switch (letter) {
    case 'B':
        return save_basic(machine);
    case 'C':
        take_drive(machine);
        return ask_first(machine, letter);
    case 'D':
        take_drive(machine);
        return nascom_nasdos_say(machine, LIST_NAME, " Id:");
    case 'E':
        return take_file(machine) ? nascom_nasdos_run_file(machine) : REFUSED;
    case 'F':
    case 'S':
        return take_file(machine) ? ask_first(machine, letter) : REFUSED;
    case 'L':
        return take_file(machine) ? nascom_nasdos_load_file(machine) : REFUSED;
    case 'O':
        return take_file(machine) ? read_numbers(machine, letter) : REFUSED;
    case 'P':
        return save_naspen(machine);
    case 'R':
    case 'W':
        return read_numbers(machine, letter);
    case 'U':
        return boot(machine);
    case 'V':
        return take_file(machine) ? nascom_nasdos_verify_file(machine) : REFUSED;
    case 'Z':
        return save_zeap(machine);
    default:
        return REFUSED;
    }
}

void nascom_nasdos_command(nascom_t *machine) {
    end_command(machine, obey(machine, machine->cpu.pc - COMMANDS));
}

/* ---- The directory. HL counts the free sectors, and B the files left in the page. ---- */

/* A name is shown without bit 7, and the screen would ignore a zero. */
static const char *show_name(const uint8_t *name, char text[NAME_SIZE + 1]) {
    size_t length = 0;
    for (size_t i = 0; i < NAME_SIZE; i++) {
        text[length] = (char)(name[i] & ~LOCKED);
        length += text[length] != '\0';
    }
    text[length] = '\0';
    return text;
}

static void list_name(nascom_t *machine) {
    if (nascom_nasdos_read_disk_name(machine) == DONE) {
        nascom_nasdos_rewind_directory(machine);
        machine->cpu.hl = VOLUME_ROOM;
        char name[NAME_SIZE + 1];
        nascom_nasdos_say(machine, LIST_HEADING, "%s",
                          show_name(machine->bus.memory + DIRECTORY_BUFFER, name));
    }
}

static void list_file(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    outcome_t outcome = nascom_nasdos_next_file(machine);
    if (outcome == REFUSED) {
        nascom_nasdos_say(machine, pop_word(machine), "%04X sctrs\r", cpu->hl);
    } else if (outcome == DONE) {
        uint8_t entry[ENTRY_SIZE];
        nascom_nasdos_current_entry(machine, entry);
        cpu->hl -= word_at(entry + ENTRY_SECTORS);
        char name[NAME_SIZE + 1];
        bool ends_page = !count_down(cpu);
        if (ends_page) {
            push_word(machine, LIST_PAUSED);
        }
        nascom_nasdos_say(machine, ends_page ? ASK : LIST_FILE,
                          "  %d:%s  %04X %04X %04X %02X %02X\r", read_byte(machine, DRIVE),
                          show_name(entry, name), word_at(entry + ENTRY_START_ADDRESS),
                          word_at(entry + ENTRY_LOAD_ADDRESS), word_at(entry + ENTRY_SECTORS),
                          entry[ENTRY_TRACK], entry[ENTRY_SECTOR]);
    }
}

void nascom_nasdos_list_directory(nascom_t *machine) {
    nascom_z80_t *cpu = &machine->cpu;
    if (cpu->pc == LIST_NAME) {
        list_name(machine);
    } else if (cpu->pc == LIST_FILE) {
        list_file(machine);
    } else if (cpu->pc == LIST_PAUSED && cpu->a == ESCAPE) {
        return_to_caller(machine);
    } else {
        set_high(&cpu->bc, FILES_IN_PAGE);
        nascom_nasdos_say(machine, LIST_FILE, "\r    File name Exec Load Size Tr Sc\r");
    }
}
