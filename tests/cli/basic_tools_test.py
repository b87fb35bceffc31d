#!/usr/bin/env python3
"""`nascom check`, `renumber`, `run --profile`, and the debugger's commands for BASIC."""
import unittest

from programs import SOURCE, ProgramTest


class CheckTest(ProgramTest):
    def findings(self, listing, status):
        return self.nascom("check", self.write("a.bas", listing), status=status).stderr

    def test_errors_name_the_files_line_and_basics(self):
        self.assertEqual(self.findings("\n10 A=1\n20 A=(1\n30 GOTO 99\n40 A$=5:B=\n", 1),
                         "a.bas:3: error in 20: ?SN: syntax error at the end of the line\n"
                         "a.bas:4: error in 30: ?UL: there is no line 99\n"
                         "a.bas:5: error in 40: ?TM: type mismatch before `:B=`\n")

    def test_every_place_that_can_be_reached_is_looked_at(self):
        for line in ("A=1:B=2 3)", "IF A THEN B=", "GOSUB 10:PRINT(", "ON A GOTO 10,77",
                     "ON A GOSUB 10:X", "DEF FNA(X)=X*", "RESTORE 5", "FOR I=1 TO 2:NEXT I:)",
                     "INPUT A,", "POKE 40000,1", "A=USR(0):B=", "CLS:PRINT TAB(1", "DIM A(1),"):
            with self.subTest(line):
                label = "risk" if line.startswith(("IF", "ON")) else "error"
                self.assertIn(f"{label} in 10", self.findings(f"10 {line}\n", 1))

    def test_an_extension_is_only_a_warning(self):
        self.assertIn("warning in 10: `SET PRON` is ?SN unless", self.findings("10 SET PRON\n", 0))
        self.assertIn("which holds the keyword SET", self.findings("10 SETUP=1\n", 1))

    def test_text_that_never_runs_as_basic_is_no_error(self):
        self.assertEqual(self.findings(
            '10 GOTO 20:any text\n20 A=USR(0)100,10\n30 DATA (,)\n40 RETURN:more\n50 PRINT "A\n'
            "60 FORI=ATOB:IFA=BORI=2THENNEXT\n70 B=1:DIM Q(2,2):Q(1,1)=FNA(2)\n"
            "80 DEF FNA(X)=X\n", 0), "")

    def test_a_function_that_nothing_defines(self):
        self.assertEqual(self.findings('10 PRINT FNA(1):IF A THEN A=FN B2(1)\n20 DEF FNC(X)=X\n'
                                       '30 A=FNC(1):PRINT "DEF FNA":REM DEF FNB2\n', 1),
                         "a.bas:1: error in 10: ?UF: no DEF anywhere defines FNA\n"
                         "a.bas:1: risk in 10: ?UF: no DEF anywhere defines FNB2\n")

    def test_a_next_with_no_for(self):
        self.assertEqual(self.findings('10 PRINT "FOR":NEXT\n', 1),
                         "a.bas:1: error in 10: ?NF: NEXT has no FOR anywhere\n")
        listing = "10 NEXT:NEXT I,J\n20 IF A THEN NEXT K\n30 FOR I=1 TO 2\n"
        self.assertEqual(self.findings(listing, 1),
                         "a.bas:1: error in 10: ?NF: NEXT J has no FOR J anywhere\n"
                         "a.bas:2: risk in 20: ?NF: NEXT K has no FOR K anywhere\n")

    def test_other_dialects_words_are_named(self):
        for line, word, status in (
                ("IF A THEN PRINT 1 ELSE PRINT 2", "ELSE", 1), ("IFATHEN10ELSE10", "ELSE", 0),
                ("IF A THEN B=1 ELSE B=2", "ELSE", 1), ("WHILE A<5", "WHILE", 1),
                ("WHILEA<5", "WHILE", 1), ("WHILE A=5", "WHILE", 0), ("A=1:WEND", "WEND", 1),
                ("A$=INKEY$", "INKEY$", 0), ('IF INKEY$="" THEN 10', "INKEY$", 0),
                ("POKE &H1000,1", "&H", 1), ("RANDOMIZE", "RANDOMIZE", 1), ("A=B MOD 2", "MOD", 0),
                ('PRINT USING "#";A', "USING", 1), ("ON ERROR GOTO 10", "ON ERROR", 1),
                ("A=INSTR(A$,B$)", "INSTR", 1), ("A=1 ' NOTE", "'", 1)):
            with self.subTest(line):
                told = self.findings(f"10 {line}\n", status)
                self.assertEqual(told.count(f"no {word}, which is from another dialect"), 1, told)
                self.assertEqual(": this BASIC has no" in told.partition("?")[2], status == 1)

    def test_names_strings_and_remarks_are_no_dialect(self):
        self.assertEqual(self.findings('10 HOME=1:MODE=HOME:PRINT "ELSE";MODE:REM WHILE\n'
                                       '20 DATA ELSE,&H\n30 INKEY$="A":PRINT INKEY$\n', 0), "")

    def test_hidden_keywords(self):
        self.assertIn("in TOTAL, which holds the keyword TO", self.findings("10 TOTAL=1\n", 1))
        self.assertIn("in SCORE, which holds the keyword OR", self.findings("10 SCORE=1\n", 1))
        for line, word in (("PRINT SCORE", "SCORE"), ("REMAINDER=1", "REMAINDER"),
                           ("PRINTER=1", "PRINTER"), ("IF HAND THEN END", None)):
            with self.subTest(line):
                told = self.findings(f"10 {line}\n", 0 if word else 1)
                self.assertIn(f"{word} is not read as one name" if word else "keyword AND", told)

    def test_names_that_clash(self):
        told = self.findings("10 SPEED=1:SP$=\"\":DIM SPAN(1)\n20 SPIN=SPIN+1\n", 0)
        self.assertEqual(told, "a.bas:2: warning in 20: SPIN is the same variable as SPEED in "
                               "line 10: only two characters of a name count\n")

    def test_a_line_too_long_to_type(self):
        self.assertEqual(self.findings(f'10 PRINT"{"X" * 68}\n', 0), "")
        self.assertIn("it takes 73 keys", self.findings(f'10 PRINT"{"X" * 69}\n', 0))

    def test_our_examples_have_no_errors(self):
        for example in (SOURCE / "examples").glob("*.bas"):
            self.assertNotIn("error", self.nascom("check", str(example)).stderr)

    def test_a_file_with_no_basic_is_refused(self):
        dump = self.write("a.nas", "1000 00 00 00 00 00 00 00 00 10\n.\n")
        self.assertIn("no BASIC program", self.nascom("check", dump, status=2).stderr)

    def test_several_files_are_all_checked_and_the_worst_status_counts(self):
        files = [self.write("a.bas", "10 GOTO 5\n"), self.write("b.bas", "10 END\n"),
                 self.write("c.bas", "20 GOTO 6\n")]
        self.assertEqual(self.nascom("check", *files, status=1).stderr,
                         "a.bas:1: error in 10: ?UL: there is no line 5\n"
                         "c.bas:1: error in 20: ?UL: there is no line 6\n")
        self.assertRegex(self.nascom("check", "lost.bas", *files, status=2).stderr,
                         r"(?s)^lost.bas: .*c.bas:1")


