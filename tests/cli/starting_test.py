"""Finding where a program starts, and fitting the ROM images that come with it."""
import json
import random
import unittest

from programs import ProgramTest
from zip_test import zipped

RETURN_TO_MONITOR = b"\xdf\x5b"


def prints(text):
    return b"\xef" + text.encode() + b"\r\0"


def game(title):
    """Sets a stack, clears the screen, shows a title and then echoes keys for ever."""
    return b"\x31\x00\x10" + prints("\f" + title) + b"\xcf\xf7\x18\xfc"


def font(top_line=0x7E):
    """A space, and a box for every other character."""
    box = bytes([top_line, *[0x42] * 7, 0x7E]).ljust(16, b"\0")
    return box * 32 + bytes(16) + box * 223


def monitor(letter):
    """Puts a letter at the top of the screen, and stops."""
    code = b"\x31\x00\x10\x3e" + letter.encode() + b"\x32\xca\x0b\x18\xfe"
    return (code.ljust(0x66, b"\0") + b"\xc3\x7d\x0c").ljust(0x800, b"\0")


class StartingTest(ProgramTest):
    def dump(self, address, code):
        self.write("code.bin", code)
        return self.nascom("convert", "code.bin", "-", "--to", "nas", "--address", address).stdout

    def described(self, name):
        return json.loads(self.nascom("info", "--json", name).stdout)["files"][0]

    def screen(self, *names):
        return self.nascom("run", "--screen", *names, status=3).stdout


class FindingTheStart(StartingTest):
    def test_a_start_behind_data_is_found(self):
        self.write("game.nas", self.dump("1000", b"\xe7" * 0x123 + game("THE TITLE")))
        self.assertIn("THE TITLE", self.screen("game.nas"))
        self.assertIn(", starts at 1123", self.nascom("info", "game.nas").stdout)
        self.assertFalse(self.described("game.nas")["start_is_guess"])

    def test_a_start_behind_random_bytes_is_found_the_same_way_each_time(self):
        chance = random.Random(1979)
        for _ in range(5):
            data = b"\xe7" + chance.randbytes(chance.randrange(50, 600)) + b"\xe7" * 4
            self.write("game.nas", self.dump("2000", data + game("THE TITLE")))
            self.assertEqual(self.described("game.nas")["start"], 0x2000 + len(data))
            self.assertEqual(self.described("game.nas"), self.described("game.nas"))

    def test_the_first_byte_is_taken_if_1000_is_only_data(self):
        self.write("game.nas", self.dump("0C80", game("THE TITLE").ljust(0x400, b"\xe7")))
        self.assertEqual(self.described("game.nas")["start"], 0xC80)

    def test_the_middle_of_a_routine_is_passed_over_though_it_leads_to_the_prompt(self):
        routine = (b"\xd6\x3f" + prints("?") + b"\x18\x12").ljust(16, b"\0")
        opening = b"\xc3\x13\x10" + b"\xcd\x30\x10" + prints(">") + b"\xcf\xf7\x18\xf8"
        self.write("tool.nas", self.dump("1000", (routine + opening).ljust(48, b"\0") + b"\xc9"))
        self.assertEqual(self.described("tool.nas")["start"], 0x1010)

    def test_a_program_that_works_keeps_the_usual_address(self):
        code = prints("USAGE") + RETURN_TO_MONITOR + game("AN UNUSED ROUTINE")
        self.write("tool.nas", self.dump("1000", code))
        self.assertEqual(self.nascom("run", "tool.nas").stdout, "USAGE\n")

    def test_notes_in_a_zip_file_choose_between_two_that_work(self):
        program = self.dump("1000", game("EDITOR").ljust(0x80, b"\0") + game("PLAYER"))
        for notes in ("Type E1080 to play.", "Execute at 1080H\r\n".encode("utf-16")):
            self.write("game.zip", zipped({"game.nas": program, "README.TXT": notes}))
            self.assertIn("PLAYER", self.screen("game.zip"))
        self.write("two.zip", zipped({"a.nas": program, "b.nas": program, "b.txt": "E 1080"}))
        self.assertIn("EDITOR", self.screen("two.zip:a.nas"))
        self.assertIn("PLAYER", self.screen("two.zip:b.nas"))

    def test_the_option_wins(self):
        self.write("two.nas", self.dump("1000", game("EDITOR").ljust(0x80, b"\0") + game("PLAYER")))
        self.assertIn("PLAYER", self.screen("two.nas", "--start", "1080"))

    def test_running_off_into_empty_memory_is_explained(self):
        self.write("data.nas", self.dump("1000", b"\x01\x02\x03" * 8))
        self.assertIn("probably starts at 1000", self.nascom("info", "data.nas").stdout)
        self.assertRegex(self.nascom("run", "data.nas", status=3).stderr,
                         "data.nas: warning: from 1000 .*empty memory.*--start")


