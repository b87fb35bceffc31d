"""What must hold in the terminal and in the window alike."""
import os
import signal
import zipfile

from programs import NASCOM

PROGRAM = '10 A=2^3*5+2:PRINT "@";A:PRINT "go"\n20 GOTO 20\n'

# Follows the minus key, and says HELD only if it stays down for much longer than a tap would.
HOLDING_PROGRAM = """10 PRINT "READY"
20 IF INP(0) AND 4 THEN 20
30 FOR I=1 TO 200:IF INP(0) AND 4 THEN PRINT "TOO SOON":END
40 NEXT:PRINT "HELD"
50 IF (INP(0) AND 4)=0 THEN 50
60 PRINT "LET GO":GOTO 60
"""


class EitherFrontEnd:
    def setUp(self):
        super().setUp()
        self.app = self.driver(NASCOM, self.folder)
        self.addCleanup(self.app.stop)

    def start(self, *arguments, until="Ok"):
        self.app.start(*arguments)
        self.app.wait_until_up()
        self.app.wait_for_text(until)
        return self.app

    def listing(self, name):
        return self.nascom("list", self.app.wait_for_file(name)).stdout

    def quit(self):
        self.app.press("F4")
        self.assertEqual(self.app.wait_for_exit(), 0)

    def test_type_run_break_save_and_load(self):
        taken = self.folder / self.write("nascom-1.cas", "not to be overwritten")
        app = self.start()
        for line in PROGRAM.lower().splitlines() + ["run"]:
            app.enter(line)
        app.wait_for_text("@ 42\ngo\n")
        app.press("C-c")
        app.wait_for_text("Break in 20\nOk")
        app.enter('csave "p"')
        self.assertEqual(self.listing("nascom-2.cas"), PROGRAM)
        self.assertEqual(taken.read_text(), "not to be overwritten")
        self.quit()

        self.start("-i", "nascom-2.cas")
        app.enter("cload")
        app.wait_for_text("File P Found")
        app.enter("list")
        app.wait_for_text(PROGRAM)

    def test_capitals_and_a_mixed_case_string(self):
        app = self.start()
        app.enter('10 Input A$:if a$="Y" THEN print "Hello, McCoy"')
        app.wait_for_text('10 INPUT A$:IF A$="Y" THEN PRINT "Hello, McCoy"')
        app.press("F9")
        app.wait_for_text("-- NAS-SYS 3 --")
        for line in "Z", "RUN", "Y":
            app.enter(line)
        app.wait_for_text("? Y\nHello, McCoy\nOk")
        for shown in "1Ab", "2aB", "3AB":
            app.press("S-F10")
            app.type(shown[0] + "Ab")
            app.wait_for_text(shown)
        self.quit()
        self.start("--letters", "nascom").type('"Ab')
        app.wait_for_text('"aB')

    def test_paste_500_lines(self):
        text = "".join(f'{line} PRINT "Line {"aB" * (line % 29)}";{line}*2+1:REM @^\n'
                       for line in range(1, 501))
        app = self.start("--tape-out", "out.cas")
        app.paste(text + 'CSAVE "A"\nCLS:LIST 500\n')
        self.assertEqual(self.listing("out.cas"), text)
        app.wait_for_text(text.splitlines()[-1] + "\nOk")

    def test_files_start_and_bad_ones_change_nothing(self):
        self.write("first.bas", '10 INPUT "FIRST";A:PRINT A*2\n')
        self.write("second file.bas", '10 PRINT "SECOND";6*7\n')
        bad = self.folder / self.write("bad.nas", bytes(range(256)))
        app = self.start("first.bas", until="FIRST?")
        app.paste(str(bad))
        app.enter("21")
        app.wait_for_text(" 42\nOk")
        app.press("F3")
        app.type("sec")
        app.press("Tab", "Enter")
        app.wait_for_text("SECOND 42")

    def make_disk(self, name, *programs):
        for program in programs:
            self.write("new.bas", f'10 PRINT "THIS IS {program}"\n')
            new = [] if (self.folder / name).exists() else ["--to", "nasdos"]
            self.nascom("convert", *new, "new.bas", f"{name}:{program}")
        (self.folder / "new.bas").unlink()
        return name

    def pick(self, keys, until):
        self.app.type(keys)
        self.app.press("Enter")
        self.app.wait_for_text(until)

    def test_picking_from_a_zip_file(self):
        with zipfile.ZipFile(self.folder / "pack.zip", "w") as pack:
            pack.writestr("README", "Three games\n")
            pack.writestr("bad.bas", "10 PRINT\n70000 PRINT\n")
            for name in "alpha", "beta", "gamma":
                pack.writestr(f"games/{name}.bas", f'10 PRINT "This is {name}"\n')
            pack.write(self.folder / self.make_disk("more.dsk", "ONE", "TWO"), "more.dsk")
        app = self.start("pack.zip", until="games/gamma.bas")
        self.assertRegex(app.screen(),
                         r"gamma.bas +BASIC program *\n *more.dsk +disk image *\n *README +notes")
        app.enter("bad")
        app.press("C-u")
        self.pick("games/B", "This is beta")
        app.press("F3", "Down", "Enter")
        app.wait_for_text("This is gamma")
        app.press("F3", "PageDown", "PageUp", "Down", "Enter")
        app.wait_for_text("This is alpha")
        app.press("F3", "End", "Up", "Up", "Enter")
        app.wait_for_text("This is gamma")
        app.press("F3")
        self.pick("more", "(the whole disk)")
        self.pick("tw", "THIS IS TWO")

    def test_picking_from_a_folder_and_a_disk(self):
        (self.folder / "disks").mkdir()
        self.make_disk("disks/games.dsk", "ONE", "TWO", "THREE")
        app = self.start("disks", until="disk image")
        self.pick("", "THREE")
        self.assertRegex(app.screen(), r"TWO +BASIC program")
        app.press("Up", "Enter")
        app.wait_for_text("THIS IS THREE")
        app.press("F3")
        self.pick("one", "THIS IS ONE")
        app.press("F3", "Left")
        app.wait_for_text("disk image")
        app.press("Escape")
        app.wait_for_text("THIS IS ONE")

    def test_disks_are_changed_saved_and_resumed(self):
        self.make_disk("b.dsk", "OTHER", "MORE")
        image = self.folder / self.make_disk("a.dsk", "ONE", "TWO")
        before = image.read_bytes()
        app = self.start("a.dsk", until="NAS-DOS")
        app.enter("]o:first:1234 2345 1234")
        self.assertIn("FIRST", self.nascom("info", app.wait_for_file("a-1.dsk")).stdout)
        app.enter("]o:second:1234 2345 1234")
        app.wait_for_text("SECOND:1234 2345 1234\nOk.")
        app.press("S-F8")
        app.enter("b.dsk")
        app.enter("]e:other:")
        app.wait_for_text("THIS IS OTHER")
        self.assertIn("SECOND", self.nascom("info", "a-1.dsk").stdout)
        self.quit()
        self.assertEqual(image.read_bytes(), before)
        self.assertEqual(len(list(self.folder.glob("*.dsk"))), 3)

        (self.folder / "b.dsk").unlink()
        self.start("--resume", until="THIS IS OTHER")
        app.enter("]e:more:")
        app.wait_for_text("THIS IS MORE")

    def test_a_listing_has_string_space_unless_exact(self):
        self.write("long.bas", '10 FOR I=1 TO 99:A$=A$+"X":NEXT:PRINT LEN(A$)\n')
        self.start("long.bas", until=" 99\nOk")
        self.quit()
        self.start("--exact", "long.bas", until="?OS Error in 10")

    def test_watching(self):
        self.write("a.bas", "10 PRINT 1\n70000 PRINT\n")
        app = self.start("--watch", "a.bas")
        self.write("a.bas", '10 PRINT "IN PLACE":END\n')
        app.wait_for_text("IN PLACE\nOk")
        (self.folder / self.write("new", '10 PRINT "RENAMED"\n')).replace(self.folder / "a.bas")
        app.wait_for_text("RENAMED\nOk")

    def test_snapshots_and_resuming(self):
        app = self.start()
        app.enter("a=41:?a")
        app.wait_for_text(" 41\nOk")
        app.press("F2")
        app.wait_for_file("nascom-1.snapshot")
        app.enter("a=76:?a")
        app.wait_for_text(" 76\nOk")
        os.kill(app.pid(), signal.SIGTERM)
        self.assertEqual(app.wait_for_exit(), 128 + signal.SIGTERM)

        self.start("--resume", until=" 76\nOk")
        app.enter("?a+1")
        app.wait_for_text(" 77\n")
        app.press("S-F2")
        app.enter("?a+2")
        app.wait_for_text(" 43\n")
        self.quit()

        self.start("nascom-1.snapshot", until=" 41\nOk")
        app.enter("?a+1")
        app.wait_for_text(" 42\n")

    def test_reset_and_screenshot(self):
        app = self.start()
        app.press("F9")
        app.wait_for_text("-- NAS-SYS 3 --")
        app.press("F12")
        self.assertEqual(app.wait_for_file("nascom-1.png").read_bytes()[1:4], b"PNG")
