"""ZIP files: which member is taken, by every command, and what is refused."""
import io
import json
import os
import resource
import struct
import subprocess
import unittest
import zipfile
import zlib

from mistaken_formats_test import polydos
from programs import BUILD, ProgramTest

CLUTTER = {"game/": "", "__MACOSX/game/._GAME.BAS": "10 PRINT 0\n", "game/.DS_Store": b"\0\1",
           "Thumbs.db": b"\0", "game/GAME.BAS~": "10 PRINT 0\n"}
NOTES = {"README.TXT": "To cheat, type\n10 PRINT 0\n", "docs/story.txt": "Once upon a time\n",
         "cover.png": b"\x89PNG\r\n\x1a\n\0"}
HELLO = "1000 EF 48 49 0D 00 DF 5B 00\n"


def basic(number):
    return f"10 PRINT {number}\n"


def zipped(members, method=zipfile.ZIP_DEFLATED):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


def bomb(start, claimed_size, copies=1):
    """Members that share one stream, of `start` and then 8 GiB of zeros."""
    packer = zlib.compressobj(9, wbits=-15)
    stream = packer.compress(start) + packer.flush(zlib.Z_FULL_FLUSH)
    stream += (packer.compress(bytes(1 << 24)) + packer.flush(zlib.Z_FULL_FLUSH)) * 512
    fields = struct.pack("<5H3I2H", 20, 0, 8, 0, 33, 0, len(stream), claimed_size, 9, 0)
    body = b"PK\3\4" + fields + b"00000.bas" + stream
    directory = b"".join(b"PK\1\2\x14\0" + fields + bytes(14) + b"%05d.bas" % number
                         for number in range(copies))
    return body + directory + b"PK\5\6" + struct.pack("<4H2IH", 0, 0, copies, copies,
                                                      len(directory), len(body), 0)


def cap_resources():
    if "-fsanitize" not in (BUILD / "compile_commands.json").read_text():  # it reserves terabytes
        resource.setrlimit(resource.RLIMIT_AS, (128 << 20, 128 << 20))
    resource.setrlimit(resource.RLIMIT_CPU, (5, 5))
    resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))  # so nothing can be unpacked to disk


