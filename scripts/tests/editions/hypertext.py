"""Follows every reference in a folder of HTML: the site, or an unpacked EPUB."""

import os
from pathlib import Path
from urllib.parse import unquote, urlsplit

from lxml import html


def parse(path: Path) -> html.HtmlElement:
    return html.fromstring(path.read_bytes(), parser=html.HTMLParser(encoding="utf-8"))


def dead_references(folder: Path) -> list[str]:
    files = {str(path) for path in folder.rglob("*") if path.is_file()}
    trees = {name: parse(Path(name)) for name in files if name.endswith((".html", ".xhtml"))}
    anchors = {name: set(tree.xpath("//@id")) for name, tree in trees.items()}
    dead = []
    for name, tree in trees.items():
        for element in tree.xpath("//*[@href or @src]"):
            reference = element.get("href") or element.get("src") or ""
            parts = urlsplit(reference)
            beside = os.path.join(os.path.dirname(name), unquote(parts.path))
            target = os.path.normpath(beside) if parts.path else name
            if parts.scheme or parts.netloc:
                # A reader may follow a link to the web, but a page may load nothing from there.
                alive = element.tag == "a" and parts.scheme == "https" or parts.scheme == "data"
            else:
                alive = target in files and (
                    not parts.fragment or unquote(parts.fragment) in anchors.get(target, ()))
            if not alive:
                dead.append(f"{os.path.relpath(name, folder)}: {reference}")
    return sorted(dead)
