"""`finish`, `backtrace`, going backwards, and getting raw bytes in, on every kind of machine."""
import random
import re
import unittest

from tools import ToolTest

# `inner` keeps data on the stack, one word of which looks like a return address.
NESTED = """
        org 2000h
start:  ld sp,3000h
        ld a,2
        call spare
stale:  call outer
done:   jr done
outer:  push bc
        dec a
again:  call nz,outer
back1:  call inner
back2:  pop bc
        ret
inner:  ld hl,stale
        push hl
here:   pop hl
        call spare
        jp leave
leave:  ret
spare:  ret
"""

MACHINES = ("nas-sys-3", "nas-sys-1", "nasbug", "map80")

LISTING = ("10 FOR I=1 TO 3:K=K+1:GOSUB 40:NEXT\n20 PRINT 1/0\n"
           "40 GOSUB 60:J=J+1\n50 RETURN\n60 L=I\n70 RETURN\n")


def stops(shown):
    return [int(number) for number in re.findall(r"Stopped at (\d+)", shown)]


class MachineCodeTest(ToolTest):
    def debug(self, *lines, source=NESTED, machine="nas-sys-3", status=0):
        self.assemble(source)
        self.tool("pasmo", "program.asm", "program.bin")
        done = self.script(f"fit {machine}", "limit 100000", "symbols program.sym",
                           "load program.bin@2000", "regs PC=start", *lines, status=status)
        return done.stdout if status == 0 else done.stderr

    def test_a_backtrace_passes_over_data(self):
        for machine in MACHINES:
            shown = self.debug("break here", "run 9999", "bt", machine=machine)
            self.assertEqual(re.findall(r"#\d +\w+ in (.*)", shown),
                             ["here", "back1", "again", "stale"], machine)

    def test_finish_leaves_one_routine_at_a_time(self):
        for machine in MACHINES:
            shown = self.debug("break here", "run 9999", "unbreak", *["finish"] * 3, "break",
                               machine=machine)
            self.assertEqual(re.findall(r"(?m)^(\w+):", shown), ["here", "back2", "back1", "done"])
            self.assertEqual(shown.count("Breakpoint"), 1)

    def test_finish_stops_at_a_breakpoint_on_the_way(self):
        shown = self.debug("break here", "c", "break leave", "finish", "break")
        self.assertRegex(shown, r"leave:\n.*\n.*\(here\)\n.*\(leave\)\n$")

    def test_a_backtrace_from_the_monitor_and_through_a_pointer(self):
        source = "org 2000h\nstart: ld sp,3000h\nld hl,say\ncall go\ngo: jp (hl)\nsay: rst 30h\nret"
        self.assertRegex(self.debug("break ROUT", "c", "bt", source=source),
                         r"#0  0030 in ROUT\n#1  200A in say\n#2  2006 in start\+6, perhaps\n$")

    def test_back_undoes_any_mixture_of_steps_and_runs(self):
        source = "org 2000h\nstart: ld sp,3000h\nld hl,4000h\nloop: inc a\nld (hl),a\ninc l\n" \
                 "push hl\npop de\njr loop"
        look = ["regs", "peek 4000 100"]
        for seed, machine in enumerate(MACHINES):
            chance = random.Random(seed)
            count = chance.randrange(1, 9000)
            expected = self.debug("step 3", "break loop if L==20", "c", "unbreak", *look,
                                  source=source, machine=machine).splitlines()[-18:]
            ways = [f"step {count}", "next 2", "back 3", "step", f"back {count}"]
            shown = self.debug("step 3", "break loop if L==20", "c", "unbreak", *ways, *look,
                               source=source, machine=machine)
            self.assertEqual(shown.splitlines()[-18:], expected)

    def test_back_from_the_end_of_a_long_run(self):
        source = "org 2000h\nstart: inc hl\nld a,h\nor l\njr nz,start\ninc de\nlast: jr start"
        shown = self.debug("limit 200000000", "regs HL=0 DE=0", "break last if DE==60.", "c",
                           "back 5", "regs", "c", "p DE", source=source)
        self.assertRegex(shown, r"(?s)PC=2000 .* DE=003B HL=FFFF .*Breakpoint.*3CH")

    def test_back_over_a_call_of_the_monitor_prints_nothing_twice(self):
        source = "org 2000h\nstart: ld sp,3000h\nld a,'X'\nsay: rst 30h\nnop"
        shown = self.debug("step 3", "back", "output", "step", "output", "screen", source=source)
        self.assertRegex(shown, r"say:\n.*\n.*NOP\nX\n\n-- NAS-SYS 3 --\nX\n$")

    def test_back_needs_a_past(self):
        self.assertIn("no earlier step", self.debug("run 1000", "back", status=2))
        self.assertIn("only 4", self.debug("step 4", "back 5", status=2))
        self.assertIn("no earlier step",
                      self.debug("save s", "step 4", "restore s", "back", status=2))

    def test_raw_bytes(self):
        self.write("a b.bin", b"\x01\x02")
        self.write("c@1", "2000 07 00 00 00 00 00 00 00 27\n.\n")
        self.assertEqual(self.script("load a b.bin@1000", "load a b.bin 100F", "peek 1000",
                                     "load c@1", "peek 2000 1").stdout,
                         "01 02" + " 00" * 13 + " 01\n07\n")
        self.assertIn("FILE@ADDR", self.script("load a b.bin", status=2).stderr)

    def test_what_z80asm_makes_is_started_and_stopped_by_name(self):
        self.write("a.asm", "org 0x1000\nnop\nhere: nop\n")
        self.tool("z80asm", "-o", "a.bin", "--label=a.sym", "a.asm")
        self.assertIn("Breakpoint at 1001",
                      self.script("symbols a.sym", "b here", "start a.bin@1000").stdout)

    def test_cpm_has_its_own_names_and_no_data_after_a_restart(self):
        source = "org 2000h\nstart: rst 28h\ncall 5\nld a,(0C29h)\ncall 0E000h"
        listed = self.debug("disassemble start 4", source=source, machine="map80").splitlines()
        self.assertEqual([line[19:] for line in listed[1:]],
                         ["RST 28H", "CALL BDOS", "LD A,(0C29H)", "CALL 0E000H"])

    def test_a_first_command_that_fails_is_named(self):
        done = self.script("echo three", options=["--do", "echo one", "--do", "back"], status=2)
        self.assertEqual(done.stdout, "one\n")
        self.assertIn("--do:2: there is no earlier step", done.stderr)


