"""`nascom script`, beyond what the recorded cases cover: errors, files and the commands for CI."""
import struct
import unittest
import zlib

from programs import ProgramTest


class Script(ProgramTest):
    def test_a_bad_line_stops_the_script_and_is_named(self):
        for line, message in (
                ("frob", "there is no command `frob`"),
                ("peek 10000 1", "`10000` is not an address"),
                ("peek", "an address is missing"),
                ("peek 1000 1 1", "more than the command takes"),
                ("poke 1000", "a byte is missing"),
                ("poke 1000 100", "`100` is not a byte"),
                ("run -1", "not a count"),
                ("run 1E3", "not a count"),
                ("limit 99999999999999999999999", "not a count"),
                ("hold FOO", "there is no key `FOO`"),
                ("type \\q", "no escape"),
                ("keys \\x4", "no escape"),
                ("screen 1", "takes no argument"),
                ("expect", "missing"),
                ("load", "missing"),
                ("load nowhere.nas", "nowhere.nas: cannot read"),
                ("tape nowhere.cas", "nowhere.cas: cannot read"),
                ("load " + "long/" * 100 + "x", "x: cannot read"),
                ("save no/folder", "no/folder: cannot write")):
            with self.subTest(line):
                self.write("test.txt", f"echo before\n\n# comment\n{line}\necho after\n")
                done = self.nascom("script", "test.txt", status=2)
                self.assertEqual(done.stdout, "before\n")
                self.assertTrue(done.stderr.startswith("test.txt:4: "), done.stderr)
                self.assertIn(message, done.stderr)

    def test_a_script_reads_the_same_however_it_was_saved(self):
        for content in ("echo a\r\necho b\r\n", "echo a\recho b", "\ufeffecho a\n\t echo b"):
            self.assertEqual(self.nascom("script", self.write("s", content)).stdout, "a\nb\n")

    def test_utf16_with_its_mark(self):
        for encoding in ("utf-16-le", "utf-16-be"):
            content = "\ufeffecho a\r\necho \u00e9\u20ac\U0001fb00\r\n".encode(encoding)
            self.assertEqual(self.nascom("script", self.write("s", content)).stdout,
                             "a\n\u00e9\u20ac\U0001fb00\n")

    def test_a_folder_is_no_script(self):
        self.assertIn("cannot read", self.nascom("script", ".", status=2).stderr)

    def test_quit(self):
        self.assertEqual(self.script("echo a", "quit", "frob").stdout, "a\n")

    def test_memory_wraps_and_rom_stays(self):
        done = self.script("poke DFFF 12 34", "peek DFFF 1", "poke FFFF 1 2", "peek 0 1")
        self.assertEqual(done.stdout, "12\n31\n")

    def test_more_keys_than_the_machine_queues(self):
        done = self.script("basic", "keys " + "A=A+1\\x0D" * 2000, "mark", "type ?A", "output")
        self.assertEqual(done.stdout, "?A\n 2000 \nOk\n")

    def test_expect(self):
        self.script("basic", "type PRINT 6*7", "expect  42")
        self.script("basic", 'type WIDTH 255:?SPC(47)"A"+CHR$(200)', "expect A\\xC8")
        done = self.script("basic", "type PRINT 6*7", "expect 43", "echo after", status=1)
        self.assertEqual(done.stdout, "\nOk\nPRINT 6*7\n 42\nOk\n")
        self.assertIn(":3: expected `43`", done.stderr)

    def test_a_jump_that_nothing_serves_fails(self):
        done = self.script("poke 1000 C3 34 F2", "type E1000", status=1)
        self.assertRegex(done.stderr, ":2: .*F234.*--basic-rom")

    def test_save_and_restore(self):
        self.script("basic", 'type A$="KEPT"', "save state")
        done = self.script("restore state", "clock", "type PRINT A$", "output")
        self.assertEqual(done.stdout, "0 T\nPRINT A$\nKEPT\nOk\n")
        self.write("state", (self.folder / "state").read_bytes()[:-9])
        self.assertIn(":1: state: ", self.script("restore state", status=2).stderr)

    def test_screenshot(self):
        self.script("screenshot screen.png")
        png = (self.folder / "screen.png").read_bytes()
        self.assertEqual(png[:8], b"\x89PNG\r\n\x1a\n")
        self.assertEqual(struct.unpack(">II", png[16:24]), (768, 576))
        self.assertTrue(any(byte > 4 for byte in zlib.decompressobj().decompress(
            png[png.index(b"IDAT") + 4:], 768 * 3 * 100)), "the banner should light some dots")

    def test_load_and_tape(self):
        self.write("a b.bas", '10 PRINT "LOADED"\n')
        self.script("basic", "load a b.bas", "type RUN", "expect LOADED")
        self.nascom("convert", "a b.bas", "a.cas")
        self.script("basic", "tape a.cas", "type CLOAD", "type RUN", "expect LOADED")


if __name__ == "__main__":
    unittest.main()
