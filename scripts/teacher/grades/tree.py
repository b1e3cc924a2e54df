"""The class's download, as a tree in memory. An archive is a folder like any other."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from names import readable


class Node:
    def __init__(self, name: str, parent: Node | None = None):
        self.name = name
        self.parent = parent
        self.children: dict[bytes, Node] = {}  # by their names as they came
        self.content: Path | None = None  # of a source file; named for its hash
        self.is_folder = False
        self.is_refused = False
        self.excuse = ""  # why it is ignored
        self.is_used = False

    def child(self, raw_name: bytes) -> Node:
        self.is_folder = True
        if raw_name not in self.children:
            name = readable(raw_name)
            # Two names may differ only in their encoding, and belong to two students.
            while not raw_name.isascii() and self.find(name):
                name = f"another {name}"
            self.children[raw_name] = Node(name, self)
        return self.children[raw_name]

    def refuse(self, reason: str) -> None:
        self.children, self.is_refused, self.excuse = {}, True, reason

    @property
    def is_hidden(self) -> bool:
        return self.name.startswith(".") or self.name == "__MACOSX"

    @property
    def is_book(self) -> bool:
        return b"scripts" in self.children and b"01-blocking" in self.children

    @property
    def path(self) -> str:
        return f"{self.parent.path}/{self.name}".lstrip("/") if self.parent else ""

    def find(self, name: str) -> Node | None:
        return next((each for each in self.children.values() if each.name == name), None)

    def visible(self) -> list[Node]:
        shown = [each for each in self.children.values() if not each.is_hidden]
        return sorted(shown, key=lambda each: (each.name.casefold(), each.name))

    def below(self, top: Node | None) -> list[Node]:
        """The way down from `top`, which is left out, to this node."""
        return [*self.parent.below(top), self] if self.parent and self is not top else []

    def walk(self) -> Iterator[Node]:
        yield self
        for each in self.visible():
            yield from each.walk()

    @property
    def is_code(self) -> bool:
        return bool(self.content) and self.name.lower().endswith((".c", ".h"))

    def holds_code(self) -> bool:
        return any(each.is_code for each in self.walk())

    def has_own_code(self) -> bool:
        return any(each.is_code or (each.name in ("ae", "redis") and each.holds_code())
                   for each in self.visible())
