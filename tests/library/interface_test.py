#!/usr/bin/env python3
"""What has been released stays: every symbol, subcommand, option and script command.

released.txt lists them. After adding one, run this with --record, which only ever adds to the list.
"""
import re
import sys
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
sys.path += [str(SOURCE / "packaging"), str(SOURCE / "tests")]

import describe  # noqa: E402
from c_source import run  # noqa: E402
from programs import BUILD, NASCOM  # noqa: E402

RELEASED = Path(__file__).with_name("released.txt")


def symbols(library, *options):
    listed = run("nm", *options, BUILD / library)
    return set(re.findall(r"^[0-9a-f ]+ \w ([^@\n]+)", listed, re.M))


def exported():
    return symbols("libnascom.so", "--dynamic", "--defined-only")


def present():
    names = {f"symbol {name}" for name in exported()}
    for command in describe.read_commands(NASCOM):
        names |= {" ".join(f"nascom {command.name} {spelling}".split())
                  for option in command.options for spelling in option.spellings}
    return names | {f"script {form.split()[0]}"
                    for form, _ in describe.read_script_commands(NASCOM)}


def released():
    return set(RELEASED.read_text().splitlines())


class Interface(unittest.TestCase):
    def test_nothing_released_has_gone(self):
        self.assertEqual(released() - present(), set())

    def test_all_that_is_there_is_on_the_list(self):
        self.assertEqual(present() - released(), set(), f"run {__file__} --record")

    def test_both_libraries_export_just_what_the_header_declares(self):
        header = "".join(path.read_text() for path in (SOURCE / "include").rglob("*.h"))
        declared = set(re.findall(r"^NASCOM_API [^;(]*?(\w+)\(", header, re.M))
        self.assertEqual(exported(), declared)
        self.assertEqual(symbols("libnascom.a", "--extern-only", "--defined-only"), declared)

    def test_the_library_has_no_writable_globals(self):
        sizes = re.findall(r"^\.(?:t?bss|t?data|data\.rel|data\.rel\.local) +(\d+)",
                           run("size", "-A", BUILD / "libnascom.a"), re.M)
        self.assertEqual(set(sizes), {"0"})

    def test_the_library_leaves_files_clocks_and_exits_to_its_host(self):
        host_work = r"(f?open(at)?|f?read|f?write|v?f?printf|f?puts|time|clock(_gettime)?" \
                    r"|_?exit|getenv|rand|strtok|setlocale)(64)?"
        used = symbols("libnascom.a", "--undefined-only")
        self.assertIn("free", used)
        self.assertEqual([name for name in used if re.fullmatch(host_work, name)], [])

    def test_the_command_starts_with_no_library_but_the_c_library(self):
        needed = re.findall(r"NEEDED +lib(\w+)", run("objdump", "-p", NASCOM))
        self.assertLessEqual(set(needed), {"c", "m", "dl"})


if __name__ == "__main__":
    if sys.argv[1:] == ["--record"]:
        RELEASED.write_text("".join(f"{name}\n" for name in sorted(released() | present())))
    else:
        unittest.main()
