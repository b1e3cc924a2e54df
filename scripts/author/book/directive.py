"""The comments that ask for a listing or a step, and the text that is put under them."""

import os
import re
import shlex
from dataclasses import dataclass, field
from pathlib import Path

from page import Mistake, Page

END = "<!-- end -->"
MARKER = re.compile(r"^<!-- (listing|step|end)\b(.*?)-->$", re.M | re.S)
CAPTION = re.compile(r"<sub>.*</sub>|<!-- given .*|\*\*(Given:|Checked by|Nothing new to check).*")


@dataclass
class Directive:
    kind: str
    line: int
    filling: slice  # the generated text: empty until the first `make docs`
    arguments: str
    file: str = ""
    names: list[str] = field(default_factory=list)
    first: str = ""
    last: str = ""
    before: str = ""  # a step's name
    long: bool = False

    def parse_listing(self) -> None:
        self.file, *words = shlex.split(self.arguments)
        for word in words:
            if word.startswith("from="):
                self.first = word.removeprefix("from=")
            elif word.startswith("to="):
                self.last = word.removeprefix("to=")
            elif word.startswith("before="):
                self.before = word.removeprefix("before=")
            elif word == "long":
                self.long = True
            else:
                self.names.append(word)

    def check_length(self, lines: list[str], limit: int) -> None:
        if len(lines) > limit and not self.long:
            raise Mistake(f"{len(lines)} lines is over {limit}: split it, or add the word `long`")


def directives(page: Page) -> list[Directive]:
    found: list[Directive] = []
    for marker in MARKER.finditer(page.prose):
        line = page.line_at(marker.start())
        if marker[1] != "end":
            found.append(Directive(marker[1], line, slice(marker.end(), marker.end()), marker[2]))
            try:
                if marker[1] == "listing":
                    found[-1].parse_listing()
            except ValueError:
                page.report(line, "expected a file, then names, with every quote closed")
        elif found and is_generated(page.prose[found[-1].filling.start:marker.start()]):
            found[-1].filling = slice(found[-1].filling.start, marker.end())
        else:
            page.report(line, f"{END} must follow a directive, its caption and its code, no more")
    return found


def is_generated(prose: str) -> bool:
    """Only captions and fenced blocks are ever overwritten, never the author's words."""
    return all(CAPTION.fullmatch(line) for line in prose.splitlines() if line.strip())


def filling(page: Page, file: Path, note: str, lines: list[str], language: str = "") -> str:
    by_name = {".c": "c", ".h": "c", ".sh": "sh", ".py": "python", "Makefile": "make"}
    language = language or by_name.get(file.suffix or file.name, "text")
    link = f"[{file.relative_to(page.root)}]({os.path.relpath(file, page.path.parent)})"
    caption = f"<sub>{link}{' · ' if note else ''}{note}</sub>"
    return "\n".join(["", "", caption, "", f"```{language}", *lines, "```", END])
