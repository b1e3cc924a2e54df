"""What students hand in. A folder is a dict, from names to bytes or to further folders."""

import io
import os
import tarfile
import zipfile
from pathlib import Path

STAGE = {file.name: file.read_bytes() for file in Path("01-blocking").iterdir() if file.is_file()}


def source(words):
    return STAGE["server.c"] + f"/* {words} */\n".encode()


def copy(words, task=None):
    return (
        STAGE
        | {"server.c": source(words)}
        | ({"TASK.md": f"# {task} A task\n".encode()} if task else {})
    )


RIGHT, PARTLY = copy("alpha beta gamma promise"), copy("alpha gamma promise")
UNTOUCHED = copy("")
SERVER = RIGHT["server.c"]


def repository(work):
    return {"01-blocking": UNTOUCHED, "scripts": {"a.c": b""}, "work": {"1.2": work}}


def flat(tree, above=""):
    for name, content in tree.items():
        if isinstance(content, dict):
            yield from flat(content, f"{above}{name}/")
        else:
            yield above + name, content


def zipped(tree, method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive:
        for name, content in flat(tree):
            archive.writestr(name, content)
    return file.getvalue()


def zipped64(tree):
    usual, zipfile.ZIP64_LIMIT = zipfile.ZIP64_LIMIT, 10
    try:
        return zipped(tree)
    finally:
        zipfile.ZIP64_LIMIT = usual


def tarred(tree, mode="w:gz", links=(), form=tarfile.PAX_FORMAT):
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode=mode, format=form) as archive:
        for name, target in links:
            link = tarfile.TarInfo(name)
            link.type, link.linkname = tarfile.SYMTYPE, target
            archive.addfile(link)
        for name, content in flat(tree):
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return file.getvalue()


def as_bytes(name, encoding):
    return os.fsdecode(name.encode(encoding))
