"""Grades work/mine on one chapter's steps, by what its code does and never by its place."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import tempfile
import threading
from functools import cache
from pathlib import Path
from typing import NamedTuple

from result import Result
from settings import TIME_LIMIT

TOOLS = "scripts/reader/steps"
NO_BUILD = "FAIL  work/mine does not build"
one_at_a_time = threading.Lock()


class Step(NamedTuple):
    number: int
    name: str
    place: str  # such as 4 or 6.2
    checks: list[str]  # its own. The first fails on the step before
    in_force: list[str]  # those, and the earlier ones that its code must still pass


class Judgement(NamedTuple):
    status: int
    report: str
    passed: set[str]  # or skipped


def shell(script: str, *arguments: object) -> str:
    return subprocess.run(["sh", "-c", f". {TOOLS}/shared.sh && {script}", "sh",
                           *map(str, arguments)], stdout=subprocess.PIPE, text=True).stdout


@cache
def all_steps() -> list[Step]:
    rows = [line.split("|") for line in shell('echo "$index"').splitlines()]
    return [Step(int(row[0]), row[1], row[3], row[6].split(), f"{row[6]} {row[7]}".split())
            for row in rows]


def steps_of(exercise: str) -> list[Step]:
    """Those of build-3, of build-6, or of build-6.3."""
    place = exercise.removeprefix("build-")
    return [step for step in all_steps()
            if place in (step.place, step.place[0], f"{step.place}.1")]


def judge(folder: Path, step: Step, checks: list[str]) -> Judgement:
    # The student's Makefile is never run.
    stage = "06-redis-loop" if list(folder.glob("ae/*.c")) else "03-epoll"
    shutil.copyfile(f"{stage}/Makefile", folder / "Makefile")
    # A loop that has a clock links only with the tests of chapter 5 or later.
    has_clock = (folder / "ae/clock.c").exists()
    number = max(step.number, steps_of("build-5")[0].number if has_clock else 0)
    ran = subprocess.run(["build/supervise", str(3 * TIME_LIMIT), "sh", f"{TOOLS}/judge.sh",
                          str(number), str(folder), " ".join(checks)],
                         env={"CHECK_FLAGS": f"--patience {os.environ.get('PATIENCE') or 10}",
                              **os.environ, "SERVER": "", "TMPDIR": str(folder.parent)},
                         stdout=subprocess.PIPE, encoding="UTF-8", errors="replace")
    report = ran.stdout.replace(str(folder), "work/mine")
    good = set(re.findall(r"(?m)^(?:ok|skip) +(\S+)", report))
    bad = set(re.findall(r"(?m)^FAIL +(\S+)", report))
    return Judgement(ran.returncode, report,
                     {each for each in checks if each.removeprefix("copy/") in good - bad})


@cache
def passed_at_start(exercise: str) -> set[str]:
    steps = steps_of(exercise)
    with tempfile.TemporaryDirectory() as parent:  # the judge builds beside the folder
        folder = books_code(steps[0].number - 1, Path(parent))
        return judge(folder, steps[-1], checks_of(steps)).passed


def checks_of(steps: list[Step]) -> list[str]:
    own = dict.fromkeys(check for step in steps for check in step.checks)
    return [check for check in own if check in steps[-1].in_force]


def excused(folder: Path, failed: set[str], last: Step) -> set[str]:
    """A later step may take away what a check needs, for good or for a while."""
    @cache
    def has_reached(number: int) -> bool:
        step = next(each for each in all_steps()[number - 1::-1] if each.checks)
        return bool(judge(folder, step, step.checks[:1]).passed)

    found = set()
    for check in failed:
        rests = [step.number for step in all_steps()[last.number:] if check not in step.in_force]
        starts = [number for number in rests if number - 1 not in rests]
        ends = [number + 1 for number in rests if number + 1 not in rests]
        if any(has_reached(start) and (end > len(all_steps()) or not has_reached(end))
               for start, end in zip(starts, ends)):
            found.add(check)
    return found


def code_in(folder: Path) -> set[tuple[str, bytes]]:
    """Each source's name, and its text without the spaces and line ends."""
    return {(name, b"".join((folder / name).read_bytes().split()))
            for name in shell('sourcesIn "$1"', folder).split() if name != "Makefile"}


def books_code(number: int, folder: Path) -> Path:
    book = Path(tempfile.mkdtemp(dir=folder))
    shell('writeCode "$1" "$2"', number, book)
    return book


def take_back_gifts(folder: Path, done: int) -> None:
    """The files that the next step gives may not build until that step has been typed."""
    before, gifts = books_code(done, folder), folder / ".gifts"
    gifts.mkdir()
    shell('findStep "$1" && into=$2 awk -v stage="$stage" -v last="$name" -v giftsOnly=1 '
          '$applier "$page"', done + 1, gifts)
    for name, _ in code_in(gifts):
        (folder / name).unlink(missing_ok=True)
        if (before / name).exists() and (folder / name).parent.exists():
            shutil.copyfile(before / name, folder / name)


def origin(folder: Path, steps: list[Step], done: int) -> list[str]:
    remarks = []
    record = read_record(folder, "given")
    taken = re.search(r"(?ms) server\.c$.*?^step (\S+)", record)
    for step in all_steps()[steps[0].number:] if taken else []:
        if taken and step.name == taken[1]:
            remarks.append(f"`make catch-up` or `make start` gave it the book's code at step "
                           f"{step.number}")
    books = [books_code(done, folder), books_code(min(done + 1, len(all_steps())), folder),
             *Path().glob("0[1-6]-*")]
    if code_in(folder) <= set().union(*map(code_in, books)):
        remarks.append("the code is the book's own")
    return remarks


def read_record(folder: Path, name: str) -> str:
    path = folder / ".book" / name
    return path.read_text(errors="replace").strip() if path.is_file() else ""


def grade(exercise: str, folder: Path) -> Result:
    steps, place = steps_of(exercise), read_record(folder, "passed")
    checks = checks_of(steps)
    done = next((step.number for step in all_steps() if step.name == place), 0)
    status, report, passed = judge(folder, steps[-1], checks)
    if report.startswith(NO_BUILD) and 0 < done < len(all_steps()):
        take_back_gifts(folder, done)
        status, report, passed = judge(folder, steps[-1], checks)
    remarks = origin(folder, steps, done)
    if status not in (0, 1):
        return Result("ran out of time" if status == 124 else "not graded", remarks,
                      0 if status == 124 else None, report)
    if report.startswith(NO_BUILD):
        errors = re.findall(r"\S.*(?:error|undefined).*", report)
        return Result("does not build", errors[:1] + remarks, 0, report)
    passed |= excused(folder, set(checks) - passed, steps[-1])
    with one_at_a_time:
        inherited = passed_at_start(exercise)
    # What the chapter's starting code passes too counts only with the last new check before it.
    lost, has_new = [], False
    for check in checks:
        has_new = has_new if check in inherited else check in passed
        if not (check in passed and has_new):
            lost.append(check.removeprefix("copy/"))
    count = len(checks) - len(lost)
    details = [f"the check {lost[0]}", f"it passed {count} of {len(checks)} checks"] if lost else []
    return Result("failed" if lost else "passed", details + remarks, 100 * count // len(checks),
                  report)
