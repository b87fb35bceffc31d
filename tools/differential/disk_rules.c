/* disk_rules.c: sessions with the disk systems. These add to monitor_rules.c and basic_rules.c, or
   take the place of their rules. Drives 0 and 1 start with the same disk. A name goes at 2200, and
   2300 is where saved programs start. */
#include "differential/grammar.h"

/* clang-format off */
#define FILL_MEMORY \
    ".poke 2300 DF 5B\n.poke 3000 <bytes> <bytes> <bytes> <bytes> <bytes>\n" \
    ".poke 2000 21 00 30 11 <x21-28> 30 01 C0 0F ED B0 DF 5B\nE2000"
#define CHANGE_DISK ".protect <0-1>|.protect <0-1> off|!.disk 2 blank"

const rule_t nasdos_rules[] = {
    {"drive", "8~0|2~1|2~2|3"},
    {"program_name", "3~A|2~B|GAME|LONGNAME|A B|a"},
    {"file", "3~:<program_name>:|<drive>:<program_name>:| <drive> :<program_name>:|!:TOOLONGNAME:|!::|!"},
    {"answer", ".keys Y|3~.keys Y|.keys N|.keys y|.keys \\x1B"},
    /* What is typed in answer must be harmless if nothing was asked. */
    {"maybe_answer", "<answer>\n.keys \\x1B"},
    {"track", "3~<x1-3>|<x4-4C>|4C|!<x4D-60>"},
    {"sector", "3~<x1-10>|10|!0|!11"},
    {"saving", "]O<file><x3000-3200> <x3201-3E00> 2300\n<maybe_answer>"},
    /* The original uses 1000-2BFF for this, so that is overwritten before the two are compared. */
    {"cleaning", ".protect 0 off\n.protect 1 off\n&]C<drive>\n&Y\nC4000 1000 1C00\n<fill>|]C<drive>\n.keys N"},
    /* And for this, which also leaves scraps after the disk's name. */
    {"formatting", "&]F1:NEW:\n&Y<1-8>\n&]R 3000 1 0 3 1\n&]W 3000 3100 0 2 1\nC4000 1000 1C00\n<fill>"},
    {"dos_command", "6~<saving>|2~]L<file>|]E<file>|]V<file>|3~]S<file>\n<maybe_answer>"
        "|2~]D<drive>\n.keys  \\x1B\\x1B|<cleaning>|]R 3000 <1-8> <track> <sector> <drive>"
        "|]W 3000 <x3001-3800> <track> <sector> <drive>|]R 3000 1 2|]O:A:3000|]|]d|]A|] D|]1"
        "|.poke 10D6 <x00-FF> <x11-14>\n]B<drive>:BASIC:\n<maybe_answer>|!]D<4-7>\n]V:A:|!<formatting>"},

    /* ---- Routines, whose registers and carry are then stored ---- */
    {"program_bytes", "41 20 20 20 20 20 20 20|42 20 20 20 20 20 20 20|47 41 4D 45 20 20 20 20"},
    {"data_bytes", "3~44 31 20 20 20 20 20 20|44 32 20 20 20 20 20 20|C4 33 20 20 20 20 20 20"},
    {"name_program", ".poke 0D20 0<drive> 00 22\n.poke 2200 <program_bytes>"},
    {"name_data", ".poke 0D20 0<drive> 00 22\n.poke 2200 <data_bytes>"},
    {"begin", ".poke 2000 21 <x00-FF> 3<0-7> 11 <x01-10> <x01-04> 3E 0<drive>"},
    {"end", "22 00 21 ED 53 02 21 ED 43 04 21 9F 32 06 21 DF 5B\nE2000"},
    {"length", "3~<x01-30> 00|<xFD-FF> 00|<x01-FF> 00|<x00-FF> 0<1-3>"},
    {"create", "<name_data>\n.poke 0D27 0<1-6> 00\n<begin> CD 00 D8 0D <end>"},
    {"write", "<begin> 01 <length> CD 00 D8 20 <end>"},
    {"read", "<begin> 01 <length> CD 00 D8 16 <end>"},
    {"close", "<begin> CD 00 D8 29 <end>"},
    {"routine_call", "3~<create>\n<write>\n<write>\n<close>|<create>|2~<write>|<close>|2~<read>"
        "|3~<name_data>\n<begin> CD 00 D8 0B <end>\n<read>\n<read>"
        "|2~<name_data>\n<begin> CD 00 D8 0C <end>\n<write>|<begin> CD 00 D8 28 <end>"
        "|<begin> 01 0<0-4> 00 CD 00 D8 17 <end>|<begin> 01 0<0-4> 00 CD 00 D8 21 <end>"
        "|<name_data>\n<begin> CD 00 D8 0<5-6> <end>|<name_program>\n<begin> CD 00 D8 <whole_file> <end>"
        "|<name_program>\n<begin> 11 <x00-FF> 38 01 00 23 CD 00 D8 22 <end>\n<maybe_answer>"
        "|<name_program>\n.poke 0D23 00 23\n<begin> 01 0<1-4> 00 CD 00 D8 04 <end>"
        "|<begin> 01 0<1-4> 00 CD 00 D8 <sectors> <end>|<begin> CD 00 D8 01 <end>"
        "|<begin> CD 00 D8 0A CD 00 D8 15 CD 00 D8 15 <end>|<begin> CD 00 D8 19 DD 36 02 <x21-7E> CD 00 D8 23 <end>"
        "|<begin> CD <sector_entry> D0 32 07 21 <end>|!<begin> CD 00 D8 <x2A-FF> <end>|!<begin> CD 00 D8 0A CD 00 D8 23 <end>"},
    {"whole_file", "18|03|05|06"},
    {"sectors", "14|1E"},
    {"sector_entry", "0C|12"},

    {"fill", FILL_MEMORY},
    {"change_disk", CHANGE_DISK},
    {"command", "4~<dos_command>|4~<routine_call>|!<change_disk>"},
    {"session", "<fill>\n<saving>\n<commands>\n<commands>\n<commands>"},
    {NULL, NULL},
};

