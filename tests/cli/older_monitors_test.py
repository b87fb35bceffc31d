"""Files that get an older monitor by themselves, and programs in EPROM."""
import unittest

from programs import ProgramTest

# rst 28 "HI" 1F 00 / rst 8
GREETING = "EF 48 49 1F 00 CF"
# ld a,(1) / call B2HEX / call SPACE / call CRLF / jp 0286
CALLER = "3A 01 00 CD 44 02 CD 3C 02 CD 40 02 C3 86 02"
# ld hl,B000 / inc (hl) / ld a,(hl) / scal B2HEX / scal MRET: it changes its own first byte.
SPOILER = "21 00 B0 34 7E DF 68 DF 5B"


class Files(ProgramTest):
    def dump(self, address, code, name="p.nas"):
        data = bytes.fromhex(code)
        rows = (f"{address + at:04X} {data[at:at + 8].hex(' ').upper()}\n"
                for at in range(0, len(data), 8))
        return self.write(name, "".join(rows))


class OlderMonitors(Files):
    def test_a_program_just_after_nasbugs_workspace_gets_nasbug(self):
        self.assertEqual(self.nascom("run", self.dump(0x0C50, GREETING)).stdout, "HI\n")

    def test_it_starts_at_its_first_byte_though_it_covers_1000(self):
        self.assertEqual(self.nascom("run", self.dump(0x0C50, GREETING + " 76" * 1024)).stdout,
                         "HI\n")

    def test_three_of_nasbugs_routines_are_a_sign_and_two_are_not(self):
        self.assertEqual(self.nascom("run", self.dump(0x1000, CALLER)).stdout, "33 \n")
        done = self.nascom("run", self.dump(0x1000, "00 CD 44 02 CD 44 02 C3 86 02"), status=1)
        self.assertIn("written for NASBUG", done.stderr)

    def test_the_users_monitor_is_kept_with_a_warning(self):
        done = self.nascom("run", "--fit", "nas-sys-3", self.dump(0x1000, CALLER), status=1)
        self.assertIn("seems to be for nasbug", done.stderr)

    def test_a_tape_from_nasbugs_g_starts_itself_under_nasbug(self):
        sent = self.script("fit nasbug", f"poke 2000 76 {GREETING}", "type G2000 2007 2001",
                           "serial").stdout
        self.assertEqual(self.nascom("run", self.write("g.cas", bytes.fromhex(sent))).stdout,
                         "HI\n")

    def test_basic_gets_nas_sys_1_by_a_doke_of_its_tables(self):
        for statement, version in (("DOKE 3187,1919", 178), ("DOKE3189, 19 22", 178),
                                   ("DOKE 3187,1913", 254), ("DOKE 3189,1916", 254),
                                   ("DOKE 3200,1919", 254), ('A$="DOKE 3187,1919"', 254)):
            with self.subTest(statement):
                listing = self.write("p.bas", f"10 {statement}\n20 PRINT PEEK(6)\n")
                self.assertEqual(self.nascom("run", listing).stdout, f" {version} \n")

    def test_run_gives_basic_its_input_under_nasbug(self):
        listing = self.write("p.bas", "10 INPUT A\n20 PRINT 2*A;PEEK(1)\n")
        self.assertIn(" 42  51 \n", self.nascom("run", "--fit", "nasbug", listing,
                                                typed="21\n").stdout)

    def test_a_file_is_disassembled_with_its_monitors_names(self):
        self.assertRegex(self.nascom("disassemble", self.dump(0x1000, CALLER)).stdout,
                         r"(?s)B2HEX +EQU 0244H.*CALL B2HEX")


class Eprom(Files):
    def test_a_program_cannot_change_itself(self):
        name = self.dump(0xB000, SPOILER)
        self.assertIn("22--", self.script(f"load {name}", "type Y", "output").stdout)
        self.assertIn("21--", self.script("type Y", "output", options=("--eprom", name)).stdout)

    def test_it_outlasts_switching_off_and_is_in_snapshots(self):
        options = ("--eprom", self.write("a@b.bin", b"\x12\x34") + "@B001", "--ram", "16K",
                   "--eprom", self.dump(0x2000, "56"))
        look = ("poke B001 00", "poke 2000 00 78", "peek B000 4", "peek 2000 2")
        expected = "FF 12 34 FF\n56 78\n"
        self.assertEqual(self.script("fit nasbug", "save s", *look, options=options).stdout,
                         expected)
        self.assertEqual(self.script("load s", *look).stdout, expected)

    def test_basic_finds_its_memory_ends_there(self):
        listing = self.write("p.bas", "10 PRINT DEEK(4271)\n")
        done = self.nascom("run", listing, "--eprom", self.dump(0x4000, SPOILER))
        self.assertEqual(done.stdout, " 16383 \n")

    def test_a_file_that_cannot_be_an_eprom_is_refused_by_name(self):
        for name, cause in ((self.dump(0x0C80, SPOILER), "1000-DFFF"), ("none.nas", "No such"),
                            (self.write("r.bin", bytes(2)) + "@DFFF", "1000-DFFF")):
            self.assertRegex(self.script(options=("--eprom", name), status=2).stderr,
                             f"{name}: .*{cause}")


if __name__ == "__main__":
    unittest.main()
