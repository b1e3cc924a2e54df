"""`make grades`: docs/grading.md is the manual. The arguments are the words of ONLY=."""

from __future__ import annotations

import os
import signal
import sys
import tempfile
from collections import Counter
from pathlib import Path

import build_path
import jobs
import sheets
from copies import Copy, find_copies
from gather import gather
from ignored import list_ignored
from names import EXERCISES, guessed
from roster import Roster
from rows import Row, identity, set_aside
from settings import FROM, REPORTS, ROSTER, SHEET
from sheets import as_id, as_text
from students import Student, find_students
from tree import Node

GRADEBOOK = SHEET.with_name("gradebook.csv" if SHEET.stem == "grades" else
                            f"{SHEET.stem}-gradebook.csv")
Scores = dict[tuple[str, str], "int | None"]  # by student's label and exercise


def exercises_named(word: str) -> list[str]:
    if word.startswith("build-") and build_path.steps_of(word):
        return [word]
    return [each for each in EXERCISES if word in (each, each[0])] or sys.exit(
        f"There is no exercise '{word}'. The exercises are {' '.join(EXERCISES)}, and build-1 to "
        "build-6 for the build path.")


def plan(students: list[Student], wanted: list[str]) -> list[Row]:
    copies: list[list[Copy]] = [find_copies(student) for student in students]
    handed_in = {each.claimed or each.named for own in copies for each in own}
    wanted = wanted or [each for each in EXERCISES if each in handed_in]
    rows = [Row(student, exercise, own, wanted)
            for student, own in zip(students, copies) for exercise in wanted]
    for copy in (each for own in copies for each in own):
        set_aside([copy], f"it is {identity(copy)}, which is not being graded")
    return rows


def show(heading: str, lines: list[str]) -> None:
    if lines:
        print(heading, *lines, sep="\n  ")


def show_ignored(root: Node) -> None:
    lines, path = list_ignored(root), SHEET.with_name(f"{SHEET.stem}-ignored.txt")
    path.write_text("".join(f"{line}\n" for line in lines), "UTF-8")
    for encoding, name in guessed.items():
        print(f"Names that are not UTF-8, as in {name}, were read as {encoding}. If that is wrong, "
              "name the encoding: NAMES=CP932")
    heading = f"Ignored, as {path} also lists:" if lines else "Nothing was ignored."
    print(heading, *lines, sep="\n  ")


def write_sheet(rows: list[Row]) -> Scores:
    lines: list[list[str | int | None]] = [["Student", "Exercise", "Verdict", "Detail", "Score"]]
    scores: Scores = {}
    for row in rows:
        result, label = row.result(), row.student.label
        detail = "; ".join(filter(None, result.details))
        lines.append([as_text(label), f"Exercise {row.exercise}", result.verdict, as_text(detail),
                      result.score])
        scores[label, row.exercise] = result.score
        report = REPORTS / label.lstrip(".")[:80] / f"{row.exercise}.txt"
        report.unlink(missing_ok=True)
        if result.report:
            report.parent.mkdir(exist_ok=True)
            report.write_text(result.report, "UTF-8")
    sheets.write(SHEET, lines)
    totals = ", ".join(f"{n} {each}" for each, n in Counter(line[2] for line in lines[1:]).items())
    print(f"\nWrote {SHEET}: {totals}. The full reports are in {REPORTS}/")
    return scores


def write_gradebook(students: list[Student], exercises: list[str], scores: Scores) -> None:
    sheets.write(GRADEBOOK, [["Name", "ID", "Late", *exercises], *(
        [as_text(each.name), as_id(each.id or each.user), "yes" * each.is_late,
         *(scores[each.label, exercise] for exercise in exercises)] for each in students)])
    print(f"Wrote {GRADEBOOK}, with a row for each student.")


def write_roster(roster: Roster, students: list[Student], exercises: list[str],
                 scores: Scores) -> None:
    matched, doubts = roster.match(students)
    absent = [index for index in roster.people if index not in matched]
    replaced = []
    for exercise in exercises:
        column = {index: scores[each.label, exercise] for index, each in matched.items()}
        # While some work has no row, a row without work may be its owner's, and gets no 0.
        replaced += roster.put(exercise, column, [] if doubts else absent)
    path = GRADEBOOK.with_name(f"{GRADEBOOK.stem}-import.csv")
    roster.write(path)
    print(f"Wrote {path}: your roster ({roster.encoding}), with {len(matched)} of its "
          f"{len(roster.people)} students matched.")
    show("Not matched, so enter these by hand:", doubts)
    show("Matched by ID, though the names differ, so check these:", [
        f"{each.label}: {roster.describe(index)}" for index, each in matched.items()
        if each.id and roster.has_other_name(index, each)])
    show("No work was matched to these rows, which are left as they were:" if doubts else
         "These handed in nothing, and score 0 where they had no score:",
         [roster.describe(index) for index in absent])
    show("These entries have been replaced:", replaced)


def main(scratch: Path) -> None:
    wanted = list(dict.fromkeys(each for word in sys.argv[1:] for each in exercises_named(word)))
    if not FROM:
        sys.exit("Name the folder or archive with the class's work: make grades FROM=folder")
    roster = Roster(Path(ROSTER)) if ROSTER else None
    root = gather(Path(FROM), scratch)
    if root.is_refused:
        sys.exit(f"Cannot read {FROM}: {root.excuse}.")
    students = find_students(root)
    rows = plan(students, wanted)
    SHEET.parent.mkdir(parents=True, exist_ok=True)
    if not rows:
        show_ignored(root)
        sys.exit(f"{FROM} has nothing like STUDENT/3.2/. If each student's folder is one copy, "
                 "add ONLY=3.2, or for work/mine ONLY=build-3")
    names = ", ".join(each.label for each in students[:3]) + ", ..." * (len(students) > 3)
    print(f"Found {len(students)} student{'s' * (len(students) > 1)}: {names}")
    print("This builds and runs the students' code as you, with no sandbox.", flush=True)
    os.environ["OBJECT_CACHE"] = tempfile.mkdtemp(dir=scratch)
    jobs.run_all([job for row in rows for job in row.jobs], scratch)
    scores, exercises = write_sheet(rows), list(dict.fromkeys(row.exercise for row in rows))
    write_gradebook(students, exercises, scores)
    if roster:
        write_roster(roster, students, exercises, scores)
    show_ignored(root)


if __name__ == "__main__":
    for each in signal.SIGTERM, signal.SIGHUP:
        signal.signal(each, signal.default_int_handler)
    try:
        with tempfile.TemporaryDirectory(prefix="book.") as folder:
            main(Path(folder).resolve())
    except KeyboardInterrupt:
        sys.exit("Stopped. The same command carries on from here.")
    except OSError as error:
        sys.exit(f"{error.filename}: {error.strerror}.")
