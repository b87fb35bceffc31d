"""Asks the C compiler about the project's headers."""
import os
import subprocess
import tempfile
from pathlib import Path

from programs import PATIENCE

COMPILER = os.environ.get("CC", "cc")


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, check=False,
                          **options)
    if done.returncode != 0:
        raise AssertionError(f"{command[0]} says:\n{done.stdout}{done.stderr}")
    return done.stdout


def compile_in(folder, source, include_folders, *options):
    Path(folder, "nascom.c").write_text(source)
    run(COMPILER, *(f"-I{path}" for path in include_folders), "nascom.c", *options, cwd=folder)


def values_of(names, header, include_folders):
    """The value of each of a header's constants, by name."""
    prints = "".join(f'printf("%lld\\n", (long long){name});\n' for name in names)
    source = f"#include <{header}>\n#include <stdio.h>\nint main(void) {{\n{prints}}}\n"
    with tempfile.TemporaryDirectory() as folder:
        compile_in(folder, source, include_folders, "-o", "values")
        return dict(zip(names, map(int, run(Path(folder, "values")).split())))
