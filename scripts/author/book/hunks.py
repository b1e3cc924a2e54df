"""One step's change to one file, as a diff that says exactly where each part goes."""

import itertools
from dataclasses import dataclass

from source import PREAMBLE
from weave import ADDED, KEPT, REMOVED, Row, rows_at

CONTEXT = 2
LONGEST_GAP = 4  # unchanged lines within one hunk
LONGEST_DELETION = 12  # that is printed in full


@dataclass
class Line:
    sign: str
    text: str
    name: str


def changes(rows: list[Row], moment: int) -> list[Line]:
    """The whole file, with what this moment adds and removes."""
    before, after = set(rows_at(rows, moment - 1)), set(rows_at(rows, moment))
    lines = [Line(ADDED if row not in before else REMOVED if row not in after else KEPT,
                  row.text, "a declaration" if row.is_prototype else row.name)
             for row in rows if row in before or row in after]
    return [line for is_kept, run in itertools.groupby(lines, lambda line: line.sign == KEPT)
            for line in (run if is_kept else without_retyping(list(run)))]


def without_retyping(run: list[Line]) -> list[Line]:
    old, new = ([line for line in run if line.sign == sign] for sign in (REMOVED, ADDED))
    ends: list[list[Line]] = [[], []]
    for end in (0, -1):
        while old and new and old[end].text == new[end].text and (
                old[end].name == new[end].name or not new[end].text):
            ends[end].append(Line(KEPT, old.pop(end).text, new.pop(end).name))
    return ends[0] + old + new + ends[-1][::-1]


def typed_count(lines: list[Line]) -> int:
    return sum(line.sign == ADDED and bool(line.text) for line in lines)


def as_diff(lines: list[Line]) -> list[str]:
    changed = [index for index, line in enumerate(lines) if line.sign != KEPT]
    gaps = [(a + 1, b) for a, b in zip(changed, changed[1:])
            if b - a - 1 > (LONGEST_GAP if lines[a].name == lines[b].name else 1)]
    starts, ends = [changed[0], *(b for _, b in gaps)], [*(a for a, _ in gaps), changed[-1] + 1]
    return [text.rstrip() for start, end in zip(starts, ends) for text in hunk(lines, start, end)]


def hunk(lines: list[Line], start: int, end: int) -> list[str]:
    """Its context is the file as the reader has it by then, and enough to fit in only one place."""
    above = [line.text for line in lines[:start] if line.sign != REMOVED]
    old, below = ([line.text for line in part if line.sign != ADDED]
                  for part in (lines[start:end], lines[end:]))
    whole = "\n".join(["", *above, *old, *below, ""])
    for size in itertools.count(CONTEXT):
        top, bottom = nearest(above[::-1], size)[::-1], nearest(below, size)
        sought = "\n".join(["", *top, *old, *bottom, ""])
        if whole.find(sought) == whole.rfind(sought):
            break
    return [f"@@ {describe(lines, start, end)} @@", *(KEPT + text for text in top),
            *shortened(lines[start:end]), *(KEPT + text for text in bottom)]


def nearest(texts: list[str], size: int) -> list[str]:
    """The first few, but not a blank line last."""
    return list(itertools.dropwhile(lambda text: not text, texts[:size][::-1]))[::-1]


def shortened(lines: list[Line]) -> list[str]:
    texts = []
    for sign, group in itertools.groupby(lines, lambda line: line.sign):
        run = [line.text for line in group]
        if sign == REMOVED and len(run) > LONGEST_DELETION:
            run[4:-4] = [f"    ... {len(run) - 8} more lines ..."]
        texts += [sign + text for text in run]
    return texts


def describe(lines: list[Line], start: int, end: int) -> str:
    def verb(name: str) -> str:
        signs = {line.sign for line in lines if line.name == name and line.text}
        if name == PREAMBLE:
            return "at the top"
        return "add" if signs == {ADDED} else "delete" if signs == {REMOVED} else "in"

    names = dict.fromkeys(line.name for line in lines[start:end] if line.sign != KEPT and line.text)
    phrases = []
    for action, group in itertools.groupby(names, verb):
        some = [name for name in group if name != PREAMBLE]
        listed = ", ".join(some) if len(some) < 4 else f"{some[0]} to {some[-1]}"
        phrases.append(f"{action} {listed}".strip())
        if action == "add":
            first = next(index for index, line in enumerate(lines) if line.name == some[0])
            above = [line.name for line in lines[:first] if line.text and line.sign != REMOVED]
            phrases[-1] += f" after {above[-1]}".replace(PREAMBLE, "the includes") if above else ""
    return "; ".join(phrases) or "a blank line"
