"""Follows docs/tutorial.md: saves its files, runs its commands and compares what they print."""
import os
import re
import subprocess
import unittest

from programs import BUILD, PATIENCE, SOURCE, ProgramTest

PROMPT = "nascom> "


class TutorialTest(ProgramTest):
    def test_every_command_prints_what_the_page_shows(self):
        session = ""
        for kind, name, text in re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```$",
                                           (SOURCE / "docs/tutorial.md").read_text(), re.M | re.S):
            if kind == "console":
                session += text
            else:
                self.write(name, text)
        steps = re.split(r"^\$ ", session, flags=re.M)[1:]
        self.assertGreater(len(steps), 5)
        environment = {**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}"}
        for step in steps:
            command, *lines = step.splitlines(keepends=True)
            typed = "".join(line[len(PROMPT):] for line in lines if line.startswith(PROMPT))
            shown = "".join(line for line in lines if not line.startswith(PROMPT))
            done = subprocess.run(command, shell=True, input=typed, text=True, capture_output=True,
                                  cwd=self.folder, env=environment, timeout=PATIENCE, check=False)
            self.assertEqual((done.returncode, done.stdout), (0, shown), command + done.stderr)


if __name__ == "__main__":
    unittest.main()
