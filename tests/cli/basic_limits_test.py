#!/usr/bin/env python3
"""Programs too big for one piece of compiled code. But for the limit on dimensions, the results
are the original's."""
import unittest

from programs import ProgramTest


class BasicLimitsTest(ProgramTest):
    def run_listing(self, listing, status=0):
        done = self.nascom("run", "--exact", self.write("a.bas", listing), status=status)
        return done.stdout + done.stderr

    def test_brackets_nest_as_deep_as_memory_allows(self):
        self.assertEqual(self.run_listing(f"10 PRINT {'1+(' * 900}FRE(0){')' * 900}\n"),
                         "-29716 \n")
        self.assertIn("?OM Error in 10", self.run_listing(f"10 A={'(' * 8000}1\n", 1))

    def test_signs_nest_and_keep_their_priority(self):
        self.assertEqual(self.run_listing(f"10 PRINT {'-' * 301}2^2*3+1;{'NOT ' * 99}0=0\n"),
                         "-11  0 \n")

    def test_a_function_that_calls_itself_runs_out_of_memory_at_the_same_call(self):
        done = self.script("basic", "type 10 DEF FNA(X)=RND(1)+FNA(X+1):A=FNA(0)", "mark",
                           "type RUN", "type ?RND(0)", "output")
        self.assertEqual(done.stdout, "RUN\n?OM Error in 10\nOk\n?RND(0)\n .10669 \nOk\n")

    def test_functions_that_double_at_each_level(self):
        lines = ["10 DEF FNA(X)=X+1"]
        lines += [f"{20 + i} DEF FN{chr(66 + i)}(X)=FN{chr(65 + i)}(X)+FN{chr(65 + i)}(X+1)-X"
                  for i in range(9)]
        self.assertEqual(self.run_listing("\n".join(lines) + "\n99 X=7:PRINT FNJ(1);X\n"),
                         " 1024  7 \n")

    def test_long_sums_lists_and_choices(self):
        self.assertEqual(self.run_listing(
            f"10 A=2:PRINT A{'+A*2' * 2000}\n"
            f"20 ON 250 GOSUB {'90,' * 249}80,90:READ {'B(1),' * 400}C:PRINT B(1);C\n"
            f"30 END\n80 PRINT {'SPC(0);' * 500}80:RETURN\n90 DATA {'1,' * 400}2\n"),
            " 8002 \n 80 \n 1  2 \n")

    def test_sixty_four_dimensions_are_the_most(self):
        element = f"A({'0,' * 62}1,1)"
        self.assertEqual(self.run_listing(f"10 DIM {element}:{element}=5:PRINT {element}\n"),
                         " 5 \n")
        self.assertIn("?BS Error", self.run_listing(f"10 DIM A({'0,' * 64}0)\n", 1))

    def test_a_program_that_keeps_changing_itself_outlasts_the_cache(self):
        self.assertEqual(self.run_listing(
            "10 P=DEEK(4310)-6:FOR I=1 TO 50000:POKE P,48+I-INT(I/10)*10:GOSUB 30:NEXT\n"
            "20 PRINT S:END\n30 S=S+0:RETURN\n"), " 225000 \n")

    def test_an_error_never_turns_the_clock_back(self):
        done = self.script("basic", f"load {self.write('a.bas', '10 A=(0' + '+0' * 50 + ')/0')}",
                           "breakline 10", "type RUN", "mark", "break E3C1", "continue", "clock")
        original = 129909
        self.assertAlmostEqual(int(done.stdout.split()[-2]), original, delta=original // 20)


if __name__ == "__main__":
    unittest.main()
