"""Usage: editions.py site|epub|pdf, from the top folder. docs/maintaining.md is the manual."""

import subprocess
import sys
from pathlib import Path

import epub
import pdf
from contents import Contents
from mistake import Mistake

BUILD = Path("build")


def write(edition: str, contents: Contents) -> Path:
    BUILD.mkdir(exist_ok=True)
    if edition == "site":
        import website  # only now, since the others do not need MkDocs
        website.write(contents, BUILD / "site", BUILD / "viewer")
        return BUILD / "site/index.html"
    output = BUILD / f"build-the-redis-event-loop.{edition}"
    {"epub": epub.write, "pdf": pdf.write}[edition](contents, output)
    return output


if __name__ == "__main__":
    try:
        print(f"Wrote {write(sys.argv[1], Contents(Path.cwd()))}")
    except Mistake as mistake:
        sys.exit(str(mistake))
    except subprocess.CalledProcessError as failure:
        sys.exit(f"make {sys.argv[1]}: {failure.cmd[0]} failed, for the reason above")
