"""A row for each student and exercise: which copies it may mean, and which of them counts."""

from __future__ import annotations

from dataclasses import replace

from copies import BUILD_PATH, Copy
from jobs import Job
from result import Result
from students import Student

MOST_COPIES = 4


class Row:
    def __init__(self, student: Student, exercise: str, copies: list[Copy], wanted: list[str]):
        self.student, self.exercise, self.all_copies = student, exercise, copies
        self.remarks: list[str] = []
        self.troubles: list[str] = []  # with these and no copy to grade, it is "not graded"
        kind = BUILD_PATH if exercise.startswith(BUILD_PATH) else exercise
        is_only_one = len(wanted) == 1
        offered = []
        for copy in copies:
            says = {copy.named, copy.claimed} - {""}
            if kind in says or (not says and (is_only_one or copy.root.is_refused)):
                offered.append(copy)
            elif not says:
                self.troubles.append(f"nothing says which exercise {copy.root.path} is")
        offered = self.of_one_person(self.of_last_attempt(offered))
        self.troubles += [f"cannot take {each.root.path}: {each.root.excuse}"
                          for each in offered if each.root.is_refused]
        self.jobs = [Job(student.label, exercise, each) for each in offered if each.files]
        for job in self.jobs:
            for node in job.copy.files.values():
                node.is_used = True

    def of_last_attempt(self, copies: list[Copy]) -> list[Copy]:
        """The last that has a copy, that is. A later one may hold only a comment."""
        last = max((each.upload.attempt for each in copies), key=lambda each: (len(each), each),
                   default="")
        others = sorted({each.attempt for each in self.student.uploads} - {last})
        if last and others:
            self.remarks.append(f"this is the attempt of {last}, and not {', '.join(others)}")
        set_aside([each for each in copies if each.upload.attempt != last],
                  "there is a later attempt")
        return [each for each in copies if each.upload.attempt == last]

    def of_one_person(self, copies: list[Copy]) -> list[Copy]:
        whole = [each for each in copies if each.files]
        count = sum(each.programs for each in whole)
        if (count == len(whole) <= MOST_COPIES
                and len({each.holder for each in whole if each.holder}) < 2):
            return copies
        self.troubles.append(f"there are {count} copies, such as {whole[0].root.path}. "
                             "If they are several students', name their folder in FROM")
        set_aside(whole, "one of several copies, which may be several students'")
        return []

    def result(self) -> Result:
        """A copy that scores 0, as an untouched one does, gives way. Others must agree."""
        if not self.jobs and self.troubles:
            return Result("not graded", self.troubles + self.remarks)
        if not self.jobs:
            return Result("not handed in", [self.describe_absence()], 0)
        best, *others = sorted(self.jobs, key=lambda job: (
            -(job.result.score or 0), job.result.verdict == "wrong exercise"))
        if any(job.result.score and job.result.score != best.result.score for job in others):
            return Result("not graded", ["its copies disagree: " + describe([best, *others])])
        copy, details = best.copy, list(best.result.details)
        if others:
            details.append(f"this is {copy.root.path}, and {describe(others)}")
        elif copy.is_in_odd_folder or (copy.claimed and copy.named not in ("", copy.claimed)):
            details.append(f"found in {copy.root.path}")
        return replace(best.result, details=details + self.remarks + self.troubles)

    def describe_absence(self) -> str:
        has = [f"{each.root.path} ({identity(each)})" for each in self.all_copies] or [
            node.path + " (the book, with no copy in work/)" * node.is_book
            for upload in self.student.uploads for node in upload.node.walk()
            if (node.is_book or not node.is_folder) and not any(
                each.is_used for each in node.below(upload.node))]
        more = f" and {len(has) - 3} more" * (len(has) > 3)
        if not has:
            return "there is no file from this student"
        return f"there is only {', '.join(has[:3])}{more}"


def identity(copy: Copy) -> str:
    if copy.claimed:
        return f"exercise {copy.claimed} by its TASK.md"
    if copy.named == BUILD_PATH:
        return "the build path's copy"
    return f"exercise {copy.named}" if copy.named else "no exercise that it names"


def set_aside(copies: list[Copy], excuse: str) -> None:
    for copy in copies:
        for node in [copy.root] if copy.root.is_folder else copy.files.values():
            node.excuse = node.excuse or excuse


def describe(jobs: list[Job]) -> str:
    return "; ".join(job.copy.root.path + (
        " was not graded" if job.result.score is None else f" scores {job.result.score}")
        for job in jobs)
