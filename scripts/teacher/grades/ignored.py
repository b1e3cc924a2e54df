"""Accounts for every file that no row has used."""

from __future__ import annotations

import re

from tree import Node

BUILT = re.compile(r"(/server|\.dSYM/.*|/build/settings|\.[aod]|/GNUmakefile)$")


def lines_for(node: Node, leftovers: set[str]) -> list[str]:
    """What is in many places, such as .git, is only added to `leftovers`."""
    has_used_part = any(each.is_used for each in node.walk())
    if node.is_used:
        return []
    if node.excuse and not has_used_part:
        return [f"{node.path}: {node.excuse}"]
    if node.is_hidden and node.parent and not node.parent.parent:
        return [f"{node.path}: a hidden file, or a system's own"]
    if node.is_hidden or BUILT.search(node.path):
        name = re.sub(r"^\._.*", "._*", node.name)
        leftovers.add(name if node.is_hidden else "what make had built")
        return []
    if not node.is_folder:
        return [f"{node.path}: {'it is in no copy' if node.content else 'it is not a C source'}"]
    lines = [f"{node.path}: the book's own files"] if node.is_book else []
    for child in sorted(node.children.values(), key=lambda each: each.name):
        lines += lines_for(child, leftovers)
    return lines


def list_ignored(root: Node) -> list[str]:
    leftovers: set[str] = set()
    lines = lines_for(root, leftovers)
    return lines + [f"wherever they were: {', '.join(sorted(leftovers))}"] * bool(leftovers)
