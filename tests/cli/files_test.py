"""`convert`, `list` and `info`, and how files load and start."""
import json
import struct
import subprocess
import unittest

from programs import ProgramTest

PROGRAM = '10 PRINT "HELLO ♠"\n20 END\n'
STAR = bytes.fromhex("3E2AF7DF5B")  # prints * and goes back to the monitor
FIRST_BLOCK = 257


class FileTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("hello.bas", PROGRAM)
        self.write("star.bin", STAR)

    def read(self, name):
        return (self.folder / name).read_bytes()

    def tape_of(self, *arguments):
        self.nascom("convert", *arguments, "made.cas")
        return self.read("made.cas")

    def write_disk(self):
        self.nascom("convert", "hello.bas", "hello.bin")
        entries = (b"HELLO   BS" + struct.pack("<2B4H", 0, 0, 4, 1, 0x10D6, 0)
                   + b"STAR    GO" + struct.pack("<2B4H", 0, 0, 5, 1, 0x2000, 0x2001))
        directory = b'MY "DISK"'.ljust(20) + struct.pack("<2H", 6, 0xC440) + entries
        disk = directory.ljust(1024) + self.read("hello.bin").ljust(256) + b"\x76" + STAR
        return self.write("a:b.dsk", disk.ljust(322560, b"\0"))


class Converting(FileTest):
    def test_a_program_goes_through_every_format(self):
        last = "hello.bas"
        for name in ("a.cas", "b.WAV", "c.nas", "d.hex", "e.bin"):
            self.assertEqual(self.nascom("convert", last, name).stderr, "")
            last = name
        self.assertEqual(self.nascom("list", last, "--address", "10D6").stdout, PROGRAM)

    def test_pipes_and_misleading_names(self):
        dump = self.nascom("convert", "-", "-", "--to", "nas", typed=PROGRAM).stdout
        self.assertEqual(self.nascom("list", self.write("tape.cas", dump)).stdout, PROGRAM)
        self.nascom("convert", "hello.bas", "sound", "--to", "wav", "--baud", "300")
        with subprocess.Popen(["cat", self.folder / "sound"], stdout=subprocess.PIPE) as cat:
            self.assertEqual(self.nascom("list", "-", stdin=cat.stdout).stdout, PROGRAM)
        self.assertEqual(self.nascom("list", self.write("wide", PROGRAM.encode("utf-16"))).stdout,
                         PROGRAM)

    def test_minimodem_reads_our_recordings(self):
        tape = self.tape_of("hello.bas", "--name", "Q")
        self.assertEqual(tape[:4], b"\xd3\xd3\xd3Q")
        self.nascom("convert", "made.cas", "made.wav")
        heard = subprocess.run(["minimodem", "--rx", "-q", "-M", "2400", "-S", "1200", "-f",
                                self.folder / "made.wav", "1200"], capture_output=True, check=True)
        self.assertIn(tape[FIRST_BLOCK:-10], heard.stdout)

    def test_a_failure_leaves_the_old_file(self):
        self.write("old.bas", "precious")
        for arguments, words in (("star.bin old.bas", "--address"),
                                 ("star.bin old.bas --address 1000", "no BASIC program"),
                                 ("hello.bas old.bas --to mp3", "--to takes"),
                                 ("hello.bas old.bas --baud 9600", "--baud takes"),
                                 ("hello.bas old.bas --plot p.png", "needs a recording"),
                                 ("hello.bas -", "add --to"),
                                 ("absent old.bas", "absent: cannot read")):
            self.assertIn(words, self.nascom("convert", *arguments.split(), status=2).stderr)
            self.assertEqual(self.read("old.bas"), b"precious")

    def test_a_damaged_tape_gives_what_is_good(self):
        self.write("big.bin", bytes(range(256)) * 3)
        tape = bytearray(self.tape_of("big.bin", "--address", "1000"))
        tape[FIRST_BLOCK + 300] ^= 1
        done = self.nascom("convert", self.write("worn.cas", tape), "-", "--to", "nas", status=1)
        self.assertEqual(done.stderr, "worn.cas: warning: block 01 at 1100 is bad\n")
        self.assertEqual({line[:2] for line in done.stdout.splitlines()}, {"10", "12", "."})
        report = json.loads(self.nascom("info", "--json", "worn.cas", status=1).stdout)
        self.assertEqual([block["health"] for block in report["files"][0]["blocks"]],
                         ["good", "bad", "good"])
        self.assertIn("3 blocks: 2 good, 1 bad", self.nascom("info", "worn.cas", status=1).stdout)

    def test_several_files_on_a_tape(self):
        self.write("other.bas", "1 STOP\n")
        self.write("two.cas", self.tape_of("hello.bas") + self.tape_of("other.bas", "--name", "B"))
        done = self.nascom("list", "two.cas")
        self.assertEqual(done.stdout, PROGRAM)
        self.assertIn("1 of its 2 files is left out", done.stderr)
        for name in ("two.cas:B", "two.cas:2"):
            self.assertEqual(self.nascom("list", name).stdout, "1 STOP\n")

    def test_info_checks_a_snapshot(self):
        self.script("save state")
        self.assertIn("Snapshot", self.nascom("info", "state").stdout)
        self.write("state", self.read("state")[:-9])
        self.assertIn("state: the snapshot is damaged",
                      self.nascom("info", "state", status=2).stderr)

    def test_a_disk(self):
        disk = self.write_disk()
        self.assertEqual(self.nascom("list", f"{disk}:hello").stdout, PROGRAM)
        self.assertIn("IMAGE:NAME", self.nascom("list", disk, status=2).stderr)
        report = json.loads(self.nascom("info", disk, "--json").stdout)
        self.assertEqual(report["title"], 'MY "DISK"')
        self.assertEqual(report["files"][1], {
            "kind": "memory", "rom": None,
            "name": "STAR.GO", "size": 256, "lines": None, "start": 0x2001,
            "start_is_guess": False, "damaged": False,
            "ranges": [{"address": 0x2000, "size": 256}], "blocks": []})


