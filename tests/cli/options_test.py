"""The command line itself: help, bad usage, and the choice of a front end."""
import os
import re
import shutil
import subprocess
import unittest

from programs import NASCOM, ProgramTest


class Options(ProgramTest):
    def test_version(self):
        self.assertRegex(self.nascom("--version").stdout, r"^nascom \d+\.\d+\.\d+\n$")

    def test_every_subcommand_has_help_with_an_example(self):
        names = re.findall(r"^  (\w+)", self.nascom("--help").stdout.split("\n\n")[1], re.M)
        self.assertIn("run", names)
        for name in names:
            text = self.nascom(name, "--help").stdout
            self.assertTrue(text.startswith(f"Usage: nascom {name} "), text)
            self.assertRegex(text, f"Example:\n.*nascom {name} ")
            self.assertEqual(text, self.nascom("help", name).stdout)

    def test_options_stand_before_or_after_the_subcommand(self):
        self.write("loop.bas", "10 GOTO 10\n")
        self.nascom("--max-seconds", "1", "run", "loop.bas", status=124)
        self.nascom("run", "loop.bas", "--max-seconds=1", status=124)

    def test_a_value_is_not_taken_for_the_subcommand(self):
        self.assertIn("run: cannot read", self.nascom("-m", "run", "script", status=2).stderr)

    def test_bad_usage_says_what_is_wrong(self):
        for arguments, message in (
                ("--bogus", "there is no option --bogus"),
                ("--colur=amber", "did you mean --colour?"),
                ("rnu a.bas", "no subcommand or file `rnu`; did you mean `nascom run`?"),
                ("inof --json a", "did you mean `nascom info`?"),
                ("dis a", "did you mean `nascom disassemble`?"),
                ("Renumbr a", "did you mean `nascom renumber`?"),
                ("-Z", "there is no option -Z"),
                ("run", "run needs FILE"),
                ("list a b", "`b` is one too many"),
                ("run a --start", "--start needs ADDR"),
                ("run a --exact=1", "--exact takes no value"),
                ("run a --start 10000", "hexadecimal address"),
                ("run a --start -1", "hexadecimal address"),
                ("run a --max-seconds 0", "above zero"),
                ("run a --max-seconds nan", "above zero"),
                ("run a --json", "--json does not go with run"),
                ("script --machine pet", "nascom1|nascom2"),
                ("script --ram 64K", "from 0 to 52K"),
                ("script --ram lots", "a size such as 32K"),
                ("--window --terminal", "not both")):
            with self.subTest(arguments):
                done = self.nascom(*arguments.split(), status=2)
                self.assertIn(message, done.stderr)
                self.assertEqual(done.stdout, "")

    def test_ram_sets_the_top_of_memory(self):
        self.assertEqual(self.script("basic", "peek 10AF 2", options=["--ram", "32K"]).stdout,
                         "FF 8F\n")
        done = self.script("poke FFF 12 12", "peek FFF 2", options=["--ram", "0"])
        self.assertRegex(done.stdout, "^12 (?!12)")

    def test_a_rom_image_of_the_wrong_size_is_refused(self):
        self.write("short.bin", bytes(range(256)))
        done = self.script(options=["--monitor-rom", "short.bin"], status=2)
        self.assertRegex(done.stderr, r"^short.bin: .*(2048|2K)")

    def test_messages_cannot_drive_the_terminal(self):
        done = self.nascom("run", b"a\x1b[2J\xc2\x9b\xff\n\xc3\xa9", status=2)
        self.assertTrue(done.stderr.startswith("a?[2J????é: cannot read"), done.stderr)


class FrontEnds(ProgramTest):
    def chosen(self, present, *arguments, **variables):
        """What a copy of the command starts, when these stand-ins lie beside it."""
        shutil.copy(NASCOM, self.folder)
        for name in present:
            self.write(f"nascom-{name}", f'#!/bin/sh\necho {name} "$@"\n')
            (self.folder / f"nascom-{name}").chmod(0o755)
        environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
        done = subprocess.run([self.folder / "nascom", *arguments], capture_output=True, text=True,
                              env={**environment, **variables}, check=False, cwd=self.folder)
        return (done.stdout + done.stderr).strip()

    def test_a_display_means_a_window(self):
        both = ("terminal", "window")
        self.assertEqual(self.chosen(both, "game.nas"), "terminal game.nas")
        self.assertEqual(self.chosen(both, "game.nas", DISPLAY=":9"), "window game.nas")
        self.assertEqual(self.chosen(both, WAYLAND_DISPLAY="w"), "window")
        self.assertEqual(self.chosen(both, "--terminal", DISPLAY=":9"), "terminal --terminal")
        self.assertEqual(self.chosen(both, "--window"), "window --window")

    def test_only_a_word_near_a_subcommand_is_taken_for_one(self):
        for word in "trek", "run.", self.write("lost", "10 END\n"):
            self.assertEqual(self.chosen(["terminal"], word), f"terminal {word}")

    def test_a_build_with_no_window_uses_the_terminal(self):
        self.assertEqual(self.chosen(["terminal"], DISPLAY=":9"), "terminal")
        self.assertIn("has no window", self.chosen(["terminal"], "--window"))


if __name__ == "__main__":
    unittest.main()
