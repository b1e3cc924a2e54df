"""What the teacher has set on make's command line, which passes it on in the environment."""

from __future__ import annotations

import codecs
import os
import sys
from pathlib import Path


def number(name: str, default: int) -> int:
    text = os.environ.get(name) or str(default)
    if not (text.isascii() and text.isdigit() and int(text) > 0):
        sys.exit(f"{name} is a number from 1 up, not '{text}'.")
    return int(text)


MEGABYTES = number("MAX_MB", 100)
JOBS = number("JOBS", 2 * (os.cpu_count() or 1))
TIME_LIMIT = number("TIME_LIMIT", 180)
FROM, ROSTER, NAMES = (os.environ.get(name, "") for name in ("FROM", "ROSTER", "NAMES"))
SHEET = Path(os.environ.get("CSV") or Path(os.environ.get("WORK") or "work", "grades.csv"))
REPORTS = SHEET.with_name(f"{SHEET.stem}-reports")

try:
    codecs.lookup(NAMES or "UTF-8")
except LookupError:
    sys.exit(f"NAMES is an encoding, such as CP932 or GBK, not '{NAMES}'.")
