"""Listings, shell commands and the diffs of steps."""

import re
from html import escape
from itertools import groupby

from highlight import coloured_lines
from rows import Row, preformatted

HUNK = re.compile(r"@@ (.*?) ?@@")
# Quotes and escapes are matched first, so that a # inside them is passed over.
SHELL_COMMENT = re.compile(r"""('[^']*'|"(?:\\.|[^"\\])*"|\\.)|(?:^|\s+)#.*""")
SIGNS = {"+": "added", "-": "deleted"}


def code_rows(lines: list[str], language: str) -> list[Row]:
    rows = [Row(html) for html in coloured_lines("\n".join(lines), language)]
    if language == "sh":
        # Each line apart, since they are often alternatives. zsh would take a comment as arguments.
        for row, command in zip(rows, lines):
            row.to_copy = SHELL_COMMENT.sub(lambda match: match[1] or "", command)
    elif language not in ("", "text"):
        rows[0].to_copy = "".join(line + "\n" for line in lines)
    return rows


def hunk_rows(lines: list[str], language: str) -> list[Row]:
    def side(without: str) -> list[str]:
        code = "\n".join("" if line.startswith(without) else line[1:] for line in lines)
        # A hunk may start inside a comment.
        if language == "c" and re.match(r"(?:(?!/\*).)*\*/", code, re.S):
            return coloured_lines("/*\n" + code, language)[1:]
        return coloured_lines(code, language)

    before, after = side(without="+"), side(without="-")
    rows = []
    for sign, group in groupby(enumerate(lines), lambda numbered: numbered[1][:1]):
        run = dict(group)
        for index in run:
            html = before[index] if sign == "-" else after[index]
            rows.append(Row(f'<span class="sign">{sign or " "}</span>{html}',
                            SIGNS.get(sign, "context")))
        # Each run of added lines goes in a different place, so each has its own button.
        added = "".join(line[1:] + "\n" for line in run.values())
        if sign == "+" and added.strip():
            rows[-len(run)].to_copy = added
    return rows


def diff_rows(lines: list[str], language: str) -> list[Row]:
    rows = []
    for is_heading, group in groupby(lines, lambda line: bool(HUNK.fullmatch(line))):
        if is_heading:
            rows += [Row(escape(HUNK.sub(r"\1", line)), "place") for line in group]
        else:
            rows += hunk_rows(list(group), language)
    return rows


def render(rows: list[Row], buttons: bool) -> str:
    return f'<div class="listing">{preformatted(rows, buttons)}</div>\n'
