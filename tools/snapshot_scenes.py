"""The scenes in which make-snapshots stops the machine."""
import subprocess
from dataclasses import dataclass, field

from cli.disks_test import EMSG, EXEC, HELLO, SAVER
from programs import SOURCE


@dataclass
class Scene:
    name: str
    setup: list[str]  # script commands
    queued: str  # keys that wait in each snapshot; the moments are taken while they are obeyed
    keys: str = r"A 1 2\x0D"  # typed after a restore, with the escapes of a script
    each_line: bool = False  # stop in each line of BASIC, even at a step that has been caught
    own_code: range = range(0)  # the addresses here are not the usual machine's
    part: str = ""  # whose they are
    memory: list[tuple[int, int]] = field(default_factory=list)  # to compare, if not the usual
    files: dict[str, bytes] = field(default_factory=dict)  # that are there for the set-up
    conversions: list[str] = field(default_factory=list)  # arguments of convert, to make more
    options: list[str] = field(default_factory=list)  # for the machine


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


def under(monitor: str, name: str, setup: list[str], queued: str) -> Scene:
    return Scene(f"{monitor}-{name}", [f"fit {monitor}", *setup], queued, part=monitor,
                 own_code=range(0x0800), memory=[(0x2000, 0x3FFF)])


# prs "up" / ld a,2A / call B2HEX / rst 8
NASBUG_CODE = ["poke 2000 EF 75 70 00 3E 2A CD 44 02 CF"]

DISK_ROM = range(0xD000, 0xE000)


def nasdos(name: str, setup: list[str], queued: str, keys: str = r"]E:HELLO:\x0D") -> Scene:
    return Scene(f"nasdos-{name}", ["start d.dsk", *setup], queued, keys, part="nasdos",
                 own_code=DISK_ROM, files={"hello": HELLO},
                 conversions=["hello d.dsk:HELLO --address 2000 --start 2000 --to nasdos",
                              "hello d.dsk:OTHER --address 2000 --start 2000"])


def polydos(version: int, setup: list[str], queued: str) -> Scene:
    return Scene(f"polydos{version}", [f"fit polydos{version}", "disk 0 d.dsk", *setup], queued,
                 r"NEW.GO\x0D", part="polydos", own_code=DISK_ROM,
                 files={"exec": EXEC, "emsg": EMSG, "saver": SAVER},
                 conversions=[f"exec d.dsk:Exec.OV --address C800 --to polydos{version}",
                              "emsg d.dsk:Emsg.OV --address C800",
                              "saver d.dsk:SAVER --address 2000 --start 2000"])


def map80_disk() -> bytes:
    command = ["pasmo", str(SOURCE / "tests/cards/system.asm"), "/dev/stdout"]
    return subprocess.run(command, capture_output=True, check=True).stdout.ljust(358400, b"\xE5")


# Writes the page at 3000 to sector 1 of track 0, and reads it back to 3100, a byte at a time.
FLOPPY_CODE = ["poke 2000 3E 21 D3 E4 3E 01 D3 E2 21 00 30 0E E3"  # drive 0, sector 1
               " 3E A0 D3 E0  DB E0 0F 30 07 0F 30 F8 ED A3 18 F4"  # write while it is busy
               " 3E 80 D3 E0  DB E0 0F 30 07 0F 30 F8 ED A2 18 F4"  # read
               " DF 5B", "poke 3000 57 52 49 54 54 45 4E"]

# Puts a byte in each plane and in the 6845, and reads them back.
PLANES = ["10 FOR P=0 TO 2:OUT 178,112+2^P", "20 POKE -32766,P+17:NEXT", "30 OUT 176,14:OUT 177,55",
          "40 FOR P=0 TO 2:OUT 178,112+2^P", "50 PRINT PEEK(-32766):NEXT",
          "60 OUT 178,128:A=INP(177):B=PEEK(-32766)"]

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

    under("nasbug", "commands", NASBUG_CODE,
          "A 1234 1240\rM2100\r3E 41\r:\r55.\rT2000 2010\rC 2000 2200 20\rI 2000 2004 20\r"
          "O 4 1\rQ 4\r?\rA 1 2000\r"),
    under("nasbug", "debugging", NASBUG_CODE, "B2004\rE2000\rS\r\rB0\rE\r"),
    under("nasbug", "write", NASBUG_CODE, "W 2000 2110\rD 2000 2010\rG 2000 200A 2000\r"),
    under("nasbug", "read", [*NASBUG_CODE, "type W 2000 2110", "loopback", "poke 2000 0 0 0"],
          "R\rE2000\r"),
    under("nasbug", "load", [*NASBUG_CODE, "type D 2000 2010", "loopback", "poke 2000 0 0 0"],
          "L\rE2000\r"),
    under("nasbug", "terminal", ["feed 41 20 33 20 34 0D", "type X0", "play"], ""),
    Scene("nas-sys-1-dumps", ["fit nas-sys-1", *CODE], "T2000 2018 2\r E2000\r", part="nas-sys-1",
          own_code=range(0x05C0, 0x05FE)),

    nasdos("files", CODE, "]D\r]O:HELLO:2000 2011 2000\rY]S:OTHER:\rY]C\rY]L:NONE:\r]D\r"),
    nasdos("format", ["eject 0", "disk 0 blank"], "]F:NEW:\rY2", r"]D\x0D"),
    nasdos("records", ["type J", "type 40000", 'type 10 DOKE 4100,-10234:F$="LOG     "',
                       'type 20 A$="KEPT":A=USR(13),F$', "type 30 A=USR(32),A$:A=USR(41)"],
           "RUN\r]B:LOGGER:\r", r"]D\x0D"),
    *(polydos(version, [f"poke 3000 {HELLO.hex(' ')}"], "D\r0SAVER.GO\rNONE.GO\r")
      for version in (2, 3, 4)),
    Scene("floppy-transfer", ["fit nasdos", "disk 0 d.dsk", *FLOPPY_CODE], "E2000\r",
          part="floppy", own_code=range(0x2017, 0x2025), conversions=["blank d.dsk --to nasdos"]),

    Scene("avc", ["fit avc", "type J", "type 30000", *(f"type {line}" for line in PLANES)], "RUN\r",
          r"PRINT A;B\x0D", each_line=True),
    Scene("map80", ["fit map80", "disk 0 cpm.img", "limit 1", "reset"], "Hi\r", "there",
          part="map80", own_code=range(0x0800), memory=[(0x5FFE, 0x60FF)],
          files={"cpm.img": map80_disk()}),
    Scene("nascom-1-with-images", [], "EA000\r", files={"hello": HELLO, "font": bytes(2048)},
          conversions=["hello hello.nas --address A000"],
          options=["--machine", "nascom1", "--eprom", "hello.nas", "--font-rom", "font"]),
]
