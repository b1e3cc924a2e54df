"""Times `make next` on the book's code for each step, and on the code of the step before.

Usage: bench.py BOOK [FIRST-LAST]. BOOK is a checkout of this edition, or of the release before it.
"""

import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from history import write_code
from prove import read_code

book = Path(sys.argv[1])


def shell(script: str, *arguments: object) -> str:
    shared = next(book.glob("scripts/**/steps/shared.sh")).relative_to(book)
    return subprocess.check_output(["sh", "-c", f". {shared} && {script}", *map(str, arguments)],
                                   cwd=book, text=True)


steps = [line.split("|") for line in shell('echo "$index"').splitlines()]
names = [""] + [fields[1] for fields in steps]


def make(work: Path, target: str) -> tuple[float, str]:
    start = time.monotonic()
    result = subprocess.run(["make", target, f"WORK={work}"], cwd=book, text=True, errors="replace",
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    return time.monotonic() - start, result.stdout


def judge(work: Path, number: int, typed: int) -> tuple[float, str]:
    """Judges step `number`, on the book's code after step `typed`."""
    with tempfile.TemporaryDirectory() as folder:
        shell('writeCode "$0" "$1"', typed, folder)
        code = read_code(Path(folder))
    for file in read_code(work / "mine").keys() - code.keys():
        (work / "mine" / file).unlink()
    write_code(code, work / "mine")
    (work / "mine/.book/passed").write_text(names[number - 1])
    return make(work, "next")


def main() -> None:
    first, last = map(int, (sys.argv[2:] or [f"1-{len(steps)}"])[0].split("-"))
    passes, failures = [], []
    with tempfile.TemporaryDirectory() as scratch:
        right, behind = Path(scratch, "right"), Path(scratch, "behind")
        for work, typed in (right, first - 1), (behind, first - 2):
            make(work, "start")
            # Every file counts as given, since those of a step may not build until it is typed.
            (work / "mine/.book/given").write_text("".join(f"step {name}\n" for name in names))
            if typed > 0:  # a reader has the earlier files compiled already
                judge(work, typed, typed)
        for number in range(first, last + 1):
            seconds, output = judge(right, number, number)
            if f"Step {number} passed" not in output:
                sys.exit(f"The book's code has failed step {number}:\n{output}")
            passes.append(seconds)
            line = f"{number:<4}{names[number]:<20}passes in {seconds:4.1f} s"
            own = steps[number - 1][6].replace("copy/", "").split()
            seconds, output = judge(behind, number, number - 1) if number > 1 else (0, "")
            if set(re.findall(r"(?m)^FAIL +(\S+)", output)) & set(own):
                failures.append(seconds)
                line += f", fails its own check in {seconds:4.1f} s"
            print(line, flush=True)
    for what, times in ("pass", passes), ("fail", failures):
        if times:
            print(f"To {what}: a median of {median(times):.1f} s, and at most {max(times):.1f} s, "
                  f"over {len(times)} steps")


if __name__ == "__main__":
    main()
