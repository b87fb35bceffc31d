"""What worn-tapes and ruined-tapes share: the blocks on a tape, and the scoring of a decoder."""
import argparse
import random
import subprocess
import tempfile
import wave
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

BLOCKS = 4
SYNC = b"\xff" * 4
PREAMBLE = 9  # bytes before a block's data
LEADER = 64   # zeros before the first block

# Makes 16-bit samples of some blocks, given a kind of wear, which has a `name` and a `rate`.
Recorder = Callable[[list[bytes], Any, random.Random], bytes]


def make_blocks(rng: random.Random) -> list[bytes]:
    blocks = []
    for n in range(BLOCKS):
        header, data = bytes([0, 0x10 + n, 0, BLOCKS - 1 - n]), rng.randbytes(256)
        blocks.append(SYNC + header + bytes([sum(header) & 255]) + data + bytes([sum(data) & 255]))
    return blocks


def tape_bytes(blocks: list[bytes]) -> bytes:
    return bytes(LEADER) + b"".join(b"\0" + block + bytes(10) for block in blocks)


def false_blocks(decoded: bytes, blocks: list[bytes]) -> int:
    found, at = set(), 0
    while (at := decoded.find(SYNC, at)) >= 0 and at + PREAMBLE < len(decoded):
        size = PREAMBLE + (decoded[at + 6] or 256) + 1
        got = decoded[at:at + size]
        if (len(got) == size and sum(got[4:8]) & 255 == got[8]
                and sum(got[PREAMBLE:-1]) & 255 == got[-1]):
            found.add(got)
            at += size - 1
        at += 1
    return len(found - set(blocks))


@dataclass(frozen=True)
class Trial:
    record: Recorder
    folder: Path
    seed: int
    command: str

    def score(self, wear: Any) -> tuple[int, int]:
        """How many blocks the decoder gets right, and how many false ones it gives."""
        rng = random.Random(f"{self.seed} {wear.name}")
        blocks = make_blocks(rng)
        wav = self.folder / f"{wear.name}.wav"
        cas = wav.with_suffix(".cas")
        if not wav.exists():
            frames = self.record(blocks, wear, rng)
            with wave.open(str(wav), "wb") as out:
                out.setparams((1, 2, wear.rate, 0, "NONE", ""))
                out.writeframes(frames)
        cas.unlink(missing_ok=True)
        subprocess.run(self.command.format(wav=wav, cas=cas), shell=True, capture_output=True,
                       check=False)
        decoded = cas.read_bytes() if cas.exists() else b""
        return sum(block in decoded for block in blocks), false_blocks(decoded, blocks)


def main(description: str, wears: Sequence[Any], record: Recorder) -> int:
    parser = argparse.ArgumentParser(description=description,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("command")
    parser.add_argument("--seed", type=int, nargs="+", default=[1])
    parser.add_argument("--least", type=float, default=95, metavar="PERCENT")
    args = parser.parse_args()
    scores = []
    with ProcessPoolExecutor() as pool:
        for seed in args.seed:
            folder = Path(tempfile.gettempdir(), f"{parser.prog}-{seed}")
            folder.mkdir(exist_ok=True)
            scores += pool.map(Trial(record, folder, seed, args.command).score, wears)
    for i, wear in enumerate(wears):
        good, false = map(sum, zip(*scores[i::len(wears)]))
        print(f"{wear.name:15} {good}/{BLOCKS * len(args.seed)}"
              + (f", {false} false" if false else ""))
    good, false = map(sum, zip(*scores))
    total = BLOCKS * len(scores)
    print(f"{good} of {total} blocks ({100 * good / total:.0f}%), {false} false")
    return 0 if 100 * good >= args.least * total and not false else 1
