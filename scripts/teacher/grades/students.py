"""Who is who. The rule is in docs/grading.md, under "Who is a student"."""

from __future__ import annotations

import os
import re
from collections import Counter
from dataclasses import dataclass, field

from gather import GRADESCOPE
from names import ARCHIVE, bare, readable
from tree import Node

# `label` is the same for all that one student has uploaded. `upload` is their name for the file.
MOODLE = re.compile(r"(?P<label>(?P<name>.*)_(?P<id>\d+)_assignsubmission_)"
                    r"(?:file|onlinetext)_?(?P<upload>.*)")
BLACKBOARD = re.compile(r"(?P<label>.*)_attempt_(?P<attempt>\d+(?:-\d+){5})_?(?P<upload>.*)")
CANVAS = re.compile(r"(?P<prefix>(?P<name>.*?)_(?P<late>(?i:late)_)?(?P<id>\d\d+)_"
                    r"(?:(?P<file>\d{3,})_|(?=(?:text|link)\.html$)))(?P<upload>.*)")


@dataclass
class Upload:
    node: Node
    name: str = ""  # without what a website has added; empty if the student did not choose it
    attempt: str = ""  # when it was handed in: a time, or a file's number


@dataclass
class Student:
    label: str  # no two have the same
    name: str
    id: str = ""
    user: str = ""
    is_late: bool = False
    uploads: list[Upload] = field(default_factory=list)

    @property
    def users(self) -> list[str]:
        """If all of a class's user names begin with "j_", that was taken for the assignment's."""
        starts = [0, *(each.end() for each in re.finditer("[-_]", self.label))]
        longer = [self.label[at:] for at in starts if self.label[at:].endswith(self.user)]
        return [self.user, *longer] if self.user else [self.name]


def is_part_of_work(node: Node) -> bool:
    return node.is_folder and bare(node.name) in (
        "", "work", "mine", "ae", "redis", "build-the-redis-event-loop-handout")


def on_canvas(folder: Node) -> dict[Node, re.Match[str]]:
    """Other names can look like Canvas's, but would not have a new number for each file."""
    found = {each: match for each in folder.visible() if (match := CANVAS.match(each.name))
             and (not each.is_folder or ARCHIVE.search(each.name))}
    uses = Counter(match["prefix"] for match in found.values())
    return {each: match for each, match in found.items() if uses[match["prefix"]] == 1}


def canvas_attempt(own: re.Match[str], canvas: dict[Node, re.Match[str]]) -> str:
    """Canvas numbers all files in order, and renames a second server.c to server-1.c."""
    def first_name(match: re.Match[str]) -> str:
        return re.sub(r"-\d+(?=\.\w+$)", "", match["upload"])

    files = {int(each["file"] or 0): first_name(each) for each in canvas.values()
             if each["id"] == own["id"]}
    number = int(own["file"] or 0)
    is_replaced = any(other > number and name == first_name(own) for other, name in files.items())
    return f"file {number if is_replaced else max(files)}"


def has_site_name(node: Node) -> bool:
    return bool(MOODLE.match(node.name) or BLACKBOARD.match(node.name))


def holds_students(folder: Node, is_alone: bool) -> bool:
    inside = folder.visible()
    if folder.is_book or has_site_name(folder):
        return False
    if folder.find(GRADESCOPE) or any(map(has_site_name, inside)) or classroom_prefix(folder):
        return True
    if len({match["id"] for match in on_canvas(folder).values()}) > 1:
        return True
    named = [each for each in inside if each.holds_code() and not is_part_of_work(each)]
    if folder.has_own_code() or not named:
        return False
    if bare(folder.name) == "":
        return True
    return is_alone and (len(named) > 1 or holds_students(named[0], is_alone=True))


def classroom_prefix(folder: Node) -> str:
    """GitHub Classroom clones ASSIGNMENT-USER into ASSIGNMENT-submissions."""
    prefix = ARCHIVE.sub("", folder.name).removesuffix("submissions")
    is_used = any(each.name.startswith(prefix) for each in folder.visible())
    return prefix if prefix.endswith("-") and is_used else ""


def shared_prefix(names: list[str], separator: str) -> str:
    return "".join(os.path.commonprefix(names).rpartition(separator)[:2])


def submitters(folder: Node) -> dict[str, list[Student]]:
    """Of each folder in Gradescope's export, from the few lines of its YAML that name them."""
    record = folder.find(GRADESCOPE)
    text = record.content.read_text("UTF-8", "replace") if record and record.content else ""
    found: dict[str, list[Student]] = {}
    for name, lines in re.findall(r"(?m)^(\S+):\n  :submitters:\n((?:  [- ] .*\n?)+)", text):
        for person in re.split(r"(?m)^  -", lines)[1:]:
            facts = {key: readable(value.replace("''", "'").encode())
                     for key, _, value in re.findall(r"""(?m):(\w+): (['"]?)(.*)\2$""", person)}
            sid, email = facts.get("sid", ""), facts.get("email", "")
            label = f"{facts.get('name', '')}_{sid or email or name}"
            found.setdefault(name, []).append(Student(label, facts.get("name", label), sid, email))
    return found


def owners_in(folder: Node, download: str, is_alone: bool) -> list[tuple[Student, Upload]]:
    inside, canvas, gradescope = folder.visible(), on_canvas(folder), submitters(folder)
    course = shared_prefix([each["label"] for node in inside
                            if (each := BLACKBOARD.match(node.name))], "_")
    repositories = [each.name for each in inside if each.is_book or each.find(".git")]
    assignment = classroom_prefix(folder) or shared_prefix(repositories, "-")
    is_alone = is_alone and sum(each.is_folder for each in inside) == 1
    found = []
    for node in inside:
        if node.name in gradescope:
            found += [(student, Upload(node)) for student in gradescope[node.name]]
        elif match := MOODLE.match(node.name):
            student = Student(match["label"] + "file", match["name"], match["id"])
            found.append((student, Upload(node, match["upload"])))
        elif match := BLACKBOARD.match(node.name):
            user = match["label"].removeprefix(course)
            found.append((Student(match["label"], user, user=user),
                          Upload(node, match["upload"], match["attempt"])))
        elif match := canvas.get(node):
            student = Student(f"{match['name']}_{match['id']}", match["name"], match["id"],
                              is_late=bool(match["late"]))
            found.append((student, Upload(node, match["upload"], canvas_attempt(match, canvas))))
        elif holds_students(node, is_alone):
            found += owners_in(node, download, is_alone)
        elif is_part_of_work(node) and node.holds_code():
            found.append((Student(download, download), Upload(node, node.name)))
        elif node.is_folder or node.is_refused:
            name = (bare(node.name) if ARCHIVE.search(node.name) else "") or node.name
            user = name.removeprefix(assignment) if assignment else ""
            found.append((Student(name, name, user=user), Upload(node)))
    return found


def find_students(root: Node) -> list[Student]:
    download = bare(root.name) or root.name
    if root.is_book:
        return [Student(download, download, uploads=[Upload(root)])]
    students: dict[str, Student] = {}
    for student, upload in owners_in(root, download, is_alone=True):
        students.setdefault(student.label, student).uploads.append(upload)
    return sorted(students.values(), key=lambda each: (each.label.casefold(), each.label))
