"""The site's first page: what the book is, where to begin, and a recording."""

from pathlib import Path

import code_blocks
from contents import CHAPTER, HOME, NAME, Contents
from site_pages import FRONT_DOOR, SOURCE, VIEWER, SiteMarkup, SitePage, address_of

RECORDING = "three-servers"
DOWNLOADS = {".gz": "Source", ".pdf": "PDF", ".epub": "EPUB"}
FIRST_RUN = f"tar -xzf {NAME}.tar.gz && cd {NAME}\nmake stage 1 && ./run"


def button(address: Path | str, html: str, kind: str = "") -> str:
    return f'<a class="md-button {kind}" href="{address}">{html}</a>\n'


def download_button(file: Path) -> str:
    size = f"<small>{file.stat().st_size / 1e6:.1f} MB</small>"
    return button(file.name, f"{DOWNLOADS[file.suffix]} {size}")


def make(contents: Contents, downloads: list[Path]) -> SitePage:
    """It says what the README says first, so that the book is described in one place."""
    markup = SiteMarkup(contents, HOME)
    markup.address = FRONT_DOOR
    title, description, *_ = markup.blocks().values()
    chapter = address_of(contents, contents.matching(CHAPTER)[0])
    buttons = button(chapter, "Read chapter 1", "md-button--primary")
    buttons += "".join(map(download_button, downloads)) or button(SOURCE / "index.html", "Source")
    html = f'{title}{description}<div class="offers">{buttons}</div>'
    html += markup.player(RECORDING, "The same three clients, served in three ways")
    html += (f'<p>You need to know C. {markup.link(HOME, "", "The introduction")} describes the '
             f'six stages, and <a href="{VIEWER}">the viewer</a> has more recordings.</p>')
    if downloads:
        html += ("<p>With the source, a C compiler and make, this runs the first server:</p>"
                 + code_blocks.render(code_blocks.code_rows(FIRST_RUN.splitlines(), "sh"), True))
    return SitePage("Home", f'<div class="home">{html}</div>')
