"""Recordings through the command: other programs' sound, other formats, and the chart."""
import ctypes
import json
import random
import struct
import subprocess
import unittest
import wave

from programs import ProgramTest


class SoundInfo(ctypes.Structure):
    _fields_ = [("frames", ctypes.c_int64)] + [
        (name, ctypes.c_int) for name in ("rate", "channels", "format", "sections", "seekable")]


class RecordingsTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("code.bin", random.Random(1).randbytes(600))
        self.nascom("convert", "code.bin", "tape.cas", "--address", "1000", "--start", "1000")
        self.nascom("convert", "tape.cas", "tape.wav")
        self.tape = (self.folder / "tape.cas").read_bytes()

    def tool(self, command, given=None):
        return subprocess.run(command.split(), input=given, cwd=self.folder, check=True,
                              stdout=subprocess.PIPE).stdout

    def assert_reads(self, name, **options):
        self.nascom("convert", name, "heard.cas", **options)
        self.assertEqual((self.folder / "heard.cas").read_bytes(), self.tape)

    def samples(self):
        with wave.open(str(self.folder / "tape.wav")) as sound:
            return sound.readframes(sound.getnframes())

    def write_worn(self, name, start, seconds=0.2):
        """Writes tape.wav with a dropout."""
        samples = bytearray(self.samples())
        first, size = 2 * round(48000 * start), 2 * round(48000 * seconds)
        samples[first:first + size] = bytes(size)
        with wave.open(str(self.folder / name), "wb") as sound:
            sound.setparams((1, 2, 48000, 0, "NONE", ""))
            sound.writeframes(samples)

    def test_minimodem_reads_what_we_write(self):
        # At 2400 baud it needs a lower threshold, for its own signal too.
        for baud, options in ((300, "--stopbits 2"), (1200, ""), (2400, "-c 1")):
            self.nascom("convert", "tape.cas", "ours.wav", "--baud", str(baud))
            heard = self.tool(f"minimodem --rx -q -f ours.wav -M 2400 -S 1200 {options} {baud}")
            self.assertEqual(heard, self.tape)

    def test_we_read_what_minimodem_writes(self):
        # At 44100 its bits are not a whole number of cycles.
        for baud, rate in ((300, 44100), (1200, 44100), (1200, 48000), (2400, 48000)):
            with self.subTest(baud=baud, rate=rate):
                self.tool(f"minimodem --tx -f theirs.wav -R {rate} -M 2400 -S 1200 {baud}",
                          self.tape)
                self.assert_reads("theirs.wav")

    def test_other_formats_are_told_by_their_content(self):
        for form in ("-t flac -b 24 -r 96000", "-t ogg", "-t aiff -c 2", "-t au -r 8000",
                     "-t wav -e float", "-t wav -e ima-adpcm", "-t wav -b 8 -r 11025 -c 6"):
            with self.subTest(form):
                self.tool(f"sox -R -V1 tape.wav {form} sound")
                self.assert_reads("sound")

    def test_mp3(self):
        sndfile = ctypes.CDLL("libsndfile.so.1")
        sndfile.sf_open.restype = ctypes.c_void_p
        write, mp3 = 0x20, 0x230082
        file = ctypes.c_void_p(sndfile.sf_open(bytes(self.folder / "tape.mp3"), write,
                                               ctypes.byref(SoundInfo(0, 48000, 1, mp3))))
        if not file:
            self.skipTest("libsndfile has had MP3 only since 1.1")
        samples = self.samples()
        sndfile.sf_write_short(file, samples, ctypes.c_int64(len(samples) // 2))
        sndfile.sf_close(file)
        self.assert_reads("tape.mp3")

    def test_a_pipe(self):
        with subprocess.Popen("sox -V1 tape.wav -t wav - speed 1.01".split(), cwd=self.folder,
                              stdout=subprocess.PIPE) as sox:
            self.assert_reads("-", stdin=sox.stdout)

    def test_a_dropout_is_reported_with_its_time_and_charted(self):
        self.write_worn("worn.wav", 7)
        done = self.nascom("info", "--json", "--plot", "chart.png", "worn.wav", status=1)
        blocks = json.loads(done.stdout)["files"][0]["blocks"]
        self.assertEqual([block["health"] for block in blocks], ["good", "bad", "good"])
        self.assertTrue(blocks[1]["seconds"] < 7 < blocks[2]["seconds"])
        chart = (self.folder / "chart.png").read_bytes()
        self.assertEqual(struct.unpack(">x3s12xII", chart[:24]), (b"PNG", 1400, 560))

    def test_takes_of_any_format_are_merged(self):
        self.write_worn("one.wav", 7)
        self.write_worn("worn.wav", 8)
        self.tool("sox worn.wav -r 22050 two.flac")
        for take in ("one.wav", "two.flac"):
            self.nascom("convert", take, "heard.cas", status=1)
        self.assertEqual(self.nascom("convert", "one.wav", "two.flac", "heard.cas").stderr, "")
        self.assertEqual((self.folder / "heard.cas").read_bytes(), self.tape)
        self.nascom("convert", "one.wav", "two.flac", "new.dsk:CODE.GO", "--to", "polydos2")
        self.assertIn("CODE.GO", self.nascom("info", "new.dsk").stdout)

    def test_what_cannot_be_merged_or_salvaged_is_refused_and_nothing_is_lost(self):
        self.write("last.wav", "a take")
        for arguments, cause in (
                ("tape.wav tape.wav last.wav", "last.wav: it exists, and may be one of the takes"),
                ("tape.wav tape.cas out.cas", "tape.cas: several inputs must be recordings"),
                ("tape.wav tape.wav out.cas --plot chart.png", "--plot cannot be used"),
                ("--salvage tape.cas out.cas", "tape.cas: --salvage needs a recording")):
            self.assertIn(cause, self.nascom("convert", *arguments.split(), status=2).stderr)
        self.assertEqual((self.folder / "last.wav").read_text(), "a take")
        self.assertFalse((self.folder / "out.cas").exists())

    def test_salvage_lists_a_bad_block_but_never_as_good(self):
        self.write("game.bas", '10 PRINT "FIRST"\n20 PRINT "A LINE THAT IS SPOILT"\n30 END\n')
        self.nascom("convert", "game.bas", "tape.wav")
        self.write_worn("worn.wav", 4.79, 0.02)
        self.assertEqual(self.nascom("list", "worn.wav", status=1).stdout, "")
        done = self.nascom("list", "--salvage", "worn.wav", status=1)
        self.assertRegex(done.stdout, r'^10 PRINT "FIRST"\n20 PRINT "A .*SPOILT"\n30 END\n$')
        self.assertRegex(done.stderr, r"is bad.*\n.* 11..-11.. in line 20: . bytes are doubtful")
        self.nascom("convert", "--salvage", "worn.wav", "heard.cas", status=1)
        self.assertIn("1 bad", self.nascom("info", "heard.cas", status=1).stdout)

    def test_what_is_not_a_tape_is_refused(self):
        self.tool("sox -R -n -r 44100 hiss.wav synth 2 pinknoise")
        self.write("broken.flac", b"fLaC" + bytes(100))
        for name, cause in (("hiss.wav", "no Nascom cassette data"),
                            ("broken.flac", "cannot read the sound")):
            self.assertIn(f"{name}: {cause}", self.nascom("info", name, status=2).stderr)


if __name__ == "__main__":
    unittest.main()
