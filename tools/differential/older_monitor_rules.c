/* older_monitor_rules.c: the rules that take the place of some in monitor_rules.c and
   basic_rules.c, under NASBUG T4 and NAS-SYS 1. */
#include "differential/grammar.h"

/* clang-format off */
const rule_t nasbug_rules[] = {
    /* ---- Commands ---- */
    {"value", "6~<byte>|<x100-FFFF>|!G|!-|!,A"},
    {"change", "4~<values>|2~|:|<values>:|/<place>|<values> /<place>"},
    {"range", "<x3000-3040> <x3000-3070>"},
    {"command", "2~A<word><gap><word>|2~M<place>\n<changes>\n.type .|T<range>"
        "|C<place><gap><place><gap><x1-40>|I<place><gap><place><gap><x1-40>"
        "|K<x0-7>\n<press>\nK0|Q<port>|O<port> <byte>|F|N|?|B0|B<place>\nB0| A1 2|<0-9>|a1 2|<nmi>"
        "|A1 2 3 4|A1 2 3 <word> 5|X<x00-3F>|<terminal>|2~<editing>|8~<call>|3~<debugging>|<press>"
        "|.poke <place> <bytes> <bytes>|.reset|<own_commands>|<hook>|2~<tape>"},
    {"own_commands", ".poke 2200 4A 10 22 00 B7 02\n.poke 2210 ED 73 00 21 C9\n"
        "Z2200\nJ<word>\nA1 2\n.poke 0C45 55 07"},
    {"hook", ".poke 2300 E5 21 20 21 34 E1 C3 3B 01\n.poke 0C4B 00 23"},
    {"terminal", "N\n.loopback\nX<x00-3F>\n.feed <serial> <serial>\n"
        ".poke 2000 CD 51 00 CD 3E 00 32 00 21 F7 CD 3E 00 32 01 21 F7 CD 51 00 CF\nE2000\n<to_bottom>"},
    {"serial", "<x00-FF>|0D|8D|0A|08|1B|7F|00"},

    /* The first loopback forgets what a terminal has been sent, and the second empties the deck. */
    {"tape", "N\n.loopback\n.loopback\n<tape_use>\n.keys \\x0C\\x0C\\x0C\\x0C.\n<to_bottom>"},
    {"tape_use", "W3000 <x3001-3220>\n.loopback\n.poke <place> <bytes>\nR|G3000 <x3001-3120> <word>"
        "|D<range>\n.loopback\n.poke <place> <bytes>\nL|.feed <block> <block>\nR"
        "|.feed <dump_line> <dump_line> 2E\nL"},
    {"block", "<mark> 10 30 02 01 <header_sum> 01 02 <x03-04>"},
    {"mark", "3~00 FF FF FF FF|FF FF FF 00|1E 1E FF FF FF FF|FF FF 1E 1E 1E 1E|FF 1E FF FF FF 1E 1E 1E"},
    {"header_sum", "3~43|44"},
    {"dump_line", "33 30 30 30 20 <dump_bytes> 20 33 30 1F|<x00-2D> <x80-FF> 1F"},
    {"dump_bytes", "30 20 30 20 30 20 30 20 30 20 30 20 30 20 <x30-31>|35 47"},

    /* ---- The screen and the keyboard ---- */
    {"key", "6~<letter>| |3~\\x08|>|\\x1B|\\x0A|\\x<x01-07>|!\\x0C|!\\x1C|THE QUICK BROWN FOX JUMPS"},
    {"letter", "A|Z|m|7|*|\\x<x21-7E>|\\x<x80-FE>"},
    /* What is left on the line must not be entered as a command. */
    {"to_bottom", ".type \\x1C!!"},
    {"shift", "3~|2~SHIFT|CTRL|@|SPACE|SHIFT SPACE"},
    {"key_name", "A|Q|Z|1|0|9|,|.|/|:|;|-|[|]|@|SPACE|BS|LEFT|GRAPH|CH"},

    /* ---- Routines, called with random registers, which are then stored ---- */
    {"call", ".poke 2000 01 <x01-20> <x01-20> 11 <x00-FF> 30 21 <x00-FF> 30 3E <code> B7 <routine>"
        " 22 00 21 ED 53 02 21 ED 43 04 21 F5 E1 7D E6 D7 6F 22 06 21 <way_back>\nE2000\n<to_bottom>"},
    {"way_back", "CF|31 33 0C C3 59 03|31 33 0C C3 86 02"},
    {"code", "<x20-FE>|<x00-1B>|<x1C-1F>"},
    {"routine", "3~F7|3~CD 3B 01|E5 21 <x00-FF> <x09-0A> 22 18 0C E1 F7|CD 2B 02|CD 32 02|CD 3C 02"
        "|CD 40 02|CD 44 02|CD 4D 02|CD 5C 04|CD 35 00|FF|CD 69 00|CD 4D 0C|CD F6 04|CD 5A 02 AF"
        "|CD 5D 00 AF|CD 5E 00 AF|EF <code_text> 00|D7 02 18 01 C9|CD 51 00 CD 51 00|E6 24 CD 4A 00"
        "|CD C6 07|E5 CD B4 07 F7 CD C0 07 E1"},

    /* ---- Stepping and breakpoints ---- */
    {"registers", ".poke 0C33 00 30 10 30 20 30 <x00-FF> <x30-6F>"},
    {"debugging", "<registers>\n.poke 2000 00 00 00 <instructions> <instructions> E7\n<stepping>\nB0"},
    {"stepping", "E2000|S2000\n\n\nS|B200<1-3>\nE2000\nE|S2000\nE|E2000\nE"},
    {"nmi", "<registers>\n<nmi_event>"},
    {NULL, NULL},
};

