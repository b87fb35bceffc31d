"""The Debian package that `cpack` built last, unpacked outside the source tree."""
import gzip
import re
import subprocess
import unittest
import zipfile

from programs import BUILD, PATIENCE, SOURCE, ProgramTest

PACKAGE = max(BUILD.glob("nascom_*.deb"), key=lambda path: path.stat().st_mtime)


class Package(ProgramTest):
    def setUp(self):
        super().setUp()
        self.run_here("dpkg-deb", "--extract", PACKAGE, ".")
        self.write("p.bas", "10 PRINT 6*7\n")

    def run_here(self, *command, typed=""):
        done = subprocess.run(command, cwd=self.folder, input=typed,
                              capture_output=True, text=True, timeout=PATIENCE, check=False)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def field(self, name):
        return self.run_here("dpkg-deb", "--field", PACKAGE, name).strip()

    def test_lintian_finds_no_error(self):
        self.run_here("lintian", "--fail-on", "error", PACKAGE)

    def test_apt_can_install_it(self):
        self.run_here("apt-get", "install", "--simulate", "--reinstall", PACKAGE)

    def test_it_depends_on_each_library_that_is_opened_at_run_time(self):
        """Asks dpkg, and not the table's own package names, who has each row's first soname."""
        table = (SOURCE / "host/system/libraries.c").read_text()
        sonames = re.findall(r'\.sonames =\s*{"([^"]+)"', table)
        self.assertIn("libedit.so.2", sonames)
        for soname in sonames:
            owner = self.run_here("dpkg-query", "--search", f"*/{soname}").split(":")[0]
            self.assertIn(owner.removesuffix("t64"), re.split("[, ]+", self.field("Depends")))

    def test_it_recommends_ffmpeg(self):
        self.assertEqual(self.field("Recommends"), "ffmpeg")

    def test_the_changelog_has_this_version_alone(self):
        text = gzip.decompress((self.folder / "usr/share/doc/nascom/changelog.gz").read_bytes())
        self.assertEqual(re.findall(r"(?m)^nascom \((.*)\)", text.decode()),
                         [self.field("Version")])

    def test_it_has_what_a_c_program_needs(self):
        for name in ("Makefile", "crt0.s", "nascom.h", "screen.c"):
            self.assertTrue((self.folder / "usr/share/nascom/examples/sdcc" / name).is_file(), name)

    def test_it_runs_a_listing(self):
        self.assertEqual(self.run_here("usr/bin/nascom", "run", "p.bas"), " 42 \n")

    def test_it_starts_a_program_on_a_disk_image(self):
        for system in ("nasdos", "polydos2"):
            self.run_here("usr/bin/nascom", "convert", "p.bas", f"{system}.dsk", "--to", system)
            self.assertEqual(self.run_here("usr/bin/nascom", "run", f"{system}.dsk:p"), " 42 \n")

    def test_it_boots_a_whole_disk_image(self):
        self.run_here("usr/bin/nascom", "convert", "p.bas", "p.dsk:ONE", "--to", "nasdos")
        self.run_here("usr/bin/nascom", "convert", "p.bas", "p.dsk:TWO")
        self.assertEqual(self.run_here("usr/bin/nascom", "run", "p.dsk", typed="]E:TWO:\n"),
                         "]E:TWO:\n 42 \nOk\n")

    def test_it_starts_a_program_in_a_zip_file(self):
        with zipfile.ZipFile(self.folder / "p.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.write(self.folder / "p.bas", "ANSWER.BAS")
        self.assertEqual(self.run_here("usr/bin/nascom", "run", "p.zip"), " 42 \n")


if __name__ == "__main__":
    unittest.main()
