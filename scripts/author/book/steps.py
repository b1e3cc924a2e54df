"""The build path: the pages of docs/diffs, what is printed under each step, and the rules."""

import itertools
import os
import re
import statistics
from pathlib import Path

import hunks
import weave
from history import History, files_of
from mistake import Mistake
from page import Page
from recipe import Step, steps_of
from sections import sections_of

FOLDER = "docs/diffs"
MOST_TYPED, USUAL_TYPED = 40, 15
MOST_UNCHECKED = 3  # in a row


def chapter_of(page: Page) -> int:
    """03-to-04.md leads to stage 4, and 06-part-2.md to stage 6."""
    return int(re.findall(r"\d\d", page.path.name)[-1])


def stage_folder(root: Path, chapter: int) -> Path:
    return next(root.glob(f"{chapter:02}-*/"), root / "nothing")


class BuildPath:
    def __init__(self, root: Path):
        self.pages = {path: Page(root, path) for path in sorted(root.glob(f"{FOLDER}/*.md"))}
        self.steps: list[Step] = []
        for page in self.pages.values():
            self.steps += steps_of(page, len(self.steps) + 1)
        # Chapters' pages and pages of steps pair off in the order of their names.
        self.chapters = {path: Page(root, path) for path in sorted(root.glob("0[1-9]-*/*.md"))}
        pairs = zip(self.chapters.values(), self.pages.values())
        self.sections = [section for chapter, page in pairs
                         for section in sections_of(chapter, self.steps_on(page))]
        self.histories = {
            chapter: History(stage_folder(root, chapter - 1), stage_folder(root, chapter), [*steps])
            for chapter, steps in itertools.groupby(self.steps, lambda step: chapter_of(step.page))}

    def steps_on(self, page: Page) -> list[Step]:
        return [step for step in self.steps if step.page is page]

    def history(self, step: Step) -> History:
        return self.histories[chapter_of(step.page)]

    def code_after(self, step: Step) -> dict[str, str]:
        return self.history(step).code_at(step.typed_at)

    def text_before(self, name: str, file: Path) -> str:
        for step in self.steps:
            history = self.history(step)
            if step.name == name and file.is_relative_to(history.folder):
                text = history.code_at(step.given_at - 1).get(str(file.relative_to(history.folder)))
                if text:
                    return text
        raise Mistake(f"no step `{name}` has this file before it")

    def typed(self, step: Step) -> dict[str, list[hunks.Line]]:
        rows = self.history(step).rows
        named = [choice.file for choice in step.typed + [crude.anchor for crude in step.crude]]
        found = {file: hunks.changes(rows[file], step.typed_at)
                 for file in dict.fromkeys([*named, *rows]) if any(
                     step.typed_at in (row.moment, row.until) for row in rows.get(file, []))}
        return {file: lines for file, lines in found.items()
                if any(line.sign != weave.KEPT for line in lines)}

    def typed_count(self, step: Step) -> int:
        return sum(map(hunks.typed_count, self.typed(step).values()))

    def link(self, step: Step, file: str) -> str:
        target = os.path.relpath(self.history(step).folder / file, step.page.path.parent)
        return f"[{file}]({target})"

    def render(self, step: Step) -> list[str]:
        out = []
        for section in self.sections:
            if any(each is step for each in section.steps):
                out += [f"**Explained in** {section.link_from(step.page)}.", ""]
        for choices, purpose in step.gifts:
            files = list(dict.fromkeys(choice.file for choice in choices))
            links = ", ".join(self.link(step, file) for file in files)
            out += [f"**Given:** {links}: {purpose}."]
            out += [f"<!-- given {file}{self.given_lines(step, file)} -->" for file in files]
            out += [""]
        for file, lines in self.typed(step).items():
            is_new = all(line.sign == weave.ADDED for line in lines)
            out += [f"<sub>{self.link(step, file)}{' · a new file' * is_new}</sub>", ""]
            body = [line.text for line in lines] if is_new else hunks.as_diff(lines)
            out += ["```c" if is_new else "```diff", *body, "```", ""]
        names = ", ".join(f"`{check.removeprefix('copy/')}`" for check in step.checks)
        return [*out, f"**Checked by** {names}." if names else "**Nothing new to check.**"]

    def given_lines(self, step: Step, file: str) -> str:
        """Which lines of the stage's file, as in " 1-9 12-40". Nothing stands for all."""
        rows = self.history(step).rows.get(file, [])
        numbers = [row.line for row in weave.rows_at(rows, step.given_at)]
        if 0 in numbers:
            step.report(f"{file} is given with lines that its stage does not have")
        if numbers == [row.line for row in rows if row.line]:
            return ""
        starts = [number for number in numbers if number - 1 not in numbers]
        ends = [number for number in numbers if number + 1 not in numbers]
        return "".join(f" {start}-{end}" for start, end in zip(starts, ends))

    def check_rules(self) -> None:
        typed_files: set[str] = set()
        for index, step in enumerate(self.steps):
            earlier = self.steps[:index]
            if any(other.name == step.name for other in earlier):
                step.report("another step has this name")
            later = {other.name for other in self.steps[index + 1:] if other.page is step.page}
            for name in set(step.rests_until) - later:
                step.report(f"checks rest until {name}, which is no later step of this page")
            if self.typed_count(step) > MOST_TYPED:
                step.report(f"{self.typed_count(step)} lines to type is over {MOST_TYPED}")
            run = [*earlier[-MOST_UNCHECKED:], step]
            if len(run) > MOST_UNCHECKED and not any(each.checks for each in run):
                step.report(f"over {MOST_UNCHECKED} steps in a row have no check")
            for file in typed_files & {each.file for gift, _ in step.gifts for each in gift}:
                step.report(f"{file} cannot be given: the reader has typed in it")
            typed_files |= set(self.typed(step))
        if self.steps and statistics.median(map(self.typed_count, self.steps)) > USUAL_TYPED:
            self.steps[-1].report(f"the median step has over {USUAL_TYPED} lines to type")
        for history in self.histories.values():
            stage = {file: (history.folder / file).read_text() for file in files_of(history.folder)}
            if self.code_after(history.steps[-1]) != stage:
                history.steps[-1].report(f"this does not end on {history.folder.name}")

    def numbered_lines(self, page: Page) -> dict[int, str]:
        """The lines of a page that hold steps' numbers, as they should be."""
        found = {each.line: each.paragraph() for each in self.sections if each.page is page}
        for step in self.steps_on(page):
            heading = page.lines[step.heading.line - 1]
            found[step.heading.line] = re.sub(r"^### (\d+\. )?", f"### {step.number}. ", heading)
        return found
