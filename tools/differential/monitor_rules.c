/* monitor_rules.c: sessions with NAS-SYS. A line that starts with `.` is a script command, one that
   starts with `&` is typed and left running, and any other is typed.
   Every address and register is kept on RAM, as the two ROMs hold different bytes.
   Code goes at 2000, results at 2100, and data from 3000. */
#include "differential/grammar.h"

/* clang-format off */
const rule_t monitor_rules[] = {
    {"byte", "3~<x00-FF>|<x20-7E>|00|FF|<x0-F>"},
    {"bytes", "<x00-FF> <x00-FF> <x00-FF> <x00-FF> <x00-FF> <x00-FF> <x00-FF> <x00-FF>"},
    {"word", "<x0-FFFF>|<x0000-00FF>|0|FFFF|<x1000-1090>|!<x10000-FFFFF>|!<x0-FF>G"},
    {"place", "<x3000-30FF>"},
    {"gap", "4~ |  "},

    /* ---- Commands ---- */
    {"value", "6~<byte>|,<letter>|,<letter>,<letter>|<x100-FFFF>|!G|!-"},
    {"values", "<value>|2~<value><gap><values>"},
    {"change", "4~<values>|2~|:|<values>:|/<place>|<values> /<place>|!/X"},
    {"changes", "<change>|2~<change>\n<changes>"},
    {"tabulate", "T<x3000-3040> <x3000-3070> <x0-3> <x0-4> 0\n.keys  \\x1B"
        "|T<x3000-3040> <x3040-3060> 0 <xF9-FF> <x0-1><x00-01>|T3000 3020 0 8 0"},
    {"command", "2~A<word><gap><word>|2~M<place>\n<changes>\n.type \\x17\\x12\\x12\\x12\\x12\\x12\\x12 .\n.type ."
        "|2~<tabulate>|C<place><gap><place><gap><x1-40>|I<place><gap><place><gap><x1-40>"
        "|K<x0-7>\n<press>\nK0|Q<port>|O<port> <byte>|F|L|N|B0|B<place>\nB0|U| A1 2|<0-9>|a1 2"
        "|A1 2 3 4 5 6 7 8 9 A|A1 2 3 4 5 6 7 8 9 A B|X<x00-3F>|3~<editing>|4~<call>|3~<debugging>|<nmi>"
        "|<press>|.poke <place> <bytes> <bytes>|.reset|!<tape>"},
    {"port", "3|2|C8|1203"},
    {"tape", "N\n.loopback\nW3000 <x3001-3220>\n.loopback\n<reading>\n.keys \\x1B\\x1B\\x1B\\x1B"},
    {"reading", "R|V|R<x1-400>"},

    /* ---- The screen and the keyboard ---- */
    {"letter", "A|Z|m|7|*|\\x<x21-7E>|\\x<x80-FF>"},
    {"key", "6~<letter>| |\\x08|3~\\x<x11-17>|2~\\x13|\\x1B|\\x0A|\\x<x01-07>|!\\x0C|!\\x18"
        "|THE QUICK BROWN FOX JUMPS"},
    {"keys", "<key><key><key><key>|3~<key><key><key><key><keys>"},
    /* What editing leaves on the screen must not be entered as a command. */
    {"to_bottom", ".keys \\x14\\x14\\x14\\x14\\x14\\x14\\x14\\x14\\x14\\x14\\x14\\x14\\x14\\x14\\x1B"},
    {"editing", ".keys <keys>\n<to_bottom>"},
    {"key_name", "A|Q|Z|1|0|9|,|.|/|:|;|-|[|]|@|SPACE|BS|LEFT|RIGHT|UP|CH"},
    {"shift", "3~|2~SHIFT|GRAPH|SHIFT GRAPH"},
    {"press", ".hold <shift> <key_name>\n.run 150000\n.hold\n.run 150000\n<to_bottom>"},

    /* ---- Routines, called with random registers, which are then stored ---- */
    {"call", ".poke 2000 01 <x01-20> <x01-20> 11 <x00-FF> 30 21 <x00-FF> 30 3E <code> B7 <routine>"
        " 22 00 21 ED 53 02 21 ED 43 04 21 F5 E1 7D E6 D7 6F 22 06 21 DF 5B\nE2000\n<to_bottom>"},
    {"code", "<x20-FF>|<x00-1F>"},
    {"routine", "3~F7|3~DF 65|DF <x66-6D>|DF 6F|DF 60|DF 41|DF 7A|DF 7C|DF 7E|DF 77|DF 78|FF"
        "|EF <code_text> 00|D7 02 18 01 C9|DF 5F DF 5F|1E 69 DF 7F|06 00 DF 43"},
    {"code_text", "<x20-7E>|3~<x01-7E> <code_text>"},

    /* ---- Stepping and breakpoints ---- */
    {"instruction", "00|03|13|23|2B|EB|37|3F|3E <x30-6F>|01 <x00-FF> 30|3C|FE <x00-FF>|77|CB 47"
        "|DD 21 <x00-FF> <x00-FF>|FD 23|18 00|C5 D1|ED 47"},
    {"instructions", "<instruction> <instruction> <instruction> <instruction>"},
    {"debugging", ".poke 0C61 00 30 10 30 20 30 <x00-FF> <x30-6F>\n"
        ".poke 2000 00 00 00 <instructions> <instructions> E7\n<stepping>\nB0"},
    {"stepping", "E2000|S2000\n\n\nS|B200<1-3>\nE2000\nP\nE|S2000\nE|E2000\nE"},

    /* From outside, in a loop that changes nothing; or from a program's own use of the circuit. */
    {"nmi", ".poke 0C61 00 30 10 30 20 30 <x00-FF> <x30-6F>\n<nmi_event>"},
    {"nmi_event", ".poke 2000 <instructions> 18 FE\n&E2000\n.run <300000-399999>\n.nmi\n.type P"
        "|.poke 2000 3E 08 D3 00 <instructions> <instructions> E7\nE2000"},

    {"commands", "<command>\n<command>\n<command>\n<command>"},
    {"session", ".poke 3000 <bytes> <bytes> <bytes> <bytes>\n<commands>\n<commands>\n<commands>"},
    {NULL, NULL},
};
/* clang-format on */
