#!/usr/bin/env python3
"""Programs that were built against a release keep working: its functions, layouts and numbers stay.

Each folder such as 1.0.0/ holds a release's public header, and abidw's description of its library.
Additions are allowed. To describe a new release, copy its headers to a new folder, and run

    tests/library/abi_test.py --record tests/library/VERSION

An optimised library has no record of its types. So what is described is a stand-in, made by giving
each function of the headers an empty body; interface_test.py holds the real library to the headers.
"""
import platform
import re
import shutil
import sys
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parent))

from c_source import compile_in, run, values_of  # noqa: E402
from programs import BUILD, SOURCE  # noqa: E402

RELEASES = sorted(path.parent for path in HERE.glob("*/nascom.h"))
HEADERS = SOURCE / "include"

# Only the library allocates these, and programs reach them through pointers, so they may grow at
# the end.
GROWING_STRUCTS = ("nascom_file_t", "nascom_item_t", "nascom_drive_t")


def declarations(headers):
    text = "".join(path.read_text() for path in sorted(headers.rglob("*.h")))
    return re.sub(r"/\*.*?\*/", "", text, flags=re.S)


def copy_without_growth(headers, release, copy):
    """A suppression for abidiff would also hide every other change in those structs."""
    shutil.copytree(headers, copy)
    last_members = re.findall(rf"(\w+(?:\[\w+\])?);\s*\}} ({'|'.join(GROWING_STRUCTS)});",
                              declarations(release))
    for path in copy.rglob("*.h"):
        text = path.read_text()
        for member, name in last_members:
            text = re.sub(rf"(\b{re.escape(member)};)[^{{}}]*(\}} {name};)", r"\1\2", text)
        path.write_text(text)
    return copy


def describe(headers, description):
    functions = re.findall(r"^NASCOM_API [^;]*", declarations(headers), re.M)
    source = "#include <nascom.h>\n" + "".join(f"{function} {{}}\n" for function in functions)
    with tempfile.TemporaryDirectory() as folder:
        compile_in(folder, source, [headers],
                   "-g", "-w", "-shared", "-fPIC", "-nostdlib", "-o", "libnascom.so")
        description.write_text(run("abidw", "--no-corpus-path", "--no-comp-dir-path",
                                   "--no-show-locs", "--short-locs", "libnascom.so", cwd=folder))


def description_in(release):
    """Layouts differ between architectures, so each has a description of its own."""
    return release / f"{platform.machine()}-{platform.architecture()[0]}.abi"


class Abi(unittest.TestCase):
    maxDiff = None

    def test_released_constants_keep_their_values(self):
        """abidiff does not see an enum that no function mentions."""
        self.assertTrue(RELEASES)
        for release in RELEASES:
            enums = "".join(re.findall(r"\benum \{.*?\}", declarations(release), re.S))
            names = sorted(set(re.findall(r"\bNASCOM_\w+", enums)))
            self.assertIn("NASCOM_SCREEN_ROWS", names)
            self.assertEqual(values_of(names, "nascom.h", [HEADERS]),
                             values_of(names, "nascom.h", [release]))

    @unittest.skipUnless(shutil.which("abidiff"), "it needs abidiff, from libabigail")
    def test_released_functions_and_layouts_stay(self):
        for release in RELEASES:
            with self.subTest(release=release.name), tempfile.TemporaryDirectory() as folder:
                present = Path(folder, "present.abi")
                describe(copy_without_growth(HEADERS, release, Path(folder, "include")), present)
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