class RenumberTest(ProgramTest):
    def test_a_tape_is_not_written_over(self):
        self.nascom("convert", self.write("a.bas", "1 END\n"), "a.cas")
        tape = (self.folder / "a.cas").read_bytes()
        self.assertIn("not a listing", self.nascom("renumber", "a.cas", "a.cas", status=2).stderr)
        self.assertEqual((self.folder / "a.cas").read_bytes(), tape)

    def test_writing_over_a_listing_keeps_its_layout(self):
        self.write("a.bas", "# A game\r\n\r\n1 for i=1 to 3\r\n2    gosub 7\r\n\r\n7 return")
        self.nascom("renumber", "a.bas", "a.bas")
        self.assertEqual((self.folder / "a.bas").read_bytes(),
                         b"# A game\r\n\r\n10 for i=1 to 3\r\n20    gosub 30\r\n\r\n30 return")

    def test_a_tape_is_listed(self):
        self.nascom("convert", self.write("a.bas", "1 goto 2\n2 end\n"), "a.cas")
        self.assertEqual(self.nascom("renumber", "a.cas").stdout, "10 GOTO 20\n20 END\n")

    def test_every_kind_of_reference(self):
        self.write("a.bas", '0 REM GOTO 7\n7 ON A GOTO 7 , 9,:IF A THEN 0\n'
                            '9 RESTORE 7:GOSUB 9:PRINT "GOTO 7":DATA GOTO 7:RUN 0:LIST 8\n')
        self.assertEqual(
            self.nascom("renumber", "--first", "100", "--step", "5", "a.bas").stdout,
            '100 REM GOTO 7\n105 ON A GOTO 105 , 110,100:IF A THEN 100\n'
            '110 RESTORE 105:GOSUB 110:PRINT "GOTO 7":DATA GOTO 7:RUN 100:LIST 110\n')

    def test_a_missing_line_stays_missing(self):
        done = self.nascom("renumber", self.write("a.bas", "1 GOTO 20\n2 END\n"), status=1)
        self.assertEqual(done.stdout, "10 GOTO 21\n20 END\n")
        self.assertIn("a.bas:1: risk in 1: there is no line 20", done.stderr)

    def test_numbers_that_would_not_fit_change_nothing(self):
        self.write("a.bas", "1 END\n2 END\n")
        self.nascom("renumber", "--first", "65525", "a.bas", "a.bas", status=2)
        self.assertEqual((self.folder / "a.bas").read_text(), "1 END\n2 END\n")

    def test_the_program_does_the_same(self):
        program = SOURCE / "bench" / "queens.bas"
        self.nascom("renumber", "--first", "7", "--step", "331", str(program), "b.bas")
        self.assertEqual(self.nascom("run", "b.bas").stdout,
                         program.with_suffix(".out").read_text())


