"""Has WeasyPrint lay out the PDF."""

import re
import subprocess
import tempfile
from functools import partial
from html import escape
from pathlib import Path

import figures
import volume
from contents import Contents, Part
from mistake import Mistake

HERE = Path(__file__).resolve().parent
STYLES = ["blocks.css", "print/volume.css", "print/pdf.css"]


def table_of_contents(contents: Contents, parts: list[Part]) -> str:
    html = ""
    for part in parts:
        html += f'<p class="part"><a href="#{volume.identifier(part.title)}">{part.title}</a></p>'
        html += "".join(f'<p><a href="#{volume.identifier(path)}">'
                        f"{escape(volume.title_of(contents, path))}</a></p>"
                        for path in part.pages if not contents.task_of(path))
    return f'<nav><h1>Contents</h1>{html}</nav>'


def with_breaks_in_cells(html: str) -> str:
    """When it sizes a column, WeasyPrint misses the break at a space before a tag, unless the
    space is in an element of its own."""
    return re.sub(r"<td.*?</td>", lambda cell: cell[0].replace(" <", "<span> </span><"), html,
                  flags=re.S)


def document(contents: Contents, scratch: Path) -> str:
    # Still SVG, but as plain shapes, which stay sharp at any size.
    images = partial(figures.redraw, folder=scratch, suffix="svg", zoom=1)
    parts, title = volume.parts_of(contents), escape(contents.title)
    styles = "".join(f'<link rel="stylesheet" href="{(HERE / each).as_uri()}">' for each in STYLES)
    body = "".join(f"<header>{volume.part_heading(part)}</header>"
                   + "".join(f"<section>{volume.page(contents, path, images)}</section>"
                             for path in part.pages)
                   for part in parts)
    return (f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{title}</title>{styles}'
            f'<div class="title-page"><img src="{images(HERE / "logo.svg")}" alt="">'
            f'<p class="title">{title}</p><p>{volume.SUBTITLE}</p></div>'
            f'<div class="colophon">{volume.colophon(contents)}</div>'
            f"{table_of_contents(contents, parts)}{with_breaks_in_cells(body)}")


def write(contents: Contents, output: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "book.html")
        source.write_text(document(contents, Path(scratch)), encoding="utf-8")
        result = subprocess.run(["weasyprint", source, output], capture_output=True, text=True)
    # It leaves out a dead link or image, and reports that, but does not fail.
    if result.returncode or "ERROR" in result.stderr:
        output.unlink(missing_ok=True)
        raise Mistake(f"WeasyPrint says:\n{result.stderr.strip()}")
