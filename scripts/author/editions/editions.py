"""Usage: editions.py site|epub|pdf|publish, from the top folder. See docs/maintaining.md."""

import subprocess
import sys
from pathlib import Path

import epub
import pdf
from contents import NAME, Contents
from mistake import Mistake

BUILD = Path("build")


def pack_source() -> Path:
    subprocess.run(["sh", "scripts/common/dist.sh", BUILD / NAME], check=True)
    return BUILD / f"{NAME}.tar.gz"


def write(edition: str, contents: Contents) -> Path:
    BUILD.mkdir(exist_ok=True)
    if edition in ("site", "publish"):
        import website  # only now, since the others do not need MkDocs
        downloads = ([pack_source(), write("pdf", contents), write("epub", contents)]
                     if edition == "publish" else [])
        website.write(contents, BUILD / "site", BUILD / "viewer", downloads)
        return BUILD / "site/index.html"
    output = BUILD / f"{NAME}.{edition}"
    {"epub": epub.write, "pdf": pdf.write}[edition](contents, output)
    return output


if __name__ == "__main__":
    try:
        print(f"Wrote {write(sys.argv[1], Contents(Path.cwd()))}")
    except Mistake as mistake:
        sys.exit(str(mistake))
    except subprocess.CalledProcessError as failure:
        sys.exit(f"make {sys.argv[1]}: {failure.cmd[0]} failed, for the reason above")
