"""Fills in, checks and replays the book's Markdown. docs/writing.md is the manual."""

import argparse
import sys
from pathlib import Path

import links
import listings
import replay
import steps
import transcript
from directive import Directive, directives
from page import Mistake, Page
from steps import BuildPath

NOT_THE_BOOK = {"build", "work", "node_modules", ".git", ".mypy_cache"}


def fillings(page: Page, path: BuildPath) -> list[tuple[Directive, str]]:
    """What belongs under each directive. One with a mistake is reported and left as it is."""
    own_steps = {step.directive.line: step for step in path.steps if step.page is page}
    rendered = []
    for directive in directives(page):
        try:
            if directive.kind == "listing":
                rendered.append((directive, listings.render(page, directive, path)))
            elif directive.line in own_steps:
                rendered.append((directive, path.render(own_steps[directive.line])))
            else:
                raise Mistake(f"a step belongs on a page in {steps.FOLDER}")
        except Mistake as mistake:
            page.report(directive.line, mistake)
    return rendered


def with_numbers(text: str, page: Page, path: BuildPath) -> str:
    own_steps = [step for step in path.steps if step.page is page]
    return steps.numbered(text, own_steps) if own_steps else text


def fill(page: Page, path: BuildPath) -> None:
    text = page.text
    for directive, filling in reversed(fillings(page, path)):
        text = text[:directive.filling.start] + filling + text[directive.filling.stop:]
    text = with_numbers(text, page, path)
    if text != page.text:
        page.path.write_text(text, encoding="utf-8")


def check(page: Page, path: BuildPath) -> None:
    for directive, filling in fillings(page, path):
        if page.text[directive.filling] != filling:
            page.report(directive.line, f"stale {directive.kind}: run `make docs`")
    if with_numbers(page.text, page, path) != page.text:
        page.report(1, "stale step numbers: run `make docs`")
    links.check(page)
    transcript.experiments(page)


def pages_in(root: Path, path: Path) -> list[Page]:
    if not path.exists():
        sys.exit(f"There is no page {path}")
    paths = sorted(path.rglob("*.md")) if path.is_dir() else [path]
    return [Page(root, each) for each in paths
            if NOT_THE_BOOK.isdisjoint(each.relative_to(root).parts)]


def load(root: Path, names: list[str]) -> tuple[list[Page], BuildPath]:
    path = BuildPath(root)
    pages = [page for name in names for page in pages_in(root, (root / name).resolve())]
    return [path.pages.get(page.path, page) for page in pages], path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=["fill", "check", "replay"])
    parser.add_argument("paths", nargs="*", default=["."], help="pages or folders")
    parser.add_argument("--line", type=int, help="replay only the experiment at this line")
    parser.add_argument("--show", action="store_true", help="print what the terminals showed")
    options = parser.parse_intermixed_args()
    root = Path.cwd()
    if options.action == "fill":
        pages, path = load(root, options.paths)
        for page in pages:
            fill(page, path)
    pages, path = load(root, options.paths)  # after filling in, which moves the lines
    if any(page.path in path.pages for page in pages):
        path.check_rules()
    for page in pages:
        if options.action == "replay":
            replay.replay(page, path, options.line, options.show)
        elif options.action == "fill":
            fillings(page, path)
        else:
            check(page, path)
    problems = list(dict.fromkeys(problem for page in pages for problem in page.problems))
    print(*problems, f"pages: {len(pages)}, problems: {len(problems)}", sep="\n")
    sys.exit(1 if problems else 0)


if __name__ == "__main__":
    main()
