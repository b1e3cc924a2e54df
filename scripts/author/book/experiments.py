"""Finds the experiments on a page, and the transcripts that would escape being replayed."""

import re

from page import Block, Page
from transcript import PROMPT, Event, events


def comment_above(page: Page, fence: Block) -> str:
    for comment in page.comments:
        if comment.line < fence.line and not any(page.lines[comment.last_line:fence.line - 1]):
            return comment.text
    return ""


def experiments(page: Page) -> list[list[Event]]:
    found: list[list[Event]] = []
    for fence in page.fences:
        comment, lines = comment_above(page, fence), fence.text.splitlines()
        if re.match(r"no-replay: \S", comment) or fence.language == "markdown":
            continue
        if comment.startswith("no-replay"):
            page.report(fence.line, "give a reason: <!-- no-replay: why not -->")
        elif fence.language != "console":
            if any(re.match(rf"(\$|{PROMPT}) |─+ Terminal \d", line) for line in lines):
                page.report(fence.line, "a transcript must be ```console, or marked no-replay")
        elif comment == "continue" and found:
            found[-1] += events(lines, fence.line + 1, found[-1][-1].terminal)
        elif (new := events(lines, fence.line + 1)) and new[0].kind == "command":
            found.append(new)
        else:
            page.report(fence.line, "a transcript starts with `$ `, or must <!-- continue --> one")
    return found
