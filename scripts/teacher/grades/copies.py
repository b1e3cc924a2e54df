"""Sorts one student's files into copies, and notes what each says of its exercise."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from pathlib import Path

from names import ARCHIVE, bare, exercise_in
from students import Student, Upload, is_part_of_work
from tree import Node

BUILD_PATH = "build"  # stands for an exercise's number, in a copy of work/mine
BOOKS_OWN = re.compile(r"0[1-6]-[a-z-]+|docs|scripts|build|run|Makefile|README\.md|LICENSE")


@dataclass(eq=False)
class Copy:
    upload: Upload
    root: Node  # a folder, a loose file, or what was refused
    files: dict[str, Node] = field(default_factory=dict)  # by their names in the copy

    @property
    def folders(self) -> list[Node]:
        return self.root.below(self.upload.node)

    @property
    def named(self) -> str:
        """A student's own name may hold any numbers, so there only "3.2" itself counts."""
        names = [each.name for each in self.folders[::-1]] + [self.upload.name]
        if "mine" in map(bare, names) or self.root.find(".book"):
            return BUILD_PATH
        found = [*map(exercise_in, names), exercise_in(self.upload.node.path, loosely=False)]
        return next(filter(None, found), "")

    @property
    def claimed(self) -> str:
        task = self.contents().get("TASK.md")
        heading = re.match(rb".*?# (\d\.\d+) ", task.read_bytes()) if task else None
        return exercise_in(heading[1].decode()) if heading else ""

    @property
    def holder(self) -> frozenset[str]:
        """The names on the way to it that could be a person's, as in Section/Ann/3.2."""
        if not (self.named or self.claimed or "server" in " ".join(self.files).lower()):
            return frozenset()  # only some stray sources
        return frozenset(bare(each.name) for each in self.folders if not is_part_of_work(each))

    @property
    def programs(self) -> int:
        """With no server.c to prefer, ann.c and bo.c are two answers, and maybe two people's."""
        mains = [name.lower() for name, file in self.contents().items()
                 if re.search(rb"(?m)^int main\b", file.read_bytes())]
        return 1 if "server.c" in mains else max(len(mains), 1)

    @property
    def is_in_odd_folder(self) -> bool:
        return any(not (is_part_of_work(each) or each.is_book or ARCHIVE.search(each.name)
                        or exercise_in(each.name)) for each in self.folders[:-1])

    def contents(self) -> dict[str, Path]:
        return {name: node.content for name, node in self.files.items() if node.content}

    def add(self, name: str, node: Node) -> None:
        name = re.sub(r"\.[CH]$", lambda ending: ending[0].lower(), name)
        self.files[re.sub(r"^TASK-\d+\.md$", "TASK.md", name)] = node


def copies_below(node: Node, upload: Upload, copy: Copy | None) -> list[Copy]:
    """What was refused is a copy without files, since it may have been the answer."""
    if node.is_refused:
        return [Copy(upload, node)]
    if node.content and copy:
        copy.add("/".join(each.name for each in node.below(copy.root)), node)
    if re.fullmatch(r"mine-at-step-[\d-]+", node.name):
        node.excuse = "`make catch-up` or a new edition of the book put it aside"
        return []
    found = []
    starts_anew = exercise_in(node.name) or ARCHIVE.search(node.name) or node.name == "mine"
    if starts_anew or node.find("TASK.md") or node.find("Makefile"):
        copy = None
    if not copy and node.has_own_code():
        copy = Copy(upload, node)
        found.append(copy)
    for child in node.visible():
        if node.is_book and BOOKS_OWN.fullmatch(child.name):
            child.is_used = True
        else:
            found += copies_below(child, upload, copy)
    return found


def find_copies(student: Student) -> list[Copy]:
    found = []
    loose: dict[str, Copy] = {}  # the files of one attempt that came one by one
    for upload in student.uploads:
        if upload.node.content:
            copy = loose.setdefault(upload.attempt, Copy(upload, upload.node))
            copy.add(upload.name or "server.c", upload.node)
        else:
            found += copies_below(upload.node, upload, None)
    return found + list(loose.values())
