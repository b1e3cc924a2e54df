"""The editions in build/, and what the Markdown says that they must hold."""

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

CHAPTERS_AND_STEPS = list(zip((name for name in PAGES if re.fullmatch(r"\d\d-[^/]+/[^/]+", name)),
                              (name for name in PAGES if name.startswith("docs/diffs/")),
                              strict=True))


def squeezed(text: str) -> str:
    """The same however the lines were broken."""
    return re.sub(r"\s", "", text)


def headings(page: Page) -> list[str]:
    return [squeezed(heading.text) for heading in page.headings if heading.level <= 3]


def reading_order() -> str:
    """The titles of the chapters, each followed by that of its steps."""
    return "".join(headings(PAGES[name])[0] for pair in CHAPTERS_AND_STEPS for name in pair)


def figures(page: Page) -> list[Path]:
    return [links.resolve(page, link.address)[0] for link in page.links if link.is_image]


def links_to_pages(page: Page) -> int:
    """Without the lines that lead to the previous and next page, which editions leave out."""
    return sum(links.resolve(page, link.address)[0].suffix == ".md"
               for link in links.within_the_book(page)
               if not page.lines[link.line - 1].startswith(("Previous: [", "[Contents]")))


def missing_code(page: Page, squeezed_text: str) -> list[str]:
    """The page's fenced lines that are not in the text, but for those that are drawn otherwise."""
    return [line for fence in page.fences for line in fence.text.splitlines()
            if not re.match("@@|─", line) and squeezed(line) not in squeezed_text]
