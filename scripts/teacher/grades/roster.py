"""The teacher's export from an LMS: reads it, finds each student's row, and adds the scores."""

from __future__ import annotations

import csv
import io
import re
import sys
import unicodedata
from collections import Counter
from pathlib import Path

from names import guess_encoding
from settings import NAMES
from sheets import as_id
from students import Student

# Headings, as `squash` leaves them.
HEADINGS = {
    "id": r"(sisuser|student|user|org(defined)?|s)?id(number|nummer)?|identifier|"
          r"student(number|no)|matrikelnummer|学号|学籍番号|编号|标识符",
    "user": r"(github)?username|(sis)?login(id)?|email(address|adresse)?|anmeldename|用户名|邮箱",
    "name": r"(full|student|first|last|sur|given|family|vor|nach)?name|student|姓名|全名|氏名|姓|名",
}
NO_STUDENT = {"pointspossible", "studenttest", "teststudent"}  # rows that Canvas adds


def squash(text: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold())


def encoding_of(raw: bytes) -> str:
    if raw.count(0) > len(raw) / 10:
        is_big_endian = raw.startswith(b"\xfe\xff") or raw[::2].count(0) > raw[1::2].count(0)
        return "UTF-16-BE" if is_big_endian and not raw.startswith(b"\xff\xfe") else "UTF-16-LE"
    is_utf8 = raw.decode(errors="replace").encode() == raw
    return "UTF-8" if is_utf8 else NAMES or guess_encoding(raw)


def columns_of(row: list[str]) -> dict[str, list[int]]:
    return {kind: [index for index, cell in enumerate(row) if re.fullmatch(pattern, squash(cell))]
            for kind, pattern in HEADINGS.items()}


