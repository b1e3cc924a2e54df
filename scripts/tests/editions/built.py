"""The editions in build/, and what the Markdown says that they must hold.

This reads the pages with the tools of scripts/author/book, and not with the code under test.
"""

import re
import subprocess
from pathlib import Path

import links
from page import Page

ROOT = Path(__file__).resolve().parents[3]
SITE = ROOT / "build/site"
EPUB = ROOT / "build/build-the-redis-event-loop.epub"
PDF = ROOT / "build/build-the-redis-event-loop.pdf"
ALL = subprocess.check_output(["sh", "scripts/common/sources.sh"], cwd=ROOT, text=True).splitlines()
FOR_MARKS = [name.removesuffix("check.sh") for name in ALL
             if name.endswith("/check.sh") and "# For marks." in (ROOT / name).read_text("utf-8")]
WITHHELD = tuple(folder + start for folder in FOR_MARKS for start in ("solution", "mistake-"))
FILES = [name for name in ALL if not name.startswith(WITHHELD)]
PAGES = {name: Page(ROOT, ROOT / name) for name in FILES if name.endswith(".md")}


def squeezed(text: str) -> str:
    """The same however the lines were broken."""
    return re.sub(r"\s", "", text)


def headings(page: Page) -> list[str]:
    return [re.sub(r"`|\[([^\]]*)\]\([^)]*\)", r"\1", text)
            for text in re.findall(r"^#{1,3} +(.*)", page.prose, re.M)]


def figures(page: Page) -> list[Path]:
    lines = page.text.splitlines()
    return [links.resolve(page, target) for line, target in links.targets(page)
            if lines[line - 1].startswith("![") and target.endswith((".svg", ".png"))]


def links_to_pages(page: Page) -> int:
    """Without the lines that lead to the previous and next page, which editions leave out."""
    lines = page.text.splitlines()
    return sum(links.resolve(page, target).suffix == ".md" for line, target in links.targets(page)
               if not lines[line - 1].startswith(("Previous: [", "[Contents]")))


def missing_code(page: Page, squeezed_text: str) -> list[str]:
    """The page's fenced lines that are not in the text, but for those that are drawn otherwise."""
    return [line for block in page.blocks() for line in block.lines
            if not re.match("@@|─", line) and squeezed(line) not in squeezed_text]
