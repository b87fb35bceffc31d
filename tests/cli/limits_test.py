"""Input past a limit is refused, and a write that fails leaves the old file whole."""
import os
import re
import resource
import signal
import subprocess
import unittest
from pathlib import Path

from programs import NASCOM, PATIENCE, ProgramTest

IS_SANITIZED = b"__asan_init" in Path(NASCOM).read_bytes()  # which needs terabytes of addresses


def with_little_memory():
    if not IS_SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (1000000 * 1024,) * 2)


def with_a_full_disk():
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))


class Limits(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("p.bas", "".join(f'{n} PRINT "{"X" * 30}"\n' for n in range(1, 400)))

    def test_every_subcommand_refuses_an_endless_or_huge_file(self):
        with open(self.folder / "huge", "wb") as huge:
            huge.write(b"10 REM\n" * 1000)
            huge.truncate(1 << 33)
        listed = self.nascom("--help").stdout.split("\n\n")[1]
        for name, second in re.findall(r"^  (\w+) \S+( OUT)?", listed, re.M):
            for path in ("/dev/zero", "huge"):
                with self.subTest(name=name, path=path):
                    done = self.nascom(name, path, *["out.cas"] * bool(second), status=2,
                                       preexec_fn=with_little_memory)
                    self.assertTrue(done.stderr.startswith(path), done.stderr)

    def test_so_does_every_option_and_script_command_that_reads_one(self):
        for option in ("--monitor-rom", "--basic-rom", "--font-rom", "--tape"):
            done = self.nascom("run", "p.bas", option, "/dev/zero", status=2,
                               preexec_fn=with_little_memory)
            self.assertIn("/dev/zero: too big", done.stderr)
        for command in ("load", "tape", "restore"):
            self.assertIn("too big", self.script(f"{command} /dev/zero", status=2).stderr)

    def test_endless_lines(self):
        self.assertIn("1 MiB", self.script("#" * (1 << 20) + "#", status=2).stderr)
        self.script("#" * (1 << 20))
        with open("/dev/zero", "rb") as zeros:
            done = self.nascom("run", self.write("ask.bas", "10 INPUT A\n"), stdin=zeros, status=2)
        self.assertIn("too long", done.stderr)

    def test_a_failed_write_is_reported_and_changes_nothing(self):
        self.write("save.bas", '10 CSAVE "A"\n')
        self.nascom("convert", "save.bas", "tape.cas")
        old = (self.folder / "tape.cas").read_bytes()
        for name, arguments, typed in (
                ("old.cas", "convert p.bas old.cas", ""),
                ("old.wav", "convert p.bas old.wav", ""),
                ("old.cas", "run save.bas --tape-out old.cas", ""),
                ("old.png", "script", "screenshot old.png"),
                ("old.snapshot", "script", "save old.snapshot")):
            with self.subTest(arguments):
                self.write(name, old)
                before = sorted(self.folder.iterdir())
                done = self.nascom(*arguments.split(), typed=typed, status=2,
                                   preexec_fn=with_a_full_disk)
                self.assertIn(f"{name}: cannot write: File too large", done.stderr)
                self.assertEqual((self.folder / name).read_bytes(), old)
                self.assertEqual(sorted(self.folder.iterdir()), before)

    def test_a_folder_that_cannot_be_written(self):
        # Root may write anywhere else.
        self.assertIn("/proc/new.cas: cannot write",
                      self.nascom("convert", "p.bas", "/proc/new.cas", status=2).stderr)

    def test_a_file_keeps_its_mode_and_its_links(self):
        real = self.folder / self.write("real.cas", "old")
        real.chmod(0o640)
        (self.folder / "link.cas").symlink_to("real.cas")
        self.nascom("convert", "p.bas", "link.cas")
        self.assertTrue((self.folder / "link.cas").is_symlink())
        self.assertEqual(real.stat().st_mode & 0o777, 0o640)
        self.assertIn("399 PRINT", self.nascom("list", "real.cas").stdout)

    def test_a_kill_never_leaves_half_a_file(self):
        self.script("basic", "save state")
        for saves in range(1, 8):
            with subprocess.Popen([NASCOM, "script"], cwd=self.folder, stdin=subprocess.PIPE,
                                  stdout=subprocess.PIPE, bufsize=0) as process:
                process.stdin.write(b"save state\n" * saves + b"echo\n" + b"save state\n" * 200)
                process.stdout.readline()
                process.kill()
            self.script("restore state")

    def test_standard_output_that_is_full_is_reported(self):
        for arguments in ("run p.bas", "list p.bas", "info p.bas", "convert p.bas - --to cas",
                          "script", "--help"):
            with self.subTest(arguments), open("/dev/full", "wb") as full:
                done = self.nascom(*arguments.split(), typed="screen\n", stdout=full, status=2)
                self.assertEqual(done.stderr,
                                 "standard output: cannot write: No space left on device\n")

    def test_a_closed_pipe_ends_an_endless_program(self):
        self.write("yes.bas", '10 PRINT "Y":GOTO 10\n')
        for ignored, status, message in ((False, -signal.SIGPIPE, b""), (True, 2, b"Broken pipe")):
            reader, writer = os.pipe()
            os.close(reader)
            done = subprocess.run([NASCOM, "run", "yes.bas"], cwd=self.folder, stdout=writer,
                                  stderr=subprocess.PIPE, restore_signals=not ignored,
                                  timeout=PATIENCE, check=False)
            os.close(writer)
            self.assertEqual(done.returncode, status)
            self.assertEqual(done.stderr.rpartition(b": ")[2].strip(), message)


if __name__ == "__main__":
    unittest.main()