class Roster:
    def __init__(self, path: Path):
        raw = path.read_bytes()
        if raw.startswith((b"PK\3\4", b"\xd0\xcf")):
            sys.exit(f"{path} is a workbook. Save it as CSV.")
        self.encoding = encoding_of(raw)
        text = raw.decode(self.encoding, "replace" if "16" in self.encoding else "surrogateescape")
        text = text.replace("\0", "")
        self.mark = "\ufeff" * text.startswith("\ufeff")
        self.tables = {
            each: list(csv.reader(io.StringIO(text.lstrip("\ufeff"), newline=""), delimiter=each))
            for each in ",;\t|"}
        # The heading is the first row in which we know most columns. A title may stand above it.
        known, _, self.delimiter, self.top = max((
            (sum(map(len, columns_of(row).values())), -index, delimiter, index)
            for delimiter, rows in self.tables.items() for index, row in enumerate(rows[:20])),
            default=(0, 0, ",", 0), key=lambda each: each[:2])
        if not known:
            sys.exit(f"{path} has no column headed ID, Username or Name. Rename one that is such.")
        self.rows = self.tables[self.delimiter]
        self.heading = self.rows[self.top]
        self.columns = columns_of(self.heading)
        self.people = [index for index in range(self.top + 1, len(self.rows))
                       if any(self.cells(index, kind) for kind in HEADINGS)
                       and NO_STUDENT.isdisjoint(map(squash, self.rows[index]))
                       and self.rows[index] != self.heading]

    def cells(self, index: int, kind: str) -> list[str]:
        row = self.rows[index]
        found = [row[each].strip() for each in self.columns[kind] if each < len(row)]
        return [cell for cell in found if cell]

    def describe(self, index: int) -> str:
        cells = self.cells(index, "name") + self.cells(index, "id") + self.cells(index, "user")
        return f"row {index + 1} ({', '.join(cells[:3])})"

    def with_id(self, wanted: str, column: int) -> set[int]:
        """A spreadsheet may have dropped leading zeros. Moodle writes "Participant 501"."""
        def plain(cell: str) -> str:
            return re.sub(r"(?i)^(participant|teilnehmer/in|参与者) ?|\.0$", "", cell.strip("'=\"#"))

        ids = [(index, plain(cell.strip()).casefold()) for index in self.people
               for cell in self.rows[index][column:column + 1] if cell.strip()]
        wanted = wanted.casefold()
        return ({index for index, each in ids if each == wanted} or
                {index for index, each in ids if each.lstrip("0") == wanted.lstrip("0")})

    def by_id(self, students: list[Student]) -> list[set[int]]:
        """Each student's rows, by the column that fits most students. Others fit by chance."""
        tries = [[{index for wanted in ([each.id] if each.id else each.users)
                   for index in self.with_id(wanted, column)} for each in students]
                 for column in self.columns["id"]]
        return max(tries, key=lambda rows: sum(map(bool, rows)), default=[set()] * len(students))

    def with_user(self, student: Student) -> set[int]:
        wanted = {each.casefold() for each in student.users}
        return {index for index in self.people for cell in self.cells(index, "user")
                if wanted & {cell.casefold(), cell.casefold().split("@")[0]}}

    def with_name(self, wanted: str) -> set[int]:
        def forms(index: int) -> list[str]:
            parts = [part for cell in self.cells(index, "name") for part in cell.split(",")]
            return [squash("".join(parts)), squash("".join(parts[::-1]))]

        return {index for index in self.people if squash(wanted) in filter(None, forms(index))}

    def match(self, students: list[Student]) -> tuple[dict[int, Student], list[str]]:
        """Returns each row's student, and a line for each student whose row is in doubt."""
        clues = {each.label: [rows, self.with_user(each)]
                 for each, rows in zip(students, self.by_id(students))}
        # A namesake is no match, so names alone count only in a roster that has none of our ids.
        has_ids = any(any(each) for each in clues.values())
        choices: dict[str, set[int]] = {}
        for student in students:
            found = list(filter(None, clues[student.label]))
            if found or not has_ids:
                found += filter(None, [self.with_name(student.name)])
            agreed = set.intersection(*found) if found else set()
            choices[student.label] = agreed or set().union(*found)
        claims = Counter(index for rows in choices.values() for index in rows)
        matched, doubts = {}, []
        for student in students:
            rows = sorted(choices[student.label])
            if len(rows) == 1 and claims[rows[0]] == 1:
                matched[rows[0]] = student
            elif len(rows) == 1:
                doubts.append(f"{student.label}: another student fits {self.describe(rows[0])} too")
            else:
                fits = " and ".join(map(self.describe, rows)) or "no row"
                doubts.append(f"{student.label}: fits {fits}")
        return matched, doubts

    def has_other_name(self, index: int, student: Student) -> bool:
        words = re.findall(r"\w+", " ".join(self.cells(index, "name")))
        return bool(words) and not any(squash(word) in squash(student.name) for word in words)

    def column_for(self, exercise: str) -> int:
        """Canvas heads its own column "3.4 (881)", and Blackboard "3.4 [Total Pts: 100] |12"."""
        for column, cell in enumerate(self.heading):
            if re.fullmatch(rf"{re.escape(exercise)}( [(\[].*)?", cell):
                return column
        width = max(map(len, self.rows[self.top:]))
        self.heading += [""] * (width - len(self.heading)) + [exercise]
        return width

    def put(self, exercise: str, scores: dict[int, int | None], absent: list[int]) -> list[str]:
        """Returns a line for each entry that it has replaced. Only a new score replaces one."""
        column, replaced = self.column_for(exercise), []
        for index, row in enumerate(self.rows):
            if index <= self.top or not any(row):
                continue
            row += [""] * (len(self.heading) - len(row))
            old = row[column].strip(" -")  # Moodle writes a dash for no grade
            score = 100 if "pointspossible" in map(squash, row) else scores.get(index)
            if index in absent and not old:
                score = 0
            if score is None or re.fullmatch(rf"{score}([.,]0+)?", old):
                continue
            if old:
                replaced.append(f"{self.describe(index)}, {exercise}: {old} is now {score}")
            row[column] = str(score)
        return replaced

    def write(self, path: Path) -> None:
        """In the form that it came in, which is the form that the LMS takes back."""
        for index in self.people:
            for column in self.columns["name"]:
                self.rows[index][column] = as_id(self.rows[index][column])
        text = io.StringIO()
        csv.writer(text, delimiter=self.delimiter).writerows(self.rows)
        path.write_bytes((self.mark + text.getvalue()).encode(self.encoding, "surrogateescape"))
