"""`nascom disassemble`: pasmo must make the same bytes of what it prints."""
import random
import re
import unittest

from programs import SOURCE
from tools import ToolTest

PREFIXES = (0xCB, 0xDD, 0xED, 0xFD)


class DisassembleTest(ToolTest):
    def round_trip(self, code, address=0x1000, *options):
        """Returns the source's lines, as (label, text, comment)."""
        source = self.nascom("disassemble", "--address", f"{address:X}", *options,
                             self.write("in.bin", code)).stdout
        self.tool("pasmo", self.write("out.asm", source), "out.bin")
        self.assertEqual((self.folder / "out.bin").read_bytes(), code)
        return re.findall(r"^(\S*) +(\S.*?) +; ([0-9A-F]{4}.*)$", source, re.M)

    def texts(self, code, *arguments):
        return [text for _, text, _ in self.round_trip(bytes.fromhex(code), *arguments)]

    def test_every_opcode_comes_back_and_is_bytes_only_where_pasmo_has_no_mnemonic(self):
        plain = [opcode for opcode in range(256) if opcode not in PREFIXES]
        pages = {"plain": [[opcode, 0x85, 0xC1] for opcode in plain]}
        for prefix in (0xCB, 0xED):
            pages[f"{prefix:X}"] = [[prefix, opcode, 0x85, 0xC1] for opcode in range(256)]
        for prefix in (0xDD, 0xFD):
            pages[f"{prefix:X}"] = [[prefix, opcode, 0x05, 0xC1] for opcode in plain]
            pages[f"{prefix:X} CB"] = [[prefix, 0xCB, 0x80, opcode] for opcode in range(256)]
        spelt = {}
        for name, page in pages.items():
            code = b"".join(bytes(instruction).ljust(8, b"\0") for instruction in page)
            lines = self.round_trip(code)
            texts = [text for _, text, comment in lines if int(comment[:4], 16) % 8 == 0]
            self.assertEqual(len(texts), len(page), name)
            spelt[name] = sum(not text.startswith("DB ") for text in texts)
        # ED has Zilog's 56; an index prefix has Zilog's 39 and 46 on the halves.
        self.assertEqual(spelt, {"plain": 252, "CB": 256, "ED": 56, "DD": 85, "FD": 85,
                                 "DD CB": 32, "FD CB": 32})

    def test_random_bytes_come_back_wherever_they_lie(self):
        chance = random.Random(8)
        favourites = b'\x00\x18\xC3\xCD\xD7\xDF\xEF\xDD\xED\x21 ea"\\;\'\x10\x0C'
        for address, size in [(0, 0x10000), (0, 300), (0xFF00, 256), (0x0C00, 3000)] + [
                (0x1000, chance.randrange(1, 600)) for _ in range(20)]:
            self.round_trip(bytes(chance.choice(favourites) if chance.random() < 0.5
                                  else chance.randrange(256) for _ in range(size)), address)

    def test_what_follows_the_restarts_is_data(self):
        lines = self.round_trip(bytes.fromhex("D707 EF486922 0D00 00 DF5B"))
        self.assertEqual([text for _, text, _ in lines],
                         ["RST 10H", "DB L1009-$-1", "RST 28H", 'DB "Hi",22H,0DH,0', "NOP",
                          "RST 18H", "DB 5BH"])
        self.assertEqual([comment.split()[-1] for _, _, comment in lines[-2:]], ["SCAL", "MRET"])

    def test_firmware_is_named_but_small_numbers_are_not(self):
        self.assertEqual(self.texts("2A290C 22780C CD3000 013000 CD4F07", 0x2000),
                         ["LD HL,(CURSOR)", "LD (_UOUT+1),HL", "CALL ROUT", "LD BC,0030H",
                          "CALL IN_"])

    def test_a_program_at_0100_is_for_cpm(self):
        self.assertEqual(self.texts("2A290C CD0500 DF 3A5D00 C30000", 0x100),
                         ["LD HL,(0C29H)", "CALL BDOS", "RST 18H", "LD A,(DEFAULT_FCB+1)",
                          "JP WBOOT"])

    def test_basics_workspace_is_named_only_for_a_program_that_uses_basic(self):
        self.assertEqual(self.texts("3AE710", 0xC80), ["LD A,(10E7H)"])
        self.assertEqual(self.texts("3AE710 C3F2F0", 0xC80)[0], "LD A,(ACCUMULATOR+3)")

    def test_text_fills_and_jumps_into_an_instruction(self):
        self.assertEqual(self.texts("18FF" + b"Game over\0".hex() + "FF" * 40),
                         ["JR L1000+1", 'DB "Game over",0', "DS 40,0FFH"])

    def test_symbols_that_pasmo_could_not_take_are_passed_over(self):
        self.write("names.sym", "low: equ $1000\n.x: equ $1003\nL1003: equ $3000\n"
                                "cursor: equ $4000\ngo: equ $1009\n")
        texts = self.texts("C20010 C20310 2A290C C30910", 0x1000, "--symbols", "names.sym")
        self.assertEqual(texts, ["JP NZ,L1000", "JP NZ,1003H", "LD HL,(0C29H)", "JP go"])

    def test_symbols_from_sdcc_and_cpm(self):
        for form, names in (("noi", ["_main", "_delay"]), ("map", ["_main", "_delay"]),
                            ("cpm", ["MAIN", "DELAY"])):
            path = SOURCE / "tests/fuzz/seeds/symbols" / form
            texts = self.texts("C20310 C30010", 0x1000, "--symbols", str(path))
            self.assertEqual(texts, [f"JP NZ,{names[1]}", f"JP {names[0]}"], form)

    def test_a_bad_symbol_file_is_refused_at_its_line(self):
        for text, cause in (("DEF _a 0x1000\nDEF _b 0xZ\n", "a.sym:2: the value is not a number"),
                            ("1000 MAIN\n1003 DELAY\t10G0 X\n", "a.sym:2: this is not a symbol"),
                            ("\fASxxxx Assembler V02.00\n", "use the .noi or .map file")):
            self.assertIn(cause, self.nascom("disassemble", "--symbols", self.write("a.sym", text),
                                             "a.nas", status=2).stderr)

    def test_bad_input_is_named(self):
        self.write("a.bas", "10 PRINT\n")
        self.assertIn("a.bas: there is no machine code",
                      self.nascom("disassemble", "a.bas", status=2).stderr)
        self.write("a.sym", "one EQU 1\ntwo EQU 12G\n")
        self.assertIn("a.sym:2: the value is not a number",
                      self.nascom("disassemble", "--symbols", "a.sym", "a.bas", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
