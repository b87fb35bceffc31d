"""Disks that the tests make themselves: booting, saving, and putting files on them."""
import os
import random
import resource
import subprocess
import time
import unittest
import zipfile

from programs import NASCOM, PATIENCE, ProgramTest

# Just enough of a PolyDos system disk. Exec asks for NAME.EX:D, and loads and starts that file.
EXEC = b"Exec" + bytes.fromhex(
    "3E 7F 32 00 C2"                                 # the cursor's code
    "EF 0D 24 00  DF 63 13"                          # prompt, and read a line
    "21 55 C0 06 04 DF 85 DF 8A"                     # CFS
    "DF 83 DF 8A  06 30 DF 86 DF 8A"                 # RDIR and LOOK
    "3A 63 C0 47 ED 5B 61 C0 2A 65 C0 DF 81 DF 8A"   # DRD
    "2A 67 C0 E9")
EMSG = b"Emsg" + bytes.fromhex("DF 68 C9")  # prints the error's number

HELLO = b"\xefHELLO\r\0\xdf\x5b"
# Saves 3000-30FF as the PolyDos file NEW.GO on drive 0, by RDIR, DWR and ENTER.
SAVER = bytes.fromhex(
    "0E 00 DF 83 DF 8A  ED 5B 14 C4 ED 53 2C 20  21 00 30 06 01 DF 82 DF 8A"
    "21 20 20 DF 87 DF 8A DF 5B") + b"NEW     GO" + bytes.fromhex("0000 0000 0100 0030 0030")


class DiskTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("game.bas", "10 PRINT 22/7\n")

    def read(self, name):
        return (self.folder / name).read_bytes()

    def put_code(self, target, code, address="2000", *options, status=0):
        return self.nascom("convert", self.write("code.bin", code), target, "--address", address,
                           "--start", address, *options, status=status)

    def blank(self, name, system="nasdos"):
        self.nascom("convert", "blank", name, "--to", system)
        return name

    def system_disk(self, name="system.dsk", system="polydos2"):
        self.put_code(f"{name}:Exec.OV", EXEC, "C800", "--to", system)
        self.put_code(f"{name}:Emsg.OV", EMSG, "C800")
        return name

    def names_on(self, image):
        return [line.split()[1] for line in self.nascom("info", image).stdout.splitlines()[1:]]

    def images(self):
        return sorted(path.name for path in self.folder.glob("*.dsk"))


