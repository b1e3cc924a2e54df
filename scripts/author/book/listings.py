"""Listings: code cut from the sources by name."""

import os
import shlex
import textwrap
from pathlib import Path

import source
from mistake import Mistake
from page import Page
from steps import BuildPath

LONGEST = 30
LANGUAGES = {".c": "c", ".h": "c", ".sh": "sh", ".py": "python", "Makefile": "make"}


def render(page: Page, arguments: str, path: BuildPath) -> list[str]:
    try:
        name, *words = shlex.split(arguments)
    except ValueError:
        raise Mistake("expected a file, then names, with every quote closed")
    options = dict.fromkeys(["from", "to", "before"], "")
    names = []
    for word in words:
        option, equals, value = word.partition("=")
        if equals and option in options:
            options[option] = value
        elif word != "long":
            names.append(word)

    file = page.root / name
    if not file.is_file():
        raise Mistake(f"there is no file {name} (paths start at the top folder)")
    before = options["before"]
    text = path.text_before(before, file) if before else file.read_text(encoding="utf-8")
    parts = [part for each in names for part in named(file, text, each)]
    lines = source.join(parts) if names else text.splitlines()
    lines = [lines[index] for index in source.span(lines, options["from"], options["to"])]
    if len(lines) > LONGEST and "long" not in words:
        raise Mistake(f"{len(lines)} lines is over {LONGEST}: split it, or add the word `long`")

    caption = f"[{name}]({os.path.relpath(file, page.path.parent)})"
    if shown := ", ".join(f"`{each}`" for each in names if each != source.PREAMBLE):
        caption += f" · in {shown}" if options["from"] or options["to"] else f" · {shown}"
    if before:
        caption += ", so far"
    return [f"<sub>{caption}</sub>", "", "```" + LANGUAGES.get(file.suffix or file.name, "text"),
            *textwrap.dedent("\n".join(lines)).splitlines(), "```"]


def named(file: Path, text: str, name: str) -> list[source.Definition]:
    everything = source.definitions(file, text)
    parts = [part for part in everything if part.name == name]
    if not parts:
        names = " ".join(dict.fromkeys(part.name for part in everything))
        raise Mistake(f"{file.name} does not define {name}. It has: {names}")
    return [part for part in parts if not part.is_declaration] or parts
