"""`print`, `set` and conditions, in machine code and in BASIC."""
import random
import unittest

from tools import ToolTest

COUNTER = """
        org 1000h
start:  ld b,0
loop:   inc b
        ld a,b
        ld (count),a
        cp 200
        jr nz,loop
        rst 18h
        db 5Bh
count:  db 0
table:  dw 1234h
"""

LISTING = ('10 DIM M(3):N$="A":DEF FNA(X)=X*2\n20 FOR I=1 TO 9\n30 M(1)=I/2\n40 NEXT\n'
           '50 INPUT Q\n60 PRINT "GOT";N$;Z;M(2);I;Z$\n')


class ExpressionTest(ToolTest):
    def assert_refused(self, set_up, refusals):
        """Each line gets its message. That it changes nothing is for the library's tests."""
        for line, message in refusals.items():
            with self.subTest(line):
                self.assertIn(message, self.script(*set_up, line, status=2).stderr)


class MachineCodeTest(ExpressionTest):
    def debug(self, *lines):
        return self.script(self.assemble(COUNTER), *lines).stdout

    def test_values(self):
        for text, value in {"HL": "1234H = 4660", "h+l": "46H = 70", "$hl": "1234H = 4660",
                            "0A": "0AH = 10", "A": "07H = 7", "$A": "0AH = 10", "10.": "0AH = 10",
                            "'A'": "41H = 65", "[table]": "34H = 52", "{table}+1": "1235H = 4661",
                            "[table + 1]": "12H = 18", "A-8": "FFFFH = 65535 = -1",
                            "A&4==4 && HL<>0": "01H = 1", "(A+1)*2": "10H = 16", "!A": "00H = 0",
                            "table": "100EH = 4110, which holds the byte 34H = 52, or the word "
                                     "1234H = 4660"}.items():
            with self.subTest(text):
                self.assertEqual(self.debug("regs HL=1234 A=7", f"p {text}"), value + "\n")

    def test_arithmetic_is_that_of_16_bits(self):
        chance = random.Random(1)

        def make(depth):
            if depth == 0:
                number = chance.randrange(0x10000)
                return f"0{number:X}", number
            (left, a), (right, b) = make(depth - 1), make(chance.randrange(depth))
            sign = chance.choice(["+", "-", "*", "&", "|", "^", "<", ">=", "!="] + ["%"] * (b != 0))
            return f"({left} {sign} {right})", int(eval(f"{a} {sign} {b}")) & 0xFFFF

        cases = [make(3) for _ in range(200)]
        shown = self.debug(*(f"print {text}" for text, _ in cases)).splitlines()
        self.assertEqual([int(line.split()[2]) for line in shown], [value for _, value in cases])

    def test_set(self):
        self.assertEqual(self.debug("set HL=count", "set [HL]=10.", "set var {HL+1} = [HL]*101",
                                    "peek count 3"), "0A 0A 0A\n")

    def test_a_breakpoint_stops_only_when_its_condition_holds(self):
        stop = "Breakpoint at 1002\nloop:\n1002  04           INC B\n"
        self.assertEqual(self.debug("b loop if B>=7 && [count]&1", "break", "type E1000", "c",
                                    "p B", "b loop", "c", "p B"),
                         f"1002 (loop) if B>=7 && [count]&1\n{stop}{stop}09H = 9\n{stop}0AH = 10\n")

    def test_a_step_passes_a_breakpoint_whose_condition_fails(self):
        self.assertIn("PC=1003", self.debug("break loop if 0", "regs PC=start", "step 2", "regs"))

    def test_a_watch_with_a_condition(self):
        self.assertIn("now 64,", self.debug("watch count if [count]==100.", "type E1000"))

    def test_a_condition_that_fails_stops_and_says_so(self):
        shown = self.debug("break loop if 1/(B-5)==9", "type E1000", "p B")
        self.assertRegex(shown, r"(?s)has failed: division by zero\nBreakpoint.*05H")

    def test_a_test_can_guard_a_division(self):
        shown = self.debug("break loop if B!=5 && 8/(B-5)==4", "type E1000", "p B")
        self.assertNotIn("failed", shown)
        self.assertRegex(shown, r"07H = 7\n$")
        self.assertEqual(self.debug("p 0 && 1/0", "p 2 || -(1%0)"), "00H = 0\n01H = 1\n")
        for expression in "1 && 1/0", "0 || !(1/0)", "1/0 && 0", "[1/0]*0":
            self.assertIn("division by zero", self.script(f"p {expression}", status=2).stderr)

    def test_conditions_do_not_change_the_time(self):
        self.assertEqual(self.debug("break loop if 0", "watch count if 0", "type E1000", "clock"),
                         self.debug("type E1000", "clock"))

    def test_the_room_of_a_condition_is_used_again(self):
        self.assertIn("if B==299.", self.debug(*(f"b loop if B=={n}." for n in range(300)), "b"))
        self.assertIn("the limit is 255",
                      self.script(*(f"b {n:X} if 1" for n in range(256)), status=2).stderr)

    def test_bad_expressions(self):
        self.assert_refused([], {
            "print": "missing", "p A+": "a value is missing at the end", "p 1 2": "before `2`",
            "p [HL": "`]` is missing", "p nowhere": "`nowhere` is not a register", "p 1/0": "zero",
            "p (HL)": "write [HL]", "p (IX+4)": "write [IX+4]", "p *HL": "write [ADDR]",
            "p 10000": "0 to FFFF", "p " + "(" * 9999: "limit is 64", "p " + "-" * 9999: "limit",
            "p 1" + "+1" * 64: "limit is 64", "set A": "an assignment", "set A=100": "at most FF",
            "set 5=1": "only a register", "set [0]=100": "at most FF", "break 1000 if": "missing",
            "watch 1000 if A==": "missing"})


