"""The flags, and the log that two of them control."""

import argparse
import re
import sys
from pathlib import Path
from typing import Callable


def between(lowest: int, highest: int = sys.maxsize) -> Callable[[str], int]:
    def number(text: str) -> int:
        if not lowest <= int(text) <= highest:
            raise ValueError(text)
        return int(text)
    return number


def size(text: str) -> int:
    found = re.fullmatch(r"(\d+)(|kb|mb|gb)", text)
    if not found:
        raise ValueError(text)
    return int(found[1]) << 10 * ["", "kb", "mb", "gb"].index(found[2])


parser = argparse.ArgumentParser()
parser.add_argument("--port", type=between(0, 65535), default=8081)
parser.add_argument("--redis-port", type=between(0, 65535), default=6380)
parser.add_argument("--maxclients", type=between(1), default=10000)
parser.add_argument("--hz", type=between(1), default=10)
parser.add_argument("--timeout", type=between(0), default=0)
parser.add_argument("--trace", action="store_true")
parser.add_argument("--quiet", action="store_true")
parser.add_argument("--requirepass", type=str.encode)
parser.add_argument("--client-query-buffer-limit", type=size, default="1gb")
parser.add_argument("--dir", type=Path, default=".")
parser.add_argument("--appendonly", choices=["yes", "no"], default="no")
parser.add_argument("--appendfsync", choices=["always", "everysec", "no"], default="everysec")
parser.add_argument("--repl-timeout", type=between(1), default=60)
parser.add_argument("--masterauth", type=str.encode)
options = parser.parse_args()


def log(line: str) -> None:
    print(line, file=sys.stderr)


def trace(line: str) -> None:
    if options.trace:
        log(line)
