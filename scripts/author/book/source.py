"""Cuts a source file into its top-level definitions. Relies on the layout of clang-format."""

import re
from dataclasses import dataclass
from pathlib import Path

from mistake import Mistake

PREAMBLE = "preamble"
COMMENT_OR_LITERAL = re.compile(r"""/\*.*?\*/|//[^\n]*|"(\\.|[^"\\])*"|'(\\.|[^'\\])*'""", re.S)
# Includes, feature macros such as _GNU_SOURCE, and header guards.
PREAMBLE_LINE = re.compile(r"#\s*(include|pragma|define (_[A-Z]|\w+_H_*$))")


@dataclass
class Definition:
    name: str
    lines: list[str]  # with the comments above it
    is_declaration: bool = False


def definitions(path: Path, text: str = "") -> list[Definition]:
    """Every line that is not blank belongs to one. A file that is not C is all preamble."""
    text = text or path.read_text(encoding="utf-8")
    lines = text.splitlines()
    if path.suffix not in (".c", ".h"):
        return [Definition(PREAMBLE, lines)]
    code = COMMENT_OR_LITERAL.sub(lambda match: re.sub(".", " ", match[0]), text).splitlines()
    found: list[Definition] = []
    start = opening_comment_length(lines, code)
    if start:
        found.append(Definition(PREAMBLE, lines[:start]))
    for end in range(start + 1, len(lines) + 1):
        piece = "\n".join(code[start:end]).strip()
        if is_whole(piece) or end == len(lines):
            add(found, piece, lines[start:end])
            start = end
    return found


def opening_comment_length(lines: list[str], code: list[str]) -> int:
    length = lines.index("") if "" in lines else 0
    return 0 if "".join(code[:length]).strip() else length


def without_conditions(code: str) -> str:
    return re.sub(r"^#\s*(if|el)(.*\\\n)*.*", "", code, flags=re.M).strip()


def is_whole(piece: str) -> bool:
    code = without_conditions(piece)
    if code.startswith("#"):
        return not code.endswith("\\")
    return code.endswith((";", "}")) and code.count("{") == code.count("}")


def add(found: list[Definition], piece: str, lines: list[str]) -> None:
    code = without_conditions(piece)
    closes_guard = code == "#endif" and not lines[0]
    if not code or closes_guard or PREAMBLE_LINE.match(code):
        name = PREAMBLE
    elif code == "#endif":
        name = found[-1].name
    else:
        name = name_of(code)
    if found and found[-1].name == name:
        found[-1].lines += lines
        found[-1].is_declaration &= "{" not in code
    else:
        found.append(Definition(name, lines, "{" not in code))


def name_of(code: str) -> str:
    head = re.sub(r"\{.*\}", "{}", code, flags=re.S)
    head = re.sub(r"__attribute__\(\(.*\)\)|\[.*?\]", "", head).partition("=")[0]
    head = re.sub(r"^[A-Z_]+\(.*?\)\s+(?=\w)", "", head)  # an attribute behind a macro
    if re.fullmatch(r"enum\s*\{\};", head):
        return str(re.findall(r"\w+", code)[1])
    for pattern in (r"^#\s*\w+\s+(\w+)", r"^[^(]*\(\*(\w+)\)", r"(\w+)\(", r"(\w+)\W*$"):
        if match := re.search(pattern, head):
            return match[1]
    return PREAMBLE


def join(parts: list[Definition]) -> list[str]:
    lines = [line for part in parts for line in part.lines]
    while lines and not lines[0]:
        del lines[0]
    return lines


def span(lines: list[str], first: str, last: str) -> range:
    """From the first line that holds `first` to the next that holds `last`. Either may be ""."""
    def find(text: str, start: int) -> int:
        for index in range(start, len(lines)):
            if text in lines[index] + "$":
                return index
        raise Mistake(f"no line here holds {text!r}")

    start = find(first, 0) if first else 0
    return range(start, find(last, start) + 1 if last else len(lines))
