"""`nascom run --profile` for machine code."""
import unittest

from tools import ToolTest

PROGRAM = """
small   equ 1001h
        org 1000h
start:  ld c,5
more:   call pause
        dec c
        jr nz,more
        ld a,'X'
        rst 30h
        halt
pause:  ld b,100
spin:   djnz spin
        ret
"""


class ProfileTest(ToolTest):
    def table(self, *options):
        """Each row's count and T-states by its label, in order."""
        self.assemble(PROGRAM)
        heading, *rows, total = self.nascom("run", "--profile", *options).stderr.splitlines()
        self.assertEqual(heading.split()[0], "routine")
        table = {" ".join(row.split()[:-4]): tuple(map(int, row.split()[-4:-2])) for row in rows}
        self.assertEqual(sum(time for _, time in table.values()), int(total.split()[1]))
        return table

    def test_by_symbol_with_the_slowest_first(self):
        table = self.table("--symbols", "program.sym", "program.hex")
        self.assertEqual(list(table), ["100E spin", "0030 ROUT", "1002 more", "100C pause",
                                       "1000 start"])
        self.assertEqual(table["100E spin"], (500, 5 * (99 * 13 + 8 + 10)))
        self.assertEqual(table["100C pause"], (5, 35))
        self.assertEqual(table["1000 start"], (1, 7))

    def test_with_no_symbols_by_what_is_called(self):
        table = self.table("program.hex")
        self.assertEqual(list(table), ["100C", "0030 ROUT", "1000"])
        self.assertEqual(table["100C"], (5, 5 * (7 + 99 * 13 + 8 + 10)))

    def test_basic_with_symbols_has_both_tables(self):
        self.write("a.sym", "usr EQU 0C80H\n")
        self.write("a.bas", "10 POKE 3200,201:DOKE 4100,3200:A=USR(0)+USR(0)\n")
        self.assertRegex(self.nascom("run", "--profile", "--symbols", "a.sym", "a.bas").stderr,
                         r"(?s)line.*\n +10 +1 .*routine.*0C80 usr +2 +20 ")


if __name__ == "__main__":
    unittest.main()