PROGRAM = ('10 DIM M(1,1):N$="A":DEF FNA(X)=X\n20 FOR I=1 TO 3:GOSUB 50:NEXT\n30 END\n'
           "50 M(1,0)=I/2\n60 RETURN\n")


class DebuggingTest(ProgramTest):
    def debug(self, *lines, status=0):
        return self.script("basic", f"load {self.write('a.bas', PROGRAM)}", *lines, status=status)

    def test_a_breakpoint_shows_variables_arrays_and_blocks(self):
        done = self.debug("breakline 60", "type RUN", "continue", "variables", "array m", "stack")
        self.assertEqual(done.stdout.splitlines(), [
            "Stopped at 60 RETURN", "Stopped at 60 RETURN",
            'N$ = "A"', "DEF FNA", "X = 0", "I = 2", "DIM M(1,1)",
            "M(0,0) = 0", "M(1,0) = 1", "M(0,1) = 0", "M(1,1) = 0",
            "GOSUB in 20", "FOR I=2 TO 3 STEP 1 in 20"])

    def test_stepping_and_tracing(self):
        done = self.debug("breakline 50", "type RUN", "unbreakline", "stepline", "traceline",
                          "stepline 3", "traceline off", "continue", "expect Ok")
        self.assertEqual(done.stdout.splitlines(), [
            "Stopped at 50 M(1,0)=I/2", "Stopped at 60 RETURN",
            "20 FOR I=1 TO 3:GOSUB 50:NEXT", "50 M(1,0)=I/2", "Stopped at 60 RETURN"])

    def test_debugging_does_not_change_the_time(self):
        plain = self.debug("mark", "type RUN", "clock").stdout
        self.assertEqual(self.debug("breakline 999", "mark", "type RUN", "clock").stdout, plain)

    def test_bad_arguments(self):
        self.assertIn("not a line number", self.debug("breakline X", status=2).stderr)
        self.assertIn("no array `Q`", self.debug("array Q", status=2).stderr)

    def test_profile_counts_lines_and_adds_up_their_time(self):
        table = self.nascom("run", "--profile", self.write("a.bas", PROGRAM)).stderr.splitlines()
        rows = [row.split() for row in table[1:-1]]
        self.assertEqual([row[:2] for row in rows],
                         [["10", "1"], ["20", "1"], ["30", "1"], ["50", "3"], ["60", "3"]])
        self.assertEqual(sum(int(row[2]) for row in rows), int(table[-1].split()[1]))


if __name__ == "__main__":
    unittest.main()
