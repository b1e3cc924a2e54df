"""Finds the experiments on a page, and the transcripts that would escape being replayed."""

import re
from dataclasses import dataclass, field

import figures
from figures import Claim, Figures
from mistake import Mistake
from page import Block, Page
from transcript import PROMPT, Event, events


@dataclass
class Experiment:
    events: list[Event] = field(default_factory=list)
    claims: list[Claim] = field(default_factory=list)
    printed: Figures = field(default_factory=dict)

    @property
    def line(self) -> int:
        return self.events[0].line

    def refute(self, known: Figures) -> tuple[int, str]:
        """The line of the first claim that is false, and why. Both are empty if all are true."""
        for claim in self.claims:
            try:
                claim.check(known)
            except Mistake as mistake:
                return claim.line, str(mistake)
        return 0, ""


def are_neighbours(page: Page, upper: Block, lower: Block) -> bool:
    return upper.line < lower.line and not any(page.lines[upper.last_line:lower.line - 1])


def comment_above(page: Page, fence: Block) -> str:
    return next((each.text for each in page.comments if are_neighbours(page, each, fence)), "")


def saved_files(page: Page) -> dict[str, str]:
    """The small programs that the page asks the reader to save, by their paths."""
    return {comment.removeprefix("save "): fence.text for fence in page.fences
            if (comment := comment_above(page, fence)).startswith("save ")}


def add_block(page: Page, fence: Block, block: list[Event], experiment: Experiment) -> None:
    experiment.events += block
    for comment in page.comments:
        if not comment.text.startswith("figures\n") or not are_neighbours(page, fence, comment):
            continue
        for line, text in enumerate(comment.text.splitlines()[1:], comment.line + 1):
            try:
                if text.startswith("claim "):
                    experiment.claims.append(Claim(line, text.removeprefix("claim ")))
                else:
                    experiment.printed |= figures.mark(text, block)
            except Mistake as mistake:
                page.report(line, mistake)


def experiments(page: Page) -> list[Experiment]:
    found: list[Experiment] = []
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
            block = events(lines, fence.line + 1, found[-1].events[-1].terminal)
            add_block(page, fence, block, found[-1])
        elif (block := events(lines, fence.line + 1)) and block[0].kind == "command":
            found.append(Experiment())
            add_block(page, fence, block, found[-1])
        else:
            page.report(fence.line, "a transcript starts with `$ `, or must <!-- continue --> one")
    return found


def check(page: Page) -> None:
    """What the text claims must be true of the figures that it prints, too."""
    known: Figures = {}
    for experiment in experiments(page):
        known |= experiment.printed
        line, problem = experiment.refute(known)
        if problem:
            page.report(line, problem)