class NasDos(DiskTest):
    def test_format_save_copy_and_load(self):
        self.script("fit nasdos", "disk 0 blank", "disk 1 blank", "type D",
                    "type ]F0:FIRST:", "keys Y2", "expect 4C-184A", "type ]F3:SECOND:", "keys Y1",
                    "poke 2000 " + HELLO.hex(" "), "type ]O:HELLO:2000 2010 2000",
                    "poke 2000 00 00", "type ]L:HELLO:", "type ]O3:COPY:2000 2010 2000",
                    "type J", "type 40000", "type 10 PRINT 6*7", "type ]B:SUM:",
                    "image 0 first.dsk", "image 1 second.dsk")
        self.assertEqual(self.names_on("first.dsk"), ["HELLO", "SUM"])
        self.assertEqual(self.nascom("run", "first.dsk:sum").stdout, " 42 \n")
        self.assertEqual(self.nascom("run", "second.dsk:copy").stdout, "HELLO\n")

    def test_a_protected_disk(self):
        self.script(f"start {self.blank('d.dsk')}", "protect 0",
                    "type ]O:A:2000 2100 2000", "expect Err.40 @ 0E00 00/03/00",
                    "type ]F:NEW:", "keys Y1", "expect Err.40 @ 0E00 00/02/00", "image 0 after.dsk")
        self.assertEqual(self.read("after.dsk"), self.read("d.dsk"))

    def test_a_program_that_is_started_by_name_can_use_its_disk(self):
        self.write("log.bas", '10 DOKE 4100,-10234:F$="LOG     ":A$="KEPT":B$="--"+"--"\n'
                              "20 A=USR(11),F$:IF A THEN A=USR(13),F$:A=USR(32),A$:A=USR(41):END\n"
                              "30 A=USR(22):A=USR(22),B$:PRINT B$\n")
        self.nascom("convert", "log.bas", "d.dsk:PROGRAM", "--to", "nasdos")
        self.assertEqual(self.nascom("run", "d.dsk:program", "--write-disks").stdout, "")
        self.assertEqual(self.nascom("run", "d.dsk:program").stdout, "KEPT\n")

    def test_a_file_grows_when_the_original_makes_it_grow(self):
        for writing, size in (("FOR I=1 TO 128:A=USR(32),A$:NEXT", 256),
                              ("FOR I=1 TO 128:A=USR(32),A$:NEXT:A=USR(41)", 512),
                              ("A=USR(33),A$", 512), ("DOKE 3365,1:A=USR(33),A$", 512)):
            self.write("fill.bas", '10 DOKE 4100,-10234:DOKE 3367,1:F$="DATA    ":A$="X"\n'
                                   f"20 A=USR(13),F$:{writing}\n")
            (self.folder / "d.dsk").unlink(missing_ok=True)
            self.nascom("convert", "fill.bas", "d.dsk", "--to", "nasdos")
            self.nascom("run", "d.dsk:fill", "--write-disks")
            self.assertIn(f"{size} bytes", self.nascom("info", "d.dsk:data").stdout)

    def test_the_extension_that_a_program_was_written_under_is_loaded_first(self):
        self.put_code("d.dsk:EXTENDER", b"\xefEXTENDED\r\0\xc9", "9000", "--to", "nasdos")
        self.script("fit nasdos", "disk 0 d.dsk", "type D", "type J", "type 30000",
                    "poke 1055 00 90", "type 10 SET", "type ]B1:USES SET:", "image 0 d.dsk")
        self.assertEqual(self.nascom("run", "d.dsk:USES SET").stdout, "EXTENDED\n")

    def test_more_images_go_into_the_next_drives(self):
        self.put_code("b.dsk:HELLO", HELLO, "2000", "--to", "nasdos")
        done = self.nascom("run", self.blank("a.dsk"), "b.dsk", typed="]E2:HELLO:\n")
        self.assertIn("\nHELLO\n", done.stdout)
        done = self.nascom("run", *["a.dsk"] * 5, status=2)
        self.assertIn("only 4 drives", done.stderr)

    def test_saved_basic_has_the_step_that_the_original_calls_to_divide(self):
        """It subtracts the bytes at 1012, 100E and 100A from B, H and L, and keeps C and DE."""
        self.nascom("convert", "game.bas", "d.dsk:CONVERT", "--to", "nasdos")
        self.script("fit nasdos", "disk 0 d.dsk", "type D", "type J", "type 40000", "type 10 END",
                    "type ]B:SAVED:", "image 0 d.dsk")
        for name in ("CONVERT", "SAVED"):
            done = self.script("start d.dsk", f"type ]L:{name}:",
                               "poke 100A 02", "poke 100E 20", "poke 1012 31", "poke 1015 5A",
                               "poke 2000 01 77 31 11 88 99 21 01 20 37 CD 09 10 76",
                               "limit 1000000", "type E2000", "regs")
            self.assertRegex(done.stdout, r"AF=5A.. BC=FF77 DE=9988 HL=FFFF .*C\n")


