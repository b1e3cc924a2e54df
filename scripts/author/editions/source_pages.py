"""The site's pages for the source: one for each file, and one for each folder."""

from html import escape
from pathlib import Path

import code_blocks
from contents import Contents
from highlight import coloured_lines, language_of
from rows import Row
from site_pages import SitePage, address_of, href

IMAGES = (".svg", ".png", ".jpg", ".gif")
TOP = "Source"


def link(contents: Contents, origin: Path, target: Path, text: str) -> str:
    address = href(address_of(contents, origin), address_of(contents, target))
    return f'<a href="{address}">{escape(text)}</a>'


def with_heading(contents: Contents, path: Path, html: str) -> SitePage:
    trail = [link(contents, path, folder, folder.name or TOP) for folder in reversed(path.parents)]
    heading = " / ".join([*trail, escape(path.name or TOP)])
    return SitePage(str(path) if path.name else TOP, f'<h1 class="trail">{heading}</h1>{html}')


def for_folder(contents: Contents, path: Path) -> SitePage:
    def items(paths: list[Path], kind: str, suffix: str) -> str:
        return "".join(f'<li class="{kind}">{link(contents, path, each, each.name + suffix)}</li>'
                       for each in paths if each.parent == path and each != path)

    entries = items(sorted(contents.folders), "folder", "/") + items(contents.files, "file", "")
    return with_heading(contents, path, f'<ul class="files">{entries}</ul>')


def for_file(contents: Contents, path: Path) -> SitePage:
    if path.suffix in IMAGES:
        image = f'<img src="{href(address_of(contents, path), path)}" alt="{escape(path.name)}">'
        return with_heading(contents, path, f'<div class="figure">{image}</div>')
    text = (contents.root / path).read_text(encoding="utf-8", errors="replace")
    lines = coloured_lines(text.removesuffix("\n"), language_of(path.name, text))
    # The number is drawn by the style sheet, so that selecting the code leaves it out.
    rows = [Row(f'<a class="line" id="L{number}" href="#L{number}" tabindex="-1"></a>{html}')
            for number, html in enumerate(lines, 1)]
    rows[0].to_copy = text
    listing = code_blocks.render(rows, buttons=True)
    return with_heading(contents, path, f'<div class="source">{listing}</div>')
