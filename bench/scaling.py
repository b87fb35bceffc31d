"""Programs whose work is in proportion to a size, each with what it must print."""
import random
import string


def many_lines(count: int) -> tuple[str, str]:
    """Visits every line, by jumps in a shuffled order."""
    stops = [100 + 2 * n for n in range(count // 2)]
    order = random.Random(1).sample(stops, len(stops))
    after = dict(zip(order, [*order[1:], 30]))
    lines = [f"{stop} A=A+1\n{stop + 1} GOTO {after[stop]}\n" for stop in stops]
    return (f"10 N=1\n20 FOR R=1 TO N:A=0:GOTO {order[0]}\n30 NEXT:PRINT A:END\n" + "".join(lines),
            f" {len(stops)} \n")


def many_strings(count: int) -> tuple[str, str]:
    """Replaces every string, with room for few more, so garbage is collected in each pass."""
    return (f"5 CLEAR {10 * count}\n10 N=1\n20 DIM A$({count})\n"
            f'30 FOR R=1 TO N:FOR I=1 TO {count}:A$(I)="STRING"+CHR$(65+(I AND 7)):NEXT I,R\n'
            "40 PRINT A$(1)\n", "STRINGB\n")


def many_variables(count: int) -> tuple[str, str]:
    """Sets each variable from the one before."""
    names = [first + second for first in "BCDEHJKMQUVWXYZ"
             for second in string.digits + "BCDEHJKMQUVWXYZ"][:count]
    lines = [f"{100 + n} {name}={before}+1\n"
             for n, (name, before) in enumerate(zip(names, ["A", *names]))]
    return ("10 N=1\n20 FOR R=1 TO N\n" + "".join(lines) + f"9000 NEXT:PRINT {names[-1]}\n",
            f" {count} \n")


def many_printed_lines(count: int) -> str:
    return f'10 FOR I=1 TO {count // 100}:FOR J=1 TO 100:PRINT "LINE";J:NEXT J,I\n'
