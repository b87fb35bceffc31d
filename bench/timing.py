"""Processor time for BASIC programs. Line 10 of each sets N, its number of passes."""
import os
import resource
import subprocess
import sys
import tempfile

ENVIRONMENT = {**os.environ, "SDL_VIDEODRIVER": "dummy", "SDL_AUDIODRIVER": "dummy"}  # for Brandy
ENOUGH_SECONDS = 0.15
ROUNDS = 3

# A command, the program for it, and what it must print if that is known.
Job = tuple[list[str], str, str | None]


def run(command: list[str], source: str, passes: int = 1) -> tuple[float, str]:
    """The processor time that the command takes over the program, and what it prints."""
    with tempfile.NamedTemporaryFile("w", suffix=".bas") as file:
        file.write(source.replace("10 N=1\n", f"10 N={passes}\n", 1))
        file.flush()
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        done = subprocess.run([*command, file.name], stdin=subprocess.DEVNULL, text=True,
                              capture_output=True, env=ENVIRONMENT, timeout=120, check=False)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode != 0:
        sys.exit(f"{command[0]} failed: {done.stderr}")
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, done.stdout


def seconds_per_pass(command: list[str], source: str, expected: str | None) -> float:
    """The time that one more pass adds, which leaves out the start."""
    start_up, _ = run(command, source)
    for passes in (4**n for n in range(1, 12)):
        seconds, printed = run(command, source, passes + 1)
        if expected is not None and printed != expected:
            sys.exit(f"{command[0]} printed {printed!r}, not {expected!r}")
        if seconds - start_up > max(ENOUGH_SECONDS, start_up):  # a slow start also varies more
            return (seconds - start_up) / passes
    sys.exit(f"{command[0]} takes no longer for more passes: it did not run the program")


def side_by_side(*jobs: Job) -> list[float]:
    """The best seconds_per_pass of each job. They take turns, so that all meet the same load."""
    rounds = [[seconds_per_pass(*job) for job in jobs] for _ in range(ROUNDS)]
    return [min(column) for column in zip(*rounds)]
