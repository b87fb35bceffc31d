"""Lets snapshots run on, and notes what they do. The test and tools/make-snapshots share this."""
import subprocess
from pathlib import Path
from typing import Any

from programs import PATIENCE

SEPARATOR = "<<<next>>>"
ROW_SIZE = 16


def run_script(nascom: str, lines: list[str], folder: Path, *options: str) -> str:
    done = subprocess.run([nascom, "script", "-", *options], input="\n".join(lines) + "\n",
                          cwd=folder, capture_output=True, text=True, timeout=PATIENCE, check=False)
    if done.returncode != 0:
        raise RuntimeError(f"{folder}: {done.stderr}")
    return done.stdout


def rows_in_use(ranges: list[str], peeked: list[str]) -> dict[str, str]:
    """The rows of memory that are not all zero, by address. A range is `ADDR LEN`, as for peek."""
    rows = {}
    for extent, text in zip(ranges, peeked):
        start = int(extent.split()[0], 16)
        for index, row in enumerate(text.splitlines()):
            if row.strip("0 "):
                rows[f"{start + index * ROW_SIZE:04X}"] = row
    return rows


def go_on(nascom: str, snapshots: list[Path], keys: str, ranges: list[str]) -> list[dict[str, Any]]:
    """Restores each snapshot in turn, runs it until it wants a key, and then types `keys`."""
    questions = ["clock", "output", "serial", "screen", *(f"peek {extent}" for extent in ranges)]
    lines = []
    for snapshot in snapshots:
        lines += [f"restore {snapshot.name}", "wait", f"keys {keys}"]
        for question in questions:
            lines += [question, f"echo {SEPARATOR}"]
    answers = run_script(nascom, lines, snapshots[0].parent).split(SEPARATOR + "\n")
    outcomes = []
    for first in range(0, len(answers) - 1, len(questions)):
        clock, output, serial, screen, *peeked = answers[first:first + len(questions)]
        outcomes.append({"t_states": int(clock.split()[0]), "output": output,
                         "serial": "".join(serial.split()), "screen": screen.splitlines(),
                         "memory": rows_in_use(ranges, peeked)})
    return outcomes