class PolyDos(DiskTest):
    def test_each_version_boots_saves_and_loads(self):
        for system in ("polydos2", "polydos3", "polydos4"):
            disk = self.system_disk(f"{system}.dsk", system)
            self.put_code(f"{disk}:SAVER", SAVER)
            self.script(f"fit {system}", f"start {disk}", "poke 3000 " + HELLO.hex(" "),
                        "type SAVER.GO", "mark", "type SAVER.GO", "expect 31", "image 0 out.dsk")
            self.assertEqual(self.nascom("run", "out.dsk:new").stdout, "HELLO\n")

    def test_a_program_starts_though_the_system_hangs(self):
        self.put_code("d.dsk:Exec.OV", b"Exec\x18\xFE", "C800", "--to", "polydos2")
        self.put_code("d.dsk:HELLO", HELLO)
        done = self.nascom("run", "d.dsk:HELLO")
        self.assertEqual(done.stdout, "HELLO\n")
        self.assertIn("loaded without it", done.stderr)

    def test_a_program_for_nasbug_starts_without_the_system(self):
        disk = self.system_disk("d.dsk", "polydos2")
        self.put_code(f"{disk}:HI", bytes.fromhex("EF 48 49 1F 00 CF"), "0C50")
        self.assertEqual(self.nascom("run", "d.dsk:HI").stdout, "HI\n")

    def test_a_disk_with_no_system(self):
        self.put_code("games.dsk:HELLO", HELLO, "2000", "--to", "polydos2")
        self.put_code("games.dsk:SIZE", bytes.fromhex("0E 00 DF 80 DF 66 DF 5B"))
        self.assertIn("holds no PolyDos system", self.nascom("run", "games.dsk", status=2).stderr)
        self.assertEqual(self.nascom("run", "games.dsk:hello").stdout, "HELLO\n")
        system = self.system_disk()
        self.assertEqual(self.nascom("run", "games.dsk:size", system).stdout.strip(), "04EC")
        done = self.nascom("run", "games.dsk", system, typed="HELLO.GO:0\n")
        self.assertEqual(done.stdout, "$HELLO.GO:0\nHELLO\n\n$")

    def test_a_program_that_loads_over_the_stack_is_lifted_off(self):
        disk = self.system_disk()
        self.put_code(f"{disk}:LOW", HELLO.ljust(0x400, b"\x76"), "0E00")
        self.assertEqual(self.nascom("run", f"{disk}:low").stdout, "HELLO\n")

    def test_polling_and_printing_take_the_time_of_the_original(self):
        """Each call is made 256 times. The figures are from PolyDos 2's own ROM."""
        disk = self.system_disk()
        for call, t_states in (("DF 62", 2649), ("21 0A 09 22 29 0C 3E 41 DF 65", 541)):
            loop = f"06 00 C5 {call} C1 10 {252 - len(call.split()):X} DF 7B"
            self.put_code(f"{disk}:LOOP", bytes.fromhex("DF 7B" + loop), "2000", "--replace")
            done = self.script(f"start {disk}:loop", "mark", "keys A", "clock")
            self.assertAlmostEqual(int(done.stdout.split()[0]) / 256, t_states, delta=70)

    def test_blink_hides_its_own_cursor_and_gives_its_place(self):
        disk = self.system_disk()
        self.put_code(f"{disk}:KEY", bytes.fromhex("EF 0C 00 16 55 DF 7B 76"))
        done = self.script(f"start {disk}:key", "run 1000", "screen", "limit 100000", "keys A",
                           "regs")
        self.assertRegex(done.stdout, r"\A\s*PC=.* DE=55.. HL=080A")


class Saving(DiskTest):
    SAVE = "]O:NEW:2000 2100 2000\n"

    def test_a_changed_disk_goes_to_a_new_file(self):
        before = self.read(self.blank("d.dsk"))
        self.nascom("run", "d.dsk", typed="]D\n")
        self.assertEqual(self.images(), ["d.dsk"])
        for number in (1, 2):
            self.assertIn(f"d-{number}.dsk", self.nascom("run", "d.dsk", typed=self.SAVE).stderr)
            self.assertEqual(self.names_on(f"d-{number}.dsk"), ["NEW"])
        self.assertEqual(self.read("d.dsk"), before)
        self.assertEqual(list(self.folder.glob(".nascom*")), [])

    def test_writing_back(self):
        self.nascom("run", self.blank("a.dsk"), self.blank("b.dsk"), "--write-disks",
                    typed=self.SAVE.replace("O:", "O2:"))
        self.assertEqual([self.names_on(image) for image in self.images()], [[], ["NEW"]])

    def test_a_disk_from_a_zip_file_is_not_written_back(self):
        with zipfile.ZipFile(self.folder / "all.zip", "w") as archive:
            archive.write(self.folder / self.blank("d.dsk"), "games.dsk")
        before = self.read("all.zip")
        self.nascom("run", "all.zip", "--write-disks", typed=self.SAVE)
        self.assertEqual((self.read("all.zip"), self.names_on("games-1.dsk")), (before, ["NEW"]))

    def test_a_failed_save_loses_nothing(self):
        before = self.read(self.blank("d.dsk"))
        done = self.nascom(
            "run", "d.dsk", "--write-disks", typed=self.SAVE, status=2,
            env={**os.environ, "XDG_STATE_HOME": str(self.folder / "state")},
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100000, 100000)))
        self.assertIn("d.dsk: cannot write", done.stderr)
        self.assertEqual((self.images(), self.read("d.dsk")), (["d.dsk"], before))

    def kill_while_saving(self, changes, options):
        """Kills a run once the names in the folder have been seen to change that many times."""
        with subprocess.Popen([NASCOM, "run", "d.dsk", *options], cwd=self.folder,
                              stdin=subprocess.PIPE, stdout=subprocess.DEVNULL,
                              stderr=subprocess.DEVNULL) as process:
            names = set(os.listdir(self.folder))
            process.stdin.write(self.SAVE.encode())
            process.stdin.close()
            deadline = time.monotonic() + PATIENCE
            while changes > 0 and process.poll() is None:
                self.assertLess(time.monotonic(), deadline)
                before, names = names, set(os.listdir(self.folder))
                changes -= names != before
            process.kill()

    def test_after_a_kill_each_image_is_the_old_one_or_the_new_one(self):
        old = self.read(self.blank("d.dsk"))
        self.nascom("run", "d.dsk", "--write-disks", typed=self.SAVE)
        new = self.read("d.dsk")
        for changes in (1, 2, 3) * 3:
            for options in ([], ["--write-disks"]):
                self.write("d.dsk", old)
                self.kill_while_saving(changes, options)
                for image in self.images():
                    self.assertTrue(self.read(image) in (old, new), image)