class Starting(FileTest):
    def assert_prints(self, text, *arguments):
        done = self.nascom("run", "--max-seconds", "60", *arguments)
        self.assertEqual(done.stdout.strip(), text)
        return done

    def test_basic_in_any_format_runs(self):
        for name in ("a.cas", "a.nas", "a.hex", "a.wav"):
            self.nascom("convert", "hello.bas", name)
            self.assert_prints("HELLO ♠", name)
        self.assert_prints("HELLO ♠", self.write_disk() + ":HELLO.BS")

    def test_code_starts_at_the_guessed_recorded_or_given_address(self):
        self.assert_prints("*", "star.bin", "--address", "C80")
        self.write("late.bin", b"\x76" + STAR)
        self.assert_prints("*", "late.bin", "--address", "3000", "--start", "3001")
        self.tape_of("late.bin", "--address", "3000", "--start", "3001")
        self.assert_prints("*", "made.cas")
        self.assert_prints("*", self.write_disk() + ":STAR")

    def test_a_tape_with_start_needs_only_to_be_played(self):
        self.tape_of("star.bin", "--address", "1000", "--start", "1000")
        self.assertIn("E1000 \n*", self.script("tape made.cas", "play", "wait", "output").stdout)

    def test_a_file_at_e000_takes_the_place_of_basic(self):
        done = self.assert_prints("*", "star.bin", "--address", "E000")
        self.assertIn("takes BASIC's place", done.stderr)

    def test_a_monitor_is_not_started(self):
        self.assertIn("--monitor-rom",
                      self.nascom("run", "star.bin", "--address", "0", status=2).stderr)

    def test_a_program_reads_what_follows_it_on_the_tape(self):
        self.write("reader.bas", "10 DIM A(0):CLOAD*A:PRINT A(0)\n")
        self.write("both.cas", self.tape_of("reader.bas") + b"\xd2" * 4 + b"\0\0\x40\x82\xc2\0")
        self.assert_prints("3", "both.cas")

    def save_memory(self, first, *lines):
        """A tape of memory from `first` to 1200, after the script's lines."""
        sent = self.script("basic", *lines, "type MONITOR", f"type W{first} 1200", "serial").stdout
        return self.write("saved.cas", bytes.fromhex(sent))

    def test_basic_saved_with_its_workspace_keeps_its_machine_code(self):
        self.assert_prints("*", self.save_memory(
            "C80", "poke C80 3E 2A F7 C9", "type DOKE 4100,3200", "type 10 A=USR(0)"))

    def test_code_after_the_last_line_is_kept_from_the_variables(self):
        self.assert_prints("42", self.save_memory(
            "10D6", "type 10 A=1:B=2:C=3:PRINT PEEK(4384)", "poke 1120 2A", "poke 10D6 00 12"))

    def test_load_starts_nothing(self):
        self.nascom("convert", "star.bin", "star.nas", "--address", "1000")
        self.assertEqual(self.script("load star.nas", "output", "peek 1000 2").stdout, "3E 2A\n")
        self.assertIn("HELLO", self.script("load hello.bas", "type RUN", "output").stdout)

    def test_a_rom_image_must_have_its_size_and_place(self):
        self.write("rom.bin", bytes(2048))
        self.nascom("convert", "rom.bin", "rom.nas", "--address", "1000")
        for option, name, words in (("--monitor-rom", "rom.nas", "0000-07FF"),
                                    ("--basic-rom", "rom.bin", "8192"),
                                    ("--font-rom", "star.bin", "4096")):
            self.assertIn(words, self.script("echo", options=(option, name), status=2).stderr)

    def test_a_wrong_checksum_in_a_rom_image_warns(self):
        self.write("rom.bin", bytes(4096))
        dump = self.nascom("convert", "rom.bin", "-", "--to", "nas", "--address", "0").stdout
        self.write("font.nas", dump.replace("0008 00", "0008 01"))
        self.assertIn("font.nas:2: warning: checksum is 08",
                      self.script("echo", options=("--font-rom", "font.nas")).stderr)


if __name__ == "__main__":
    unittest.main()
