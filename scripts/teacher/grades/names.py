"""What the name of a file or folder says, in whatever encoding it comes."""

from __future__ import annotations

import re
from pathlib import Path

from settings import NAMES

EXERCISES = [f"{stage}.{number}" for stage, number in sorted(
    (int(task.parts[0][:2]), int(task.parts[2].split("-")[0]))
    for task in Path().glob("0*/exercises/*/task.md"))]
ARCHIVE = re.compile(r"(?i)(\.tar(-\d+)?)?\.(zip|tar|gz|tgz|bz2|xz|zst|7z|rar|bundle)$")
guessed: dict[str, str] = {}  # each encoding that was guessed, with a name that it gave


def guess_encoding(raw: bytes) -> str:
    """Chinese takes two high bytes for most characters. An accented letter is usually alone."""
    runs = re.findall(rb"[\x80-\xff]+", raw)
    is_chinese = 2 * sum(len(run) > 1 for run in runs) > len(runs)
    return "GBK" if is_chinese and "\ufffd" not in raw.decode("GBK", "replace") else "ISO-8859-1"


def readable(raw: bytes) -> str:
    try:
        name = raw.decode()
    except UnicodeDecodeError:
        encoding = NAMES or guess_encoding(raw)
        if not NAMES and encoding != "GBK" and re.search(rb"[\x80-\xa5]", raw):
            encoding = "CP850"  # where the zips of Windows keep accented letters
        name = raw.decode(encoding, "replace")
        if not NAMES:
            guessed.setdefault(encoding, name)
    return re.sub(r"[\x00-\x1f\x7f/]", "?", name)


def exercise_in(name: str, loosely: bool = True) -> str:
    """That of "ex3.2", or "". With `loosely`, "3_2" and "03-02" count too."""
    pairs = re.findall(rf"(?<!\d)(?=0*(\d{{1,2}})[{'-_.' if loosely else '.'}]0*(\d+))", name)
    return next((each for each in map(".".join, pairs) if each in EXERCISES), "")


def bare(name: str) -> str:
    """Without its exercise and an archive's ending, "Zoe_ex3.2.zip" is "Zoe" and "ex3.2" is ""."""
    name = ARCHIVE.sub("", name)
    exercise = re.escape(exercise_in(name, loosely=False))
    pattern = rf"(?i)((^|[-_ ]+)(ex|exercise))?[-_ ]*{exercise}[-_ .]*"
    return re.sub(pattern, "", name, count=1) if exercise else name
