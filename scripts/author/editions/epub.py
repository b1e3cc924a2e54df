"""Has Pandoc make the EPUB."""

import json
import re
import subprocess
import tempfile
import uuid
from functools import partial
from html import escape
from pathlib import Path
from typing import Any

import figures
import volume
from contents import Contents

HERE = Path(__file__).resolve().parent
STYLES = ["blocks.css", "print/volume.css", "print/epub.css"]
BLOCK = re.compile(r'^<div class="(?:listing|transcript)">.*?</div>$', re.M | re.S)


def wrap_blocks(html: str) -> str:
    """Pandoc keeps only the text of a <pre>. So a block's HTML goes through it as text."""
    return BLOCK.sub(lambda block: f'<pre class="wrapped">{escape(block[0])}</pre>', html)


def unwrap_block(node: dict[str, Any]) -> dict[str, Any]:
    if node.get("t") == "CodeBlock" and node["c"][0][1] == ["wrapped"]:
        return {"t": "RawBlock", "c": ["html", node["c"][1]]}
    return node


def pandoc(text: str, *options: str | Path) -> str:
    return subprocess.run(["pandoc", "--fail-if-warnings", *options], input=text, encoding="utf-8",
                          stdout=subprocess.PIPE, check=True).stdout


def write(contents: Contents, output: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        images = partial(figures.redraw, folder=Path(scratch), suffix="png", zoom=2)
        html = f"<h1>About this edition</h1>{volume.colophon(contents)}\n" + "".join(
            volume.part_heading(part)
            + "".join(volume.page(contents, path, images) for path in part.pages)
            for part in volume.parts_of(contents))
        # It also drops a paragraph's class, but not a division's.
        html = re.sub(r'^<p (class="\w+")>(.*?)</p>$', r"<div \1><p>\2</p></div>",
                      wrap_blocks(html), flags=re.M | re.S)
        tree = json.loads(pandoc(html, "--from=html", "--to=json"), object_hook=unwrap_block)
        # The same identifier each time, so that a reader's library sees a new build as an update.
        metadata = {"title": contents.title, "subtitle": volume.SUBTITLE, "lang": "en",
                    "identifier": uuid.uuid5(uuid.NAMESPACE_URL, contents.title).urn,
                    "toc-title": "Contents"}
        pandoc(json.dumps(tree), "--from=json", "--to=epub3", "--output", output, "--toc",
               "--toc-depth=3", "--epub-chapter-level=2", "--wrap=none",
               "--epub-cover-image", images(HERE / "print/cover.svg"),
               *(f"--metadata={name}:{value}" for name, value in metadata.items()),
               *(f"--css={HERE / style}" for style in STYLES))
