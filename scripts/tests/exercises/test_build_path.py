"""`make grades ONLY=build-N`, on copies of the real build path."""

import csv
import os
import subprocess
import tempfile
import unittest
from pathlib import Path


def make(*words):
    return subprocess.run([os.environ.get("MAKE", "make"), "-s", *words], check=True, text=True,
                          stdout=subprocess.PIPE).stdout


class BuildPathTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.names = [line.split()[-1] for line in make("steps", "WORK=/nowhere").splitlines()]

    def hand_in(self, student, last_step, claimed=None):
        """The book's code after a step, and the files that the next step gives."""
        work = self.folder / "class" / student / "work"
        place = work / "mine/.book/passed"
        make("start", f"WORK={work}")
        place.write_text(self.names[self.names.index(last_step) - 1])
        make("catch-up", f"WORK={work}")
        place.write_text(last_step)
        make("start", f"WORK={work}")
        place.write_text(claimed or last_step)
        return work / "mine"

    def grade(self, exercise):
        make("grades", f"FROM={self.folder}/class", f"CSV={self.folder}/out.csv", "PATIENCE=5",
             f"ONLY={exercise}", "ASAN_OPTIONS=detect_leaks=0")  # a step may free nothing yet
        with open(self.folder / "out.csv", encoding="utf-8-sig") as file:
            rows = list(csv.DictReader(file))
        self.details = {row["Student"]: row["Detail"] for row in rows}
        return {row["Student"]: int(row["Score"]) for row in rows}

    def test_code_counts_and_not_the_place(self):
        self.hand_in("boaster", "raise-limit", claimed="drain")
        self.hand_in("partway", "resume")
        self.hand_in("cannot build yet", "main-loop")
        own = self.hand_in("own", "drain", claimed="flags")
        (own / ".book/given").unlink()
        (own / "server.c").write_text((own / "server.c").read_text() + "/* Mine. */\n")
        (own / "Makefile").write_text("server:\n\tfalse\n")
        scores = self.grade("build-3")
        self.assertTrue(50 < scores.pop("partway") < 100)
        self.assertEqual(scores, {"boaster": 0, "cannot build yet": 100, "own": 100})
        self.assertRegex(self.details["partway"],
                         "the check spare.*make catch-up.*the book's own")
        self.assertEqual(self.details["own"], "")

    def test_later_chapter_costs_nothing(self):
        self.hand_in("timers at rest", "timer-table")
        self.assertEqual(self.grade("build-4"), {"timers at rest": 100})
        self.assertEqual(self.grade("build-5"), {"timers at rest": 100})


if __name__ == "__main__":
    unittest.main()
