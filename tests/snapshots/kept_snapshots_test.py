#!/usr/bin/env python3
"""Snapshots that a release made go on as they did in that release.

Each folder in format-N/ is one scene, stopped at many moments, and its outcome.json says what the
first release of that format did from there. They stand for the snapshots that users keep, so they
are never made again or edited. tools/make-snapshots makes a new set, for a new format.
"""
import json
import unittest
from pathlib import Path

from going_on import go_on
from programs import NASCOM

# BASIC's costs are estimates that may be corrected, so time is held only as the cases hold it.
CLOCK_TOLERANCE = 0.1
# BASIC's scenes end with a typed line. The version that recorded format 1 charged too little for
# tokenising it, by this much at most.
TOKENISING_ALLOWANCE = 25000


def tail(text, size):
    return text[len(text) - size:]


class KeptSnapshots(unittest.TestCase):
    maxDiff = None

    def check_scene(self, folder):
        recorded = json.loads((folder / "outcome.json").read_text())
        snapshots = sorted(folder.glob("*.snap"))
        self.assertEqual([path.name for path in snapshots], list(recorded["snapshots"]))
        outcomes = go_on(NASCOM, snapshots, recorded["keys"], recorded["ranges"])
        self.assertEqual(len(outcomes), len(snapshots))
        for (name, left), outcome in zip(recorded["snapshots"].items(), outcomes):
            with self.subTest(snapshot=f"{folder.name}/{name}"):
                for stream in "output", "serial":
                    self.assertEqual(outcome[stream], tail(recorded[stream], left[stream]))
                self.assertEqual(outcome["screen"], recorded["screen"])
                self.assertEqual(outcome["memory"], recorded["memory"])
                allowance = TOKENISING_ALLOWANCE if folder.match("format-1/basic-*") else 0
                self.assertAlmostEqual(outcome["t_states"], left["t_states"],
                                       delta=left["t_states"] * CLOCK_TOLERANCE + allowance)

    def test_each_goes_on_as_it_did(self):
        scenes = sorted(Path(__file__).parent.glob("format-*/*/"))
        self.assertTrue(scenes)
        for folder in scenes:
            with self.subTest(scene=folder.name):
                self.check_scene(folder)


if __name__ == "__main__":
    unittest.main()
