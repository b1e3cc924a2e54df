"""Links, images and anchors within the book. Addresses on the web are not followed."""

import re
from pathlib import Path
from urllib.parse import unquote

from page import Page, blank

CODE_OR_COMMENT = re.compile(r"(`+)(?:(?!\n\n).)+?\1|<!--.*?-->", re.S)
TARGET = re.compile(r"""\]\(([^)\s]*)|^\[[^\]^]+\]: +(\S+)|\b(?:href|src|srcset)="([^"]*)""", re.M)


def targets(page: Page) -> list[tuple[int, str]]:
    prose = CODE_OR_COMMENT.sub(lambda match: blank(match[0]), page.prose)
    found = [(page.line_at(link.start()), "".join(link.groups("")))
             for link in TARGET.finditer(prose)]
    return [(line, target) for line, target in found if not re.match(r"[a-z]+:", target)]


def resolve(page: Page, target: str) -> Path:
    path = unquote(re.split("[#?]", target)[0])
    folder = page.root if path.startswith("/") else page.path.parent
    return (folder / path.lstrip("/")).resolve() if path else page.path


def slug(heading: str) -> str:
    """GitHub's rule: the visible text in lower case, without punctuation, spaces as hyphens."""
    text = re.sub(r"`([^`]*)`|\]\([^)]*\)|<[^>]*>|&\w+;", lambda match: match[1] or "", heading)
    return re.sub(r"[^\w\- ]", "", text.strip().lower()).replace(" ", "-")


def anchors(page: Page) -> set[str]:
    found: set[str] = set()
    for heading in re.findall(r"^#{1,6} +(.*?)(?: +#+)? *$", page.prose, re.M):
        anchor, repeats = slug(heading), 0
        while anchor in found:
            repeats += 1
            anchor = f"{slug(heading)}-{repeats}"
        found.add(anchor)
    return found | set(re.findall(r'<a (?:id|name)="([^"]*)"', page.prose))


def has_anchor(root: Path, path: Path, anchor: str) -> bool:
    path = path / "README.md" if path.is_dir() else path
    if path.suffix == ".md":
        return path.exists() and anchor in anchors(Page(root, path))
    lines = re.fullmatch(r"(?:L\d+-)?L(\d+)", anchor)
    return lines is not None and int(lines[1]) <= path.read_bytes().count(b"\n")


def check(page: Page) -> None:
    for line, target in targets(page):
        path, anchor = resolve(page, target), unquote(target.partition("#")[2])
        if not target or not path.exists() or not path.is_relative_to(page.root):
            page.report(line, f"dead link: {target}")
        elif anchor and not has_anchor(page.root, path, anchor):
            page.report(line, f"dead anchor: {target}")
