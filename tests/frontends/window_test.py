"""The real window, under Xvfb."""
import os
import unittest

from drivers import PATIENCE, Window, wait_for
from either import HOLDING_PROGRAM, EitherFrontEnd
from programs import ProgramTest

GREEN, AMBER = 0x5CF57A, 0xFFB52E


class WindowTest(EitherFrontEnd, ProgramTest):
    driver = Window

    def lit_size(self):
        lit = [at for at, pixel in enumerate(self.app.pixels()) if pixel & 0xFFFFFF == GREEN]
        return (lit[-1] % 1024 - lit[0] % 1024 + 1, lit[-1] // 1024 - lit[0] // 1024 + 1)

    def test_the_picture_keeps_its_shape_and_takes_a_colour(self):
        self.write("fill.bas", "10 FOR I=2048 TO 3071:POKE I,255:NEXT\n20 GOTO 20\n")
        app = self.start("--full-speed", "fill.bas", until=("█" * 48 + "\n") * 16)
        wait_for(lambda: self.lit_size() == (768, 576), self.lit_size)
        app.xdotool("windowsize", app.window, "400", "600")
        wait_for(lambda: self.lit_size() == (384, 288), self.lit_size)
        app.press("F11")
        wait_for(lambda: self.lit_size() == (864, 640), self.lit_size)
        app.press("S-F11")
        wait_for(lambda: app.colours() & {GREEN, AMBER} == {AMBER}, lambda: "amber")

    def test_so_it_does_through_a_renderer_as_on_a_dense_display(self):
        self.app.environment.update(SDL_RENDER_DRIVER="software")
        self.test_the_picture_keeps_its_shape_and_takes_a_colour()

    def test_the_title_names_the_program(self):
        self.write("second.bas", '10 PRINT "SECOND"\n')
        app = self.start(self.write("first.bas", "10 END\n"))
        self.assertEqual(app.title(), "first.bas - Nascom")
        app.press("F3")
        self.pick("sec", "SECOND")
        wait_for(lambda: app.title() == "second.bas - Nascom", app.title)

    def test_it_is_drawn_while_the_debugger_is_open(self):
        app = self.app
        keyboard, terminal = os.openpty()
        self.addCleanup(os.close, keyboard)
        self.addCleanup(os.close, terminal)
        app.start(self.write("loop.bas", "10 CLS\n20 GOTO 20\n"), terminal=terminal)
        app.wait_until_up()
        wait_for(lambda: GREEN not in app.colours(), lambda: "a clear screen")
        app.press("S-F1")
        os.write(keyboard, b"poke 80A FF FF FF\n")
        wait_for(lambda: GREEN in app.colours() and self.lit_size() == (48, 36), app.colours)
        app.xdotool("windowsize", app.window, "400", "600")
        wait_for(lambda: GREEN in app.colours() and self.lit_size() == (24, 18), app.colours)
        os.write(keyboard, b"continue\n")
        app.wait_for_text("███")

    def test_a_key_is_down_for_as_long_as_it_is_held(self):
        self.write("hold.bas", HOLDING_PROGRAM)
        app = self.start("--raw-keys", "hold.bas", until="READY")
        app.xdotool("keydown", "minus")
        app.wait_for_text("HELD")
        app.xdotool("keyup", "minus")
        app.wait_for_text("LET GO")
        app.press("Escape")
        app.wait_for_text("Break in 60")

    def test_the_session_is_kept_when_the_display_goes(self):
        app = self.start()
        app.enter("a=41:?a")
        app.wait_for_text(" 41\nOk")
        app.server.terminate()
        app.process.wait(PATIENCE)
        self.script("restore .local/state/nascom/session.snapshot", "type ?A+1", "expect  42")

    def press_in_layout(self, layout, keys):
        """Keys are X's numbers for them, so that xdotool leaves the layout as it is."""
        self.app.run("setxkbmap", layout, check=True)
        self.start("--letters", "as-typed")
        self.app.xdotool("key", *keys.split())

    def test_a_dead_key_loses_nothing(self):
        self.press_in_layout("de", "11 49 12 49 56 49 38 49 65 49 50+17 13")
        self.app.wait_for_text("2^3^b^a^^(4")

    def test_a_russian_layout_types_by_position(self):
        self.press_in_layout("ru", "38 50+38 47 50+47 11")
        self.app.wait_for_text("aA;:2")

    def test_port_0_reaches_the_loudspeaker(self):
        self.write("tone.bas", "10 POKE 3072,32:POKE 3072,0:GOTO 10\n")
        app = self.start("tone.bas", until="RUN")
        wait_for(lambda: any(app.wait_for_file("sound.raw").read_bytes()), lambda: "a sound")


if __name__ == "__main__":
    unittest.main()
