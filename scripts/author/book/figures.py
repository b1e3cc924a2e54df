"""Numbers in a transcript that differ from run to run, and what the text claims of them."""

import re
from dataclasses import dataclass

from matching import FIGURE, tidy
from mistake import Mistake
from transcript import Event

UNITS = {"KiB": 2**10, "MiB": 2**20, "GiB": 2**30, "µs": 1e-6, "ms": 1e-3, "s": 1}
Figures = dict[str, str]  # by name, as they are printed


@dataclass
class Claim:
    line: int
    condition: str  # in Python, over the names of figures and of units

    def check(self, figures: Figures) -> None:
        used = {name: figures[name] for name in re.findall(r"\w+", self.condition)
                if name in figures}
        try:
            holds = eval(self.condition, UNITS | {name: value(used[name]) for name in used})
        except (NameError, SyntaxError, ValueError) as error:
            raise Mistake(f"cannot judge `{self.condition}`: {error}")
        if not holds:
            raise Mistake(f"the claim `{self.condition}` is false of {used}")


def value(figure: str) -> float:
    number, _, unit = figure.partition(" ")
    return float(number.replace(",", "")) * UNITS.get(unit, 1)


def mark(template: str, events: list[Event]) -> Figures:
    """Lets other figures stand where the template has braces. Returns those that the page has."""
    parts = re.split(r"\{(\w*)\}", " ".join(template.split()))
    names = parts[1::2]
    pattern = re.compile(f"({FIGURE})".join(map(re.escape, parts[::2])))
    marked = re.sub(r"\{(\w*)\}", r"⟨\1⟩", " ".join(template.split()))
    printed: Figures = {}
    for event in events:
        for line in tidy([event.text]) if event.kind == "output" else []:
            if match := pattern.search(line):
                printed |= dict(zip(names, match.groups()))
                event.text = line.replace(match[0], marked)
    if not printed:
        raise Mistake(f"no line of the block above has figures as in `{template}`")
    return printed
