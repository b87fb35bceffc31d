"""The installed program and library, used from another folder."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from programs import BUILD, ProgramTest


class Installed(ProgramTest):
    @classmethod
    def setUpClass(cls):
        prefix = tempfile.TemporaryDirectory()
        cls.addClassCleanup(prefix.cleanup)
        cls.prefix = Path(prefix.name)
        # Naming the component spares the manifest that `make uninstall` reads.
        subprocess.run(["cmake", "--install", BUILD, "--prefix", cls.prefix, "--component",
                        "Unspecified"], stdout=subprocess.DEVNULL, check=True,
                       env={**os.environ, "DESTDIR": ""})

    def shell(self, commands):
        variables = {"PREFIX": self.prefix, "PATH": f"{self.prefix}/bin:{os.environ['PATH']}",
                     "EMBED": self.prefix / "share/nascom/examples/embed.c",
                     "PKG_CONFIG_PATH": next(self.prefix.rglob("pkgconfig"))}
        done = subprocess.run(["bash", "-ec", commands], cwd=self.folder, capture_output=True,
                              text=True, env={**os.environ, **variables}, check=False)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def test_the_program_runs_a_listing(self):
        self.write("p.bas", "10 PRINT 6*7\n")
        self.assertEqual(self.shell("nascom run p.bas"), " 42 \n")

    def test_all_parts_are_there(self):
        for name in ("bin/nascom-terminal", "include/nascom.h", "share/doc/nascom/docs/scripts.md",
                     "share/applications/nascom.desktop", "share/zsh/site-functions/_nascom",
                     "share/fish/vendor_completions.d/nascom.fish"):
            self.assertTrue((self.prefix / name).is_file(), name)

    def test_a_copy_of_the_c_example_builds_and_runs(self):
        self.assertIn("There are 4.", self.shell("cp -r $PREFIX/share/nascom/examples/sdcc mine; "
                                                 "echo 10 | make -C mine run"))

    def test_pkg_config(self):
        for options in ("$(pkg-config --cflags --libs nascom)",
                        "$(pkg-config --cflags --libs --static nascom) -static"):
            self.assertEqual(self.shell(f"cc $EMBED {options} && ./a.out"), "S = 5050\n")

    def test_the_header_is_strict_c99_and_cpp(self):
        self.write("use.c", "#include <nascom.h>\nint main(void) { return !nascom_version(); }\n")
        for compiler in ("cc -std=c99", "c++ -x c++ -std=c++11"):
            self.shell(f"{compiler} -Wall -Wextra -pedantic -Werror use.c "
                       "$(pkg-config --cflags --libs nascom) && ./a.out")

    def test_the_cmake_package(self):
        self.write("CMakeLists.txt", """
            cmake_minimum_required(VERSION 3.20)
            project(user C)
            find_package(nascom 1.0 REQUIRED)
            foreach(kind nascom static)
                add_executable(${kind} $ENV{EMBED})
                target_link_libraries(${kind} nascom::${kind})
            endforeach()""")
        printed = self.shell("cmake -B b -DCMAKE_PREFIX_PATH=$PREFIX >&2; cmake --build b >&2; "
                             "b/nascom; b/static")
        self.assertEqual(printed, "S = 5050\n" * 2)

    def test_the_manual_page_has_the_options_and_script_commands(self):
        page = (self.prefix / "share/man/man1/nascom.1").read_text()
        self.assertIn("\\fB\\-\\-max\\-seconds N\\fR", page)
        self.assertIn("\\fBpeek ADDR [LEN]\\fR", page)

    def test_bash_completion(self):
        for line, completed in (("nascom con", "convert"), ("nascom run --ex", "--exact"),
                                ("nascom list --ex", ""), ("nascom --machine nascom1", "nascom1")):
            *_, previous, current = line.split()
            printed = self.shell(
                f". $PREFIX/share/bash-completion/completions/nascom; COMP_WORDS=({line}); "
                f"COMP_CWORD={line.count(' ')}; _nascom nascom {current} {previous} || :; "
                'echo "${COMPREPLY[@]}"')
            self.assertEqual(printed.strip(), completed)


if __name__ == "__main__":
    unittest.main()
