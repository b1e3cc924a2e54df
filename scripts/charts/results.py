"""Reads the tables that the benchmarks record, and writes them into Markdown."""

import re
from dataclasses import dataclass

MARKED_TABLE = re.compile(r"^<!-- results (\S+) -->\n(?:[^<]*^<!-- /results -->\n)?", re.M)
MARKED_CELL = re.compile(r"(<!-- cell (.+?): (.+?) -->).*?(?=<!-- /cell -->)")


@dataclass
class Table:
    title: str
    header: list[str]
    rows: list[list[str]]

    def points(self, column: str) -> list[tuple[float, float]]:
        """A column against the first, less the cells that hold words and not a figure."""
        index = self.header.index(column)
        return [(number(row[0]), number(row[index])) for row in self.rows if is_number(row[index])]


def is_number(cell: str) -> bool:
    return re.fullmatch(r"\d[\d,.]*", cell) is not None


def number(cell: str) -> float:
    return float(cell.replace(",", ""))


def parse_tables(text: str) -> dict[str, Table]:
    """The format is described in scripts/bench/table.h."""
    runs: dict[str, list[Table]] = {}
    for block in text.strip().split("\n\n"):
        (name, title), header, *rows = (line.split("\t") for line in block.splitlines())
        runs.setdefault(name.removeprefix("# "), []).append(Table(title, header, rows))
    return {name: with_ranges(tables) for name, tables in runs.items()}


def with_ranges(runs: list[Table]) -> Table:
    """The first run of a table. If there are more, a last column gives each ratio's range."""
    first = runs[0]
    if len(runs) > 1:
        column = first.header.index("Ratio")
        first.header.append(f"In {len(runs)} runs")
        for row in first.rows:
            found = [other[column] for run in runs for other in run.rows if other[0] == row[0]]
            ratios = sorted(filter(is_number, found), key=number)
            ends = dict.fromkeys([*ratios[:1], *ratios[-1:]])
            row.append(" to ".join(ends) if len(ratios) == len(runs) else "-")
    return first


def fill_cells(page: str, table: Table) -> str:
    """Fills each `<!-- cell COLUMN: START OF ROW -->`, up to its `<!-- /cell -->`."""

    def fill(marker: re.Match[str]) -> str:
        [row] = (row for row in table.rows if row[0].startswith(marker[3]))
        return marker[1] + row[table.header.index(marker[2])]

    return MARKED_CELL.sub(fill, page)


def to_markdown(table: Table) -> str:
    rule = [
        "---:" if any(is_number(row[column]) for row in table.rows) else "---"
        for column in range(len(table.header))
    ]
    rule[0] = "---"
    lines = [f"| {' | '.join(row)} |\n" for row in [table.header, rule, *table.rows]]
    return f"**{table.title}**\n\n{''.join(lines)}"


def fill_tables(page: str, tables: dict[str, Table]) -> str:
    """Puts the table NAME under each `<!-- results NAME -->`, in place of what was there."""

    def fill(marker: re.Match[str]) -> str:
        name = marker[1]
        if name not in tables:
            raise SystemExit(f"No table '{name}' is recorded. There are: {' '.join(tables)}")
        return f"<!-- results {name} -->\n{to_markdown(tables[name])}\n<!-- /results -->\n"

    return MARKED_TABLE.sub(fill, page)
