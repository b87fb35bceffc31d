"""--serial, --printer and the PIO, as programs and people use them."""
import fcntl
import os
import subprocess
import termios
import time
import unittest

from programs import PATIENCE, SOURCE
from tools import Terminal, ToolTest

LISTING = '10 FOR I=1 TO 3\n20 PRINT "LINE";I\n30 NEXT\n'

# Port A takes bytes and port B watches two pins. Each interrupt prints what it reads.
INTERRUPTS = """
        org 1000h
        dw on_a,on_b
start:  ld a,10h
        ld i,a
        im 2
        ld hl,words
        ld bc,306h
        otir
        ld bc,507h
        otir
        ei
        rst 18h
        db 5Bh
words:  db 4Fh,0,87h, 0CFh,11h,2,0F7h,0EEh
on_a:   push af
        in a,(4)
        jr show
on_b:   push af
        in a,(5)
show:   rst 18h
        db 68h
        pop af
        ei
        reti
"""


class SerialTest(ToolTest):
    def start_script(self, lines, *options):
        return self.start("script", self.write("a.script", lines + "\nrun 4000000000\n"), *options,
                          stderr=subprocess.PIPE)

    def open_line(self, process):
        path = process.stderr.readline().split()[-1]
        return Terminal(self, os.open(path, os.O_RDWR | os.O_NOCTTY))

    def test_a_terminal_controls_the_monitor_and_basic_in_x_mode(self):
        terminal = self.open_line(self.start_script("type X0", "--serial", "pty", "--baud", "9600"))
        terminal.send(b"A 1234 1111\r")
        terminal.read_to(b"2345 FEDD ??\r\n")
        terminal.send(b"J\r")
        terminal.read_to(b"Memory size")
        terminal.send(b"\r")
        terminal.read_to(b"Ok")
        terminal.send(b"10 PRINT 6*7\rRUN\r")
        self.assertIn(b" 42 \r\n", terminal.read_to(b"Ok"))

    def test_run_waits_for_the_line_after_its_input_has_ended(self):
        self.write("ask.bas", "10 INPUT A:PRINT A*2\n")
        process = self.start("run", "ask.bas", "--serial", "pty:line", stdin=subprocess.DEVNULL,
                             stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        terminal = self.open_line(process)
        self.assertTrue((self.folder / "line").is_char_device())
        terminal.send(b"21\r")
        self.assertIn(b" 42", process.communicate(timeout=PATIENCE)[0])
        self.assertEqual(process.returncode, 0)
        self.assertFalse((self.folder / "line").is_symlink())

    def test_a_device_is_set_to_the_rate_and_gets_the_parity_bit(self):
        ours, device = os.openpty()
        self.addCleanup(os.close, device)
        terminal = Terminal(self, ours)
        self.start_script("type X0\ntype H\nkeys AC",
                          "--serial", os.ttyname(device), "--baud", "2400")
        terminal.read_to(b"A\xC3")
        self.assertEqual(termios.tcgetattr(device)[5], termios.B2400)

    def test_one_machine_sends_another_a_program_through_a_command_and_a_pipe(self):
        self.script("poke 2000 00 FF 0D 8A", "type W2000 2004",
                    options=["--serial", "|cat > sent", "--baud", "115200"])
        os.mkfifo(self.folder / "pipe")
        sender = self.enterContext(subprocess.Popen("exec cat sent > pipe", shell=True,
                                                    cwd=self.folder))
        self.addCleanup(sender.kill)
        done = self.script("type R", *["run 400000"] * 20, "peek 2000 4",
                           options=["--serial", "pipe", "--baud", "115200"])
        self.assertEqual(done.stdout, "00 FF 0D 8A\n")

    def test_a_byte_takes_its_time(self):
        def t_states(baud):
            done = self.script("poke 2000 06 64 21 00 00 DF 6D DF 5B", "type E2000", "clock",
                               options=["--serial", ",out", "--baud", str(baud)])
            return int(done.stdout.split()[0])
        self.assertAlmostEqual((t_states(300) - t_states(1200)) / 100, 133120 - 33280, delta=50)
        self.assertEqual((self.folder / "out").stat().st_size, 200)

    def test_a_port_is_paced_for_its_second_stop_bit(self):
        ours, device = os.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, device)

        def t_states(line):
            done = self.script("poke 2000 06 64 21 00 00 DF 6D DF 5B", "type E2000", "clock",
                               options=["--serial", line, "--baud", "9600"])
            return int(done.stdout.split()[0])
        self.assertAlmostEqual((t_states(os.ttyname(device)) - t_states(",out")) / 100, 416,
                               delta=50)

    def test_a_reader_at_the_lines_own_pace_gets_the_end(self):
        os.mkfifo(self.folder / "pipe")
        pipe = self.enterContext(open(self.folder / "pipe", "r+b", buffering=0))
        fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 4096)
        self.script("type W1000 2400", options=["--serial", ",wanted", "--baud", "300"])
        backlog = bytes(256)  # until this is read the pipe, like a port, does not say it is ready
        pipe.write(backlog)
        wanted = backlog + (self.folder / "wanted").read_bytes()
        process = self.start("script", self.write("a.script", "type W1000 2400\n"),
                             "--serial", "pipe", "--baud", "300")
        got = b""
        for _ in range(18):
            got += pipe.read(10)
            time.sleep(1 / 3)
        self.assertIsNone(process.poll())
        while len(got) < len(wanted):
            got += pipe.read(4096)
        self.assertEqual((process.wait(PATIENCE), got), (0, wanted))

    def test_a_slow_terminal_gets_the_end(self):
        self.write("ask.bas", '10 INPUT A:FOR I=1 TO 9:OUT 1,48+I:NEXT\n')
        process = self.start("run", "ask.bas", "--serial", "pty", stdin=subprocess.DEVNULL,
                             stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        path = process.stderr.readline().split()[-1]
        with open(os.open(path, os.O_RDWR | os.O_NOCTTY), "r+b", buffering=0) as terminal:
            terminal.write(b"1\r")
            for digit in "123456789":
                self.assertEqual(terminal.read(1), digit.encode())
                time.sleep(0.1)
        self.assertEqual(process.wait(PATIENCE), 0)

    def test_a_named_pipe_is_read_from_one_writer_after_another(self):
        os.mkfifo(self.folder / "pipe")
        self.write("ask.bas", '10 FOR I=1 TO 3:PRINT "GO":INPUT A:S=S+A:NEXT:PRINT S\n')
        for line in ("pipe", "pipe,"):
            process = self.start("run", "ask.bas", "--serial", line, stdin=subprocess.DEVNULL,
                                 stdout=subprocess.PIPE)
            for number in (b"1\r", b"20\r", b"300\r"):
                while process.stdout.readline() not in (b"GO\n", b""):
                    pass
                writer = os.open(self.folder / "pipe", os.O_WRONLY | os.O_NONBLOCK)
                os.write(writer, number)
                os.close(writer)
            self.assertIn(b" 321", process.communicate(timeout=PATIENCE)[0])

    def test_a_pipe_with_no_name_ends(self):
        self.write("ask.bas", "10 INPUT A:PRINT A*2:INPUT A\n")
        done = self.nascom("run", "ask.bas", "--serial", "/dev/stdin,", typed="", status=3)
        self.assertIn("input ended", done.stderr)

    def test_the_link_of_a_machine_that_was_killed_is_replaced(self):
        (self.folder / "line").symlink_to("/dev/pts/999999")
        self.script(options=["--serial", "pty:line"])
        self.assertFalse((self.folder / "line").is_symlink())

    def test_a_bad_device_is_named_and_a_file_is_left_alone(self):
        self.write("notes", "mine")
        for name, message in {"nowhere": "nowhere: cannot open", "notes": "not a serial device",
                              "nowhere,": "cannot open the input",
                              "pty:notes": "notes: cannot make"}.items():
            self.assertIn(message, self.script(options=["--serial", name], status=2).stderr)
        self.assertEqual((self.folder / "notes").read_text(), "mine")


class ParallelTest(ToolTest):
    def printed(self, *lines):
        self.script(*lines, options=["--printer", "paper"])
        return (self.folder / "paper").read_text()

    def test_a_listing_is_printed_through_u_and_the_pio(self):
        driver = self.assemble((SOURCE / "examples/printer.asm").read_text())
        paper = self.printed(driver, "type EC80", "basic",
                             "load " + self.write("a.bas", LISTING), "type LIST")
        self.assertIn("\n" + LISTING + "Ok\n", paper)

    def test_the_handshake_of_mode_0_prints_too(self):
        codes = b"A\r\n\r\n\0B\r\rC\n"
        self.assertEqual(self.printed("type O 6 0F", *[f"type O 4 {code:X}" for code in codes]),
                         "A\n\nB\n\nC\n")

    def test_a_printer_that_cannot_be_opened_is_named(self):
        self.assertIn("no/paper", self.script(options=["--printer", "no/paper"], status=2).stderr)

    def test_interrupts_break_into_the_monitors_wait_in_order_of_priority(self):
        done = self.script(self.assemble(INTERRUPTS), "type E1004", "mark",
                           "pio B 01", "run 50000", "pio B 11", "pio A 5A", "run 50000",
                           "pio B 11", "run 50000", "pio B 10", "pio B FF", "run 50000", "output")
        self.assertEqual(done.stdout, "5A1111\n")

    def test_a_snapshot_keeps_an_interrupt_that_is_pending(self):
        self.script(self.assemble(INTERRUPTS), "type E1004", "pio A 77", "save state")
        self.assertEqual(self.script("restore state", "run 50000", "output").stdout, "77\n")

    def test_pio_shows_both_ports_and_knows_the_strobes_of_mode_2(self):
        done = self.script("type O 6 8F", "type O 4 12", "pio A 34", "type Q 4", "expect 34", "pio")
        self.assertEqual(done.stdout.splitlines(), [
            "A: mode 2 (bidirectional) pins=34 in=34 out=12 ready=1 vector=00 interrupt=off",
            "B: mode 1 (input) pins=FF in=FF out=00 ready=1 vector=00 interrupt=off,pending"])


if __name__ == "__main__":
    unittest.main()