/* An NMI would stop in the monitor, and show registers that differ. */
const rule_t basic_under_nasbug_rules[] = {
    {"mode", "6~|.poke 0CE0 E5 21 20 0D 34 E1 C3 3B 01\n.poke 0C4B E0 0C|MONITOR\nX<x00-03>\nEFFFD"},
    {"warm_start", ".type EFFFD"},
    {"single_step", "PRINT PEEK(1)"},
    {"nmi", ".type CSAVE \"\"|SCREEN <1-48>,<1-16>"},
    {NULL, NULL},
};

/* These keep to what the built-in NAS-SYS 1 has of the original. */
const rule_t nas_sys_1_rules[] = {
    {"tabulate", "T<x3000-3040> <x3000-3070> <x0-3>\n.keys  \\x1B"},
    {"command", "2~A<word><gap><word>|2~M<place>\n<changes>\n.type \\x17\\x12\\x12\\x12\\x12 .\n.type ."
        "|2~<tabulate>|C<place><gap><place><gap><x1-40>|I<place><gap><place><gap><x1-40>"
        "|K<x0-7>\n<press>\nK0|Q<port>|O<port> <byte>|D|F|P|Y|N|B0|U| A1 2|a1 2|X<x00-01>|X<x30-31>"
        "|3~<editing>|3~<debugging>|<press>|.poke <place> <bytes> <bytes>|.reset|<tape>|<loading>"},
    {"loading", "N\n.loopback\n.loopback\n.feed <dump_line> <dump_line> 2E 0D\nL"},
    {"dump_line", "33 30 30 30 20 31 20 32 20 33 20 34 20 35 20 36 20 37 20 38 20 35 <x33-35> 0D"
        "|<x00-0C> <xC1-DA> 8D"},
    {NULL, NULL},
};

const rule_t basic_under_nas_sys_1_rules[] = {
    {"mode", "6~|.poke 0C78 E0 0C\n.poke 0C73 7E 07|MONITOR\nX<x00-01>\nZ"},
    {"statement_hook", "PRINT PEEK(6)"}, /* the real one has NAS-SYS 3's addresses in it */
    {NULL, NULL},
};
/* clang-format on */
