"""A page's Markdown as HTML. All editions share this."""

import re
from abc import ABC, abstractmethod
from collections import defaultdict
from html import escape
from pathlib import Path

from markdown_it.token import Token

import code_blocks
import links
import terminals
from contents import Contents
from highlight import language_of
from mistake import Mistake
from page import COMMENT, MARKDOWN, Heading
from sections import BUILD_IT

EXPLAINED_IN = "**Explained in**"
# These lead from page to page on a code host. An edition has its own way.
NAVIGATION = re.compile(r"(?:(?:(?:Previous|Next|Chapter): \[[^\]]*|\[Contents)\]\([^)]*\)[\s·]*)+")
CAPTION = re.compile(r"<sub>(.*)</sub>", re.S)
RECORDING = re.compile(r"\*\*Watch it:\*\*\s+\[([^\]]*)\]\([^)#]*viewer\.md#([\w-]+)\)\.")
LABEL = re.compile(r"\*\*[^*]+\*\*")  # as over a table
FLAG = re.compile(r"-.{1,23}")  # must not be broken after its dashes, and fits on a phone
IMAGE = re.compile(r"!\[[^\]]*\]\([^)]*\)")


class Markup(ABC):
    """One page. An edition says where its links lead, and what it can show."""

    has_buttons = False

    def __init__(self, contents: Contents, path: Path):
        self.contents = contents
        self.path = path
        self.page = contents.read(path)
        self.headings_to_come = iter(self.page.headings)
        self.language = "c"  # of the file that the last caption named

    @abstractmethod
    def heading(self, heading: Heading, html: str) -> str: ...

    @abstractmethod
    def link(self, target: Path, anchor: str, html: str) -> str: ...

    @abstractmethod
    def image(self, target: Path, description: str) -> str: ...

    def recording(self, name: str, title: str, caption: str) -> str:
        return f'<p class="watch">{caption}</p>\n'

    def render(self) -> str:
        return "".join(self.blocks().values())

    def blocks(self) -> dict[int, str]:
        """Each outermost paragraph, table and so on, by its first line. Comments are left out."""
        tokens = self.page.tokens
        html: dict[int, str] = defaultdict(str)
        for index, token in enumerate(tokens):
            if token.level == 0 and token.map:
                line = token.map[0] + 1
            if token.type == "inline":
                html[line] += self.text_block(tokens[index - 1], token)
            elif token.type == "fence":
                html[line] += self.fence(token)
            elif token.type == "html_block":
                html[line] += COMMENT.sub("", token.content)
            elif not token.type.startswith(("paragraph", "heading")):
                html[line] += self.plain(token)
        return {line: block for line, block in html.items() if block.strip()}

    def plain(self, token: Token) -> str:
        return str(MARKDOWN.renderer.render([token], MARKDOWN.options, {}))

    def fence(self, token: Token) -> str:
        lines, language = token.content.splitlines() or [""], token.info.strip()
        if language == "console":
            return terminals.render(lines, self.has_buttons)
        rows = (code_blocks.diff_rows(lines, self.language) if language == "diff"
                else code_blocks.code_rows(lines, language))
        return code_blocks.render(rows, self.has_buttons)

    def text_block(self, opening: Token, inline: Token) -> str:
        source, children = inline.content, inline.children or []
        if opening.type == "paragraph_open" and NAVIGATION.fullmatch(source):
            return ""
        html = self.inline(children)
        if opening.type == "heading_open":
            return self.heading(next(self.headings_to_come), html)
        if opening.type != "paragraph_open" or opening.hidden:
            return html
        if caption := CAPTION.fullmatch(html):
            if file := re.search(r"\[([^\]]*)\]", source):
                self.language = language_of(Path(file[1]).name, "")
            return f'<p class="caption">{caption[1]}</p>\n'
        if recording := RECORDING.fullmatch(source):
            return self.recording(recording[2], recording[1], html)
        if IMAGE.fullmatch(source):
            return f'<div class="figure">{html}</div>\n'
        if source.startswith((BUILD_IT, EXPLAINED_IN)):
            return f'<p class="signpost">{html}</p>\n'
        if LABEL.fullmatch(source):
            return f'<p class="label">{html}</p>\n'
        return f"<p>{html}</p>\n"

    def inline(self, tokens: list[Token]) -> str:
        html = before = address = ""
        for token in tokens:
            if token.type == "link_open":
                before, html, address = html, "", str(token.attrs["href"])
            elif token.type == "link_close":
                html = before + self.any_link(address, html)
            elif token.type == "image":
                html += self.image(self.find(str(token.attrs["src"]))[0], token.content)
            elif token.type == "code_inline" and FLAG.fullmatch(token.content):
                html += f'<code class="flag">{escape(token.content)}</code>'
            elif token.type == "html_inline":
                html += COMMENT.sub("", token.content)
            else:
                html += self.plain(token)
        return html

    def any_link(self, address: str, html: str) -> str:
        if links.is_on_the_web(address):
            return f'<a href="{escape(address)}">{html}</a>'
        return self.link(*self.find(address), html)

    def find(self, address: str) -> tuple[Path, str]:
        found, anchor = links.resolve(self.page, address)
        if found.is_relative_to(self.contents.root):
            path = found.relative_to(self.contents.root)
            if path in self.contents.folders or path in self.contents.files:
                return path, anchor
        raise Mistake(f"{self.path}: {address} is not one of the book's files")