class FittingRoms(StartingTest):
    def setUp(self):
        super().setUp()
        self.program = self.dump("1000", game("THE TITLE"))
        self.write("game.nas", self.program)
        self.write("font.rom", font())

    def picture(self, *names):
        self.screen("--screenshot", "screen.png", *names)
        return (self.folder / "screen.png").read_bytes()

    def test_each_is_known_by_its_content(self):
        keywords = bytes(0x143) + b"\xc5ND\xc6OR\xceEXT"
        for rom, address, image in (("font", "9000", font()), ("monitor", "0", monitor("M")),
                                    ("basic", "E000", keywords.ljust(0x2000, b"\0"))):
            self.assertEqual(self.described(self.write("raw", image))["rom"], rom)
            self.assertEqual(self.described(self.write("d", self.dump(address, image)))["rom"], rom)
        self.assertIsNone(self.described("game.nas")["rom"])

    def test_a_program_of_a_rom_s_size_is_no_rom(self):
        code = game("THE TITLE").ljust(0x800, b"\0")
        self.assertIsNone(self.described(self.write("big.nas", self.dump("1000", code)))["rom"])
        self.assertIn("--address", self.nascom("info", self.write("b", code), status=2).stderr)

    def test_a_font_beside_a_program_or_packed_with_it_is_fitted(self):
        wanted = self.picture("game.nas", "--font-rom", "font.rom")
        self.assertNotEqual(self.picture("game.nas"), wanted)
        self.write("game.zip", zipped({"GAME.NAS": self.program, "CG.NAS": self.dump("0", font())}))
        self.write("game.bin", game("THE TITLE"))
        for names in (("game.nas", "font.rom"), ("font.rom", "game.nas"), ("game.zip",),
                      ("game.bin", "font.rom", "--address", "1000")):
            self.assertEqual(self.picture(*names), wanted, names)

    def test_the_user_s_own_font_wins(self):
        self.write("game.zip", zipped({"game.nas": self.program, "chars.rom": font(0x18)}))
        self.assertEqual(self.picture("game.zip", "font.rom"), self.picture("game.nas", "font.rom"))

    def test_another_program_s_font_is_left_alone(self):
        members = {"a.nas": self.program, "b.nas": self.program, "b.rom": font()}
        self.write("all.zip", zipped(members))
        self.assertEqual(self.picture("all.zip:a.nas"), self.picture("game.nas"))
        self.assertEqual(self.picture("all.zip:b.nas"), self.picture("game.nas", "font.rom"))

    def test_a_rom_alone_is_no_program_to_run(self):
        self.assertIn("ROM image", self.nascom("run", "font.rom", status=2).stderr)

    def test_a_monitor_is_fitted_when_it_is_started(self):
        self.write("monitor.rom", monitor("M"))
        done = self.script("limit 100000", "start monitor.rom", "peek 0BCA 1")
        self.assertIn("4D", done.stdout)


if __name__ == "__main__":
    unittest.main()
