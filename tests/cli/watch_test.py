"""--watch for the subcommands."""
import os
import select
import signal
import subprocess
import unittest

from programs import NASCOM, PATIENCE, ProgramTest


class Watch(ProgramTest):
    def watch(self, *arguments, stdin=subprocess.DEVNULL):
        self.process = subprocess.Popen([NASCOM, *arguments, "--watch"], cwd=self.folder,
                                        stdin=stdin, stdout=subprocess.PIPE,
                                        stderr=subprocess.STDOUT)
        self.addCleanup(self.process.stdout.close)
        self.addCleanup(self.process.wait)
        self.addCleanup(self.process.terminate)
        self.unread = b""

    def read_some(self):
        self.assertTrue(select.select([self.process.stdout], [], [], PATIENCE)[0], self.unread)
        return os.read(self.process.stdout.fileno(), 4096)

    def expect(self, text):
        while text.encode() not in self.unread:
            more = self.read_some()
            self.assertTrue(more, self.unread)
            self.unread += more
        self.unread = self.unread.split(text.encode(), 1)[1]

    def save_by_rename(self, name, content):
        (self.folder / self.write("new", content)).replace(self.folder / name)

    def test_run_starts_again_on_every_save(self):
        self.write("a.bas", "10 INPUT A:PRINT A*2\n")
        with (self.folder / self.write("answers", "21\n")).open() as answers:
            self.watch("run", "a.bas", stdin=answers)
        self.expect(" 42 \nnascom: waiting for the next save")
        self.save_by_rename("a.bas", "10 INPUT A:PRINT A*3\n20 PRINT:GOTO 20\n")
        self.expect(" 63 \n")
        self.save_by_rename("a.bas", "10 PRINT 1\n70000 PRINT 2\n")
        self.expect("a.bas:2: ")
        self.write("a.bas", "10 INPUT A:PRINT A*4\n20 PRINT:GOTO 20\n")
        self.expect(" 84 \n")

        self.process.terminate()
        while self.read_some():  # the pipe ends only if the run has ended too
            pass
        self.assertEqual(self.process.wait(PATIENCE), -signal.SIGTERM)

    def test_check_does_too(self):
        self.watch("check", self.write("a.bas", "10 GOTO 77\n"))
        self.expect("77")
        self.write("a.bas", "10 GOTO 888\n")
        self.expect("888")

    def test_it_ends_when_nobody_reads_its_output(self):
        self.watch("run", self.write("a.bas", "10 PRINT 1:GOTO 10\n"))
        self.process.stdout.close()
        self.assertEqual(self.process.wait(PATIENCE), -signal.SIGPIPE)

    def test_what_cannot_be_watched(self):
        self.write("a.bas", "10 END\n")
        for arguments, message in (("run -", "standard input: only a file can be watched"),
                                   ("run b.bas", "b.bas: cannot watch: No such file"),
                                   ("run a.bas --write-disks", "not both"),
                                   ("--terminal", "--watch needs a file")):
            self.assertIn(message, self.nascom("--watch", *arguments.split(), status=2).stderr)


if __name__ == "__main__":
    unittest.main()
