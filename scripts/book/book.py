"""Fills in, checks and replays the book's Markdown. docs/writing.md is the manual."""

import argparse
import sys
from pathlib import Path

import diffs
import links
import listings
import replay
import transcript
from directive import Directive, directives
from page import Mistake, Page

NOT_THE_BOOK = {"build", "work", "node_modules", ".git", ".mypy_cache"}


def fillings(page: Page) -> list[tuple[Directive, str]]:
    """What belongs under each directive. One with a mistake is reported and left as it is."""
    found = directives(page)
    diff = None
    if len(diffs.stages_of(page)) == 2:
        diff = diffs.StageDiff(page, [step for step in found if step.kind == "diff"])
        diff.report_unexplained()
    rendered = []
    for directive in found:
        try:
            if directive.kind == "listing":
                rendered.append((directive, listings.render(page, directive)))
            elif diff:
                rendered.append((directive, diff.render(directive)))
            else:
                raise Mistake("a diff step needs a page named for two stages, as 02-to-03.md is")
        except Mistake as mistake:
            page.report(directive.line, mistake)
    return rendered


def fill(page: Page) -> None:
    text = page.text
    for directive, filling in reversed(fillings(page)):
        text = text[:directive.filling.start] + filling + text[directive.filling.stop:]
    if text != page.text:
        page.path.write_text(text, encoding="utf-8")
        # Filling in moves the lines that the problems name.
        page.problems = recheck(Page(page.root, page.path))


def recheck(page: Page) -> list[str]:
    fillings(page)
    return page.problems


def check(page: Page) -> None:
    for directive, filling in fillings(page):
        if page.text[directive.filling] != filling:
            page.report(directive.line, f"stale {directive.kind}: run `make docs`")
    links.check(page)
    transcript.experiments(page)


def pages_in(root: Path, path: Path) -> list[Page]:
    if not path.exists():
        sys.exit(f"There is no page {path}")
    paths = sorted(path.rglob("*.md")) if path.is_dir() else [path]
    return [Page(root, each) for each in paths
            if NOT_THE_BOOK.isdisjoint(each.relative_to(root).parts)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=["fill", "check", "replay"])
    parser.add_argument("paths", nargs="*", default=["."], help="pages or folders")
    parser.add_argument("--line", type=int, help="replay only the experiment at this line")
    parser.add_argument("--show", action="store_true", help="print what the terminals showed")
    options = parser.parse_intermixed_args()
    root = Path.cwd()
    pages = [page for path in options.paths for page in pages_in(root, (root / path).resolve())]
    for page in pages:
        if options.action == "replay":
            replay.replay(page, options.line, options.show)
        elif options.action == "fill":
            fill(page)
        else:
            check(page)
    problems = [problem for page in pages for problem in page.problems]
    print(*problems, f"pages: {len(pages)}, problems: {len(problems)}", sep="\n")
    sys.exit(1 if problems else 0)


if __name__ == "__main__":
    main()
