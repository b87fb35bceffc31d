"""The command adds advice to the library's messages. It knows each by a phrase, so a message that
is reworded would lose its advice unnoticed."""
import re
import struct
import unittest

from programs import SOURCE, ProgramTest


def intel_hex(*records):
    lines = [struct.pack(">BHB", len(data), address, 0) + data for address, data in records]
    return "".join(f":{line.hex()}{-sum(line) & 0xFF:02x}\n" for line in lines) + ":00000001FF\n"


class Advice(ProgramTest):
    def said(self, *arguments, status=2):
        return self.nascom(*arguments, status=status).stderr

    def jump(self, address, *options):
        code = self.write("jump.hex", intel_hex((0x1000, b"\xC3" + address.to_bytes(2, "little"))))
        return self.said("run", code, "--start", "1000", *options, status=1)

    def messages(self):
        yield self.said("run", self.write("letter.txt", "Dear Sir\n"))
        yield self.said("run", self.write("code.bin", b"\x3E\x01\x00\x02\x76"))
        yield self.said("info", self.write("a.hex", intel_hex((0x1000, b"\x76"))),
                        "--address", "1000", status=0)
        yield self.said("run", self.write("low.hex", intel_hex((0x0200, b"\x76"))))
        yield self.said("run", self.write("sdcc.ihx", intel_hex(
            (0, b"\xC3\0\1"), (8, b"\xC9"), (0x100, b"\x76"))))
        yield self.said("run", self.write("short.hex", intel_hex((0x1000, b"\x3E\x01"))),
                        "--max-seconds", "0.001", status=124)

        for name in "ONE", "TWO":
            self.nascom("convert", "a.hex", f"d.dsk:{name}", "--start", "1000", "--to", "polydos2")
        yield self.said("convert", "a.hex", "d.dsk:ONE")
        yield self.said("run", "d.dsk:THREE")
        yield self.said("convert", "d.dsk", "out.nas")
        yield self.said("run", "d.dsk")

        yield self.jump(0x0001)
        yield self.jump(0xE001)
        yield self.jump(0xD001, "--fit", "nasdos")

    def test_each_piece_of_advice_is_given_once_for_its_message(self):
        source = (SOURCE / "host/options/advice.c").read_text()
        table = re.findall(r'\{"(.*?)",\s+"(.*?)"\}', source)
        self.assertGreater(len(table), 10)
        messages = list(self.messages())
        for phrase, advice in table:
            with self.subTest(phrase=phrase):
                self.assertEqual([text.count(advice) for text in messages if phrase in text], [1])


if __name__ == "__main__":
    unittest.main()