class BasicTest(ToolTest):
    def debug(self, *lines, listing=LISTING, status=0):
        return self.script("basic", f"load {self.write('a.bas', listing)}", *lines, status=status)

    def test_stepping_into_over_and_out(self):
        shown = self.debug("b 10", "type RUN", "s", "s", "finish", "finish", "n", "s").stdout
        self.assertEqual(stops(shown), [10, 40, 60, 40, 10, 10, 40])

    def test_backtrace(self):
        self.assertEqual(self.debug("b 60", "type RUN", "bt").stdout.splitlines()[1:],
                         ["#0  60 L=I", "#1  40 GOSUB 60:J=J+1", "#2  " + LISTING.split("\n")[0]])

    def test_finish_needs_a_subroutine(self):
        self.assertIn("no GOSUB", self.debug("b 10", "type RUN", "finish", status=2).stderr)

    def test_back_retraces_the_steps(self):
        forwards = stops(self.debug("b 10", "type RUN", *["s"] * 19).stdout)
        backwards = stops(self.debug("b 20", "type RUN", *["back"] * 19).stdout)
        self.assertEqual(backwards, forwards[::-1])

    def test_back_from_an_error_has_the_variables_as_they_were(self):
        shown = self.debug("b 10", "type RUN", "c", "expect ?/0", "back", "back 5", "p L", "s",
                           "p L").stdout
        self.assertEqual(shown.splitlines()[1:], ["Stopped at 20 PRINT 1/0", "Stopped at 60 L=I",
                                                  "2", "Stopped at 70 RETURN", "3"])

    def test_machine_code_that_basic_has_called(self):
        listing = "10 DOKE 4100,3200:GOSUB 30\n20 END\n30 A=USR(0)\n40 RETURN\n"
        shown = self.debug("poke C80 CD 84 0C C9 C9", "b C84", "type RUN", "p PC", "bt", "finish",
                           "finish", "s", listing=listing).stdout
        self.assertRegex(shown, r"(?s)0C84H.*#1  0C80\n#2  30 A=USR\(0\)\n#3  10 DOKE.*0C83  C9"
                                r".*built in\nStopped at 40")


if __name__ == "__main__":
    unittest.main()
