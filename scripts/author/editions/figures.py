"""Redraws figures with librsvg. WeasyPrint and e-readers get their fonts and arrowheads wrong."""

import subprocess
import zlib
from pathlib import Path


def redraw(image: Path, folder: Path, suffix: str, *options: str) -> str:
    if image.suffix != ".svg":
        return str(image)
    # Two folders may each have a figure of this name.
    copy = folder / f"{image.stem}-{zlib.crc32(bytes(image)):x}.{suffix}"
    subprocess.run(["rsvg-convert", "--format", suffix, *options, "--output", copy, image],
                   check=True)
    return str(copy)


def as_outlines(image: Path, folder: Path) -> str:
    """Plain shapes, which stay sharp at any size."""
    return redraw(image, folder, "svg")


def as_pixels(image: Path, folder: Path) -> str:
    return redraw(image, folder, "png", "--zoom", "2")
