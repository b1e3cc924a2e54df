"""The whole book as one run of HTML, from which the EPUB and the PDF are made."""

import re
from collections.abc import Callable
from html import escape, unescape
from pathlib import Path

from contents import HINTS, HOME, NAME, SOLUTION, Contents, Part
from markup import Markup
from page import Heading

# Takes an image of the book's, and gives the address of a copy that the edition can show.
Images = Callable[[Path], str]
ANSWERS = {HINTS: ("Hints", "Read one at a time, and go back to the code after each."),
           SOLUTION: ("Solutions", "The reasoning for those that carry no marks.")}
SUBTITLE = "A book about event loops, in C, in six stages that you can run"


def identifier(path: Path | str, anchor: str = "") -> str:
    """Unique in the book, and a name that XML allows."""
    page = "p-" + re.sub(r"[^a-z0-9]+", "-", str(path).lower())
    return f"{page}--{anchor}" if anchor else page


def parts_of(contents: Contents) -> list[Part]:
    """Paper has no folds. So steps follow their chapter, and answers follow the last exercise."""
    parts = []
    for part in contents.parts:
        pages = [each for page in part.pages if page not in contents.chapter_of
                 for each in (page, contents.steps_after.get(page)) if each]
        answers = [answer for page in pages for answer in contents.answers_to(page)]
        parts.append(Part(part.title, part.summary, pages))
        parts += [Part(title, summary, [each for each in answers if each.name == name])
                  for name, (title, summary) in ANSWERS.items()]
    return [part for part in parts if part.pages]


def title_of(contents: Contents, path: Path) -> str:
    task = contents.task_of(path)
    if task and path.name == HINTS:
        return f"Hints for {contents.number_of(task)}"
    return contents.label(path)


class PrintMarkup(Markup):
    def __init__(self, contents: Contents, path: Path, images: Images):
        super().__init__(contents, path)
        self.images = images

    def heading(self, heading: Heading, html: str) -> str:
        if heading.level == 1:
            return ""  # `page` has written it, for the pages that have none too
        level = min(heading.level + 1, 6)
        return f'<h{level} id="{identifier(self.path, heading.anchor)}">{html}</h{level}>\n'

    def link(self, target: Path, anchor: str, html: str) -> str:
        if target.suffix != ".md":
            return self.file_name(target, html)
        title = self.contents.read(target).title() if anchor else None
        if title and title.anchor == anchor:
            anchor = ""
        return f'<a href="#{identifier(target, anchor)}">{html}</a>'

    def file_name(self, target: Path, html: str) -> str:
        """The source is not in the volume, so a link to it becomes directions."""
        text = unescape(re.sub("<[^>]*>", "", html)).rstrip("/")
        if f"/{target}".endswith(f"/{text}"):
            return f'<span class="file">{html}</span>'
        return f'{html} (<span class="file">{escape(str(target))}</span>)'

    def image(self, target: Path, description: str) -> str:
        address = self.images(self.contents.root / target)
        return f'<img src="{escape(address)}" alt="{escape(description)}"/>'


def cross_references(contents: Contents, path: Path) -> str:
    """From a task to its hints and solution, and from those back to the task."""
    task = contents.task_of(path)
    others = [task] if task else contents.answers_to(path)
    found = [f'<a href="#{identifier(other)}">{escape(title_of(contents, other))}</a>'
             for other in others]
    return f'<div class="see"><p>{"&#8194;·&#8194;".join(found)}</p></div>\n' if found else ""


def page(contents: Contents, path: Path, images: Images) -> str:
    is_short = contents.task_of(path) or contents.answers_to(path)
    return (f'<h2 id="{identifier(path)}" class="{"short" if is_short else "long"}">'
            f"{escape(title_of(contents, path))}</h2>\n"
            f"{PrintMarkup(contents, path, images).render()}{cross_references(contents, path)}")


def part_heading(part: Part) -> str:
    return (f'<h1 id="{identifier(part.title)}">{part.title}</h1>\n'
            f'<div class="summary"><p>{escape(part.summary)}</p></div>\n')


def colophon(contents: Contents) -> str:
    licence = (contents.root / "LICENSE").read_text(encoding="utf-8")
    paragraphs = "".join(f"<p>{escape(each)}</p>" for each in licence.split("\n\n"))
    url = escape(contents.site_url)
    site = f'<a href="{url}">{url}</a>' if url else "the book's site"
    return (f"<p>You need this book's source code beside it. The home page of {site} offers it, as "
            f'<span class="file">{NAME}.tar.gz</span>. A name set like '
            f'<span class="file">{HOME}</span> is a file or a folder there. The recordings of the '
            f"loop are there too: they play in a browser.</p>"
            f'<div class="licence">{paragraphs}</div>')
