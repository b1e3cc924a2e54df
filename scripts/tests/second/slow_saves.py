"""The server as on a very busy machine, where a save outlasts the checker's usual patience."""

import runpy
import time
from typing import Iterator

import disk

write_draft = disk.write_draft


def write_slowly(commands: Iterator[bytes]) -> bool:
    end = time.monotonic() + 7
    while time.monotonic() < end:
        pass
    return write_draft(commands)


disk.write_draft = write_slowly
runpy.run_module("main", run_name="__main__")
