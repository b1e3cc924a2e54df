"""A Markdown page, seen as prose, fenced blocks and directives."""

import re
from dataclasses import dataclass
from pathlib import Path

FENCE = re.compile(r"^( *)(`{3,}|~{3,})([^`\n]*)\n(.*?)^ *\2 *$", re.M | re.S)


class Mistake(Exception):
    """Something for the author to mend. The message says what."""


@dataclass
class Block:
    line: int  # of the opening fence
    language: str
    lines: list[str]
    comment: str  # the text of the HTML comment just above, if there is one


class Page:
    def __init__(self, root: Path, path: Path):
        self.root = root
        self.path = path
        self.text = path.read_text(encoding="utf-8")
        # Fenced blocks are blanked, not removed, so that an offset means the same in both.
        self.prose = FENCE.sub(lambda fence: blank(fence[0]), self.text)
        self.problems: list[str] = []

    def line_at(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1

    def where(self, line: int) -> str:
        return f"{self.path.relative_to(self.root)}:{line}"

    def report(self, line: int, problem: object) -> None:
        self.problems.append(f"{self.where(line)}: {problem}")

    def blocks(self) -> list[Block]:
        blocks = []
        for fence in FENCE.finditer(self.text):
            above = self.text[:fence.start()].rstrip().rpartition("\n")[2]
            comment = re.fullmatch(r" *<!-- (.*) -->", above)
            lines = [line.removeprefix(fence[1]) for line in fence[4].splitlines()]
            blocks.append(Block(self.line_at(fence.start()), fence[3].strip(), lines,
                                comment[1] if comment else ""))
        return blocks


def blank(text: str) -> str:
    return re.sub(r"[^\n]", " ", text)
