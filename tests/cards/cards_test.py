"""The colour card and the CP/M machine, from the command line. cpmtools gives a second opinion."""
import random
import subprocess
import unittest

from programs import BUILD, SOURCE, ProgramTest

TRACK = 10 * 512
DISKDEFS = "".join(f"diskdef {name}\n seclen 512\n tracks {tracks}\n sectrk 10\n"
                   f" blocksize {block}\n maxdir 128\n skew 0\n boottrk 2\n os 2.2\nend\n"
                   for name, tracks, block in (("small", 70, 2048), ("large", 160, 4096)))
SYSTEM = (BUILD / "tests/cards/system.bin").read_bytes()


def in_sequence(image):
    """An image of 80 cylinders, with all of side 0 first."""
    tracks = [image[at:at + TRACK] for at in range(0, len(image), TRACK)]
    return b"".join(tracks[0::2] + tracks[1::2])


class Disks(ProgramTest):
    def disk(self, name, boot_sector=b"", tracks=160):
        return self.write(name, boot_sector.ljust(tracks * TRACK, b"\xE5"))

    def cpmtools(self, program, *arguments):
        self.write("diskdefs", DISKDEFS)
        subprocess.run([program, "-T", "raw", "-f", *arguments], cwd=self.folder, check=True)

    def read(self, name):
        return (self.folder / name).read_bytes()


class Booting(Disks):
    def test_a_system_disk_of_either_size_boots_with_no_option(self):
        for tracks in 70, 160:
            done = self.nascom("run", self.disk("cpm.img", SYSTEM, tracks), "--screen",
                               typed="Hello, {world}\n")
            self.assertEqual(done.stdout, "READY\nHello, {world}\n")

    def test_the_system_disk_may_be_named_second(self):
        done = self.nascom("run", self.disk("data.img"), self.disk("cpm.img", SYSTEM), "--screen")
        self.assertEqual(done.stdout, "READY\n")

    def test_a_program_is_started_by_its_name_on_its_drive(self):
        self.disk("cpm.img", SYSTEM)
        self.disk("data.img")
        # It calls three addresses that would otherwise mark it as NASBUG's.
        self.write("p.com", bytes.fromhex("CD 44 02 CD 3C 02 CD 40 02"))
        for place, command in (("cpm.img:P.COM", "A:P"), ("data.img:Q.COM", "B:Q"),
                               ("data.img:R.COM[12]", "B:RR 12")):  # ours has no line feed
            self.nascom("convert", "p.com", place)
            others = ["cpm.img"] if place.startswith("data") else []
            self.assertEqual(self.nascom("run", place, *others, "--screen").stdout,
                             f"READY\n{command}\n")

    def test_a_disk_that_cannot_boot_says_why(self):
        for boot_sector, cause in ((b"", "holds no CP/M system"), (b"GG\x31", "other hardware"),
                                   (b"80\xC7", "does not start"),
                                   (b"80\x18\xFE", "does not start")):
            done = self.nascom("run", self.disk("bad.img", boot_sector), status=2)
            self.assertRegex(done.stderr, f"^bad.img: .*{cause}")

    def test_a_monitor_image_gives_way_and_a_chosen_monitor_does_not(self):
        self.disk("cpm.img", SYSTEM)
        image = self.write("monitor.bin", b"\x76" * 2048)
        self.assertEqual(self.nascom("run", "cpm.img", "-m", image, "--screen").stdout, "READY\n")
        self.assertIn("needs map80", self.nascom("run", "cpm.img", "--fit", "nasbug",
                                                 status=2).stderr)

    def test_each_of_two_disks_of_one_name_is_written_back_to_its_own_file(self):
        # The boot sector shows a character, waits half a minute, and fills sector 1 with 55.
        writer = bytes.fromhex("38 30  3E 41 D3 EC 32 00 48  16 46 0B 78 B1 20 FB 15 20 F8"
                               "3E 01 D3 E4 D3 E2 3E A8 D3 E0"
                               "DB E4 B7 28 FB F2 2B 0C 3E 55 D3 E3 18 F2  76")
        for folder in "a", "b":
            (self.folder / folder).mkdir()
        data = self.read(self.disk("a/d.img"))
        self.nascom("run", "--write-disks", "a/d.img", self.disk("b/d.img", writer))
        self.assertEqual(self.read("a/d.img"), data)
        self.assertEqual(self.read("b/d.img")[512:1024], b"\x55" * 512)


