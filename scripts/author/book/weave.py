"""A file of one stage woven with the same file of the next: every line that either has."""

import difflib
from dataclasses import dataclass
from pathlib import Path

import source

KEPT, ADDED, REMOVED, CRUDE = " ", "+", "-", "~"
NEVER = 1 << 30


@dataclass(eq=False)
class Row:
    sign: str
    text: str
    name: str  # of its definition
    line: int = 0  # in the new stage's file, if it is there
    moment: int = NEVER  # when it comes, or for a removed row when it goes
    until: int = NEVER  # when a crude row goes
    is_prototype: bool = False  # of a function that is defined further down
    old_name: str = ""  # if its definition is renamed

    def is_there(self, moment: int) -> bool:
        if self.sign == REMOVED:
            return moment < self.moment
        return self.sign == KEPT or self.moment <= moment < self.until

    def is_unclaimed(self) -> bool:
        return self.sign != KEPT and bool(self.text) and self.moment == NEVER


def compare(old: list[str], new: list[str], name: str) -> list[Row]:
    rows = []
    for tag, a, b, c, d in difflib.SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        rows += [Row(KEPT if tag == "equal" else REMOVED, text, name) for text in old[a:b]]
        rows += [Row(ADDED, text, name) for text in new[c:d] if tag != "equal"]
    return rows


def weave(old_path: Path, new_path: Path, old_names: dict[str, str]) -> list[Row]:
    """Definitions are paired by name. `old_names` has those renamed, and "" for a fresh start."""
    old, new = (source.definitions(path) if path.exists() else [] for path in (old_path, new_path))
    old_keys = [(part.name, part.is_declaration) for part in old]
    new_keys = [(old_names.get(part.name, part.name), part.is_declaration) for part in new]
    rows = []
    for tag, a, b, c, d in difflib.SequenceMatcher(None, old_keys, new_keys, False).get_opcodes():
        if tag == "equal":
            pairs = [(was.lines, now.lines, now.name) for was, now in zip(old[a:b], new[c:d])]
        else:
            pairs = [(was.lines, [], was.name) for was in old[a:b]]
            pairs += [([], now.lines, now.name) for now in new[c:d]]
        rows += [row for pair in pairs for row in compare(*pair)]
    for line, row in enumerate((row for row in rows if row.sign != REMOVED), 1):
        row.line = line
    functions = {part.name for part in new if not part.is_declaration} - {source.PREAMBLE}
    prototypes = {text for part in new if part.is_declaration and part.name in functions
                  for text in part.lines if text.startswith("static")}
    for row in rows:
        row.is_prototype = row.text in prototypes
        row.old_name = old_names.get(row.name, "")
    return rows


def place_blank_lines(rows: list[Row]) -> None:
    """One comes with the first line of the paragraph under it, and goes with the last."""
    last = max((row.moment for row in rows if row.moment != NEVER), default=NEVER)
    for index, row in enumerate(rows):
        if row.text or row.sign not in (ADDED, REMOVED):
            continue
        other_side = REMOVED if row.sign == ADDED else ADDED
        below = [each for each in rows[index + 1:] if each.sign != other_side]
        paragraph = below[:next((i for i, each in enumerate(below) if not each.text), len(below))]
        moments = [each.moment for each in paragraph if each.sign != KEPT]
        if not moments or paragraph[0].sign == KEPT:
            above = [each for each in rows[:index] if each.text and each.sign != KEPT]
            moments = [above[-1].moment if above else last]
        row.moment = min(moments) if row.sign == ADDED else max(moments)


def rows_at(rows: list[Row], moment: int) -> list[Row]:
    """The file as it stands, less the blank lines that have nothing to separate yet."""
    there = [row for row in rows if row.is_there(moment)]
    shown: list[Row] = []
    for row, following in zip(there, [each.text for each in there[1:]] + [""]):
        separates = (shown and not shown[-1].text.endswith("{")
                     and following and not following.lstrip().startswith("}"))
        if row.text or separates:
            shown.append(row)
    return shown
