"""A chapter's steps as folds, which open below the "Build it" lines of its page on the site."""

from collections import defaultdict
from itertools import groupby
from pathlib import Path

from contents import Contents
from markup import EXPLAINED_IN
from mistake import Mistake
from page import Heading
from recipe import Step, steps_of
from sections import sections_of
from site_pages import IN_CHAPTER, SiteMarkup, address_of

CODE = ('<p class="caption">', '<div class="listing">')


def fold(summary: str, html: str) -> str:
    return f'<details class="folded"><summary>{summary}</summary>\n{html}</details>\n'


class StepsMarkup(SiteMarkup):
    def __init__(self, contents: Contents, chapter: Path):
        super().__init__(contents, contents.steps_after[chapter])
        self.address = address_of(contents, chapter)
        self.steps = steps_of(self.page, first_number=1)
        self.titles: dict[int, str] = {}

    def heading(self, heading: Heading, html: str) -> str:
        """The anchor goes inside the fold, since a browser opens a fold to show what it holds."""
        self.titles[heading.line] = html
        anchor = f'<div id="{IN_CHAPTER}{heading.anchor}"></div>'
        if heading.level == 1 or self.step_at(heading):
            return anchor
        return f"{anchor}<p><strong>{html}</strong></p>\n"

    def step_at(self, heading: Heading) -> Step | None:
        """The step that starts there, perhaps after the heading of a group of steps."""
        return next((step for step in self.steps if step.heading.line >= heading.line and not any(
            self.page.lines[heading.line:step.heading.line - 1])), None)

    def is_code(self, step: Step, line: int, html: str) -> bool:
        return step.directive.line < line < step.directive.filling.stop and html.startswith(CODE)

    def step_fold(self, step: Step, blocks: dict[int, str]) -> str:
        html = ""
        for is_code, run in groupby(blocks.items(), lambda block: self.is_code(step, *block)):
            text = "".join(each for _, each in run)
            html += fold("The book's code", text) if is_code else text
        return fold(self.titles[step.heading.line], html)

    def folds(self) -> list[str]:
        """One for all that the page says outside its steps, and then one for each step."""
        headings = {heading.line: heading for heading in self.page.headings if heading.level <= 3}
        blocks: dict[int, dict[int, str]] = defaultdict(dict)
        step = None
        for line, html in self.blocks().items():
            if line in headings:
                step = self.step_at(headings[line])
            if not self.page.lines[line - 1].startswith(EXPLAINED_IN):
                blocks[step.number if step else 0][line] = html
        return [fold("Before you build", "".join(blocks[0].values())),
                *(self.step_fold(each, blocks[each.number]) for each in self.steps)]


def by_line(contents: Contents, chapter: Path) -> dict[int, str]:
    if chapter not in contents.steps_after:
        return {}
    markup, page = StepsMarkup(contents, chapter), contents.read(chapter)
    folds, sections = markup.folds(), sections_of(page, markup.steps)
    if page.problems:
        raise Mistake("\n".join(page.problems))
    found = {}
    for section in sections:
        first = 0 if section is sections[0] else section.steps[0].number
        shown = folds[first:section.steps[-1].number + 1]
        found[section.line] = f'<div class="steps">{"".join(shown)}</div>\n'
    return found
