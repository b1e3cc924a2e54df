"""Reads the experiments on a page: who types what in which terminal, and what comes back."""

import re
from dataclasses import dataclass

from page import Block, Page

HEADING = re.compile(r"─+ (Terminal \d)\b.*")
PROMPT = r"(?:\(gdb\)|telnet>|not connected>|(?:redis )?\S+(?::\d+|\.sock)(?:\(\w+\))?>)"
KINDS = {
    "command": r"\$ (.+)",
    "ended": r"(\$) ?",
    "prompted": PROMPT + r" (.+)",
    "input": r">(?: |$)(.*)",
    "key": r"\[Ctrl-([A-Z\]\\])\]",
    "silence": r"\[(nothing yet)\]",
    "wait": r"\[wait ([\d.]+) seconds?\]",
    "output": r"(.*)",
}


@dataclass
class Event:
    line: int
    terminal: str
    kind: str  # one of KINDS
    text: str


def events(block: Block, terminal: str) -> list[Event]:
    found = []
    for line, text in enumerate(block.lines, block.line + 1):
        if heading := HEADING.fullmatch(text):
            terminal = heading[1]
            continue
        found.append(next(Event(line, terminal, kind, match[1]) for kind, pattern in KINDS.items()
                          if (match := re.fullmatch(pattern, text))))
    return found


def looks_like_transcript(block: Block) -> bool:
    return any(re.match(rf"(\$|{PROMPT}) |─+ Terminal \d", line) for line in block.lines)


def experiments(page: Page) -> list[list[Event]]:
    found: list[list[Event]] = []
    for block in page.blocks():
        if re.match(r"no-replay: \S", block.comment) or block.language == "markdown":
            continue
        if block.comment.startswith("no-replay"):
            page.report(block.line, "give a reason: <!-- no-replay: why not -->")
        elif block.language != "console":
            if looks_like_transcript(block):
                page.report(block.line, "a transcript must be ```console, or marked no-replay")
        elif block.comment == "continue" and found:
            found[-1] += events(block, found[-1][-1].terminal)
        elif (new := events(block, "Terminal 1")) and new[0].kind == "command":
            found.append(new)
        else:
            page.report(block.line, "a transcript starts with `$ `, or must <!-- continue --> one")
    return found
