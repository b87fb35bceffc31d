"""The scenes in which make-snapshots stops the machine."""
from dataclasses import dataclass


@dataclass
class Scene:
    name: str
    setup: list[str]  # script commands
    queued: str  # keys that wait in each snapshot; the moments are taken while they are obeyed
    keys: str = r"A 1 2\x0D"  # typed after a restore, with the escapes of a script
    each_line: bool = False  # stop in each line of BASIC, even at a step that has been caught


USR = 0x0C80
HOOK = 0x0D00

# Pauses, and gives BASIC back its argument plus one:
# ld a,9 / rst 38 / call argument / inc de / ld a,d / ld b,e / ld hl,(E00D) / jp (hl)
# argument: ld hl,(E00B) / jp (hl)
USR_ROUTINE = [f"poke {USR:X} 3E 09 FF CD 8D 0C 13 7A 43 2A 0D E0 E9 2A 0B E0 E9",
               "poke 1004 80 0C"]

# Counts the characters at 0D80, and waits for a key at each `!`:
# push af / push hl / ld hl,0D80 / inc (hl) / cp "!" / call z,RIN / pop hl / pop af / ret
OUTPUT_HOOK = [f"poke {HOOK:X} F5 E5 21 80 0D 34 FE 21 CC 08 00 E1 F1 C9", "poke C78 00 0D",
               "poke C73 78 07"]

# Has no key to give: or a / ret
INPUT_HOOK = ["poke D20 B7 C9", "poke C7B 20 0D"]

# prs "up" / ld a,2A / rcal show / scal SP2 / scal TX1 / scal MRET / show: scal B2HEX / ret
CODE = ["poke 2000 EF 75 70 00 3E 2A D7 06 DF 7E DF 6C DF 5B DF 68 C9"]

# A device that interrupts in mode 2. The program waits, enables it and waits again; the handler
# prints what the port holds.
INTERRUPT = ["type O 6 10", "type O 6 4F", "type O 6 87", "poke 2110 00 22",
             "poke 2200 DB 04 F7 FB ED 4D", "poke 2000 3E 21 ED 47 ED 5E FF FB FF DF 5B",
             "pio A 2A"]

# SET goes through Z80 code on its way to BASIC's own routine: jp FF40
PATCHED_SET = (f"poke {HOOK:X} C3 40 FF", "poke 1055 00 0D")

SAVED_CODE = [*CODE, "type W 2000 2110", "loopback"]


def basic(name: str, program: list[str], queued: str = "RUN\r", setup: tuple[str, ...] = (),
          keys: str = r"PRINT A;B;FRE(0)\x0D", each_line: bool = False) -> Scene:
    typed = [f"type {line}" for line in program]
    return Scene(f"basic-{name}", ["basic", *USR_ROUTINE, *typed, *setup], queued, keys, each_line)


