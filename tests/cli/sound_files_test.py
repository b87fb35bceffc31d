"""No sound is dropped in silence: wrong lengths, joined files, damage, and phones' formats."""
import json
import os
import random
import struct
import subprocess
import unittest

from programs import ProgramTest

NAMES = "ABC"


class SoundFilesTest(ProgramTest):
    def setUp(self):
        super().setUp()
        for name in NAMES:
            self.write("p.bas", "".join(f"{line} REM PROGRAM {name}\n" for line in range(1, 30)))
            self.nascom("convert", "p.bas", f"{name}.wav", "--name", name)
        self.tool("sox A.wav B.wav C.wav all.wav")
        self.without_ffmpeg = {"env": {**os.environ, "PATH": str(self.folder)}}

    def tool(self, command):
        return subprocess.run(command.split(), cwd=self.folder, check=True,
                              stdout=subprocess.PIPE).stdout

    def encode(self, source, options):
        self.tool(f"ffmpeg -nostdin -y -v error -i {source} -bitexact {options} encoded")
        return self.read("encoded")

    def read(self, name):
        return (self.folder / name).read_bytes()

    def hear(self, sound, **options):
        """The names of the sound programs, and what was said."""
        done = self.nascom("info", "--json", self.write("sound", sound), **options)
        self.files = json.loads(done.stdout)["files"]
        names = [file["name"] or "?" for file in self.files if not file["damaged"]]
        return "".join(names), done.stderr

    def test_a_header_does_not_decide_the_length(self):
        wav = self.read("all.wav")
        aiff, au = self.encode("all.wav", "-f aiff"), self.encode("all.wav", "-f au")
        size_at = aiff.index(b"SSND") + 4
        sounds = [wav[:40] + struct.pack("<I", size) + wav[44:]
                  for size in (0, 1001, len(wav) // 2, 0xFFFFFFFF)]
        sounds += [aiff[:size_at] + struct.pack(">I", 50008) + aiff[size_at + 4:],
                   au[:8] + struct.pack(">I", 50000) + au[12:]]
        for number, sound in enumerate(sounds):
            self.assertEqual(self.hear(sound, **self.without_ffmpeg), (NAMES, ""), number)

    def test_a_tag_after_the_samples_is_not_heard(self):
        hidden = self.read("B.wav")[44:]
        tagged = self.read("A.wav") + b"LIST" + struct.pack("<I", len(hidden)) + hidden
        self.assertEqual(self.hear(tagged), ("A", ""))

    def test_wav_encodings_need_no_library(self):
        for form in ("-e a-law", "-e u-law -c 2", "-e ima-adpcm -c 2", "-e ms-adpcm",
                     "-e ms-adpcm -c 2", "-B", "-b 24 -c 3", "-b 32", "-e float -b 64"):
            self.tool(f"sox -R -V1 A.wav -t wav {form} sound")
            self.assertEqual(self.hear(self.read("sound")), ("A", ""), form)
        self.assertEqual(self.hear(self.encode("A.wav", "-rf64 always -f wav")), ("A", ""))

    def test_files_joined_with_cat(self):
        for form in ("-f wav", "-f flac", "-f ogg", "-f aiff", "-f mp3 -q:a 2",
                     "-f mp3 -q:a 2 -id3v2_version 0", "-f mp3 -b:a 128k -write_xing 0",
                     "-f ipod -b:a 128k"):
            joined = b"".join(self.encode(f"{name}.wav", form) for name in NAMES)
            self.assertEqual(self.hear(joined), (NAMES, ""), form)

    def test_joined_files_may_differ_and_keep_their_times(self):
        self.hear(self.read("all.wav"))
        times = [file["blocks"][0]["seconds"] for file in self.files]
        joined = (self.encode("A.wav", "-ar 22050 -c:a pcm_u8 -f wav")
                  + self.encode("B.wav", "-ac 2 -c:a pcm_s24le -f wav")
                  + self.encode("C.wav", "-f flac"))
        self.assertEqual(self.hear(joined), (NAMES, ""))
        for time, file in zip(times, self.files):
            self.assertAlmostEqual(file["blocks"][0]["seconds"], time, delta=0.05)

    def test_a_header_that_flac_has_kept_starts_no_part(self):
        flac, kept = self.encode("A.wav", "-f flac"), b"riff" + self.read("A.wav")[:12]
        blocks = b"\1\0\x08\0" + bytes(0x800) + b"\2\0\0" + bytes([len(kept)]) + kept
        self.assertEqual(self.hear(flac[:42] + blocks + flac[42:]), ("A", ""))

    def test_a_part_that_cannot_be_read_is_reported(self):
        joined = self.read("A.wav") + b"fLaC\0\0\0\x22" + bytes(5000) + self.read("C.wav")
        names, said = self.hear(joined, status=1)
        self.assertEqual(names, "AC")
        self.assertRegex(said,
                         r"^sound: warning: 0:09\.6 into the recording, cannot read.*FLAC.*\n$")

    def test_an_mp3_of_variable_rate_with_no_length(self):
        self.tool("sox -R -n -r 48000 -b 16 noise.wav synth 0.3 whitenoise")
        self.tool("sox noise.wav all.wav noisy.wav")  # its first frame is far above the average
        mp3 = self.encode("noisy.wav", "-f mp3 -q:a 2 -write_xing 0")
        self.assertEqual(self.hear(mp3), (NAMES, ""))
        said = self.nascom("info", "sound", status=1, **self.without_ffmpeg).stderr
        self.assertRegex(said, r"\d into the recording, the MP3 file's .* install ffmpeg")

    def test_damage_is_passed_and_placed(self):
        seconds = len(self.read("all.wav")) / 96000
        for form, options in (("flac", {}), ("flac", self.without_ffmpeg), ("ogg", {})):
            with self.subTest(form, has_ffmpeg=not options):
                sound = bytearray(self.encode("all.wav", f"-f {form}"))
                sound[len(sound) // 2] ^= 1
                names, said = self.hear(sound, status=1, **options)
                self.assertEqual((names[0], names[-1]), ("A", "C"))
                self.assertRegex(said, r"^sound: warning: 0:\d\d\.\d into the recording, the file")
                self.assertAlmostEqual(float(said[18:22]), seconds / 2, delta=3)

    def test_a_file_that_is_cut_short(self):
        flac = self.encode("all.wav", "-f flac")
        names, said = self.hear(flac[:len(flac) * 2 // 3], status=1)
        self.assertEqual(names, "AB")
        self.assertIn("into the recording", said)

    def test_what_phones_record(self):
        for name, form in (("M4A", "-b:a 128k -f ipod"), ("AAC", "-b:a 128k -f adts"),
                           ("WebM", "-c:a libopus -b:a 96k -f webm")):
            self.assertEqual(self.hear(self.encode("A.wav", form)), ("A", ""), name)
            with subprocess.Popen(["cat", "sound"], cwd=self.folder, stdout=subprocess.PIPE) as cat:
                self.assertIn("PROGRAM A", self.nascom("list", "-", stdin=cat.stdout).stdout)
            self.assertEqual(self.nascom("info", "sound", status=2, **self.without_ffmpeg).stderr,
                             f"sound: cannot read the sound in this {name} file: install ffmpeg\n")

    def test_a_name_means_nothing_to_ffmpeg(self):
        name = self.write("concat:$(touch x) 'a|b'.m4a", self.encode("A.wav", "-b:a 128k -f ipod"))
        self.assertIn("PROGRAM A", self.nascom("list", name).stdout)
        self.assertFalse((self.folder / "x").exists())

    def test_a_refusal_is_one_line_of_our_own(self):
        noise = random.Random(1).randbytes(9000)
        m4a = self.encode("A.wav", "-f ipod")
        for sound in (b"ID3\3\0\0\0\0\0\0" + noise, b"\xff\xfb\x90\0" + noise, b"OggS\0\2" + noise,
                      m4a[:len(m4a) // 2]):
            said = self.nascom("info", self.write("sound", sound), status=2).stderr
            self.assertRegex(said, r"^sound: cannot read the sound: the \w+ file is damaged.*\n$")


if __name__ == "__main__":
    unittest.main()
