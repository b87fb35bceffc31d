"""The real terminal front end, in tmux."""
import os
import re
import signal
import subprocess
import unittest

from drivers import Terminal, wait_for
from either import HOLDING_PROGRAM, EitherFrontEnd
from programs import BUILD, ProgramTest


class TerminalTest(EitherFrontEnd, ProgramTest):
    driver = Terminal

    def flags(self):
        return self.app.tmux("display-message", "-p", "#{alternate_on}#{cursor_flag}").strip()

    def assert_left_as_found(self):
        app = self.app
        self.assertEqual(app.note("after").read_text(), app.note("before").read_text())
        wait_for(lambda: self.flags() == "01", lambda: "the normal screen, with its cursor")
        app.paste("plain\n")
        app.wait_for_text("plain\nplain")
        self.assertNotIn("200~", app.screen())

    def test_any_end_leaves_the_terminal_as_found(self):
        self.start()
        self.quit()
        self.assert_left_as_found()
        for number in signal.SIGINT, signal.SIGHUP, signal.SIGABRT, signal.SIGRTMIN:
            with self.subTest(signal=number):
                app = self.start()
                os.kill(app.pid(), number)
                self.assertEqual(app.wait_for_exit(), 128 + number)
                self.assert_left_as_found()

    def test_nothing_of_the_guests_controls_the_terminal(self):
        name = "\x1b]2;owned\x07"
        self.write(name, "10 CLS:FOR I=0 TO 255\n"
                   "20 POKE 2122+64*INT(I/32)+(I AND 31),I:NEXT\n"
                   '30 POKE 2058,27:SCREEN 2,1:PRINT "]2;owned";CHR$(7)\n'
                   '40 SCREEN 1,12:PRINT "DONE"\n')
        app = self.start(name, until="DONE")
        app.wait_for_text("⊖]2;owned⍾")
        app.wait_for_text("□⌈⊥⌋⌁⊠✓⍾↰→≡↓↡←⊗⊙")
        app.wait_for_text("🬞🬟🬢🬣🬭🬮🬱🬲")
        self.assertNotIn("owned", app.tmux("display-message", "-p", "#{pane_title}"))

    def test_plainer_characters(self):
        self.write("dots.bas", "10 PRINT CHR$(201);CHR$(255);CHR$(189)\n")
        self.start("--characters", "plain", "dots.bas", until="⠉█♥")
        self.quit()
        self.start("--characters", "ascii", "dots.bas", until='"#H')

    def test_resizing(self):
        app = self.start()
        app.enter("for i=1 to 20:?i:next")
        app.tmux("resize-window", "-x", "30", "-y", "5")
        app.wait_for_text("20\nOk\n\n4 MHz")
        app.tmux("resize-window", "-x", "120", "-y", "40")
        app.wait_for_text(" 10\n 11\n")
        app.wait_for_text("┌" + "─" * 48 + "┐")

    def test_a_message_hides_no_row_of_the_screen(self):
        self.write("fill.bas", "10 FOR I=2048 TO 3071:POKE I,88:NEXT\n20 GOTO 20\n")
        whole_screen = ("X" * 48 + "\n") * 16
        app = self.start("--full-speed", "fill.bas", until=whole_screen)
        app.tmux("resize-window", "-x", "48", "-y", "17")
        app.press("S-F6")
        app.wait_for_text(whole_screen + "there is no tape in the deck; Shift-F3 inserts\n")
        app.wait_for_text(whole_screen + "full speed")

    def test_a_save_that_does_not_load_is_a_message(self):
        app = self.start("--watch", self.write("a.bas", "10 INPUT A:PRINT A*2\n"), until="RUN\n?")
        (self.folder / self.write("new", "10 PRINT\n70000 PRINT\n")).replace(self.folder / "a.bas")
        app.wait_for_text("a.bas:2: ")
        app.enter("21")
        app.wait_for_text(" 42\nOk")
        self.write("a.bas", '10 PRINT "MENDED"\n')
        app.wait_for_text("MENDED\nOk")
        self.assertNotIn("a.bas:2: ", app.screen())

    def test_the_picker_stays_open_if_a_file_will_not_do(self):
        self.write("bad.bas", "10 PRINT\n70000 PRINT\n")
        app = self.start(".", until="bad.bas")
        self.pick("bad", "bad.bas:2: ")
        self.assertIn("Open: bad_", app.screen())

    def test_a_disk_that_will_not_boot_is_listed(self):
        self.write("a.bas", '10 PRINT "NO SYSTEM";6*7\n')
        self.nascom("convert", "--to", "polydos2", "a.bas", "data.dsk:ONE.BS")
        self.nascom("convert", "a.bas", "data.dsk:TWO.BS")
        result = self.app.run(self.app.nascom, "data.dsk", stdin=subprocess.DEVNULL,
                              stderr=subprocess.STDOUT)
        self.assertIn("data.dsk: the disk holds no PolyDos system", result.stdout)
        self.app.start("data.dsk")  # the message and the list leave no room for the status line
        self.app.wait_for_text("holds no PolyDos system")
        self.pick("", "data.dsk: the disk holds no")
        self.pick("two", "NO SYSTEM 42")

    def test_the_picker_changes_disks(self):
        app = self.start(self.make_disk("a.dsk", "ONE", "TWO"), self.make_disk("b.dsk", "X", "Y"),
                         until="0○ 1○")
        for keys, lamps in ("1 eject", "0○ a"), ("2 b.d", "0○ 2○"), ("3 blank", "0○ 2○ 3○"):
            app.press("S-F8")
            self.pick(keys, lamps)

    def test_it_opens_if_sdl2_will_not_load(self):
        if not (BUILD / "nascom-window").exists():
            self.skipTest("this build has no window")
        self.write("libSDL2-2.0.so.0", "not a library")
        self.app.environment.update(DISPLAY=":none", LD_LIBRARY_PATH=str(self.folder))
        self.start()
        self.quit()
        self.app.wait_for_text("the window needs SDL2")

    def test_real_releases_are_used_if_offered(self):
        self.write("hold.bas", HOLDING_PROGRAM)
        app = self.start("--raw-keys", "hold.bas", until="READY")
        app.type("\x1b[?0u\x1b[45;;45u")
        app.wait_for_text("HELD")
        app.type("\x1b[45;1:3u")
        app.wait_for_text("LET GO")

    def test_closing_the_terminal_keeps_the_session(self):
        app = self.start()
        app.enter("?6*7")
        app.wait_for_text(" 42\n")
        app.tmux("respawn-pane", "-k", "cat")
        app.wait_for_file(".local/state/nascom/session.snapshot")
        self.start("--resume", until=" 42\n")

    def test_the_status_line_and_help(self):
        self.write("loop.nas", "1000 18 FE 00 00 00 00 00 00 26\n.\n")
        app = self.start("--clock", "2", "loop.nas", until="2 MHz  ○ no tape")
        app.wait_for_text("1000")
        for key, text in [("F5", "full speed"), ("F8", "paused"), ("F10", "raw"),
                          ("S-F6", "there is no tape"), ("F1", "WITH SHIFT")]:
            app.press(key)
            app.wait_for_text(text)

    def test_a_damaged_snapshot_is_a_message(self):
        app = self.start()
        app.press("F2")
        snapshot = app.wait_for_file("nascom-1.snapshot")
        snapshot.write_bytes(snapshot.read_bytes()[:-9])
        app.enter("a=6*7:?a")
        app.wait_for_text(" 42\nOk")
        app.press("S-F2")
        app.wait_for_text("nascom-1.snapshot: ")
        app.enter("?a+1")
        app.wait_for_text(" 43\n")

    def test_tape_out_adds_to_a_tape(self):
        for name in "ab":
            app = self.start("--tape-out", "out.cas")
            app.enter(f'csave "{name}"')
            app.wait_for_text("tape saved in out.cas")
            self.quit()
        tape = (app.folder / "out.cas").read_bytes()
        self.assertLess(tape.index(b"\xd3\xd3\xd3A"), tape.index(b"\xd3\xd3\xd3B"))

    def test_the_debugger_opens_on_the_running_machine(self):
        self.write("loop.nas", "1000 00 00 18 FC 00 00 00 00 24\n.\n")
        self.app.overlook_leaks()  # libedit never frees the names of the functions it is given
        app = self.start("loop.nas", until="E1000")
        app.press("S-F1")
        app.wait_for_text("nascom>")
        for line, answer in [("break 1001", "1001"), ("continue", "Breakpoint"),
                             ("regs", "PC=1001"), ("unbreak 1001", "unbreak"),
                             ("continue", "back from the debugger")]:
            app.enter(line)
            app.wait_for_text(answer)
        self.quit()
        self.assert_left_as_found()

    def test_a_condition_holds_in_the_running_machine_and_it_can_go_back(self):
        self.write("loop.bas", '5 PRINT "BEGUN"\n10 K=K+1\n20 IF K=50 THEN K=0\n30 GOTO 10\n')
        self.app.overlook_leaks()
        app = self.start("loop.bas", until="BEGUN")
        app.press("S-F1")
        app.wait_for_text("Stopped ")
        for line, answer in [("set K=0", "set K=0"), ("b 30 if K=40", "K=40"),
                             ("c", "Stopped at 30"), ("back 2", "Stopped at 10"),
                             ("p K+1000", "1039"), ("unbreakline", "unbreakline"),
                             ("c", "back from the debugger")]:
            app.enter(line)
            app.wait_for_text(answer)
        self.quit()

    def test_the_serial_line_is_named_and_works(self):
        app = self.start("--monitor", "--serial", "pty", until="the serial line is ")
        line = os.open(re.search(r"/dev/\S+", app.screen())[0], os.O_RDWR | os.O_NOCTTY)
        self.addCleanup(os.close, line)
        os.write(line, b"A1 2\r")
        app.wait_for_text("0003 0001")

    def test_bad_starts(self):
        self.write("notes.txt", "not a tape")
        for arguments, message in [([], "there is no terminal"),
                                   (["--window"], "window"),
                                   (["missing.nas"], "missing.nas: "),
                                   (["--resume"], "no session to resume"),
                                   (["--tape-out", "notes.txt"], "notes.txt: is there already")]:
            result = self.app.run(self.app.nascom, *arguments, stdin=subprocess.DEVNULL,
                                  stderr=subprocess.STDOUT)
            self.assertEqual(result.returncode, 2)
            self.assertIn(message, result.stdout)


if __name__ == "__main__":
    unittest.main()
