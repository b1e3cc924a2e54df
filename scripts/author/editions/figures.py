"""Redraws figures with librsvg. WeasyPrint and e-readers get their fonts and arrowheads wrong."""

import subprocess
import zlib
from pathlib import Path


def redraw(image: Path, folder: Path, suffix: str, zoom: int) -> str:
    if image.suffix != ".svg":
        return str(image)
    # Two folders may each have a figure of this name.
    copy = folder / f"{image.stem}-{zlib.crc32(bytes(image)):x}.{suffix}"
    subprocess.run(["rsvg-convert", "--format", suffix, f"--zoom={zoom}", "--output", copy, image],
                   check=True)
    return str(copy)
