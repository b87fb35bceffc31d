"""scripts/packages, among mock commands: nothing is really installed."""
import os
import select
import subprocess
import unittest

from programs import PATIENCE, SOURCE, ProgramTest


class Installer(ProgramTest):
    def setUp(self):
        super().setUp()
        self.log = self.folder / self.write("log", "")
        self.mock("id", "echo 1000")
        self.mock("dpkg-query", "exit 1")
        for name in ("sudo", "apt-get"):
            self.mock(name, f'echo {name} "$@" >>log')
        self.mock("env", 'shift; "$@"')

    def mock(self, name, body):
        (self.folder / self.write(name, f"#!/bin/sh\n{body}\n")).chmod(0o755)

    def install(self, stdin, **variables):
        """Returns the exit status."""
        environment = {"PATH": f"{self.folder}:{os.environ['PATH']}", **variables}
        return subprocess.run([SOURCE / "scripts/packages", "window"], stdin=stdin, cwd=self.folder,
                              env=environment, capture_output=True, timeout=PATIENCE,
                              check=False).returncode

    def install_at_terminal(self, answer, **variables):
        """Returns the exit status, and what the terminal showed."""
        ours, theirs = os.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        os.write(ours, answer)
        status = self.install(theirs, **variables)
        os.write(theirs, b"<end>")
        shown = b""
        while b"<end>" not in shown and select.select([ours], [], [], PATIENCE)[0]:
            shown += os.read(ours, 4096)
        return status, shown.decode()

    def test_a_person_is_asked_and_may_agree(self):
        for answer in (b"y\n", b"Yes\n", b"\n"):
            self.log.write_text("")
            status, shown = self.install_at_terminal(answer)
            self.assertEqual(status, 0)
            self.assertRegex(shown, r"(?s)libsdl2-dev.*sudo.*\[Y/n\]")
            self.assertRegex(self.log.read_text(), "sudo .*install .*--no-remove.* libsdl2-dev")

    def test_any_other_answer_keeps_sudo_unused(self):
        for answer in (b"n\n", b"yikes\n", b"\x04"):
            self.assertEqual(self.install_at_terminal(answer)[0], 1)
            self.assertEqual(self.log.read_text(), "")

    def test_nobody_is_asked_without_a_terminal(self):
        self.assertEqual(self.install(subprocess.DEVNULL), 0)
        self.assertIn("libsdl2-dev", self.log.read_text())

    def test_nobody_is_asked_in_continuous_integration(self):
        self.assertEqual(self.install_at_terminal(b"n\n", CI="true")[0], 0)
        self.assertIn("libsdl2-dev", self.log.read_text())

    def test_root_is_not_asked(self):
        self.mock("id", "echo 0")
        self.assertEqual(self.install_at_terminal(b"n\n")[0], 0)
        self.assertRegex(self.log.read_text(), "(?m)^apt-get install .*libsdl2-dev")

    def test_nobody_is_asked_when_nothing_is_missing(self):
        self.mock("dpkg-query", "echo installed")
        self.assertEqual(self.install_at_terminal(b"n\n")[0], 0)
        self.assertEqual(self.log.read_text(), "")


if __name__ == "__main__":
    unittest.main()
