"""Walks the build path as a reader does, and proves what it says of each step."""

import os
import re
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from history import files_of, write_code
from recipe import Step
from steps import BuildPath, chapter_of

# Only a function, a variable or a parameter that waits for a later step may draw a warning.
STRICT = "-Werror -Wno-unused-function -Wno-unused-parameter -Wno-unused-variable"


def read_code(folder: Path) -> dict[str, str]:
    return {file: (folder / file).read_text() for file in files_of(folder)}


class Walk:
    """One page, in a working copy of its own."""

    def __init__(self, path: BuildPath, work: Path):
        self.path = path
        self.work = work
        self.copy = work / "mine"

    def run(self, *command: str, patience: int = 20) -> tuple[bool, str]:
        settings = {"WORK": str(self.work), "STEP_CFLAGS": f"-O1 {STRICT}",
                    "CHECK_FLAGS": f"--patience {patience}"}
        result = subprocess.run(["sh", *command], env=os.environ | settings, text=True,
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        return result.returncode == 0, result.stdout

    def command(self, *words: str) -> tuple[bool, str]:
        return self.run("scripts/reader/steps/commands.sh", *words)

    def printed_code(self, step: Step) -> dict[str, str]:
        """What the reader's own tools make of the page."""
        folder = self.work / "printed" / step.name
        self.run("-c", '. scripts/reader/steps/shared.sh && writeCode "$0" "$1"',
                 str(step.number), str(folder))
        return read_code(folder)

    def fails_first_check(self, step: Step, may_not_build: bool) -> tuple[bool, str]:
        passed, output = self.run("scripts/reader/steps/judge.sh", str(step.number), str(self.copy),
                                  step.checks[0], patience=2)
        name = re.escape(step.checks[0].removeprefix("copy/"))
        expected = "^FAIL " if may_not_build else rf"^FAIL  ({name}|there is no) "
        return not passed and bool(re.search(expected, output, re.M)), output

    def problem_with(self, step: Step) -> str:
        code = self.printed_code(step)
        if code != self.path.code_after(step):
            return "the changes, applied as the page prints them, do not give this step's code"
        given = self.path.history(step).code_at(step.given_at)
        if {file: text for file, text in read_code(self.copy).items() if text} != given:
            return "`make next` has not given the files that the page names"
        if step.checks and step.gifts:
            failed, output = self.fails_first_check(step, may_not_build=True)
            if not failed:
                return f"{step.checks[0]} should fail until the step is typed\n{output}"
        write_code(code, self.copy)
        passed, output = self.command("next")
        return "" if passed else f"`make next` fails the book's code\n{output}"

    def problem_before(self, step: Step, earlier: "Walk") -> str:
        """The first check must fail on the step before, and not because that does not build."""
        if not step.checks or step.number == 1:
            return ""
        write_code(self.path.code_after(self.path.steps[step.number - 2]), earlier.copy)
        failed, output = earlier.fails_first_check(step, may_not_build=False)
        return "" if failed else f"{step.checks[0]} should fail before this step\n{output}"


def prove_page(path: BuildPath, steps: list[Step]) -> int:
    """Returns how many steps failed."""
    part = re.search(r"-part-(\d)", steps[0].page.path.name)
    failures = 0
    with tempfile.TemporaryDirectory() as scratch:
        walk, earlier = Walk(path, Path(scratch, "walk")), Walk(path, Path(scratch, "earlier"))
        earlier.copy.mkdir(parents=True)
        walk.command("start", f"{chapter_of(steps[0].page)}{'.' + part[1] if part else ''}")
        for step in steps:
            start = time.monotonic()
            problem = walk.problem_before(step, earlier) or walk.problem_with(step)
            print("FAIL " if problem else "ok   ", step.number, step.name,
                  f"({time.monotonic() - start:.0f} s)", problem, flush=True)
            if problem:  # so that the later steps are judged on their own
                failures += 1
                write_code(path.code_after(step), walk.copy)
                (walk.copy / ".book/passed").write_text(step.name)
                walk.command("start")
    return failures


def main() -> None:
    path = BuildPath(Path.cwd())
    chosen = [Path(name).resolve() for name in sys.argv[1:]] or list(path.pages)
    pages = [[step for step in path.steps if step.page.path == page] for page in chosen]
    if not all(pages):
        sys.exit("Name pages of steps, as in PAGE=docs/diffs/03-to-04.md")
    with ThreadPoolExecutor(3) as pool:
        failures = sum(pool.map(lambda steps: prove_page(path, steps), pages[::-1]))
    print(f"{sum(map(len, pages)) - failures} passed, {failures} failed")
    sys.exit(1 if failures else 0)


if __name__ == "__main__":
    main()
