"""What the tests that drive the built programs share."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("NASCOM_BUILD", SOURCE / "build")).resolve()
NASCOM = str(BUILD / "nascom")
PATIENCE = 120  # seconds: it only keeps a hung program from hanging the tests


class ProgramTest(unittest.TestCase):
    """Each test has an empty folder, in which it runs `nascom`."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def nascom(self, *arguments, typed="", status=0, **options):
        """Runs the command, checks its exit status, and returns what it did."""
        options = {"stdout": subprocess.PIPE, "cwd": self.folder, **options}
        if "stdin" not in options:
            options["input"] = typed.encode()
        done = subprocess.run([NASCOM, *arguments], stderr=subprocess.PIPE, timeout=PATIENCE,
                              check=False, **options)
        done.stdout, done.stderr = (done.stdout or b"").decode(), done.stderr.decode()
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def script(self, *lines, status=0, options=()):
        return self.nascom("script", "-", *options, typed="\n".join(lines) + "\n", status=status)
