"""Ties a chapter's sections to the steps that build them, through its "Build it" paragraphs."""

import os
import re
from dataclasses import dataclass, field

from page import Heading, Page
from recipe import Step

BUILD_IT = "**Build it:**"


@dataclass
class Section:
    """Its paragraph names only its first step. It has all from there to the next section's."""
    page: Page
    heading: Heading
    line: int  # of the paragraph
    steps: list[Step] = field(default_factory=list)

    def paragraph(self) -> str:
        first, last = self.steps[0], self.steps[-1]
        text = {1: f"step {first.number}", 2: f"steps {first.number} and {last.number}"}.get(
            len(self.steps), f"steps {first.number} to {last.number}")
        anchor = f"{first.number}-{without_number(first.heading.anchor)}"
        return f"{BUILD_IT} [{text}]({address(first.page, self.page)}#{anchor})."

    def link_from(self, page: Page) -> str:
        return f"[{self.heading.text}]({address(self.page, page)}#{self.heading.anchor})"


def address(target: Page, source: Page) -> str:
    return os.path.relpath(target.path, source.path.parent)


def without_number(anchor: str) -> str:
    return re.sub(r"^\d+-", "", anchor)


def sections_of(page: Page, steps: list[Step]) -> list[Section]:
    anchors = [without_number(step.heading.anchor) for step in steps]
    sections: list[Section] = []
    starts: list[int] = []
    for link in page.links:
        if not page.lines[link.line - 1].startswith(BUILD_IT):
            continue
        anchor = without_number(link.address.partition("#")[2])
        if anchor not in anchors[starts[-1] + 1 if starts else 0:]:
            page.report(link.line, f"#{anchor} is no later step of this chapter")
            continue
        if not next(filter(None, page.lines[link.line:]), "#").startswith("#"):
            page.report(link.line, f"{BUILD_IT} must be one line, and the last of its section")
        heading = [each for each in page.headings if each.line < link.line][-1]
        sections.append(Section(page, heading, link.line))
        starts.append(anchors.index(anchor))
    for section, start, end in zip(sections, starts, [*starts[1:], len(steps)]):
        section.steps = steps[start:end]
    if steps and 0 not in starts:
        page.report(1, f"no section has {BUILD_IT} for step {steps[0].number}")
    return sections
