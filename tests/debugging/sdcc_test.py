"""The recipe for C in examples/sdcc, used as docs/writing-c.md says."""
import shutil
import subprocess
import unittest

from programs import NASCOM, PATIENCE, SOURCE
from tools import ToolTest

MONITORS = ("nas-sys-3", "nas-sys-1", "nasbug")

TRIAL = r"""
#include "nascom.h"
#include <stdlib.h>
#include <string.h>
int cleared, given = 42;
int main(void) {
    char *room = malloc(10);
    clear_screen();
    move_cursor(5, 3);
    printf("%d %d %s", cleared++, given++, strcpy(room, "heap"));
    SCREEN(47, 0) = 'T';
    set_dot(1, 5), set_dot(0, 3), set_dot(0, 4), reset_dot(0, 4), set_dot(-1, 0), set_dot(0, 48);
    printf(" %d", inkey());
    printf(" %d", getch());
    printf(" %c", getchar() + 1);
    int key;
    while ((key = inkey()) == 0) {
    }
    printf(" %c.", key);
    getch();
    exit(0);
    return puts("not reached");
}
"""


class RecipeTest(ToolTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(SOURCE / "examples/sdcc", self.folder, dirs_exist_ok=True)

    def make(self, *targets, typed=""):
        done = subprocess.run(["make", "-s", f"NASCOM={NASCOM}", *targets], cwd=self.folder,
                              input=typed, capture_output=True, text=True, timeout=PATIENCE,
                              check=False)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertNotIn("warning", done.stderr)
        return done

    def test_it_builds_runs_and_is_profiled(self):
        self.assertEqual(self.make("run", typed="10\n").stdout,
                         "Primes below? 10\n     2     3     5     7\nThere are 4.\n")
        self.assertRegex(self.make("profile", typed="10\n").stderr, r"_is_prime +8 ")
        self.make("clean")
        self.assertEqual({path.name for path in self.folder.iterdir()},
                         {path.name for path in (SOURCE / "examples/sdcc").iterdir()})

    def test_it_stops_in_a_function_by_name(self):
        shown = self.make("debug", typed="b is_prime if HL==7\nc\ntype 10\nbt\np {found}\nfinish\n"
                                         "p DE\n").stdout
        self.assertRegex(shown, r"(?s)primes.c:\d+: int main\(void\) {\n_main:.*"
                                r"#0  \w+ in _is_prime, at primes.c:\d+\n"
                                r"#1  \w+ in _main\+\w+, at primes.c:\d+\n#2  \w+ in start\+\w+\n"
                                r"03H = 3\n.*if \(is_prime\(number\)\).*01H = 1\n$")

    def test_lines_of_source_and_static_functions(self):
        lines = [line.strip() for line in (self.folder / "primes.c").read_text().splitlines()]
        asks = lines.index('printf("Primes below? ");') + 1
        shown = self.make("debug", typed=f"b primes.c:{asks}\nc\ns\ns\nback\nbackline\nn\ntype 3\n"
                                         "b read_number\nstart program.ihx\nc\nc\n").stdout
        self.assertEqual([line.split(": ")[1] for line in shown.splitlines() if "primes.c" in line],
                         ["int main(void) {", 'printf("Primes below? ");',
                          "unsigned limit = read_number();", "unsigned number = 0;",
                          "unsigned limit = read_number();", 'printf("Primes below? ");',
                          "unsigned limit = read_number();", "int main(void) {",
                          'printf("Primes below? ");', "unsigned number = 0;"])

    def test_all_of_the_header_under_every_monitor_in_a_small_machine(self):
        self.write("primes.c", TRIAL)
        self.make()
        once = ["type E1000", "keys \\x0Da", "hold Q", "wait", "hold",
                "expect 0 42 heap 0 10a b Q.", "peek BF9 1", "peek 80A 1", "peek 88F 1", "keys x",
                "mark", "type A1 1", "output"]
        for monitor in MONITORS:
            shown = self.script("limit 4000000", "load program.ihx", *once, *once,
                                options=["--fit", monitor, "--ram", "16K"]).stdout
            self.assertRegex(shown, r"^(54\nE1\n30\n.*\n.*0002.*\n(>\n)?){2}$", monitor)

    def test_sdccs_own_start_up_code_is_explained(self):
        self.tool("sdcc", "-mz80", self.write("a.c", "void main(void) {}\n"))
        self.assertIn("crt0.s", self.nascom("run", "a.ihx", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
