"""Redraws figures with librsvg. WeasyPrint and e-readers get their fonts and arrowheads wrong."""

import subprocess
from pathlib import Path


def redraw(image: Path, folder: Path, suffix: str, zoom: int) -> str:
    if image.suffix != ".svg":
        return str(image)
    copy = folder / f"{image.stem}.{suffix}"
    subprocess.run(["rsvg-convert", "--format", suffix, f"--zoom={zoom}", "--output", copy, image],
                   check=True)
    return str(copy)
