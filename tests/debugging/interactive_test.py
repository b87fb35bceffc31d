"""`nascom script` on a terminal."""
import fcntl
import os
import termios
import unittest

from programs import PATIENCE
from tools import Terminal, ToolTest

PROMPT = b"nascom> "


class InteractiveTest(ToolTest):
    def open_debugger(self, *options):
        ours, theirs = os.openpty()
        termios.tcsetwinsize(theirs, (24, 200))
        self.process = self.start(
            "script", *options, stdin=theirs, stdout=theirs, stderr=theirs, start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
            env={**os.environ, "TERM": "xterm", "HOME": str(self.folder), "XDG_STATE_HOME": "",
                 # libedit never frees the name of a function that is added to it.
                 "LSAN_OPTIONS": "suppressions=" + self.write("leaks", "leak:wcsdup\n")})
        self.addCleanup(os.close, theirs)
        self.terminal = Terminal(self, ours)
        for _ in range(options.count("--do")):
            self.terminal.read_to(PROMPT)
        self.wait_for_prompt()

    def wait_for_prompt(self):
        """The editor shows its prompt a moment before it takes the terminal over."""
        shown = self.terminal.read_to(PROMPT)
        while termios.tcgetattr(self.terminal.descriptor)[3] & termios.ICANON:
            self.assertIsNone(self.process.poll())
        return shown

    def enter(self, keys):
        self.terminal.send(keys + b"\r")
        self.terminal.read_to(b"\n")
        return self.wait_for_prompt()

    def leave(self, keys):
        self.terminal.send(keys)
        self.assertEqual(self.process.wait(PATIENCE), 0)

    def test_a_session_goes_on_after_a_mistake(self):
        self.open_debugger()
        self.assertIn(b"`nowhere` is not an address", self.enter(b"break nowhere"))
        self.assertIn(b"Stop after a write", self.enter(b"help"))
        self.enter(b"regs PC=2000")
        self.assertIn(b"2001", self.enter(b"step"))
        self.assertIn(b"2002", self.enter(b""))
        self.leave(b"\x04")

    def test_enter_repeats_a_step_either_way_but_no_backtrace(self):
        self.open_debugger("--do", "regs PC=2000", "--do", "s 5")
        self.assertIn(b"2004", self.enter(b"back"))
        self.assertIn(b"2003", self.enter(b""))
        self.enter(b"backtrace")
        self.assertEqual(self.enter(b""), b"")
        self.leave(b"\x04")

    def test_tab_completes_commands_symbols_and_files(self):
        self.write("my-names.sym", "somewhere EQU 2345H\n")
        self.open_debugger()
        self.assertEqual(self.enter(b"sym\tmy-\t"), b"")
        self.assertIn(b"2345  00", self.enter(b"disas\tsomew\t1"))
        self.assertIn(b"00H = 0", self.enter(b"p [somew\t]"))
        self.leave(b"quit\r")

    def test_the_history_outlasts_a_session(self):
        self.open_debugger()
        self.enter(b"echo remembered")
        self.leave(b"\x04")
        self.open_debugger()
        self.assertEqual(self.enter(b"\x1b[A"), b"remembered\r\n")
        self.leave(b"\x04")

    def test_ctrl_c_ends_a_run_or_a_line_but_not_the_session(self):
        self.open_debugger()
        for line in (b"poke 2000 18 FE", b"regs PC=2000", b"trace"):
            self.enter(line)
        self.terminal.send(b"run 4000000000000\r")
        self.terminal.read_to(b"JR 2000H")
        self.terminal.send(b"\x03")
        self.assertIn(b"Interrupted", self.wait_for_prompt())
        self.assertIn(b"PC=2000", self.enter(b"regs"))
        self.leave(b"quit\r")


if __name__ == "__main__":
    unittest.main()
