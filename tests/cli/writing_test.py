"""No file of the user's is lost or spoilt by what `nascom` writes."""
import os
import signal
import subprocess
import unittest
import wave

from programs import NASCOM, PATIENCE, ProgramTest

LISTING = "10 PRINT 42\n"
PRINT_A = "type O 6 0F\ntype O 4 41\n"  # to the printer, from the monitor


class Writing(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("p.bas", LISTING)

    def read(self, name):
        return (self.folder / name).read_text()

    def shell(self, command):
        subprocess.run(["sh", "-ec", command, NASCOM], cwd=self.folder, check=True,
                       stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, timeout=PATIENCE)

    def start(self, *arguments):
        process = self.enterContext(subprocess.Popen(
            [NASCOM, *arguments], cwd=self.folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL, bufsize=0,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)))
        self.addCleanup(process.kill)
        return process

    def test_an_open_descriptor_is_written_where_it_stands(self):
        (self.folder / "link").symlink_to("/dev/stderr")
        for name, descriptor in (("/dev/stdout", 1), ("/dev/stderr", 2), ("/dev/fd/7", 7),
                                 ("/proc/self/fd/7", 7), ("link", 2), ("log", 1)):
            with self.subTest(name):
                self.shell(f'{{ echo first >&{descriptor}; "$0" convert p.bas {name} --to bas; '
                           f"echo last >&{descriptor}; }} {descriptor}> log")
                self.assertEqual(self.read("log"), f"first\n{LISTING}last\n")

    def test_so_it_is_by_the_printer_and_the_tape(self):
        self.write("log", "keep\n")
        self.write("print.script", PRINT_A)
        self.write("save.bas", '10 CSAVE "A"\n')
        self.shell('"$0" script print.script --printer /dev/stdout >> log;'
                   '"$0" run save.bas --tape-out /dev/fd/3 3>> log')
        self.assertTrue((self.folder / "log").read_bytes().startswith(b"keep\nA"))
        self.assertEqual(self.nascom("list", "log").stdout, '10 CSAVE "A"\n')

    def test_a_printer_that_prints_nothing_leaves_its_file_alone(self):
        self.nascom("run", "p.bas", "--printer", "p.bas")
        self.nascom("run", "p.bas", "--printer", "p.bas", "--tape-out", "p.bas", status=2)
        self.script("nonsense", options=["--printer", "p.bas"], status=2)
        self.script(options=["--printer", "new"])
        self.assertEqual(self.read("p.bas"), LISTING)
        self.assertEqual(os.listdir(self.folder), ["p.bas"])

    def test_a_signal_keeps_what_was_printed_and_leaves_nothing_else(self):
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            for then in ("", "run 4000000000\n" * 100):
                with self.subTest(number=number, running=bool(then)):
                    process = self.start("script", "--printer", "paper", "--serial", "pty:line")
                    process.stdin.write(f"{PRINT_A}echo\n{then}".encode())
                    process.stdout.readline()
                    process.send_signal(number)
                    self.assertEqual(process.wait(PATIENCE), -number)
                    self.assertEqual(sorted(os.listdir(self.folder)), ["p.bas", "paper"])
                    self.assertEqual(self.read("paper"), "A")
                    (self.folder / "paper").unlink()

    def test_a_signal_in_mid_write_leaves_no_temporary_file(self):
        for saves in range(1, 8):
            process = self.start("script")
            process.stdin.write(b"save state\n" * saves + b"echo\n" + b"save state\n" * 2000)
            process.stdout.readline()
            process.send_signal(signal.SIGINT)
            process.wait(PATIENCE)
            self.assertEqual(sorted(os.listdir(self.folder)), ["p.bas", "state"])

    def test_machines_that_share_a_tape_each_add_to_it(self):
        names = "ABCDEF"
        for tape in ("t.cas", "t.wav"):
            machines = []
            for name in names:
                self.write(f"{name}.bas", f'10 PRINT:INPUT A:CSAVE "{name}"\n')
                machines.append(self.start("run", f"{name}.bas", "--tape-out", tape))
                machines[-1].stdout.readline()
            for machine in machines:
                machine.stdin.write(b"1\n")
            self.assertEqual([machine.wait(PATIENCE) for machine in machines], [0] * len(names))
            for name in names:
                self.assertIn(f'CSAVE "{name}"', self.nascom("list", f"{tape}:{name}").stdout)

    def test_sound_of_another_form_is_not_added_to(self):
        with wave.open(str(self.folder / "song.wav"), "wb") as song:
            song.setparams((2, 2, 8000, 0, "NONE", ""))
            song.writeframes(bytes(400))
        done = self.nascom("run", "p.bas", "--tape-out", "song.wav", status=2)
        self.assertIn("song.wav: is there already", done.stderr)

    @unittest.skipUnless(os.geteuid() == 0, "only root may give a file away")
    def test_a_file_keeps_its_owner(self):
        old = self.folder / self.write("old.cas", "old")
        os.chown(old, 1234, 5678)
        self.nascom("convert", "p.bas", "old.cas")
        self.assertEqual((old.stat().st_uid, old.stat().st_gid), (1234, 5678))

    def test_a_file_keeps_its_extended_attributes(self):
        old = self.folder / self.write("old.cas", "old")
        try:
            os.setxattr(old, "user.origin", b"attic")
        except OSError:
            self.skipTest("this file system has none")
        self.nascom("convert", "p.bas", "old.cas")
        self.assertEqual(os.getxattr(old, "user.origin"), b"attic")

    def test_a_snapshot_with_the_longest_tape_opens_in_every_way(self):
        self.nascom("convert", "p.bas", "t.cas")
        os.truncate(self.folder / "t.cas", 16 << 20)
        self.script("basic", "tape t.cas", "save s.snapshot")
        for command in ("restore", "load"):
            self.script(f"{command} s.snapshot", "type CLOAD", "type RUN", "expect  42")
        self.assertIn(" 42", self.nascom("run", "s.snapshot", typed="CLOAD\nRUN\n").stdout)


if __name__ == "__main__":
    unittest.main()