class Converting(DiskTest):
    def test_a_name_that_is_taken(self):
        self.write("other.bas", "10 PRINT 1\n")
        for system, name in (("nasdos", "GAME"), ("polydos2", "GAME.BS")):
            disk = f"{system}.dsk"
            self.nascom("convert", "game.bas", disk, "--to", system)
            before = self.read(disk)
            done = self.nascom("convert", "other.bas", f"{disk}:{name}", status=2)
            self.assertIn("--replace", done.stderr)
            self.assertEqual(self.read(disk), before)
            self.nascom("convert", "other.bas", f"{disk}:{name}", "--replace")
            self.assertEqual(self.names_on(disk), [name])
            self.assertEqual(self.nascom("list", f"{disk}:{name}").stdout, "10 PRINT 1\n")

    def test_a_file_from_a_disk_keeps_its_name(self):
        self.nascom("convert", self.system_disk() + ":exec", "same.dsk", "--to", "polydos3")
        self.nascom("convert", "system.dsk:1", "other.dsk", "--to", "nasdos")
        self.assertEqual(self.names_on("same.dsk") + self.names_on("other.dsk"),
                         ["Exec.OV", "EXEC"])

    def test_several_at_once_all_get_their_files_on(self):
        names = [f"F{number}" for number in range(6)]
        for process in [subprocess.Popen([NASCOM, "convert", "game.bas", f"d.dsk:{name}", "--to",
                                          "nasdos"], cwd=self.folder) for name in names]:
            self.assertEqual(process.wait(PATIENCE), 0)
        self.assertEqual(sorted(self.names_on("d.dsk")), names)

    def test_a_disk_is_filled_and_loses_nothing(self):
        chance = random.Random(2)
        for system, count in (("nasdos", 12), ("polydos2", 6)):
            disk = self.blank(f"{system}.dsk", system)
            files = [chance.randbytes(0xC000) for _ in range(count)]
            for number, code in enumerate(files):
                self.put_code(f"{disk}:F{number}", code, "1000")
            before = self.read(disk)
            done = self.put_code(f"{disk}:MORE", files[0], "1000", status=2)
            self.assertIn("the disk is full", done.stderr)
            self.assertEqual(self.read(disk), before)
            for number, code in enumerate(files):
                self.nascom("convert", f"{disk}:F{number}", "back.bin")
                self.assertTrue(self.read("back.bin") == code)

    def test_an_image_is_made_only_when_asked_for(self):
        self.assertIn("--to", self.nascom("convert", "game.bas", "d.dsk", status=2).stderr)
        self.blank("d.dsk")
        self.nascom("convert", "blank", "d.dsk", "--to", "polydos2", status=2)
        self.assertEqual(len(self.read("d.dsk")), 655360)

    def test_a_damaged_image_can_be_read_but_not_added_to(self):
        self.nascom("convert", "game.bas", "d.dsk:GOOD.BS", "--to", "polydos2")
        image = self.read("d.dsk")
        self.write("short.dsk", image[:5000])
        self.write("damaged.dsk", image[:0x16] + b"\xff\xff" + image[0x18:])
        for name, cause in (("short.dsk", "cut short"), ("damaged.dsk", "directory is damaged")):
            done = self.nascom("list", f"{name}:good")
            self.assertEqual(done.stdout, "10 PRINT 22/7\n")
            self.assertIn(cause, done.stderr)
            self.assertIn(cause, self.nascom("convert", "game.bas", name, status=2).stderr)

    def test_no_file_is_written_over_because_its_entry_is_odd(self):
        self.nascom("convert", "game.bas", "d.dsk:GOOD.BS", "--to", "polydos2")
        image = self.read("d.dsk")
        self.write("d.dsk", image[:0x14] + b"\x04" + image[0x15:0x1E] + b"\xfe" + image[0x1F:])
        self.assertIn("damaged", self.nascom("convert", "game.bas", "d.dsk", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
