"""A Markdown page as a code host reads it. No other tool for authors parses Markdown."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from markdown_it import MarkdownIt
from markdown_it.token import Token

MARKDOWN = MarkdownIt("commonmark").enable(["table", "strikethrough"])
COMMENT = re.compile(r"<!--(.*?)-->", re.S)


@dataclass
class Block:
    """Fenced code, or a comment on lines of its own. Lines count from 1."""
    line: int
    last_line: int
    text: str
    language: str = ""


@dataclass
class Heading:
    line: int
    level: int
    text: str
    anchor: str


@dataclass
class Link:
    line: int
    address: str
    is_image: bool = False


@cache
def parse(text: str) -> list[Token]:
    return MARKDOWN.parse(text)


class Page:
    def __init__(self, root: Path, path: Path):
        self.root = root
        self.path = path
        text = path.read_text(encoding="utf-8")
        self.lines = text.split("\n")
        self.tokens = parse(text)
        self.fences: list[Block] = []
        self.comments: list[Block] = []
        self.headings: list[Heading] = []
        self.links: list[Link] = []
        self.problems: list[str] = []
        line = last_line = 0
        for token, following in zip(self.tokens, [*self.tokens[1:], None]):
            if token.map:  # a table's cell has only its row's
                line, last_line = token.map[0] + 1, token.map[1]
            if token.type == "fence":
                self.fences.append(Block(line, last_line, token.content, token.info.strip()))
            elif token.type == "html_block" and (comment := COMMENT.match(token.content.strip())):
                self.comments.append(Block(line, last_line, comment[1].strip()))
            elif token.type == "heading_open" and following:
                self.add_heading(line, int(token.tag[1]), following.children or [])
            self.add_links(line, token.children or [token])

    def add_heading(self, line: int, level: int, parts: list[Token]) -> None:
        """GitHub's anchor is the text in lower case, without punctuation, spaces as hyphens."""
        text = "".join(part.content for part in parts if part.type != "html_inline")
        anchor = slug = re.sub(r"[^\w\- ]", "", text.lower()).replace(" ", "-")
        repeats = 0
        while anchor in self.anchors():
            repeats += 1
            anchor = f"{slug}-{repeats}"
        self.headings.append(Heading(line, level, text, anchor))

    def add_links(self, line: int, parts: list[Token]) -> None:
        for part in parts:
            if part.type == "softbreak":
                line += 1
            elif part.type == "link_open":
                self.links.append(Link(line, str(part.attrs["href"])))
            elif part.type == "image":
                self.links.append(Link(line, str(part.attrs["src"]), is_image=True))
            elif part.type.startswith("html"):
                found = re.findall(r'\b(?:href|src|srcset)="([^"]*)', COMMENT.sub("", part.content))
                self.links += [Link(line, address) for address in found]

    def anchors(self) -> set[str]:
        return {heading.anchor for heading in self.headings}

    def title(self) -> Heading | None:
        return next((heading for heading in self.headings if heading.level == 1), None)

    def where(self, line: int) -> str:
        return f"{self.path.relative_to(self.root)}:{line}"

    def report(self, line: int, problem: object) -> None:
        self.problems.append(f"{self.where(line)}: {problem}")
