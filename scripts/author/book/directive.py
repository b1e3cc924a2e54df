"""The comments that ask for generated text, and where on the page that text is."""

import re
from dataclasses import dataclass

from page import Page

END = "<!-- end -->"
# Only these lines and fenced blocks are ever overwritten, never the author's words.
GENERATED = {
    "listing": r"<sub>.*</sub>",
    "step": r"<sub>.*</sub>|<!-- given .*|\*\*(Explained in|Given:|Checked by|Nothing new to).*",
    "exercises": r"\|.*\|",
}


@dataclass
class Directive:
    kind: str  # one of GENERATED
    line: int
    arguments: str
    filling: slice  # of the page's lines, END included: empty until the first `make docs`


def directives(page: Page) -> list[Directive]:
    found: list[Directive] = []
    for comment in page.comments:
        kind, _, arguments = comment.text.partition(" ")
        end = comment.last_line
        if kind in GENERATED:
            found.append(Directive(kind, comment.line, arguments, slice(end, end)))
        elif kind == "end" and found and is_generated(page, found[-1], comment.line):
            found[-1].filling = slice(found[-1].filling.start, end)
        elif kind == "end":
            page.report(comment.line, f"{END} must follow a directive and what it wrote, no more")
    return found


def is_generated(page: Page, directive: Directive, end: int) -> bool:
    lines = set(range(directive.filling.start + 1, end))
    for fence in page.fences:
        lines.difference_update(range(fence.line, fence.last_line + 1))
    return all(re.fullmatch(f"{GENERATED[directive.kind]}|", page.lines[n - 1]) for n in lines)