class Files(Disks):
    FILES = {f"f{size}.dat": random.Random(size).randbytes(size) for size in (128, 16512, 70016)}

    def test_cpmtools_reads_what_we_write(self):
        self.nascom("convert", self.write("note.txt", "one\ntwo\n"), "large.img:NOTE.TXT",
                    "--to", "map80")
        self.disk("small.img", tracks=70)
        for size in "small", "large":
            for name, content in self.FILES.items():
                self.nascom("convert", self.write(name, content), f"{size}.img:{name}")
        self.write("large.img", in_sequence(self.read("large.img")))
        for size in "small", "large":
            for name, content in self.FILES.items():
                self.cpmtools("cpmcp", size, f"{size}.img", f"0:{name}", "back")
                self.assertEqual(self.read("back"), content)
        self.cpmtools("cpmcp", "large", "-t", "large.img", "0:note.txt", "back")
        self.assertEqual(self.read("back"), b"one\ntwo\n")

    def test_we_read_what_cpmtools_writes(self):
        files = {**self.FILES, "p.com": b"\xC9" * 256,
                 "m.bas": b"10 print a$\r\n".ljust(128, b"\x1A")}
        for size, tracks in ("small", 70), ("large", 160):
            self.disk("d.img", tracks=tracks)
            for name, content in files.items():
                self.cpmtools("cpmcp", size, "d.img", self.write(name, content), "0:")
            self.assertRegex(self.nascom("info", "d.img").stdout, r"P\.COM .*0100-01FF")
            for name, content in files.items():
                self.nascom("convert", f"d.img:{name}", f"back-{name}")
                self.assertEqual(self.read(f"back-{name}"), content)


class Colour(ProgramTest):
    def test_the_example_paints_a_blue_sky_and_a_yellow_sun(self):
        sunset = SOURCE / "examples/sunset.bas"
        self.nascom("run", sunset, "--screenshot", "sunset.png")
        self.assertEqual(subprocess.run(
            ["ffmpeg", "-v", "error", "-i", "sunset.png", "-vf", "crop=1:1:iw*0.55:ih*0.4",
             "-f", "rawvideo", "-pix_fmt", "rgb24", "-"],
            cwd=self.folder, check=True, capture_output=True).stdout[:2], b"\xFF\xFF")
        sky = self.script("fit avc", "basic", f"load {sunset}", "type RUN",
                          *(f"pixel {x} 0" for x in range(4))).stdout
        self.assertEqual(set(sky.split()), {"0", "4"})

    def test_a_disk_gets_the_card_for_any_of_its_programs(self):
        probe = self.write("probe.bas", "10 OUT 176,14:OUT 177,55:PRINT INP(177)\n")
        self.nascom("convert", probe, "plain.dsk:PROBE", "--to", "nasdos")
        self.nascom("convert", probe, "colour.dsk:PROBE", "--to", "nasdos")
        self.nascom("convert", self.write("draw.bas", "10 SET MODE 1\n"), "colour.dsk:DRAW")
        for arguments, answer in ((["plain.dsk:PROBE"], 255), (["colour.dsk:PROBE"], 55),
                                  (["plain.dsk:PROBE", "colour.dsk"], 55)):
            self.assertIn(f" {answer} \n", self.nascom("run", *arguments).stdout)


if __name__ == "__main__":
    unittest.main()
