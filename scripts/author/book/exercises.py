"""The table of a stage's exercises, in its chapter."""

from pathlib import Path

from directive import directives
from page import Page

TASKS = "exercises/*/task.md"


def is_for_marks(folder: Path) -> bool:
    steps = folder / "check.sh"
    return steps.exists() and "# For marks." in steps.read_text("utf-8").splitlines()


def render(page: Page) -> list[str]:
    stage = page.path.parent
    rows = ["| Exercise | Kind | Time | For |", "|---|---|---|---|"]
    for task in sorted(stage.glob(TASKS), key=lambda task: int(task.parent.name.split("-")[0])):
        # The same three lines that a student's commands read.
        heading, _, summary, *_ = task.read_text("utf-8").splitlines()
        kind, _, time = summary.removesuffix(".").partition(", ")
        link = f"[{heading.removeprefix('# ')}]({task.relative_to(stage)})"
        use = "marks" if is_for_marks(task.parent) else "practice"
        rows.append(f"| {link} | {kind} | {time} | {use} |")
    return [*rows, ""]


def check_listed(page: Page) -> None:
    if page.path.match(TASKS):
        chapter = [Page(page.root, path) for path in page.path.parents[2].glob("*.md")]
        if sum(each.kind == "exercises" for part in chapter for each in directives(part)) != 1:
            page.report(1, "one page of this stage should have <!-- exercises -->")
