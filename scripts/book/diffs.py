"""Diff pages: two stages compared definition by definition, each changed line in one step."""

import difflib
import re
from dataclasses import dataclass
from pathlib import Path

import links
import source
from directive import Directive, filling
from page import Mistake, Page

# As in scripts/diff/diff.sh.
FILES = ("*.[ch]", "ae/*.[ch]", "redis/*.[ch]", "redis/*/*.[ch]", "Makefile")
LONGEST = 50
CONTEXT = 3

Stage = dict[tuple[str, str], list[str]]  # the lines of each definition, by file and name


@dataclass
class Row:
    sign: str  # "+", "-" or " "
    text: str
    step: Directive | None = None  # the one that explains it

    def is_unexplained(self) -> bool:
        return self.sign != " " and bool(self.text) and self.step is None


def compare(old: list[str], new: list[str]) -> list[Row]:
    rows = []
    for tag, a, b, c, d in difflib.SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if tag == "equal":
            rows += [Row(" ", line) for line in old[a:b]]
        else:
            rows += [Row("-", line) for line in old[a:b]] + [Row("+", line) for line in new[c:d]]
    return rows


def read_stage(folder: Path) -> Stage:
    stage = {}
    for path in [path for pattern in FILES for path in sorted(folder.glob(pattern))]:
        parts = source.definitions(path)
        for name in dict.fromkeys(part.name for part in parts):
            lines = [line for part in parts if part.name == name for line in part.lines]
            stage[str(path.relative_to(folder)), name] = without_guard(lines)
    return stage


def without_guard(lines: list[str]) -> list[str]:
    text = "\n".join(lines)
    return re.sub(r"#ifndef (\w+_H)\n#define \1\n(.*?)\n*#endif$", r"\2", text,
                  flags=re.S).splitlines()


def stages_of(page: Page) -> list[Path]:
    """The two folders that a page named like 02-to-03.md compares. Other pages have none."""
    match = re.fullmatch(r"(\d\d)-to-(\d\d)\.md", page.path.name)
    return [folder for number in (match.groups() if match else ())
            for folder in page.root.glob(f"{number}-*/")]


class StageDiff:
    def __init__(self, page: Page, steps: list[Directive]):
        self.page = page
        self.old_folder, self.new_folder = stages_of(page)
        old, new = read_stage(self.old_folder), read_stage(self.new_folder)
        self.origins: dict[tuple[str, str], str] = {}
        for step in steps:
            self.follow_moves(step, old, new)
        self.rows = {key: compare(old.get(key, []), new.get(key, [])) for key in new | old}
        for key in self.origins:
            if not any(row.is_unexplained() for row in self.rows[key]):  # it only moved
                self.rows[key] = compare([], new[key])
        self.mistakes: dict[int, Mistake] = {}
        # The narrowest choice goes first: part of a definition, a definition, the rest of a file.
        for step in sorted(steps, key=lambda step: (not (step.first or step.last), not step.names)):
            try:
                self.claim(step)
            except Mistake as mistake:
                self.mistakes[step.line] = mistake

    def follow_moves(self, step: Directive, old: Stage, new: Stage) -> None:
        """NEW=OLD and NEW=FILE:OLD compare a definition with what it was under another name."""
        for word in step.names:
            name, _, origin = word.partition("=")
            file, _, old_name = origin.rpartition(":")
            here, there = (step.file, name), (file or step.file, old_name)
            if there in old and here in new and here not in old:
                old[here] = old.pop(there)
                self.origins[here] = f"`{old_name}`" + (f" in {file}" if file else "")
            elif origin:
                self.page.report(step.line, f"{word}: {name} must be new, and {origin} old")

    def keys(self, step: Directive) -> list[tuple[str, str]]:
        named = [(step.file, word.partition("=")[0]) for word in step.names]
        return named or [key for key in self.rows if key[0] == step.file]

    def claim(self, step: Directive) -> None:
        is_part = bool(step.first or step.last)
        if is_part and len(self.keys(step)) > 1:
            raise Mistake("from= and to= need exactly one name")
        taken = {}
        for key in self.keys(step):
            rows = self.rows.get(key, [])
            chosen = [rows[i] for i in source.span([r.text for r in rows], step.first, step.last)]
            if is_part and any(row.step for row in chosen):
                raise Mistake("this step overlaps another")
            taken[key[1]] = [row for row in chosen if row.is_unexplained()]
            for row in taken[key[1]]:
                row.step = step
        idle = [name for name, rows in taken.items() if not rows] if step.names else []
        if idle or not any(taken.values()):
            raise Mistake(f"step with no hunk: {' '.join([step.file, *idle])} is not there, "
                          "did not change, or belongs to another step")

    def render(self, step: Directive) -> str:
        if step.line in self.mistakes:
            raise self.mistakes[step.line]
        keys = [key for key in self.keys(step) if any(row.step is step for row in self.rows[key])]
        is_new = all(row.sign == "+" for key in keys for row in self.rows[key] if row.text)
        shown = [line for key in keys for line in excerpt(self.rows[key], step, key[1], is_new)]
        lines = re.sub(r"\n{3,}", "\n\n", "\n".join(shown)).strip("\n").splitlines()
        step.check_length(lines, LONGEST)
        notes = [f"`{key[1]}` was {self.origins[key]}" for key in keys if key in self.origins]
        file = self.new_folder / step.file
        return filling(self.page, file if file.exists() else self.old_folder / step.file,
                       ", ".join(notes or ["new"] * is_new), lines, "" if is_new else "diff")

    def report_unexplained(self) -> None:
        linked = {links.resolve(self.page, target) for _, target in links.targets(self.page)}
        left: dict[str, list[str]] = {}
        for (file, name), rows in self.rows.items():
            if any(row.is_unexplained() for row in rows):
                left.setdefault(file, []).append(name)
        for file, names in left.items():
            is_deleted = not (self.new_folder / file).exists()
            folder = self.old_folder if is_deleted else self.new_folder
            if not is_deleted and not file.startswith("redis/"):
                self.page.report(1, f"unexplained: <!-- diff {file} {' '.join(names)} -->")
            elif folder / file not in linked:
                self.page.report(1, f"unexplained: [{file}](../../{folder.name}/{file})")


def excerpt(rows: list[Row], step: Directive, name: str, is_new: bool) -> list[str]:
    """The step's rows, and the unchanged ones near them. Other steps' rows are never shown."""
    shown = {index for index, row in enumerate(rows) if row.step is step}
    for _ in range(CONTEXT):
        shown |= {near for index in shown for near in (index - 1, index + 1)
                  if 0 <= near < len(rows) and rows[near].step is None}
    gap = "..." if name == source.PREAMBLE else f"in {name}"
    lines = [] if rows[0].text else [""]  # the blank line above a definition is not part of it
    for index in sorted(shown - {0} if lines else shown):
        if index - 1 not in shown and any(row.text for row in rows[:index]):
            lines.append(f"/* {gap} */" if is_new else f"@@ {gap} @@")
        lines.append((("" if is_new else rows[index].sign) + rows[index].text).rstrip())
    return ["", *lines, ""] if sum(map(bool, lines)) > 1 else lines  # one-liners stay together
