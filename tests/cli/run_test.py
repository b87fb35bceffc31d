"""`nascom run`: what it prints, what it reads, and how it ends."""
import os
import pty
import select
import signal
import subprocess
import termios
import unittest

from programs import NASCOM, PATIENCE, SOURCE, ProgramTest

GREETING = '10 INPUT "NAME";N$\n20 PRINT "HELLO ";N$\n'
ECHO_KEYS = bytes.fromhex("3E 3E F7 CF F7 FE 2E 20 FA DF 5B")  # prints >, and echoes up to a stop


class Run(ProgramTest):
    def basic(self, listing, *options, **keywords):
        return self.nascom("run", self.write("p.bas", listing), *options, **keywords)

    def code(self, code, *options, **keywords):
        return self.nascom("run", self.write("p.bin", code), "--address", "1000", *options,
                           **keywords)

    def test_only_the_programs_own_output_appears(self):
        done = self.basic('10 PRINT\n20 PRINT "A";1\n30 PRINT "B";\n')
        self.assertEqual((done.stdout, done.stderr), ("\nA 1 \nB", ""))

    def test_the_benchmarks_print_what_the_original_did(self):
        programs = sorted((SOURCE / "bench").glob("*.bas"))
        self.assertTrue(programs)
        for program in programs:
            self.assertEqual(self.nascom("run", program).stdout,
                             program.with_suffix(".out").read_text())

    def test_a_listing_gets_a_wide_teletype(self):
        listing = '10 PRINT 1,2,3,4,5\n20 FOR I=1 TO 99:A$=A$+"X":NEXT:PRINT A$\n'
        self.assertEqual(self.basic(listing).stdout,
                         "".join(f" {n:<13}" for n in range(1, 5)) + " 5 \n" + "X" * 99 + "\n")
        done = self.basic(listing, "--exact", status=1)
        self.assertEqual(done.stdout.count("\n"), 2)
        self.assertIn("?OS", done.stderr)

    def test_long_lines_are_not_cut(self):
        self.assertEqual(self.basic("10 " + "A=A+1:" * 100 + "PRINT A\n").stdout, " 100 \n")

    def test_output_is_utf8_with_no_control_codes(self):
        printed = self.basic("10 FOR I=0 TO 255:PRINT CHR$(I);:NEXT\n").stdout
        self.assertIn("♠♥♦♣", printed)
        self.assertEqual({c for c in printed if c < " " or "\x7f" <= c < "\xa0"}, {"\n"})

    def test_backspace_and_clear_screen(self):
        done = self.basic('10 CLS:PRINT "A";CHR$(188);CHR$(8);"B";:CLS:PRINT "C"\n')
        self.assertEqual(done.stdout, "AB\nC\n")

    def test_much_output_arrives_whole(self):
        done = self.basic('10 FOR I=1 TO 30000:PRINT I:NEXT:FOR I=1 TO 99999:PRINT "X";:NEXT\n')
        self.assertEqual(done.stdout, "".join(f" {n} \n" for n in range(1, 30001)) + "X" * 99999)

    def test_a_piped_answer_is_echoed(self):
        for typed in ("Ada\n", "Ada\r\n", "Ada", "Ada\nunread\n"):
            self.assertEqual(self.basic(GREETING, typed=typed).stdout, "NAME? Ada\nHELLO Ada\n")

    def test_input_that_ends_is_status_3(self):
        done = self.basic(GREETING, status=3)
        self.assertEqual(done.stdout, "NAME? ")
        self.assertRegex(done.stderr, "^p.bas:1: .*input ended")

    def test_an_error_names_both_lines_the_code_and_its_meaning(self):
        done = self.basic('\n10 PRINT "A"\n\n250 PRINT 1/0\n', status=1)
        self.assertEqual(done.stdout, "A\n")
        self.assertEqual(done.stderr, "p.bas:4: ?/0 Error in 250: division by zero\n")

    def test_stop_is_no_failure(self):
        done = self.basic("10 STOP\n20 PRINT 1\n")
        self.assertEqual((done.stdout, done.stderr), ("", "p.bas:1: Break in 10\n"))

    def test_max_seconds_counts_emulated_time(self):
        listing = '10 PRINT "A"\n20 FOR I=1 TO 10000:NEXT\n'  # about ten seconds on a Nascom
        self.assertEqual(self.basic(listing, "--max-seconds", "2.5", status=124).stdout, "A\n")
        self.basic(listing, "--max-seconds", "60")

    def test_bad_files_are_status_2(self):
        self.assertIn("none.bas: cannot read", self.nascom("run", "none.bas", status=2).stderr)
        self.assertIn(".: cannot read", self.nascom("run", ".", status=2).stderr)
        self.assertIn("p.bas:2: ", self.basic("10 END\n70000 END\n", status=2).stderr)
        too_big = "".join(f"{n} REM {'X' * 60}\n" for n in range(1, 1000))
        self.assertIn("p.bas", self.basic(too_big, status=2).stderr)

    def test_the_program_may_come_from_a_pipe(self):
        self.assertEqual(self.nascom("run", "-", typed="10 PRINT 5\n").stdout, " 5 \n")

    def test_every_format_runs(self):
        self.write("p.bas", '10 PRINT "SAME"\n')
        for name in ("p.cas", "p.nas", "p.wav"):
            self.nascom("convert", "p.bas", name)
            self.assertEqual(self.nascom("run", name).stdout, "SAME\n")

    def test_tapes_out_and_in(self):
        self.basic("10 DIM A(3):A(2)=7:CSAVE*A\n", "--tape-out", "a.cas")
        done = self.basic("10 DIM A(3):CLOAD*A:PRINT A(2)\n", "-i", "a.cas")
        self.assertEqual(done.stdout, " 7 \n")

    def test_machine_code_ends_at_the_monitor_or_a_halt(self):
        self.assertEqual(self.code(b"\xEFHI\r\0\xDF\x5B").stdout, "HI\n")
        self.assertEqual(self.code(b"\xEFHI\r\0\x76").stdout, "HI\n")
        self.assertEqual(self.code(ECHO_KEYS, typed="ab\nc.d\n").stdout, ">ab\nc.")
        self.assertIn("F234", self.code(b"\xC3\x34\xF2", status=1).stderr)

    def test_a_program_that_polls_the_keyboard_gets_its_keys(self):
        for routine in (b"\x61", b"\x62"):  # KBD and IN
            polling = ECHO_KEYS.replace(b"\xCF\xF7\xFE\x2E\x20\xFA",
                                        b"\xDF" + routine + b"\x30\xFC\xF7\xFE\x2E\x20\xF7")
            self.assertEqual(self.code(polling, typed="aAA*\n.\n").stdout, ">aAA*\n.")

    def test_a_wait_with_an_input_routine_of_its_own_gets_its_keys(self):
        # RIN's only routine scans row 4, and gives the bit of a key that is newly down.
        code = bytes.fromhex("21 1B 10 22 7B 0C 21 19 10 DF 72"
                             "CF DF 68 18 FB 00 00 00 00 00 00 00 00 00 76 00"
                             "3E 02 DF 5E 06 04 3E 01 DF 5E 10 FA DB 00 21 00 20 46 77 2F A0"
                             "C8 37 C9")
        self.assertEqual(self.code(code, typed="LAA\nWI\n", status=3).stdout, "0110100820")

    def test_a_program_may_wait_for_one_key_and_poll_for_the_next(self):
        code = bytes.fromhex("CF F7 DF 62 30 FC F7 DF 5B")
        self.assertEqual(self.code(code, typed="AB\n").stdout, "AB")

    def test_polling_after_input_has_ended_is_status_3(self):
        polling = bytes.fromhex("DF 61 30 FC DF 5B")
        for done in (self.code(polling, status=3),
                     self.basic("10 IF INP(0)=255 THEN 10\n", status=3),
                     self.basic("10 R=R+1:IF INP(0)=255 THEN 10\n", status=3)):
            self.assertIn("nothing but read the keyboard", done.stderr)
        self.code(polling, "--max-seconds", "100", status=124)

    def test_a_program_that_works_as_it_polls_runs_to_its_end(self):
        for listing in ("10 FOR I=1 TO 1E5:K=INP(0):NEXT:PRINT 1\n",  # minutes on a Nascom
                        "10 FOR I=1 TO 5000:FOR J=1 TO 99:K=INP(0):NEXT\n"  # and an hour
                        "20 POKE 20000+I,1:NEXT:PRINT 1\n"):
            self.assertEqual(self.basic(listing).stdout, " 1 \n")

    def test_a_crash_into_the_register_display_is_a_failure(self):
        self.assertRegex(self.code(b"\xE7", status=1).stderr, "^p.bin: crashed: RST 20H at 1000")
        self.assertRegex(self.code(b"\x21\x34\x12\xE7", status=1).stderr, "at 1003 .* HL=1234")
        # BASIC takes over the vector that RST 20H goes through, so it is given back first.
        done = self.basic("10 POKE 3200,231:DOKE 4100,3200:DOKE 3198,1141\n20 A=USR(0)\n", status=1)
        self.assertRegex(done.stderr, "^p.bas:2: crashed in 20: RST 20H at 0C80")
        single_step = bytes.fromhex("00 AF D3 00 3E 08 D3 00 18 FE")
        self.assertIn("an NMI at 1008", self.code(single_step, status=1).stderr)

    def test_a_bad_jump_is_blamed_on_its_instruction(self):
        for code, source in ((b"\xCD\x23\xE1", "1000"), (b"\xC3\x23\xE1", "1000"),
                             (b"\0\xC3\x23\xE1", "1001")):
            self.assertIn(f"from {source} to E123", self.code(code, status=1).stderr)

    def test_the_screen_is_shown_however_the_run_ends(self):
        drawing = '10 PRINT "GONE":CLS:SCREEN 10,2:PRINT "HI":POKE 2058,65\n'
        for ending, status in (("END", 0), ("PRINT 1/0", 1), ("WAIT 0,128,128", 124),
                               ("CLOAD", 3)):
            with self.subTest(ending):
                done = self.basic(f"{drawing}20 {ending}\n", "--screen", "--screenshot", "p.png",
                                  "--max-seconds", "200", status=status)
                self.assertEqual(done.stdout, "\nA\n         HI\n")
                self.assertEqual((self.folder / "p.png").read_bytes()[1:4], b"PNG")
                (self.folder / "p.png").unlink()

    def test_a_screenshot_leaves_the_output_alone_and_may_fail(self):
        done = self.basic("10 PRINT 1\n", "--screenshot", "no/p.png", status=2)
        self.assertEqual(done.stdout, " 1 \n")
        self.assertIn("no/p.png: cannot write", done.stderr)

    def test_the_screen_is_shown_after_a_signal(self):
        self.write("p.bas", '10 PRINT "HI":OUT 1,65\n20 GOTO 20\n')
        process = self.start("p.bas", "--screen", "--serial", ",/dev/stderr", stdin=subprocess.PIPE,
                             stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.assertEqual(process.stderr.read(1), b"A")
        process.terminate()
        self.assertEqual(process.wait(PATIENCE), -signal.SIGTERM)
        self.assertIn(b"\nHI\n", process.stdout.read())

    def test_a_tape_that_never_comes_is_status_3(self):
        self.assertIn("give --tape", self.basic("10 CLOAD\n", status=3).stderr)

    def start(self, *arguments, **options):
        process = subprocess.Popen([NASCOM, "run", *arguments], cwd=self.folder, **options)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def test_ctrl_c_stops_a_loop_or_a_question(self):
        for listing in ('10 PRINT "GO"\n20 GOTO 20\n', '10 PRINT "GO"\n20 INPUT A\n'):
            process = self.start(self.write("p.bas", listing), stdin=subprocess.PIPE,
                                 stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                                 preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
            self.assertEqual(process.stdout.readline(), b"GO\n")
            process.send_signal(signal.SIGINT)
            self.assertEqual(process.wait(PATIENCE), -signal.SIGINT)
            self.assertEqual(process.stderr.read(), b"p.bas:2: Break in 20\n")

    def test_pipes_that_do_not_block_are_waited_for(self):
        self.write("p.bas", '10 PRINT "GO":INPUT A\n20 FOR I=1 TO A:PRINT I:NEXT\n')
        process = self.start("p.bas", stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0,
                             preexec_fn=lambda: [os.set_blocking(end, False) for end in (0, 1)])
        self.assertEqual(process.stdout.read(3), b"GO\n")
        self.assertEqual(process.stdout.read(2), b"? ")
        select.select([], [], [], 0.1)  # lets it find the first pipe empty,
        process.stdin.write(b"90000\n")
        select.select([], [], [], 0.3)  # and the second full
        self.assertEqual(process.stdout.readall().count(b"\n"), 90001)
        self.assertEqual(process.wait(PATIENCE), 0)

    def test_ctrl_z_gives_the_terminal_back_and_fg_takes_it_again(self):
        self.write("p.bin", ECHO_KEYS)
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        mode = termios.tcgetattr(theirs)

        def read_to(text):
            shown = b""
            while text not in shown:
                self.assertTrue(select.select([ours], [], [], PATIENCE)[0], shown)
                shown += os.read(ours, 100)

        shell = self.enterContext(subprocess.Popen(
            ["sh", "-mc", '"$0" run p.bin --address 1000; echo "[away]"; read line; fg', NASCOM],
            cwd=self.folder, stdin=theirs, stdout=theirs, stderr=theirs, start_new_session=True,
            preexec_fn=lambda: (os.close(os.open(os.ttyname(0), os.O_RDWR)),
                                signal.signal(signal.SIGTSTP, signal.SIG_DFL))))
        self.addCleanup(shell.kill)
        read_to(b">")
        os.write(ours, b"\x1A")
        read_to(b"[away]")
        self.assertEqual(termios.tcgetattr(theirs), mode)
        os.write(ours, b"\n.")  # with no Enter, only key mode lets the stop through
        self.assertEqual(shell.wait(PATIENCE), 0)

    def on_terminal(self, prompt, typed, *arguments):
        """All that a terminal shows when this is typed at that prompt."""
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        mode = termios.tcgetattr(theirs)
        process = self.start(*arguments, stdin=theirs, stdout=theirs, start_new_session=True,
                             preexec_fn=lambda: os.close(os.open(os.ttyname(0), os.O_RDWR)))
        shown = b""
        while not shown.endswith(prompt):
            self.assertTrue(select.select([ours], [], [], PATIENCE)[0], shown)
            shown += os.read(ours, 100)
        os.write(ours, typed)
        self.assertEqual(process.wait(PATIENCE), 0)
        self.assertEqual(termios.tcgetattr(theirs), mode)
        os.write(theirs, b"$")
        while not shown.endswith(b"$"):
            shown += os.read(ours, 100)
        return shown

    def test_an_answer_appears_once_on_a_terminal(self):
        self.assertEqual(self.on_terminal(b"? ", b"Ada\n", self.write("p.bas", GREETING)),
                         b"NAME? Ada\r\nHELLO Ada\r\n$")

    def test_machine_code_gets_single_keys_on_a_terminal(self):
        shown = self.on_terminal(b">", b"a.", self.write("p.bin", ECHO_KEYS), "--address", "1000")
        self.assertEqual(shown, b">a.\r\n$")


if __name__ == "__main__":
    unittest.main()
