"""The sheet of verdicts and the gradebook, as CSV files that a spreadsheet reads rightly."""

from __future__ import annotations

import csv
import re
from collections.abc import Sequence
from pathlib import Path

MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-./ ]*\d"


def as_text(cell: str) -> str:
    """A spreadsheet takes =1+1 for a formula, 007 for 7 and "May 5" for a date, quoted or not."""
    return "'" + cell if re.match(rf"(?i)[-=+@#$(.,\d\s]|true$|false$|{MONTH}", cell) else cell


def as_id(cell: str) -> str:
    """An LMS must find it as it is, so it is changed only if it could be a formula."""
    return "'" + cell if cell.startswith(tuple("-=+@")) else cell


def write(path: Path, rows: Sequence[Sequence[str | int | None]]) -> None:
    # Without a byte order mark, Excel garbles accents.
    with path.open("w", encoding="UTF-8-sig", newline="") as file:
        csv.writer(file, quoting=csv.QUOTE_NONNUMERIC).writerows(rows)
