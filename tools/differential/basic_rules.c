/* basic_rules.c: the whole of BASIC, keeping off only what the original leaves to chance.

   In a program, a line that starts with a number moves the numbering on to there. `{` stands for
   the number of any line, and `}` for that of a line soon after this one. In a session, a line
   that starts with `.` is a script command, one that starts with `&` is typed and left running,
   and any other is typed. */
#include "differential/grammar.h"

/* clang-format off */
const rule_t basic_rules[] = {
    /* ---- Numbers ---- */
    {"literal", "8~<0-9>|4~<0-99>|<0-999>|<0-32767>|2~<0-99>.<0-99>|.<0-999>|<0-9>.<0-9999999>"
        "|<0-99999999>|<1-9>E<0-7>|<1-9>.<0-99>E-<0-9>|.5|0|1|1E-<30-40>|<0-9>E+<0-3>|.|00<0-9>."
        "|!<1-9>E<30-39>|!32767|!32768|!65535|!1677721<4-9>|!1.70141E38|!1E|!999999.5"},
    {"name", "4~A|3~B|2~C|X|Y|N|A1|AB|ABC|B2|ZZ|Q9X"},
    {"counter", "I|J|K"},
    {"index", "3~<0-3>|2~ABS(<counter>)AND3|<0-2>.<0-9>|(<number>)AND3|!<0-12>|!<number>|!-1"},
    {"element", "3~A(<index>)|B(<index>)|2~M(<index>,<index>)|T(<index>,<index>,<index>)"
        "|A(A(<0-3>)AND3)|!A(<index>,<index>)|!M(<index>)"},
    {"variable", "3~<name>|<element>|!<counter>"},
    {"atom", "5~<literal>|4~<name>|2~<counter>|<element>|!<string_atom>"},
    {"relation", "=|<|>|<=|>=|<>|=<|=>|><|<=>|!==|!<<"},
    {"operator", "3~+|3~-|2~*|<relation>|!/|!^|!AND|!OR"},
    {"small", "3~<0-9>|<counter>|LEN(<string_atom>)|SGN(<number>)|-<0-99>|<0-255>|-<0-32768>"
        "|!<number>"},
    {"byte", "4~<0-5>|2~<0-12>|ABS(<counter>)|LEN(<string_atom>)|<0-9>.<0-9>|255|!<0-300>|!<number>"},
    {"number", "12~<atom>|6~<number><operator><number>|2~(<number>)|-<number>|+<atom>|4~<function>"
        "|<number>/<1-99>|<number>/(1+ABS(<number>))|<0-9>^<0-4>|ABS(<atom>)^.<1-9>|<small>^2"
        "|2^-<0-9>|(<small> AND <small>)|(<small> OR <small>)|(NOT <small>)|!NOT <number>"
        "|(<string><relation><string>)"},
    {"function", "2~INT(<number>)|ABS(<number>)|SGN(<number>)|SQR(ABS(<number>))|2~RND(1)"
        "|RND(<number>)|LOG(ABS(<number>)+.<1-9>)|EXP(<0-9>-<0-9>.<0-9>)|SIN(<number>)"
        "|COS(<number>)|TAN(<atom>)|ATN(<number>)|2~LEN(<string>)|ASC(<string>+\"A\")"
        "|2~VAL(<numeral>)|VAL(<string>)|POS(<atom>)|2~FRE(<atom>)|2~FRE(<string>)|2~FNA(<number>)"
        "|FNB(<number>)|POINT(<0-95>,<0-47>)|<inspection>|2~USR(<small>)|INP(<port>)"
        "|!SQR(<number>)|!LOG(<number>)|!EXP(<number>)|!ASC(<string>)|!FNZ(<number>)"
        "|!POS(<string>)|!USR(<number>),<number>|!POINT(<0-200>,<0-60>)"},
    {"port", "2|0|3|200"},
    {"inspection", "PEEK(<3328-3343>)|DEEK(<3328-3340>)|PEEK(<4345-4347>)|DEEK(<pointer>)"
        "|PEEK(4267)|PEEK(<4161-4163>)|PEEK(<4119-4121>)|PEEK(-<7458-7920>)"},
    /* The stack, this line, the top, free strings, CONT, variables, arrays, free memory, DATA. */
    {"pointer", "4186|4188|4271|4291|4308|4310|4312|4314|4316"},

    /* ---- Strings ---- */
    {"word", "A|HELLO|B|AB|ABC||X Y|12|-3.5|to print|NASCOM 2|A,B:C| |THE QUICK BROWN FOX|1E3"},
    {"numeral", "\"<literal>\"|\"-<literal>\"|\" <0-9> <0-9>X\"|STR$(<number>)|\"+<literal>\"|\"\""},
    {"string_name", "3~A$|2~B$|C$|N$|AB$|A1$|ABC$"},
    {"string_variable", "3~<string_name>|S$(<index>)|W$(<index>,<index>)"},
    {"string_atom", "3~\"<word>\"|4~<string_variable>|!<literal>"},
    {"string", "8~<string_atom>|3~<string>+<string_atom>|<string_atom>+<string>|(<string>)"
        "|LEFT$(<string>,<byte>)|RIGHT$(<string>,<byte>)|MID$(<string>,<1-6>)"
        "|2~MID$(<string>,<1-4>,<byte>)|STR$(<number>)|CHR$(<32-126>)|CHR$(<128-255>)"
        "|CHR$(65+(<small>AND15))|CHR$(<control>)|+<string_atom>|!MID$(<string>,<byte>,<byte>)"
        "|!CHR$(<250-260>)|!<string>+(<string>+(<string>+(<string>)))|!<string>-<string>"},
    {"control", "13|0|7|8|9|10|12|18|23|24|27"},

    /* ---- Statements ---- */
    {"condition", "4~<number><relation><number>|2~<string><relation><string>|<number>|RND(1)>.5"
        "|<condition> AND <atom><relation><atom>|<atom><relation><atom> OR <atom><relation><atom>"
        "|NOT <atom><relation><atom>|!<string>"},
    {"item", "5~<number>|4~<string>|TAB(<byte>)|TAB(<0-60>)|SPC(<byte>)"},
    {"separator", "6~;|2~,| |;;|,,"},
    {"items", "3~<item>|3~<item><separator><items>|<item><separator>|<separator><item>"},
    {"target", "2~<variable>|<string_variable>"},
    {"targets", "2~<target>|<target>,<targets>"},
    {"datum", "6~<literal>|2~-<literal>|| <0-99> |!<word>|!\"<word>\"|!\"<word>\"X|!\"<word>"},
    {"data", "<datum>|4~<datum>,<data>"},
    {"assignment", "6~<variable>=<number>|4~<string_variable>=<string>|LET <variable>=<number>"
        "|A=A+1|B=B-<literal>|A$=RIGHT$(A$,9)+<string>|B$=A$:A$=C$:C$=B$|S$(<index>)=STR$(<number>)"
        "|!A$=A$+A$+\"X\"|!<variable>=<string>|!<string_variable>=<number>"},
    {"simple", "12~<assignment>|8~PRINT <items>|PRINT|?<items>|<picture>|<setting>|<poke>"
        "|READ <string_variable>|RESTORE:READ <targets>|RESTORE {|DATA <data>|<vector>"
        "|OUT <outlet>,<byte>|WAIT 2,64|WAIT 3,<1-255>,0||!READ <targets>|!DIM <dimension>"
        "|!<definition>|!CLEAR|!CLEAR <0-400>|!NEXT|!NEXT <counter>|!RETURN|!STOP|!END"
        "|!<word>|!GOTO <0-99>|!GOSUB {|!FOR <counter>=<number> TO <number>"},
    {"outlet", "1|3|200"},
    {"picture", "SET(<0-95>,<0-47>)|RESET(<0-95>,<0-47>)|SET(<counter>AND63,<small>AND31)|CLS"
        "|SET(<0-3>,<0-3>):RESET(<0-3>,<0-3>)|SCREEN <1-48>,<1-15>|!SCREEN <0-60>,<17-20>"
        "|!SET(<0-200>,-<0-9>)|!RESET(-<0-99>,<0-60>)"},
    {"setting", "WIDTH <10-80>|WIDTH 255|WIDTH <0-9>|NULL <1-4>|LINES <50-999>|!NULL <byte>"
        "|!WIDTH <number>|!LINES <1-5>"},
    {"dimension", "D(<0-20>)|D$(<0-9>)|E(<0-5>,<0-5>),F(<index>)|<name>|<element>|G(<1000-20000>)"
        "|H(<0-300>,<0-300>)"},
    {"definition", "DEF FNA(X)=<number>|DEF FNB(A)=<number>|DEF FNZ(X)=X*X+FNA(X)|DEF FNB(X)=FNB(X)"
        "|DEF FNA(X$)=1|DEF FNZ(X)=<string>"},
    /* 3200 and the like are the routines that <setup> puts at 0C80 and on; the rest are SQR, LEN,
       ABS and STR$, and last PRINT as the SET vector. */
    {"vector", "DOKE 4100,3200|DOKE 4100,3392|DOKE 4100,3488|DOKE 4100,3216|DOKE 4100,3232"
        "|DOKE 4100,3248|!DOKE 4100,3264|!DOKE 4100,3280|!DOKE 4100,-1364"
        "|!DOKE 4100,-3198|DOKE 4100,-1992|!DOKE 4100,-3686|!DOKE 4181,-5341|DOKE 4100,3280:A=USR(<string>):DOKE 4100,3200"},
    {"poke", "2~POKE <3328-3343>,<byte>|DOKE <3328-3340>,<small>|POKE <2058-2105>,<32-255>"
        "|POKE 4162,<20-255>|POKE 4163,<0-70>|POKE 4267,<0-255>|POKE 4165,1:PRINT <items>:POKE 4165,0"
        "|POKE <4119-4121>,<0-3>|DOKE 4316,4345|DOKE 4188,{|POKE -<1-8192>,<byte>|!POKE 4173,1"
        "|!POKE 4165,1|!POKE <32768-65535>,0|!<single_step>"},
    {"single_step", "DOKE 3198,-290:OUT 0,8"},
    /* These have guards that must stay with them. The first two lines hold nothing that an edit
       could make unsafe, and Z9's bytes are changed only while it is the newest variable. */
    {"guarded_poke", "3~P=4346:<text_poke>|3~P=DEEK(4346):<text_poke>"
        "|Z9=7.5:P=DEEK(4312):IF PEEK(P-6)=57 THEN POKE P-<2-4>,<0-255>:PRINT Z9"
        "|Z9=3:P=DEEK(4312):IF PEEK(P-6)=57 THEN DOKE P-6,<65-67>*256:PRINT A;B;C;Z9"
        "|FOR K=1 TO 1:PRINT DEEK(DEEK(4186)-4);DEEK(DEEK(4186)-6):NEXT"},
    {"text_poke", "Q=P+<4-24>:IF P>4345 AND DEEK(P)>Q+1 THEN POKE Q,<text_code>\nV=1:GOSUB 10"},
    {"text_code", "5~<48-57>|2~<65-67>|2~<172-175>|32|58|59|34|41|<179-184>|142|158"},
    {"statements", "5~<simple>|4~<simple>:<statements>|<simple>:REM <word>|<loop_head>:<simple>:NEXT"
        "|<call>:<simple>"},
    {"call", "GOSUB 5000|GOSUB 6000|ON <byte> GOSUB 5000,6000,7000|GOSUB 7000"},
    {"line", "10~<statements>|3~IF <condition> THEN <statements>|IF <condition> THEN }"
        "|IF <condition> GOTO }|IF <condition> THEN IF <condition> THEN <statements>|<call>"
        "|ON <byte> GOTO },},}|GO TO }|REM <word>|<input>|2~<guarded_poke>|DATA <data>"
        "|2~<again> THEN {|IF <condition> THEN <input>"
        "|!ON <number> GOTO },,X|!IF <condition> <simple>|!<again> THEN RUN }|!LIST {|!NEW"
        "|PRINT DEEK(4302)"},
    {"again", "POKE 3344,PEEK(3344)+1:IF PEEK(3344)<<2-6>"}, /* CLEAR does not reset this count */
    {"input", "2~INPUT <targets>|INPUT \"<word>\";<targets>|INPUT <targets>:PRINT <items>"
        "|!INPUT \"<word>\",<targets>"},
    {"range", "4~1 TO <1-4>|0 TO <0-3>|<2-5> TO 1 STEP -1|0 TO 1 STEP .<2-9>|<0-9> TO <0-9> STEP <1-4>"
        "|1 TO LEN(<string_atom>)AND7|2 TO 2 STEP 0|-2 TO -<1-4> STEP -.75|!<number> TO <number>"},
    {"loop_head", "FOR <counter>=<range>"},
    {"block", "8~<line>|6~<line>\n<block>|FOR I=<range>\n<block>\nNEXT I"
        "|FOR J=<range>:<simple>\n<block>\nNEXT|FOR K=<range>:FOR J=<range>\n<block>\nNEXT J,K"
        "|FOR I=1 TO <5-40>:<string_variable>=LEFT$(<string>,9):NEXT"},
    {"preamble", "<definitions>|3~CLEAR <100-999>:<definitions>|CLEAR <20-90>:<definitions>"
        "|!CLEAR <30-200>,<5500-7000>:<definitions>|!REM"},
    {"definitions", "DEF FNA(X)=X*<literal>+<name>\nDEF FNB(A)=<fn_body>:<dimensions>"},
    {"fn_body", "A+1|FNA(A)-X|A*<atom>|LEN(STR$(A)+A$)|FRE(A)|USR(A AND 7)|!<number>"},
    {"dimensions", "DIM M(3,3),T(3,3,3),W$(3,3)|DIM T(3,4,3),S$(3),A(5),W$(3,4)|A=<number>"},
    /* The lines that <text_poke> changes. */
    {"victim", "A=12+B*34:PRINT \"ONE\";A;56-7|B=B+1:C=123456:A$=\"ABCDEF\"|PRINT 111;222;A;B:X=9"
        "|IF A>100 THEN PRINT 1+2;\"BIG\"|DATA 1234,5678,ABC,90|A(1)=5:Y=A(1)*(2+3)/4"},
    {"program", "5~<ordinary_program>|<extreme_program>"},
    {"ordinary_program", "<victim>\n<victim>\nIF V THEN V=0:RETURN\n<preamble>\n"
        "<block>\n<block>\n<block>\n<block>\n<ending>\n"
        "5000 <subroutine_body>\nRETURN\n6000 <simple>:RETURN\n7000 <subroutine>\n9000 DATA <data>"},
    {"ending", "4~END|STOP\n<block>\nEND|GOTO 9000|!REM"},
    {"subroutine_body", "<simple>:<simple>|FOR K=<range>:<simple>\n<simple>:NEXT|GOSUB 7000:<simple>"
        "|IF <condition> THEN <simple>:RETURN\n<simple>|<input>|!<block>"},
    {"subroutine", "RETURN|FOR K=1 TO 9:IF K=2 THEN RETURN\nNEXT"
        "|D=D+1:IF D<<2-9> THEN GOSUB 7000\nPRINT FRE(0);:RETURN|!GOSUB 7000"},

    /* ---- Programs that spend their time on operands that the original has short cuts for ---- */
    {"extreme_program", "<victim>\n<victim>\nIF V THEN V=0:RETURN\nX=<extreme>:Y=<extreme>\n"
        "FOR I=1 TO 40\n<extreme_statement>\nNEXT"},
    {"extreme", "3~<size>|-<size>"},
    {"size", "3~0|2~1E-<5-38>|<1-9>.<0-999>E-<5-38>|2~1E<7-37>|<1-9>.<0-999>E<7-30>|1|2|.5|<1-200>"
        "|3.1415927|1.5707963|<0-9>.<0-99999>|<1000-32767>"},
    {"extreme_atom", "8~X|6~Y|I|0|0.0|.<0-9>|0E-<1-9>|1E-<39-50>"},
    {"extreme_function", "SIN|COS|TAN|ATN|EXP|LOG|SQR|INT|SGN|ABS|RND|-|NOT "},
    {"extreme_operator", "2~+|2~-|2~*|/|2~^|<relation>| AND | OR "},
    {"extreme_value", "<extreme_atom><extreme_operator><extreme_atom>|2~<extreme_function>(<extreme_atom>)"
        "|<extreme_function>(<extreme_value>)|<extreme_value><extreme_operator><extreme_atom>"},
    {"extreme_statement", "6~Z=<extreme_value>|IF <extreme_value> THEN Z=1|Z=VAL(STR$(<extreme_atom>))"
        "|A(ABS(X)AND 7)=Y|FOR J=X TO X STEP SGN(X+.1)*(1+ABS(X)):NEXT"},

    /* ---- Sessions ---- */
    {"setup", "<routines>\n<mode>"},
    {"routines",
        ".poke 0C80 C9\n"                                           /* gives its argument back */
        ".poke 0C90 CD 8B E9 13 7A 43 C3 F2 F0\n"                   /* adds one */
        ".poke 0CA0 3E 2A CD 9B E6 3A AB 10 C3 01 F1\n"             /* prints, and gives POS */
        ".poke 0CB0 CD 53 F2 21 00 0D 34 7E C3 01 F1\n"             /* collects garbage, counts */
        ".poke 0CC0 D1 E1 D5 CD 90 E6 2C CD 41 ED D1 E5 D5 C9\n"    /* reads `,expression` */
        ".poke 0CD0 CD 86 F3 C3 01 F1\n"                            /* a string's length */
        ".poke 0CE0 E5 21 20 0D 34 E1 C9\n"                         /* an output hook that counts */
        ".poke 0D40 <operation> <operation> <operation> C9\n"
        ".poke 0DA0 <last_operation>\n"
        ".poke 0E00 <x00-FF> <x00-FF> <x00-FF> <x7C-88>\n"          /* a number for those two */
        ".poke 1004 <first_routine>"},
    /* What toolkits do. A statement loop of their own, which takes over at a RESET: */
    {"own_loop",
        ".poke 0E10 01 55 FF ED 43 58 10 C1 22 CE 10 7E FE 3A 28 13 B7 C2 AD E3 23 7E 23 B6\n"
        ".poke 0E28 CA 7A E8 23 5E 23 56 ED 53 5C 10 CD 36 E8 11 18 0E D5 C8 D6 80 DA 87 EA\n"
        ".poke 0E40 FE 25 D2 AD E3 87 4F 06 00 EB 21 5A E2 09 4E 23 46 C5 EB C3 36 E8\n"
        "DOKE 4184,3600:RESET:GOTO {\n.poke 1058 55 FF"},
    /* An output hook that knows an error by the stack, and notes its number: */
    {"error_hook",
        ".poke 0E60 E5 F5 21 21 00 39 7E FE E3 20 0E 2B 7E FE D3 20 08 21 14 00 39 7E 32 21\n"
        ".poke 0E78 0D F1 E1 C9\n"
        ".poke 0C78 60 0E\n.poke 0C73 78 07"},
    /* A hook on BLINK that is called before every statement, and counts them. The second part puts
       it in a copy of the monitor's table. */
    {"statement_hook",
        ".poke 0E80 E3 7D E3 FE 10 20 09 E5 21 0C 00 39 7E E1 FE 69 C2 78 00 32 4D 10 3A 24\n"
        ".poke 0E98 0D 3C 32 24 0D AF C9\n"
        ".poke 0EB0 E5 21 82 07 11 02 0F 01 7E 00 ED B0 21 80 0E 22 76 0F 21 80 0E 22 71 0C\n"
        ".poke 0EC8 E1 C9\n"
        "DOKE 4100,3760:A=USR(0):DOKE 4100,3200\n.poke 104D 01\nGOTO {\n.poke 0C71 00 07\n.poke 104D 00"},
    {"first_routine", "80 0C|2~40 0D|A0 0D"},
    /* Machine code that calls BASIC's entry points, and leaves a number in the accumulator. */
    {"operation", "3~<operand> CD <arithmetic>|CD 44 F8 CD <routine> C1 D1 CD <arithmetic>"
        "|3~CD <routine>|21 00 0E CD <from_memory>|21 04 0E CD 6B F8 CD FC F7 21 04 0E CD BE F5"
        "|CD 5F F8 CD 3C F8 CD 54 F8|CD 13 F8 CD 01 F1|<operand> CD 8E F8 CD 01 F1"
        "|CD B8 F9 CD 10 F2 3E <x00-FF> CD 01 F1|CD B8 F9 23 7E CD 1A F9"
        "|CD 8B E9 EB CD AD F9 3A EA 10 CD 01 F1|CD 8B E9 CD 99 E4 78 CD F1 F0|CD 74 EB|CD 81 EB"
        "|3A E7 10 CD BB F8 79 06 98 CD 2A F8|CD B4 F9 3E <x00-FF> CD 01 F1"
        "|3E <x20-7E> CD F4 FF|0E <x00-FF> CD 8A E3|CD 61 E8|!CD 85 E9 7A 43 CD F2 F0|!CD 7B F1"},
    {"operator_entry", "94 F9|C8 F5|06 F7|!67 F7|!B5 FA|!81 EE|!80 EE"},
    {"operand", "01 <x00-FF> <x7C-88> 11 <x00-FF> <x00-FF>"},
    {"arithmetic", "CD F5|CA F5|08 F7|!69 F7"},
    {"from_memory", "51 F8|BE F5|C4 F5"},
    {"routine", "BB F5|FC F7|5B F7|3C F8|22 F8|E6 F8|38 F8|FE F0|8B FB|00 FC|06 FC|7C FC|!AC FA"
        "|!C7 F6|!FA FA|!67 FC"},
    /* These work out a text of their own, at 0DB0, or give a string, or never come back. */
    {"last_operation", "21 B0 0D CD <reader> C9 00 00 00 00 00 00 00 00 00 <text> 00"
        "|21 B0 0D CD 2D EF EB CD 51 F8 C9 00 00 00 00 00 <x41-43> 00"
        "|21 B0 0D CD A5 E9 7A 43 C3 F2 F0 00 00 00 00 00 <x30-39> 20 <x30-39> <x2C-39> 00"
        "|<operand> D5 C5 C3 <operator_entry>"
        "|!3E 01 CD BF F1 3E <x41-5A> 12 C3 AE F3|!1E <x0-1>0 C3 C1 E3|!C3 <leaving>"},
    {"reader", "41 ED|5A ED"},
    {"text", "41 AC 31|42 AE 28 41 AD 32 29|41 28 31 29|A7 41 28 33 29|C8 28 41 24 AC 42 24 29|!41 AC"},
    {"leaving", "AD E3|A0 E9|BC E3|A2 E3|46 EA|45 F0|BF E3|B0 E3|B3 E3|FD FF"},
    {"mode", "6~|.poke 0C78 E0 0C\n.poke 0C73 78 07|MONITOR\nX<x00-03>\nZ|<error_hook>"},
    {"direct", "8~<statements>|3~PRINT <items>|2~PRINT FRE(0);FRE(\"\")|IF <condition> THEN <simple>"
        "|<call>|RETURN|NEXT|!INPUT A|!<definition>"},
    {"edit", "3~<3-499>0 <line>|<3-499>5 <statements>|<4-20>0|!<65520-65540> REM"},
    {"command", "8~<direct>|6~GOTO {|2~CONT|RUN|RUN {|2~<edit>|LINES 999:LIST {|.keys \\x1B|<nmi>|<own_loop>|<statement_hook>"
        "|!LIST|!NEW|!CLEAR <0-500>|!MONITOR\n<warm_start>|!.reset\n<warm_start>"},
    {"warm_start", "Z"},
    /* BASIC is given the NMI first, since the monitor would show registers that differ. It comes
       at the prompt, in a loop that changes nothing, or from the single-step circuit. */
    {"nmi", ".poke 0C7E DE FE\n<nmi_event>\n.keys <pause_key>"},
    {"nmi_event", "2~.nmi\n<direct>|.nmi\nLINES 999:LIST {|OUT 0,8:<simple>"
        "|.keys \\x1B\\x1B\n9990 GOTO 9990\n&GOTO 9990\n.run <900000-999999>\n.nmi\n.keys \\x1B\n9990"},
    {"pause_key", "3~\\x1B|\\x13\\x1B|\\x0D|\\x13\\x0D"},
    {"commands", "<command>\n<command>\n<command>"},
    {"session", "RUN\n<commands>\n<commands>\n<commands>\nPRINT FRE(0)"},
    {"answer", "6~<0-99>|3~<data>|2~<word>|\"<word>\"||<0-9>,<0-9>,<0-9>,<0-9>|<literal>X|\\x1B"
        "|<0-99>\\x08<0-9>|<word>@<0-9>|<word>_|<0-999>\\x7F|1\\x12|\\x0F<0-9>|1E99"},
    {NULL, NULL},
};
/* clang-format on */
