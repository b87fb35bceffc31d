"""The libraries that are opened at run time, as other systems have them."""
import os
import subprocess
import unittest

from programs import ProgramTest


class Libraries(ProgramTest):
    """The loader looks in the test's folder first, so a file there hides the system's."""

    def setUp(self):
        super().setUp()
        self.environment = {**os.environ, "LD_LIBRARY_PATH": str(self.folder), "TERM": "dumb",
                            "HOME": str(self.folder), "XDG_STATE_HOME": "",
                            # libedit never frees the name of a function that is added to it.
                            "ASAN_OPTIONS": "detect_leaks=0"}

    def screenshot_error(self):
        return self.nascom("script", "-", typed="screenshot s.png\n", status=2,
                           env=self.environment).stderr

    def debugger_warnings(self):
        """Opens the debugger on a terminal that holds a command to end it."""
        ours, theirs = os.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        os.write(ours, b"quit\n")
        return self.nascom("script", stdin=theirs, stdout=theirs, env=self.environment).stderr

    def test_a_damaged_library_gives_the_reason_and_the_package(self):
        self.write("libpng16.so.16", "damaged")
        message = self.screenshot_error()
        self.assertIn("libpng16.so.16: file too short", message)
        self.assertIn("install the package libpng16-16", message)

    def test_a_library_that_lacks_a_function_names_it(self):
        subprocess.run(["cc", "-shared", "-o", "libpng16.so.16", self.write("old.c", "int old;\n")],
                       cwd=self.folder, check=True)
        self.assertIn("undefined symbol: png_", self.screenshot_error())

    def test_libedit_is_found_under_its_other_soname(self):
        found = subprocess.run(["cc", "-print-file-name=libedit.so"], capture_output=True,
                               text=True, check=True).stdout.strip()
        self.write("libedit.so.2", "damaged")
        (self.folder / "libedit.so.0").symlink_to(found)
        self.assertEqual(self.debugger_warnings(), "")

    def test_the_debugger_goes_on_without_libedit_and_says_why(self):
        self.write("libedit.so.2", "damaged")
        self.write("libedit.so.0", "damaged")
        self.assertRegex(self.debugger_warnings(), "no history or completion: .*file too short")


if __name__ == "__main__":
    unittest.main()