class ZipTest(ProgramTest):
    def made(self, content, extension, *options):
        self.nascom("convert", self.write("source", content), f"made.{extension}", *options)
        return (self.folder / f"made.{extension}").read_bytes()

    def output(self, members, name=""):
        self.write("a.zip", zipped(members))
        return self.nascom("run", "a.zip" + name).stdout.strip()

    def refusal(self, archive, name="", **options):
        said = self.nascom("run", self.write("a.zip", archive) + name, status=2, **options).stderr
        self.assertEqual(said.count("\n"), 1, said)
        return said

    def test_the_program_is_found_among_notes_and_clutter(self):
        beside = {**CLUTTER, **NOTES, "font.rom": bytes(2048), "game.sym": "1000 START\n",
                  "monitor.nas": "0000 31 00 10 D7 08 C3 FE 03\n"}
        for name, content in (("game/GAME.BAS", basic(42)), ("GAME.TXT", basic(42)),
                              ("GAME", self.made(basic(42), "cas")),
                              ("side a.wav", self.made(basic(42), "wav")),
                              ("inner.zip", zipped({"GAME.BAS": basic(42)}))):
            self.assertEqual(self.output({**beside, name: content}), "42", name)

    def test_a_name_picks_a_member_loosely(self):
        members = {"one/A.BAS": basic(1), "two/A.BAS": basic(2), "two/B:C.bas": basic(3),
                   "D.txt": "Notes\n", "D.bas": basic(4), "\u00e9t\u00e9.bas": basic(5)}
        for name, result in (("two/A.BAS", "2"), ("ONE/a.bas", "1"), ("two/a", "2"),
                             ("b:c.bas", "3"), ("d", "4"), ("2", "2"), ("\u00e9t\u00e9", "5")):
            self.assertEqual(self.output(members, ":" + name), result, name)
        self.assertIn("2 of its files could be meant (one/A.BAS, two/A.BAS)",
                      self.refusal(zipped(members), ":A.BAS"))
        self.assertIn("nothing called E", self.refusal(zipped(members), ":E"))

    def test_of_several_programs(self):
        forms = {"G.bas": basic(1), "G.cas": self.made(basic(2), "cas"), "G.nas": HELLO}
        self.assertEqual(self.output(forms), "2")
        self.assertEqual(self.output({**forms, "A.BAS": basic(3)}), "3")  # it is in a.zip
        self.assertIn("FILE.zip:NAME picks one", self.refusal(zipped({**forms, "H.bas": basic(3)})))

    def test_a_file_on_a_disk_or_tape_in_a_zip(self):
        disk = polydos((b"ONE     TX", 0, basic(1).encode()), (b"TWO     TX", 0, basic(2).encode()))
        tape = self.made(basic(3), "cas") + self.made(basic(4), "cas", "--name", "B")
        for name, number in ((":D.dsk:TWO", 2), (":d:one.tx", 1), (":T.cas:B", 4), (":B", 4)):
            self.write("a.zip", zipped({"D.dsk": disk, "T.cas": tape, **NOTES}))
            self.assertEqual(self.nascom("list", "a.zip" + name).stdout, basic(number))

    def test_every_command_opens_them(self):
        self.script("basic", "type 10 PRINT 7", "save s.snap")
        self.write("a.zip", zipped({
            "p.nas": HELLO, "p.sym": "greet EQU 1000H\n", "p.bin": b"\xefOK\r\0\xdf\x5b",
            "tape.cas": self.made(basic(9), "cas"), "font.rom": bytes(2048), "q.bas": "5 GOTO 6\n",
            "s.snap": (self.folder / "s.snap").read_bytes()}))
        self.assertIn("greet:",
                      self.nascom("disassemble", "a.zip:p.nas", "--symbols", "a.zip").stdout)
        done = self.nascom("run", "a.zip", "--address", "1000", "--font-rom", "a.zip")
        self.assertEqual(done.stdout, "OK\n")
        self.assertIn("no line 6", self.nascom("check", "a.zip:q", status=1).stderr)
        self.assertIn(" 7 ", self.script("restore a.zip", "type RUN", "output").stdout)
        self.assertIn(" 9 ", self.script("basic", "tape a.zip:tape", "type CLOAD", "type RUN",
                                         "output").stdout)
        self.assertEqual(self.script("load a.zip:p.nas", "peek 1000 1").stdout, "EF\n")
        with subprocess.Popen(["cat", "a.zip"], cwd=self.folder, stdout=subprocess.PIPE) as cat:
            self.assertIn("tape.cas: BASIC program",
                          self.nascom("info", "-", stdin=cat.stdout).stdout)

    def test_info_lists_the_members(self):
        name = 'G"\x1b[2J.BAS'
        self.write("a.zip", zipped({**CLUTTER, **NOTES, name: basic(1)}))
        report = json.loads(self.nascom("info", "--json", "a.zip").stdout)
        self.assertEqual([(member["kind"], member["chosen"]) for member in report["members"]],
                         [("notes", False), ("notes", False), ("other", False), ("program", True)])
        self.assertEqual((report["format"], report["files"][0]["kind"]), ("listing", "basic"))
        self.assertRegex(self.nascom("info", "a.zip").stdout,
                         '  4  G"[^\x1b].2J.BAS: BASIC program, 11 bytes\n')

        self.write("a.zip", zipped({"B.BAS": basic(1), "C.NAS": HELLO}))
        report = json.loads(self.nascom("info", "--json", "a.zip").stdout)
        self.assertEqual((report["format"], len(report["members"])), ("zip", 2))

    def test_refusals_give_the_cause(self):
        stored = zipped({"G.BAS": basic(1), **NOTES}, zipfile.ZIP_STORED)
        locked = bytearray(zipped({"G.BAS": basic(1), "H.BAS": basic(2)}, zipfile.ZIP_STORED))
        for mark, flags in ((b"PK\3\4", 6), (b"PK\1\2", 8)):
            locked[locked.index(mark) + flags] = locked[locked.rindex(mark) + flags] = 1
        deep = basic(1)
        for _ in range(4):
            deep = zipped({"inner": deep})
        for archive, cause in (
                (zipped({}), "a.zip: the ZIP file is empty"),
                (zipped({"README": "Hello\n", "story.txt": "Hello\n"}), "none of its 2 files"),
                (zipped({"G.BAS": "10 PRINT 1\nOOPS\n", **NOTES}), "a.zip:G.BAS:2: the line has"),
                (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "office document"),
                (stored[:-30], "cut short or damaged"),
                (stored.replace(b"PRINT 1", b"PRINT 2"), "a.zip:G.BAS: the ZIP file is cut short"),
                (bytes(locked), "a.zip:G.BAS: it is locked with a password"),
                (deep, "3 deep")):
            self.assertIn(cause, self.refusal(archive))

    def test_a_zip_that_expands_without_end_is_refused_under_a_memory_cap(self):
        wav = self.made(basic(1), "wav")[:44]
        for archive, cause in ((bomb(b"10 REM\n", 0xFFFFFFF0), "the limit is 16 MiB"),
                               (bomb(b"10 REM\n", (16 << 20) + 1), "the limit is 16 MiB"),
                               (bomb(wav, 0xFFFFFFF0), "the limit is 512 MiB"),
                               (bomb(b"10 REM\n", 1000), "damaged"),
                               (bomb(b"10 REM\n", 1 << 20, copies=60000), "the limit is 256 MiB")):
            self.assertIn(cause, self.refusal(archive, preexec_fn=cap_resources))

    def test_nothing_is_unpacked_to_disk(self):
        self.write("a.zip", zipped({"../G.BAS": basic(1)}))
        self.assertEqual(self.nascom("run", "a.zip", preexec_fn=cap_resources).stdout, " 1 \n")
        self.assertEqual(os.listdir(self.folder), ["a.zip"])


if __name__ == "__main__":
    unittest.main()
