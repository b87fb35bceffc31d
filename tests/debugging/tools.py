"""An assembler and a terminal, for the tests of the debugger and the ports."""
import os
import select
import subprocess
import time

from programs import NASCOM, PATIENCE, ProgramTest


class ToolTest(ProgramTest):
    def tool(self, *command):
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)

    def assemble(self, source):
        """Makes program.hex and program.sym, and returns the commands that load them."""
        self.tool("pasmo", "--hex", self.write("program.asm", source), "program.hex", "program.sym")
        return "symbols program.sym\nload program.hex"

    def start(self, *arguments, **options):
        """Starts `nascom`, to be ended with the test at the latest."""
        process = self.enterContext(subprocess.Popen([NASCOM, *arguments], cwd=self.folder,
                                                     **options))
        self.addCleanup(process.kill)
        return process


class Terminal:
    """One end of a line, on which a test types and reads."""

    def __init__(self, test, descriptor):
        self.descriptor = descriptor
        self.unread = b""
        test.addCleanup(os.close, descriptor)

    def send(self, keys):
        os.write(self.descriptor, keys)

    def read_to(self, wanted):
        """Returns all that comes before `wanted`."""
        deadline = time.monotonic() + PATIENCE / 4
        while wanted not in self.unread:
            if not select.select([self.descriptor], [], [], max(deadline - time.monotonic(), 0))[0]:
                raise AssertionError(f"{wanted} did not come, only {self.unread}")
            self.unread += os.read(self.descriptor, 4096)
        before, _, self.unread = self.unread.partition(wanted)
        return before
