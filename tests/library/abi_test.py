#!/usr/bin/env python3
"""Programs that were built against a release keep working: its functions, layouts and numbers stay.

Each folder such as 1.0.0/ holds a release's public header, and abidw's description of its library.
Additions are allowed. To describe a new release, copy its headers to a new folder, and run

    tests/library/abi_test.py --record tests/library/VERSION

An optimised library has no record of its types. So what is described is a stand-in, made by giving
each function of the headers an empty body; interface_test.py holds the real library to the headers.
"""
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parent))

from programs import BUILD, PATIENCE, SOURCE  # noqa: E402

RELEASES = sorted(path.parent for path in HERE.glob("*/nascom.h"))
HEADERS = SOURCE / "include"
COMPILER = os.environ.get("CC", "cc")

# Only the library allocates these, and programs reach them through pointers, so they may grow at
# the end. Each is given with its last released member.
GROWING_STRUCTS = {"nascom_file_t": "size", "nascom_item_t": "tape_end"}


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, check=False,
                          **options)
    if done.returncode != 0:
        raise AssertionError(f"{command[0]} says:\n{done.stdout}{done.stderr}")
    return done.stdout


def declarations(headers):
    text = "".join(path.read_text() for path in sorted(headers.rglob("*.h")))
    return re.sub(r"/\*.*?\*/", "", text, flags=re.S)


def compile_in(folder, headers, source, *options):
    Path(folder, "nascom.c").write_text(f"#include <nascom.h>\n{source}\n")
    run(COMPILER, f"-I{headers}", "nascom.c", *options, cwd=folder)


def copy_without_growth(headers, copy):
    """A suppression for abidiff would also hide every other change in those structs."""
    shutil.copytree(headers, copy)
    for path in copy.rglob("*.h"):
        text = path.read_text()
        for name, member in GROWING_STRUCTS.items():
            text = re.sub(rf"( {member};)[^{{}}]*(\}} {name};)", r"\1\2", text)
        path.write_text(text)
    return copy


def describe(headers, description):
    functions = re.findall(r"^NASCOM_API [^;]*", declarations(headers), re.M)
    with tempfile.TemporaryDirectory() as folder:
        compile_in(folder, headers, "".join(f"{function} {{}}\n" for function in functions),
                   "-g", "-w", "-shared", "-fPIC", "-nostdlib", "-o", "libnascom.so")
        description.write_text(run("abidw", "--no-corpus-path", "--no-comp-dir-path",
                                   "--no-show-locs", "--short-locs", "libnascom.so", cwd=folder))


def description_in(release):
    """Layouts differ between architectures, so each has a description of its own."""
    return release / f"{platform.machine()}-{platform.architecture()[0]}.abi"


def values_of(names, headers):
    prints = "".join(f'printf("%lld\\n", (long long){name});\n' for name in names)
    with tempfile.TemporaryDirectory() as folder:
        compile_in(folder, headers, f"#include <stdio.h>\nint main(void) {{\n{prints}}}",
                   "-o", "values")
        return dict(zip(names, run(Path(folder, "values")).split()))


class Abi(unittest.TestCase):
    maxDiff = None

    def test_released_constants_keep_their_values(self):
        """abidiff does not see an enum that no function mentions."""
        self.assertTrue(RELEASES)
        for release in RELEASES:
            enums = "".join(re.findall(r"\benum \{.*?\}", declarations(release), re.S))
            names = sorted(set(re.findall(r"\bNASCOM_\w+", enums)))
            self.assertIn("NASCOM_SCREEN_ROWS", names)
            self.assertEqual(values_of(names, HEADERS), values_of(names, release))

    @unittest.skipUnless(shutil.which("abidiff"), "it needs abidiff, from libabigail")
    def test_released_functions_and_layouts_stay(self):
        with tempfile.TemporaryDirectory() as folder:
            present = Path(folder, "present.abi")
            describe(copy_without_growth(HEADERS, Path(folder, "include")), present)
            for release in RELEASES:
                released = description_in(release)
                if not released.exists():  # none is recorded for this architecture
                    released = Path(folder, "released.abi")
                    describe(release, released)
                self.assertIn("<class-decl name='nascom_error_t'", released.read_text())
                run("abidiff", "--no-default-suppression", "--no-added-syms", released, present)

    def test_the_library_keeps_the_name_that_programs_ask_for(self):
        headings = run("objdump", "-p", BUILD / "libnascom.so")
        self.assertRegex(headings, r"SONAME +libnascom\.so\.1\n")


if __name__ == "__main__":
    if len(sys.argv) == 3 and sys.argv[1] == "--record":
        describe(Path(sys.argv[2]).resolve(), description_in(Path(sys.argv[2])))
    else:
        unittest.main()
