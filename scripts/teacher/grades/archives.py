"""Lists what a zip or a tar file holds. Nothing is ever extracted to a path that it names."""

from __future__ import annotations

import bz2
import gzip
import lzma
import os
import shutil
import stat
import subprocess
import tarfile
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from typing import IO, Any, NamedTuple

DECOMPRESSORS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
ZSTD = b"\x28\xb5\x2f\xfd"
DAMAGED = "it is damaged"


class Refusal(Exception):
    pass


class TooLarge(Exception):
    pass


class Member(NamedTuple):
    name: bytes
    kind: int  # one of stat's S_IFREG, S_IFDIR and S_IFLNK
    size: int
    open: Callable[[], Any]


def members(file: IO[bytes], room: int) -> Iterator[Member]:
    """Goes by the first bytes, since people rename a .tar.gz to get it past an upload form."""
    start = os.pread(file.fileno(), 8, 0)
    if not start:
        raise Refusal("it is empty")
    if start.startswith(b"PK"):
        yield from zip_members(file)
        return
    with tempfile.TemporaryFile() as tar:
        if start.startswith(ZSTD):
            unzstd(file, tar, room)
        else:
            opener = [each for magic, each in DECOMPRESSORS.items() if start.startswith(magic)]
            copy(opener[0](file) if opener else file, tar, room)
        yield from tar_members(tar)


def copy(source: IO[bytes], target: IO[bytes], room: int) -> None:
    while piece := source.read(1 << 16):
        target.write(piece)
        if target.tell() > room:
            raise TooLarge
    target.seek(0)


def unzstd(file: IO[bytes], tar: IO[bytes], room: int) -> None:
    if not shutil.which("zstd"):
        raise Refusal("it needs the program zstd")
    with subprocess.Popen(["zstd", "-qqdc"], stdin=file, stdout=subprocess.PIPE) as zstd:
        assert zstd.stdout
        copy(zstd.stdout, tar, room)
    if zstd.returncode != 0:
        raise Refusal(DAMAGED)


def zip_members(file: IO[bytes]) -> Iterator[Member]:
    archive = zipfile.ZipFile(file)
    for info in archive.infolist():
        if info.flag_bits & 0x1:
            raise Refusal("it has a password")
        # zipfile puts no bound on the memory that its other methods take.
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise Refusal("it is compressed in a rare way, so unpack it by hand")
        name = zip_name(info)
        kind = stat.S_IFLNK if stat.S_ISLNK(info.external_attr >> 16) else stat.S_IFREG
        yield Member(name, stat.S_IFDIR if name.endswith((b"/", b"\\")) else kind, info.file_size,
                     partial(archive.open, info))


def zip_name(info: zipfile.ZipInfo) -> bytes:
    """Some programs put the name in an extra field too, in UTF-8, after five bytes."""
    extra = info.extra
    while extra:
        end = 4 + int.from_bytes(extra[2:4], "little")
        if extra.startswith(b"up"):
            return extra[9:end]
        extra = extra[end:]
    return info.orig_filename.encode("UTF-8" if info.flag_bits & 0x800 else "CP437")


def tar_members(file: IO[bytes]) -> Iterator[Member]:
    try:
        archive = tarfile.open(fileobj=file, mode="r:", encoding="UTF-8")
    except tarfile.ReadError:
        raise Refusal("it is neither a zip nor a tar file, so unpack it by hand")
    for info in archive:
        kind = stat.S_IFREG if info.isfile() else stat.S_IFDIR if info.isdir() else stat.S_IFLNK
        yield Member(info.name.encode(errors="surrogateescape"), kind, info.size,
                     partial(archive.extractfile, info))
    file.seek(archive.offset)  # tarfile takes a damaged header for the end, which is all zeros
    if file.read(tarfile.BLOCKSIZE) != bytes(tarfile.BLOCKSIZE):
        raise Refusal(DAMAGED)
