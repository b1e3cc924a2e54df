"""Compares the lines that the book prints with those that a terminal shows."""

import re

SKIP = "..."
FIGURE = r"\S+(?: (?:[KMG]iB|[mµ]?s)\b)?"
MARK = re.compile(r"⟨(\w*)⟩")  # stands for a figure: see figures.py
# What differs from run to run. The last group of each pattern stands for any number.
VARYING = [re.compile(pattern) for pattern in (
    r"(?:[\d\]]:|htons\(|\bport )(3[2-9]\d{3}|[4-6]\d{4})\b",  # ephemeral ports
    r"(?i)\b(?:client|fd|descriptor|u32|u64|pid|process|process_id|LWP)[ =:](\d+)",
    r"^\[\d\] (\d+)$",  # the shell starts a job
    r"^(?:\[pid \d+\] )?(?:[\d:.]+ )?(?!poll|p?select|exit|epoll_create)\w+\((\d+)[,)]",  # strace
    r"EPOLL_CTL_\w+, (\d+)",
    r"\b(?:accept4?|socket|epoll_create1?)\b.* = (\d+)$",
    r"\b0x([0-9a-f]{6,})",
    r"\b(\d+(?:\.\d+)?) ?(?:[mnuµ]?s|m?sec|seconds?)\b",
    r"\b(\d\d:\d\d:\d\d(?:\.\d+)?|\d{10}\.\d+)",  # times of day
)]


def tidy(lines: list[str]) -> list[str]:
    """Columns shift with the width of a number, so spacing and blank lines do not count."""
    return [" ".join(line.split()) for line in lines if line.strip()]


def pattern_for(line: str) -> re.Pattern[str]:
    varying = {index for pattern in VARYING for match in pattern.finditer(line)
               for index in range(*match.span(1))}
    masked = "".join("\0" if index in varying else char for index, char in enumerate(line))
    pattern = ".*".join(re.escape(part) for part in re.split(r" \.\.\.$|\.\.\.", masked))
    pattern = MARK.sub(lambda _: f"({FIGURE})", pattern)
    return re.compile(re.sub("\0+", "[0-9][0-9a-f.:]*", pattern))


def figures_in(expected: str, actual: str) -> dict[str, str]:
    match = pattern_for(expected).fullmatch(actual)
    return dict(zip(MARK.findall(expected), match.groups())) if match else {}


def ends(expected: list[str], actual: list[str]) -> set[int]:
    """Every n for which actual[:n] is what was expected."""
    reached = {0}
    for line in tidy(expected):
        if line == SKIP and reached:
            reached = set(range(min(reached), len(actual) + 1))
        else:
            pattern = pattern_for(line)
            reached = {n + 1 for n in reached if n < len(actual) and pattern.fullmatch(actual[n])}
    return reached
