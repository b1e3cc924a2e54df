"""Makes the site, the EPUB or the PDF from the Markdown. docs/writing.md is the manual."""

import argparse
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from contents import Contents
from page import Mistake

NAME = "build-the-redis-event-loop"
# Each with the Debian package that has it.
MODULES = {"markdown_it": "python3-markdown-it", "pygments": "python3-pygments"}
PROGRAMS: dict[str, dict[str, str]] = {
    "site": {},
    "epub": {"pandoc": "pandoc", "rsvg-convert": "librsvg2-bin"},
    "pdf": {"weasyprint": "weasyprint", "rsvg-convert": "librsvg2-bin"},
}


def require_tools(edition: str) -> None:
    missing = {name: package for name, package in MODULES.items() if not find_spec(name)}
    if edition == "site" and not has_theme():
        missing["Material for MkDocs"] = "mkdocs-material"
    missing |= {name: package for name, package in PROGRAMS[edition].items()
                if not shutil.which(name)}
    if missing:
        raise Mistake(f"make {edition} needs {', '.join(missing)}: "
                      f"apt install {' '.join(dict.fromkeys(missing.values()))}")


def has_theme() -> bool:
    """Debian keeps it where only MkDocs looks."""
    if not find_spec("mkdocs"):
        return False
    from mkdocs.utils import get_theme_names
    return "material" in get_theme_names()


def write(edition: str, contents: Contents, build: Path) -> Path:
    # Imported only now, so that an edition needs only its own tools.
    if edition == "site":
        import website
        website.write(contents, build / "site", build / "viewer")
        return build / "site/index.html"
    import epub
    import pdf
    output = build / f"{NAME}.{edition}"
    (epub.write if edition == "epub" else pdf.write)(contents, output)
    return output


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("edition", choices=PROGRAMS)
    edition = parser.parse_args().edition
    try:
        require_tools(edition)
        Path("build").mkdir(exist_ok=True)
        print(f"Wrote {write(edition, Contents(Path.cwd()), Path('build'))}")
    except Mistake as mistake:
        sys.exit(str(mistake))
    except subprocess.CalledProcessError as failure:
        sys.exit(f"make {edition}: {failure.cmd[0]} failed, for the reason above")


if __name__ == "__main__":
    main()
