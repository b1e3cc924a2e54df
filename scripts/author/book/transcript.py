"""Reads a transcript: who types what in which terminal, and what comes back."""

import re
from dataclasses import dataclass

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


def events(lines: list[str], first_line: int, terminal: str = "Terminal 1") -> list[Event]:
    found = []
    for line, text in enumerate(lines, first_line):
        if heading := HEADING.fullmatch(text):
            terminal = heading[1]
            continue
        found.append(next(Event(line, terminal, kind, match[1]) for kind, pattern in KINDS.items()
                          if (match := re.fullmatch(pattern, text))))
    return found
