"""The script commands that debug machine code."""
import unittest

from tools import ToolTest

PROGRAM = """
        org 1000h
start:  ld a,3
        call count
after:  ld (result),a
stored: rst 28h
        db "OK",0
printed: rst 18h
        db 5Bh
count:  dec a
inner:  call nz,count
face:   ret
result: db 0
"""


class CommandsTest(ToolTest):
    def debug(self, *lines, status=0):
        done = self.script(self.assemble(PROGRAM), *lines, status=status)
        return done.stdout if status == 0 else done.stderr

    def test_a_breakpoint_ends_a_wait_each_time_and_is_not_in_memory(self):
        shown = self.debug("break count", "type E1000", "regs", "wait", "regs", "peek count 1",
                           "unbreak count", "wait", "expect OK")
        self.assertRegex(shown, r"(?s)PC=100E SP=0FFE AF=03.*PC=100E SP=0FFC AF=02.*\n3D\n$")

    def test_a_breakpoint_ends_a_run(self):
        self.assertIn("PC=1005", self.debug("break after", "regs PC=start", "run 9000000", "regs"))

    def test_a_watch_stops_after_the_write_even_of_the_same_value(self):
        shown = self.debug("watch result", "type E1000", "regs")
        self.assertIn("Watch at 1013 (result): now 00, written by 1005 (after)", shown)
        self.assertIn("PC=1008", shown)

    def test_a_watch_sees_the_firmware_write(self):
        self.assertIn("now 41, written by the monitor", self.debug("watch ARGX", "type A"))
        self.assertIn("Watch at 8000: now 07, written by BASIC",
                      self.debug("basic", "watch 8000", "type POKE -32768,7"))

    def test_points_are_listed_and_removed(self):
        self.assertEqual(self.debug("break start", "break FFFF", "watch 2000 10", "unwatch 2000",
                                    "break", "watch", "unbreak", "unwatch", "break", "watch"),
                         "1000 (start)\nFFFF\n2001 to 200F\n")

    def test_steps_go_into_calls_but_through_the_firmware(self):
        self.assertIn("PC=100F", self.debug("regs PC=start", "step 3", "regs"))
        self.assertIn("PC=100C", self.debug("regs PC=stored", "step", "regs", "expect OK"))
        self.assertEqual(self.debug("regs PC=printed", "step 50"), "Waiting for a key\n")

    def test_a_step_leaves_a_breakpoint_and_stops_at_the_next(self):
        shown = self.debug("regs PC=start", "break start", "break inner", "step 100", "wait")
        self.assertEqual(shown.count("Breakpoint at 100F"), 2)
        self.assertNotIn("Breakpoint at 1000", shown)

    def test_next_waits_for_its_own_call_in_a_recursion(self):
        shown = self.debug("regs PC=start SP=1000", "step 3", "next", "regs", "break")
        self.assertRegex(shown, r"PC=1012 SP=0FFE AF=00.*\n.*\n$")
        self.assertNotIn("Breakpoint", shown)

    def test_the_trace_changes_nothing(self):
        plain = self.debug("type E1000", "clock", "regs")
        traced = self.debug("trace", "type E1000", "trace off", "clock", "regs")
        self.assertEqual(traced.count("DEC A"), 3)
        self.assertTrue(traced.endswith(plain))

    def test_registers_are_set_by_pair_and_by_half(self):
        shown = self.debug("regs hl=1234 L=56 a=7 F=41 IX=count+1 HL'=$ABCD I=0x20 IM=2", "regs")
        self.assertRegex(shown, r"AF=0741 .* HL=1256 IX=100F .* -Z---C\n.*HL'=ABCD I=20 .* IM=2")

    def test_a_listing_shows_labels_and_data_and_goes_on(self):
        shown = self.debug("disassemble stored 1", "disassemble").splitlines()
        self.assertEqual(shown[:6], ["stored:",
                                     "1008  EF           RST 28H              ; PRS",
                                     '1009  4F 4B 00     DB "OK",0',
                                     "printed:",
                                     "100C  DF           RST 18H              ; SCAL",
                                     "100D  5B           DB 5BH               ; MRET"])

    def test_only_the_programs_own_names_hide_numbers(self):
        self.assertEqual(self.debug("break face", "break 0FACE", "break ADD", "break"),
                         "0ADD\n1012 (face)\nFACE\n")

    def test_z80asm_symbols_and_a_file_saved_on_windows(self):
        self.write("a.asm", "org 0x2000\nnop\nhere: nop\nback: equ -2\n")
        self.tool("z80asm", "-o", "a.bin", "--label=a.sym", "a.asm")
        self.write("b.sym", "; names\r\nThere = 0C80H\r\nback EQU 16\r\n".encode("utf-16"))
        self.assertRegex(self.debug("symbols a.sym", "symbols b.sym", "break here", "break THERE",
                                    "break back", "break"),
                         r"^0010 \(back\)\n0C80 \(There\)\n2001 \(here\)\n$")

    def test_bad_arguments_are_named(self):
        self.write("bad.sym", "start EQU 1\nnonsense here\n")
        for line, message in {"break 10000": "`10000` is not an address",
                              "watch nowhere": "`nowhere` is not an address",
                              "unbreak 1234": "no breakpoint at 1234",
                              "step many": "`many` is not a count",
                              "regs Q=1": "no register `Q`",
                              "regs A=100": "A holds at most FF",
                              "trace maybe": "not `maybe`",
                              "pio C 1": "names no port",
                              "pio A 100": "`100` is not a byte",
                              "symbols none.sym": "none.sym: cannot read",
                              "symbols bad.sym": "bad.sym:2: this is not a symbol"}.items():
            self.assertIn(message, self.debug(line, status=2))


if __name__ == "__main__":
    unittest.main()