/* The buffers are moved out of the way of BASIC, which has all the memory. */
const rule_t basic_under_nasdos_rules[] = {
    {"setup", ".poke 1004 06 D8\n.poke 0D4A 00 80 00 81\n.poke 0D27 0<1-6> 00"},
    {"file_name", "3~F$=\"ONE     \"|F$=\"TWO\"+\"     \"|!F$=\"SHORT\""},
    {"strings", "3~<string_name>|2~<string_name>,<strings>| <string_name> |!A|!S$(1)|!Z$"},
    {"fields", "A$=\"<word>\"+\".\":B$=A$+\"<word>\":C$=STR$(<literal>):N$=\"\":AB$=A$+B$:A1$=\"X\"+\"Y\""},
    {"writing", "<fields>:PRINT USR(32),<strings>;|<fields>:A=USR(32),<strings>"
        "|FOR I=1 TO <2-40>:A=USR(32),<strings>:NEXT|!DOKE 3365,<0-3>:A=USR(33),<strings>"},
    {"reading", "3~<fields>:A=USR(22),<strings>:PRINT A;LEN(A$)|!DOKE 3365,<0-3>:A=USR(23),<strings>"},
    {"file_use", "3~<file_name>:A=USR(13),F$:IF A THEN A=USR(12),F$\n<writing>\n<writing>\nA=USR(41)"
        "|3~A=USR(11),F$:IF A THEN }\n<reading>\n<reading>\nA=USR(40)|<file_name>:A=USR(5),F$:PRINT A"
        "|PRINT USR(1)|PRINT \"]V:\";F$;\":\"|!<writing>|!<reading>|!A=USR(<6-10>)"},
    {"program", "CLEAR 999\n<file_name>\n<fields>\n<file_use>\n<file_use>\n<file_use>\n<file_use>\nEND"},
    {"command", "3~RUN|]D|]S:ONE:\n.keys Y|PRINT A$;B$;C$"},
    {"session", "RUN\n<commands>"},
    {NULL, NULL},
};

