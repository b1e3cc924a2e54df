"""Which pages the book has, and their order. Both come from the files, and from the README."""

import os
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

import links
from exercises import is_for_marks
from page import Page

NAME = "build-the-redis-event-loop"
HOME = Path("README.md")
EPILOGUE = Path("docs/where-next.md")
MAINTAINING = Path("docs/maintaining.md")
CHAPTER, STEPS = r"\d\d-[^/]+/[^/]+\.md", r"docs/diffs/.+\.md"
TASK, HINTS, SOLUTION = "task.md", "hints.md", "solution.md"


@dataclass
class Part:
    title: str
    summary: str
    pages: list[Path]


class Contents:
    """Every path is relative to the root."""

    def __init__(self, root: Path):
        self.root = root.resolve()
        listed = subprocess.run(["sh", Path(__file__).parents[2] / "common/sources.sh"], cwd=root,
                                capture_output=True, text=True)
        self.files = [Path(name) for name in listed.stdout.splitlines()
                      if not self.gives_marks_away(Path(name))]
        self.folders = {folder for file in self.files for folder in file.parents}
        self.title = self.title_of(HOME)
        self.site_url = os.environ.get("SITE_URL", "")
        self.parts = self.divide()
        # Chapters and pages of steps pair off in the order of their names.
        self.steps_after = dict(zip(self.matching(CHAPTER), self.matching(STEPS)))
        self.chapter_of = {steps: chapter for chapter, steps in self.steps_after.items()}

    def matching(self, pattern: str) -> list[Path]:
        return [file for file in self.files if re.fullmatch(pattern, str(file))]

    def gives_marks_away(self, path: Path) -> bool:
        is_answer = path.name.startswith(("solution", "mistake-"))
        return is_answer and is_for_marks(self.root / path.parent)

    def read(self, path: Path) -> Page:
        return Page(self.root, self.root / path)

    def title_of(self, path: Path) -> str:
        title = self.read(path).title()
        return title.text if title else str(path)

    def label(self, path: Path) -> str:
        """What a table of contents calls the page."""
        return "Introduction" if path == HOME else self.title_of(path)

    def task_of(self, path: Path) -> Path | None:
        """Hints and solutions have no place of their own: each edition keeps them out of sight."""
        task = path.parent / TASK
        return task if path.name in (HINTS, SOLUTION) and task in self.files else None

    def number_of(self, task: Path) -> str:
        return self.title_of(task).split()[0]

    def answers_to(self, path: Path) -> list[Path]:
        beside = [path.with_name(HINTS), path.with_name(SOLUTION)]
        return [each for each in beside if path.name == TASK and each in self.files]

    def in_readme_tables(self) -> list[Path]:
        home = self.read(HOME)
        return [links.resolve(home, link.address)[0].relative_to(self.root)
                for link in links.within_the_book(home) if home.lines[link.line - 1][:1] == "|"]

    def divide(self) -> list[Part]:
        left = [file for file in self.files if file.suffix == ".md" and not self.task_of(file)]

        def take(*patterns: str) -> list[Path]:
            taken = []
            for pattern in patterns:
                for path in [each for each in self.matching(pattern) if each in left]:
                    left.remove(path)
                    taken.append(path)
            return taken

        tabled = [re.escape(str(path)) for path in self.in_readme_tables()]
        parts = [
            Part("Chapters", "One server, rewritten each time that it fails, and how to build it.",
                 take(str(HOME), CHAPTER, str(EPILOGUE))),
            Part("Steps", "", take(STEPS)),
            Part("Exercises", "Code to write, bugs to hunt, and servers to extend.",
                 take(rf"\d\d-[^/]+/exercises/[^/]+/{TASK}")),
            Part("Look-up pages", "Terms, flags, interfaces and measurements.",
                 take(*tabled, f"(?!{MAINTAINING})docs/.+")),
            Part("Behind the book", "The tools that keep it true.", take(str(MAINTAINING), ".+")),
        ]
        return [part for part in parts if part.pages]

    def pages(self) -> list[Path]:
        return [page for part in self.parts for page in part.pages]