class BasicTest(ExpressionTest):
    def set_up(self, monitor="nas-sys-3"):
        return [f"fit {monitor}", "basic", f"load {self.write('a.bas', LISTING)}"]

    def debug(self, *lines, **options):
        return self.script(*self.set_up(**options), *lines).stdout.splitlines()

    def test_printing_at_a_conditional_stop_under_every_monitor(self):
        for monitor in ("nas-sys-3", "nas-sys-1", "nasbug"):
            self.assertEqual(
                self.debug("b 40 if I>2 AND FNA(I)=8", "b", "type RUN", "p I", "print m(1)+FNA(2)",
                           'p N$+"é"+CHR$(13)', "c", "p I", monitor=monitor),
                ["40 NEXT", "    if I>2 AND FNA(I)=8", "Stopped at 40 NEXT", "4", "6", '"Ae\\x0D"',
                 "10"])

    def test_the_program_goes_on_with_what_is_set(self):
        self.debug("breakline 40", "type RUN", 'set N$=N$+"B"', "set Z=5", "set M(2)=Z+1",
                   'set Z$="new"', "set I=20", 'p "other text"', "c", "type 1",
                   "expect GOTAB 5  6  21 new")

    def test_a_condition_can_be_set_before_basic_starts(self):
        self.assertEqual(self.script("breakline 30 if I=7", f"start {self.write('a.bas', LISTING)}",
                                     "p I").stdout, "Stopped at 30 M(1)=I/2\n7\n")

    def test_a_condition_that_fails_stops_and_says_so(self):
        self.assertEqual(self.debug("b 40 if M(I)=9", "type RUN", "p I"),
                         ["The condition `M(I)=9` has failed: ?BS: bad subscript",
                          "Stopped at 40 NEXT", "4"])

    def test_bad_expressions(self):
        self.assert_refused(self.set_up() + ["type RUN"], {
            "p 1/0": "?/0: division by zero", "p I+": "?", "p I;I": "?SN", "p M(9)": "?BS",
            'set I="A"': "?TM", "set 1=2": "?SN", "set I=1:END": "?SN", "set NEW1=1": "?SN",
            "set W=1": "would move the arrays", "p " + "1+" * 40 + "1": "limit is 72",
            "b 40 if I=": "?", "b 40 if N$": "?TM", "b 40 if 1/I+)": "?SN", "b 40 if I:END": "?SN",
            "b 40 if TOTAL": "holds the keyword TO", "b 40 if " + "1+" * 40 + "1": "limit is 72"})


if __name__ == "__main__":
    unittest.main()