/* The disk is the tester's own, on which the monitor takes the commands. */
const rule_t polydos_rules[] = {
    {"drive", "6~00|3~01|!0<2-9>"},
    {"begin", ".poke 2000 21 00 22 11 40 22 01 <drive> <x00-FF> 3E <x00-FF>"},
    {"end", "22 00 21 ED 53 02 21 ED 43 04 21 F5 E1 7D E6 40 6F 22 06 21 DF 5B\nE2000"},
    {"place_on_disk", "4~<x10-FF> 0<0-3>|<xE0-FF> 04|<x90-AF> 05|!<x00-FF> <x06-FF>"},
    {"name_code", "6~<x41-43>|2~2E|3A|<x30-39>|20|2C|3B|0D|09|00|<x01-FF>"},
    {"name_text", "2~41 <x41-43> 2E 47 4F 3A <x30-38> 20|<name_code> <name_code> <name_code> <name_code>"
        "|<name_text> <name_text>|41 42 43 44 45 46 47 48 <name_code>|3A <name_code>|2E <name_code> <name_code>"},
    {"entry", ".poke 2200 <x41-43> 20 20 20 20 20 20 20 <x47-48> 4F 0<0-3> 00 <x10-FF> 00 0<0-9> 00 00 30 00 23"},
    {"look_flags", "<x00-7F>|<x0-7><x0-3>"},
    {"printed", "6~<x20-7E>|2~0D|2~09|0C|<x00-FF>"},
    {"print", "3E <printed> DF 8F"},
    {"command", "<begin> DF 80 <end>"
        "|4~<begin> 06 0<1-8> 21 00 3<0-7> 11 <place_on_disk> DF 8<1-2> <end>"
        "|2~<begin> DF 83 <end>|<begin> DF 83 DF 8A DF 84 <end>"
        "|5~<entry>\n.poke 2240 <name_text> 00\n<begin> 06 0<0-7> DF 85 28 06 01 00 00 11 00 00 <end>"
        "|4~<entry>\n<begin> DF 83 DF 8A 06 <look_flags> DF 86 <end>"
        "|2~<entry>\n<begin> DF 83 DF 8A 06 <look_flags> DF 86 20 02 DF 86 <end>"
        "|5~<entry>\n<begin> DF 83 DF 8A DF 87 11 00 00 <end>"
        "|2~<begin> DF 8<8-9> 54 65 73 74 <end>|!<begin> DF 8<8-9> 4E 6F 6E 65 <end>"
        "|<begin> DF 8A <end>|<begin> AF DF 8A <end>|<begin> DF 8C 21 00 00 AF <end>"
        "|<begin> DF 8D 46 DF 8D 46 01 00 00 50 58 AF <end>|.poke 2000 3E 0<0-2> DF 8E 0A 20 0B 20 0C 20 3C 3C 3C <end>"
        "|2~.poke C210 0<4-9> 0<0-3> <x08-20> 0<0-5>\n.poke C017 00 00\n<begin> <print> <print> <print> <print> <print> <print> "
            "<print> <print> <print> <print> 01 00 00 50 58 60 68 <end>"
        "|<begin> EF <code_text> 09 <code_text> 00 DF 7E AF <end>\n<to_bottom>"
        "|<begin> 21 <xCA-F9> 0B 22 29 0C EF <code_text> 00 21 8A 0B 22 29 0C AF <end>\n<to_bottom>"
        "|<command_file>|<editing>|<press>|.poke C001 FF FF|!<change_disk>"},
    {"code_text", "<x20-7E>|3~<x20-7E> <code_text>"},
    {"command_file", ".poke 2800 41 31 20 00 <x31-39> 0D 00 41 <x31-39> 20 32 0D\n"
        ".poke 2000 21 00 28 11 08 00 01 00 01 DF 82 DF 8A 21 40 22 11 0B C0 01 06 00 ED B0 DF 5B\n"
        ".poke 2240 01 00 08 00 01 00\nE2000"},
    {"change_disk", CHANGE_DISK},
    {"session", FILL_MEMORY "\n<commands>\n<commands>\n<commands>"},
    {NULL, NULL},
};

/* The disk is a real system disk, with its commands and its disk BASIC. */
const rule_t polydos_command_rules[] = {
    {"drive", "3~|:0|2~:1|!:<2-8>"},
    {"file", "3~A.GO<drive>|2~B.GO<drive>|GAME.TX<drive>|A<drive>|!.GO|!TOOLONGNAME.GO|!A.G"},
    {"dos_command", "6~SAVE <file> <x3000-3200> <x3201-3E00> 3000 2300|2~LOAD <file>|LOAD <file> 3100|A<drive>"
        "|3~DEL <file>|UNDEL <file>|LOCK <file>|UNLOCK <file>|2~REN <file> <file>|3~COPY <file> <file>"
        "|2~DIR <drive>\n.keys   \\x1B|DIR <drive>;ELD\n.keys     \\x1B|PACK <0-1>|FREE <0-1>|ATTRIB <file>\n.keys \\x0D\\x1B"
        "|READ 3000 <x0-5B0> <1-8> <0-1>|WRITE 3000 <x400-5B0> <1-8> <0-1>|NEW"},
    {"change_disk", CHANGE_DISK},
    {"command", "6~.keys \\x1B$\n<dos_command>|!<change_disk>"},
    {"session", ".poke 2300 DF 5B\n.poke 3000 <bytes> <bytes> <bytes>\n<commands>\n<commands>\n<commands>"},
    {NULL, NULL},
};

/* Disk BASIC has the monitor's hooks and SET's vector for itself. */
const rule_t basic_under_polydos_rules[] = {
    {"mode", ""},
    {"vector", "DOKE 4100,3200|DOKE 4100,3392|DOKE 4100,3488|DOKE 4100,3216|DOKE 4100,3232"},
    {"setting", "WIDTH <10-80>|NULL <1-4>|3~SETERR }|SETERR|PRINT EN;EL"},
    {"command", "8~<direct>|6~GOTO {|2~CONT|RUN|RUN {|2~<edit>|LINES 999:LIST {|.keys \\x1B"
        "|!NEW|!CLEAR <0-500>|!SETCLEAR <100-500>,<20000-30000>"},
    {NULL, NULL},
};
/* clang-format on */
