"""Listings: code cut from the sources by name."""

import textwrap
from pathlib import Path

import source
from directive import Directive, filling
from page import Mistake, Page
from steps import BuildPath

LONGEST = 30


def render(page: Page, listing: Directive, path: BuildPath) -> str:
    file = page.root / listing.file
    if not file.is_file():
        raise Mistake(f"there is no file {listing.file} (paths start at the top folder)")
    whole = file.read_text(encoding="utf-8")
    text = path.text_before(listing.before, file) if listing.before else whole
    if listing.names:
        lines = source.join([part for name in listing.names for part in named(file, text, name)])
    else:
        lines = text.splitlines()
    lines = [lines[index] for index in source.span(lines, listing.first, listing.last)]
    listing.check_length(lines, LONGEST)
    note = ", ".join(f"`{name}`" for name in listing.names if name != source.PREAMBLE)
    if note and (listing.first or listing.last):
        note = "in " + note
    if listing.before:
        note += ", so far"
    return filling(page, file, note, textwrap.dedent("\n".join(lines)).splitlines())


def named(file: Path, text: str, name: str) -> list[source.Definition]:
    everything = source.definitions(file, text)
    parts = [part for part in everything if part.name == name]
    if not parts:
        names = " ".join(dict.fromkeys(part.name for part in everything))
        raise Mistake(f"{file.name} does not define {name}. It has: {names}")
    return [part for part in parts if not part.is_declaration] or parts