SCENES = [
    Scene("monitor-arithmetic", [], "A 1234 1240\rA 1 2000\rD?\r"),
    Scene("monitor-modify", [], "M2000\r3E ,A 7\r:\r/2010\r55 XY\r66.\r"),
    Scene("monitor-tabulate", CODE, "T2000 2018 2\r "),
    Scene("monitor-copy-and-ports", CODE, "C 2000 2100 20\rI 2000 2004 20\rO 4 1\rQ 4\rK1\rK0\r"),
    Scene("monitor-execute", CODE, "E2000\r"),
    Scene("monitor-single-step", CODE, "B2004\rE2000\rS\r\r\r\rB0\rP\rE\r"),
    Scene("monitor-write", CODE, "W 2000 2110\r"),
    Scene("monitor-generate", CODE, "G 2000 2011 2000\r"),
    Scene("monitor-read", [*SAVED_CODE, "poke 2000 0 0 0 0"], "R\rE2000\r"),
    Scene("monitor-self-starting-tape",
          [*CODE, "type G 2000 2011 2000", "loopback", "poke 2001 0", "play"], ""),
    Scene("monitor-terminal", ["feed 41 20 33 20 34 0D", "type X0", "play"], "", r"N\x0D"),
    Scene("monitor-hooks", [*OUTPUT_HOOK, *INPUT_HOOK], "U\r!kT0D80 0D81\rN\r"),
    Scene("monitor-interrupt", INTERRUPT, "E2000\r"),
    Scene("basic-cold-start", USR_ROUTINE[:1], "J\r20000\r10 PRINT 6*7\rRUN\r", r"LIST\x0D"),
    basic("editing", ["10 A=1", "30 PRINT A;B"], "20 B=2\r10\rLIST\rRUN\r"),
    basic("loops", ["10 DIM S$(9):DEF FNF(X)=X*X+RND(1)",
                    "20 FOR I=0 TO 9:READ N:GOSUB 60:NEXT",
                    "30 FOR I=1 TO 60:A=A+SIN(I)/FNF(I):NEXT",
                    '40 PRINT A,FRE(""),S$(9):STOP:B=1/0',
                    '60 S$(I)=MID$(STR$(N)+"AB",2):RETURN',
                    "70 DATA 1,2,3,4,5,6,7,8,9,10"], "RUN\rCONT\r", each_line=True),
    basic("usr-in-expressions", ["10 A=2+3*(4-USR(1))^2", "20 B=-USR(2)+(NOT USR(3))",
                                 '30 S$="X"+CHR$(USR(64))+"Z"', "40 A=A+ABS(USR(USR(5)))",
                                 "50 T$=MID$(S$+STR$(USR(6)),USR(1),USR(2))",
                                 "60 B=B+(S$<LEFT$(T$,USR(0)) OR 4>USR(2))",
                                 "70 PRINT A;B;S$;T$"]),
    basic("usr-in-arrays-and-fn", ["10 DIM M(USR(2),USR(1)),N$(3)",
                                   "20 M(USR(0),USR(1))=USR(6)", "30 A=M(1,USR(1))+1",
                                   "40 DEF FNK(X)=X+USR(X)*2:DEF FNL(Y)=FNK(Y+1)-Y",
                                   "50 B=FNK(USR(3))", "60 B=B*FNL(7)",
                                   "70 READ N$(USR(1)),M(USR(1),0):DATA HAL,9",
                                   "80 PRINT A;B;N$(2);M(2,0)"]),
    basic("usr-in-control", ["5 CLEAR USR(99)", "10 FOR I=USR(0) TO USR(2) STEP USR(1)",
                             "20 IF USR(I)>2 THEN A=A+I", "30 ON USR(0) GOSUB 60,70",
                             "40 NEXT I:PRINT A;B:END", "60 B=B+USR(I):RETURN", "70 STOP"]),
    basic("usr-in-devices", ["10 POKE USR(3471),USR(6)", "20 DOKE USR(3473),USR(999)",
                             "30 SET(USR(9),USR(19)):A=POINT(USR(9),USR(19))",
                             "40 SCREEN USR(4),USR(9):OUT USR(3),USR(0)", "50 WIDTH USR(39)",
                             "60 PRINT USR(1);TAB(USR(19));SPC(USR(1));PEEK(USR(3471))"]),
    basic("patched-set", ["10 SET(USR(9),2*USR(9))", "20 A=1+POINT(USR(9),20):PRINT A"],
          setup=PATCHED_SET),
    basic("input", ['10 INPUT "WHO";N$,M(USR(1))', "20 INPUT A,B", "30 PRINT N$;M(2)*2;A+B"],
          "RUN\rAL,X\rAL\r4\r1,2,3\r"),
    basic("waiting-for-input", ['10 FOR I=1 TO 2:GOSUB 30:NEXT:PRINT A:END',
                                '30 INPUT "HOW MANY";B:A=A+B:RETURN'], "RUN\r", keys=r"5\x0D6\x0D"),
    basic("print-through-a-hook", ["10 FOR I=1 TO 2", '20 PRINT I;CHR$(33)+"A",',
                                   "30 PRINT TAB(20);", "40 PRINT I/7", "50 NEXT",
                                   '60 INPUT "N";A', "70 LIST 70"],
          "RUN\rab5\r", tuple(OUTPUT_HOOK)),
    basic("csave", ["10 PRINT M(2)"], 'DIM M(2):M(2)=77:CSAVE "P":CSAVE*M\r'),
    basic("cload", ['10 PRINT "LOADED";M(2)', 'DIM M(2):M(2)=77:CSAVE "P":CSAVE*M', "NEW"],
          'CLOAD "P"\rDIM M(2):CLOAD*M:GOTO 10\r', ("loopback",)),
]
