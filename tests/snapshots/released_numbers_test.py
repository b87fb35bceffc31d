#!/usr/bin/env python3
"""The numbers of our own choosing that snapshots hold never change once they are released.

They are the addresses of native steps, which are in PC and on the Z80's stack, and some enums.
released_numbers.txt has each with its header. At a release, this adds the new ones:

    tests/snapshots/released_numbers_test.py --record
"""
import re
import sys
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parent))

from c_source import values_of  # noqa: E402
from programs import SOURCE  # noqa: E402

RECORD = HERE / "released_numbers.txt"
INCLUDE_FOLDERS = [SOURCE / "src", SOURCE / "include", SOURCE / "common"]

# The enums and list macros of each header. A macro is given with the prefix that its names get.
LISTS = {
    "firmware/basic/compiler/compiler.h": ["FRAME_KINDS FRAME_", "target_t"],
    "firmware/basic/engine/code.h": ["value_type_t"],
    "firmware/basic/rom/rom.h": ["RETURN_ADDRESSES ROM_", "FORMER_ADDRESSES ROM_", "OWN_STEPS ROM_",
                                 "MONITOR_CALLS CALL_", "MESSAGES TEXT_"],
    "firmware/nasbug/entries.h": ["NASBUG_STEPS"],
    "firmware/nasdos/rom.h": ["NASDOS_STEPS"],
    "firmware/nassys/entries.h": ["MONITOR_RETURNS", "MONITOR_STEPS"],
    "firmware/nassys/version_1.h": ["VERSION_1_STEPS"],
    "firmware/polydos/rom.h": ["POLYDOS_PLACES", "POLYDOS_STEPS"],
    "firmware/vfc/bios.h": ["boot_trouble_t"],
    "firmware/vfc/rom.h": ["vfc_step_t"],
    "hardware/floppy/controller.h": ["controller_phase_t"],
    "hardware/floppy/shapes.h": ["shape_name_t"],
}


def names_in(header, list_name, prefix=""):
    text = re.sub(r"/\*.*?\*/", "", (SOURCE / "src" / header).read_text(), flags=re.S)
    if list_name.endswith("_t"):
        body = re.search(rf"\{{([^{{}}]*)\}} {list_name};", text)[1]
        return [name for name in re.findall(r"\b[A-Z]\w+", body) if not name.endswith("_COUNT")]
    body = re.search(rf"#define {list_name}\(\w+\)((?:.*\\\n)*.*)", text)[1]
    return [prefix + name for name in re.findall(r"\((?:0x\w+, *)?(\w+),", body)]


def present_values(header, names):
    return values_of(names, header, INCLUDE_FOLDERS)


def released_values():
    headers = {}
    for paragraph in RECORD.read_text().split("\n\n"):
        header, *lines = paragraph.splitlines()
        headers[header] = {name: int(value, 16) for value, name in map(str.split, lines)}
    return headers


def record():
    """Only adds: a number that has changed still fails the test."""
    headers = released_values()
    for header, lists in LISTS.items():
        names = [name for entry in lists for name in names_in(header, *entry.split())]
        headers[header] = present_values(header, names) | headers.get(header, {})
    RECORD.write_text("\n".join(
        f"{header}\n" + "".join(f"{values[name]:04X} {name}\n" for name in values)
        for header, values in sorted(headers.items())))


class ReleasedNumbers(unittest.TestCase):
    maxDiff = None

    def test_each_keeps_its_value(self):
        headers = released_values()
        self.assertTrue(headers)
        for header, released in headers.items():
            with self.subTest(header=header):
                self.assertEqual(present_values(header, list(released)), released)


if __name__ == "__main__":
    if sys.argv[1:] == ["--record"]:
        record()
    else:
        unittest.main()
