"""The programs in examples/ do what they say."""
import re
import subprocess
import unittest

from programs import SOURCE, ProgramTest

EXAMPLES = SOURCE / "examples"
SECOND = 4_000_000
HEAD, BODY, HEART, MAN, WALL = "\xB9", "\xB8", "\xBD", "\xB7", "\xFF"


def find(screen, character):
    return [(y, x) for y, row in enumerate(screen) for x, c in enumerate(row) if c == character]


class ExamplesTest(ProgramTest):
    def screen(self, *lines):
        rows = self.script(*lines, "screen").stdout.splitlines()
        return [re.sub(r"\\x(..)", lambda code: chr(int(code[1], 16)), row) for row in rows]

    def play(self, name, seconds, *lines):
        return self.screen("basic", f"load {EXAMPLES / name}", f"limit {seconds * SECOND}",
                           "type RUN", *lines)

    def test_mandelbrot_needs_no_input_and_is_symmetrical(self):
        rows = self.nascom("run", str(EXAMPLES / "mandelbrot.bas")).stdout.splitlines()
        self.assertEqual(len(rows), 23)
        self.assertEqual(rows, rows[::-1])
        self.assertIn("@" * 36, rows[11])

    def test_saturn(self):
        screen = self.play("saturn.bas", 600)
        self.assertEqual(screen[0].strip(), "S A T U R N")
        self.assertIn(WALL * 8, screen[6])
        self.assertTrue(screen[14].startswith("Ok"))

    def test_the_maze_has_a_trail_from_corner_to_corner(self):
        screen = self.play("maze.bas", 60)
        self.assertRegex(screen[0], r"OUT IN \d+ STEPS")
        self.assertEqual(find(screen, MAN), [(14, 45)])
        trail = {*find(screen, BODY), (14, 45)}
        ends = [(y, x) for y, x in sorted(trail)
                if len(trail & {(y - 1, x), (y + 1, x), (y, x - 1), (y, x + 1)}) != 2]
        self.assertEqual(ends, [(2, 1), (14, 45)])

    def test_the_snake_is_steered_to_a_heart_and_scores(self):
        start = self.play("snake.bas", 2)
        (row, column), (heart_row, heart_column) = find(start, HEAD) + find(start, HEART)
        self.assertLessEqual(column, heart_column)
        moves = []
        while column < heart_column:
            moves.append(f"run {SECOND // 20}")
            column = max([column] + [x for _, x in find(self.play("snake.bas", 2, *moves), HEAD)])
        moves += ["hold UP" if heart_row < row else "hold DOWN", f"run {8 * SECOND}"]
        over = self.play("snake.bas", 2, *moves)
        self.assertRegex(over[0], r"SCORE ([1-9]) +BEST \1")
        self.assertIn("GAME OVER", over[8])
        self.assertEqual("".join(self.play("snake.bas", 2, *moves, "hold N", "wait")), "Ok")

    def test_the_ball_bounces_until_a_key_is_pressed(self):
        subprocess.run(["pasmo", "--hex", EXAMPLES / "bounce.asm", self.folder / "bounce.hex"],
                       check=True)
        start = "load bounce.hex", f"limit {SECOND}", "type EC80"
        places = [find(self.screen(*start, f"run {n * SECOND}"), HEAD) for n in range(5)]
        self.assertEqual([len(place) for place in places], [1] * 5)
        self.assertEqual(len({place[0] for place in places}), 5)
        self.assertIn("-- NAS-SYS 3 --", self.screen(*start, "hold A", "wait"))


if __name__ == "__main__":
    unittest.main()
