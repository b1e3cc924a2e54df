"""Reads the tables that the benchmarks record, and writes them into Markdown."""

import re
from dataclasses import dataclass

MARKED_TABLE = re.compile(r"^<!-- results (\S+) -->\n(?:[^<]*^<!-- /results -->\n)?", re.M)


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
    """The format is described in scripts/author/bench/table.h."""
    tables = {}
    for block in text.strip().split("\n\n"):
        (name, title), header, *rows = (line.split("\t") for line in block.splitlines())
        tables[name.removeprefix("# ")] = Table(title, header, rows)
    return tables


def summarise(title: str, comparisons: dict[str, Table]) -> Table:
    """Each comparison's ratios as a column, with a row for every server but ours, the first."""
    rows: dict[str, dict[str, str]] = {}
    for heading, table in comparisons.items():
        for row in table.rows[1:]:
            rows.setdefault(row[0], {})[heading] = row[table.header.index("06 over it")]
    return Table(title, ["Server", *comparisons], [
        [server, *(ratios.get(heading, "-") for heading in comparisons)]
        for server, ratios in rows.items()
    ])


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
