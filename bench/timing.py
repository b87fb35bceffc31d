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


def added_seconds(job: Job, passes: int, start_up: float) -> float:
    """The time that so many more passes add to a run of one pass."""
    command, source, expected = job
    seconds, printed = run(command, source, passes + 1)
    if expected is not None and printed != expected:
        sys.exit(f"{command[0]} printed {printed!r}, not {expected!r}")
    return seconds - start_up


def enough_passes(job: Job, start_up: float) -> int:
    for passes in (4**n for n in range(1, 12)):
        # A slow start also varies more.
        if added_seconds(job, passes, start_up) > max(ENOUGH_SECONDS, start_up):
            return passes
    sys.exit(f"{job[0][0]} takes no longer for more passes: it did not run the program")


def side_by_side(*jobs: Job) -> list[float]:
    """Each job's best time for one more pass. They take turns, so that all meet the same load."""
    start_ups = [min(run(command, source)[0] for _ in range(2)) for command, source, _ in jobs]
    plans = [(job, enough_passes(job, start_up), start_up)
             for job, start_up in zip(jobs, start_ups)]
    rounds = [[added_seconds(job, passes, start_up) / passes for job, passes, start_up in plans]
              for _ in range(ROUNDS)]
    return [min(column) for column in zip(*rounds)]
