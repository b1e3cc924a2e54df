"""Links, images and anchors within the book. Addresses on the web are not followed."""

import re
from pathlib import Path
from urllib.parse import unquote

from page import Link, Page


def is_on_the_web(address: str) -> bool:
    return re.match(r"[a-z]+:", address) is not None


def within_the_book(page: Page) -> list[Link]:
    return [link for link in page.links if not is_on_the_web(link.address)]


def resolve(page: Page, address: str) -> tuple[Path, str]:
    """The file or folder, and the anchor. A folder's anchors are those of its README."""
    name, _, anchor = unquote(address).partition("#")
    path = (page.path.parent / name).resolve() if name else page.path
    return path / "README.md" if anchor and path.is_dir() else path, anchor


def check(page: Page) -> None:
    for link in within_the_book(page):
        path, anchor = resolve(page, link.address)
        if not link.address or not path.exists() or not path.is_relative_to(page.root):
            page.report(link.line, f"dead link: {link.address}")
        elif anchor and (path.suffix != ".md" or anchor not in Page(page.root, path).anchors()):
            page.report(link.line, f"dead anchor: {link.address}")
