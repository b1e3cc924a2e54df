"""Reads a download into a tree. Only sources are kept, in files that are named for their hash."""

from __future__ import annotations

import hashlib
import os
import re
import resource
import stat
import sys
import tempfile
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO

import archives
from archives import Member, Refusal, TooLarge
from names import ARCHIVE, readable
from settings import MEGABYTES, REPORTS
from tree import Node

SOURCE = re.compile(r"(?i:\.(c|h|inc|def)|Makefile)$|TASK.*\.md$")
GRADESCOPE = "submission_metadata.yml"
LIMIT, LARGEST_SOURCE, MOST_MEMORY = MEGABYTES << 20, 1 << 20, 1 << 29
FILE_COST = 4096  # so that a million empty files are too many
CLASS_FACTOR, DEEPEST, LONGEST_PATH = 20, 4, 900


@dataclass
class Room:
    """How much more an archive may unpack to, with all those inside it."""
    left: int = LIMIT


class Gatherer:
    def __init__(self, store: Path):
        self.store = store

    def take_folder(self, folder: Path, node: Node) -> None:
        node.is_folder = True
        for path in sorted(folder.iterdir()):
            if path.resolve() in (self.store, REPORTS.resolve()):
                continue
            child = node.child(os.fsencode(path.name))
            try:
                # Links are followed only at the top, where the teacher made them.
                status = path.lstat() if node.parent else path.stat()
                if child.is_hidden and child.name != ".book":
                    continue
                if stat.S_ISDIR(status.st_mode):
                    self.take_folder(path, child)
                else:
                    kind, opener = stat.S_IFMT(status.st_mode), partial(path.open, "rb")
                    self.take_file(Member(b"", kind, status.st_size, opener), child, Room(), 0)
            except OSError as error:
                child.refuse(error.strerror or str(error))

    def take_file(self, member: Member, node: Node, room: Room, depth: int) -> None:
        is_record = node.name == GRADESCOPE or (node.parent and node.parent.name == ".book")
        if not (is_record or SOURCE.search(node.name) or ARCHIVE.search(node.name)):
            return
        if member.kind != stat.S_IFREG:
            node.refuse("it is a link, or some other thing than a plain file")
        elif ARCHIVE.search(node.name) and depth == DEEPEST:
            node.refuse("it lies too many archives deep")
        elif ARCHIVE.search(node.name) and member.size > LIMIT:
            node.refuse(f"it is larger than {MEGABYTES} MB")
        elif ARCHIVE.search(node.name):
            with member.open() as source, tempfile.TemporaryFile() as file:
                archives.copy(source, file, LIMIT)
                self.take_archive(file, node, room, depth + 1)
        elif member.size > (LIMIT if node.name == GRADESCOPE else LARGEST_SOURCE):
            node.refuse("it is larger than a source file can be, 1 MB")
        else:
            with member.open() as source:
                self.take_text(source.read(), node)

    def take_text(self, text: bytes, node: Node) -> None:
        if text.startswith((b"\xff\xfe", b"\xfe\xff")):  # as Windows's editors may save it
            text = text.decode("UTF-16", "replace").encode()
        if b"\0" in text:
            return node.refuse("it is not text")
        node.content = self.store / hashlib.sha256(text).hexdigest()
        node.content.write_bytes(text)

    def take_archive(self, file: IO[bytes], node: Node, room: Room, depth: int) -> None:
        """At depth 0 it is the whole download, where each student's archive has its own room."""
        node.is_folder = True
        try:
            for member in archives.members(file, room.left):
                room.left -= max(member.size, 0) + FILE_COST
                if room.left < 0:
                    raise TooLarge
                child = place_of(member, node)
                if child and member.kind == stat.S_IFDIR:
                    child.is_folder = True
                elif child:
                    self.take_file(member, child, room if depth else Room(), depth)
        except (TooLarge, MemoryError):
            node.refuse(f"it unpacks to more than {MEGABYTES * (1 if depth else CLASS_FACTOR)} MB")
        except Refusal as refusal:
            node.refuse(str(refusal))
        except Exception:  # the libraries meet damage with errors of a dozen kinds
            node.refuse(archives.DAMAGED)


def place_of(member: Member, archive: Node) -> Node | None:
    # In some encodings a backslash is half of a character.
    whole = "/".join(map(readable, member.name.split(b"/")))
    parts = member.name.split(b"/") if "\\" not in whole else re.split(rb"[/\\]", member.name)
    if b".." in parts or len(archive.path) + len(whole) > LONGEST_PATH:
        reason = "leads out of its archive" if b".." in parts else "is too long"
        archive.child(member.name[:LONGEST_PATH]).excuse = f"its path {reason}"
        return None
    node = archive
    for part in parts:
        if part not in (b"", b"."):
            node = node.child(part)
        if node.is_hidden and node.name != ".book":
            return None
    return node


def gather(download: Path, store: Path) -> Node:
    """An archive's index or one header can be a bomb too, so memory has a limit meanwhile."""
    root = Node(readable(os.fsencode(download.resolve().name)))
    soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
    if sys.platform == "linux" and not 0 <= soft < MOST_MEMORY:
        resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY, hard))
    if download.is_dir():
        Gatherer(store).take_folder(download, root)
    else:
        with download.open("rb") as file:
            Gatherer(store).take_archive(file, root, Room(CLASS_FACTOR * LIMIT), 0)
    resource.setrlimit(resource.RLIMIT_DATA, (soft, hard))
    return root
