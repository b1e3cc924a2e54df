"""Fills in, checks and replays the book's Markdown. docs/maintaining.md is the manual."""

import argparse
import sys
from pathlib import Path

import exercises
import experiments
import links
import listings
import replay
import steps
from directive import END, Directive, directives
from mistake import Mistake
from page import Page
from steps import BuildPath

NOT_THE_BOOK = {"build", "work", "node_modules", ".git", ".mypy_cache"}


def render(page: Page, directive: Directive, path: BuildPath) -> list[str]:
    if directive.kind == "listing":
        return listings.render(page, directive.arguments, path)
    if directive.kind == "exercises":
        return exercises.render(page)
    for step in path.steps_on(page):
        if step.directive.line == directive.line:
            return path.render(step)
    raise Mistake(f"a step belongs on a page in {steps.FOLDER}")


def stale_parts(page: Page, path: BuildPath) -> list[tuple[slice, list[str], str]]:
    """Where each is, what belongs there, and its kind. One with a mistake is only reported."""
    parts = [(slice(line - 1, line), [text], "step number")
             for line, text in path.numbered_lines(page).items()]
    for each in directives(page):
        try:
            parts.append((each.filling, ["", *render(page, each, path), END], each.kind))
        except Mistake as mistake:
            page.report(each.line, mistake)
    parts.sort(key=lambda part: int(part[0].start))
    return [(place, lines, kind) for place, lines, kind in parts if page.lines[place] != lines]


def fill(page: Page, path: BuildPath) -> None:
    lines = list(page.lines)
    for place, filling, _ in reversed(stale_parts(page, path)):
        lines[place] = filling
    if lines != page.lines:
        page.path.write_text("\n".join(lines), encoding="utf-8")


def check(page: Page, path: BuildPath) -> None:
    for place, _, kind in stale_parts(page, path):
        page.report(place.start + 1, f"stale {kind}: run `make docs`")
    links.check(page)
    exercises.check_listed(page)
    experiments.check(page)


def pages_in(root: Path, path: Path) -> list[Page]:
    if not path.exists():
        sys.exit(f"There is no page {path}")
    paths = sorted(path.rglob("*.md")) if path.is_dir() else [path]
    return [Page(root, each) for each in paths
            if NOT_THE_BOOK.isdisjoint(each.relative_to(root).parts)]


def load(root: Path, names: list[str]) -> tuple[list[Page], BuildPath]:
    path = BuildPath(root)
    pages = [page for name in names for page in pages_in(root, (root / name).resolve())]
    known = path.pages | path.chapters
    return [known.get(page.path, page) for page in pages], path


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
            stale_parts(page, path)
        else:
            check(page, path)
    problems = list(dict.fromkeys(problem for page in pages for problem in page.problems))
    print(*problems, f"pages: {len(pages)}, problems: {len(problems)}", sep="\n")
    sys.exit(1 if problems else 0)


if __name__ == "__main__":
    main()
