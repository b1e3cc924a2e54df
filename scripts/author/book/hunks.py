"""One step's change to one file, as a diff that says exactly where each part goes."""

import itertools
from dataclasses import dataclass

from source import PREAMBLE
from weave import ADDED, KEPT, REMOVED, Row, rows_at

CONTEXT = 2
LONGEST_GAP = 4  # unchanged lines within one hunk
LONGEST_DELETION = 12  # that is printed in full
END_OF_DELETION = 4  # lines that are printed at each end of a longer one


@dataclass
class Line:
    sign: str
    text: str
    name: str


def changes(rows: list[Row], moment: int) -> list[Line]:
    """The whole file, with what this moment adds and removes."""
    before, after = set(rows_at(rows, moment - 1)), set(rows_at(rows, moment))
    renamed = {row.name for row in after if row.sign == ADDED and row.name in row.text}

    def name_now(row: Row) -> str:
        return row.name if row.name in renamed else row.old_name or row.name

    lines = [Line(ADDED if row not in before else REMOVED if row not in after else KEPT,
                  row.text, "a declaration" if row.is_prototype else name_now(row))
             for row in rows if row in before or row in after]
    return [line for is_kept, run in itertools.groupby(lines, lambda line: line.sign == KEPT)
            for line in (run if is_kept else without_retyping(list(run)))]


def without_retyping(run: list[Line]) -> list[Line]:
    old, new = ([line for line in run if line.sign == sign] for sign in (REMOVED, ADDED))
    # A long deletion of several definitions takes them whole, and spares no closing brace.
    takes_whole = len(old) > LONGEST_DELETION and len({line.name for line in old if line.text}) > 1
    ends: list[list[Line]] = [[], []]
    for end in (0, -1):
        while old and new and old[end].text == new[end].text and (
                old[end].name == new[end].name and not takes_whole or not new[end].text):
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
            *shortened(lines, start, end), *(KEPT + text for text in bottom)]


def nearest(texts: list[str], size: int) -> list[str]:
    """The first few, but not a blank line last."""
    return list(itertools.dropwhile(lambda text: not text, texts[:size][::-1]))[::-1]


def long_deletions(lines: list[Line], start: int, end: int) -> list[range]:
    """Each is of whole definitions. What goes from a definition that stays is printed in full."""
    staying = {line.name for line in lines if line.sign == KEPT and line.text}
    runs = [list(run) for goes, run in itertools.groupby(
        range(start, end), lambda i: lines[i].sign == REMOVED and lines[i].name not in staying)
        if goes]
    return [range(run[0], run[-1] + 1) for run in runs if len(run) > LONGEST_DELETION]


def shortened(lines: list[Line], start: int, end: int) -> list[str]:
    """A long deletion shows its two ends, and the line that names its last definition."""
    hidden: set[int] = set()
    for run in long_deletions(lines, start, end):
        last = [lines[i].name for i in run if lines[i].text][-1]
        naming = [i for i in run if lines[i].name == last and last in lines[i].text][:1]
        hidden |= set(run[END_OF_DELETION:-END_OF_DELETION]) - set(naming)
    texts = []
    for is_hidden, group in itertools.groupby(range(start, end), lambda i: i in hidden):
        part = [lines[i].sign + lines[i].text for i in group]
        is_elided = is_hidden and len(part) > END_OF_DELETION
        texts += [f"{REMOVED}    ... {len(part)} more lines ..."] if is_elided else part
    return texts


def describe(lines: list[Line], start: int, end: int) -> str:
    deleted = {lines[i].name for run in long_deletions(lines, start, end) for i in run}

    def verb(line: Line) -> str:
        signs = {line.sign} if line.name in deleted else {
            each.sign for each in lines if each.name == line.name and each.text}
        if line.name == PREAMBLE:
            return "at the top"
        return "add" if signs == {ADDED} else "delete" if signs == {REMOVED} else "in"

    actions = dict.fromkeys((verb(line), line.name) for line in lines[start:end]
                            if line.sign != KEPT and line.text)
    phrases = []
    for action, group in itertools.groupby(actions, lambda pair: pair[0]):
        some = [name for _, name in group if name != PREAMBLE]
        listed = ", ".join(some) if len(some) < 4 else f"{some[0]} to {some[-1]}"
        phrases.append(f"{action} {listed}".strip())
        if action == "add":
            first = next(index for index, line in enumerate(lines) if line.name == some[0])
            above = [line.name for line in lines[:first] if line.text and line.sign != REMOVED]
            phrases[-1] += f" after {above[-1]}".replace(PREAMBLE, "the includes") if above else ""
    return "; ".join(phrases) or "a blank line"
