"""A chapter's code at every step, worked out from two stages and from what the steps choose."""

import os
import re
from pathlib import Path

import source
import weave
from mistake import Mistake
from recipe import Choice, Crude, Step
from weave import ADDED, CRUDE, KEPT, NEVER, Row

# As in scripts/reader/diff.sh.
FILES = ("*.[ch]", "ae/*.[ch]", "redis/*.[ch]", "redis/*/*.[ch]", "Makefile")


def files_of(folder: Path) -> set[str]:
    return {str(path.relative_to(folder)) for pattern in FILES for path in folder.glob(pattern)}


def write_code(code: dict[str, str], folder: Path) -> None:
    """Leaves alone a file that has not changed, so that make does too."""
    for file, text in code.items():
        if not (folder / file).exists() or (folder / file).read_text() != text:
            (folder / file).parent.mkdir(parents=True, exist_ok=True)
            (folder / file).write_text(text)


def with_comment(rows: list[Row], start: int) -> int:
    """Where the comment that is just above a row starts."""
    while start > 0 and rows[start - 1].sign == rows[start].sign != KEPT and re.match(
            r"\s*(/\*|\* |\*/)", rows[start - 1].text):
        start -= 1
    return start


def statement_end(rows: list[Row], end: int) -> int:
    """The last row of the statement that starts at a row."""
    code = ""
    for index in range(end, len(rows)):
        code += source.COMMENT_OR_LITERAL.sub("", rows[index].text).rstrip()
        is_closed = code.count("(") <= code.count(")") and code.endswith(tuple(";{},"))
        if is_closed or code.startswith("#") or rows[index].name == source.PREAMBLE:
            return index
    return end


class History:
    def __init__(self, old_folder: Path, new_folder: Path, steps: list[Step]):
        self.folder = new_folder
        self.steps = steps
        self.rows: dict[str, list[Row]] = {}
        for file in sorted(files_of(old_folder) | files_of(new_folder)):
            old_names = {name: old for step in steps
                         for (where, name), old in step.old_names.items() if where == file}
            self.rows[file] = weave.weave(old_folder / file, new_folder / file, old_names)
        self.claim()
        self.delay_includes()
        self.add_crude_lines()
        self.report_unexplained()
        for rows in self.rows.values():
            weave.place_blank_lines(rows)

    def code_at(self, moment: int) -> dict[str, str]:
        texts = {file: "".join(row.text + "\n" for row in weave.rows_at(rows, moment))
                 for file, rows in self.rows.items()}
        return {file: text for file, text in texts.items() if text}

    def chosen(self, choice: Choice) -> list[Row]:
        rows = [row for row in self.rows.get(choice.file, [])
                if choice.name in ("", row.name) and choice.sign in ("", row.sign)]
        if not rows:
            raise Mistake(f"there is no {choice.file} {choice.sign}{choice.name}")
        if not choice.first:
            return rows
        span = source.span([row.sign + row.text.strip() for row in rows], choice.first, choice.last)
        end = span[-1] if choice.last else statement_end(rows, span[0])
        return rows[with_comment(rows, span[0]):end + 1]

    def claim(self) -> None:
        """The narrowest choice goes first: some lines, a definition, the rest of a file."""
        claims = []
        for step in self.steps:
            wanted = [(choice, step.given_at) for choices, _ in step.gifts for choice in choices]
            for choice, moment in wanted + [(choice, step.typed_at) for choice in step.typed]:
                try:
                    claims.append((self.chosen(choice), choice, moment, step))
                except Mistake as mistake:
                    step.report(mistake)
        claims.sort(key=lambda claim: (not claim[1].first, not claim[1].name, len(claim[0])))
        for rows, choice, moment, step in claims:
            free = [row for row in rows if row.is_unclaimed()]
            if not free:
                step.report(f"{choice.file} {choice.name} {choice.first} did not change, "
                            "or belongs to another step")
            for row in free:
                row.moment = moment

    def delay_includes(self) -> None:
        """An #include waits for its header, and then for the file's next change."""
        for file, rows in self.rows.items():
            for row in rows:
                included = re.match(r'#include "(.*)"', row.text)
                if not included or row.sign != ADDED:
                    continue
                header = self.rows[os.path.normpath(Path(file).parent / included[1])]
                exists = min(each.moment if each.sign == ADDED else 0 for each in header)
                if exists > row.moment:
                    later = [each.moment for each in rows if exists <= each.moment < NEVER]
                    row.moment = min(later, default=exists | 1)

    def add_crude_lines(self) -> None:
        placed: list[tuple[Row, list[Row]]] = []
        for step in self.steps:
            for crude in step.crude:
                try:
                    anchor, rows = self.crude_rows(step, crude)
                except Mistake as mistake:
                    step.report(mistake)
                    continue
                for row in (row for other, earlier in placed if other is anchor for row in earlier):
                    if not crude.until:  # it takes over from the last that stood in for this line
                        row.until = min(row.until, step.typed_at)
                placed.append((anchor, rows))
        for (anchor, rows), file in ((each, file) for each in placed for file in self.rows):
            if anchor in self.rows[file]:
                index = self.rows[file].index(anchor)
                self.rows[file][index:index] = rows

    def crude_rows(self, step: Step, crude: Crude) -> tuple[Row, list[Row]]:
        chosen = self.chosen(crude.anchor)
        until = next((row.moment for row in chosen if row.text and row.sign == ADDED), 0)
        if crude.until:
            until = next((each.typed_at for each in self.steps if each.name == crude.until), 0)
        if until <= step.typed_at:
            raise Mistake(f"no later step of this chapter replaces {crude.lines[:1]}")
        name = chosen[0].name if crude.anchor.first else name_of_lines(crude.lines)
        return chosen[0], [Row(CRUDE, text, name, 0, step.typed_at, until) for text in crude.lines]

    def report_unexplained(self) -> None:
        for file, rows in self.rows.items():
            names = dict.fromkeys(row.name for row in rows if row.is_unclaimed())
            if names:
                self.steps[-1].page.report(1, f"unexplained: {file} {' '.join(names)}")


def name_of_lines(lines: list[str]) -> str:
    return source.name_of(source.COMMENT_OR_LITERAL.sub("", "\n".join(lines)).strip())
