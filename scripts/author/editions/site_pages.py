"""The site's pages that come from Markdown, and the address of everything in the site."""

import os
import re
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from urllib.parse import quote

from contents import HOME, Contents
from exercises import is_for_marks
from markup import Markup
from page import Heading

FRONT_DOOR = Path("index.html")
SOURCE = Path("source")
VIEWER = Path("viewer/index.html")
VIEWER_MANUAL = Path("docs/viewer.md")
IN_CHAPTER = "step-"  # sets the anchors of a page of steps apart from the chapter's own


@dataclass
class SitePage:
    title: str
    html: str
    searchable: str = ""  # the part of the HTML that search may find, and so give away
    headings: list[Heading] = field(default_factory=list)


def address_of(contents: Contents, path: Path) -> Path:
    """Always a file: from disk, a browser shows a folder's files, and not its index.html."""
    shown = re.sub(r"(^|/)\.(?=\w)", r"\1dot-", str(path))  # many hosts leave hidden files out
    if path in contents.folders:
        return SOURCE / shown / "index.html"
    if path.suffix != ".md":
        return SOURCE / f"{shown}.html"
    if path == HOME:
        return Path("introduction.html")
    path = contents.task_of(path) or path
    return path.with_name("index.html") if path.name == "README.md" else path.with_suffix(".html")


def href(origin: Path, target: Path) -> str:
    return quote(os.path.relpath(target, origin.parent))


class SiteMarkup(Markup):
    has_buttons = True

    def __init__(self, contents: Contents, path: Path):
        super().__init__(contents, path)
        self.address = address_of(contents, path)

    def to(self, target: Path) -> str:
        return href(self.address, target)

    def heading(self, heading: Heading, html: str) -> str:
        return (f'<h{heading.level} id="{heading.anchor}">{html}<a class="headerlink" '
                f'href="#{heading.anchor}" aria-label="Link to here"></a></h{heading.level}>\n')

    def link(self, target: Path, anchor: str, html: str) -> str:
        address = address_of(self.contents, target)
        if not anchor:
            return f'<a href="{self.to(address)}">{html}</a>'
        if address == self.address:
            return f'<a href="#{anchor}">{html}</a>'
        if chapter := self.contents.chapter_of.get(target):
            return self.link(chapter, IN_CHAPTER + anchor, html)
        return f'<a href="{self.to(address)}#{anchor}">{html}</a>'

    def image(self, target: Path, description: str) -> str:
        return (f'<a href="{self.to(target)}">'
                f'<img src="{self.to(target)}" alt="{escape(description)}"></a>')

    def recording(self, name: str, title: str, caption: str) -> str:
        return f'<p class="watch">{caption}</p>{self.player(name, title)}'

    def player(self, name: str, title: str) -> str:
        address = f"{self.to(VIEWER)}?recording={name}&amp;embedded"
        return (f'<div class="recording"><iframe src="{address}" '
                f'title="{escape(title)}" loading="lazy"></iframe></div>\n')


class FoldedMarkup(SiteMarkup):
    """Hints or a solution. Each heading opens alone."""

    def heading(self, heading: Heading, html: str) -> str:
        return (f'{"" if heading is self.page.headings[0] else "</details>"}'
                f'<details class="folded" id="{heading.anchor}"><summary>{html}</summary>\n')

    def render(self) -> str:
        return super().render() + ("</details>\n" if self.page.headings else "")


def from_markdown(contents: Contents, path: Path, steps: dict[int, str]) -> SitePage:
    """`steps` go below the lines that they name. offline_search.py makes search find them."""
    markup = SiteMarkup(contents, path)
    blocks = markup.blocks()
    html = "".join(block + steps.get(line, "") for line, block in blocks.items())
    # MkDocs would put a space for each span.
    searchable = re.sub("</?span[^>]*>", "", "".join(blocks.values()))
    if answers := contents.answers_to(path):
        html += "".join(FoldedMarkup(contents, answer).render() for answer in answers)
        files = markup.link(path.parent, "", escape(str(path.parent)))
        solution = ("This one is for marks, so its solution is left out. The starter and the checks"
                    if is_for_marks(contents.root / path.parent)
                    else "The starter, the checks and the solution's code")
        html += (f"<p>Begin with <code>make exercise {contents.number_of(path)}</code>. "
                 f"{solution} are in {files}.</p>")
    if path == VIEWER_MANUAL:
        button = f'<a class="md-button" href="{markup.to(VIEWER)}">Open the viewer</a>'
        html = html.replace("</h1>", f"</h1><p>{button}</p>", 1)
    return SitePage(contents.label(path), html, searchable, markup.page.headings)
