"""Files that look like one thing and are another, and listings with unnumbered lines."""
import json
import struct
import subprocess
import unittest

from programs import ProgramTest

HELLO = b"\xefHELLO FROM A DUMP\r\0\xdf\x5b"
SOURCE = ["; A DELAY", " ORG 1000H", "START LD B,10", "LOOP DJNZ LOOP", " SCAL MRET"]


def polydos(*files):
    """A disk of (name, load address, content). Last sectors are filled as PolyDos leaves them."""
    entries = body = b""
    for name, address, content in files:
        sectors = len(content) // 256 + 1
        entries += name + struct.pack("<2B4H", 0, 0, 4 + len(body) // 256, sectors, address, 0)
        body += (content + b"\0" + b"\xc3\x12 STALE\r" * 30)[:sectors * 256]
    directory = b"TEST".ljust(20) + struct.pack("<2H", 4 + len(body) // 256, 0xC418 + len(entries))
    return ((directory + entries).ljust(1024, b"\0") + body).ljust(322560, b"\xe5")


class DumpsTest(ProgramTest):
    def ranges_and_bytes(self, dump):
        self.write("dump.txt", dump)
        report = json.loads(self.nascom("info", "--json", "dump.txt").stdout)
        self.nascom("convert", "dump.txt", "out.bin")
        ranges = [(part["address"], part["size"]) for part in report["files"][0]["ranges"]]
        return ranges, (self.folder / "out.bin").read_bytes()

    def test_xxd_in_its_forms(self):
        # The characters of the last line look like more bytes.
        code = HELLO + bytes(90) + b"AB CD"
        for options in ("", "-g1", "-u -g1 -c8", "-c 17 -g1", "-a", "-c 32"):
            dump = subprocess.run(["xxd", "-o", "4096", *options.split()], input=code, check=True,
                                  stdout=subprocess.PIPE).stdout
            self.assertEqual(self.ranges_and_bytes(dump), ([(0x1000, len(code))], code), options)

    def test_hexdump_and_od(self):
        row = "ef 48 45 4c 4c 4f 20 46  52 4f 4d 20 41 20 44 55"
        code = bytes.fromhex(row) * 3 + b"AB"
        hexdump = f"00001000  {row}  |.HELLO FROM A DU|\n*\n00001030  41 42   |AB|\n00001032\n"
        od = f"001000 {row.replace('  ', ' ')}\n*\n001030 41 42\n001032\n"
        for dump in (hexdump, od):
            self.assertEqual(self.ranges_and_bytes(dump), ([(0x1000, 50)], code))

    def test_srec_cat_leaves_blanks_for_missing_bytes(self):
        dump = ("00001000:          EF 48 45       4F 20 46 52 4F 4D 20 41  #   oHE  O FROM A\n"
                "00001010: 20 44                                            # D\n")
        self.assertEqual(self.ranges_and_bytes(dump),
                         ([(0x1003, 3), (0x1008, 10)], b"\xefHE\0\0O FROM A D"))

    def test_what_cannot_be_read_is_refused_with_its_cause(self):
        for text, cause in (("0001000 48ef 4c45 4f4c\n0001006\n", "read in two ways"),
                            ("00001000: 4c4548ef 46204f4c  .HELLO F\n", "read in two ways"),
                            ("00011000: 3e 2a  >*\n", "past FFFF"),
                            ("00001000: 3e 2a  >*\n00001002: 3g\n", ":2: expected an address"),
                            ("S1061003EF48456A\nS5030001FB\n", "Motorola S-records"),
                            ("<!DOCTYPE html>\n<p>\n10 PRINT 1\n", "a web page"),
                            (b"7z\xbc\xaf\x27\x1c\0\4", "7-Zip")):
            said = self.nascom("run", self.write("file", text), status=2).stderr
            self.assertIn(cause, said)
            self.assertEqual(said.count("\n"), 1)


class TextTest(ProgramTest):
    def test_a_title_is_no_magic_number(self):
        for title in ("RIFFLE SHUFFLE", "RIFF ON WAVES", "2BIT ADDER", "Creative Voice", "OggS",
                      "%PDF TABLES"):
            self.write("p.bas", f"{title}\n10 PRINT 1\n")
            self.assertEqual(self.nascom("run", "p.bas").stdout, " 1 \n", title)

    def test_a_listing_or_a_dump_on_a_disk(self):
        listing = b"10 PRINT 42\r20 GOTO 40\r"
        self.write("d.dsk", polydos((b"GAME    TX", 0, listing), (b"LOADED  BS", 0x1000, listing),
                                    (b"CODE    TX", 0, b"1000 3E 2A F7 DF 5B\r"),
                                    (b"FOLDED  TX", 0, b"10 PRINT 1\r20 PRINT\r\"TWO\"\r")))
        for name in ("GAME", "LOADED"):
            self.assertEqual(self.nascom("list", f"d.dsk:{name}").stdout,
                             "10 PRINT 42\n20 GOTO 40\n")
        self.assertIn("d.dsk:GAME:2: error in 20",
                      self.nascom("check", "d.dsk:GAME", status=1).stderr)
        self.assertIn("LD A,2AH", self.nascom("disassemble", "d.dsk:CODE").stdout)
        self.assertIn(":3: the line has no number",
                      self.nascom("list", "d.dsk:FOLDED", status=2).stderr)
        for name, start in (("GAME", listing), ("FOLDED", b"10 PRINT 1\r")):
            self.nascom("convert", f"d.dsk:{name}", "out.bin")
            self.assertTrue((self.folder / "out.bin").read_bytes().startswith(start))

    def tape_of(self, content, address="1000"):
        self.nascom("convert", self.write("raw", content), "t.cas", "--address", address)
        return (self.folder / "t.cas").read_bytes()

    def test_saved_text_is_not_executed(self):
        plain = "".join(line + "\r" for line in SOURCE).encode()
        numbered = b"\xc3\0\x20\x20\0" + b"".join(
            bytes([0x10 * number & 0xFF, 0x90]) + line.encode() + b"\0"
            for number, line in enumerate(SOURCE, 5)) + b"\xff"
        for text in (plain, numbered, b"Dear Sir, I enclose a cheque for one Nascom.\r" * 3):
            self.tape_of(text)
            self.nascom("convert", "t.cas", "t.nas")
            self.assertIn("no program", self.nascom("run", "t.cas", status=2).stderr)
            self.assertIn("it holds text", self.nascom("run", "t.nas", status=2).stderr)
            self.assertIn("assembler's source", self.nascom("info", "t.cas").stdout)
            self.nascom("convert", "t.cas", "t.hex", "--start", "1000")
            self.assertIn("it holds text", self.nascom("run", "t.hex", status=2).stderr)

    def test_the_program_after_its_source_is_started(self):
        source = self.tape_of("\r".join(SOURCE).encode(), "2000")
        self.write("both.cas", source + self.tape_of(HELLO))
        self.assertEqual(self.nascom("run", "both.cas").stdout, "HELLO FROM A DUMP\n")

    def test_a_program_that_is_nearly_all_text_still_runs(self):
        for start in (b"\xef", b"\x3e\x0d\xf7\xef"):
            self.tape_of(start + b"YOU ARE IN A MAZE OF PASSAGES\r" * 20 + b"\0\xdf\x5b")
            self.assertEqual(self.nascom("run", "t.cas").stdout.count("MAZE"), 20)


class UnnumberedLinesTest(ProgramTest):
    LONG_STRING = '10 FOR I=1 TO 99:A$=A$+"X":NEXT:PRINT LEN(A$)\n'

    def run_listing(self, text, *options, status=0):
        return self.nascom("run", self.write("p.bas", text), *options, status=status)

    def test_a_remark_is_skipped(self):
        done = self.run_listing("10 PRINT 1;\nrem second part\n20 PRINT 2\nREM THE END\n")
        self.assertEqual(done.stdout, " 1  2 \n")

    def test_clear_is_obeyed_above_or_below(self):
        self.assertIn("?OS", self.run_listing(self.LONG_STRING, "--exact", status=1).stderr)
        for text in ("CLEAR 500\n" + self.LONG_STRING, self.LONG_STRING + "clear500:RUN\n",
                     "NEW:CLEAR 5E2:REM STRINGS\n" + self.LONG_STRING):
            done = self.run_listing(text, "--exact")
            self.assertEqual((done.stdout, done.stderr), (" 99 \n", ""))

    def test_width_outlasts_the_wide_teletype(self):
        self.assertEqual(self.run_listing('10 PRINT "ABCDEFGHIJKLMNOPQRST"\nWIDTH 16\n').stdout,
                         "ABCDEFGHIJKLMNOP\nQRST\n")

    def test_pokes_are_obeyed_in_order(self):
        text = "POKE 3200,1:DOKE 3202,-2\n10 PRINT PEEK(3200);DEEK(3202)\nPOKE 3200,2*4\n"
        self.assertEqual(self.run_listing(text).stdout, " 8 -2 \n")
        self.assertEqual(self.script("load p.bas", "peek C80 1").stdout, "08\n")

    def test_a_title_is_no_command(self):
        for title in ("CLEAR THE DECKS", "OUT OF TIME", "WIDTH", "SCREEN 1 OF 3"):
            done = self.run_listing(title + "\n10 PRINT 1\n")
            self.assertEqual(done.stdout, " 1 \n")
            self.assertIn("p.bas:1: warning: skipped", done.stderr)

    def test_a_command_that_fails_or_may_be_a_fold_is_reported(self):
        self.assertIn("WIDTH 999, at line 1 of the file, fails with ?FC",
                      self.run_listing("WIDTH 999\n10 END\n").stderr)
        self.assertIn("p.bas:2: warning: the line has no number, so it is obeyed once",
                      self.run_listing("10 A=1:\nPOKE 3200,1\n20 END\n").stderr)
        self.assertIn("more than 256 commands",
                      self.run_listing("CLS\n" * 257 + "10 END\n", status=2).stderr)

    def test_a_listing_keeps_its_commands_and_a_tape_says_that_it_cannot(self):
        self.write("p.bas", "5 GOTO 5\nclear 500\n")
        self.assertEqual(self.nascom("list", "p.bas").stdout, "CLEAR 500\n5 GOTO 5\n")
        self.assertEqual(self.nascom("renumber", "p.bas").stdout, "10 GOTO 10\nclear 500\n")
        self.assertIn("CLEAR 500 is left out", self.nascom("convert", "p.bas", "p.cas").stderr)

    def test_commands_with_no_program_make_no_listing(self):
        done = self.nascom("list", self.write("p.bas", "10 END\n10\nCLEAR 500\n"))
        self.assertEqual(done.stdout, "")
        self.assertIn("has no lines", done.stderr)


if __name__ == "__main__":
    unittest.main()
