"""What the comment of a step says. docs/maintaining.md has its grammar."""

import re
from dataclasses import dataclass, field

from directive import Directive, directives
from mistake import Mistake
from page import Heading, Page

WORD = re.compile(r"`([^`]+)`(?:\.\.`([^`]+)`)?|(\S+)")


@dataclass
class Choice:
    """Some lines of a file. With no name it is the whole file, and with no text the whole name."""
    file: str
    name: str = ""
    sign: str = ""
    first: str = ""
    last: str = ""


@dataclass
class Crude:
    anchor: Choice
    until: str  # a step's name; if empty, until the anchor comes
    lines: list[str] = field(default_factory=list)


@dataclass
class Step:
    page: Page
    directive: Directive
    number: int
    name: str = ""
    checks: list[str] = field(default_factory=list)
    rests_until: list[str] = field(default_factory=list)
    gifts: list[tuple[list[Choice], str]] = field(default_factory=list)  # with what they are for
    typed: list[Choice] = field(default_factory=list)
    crude: list[Crude] = field(default_factory=list)
    old_names: dict[tuple[str, str], str] = field(default_factory=dict)

    @property
    def heading(self) -> Heading:
        return [each for each in self.page.headings if each.line < self.directive.line][-1]

    # A step has two moments: its files are given, and then its lines are typed.
    @property
    def given_at(self) -> int:
        return 2 * self.number

    @property
    def typed_at(self) -> int:
        return 2 * self.number + 1

    def report(self, problem: object) -> None:
        self.page.report(self.directive.line, f"{self.name}: {problem}")

    def parse(self, line: str) -> None:
        keyword, _, rest = line.partition(" ")
        if keyword == "|" and self.crude:
            self.crude[-1].lines.append(rest)
        elif keyword == "checks":
            self.checks += rest.split()
        elif keyword == "rests":
            self.rests_until += re.findall(r" until (\S+)$", rest)
        elif keyword == "give":
            files, _, purpose = rest.partition(" : ")
            if not purpose:
                raise Mistake("say what a given file is for, after ` : `")
            self.gifts.append((self.choices(files), purpose))
        elif keyword == "crude":
            anchor, _, until = rest.partition(" until ")
            self.crude.append(Crude(self.choices(anchor)[0], until))
        elif keyword not in ("portable", ""):
            self.typed += self.choices(line)

    def choices(self, text: str) -> list[Choice]:
        found: list[Choice] = []
        for first, last, word in WORD.findall(text):
            if "." in word or word == "Makefile":
                both = word.endswith(".[ch]")
                found += [Choice(word[:-4] + end) for end in "ch"] if both else [Choice(word)]
                continue
            if not found:
                raise Mistake(f"a line starts with a keyword or a file, not with {text!r}")
            before = found[-1]
            if not before.name or (first and not before.first):
                found.pop()  # it only led up to this one
            if first:
                found.append(Choice(before.file, before.name, before.sign, first, last))
                continue
            name, renamed, old_name = word.lstrip("+-").partition("=")
            found.append(Choice(before.file, name, word[0] if word[0] in "+-" else ""))
            if renamed:
                self.old_names[before.file, name] = old_name
        return found


def steps_of(page: Page, first_number: int) -> list[Step]:
    found = [each for each in directives(page) if each.kind == "step"]
    steps = [Step(page, each, number) for number, each in enumerate(found, first_number)]
    for step in steps:
        step.name, *lines = step.directive.arguments.strip().splitlines()
        for line in lines:
            try:
                step.parse(line)
            except Mistake as mistake:
                step.report(mistake)
    return steps
