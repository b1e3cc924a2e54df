"""The AOF and the snapshot, which is the same commands, compressed."""

import contextlib
import fcntl
import itertools
import os
import socket
import sys
import threading
import time
import zlib
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Callable, Iterator, Optional

from options import log, options
from tasks import NEVER, READ, Task, Wait

AOF: Path = options.dir / "appendonly.aof"
SNAPSHOT: Path = options.dir / "snapshot.rdb"
DRAFT: Path = options.dir / f"draft-{os.getpid()}"


@contextlib.contextmanager
def or_exit() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        sys.exit(f"giving up on {AOF}: {error}")


class Journal:
    def __init__(self) -> None:
        self.open(AOF)
        self.syncer = ThreadPoolExecutor(1)
        self.last_sync: Optional[Future[None]] = None
        self.last_sync_began = -NEVER
        self.is_dirty = False

    def open(self, path: Path) -> None:
        self.file = path.open("a+b", buffering=0)
        fcntl.lockf(self.file, fcntl.LOCK_EX | fcntl.LOCK_NB)

    def append(self, data: bytes) -> None:
        with or_exit():
            while data:
                data = data[os.write(self.file.fileno(), data):]
                self.is_dirty = True
        if options.appendfsync == "always" and self.is_dirty:
            self.sync()

    def finish_sync(self) -> None:
        with or_exit():
            if self.last_sync:
                self.last_sync.result()

    def sync(self) -> None:
        self.finish_sync()
        with or_exit():
            os.fsync(self.file)
        self.is_dirty = False

    def tick(self) -> None:
        if options.appendfsync != "everysec" or self.last_sync and not self.last_sync.done():
            return
        self.finish_sync()
        if self.is_dirty and time.monotonic() >= self.last_sync_began + 1:
            self.is_dirty, self.last_sync_began = False, time.monotonic()
            self.last_sync = self.syncer.submit(os.fsync, self.file)

    def replace(self, commands: bytes) -> None:
        self.finish_sync()
        draft = AOF.with_name("next-journal")
        with or_exit(), self.file:
            self.open(draft)
            self.file.truncate(0)
            self.append(commands)
            self.sync()
            draft.replace(AOF)


def write_draft(commands: Iterator[bytes]) -> bool:
    packer = zlib.compressobj(1)
    with contextlib.suppress(OSError), DRAFT.open("wb") as file:
        file.writelines(map(packer.compress, commands))
        file.write(packer.flush())
        file.flush()
        os.fsync(file)
        return True
    return False


def publish_draft(is_whole: bool) -> bool:
    with contextlib.suppress(OSError):
        if is_whole:
            DRAFT.replace(SNAPSHOT)
            return True
        DRAFT.unlink()
    log("no snapshot was saved")
    return False


def save_on_thread(commands: Iterator[bytes], then: Callable[[bool], None]) -> Task:
    cancelled = threading.Event()
    loop_end, thread_end = socket.socketpair()
    with loop_end, ThreadPoolExecutor(1) as thread:
        wanted = itertools.takewhile(lambda _: not cancelled.is_set(), commands)
        written = thread.submit(write_draft, wanted)
        written.add_done_callback(lambda _: thread_end.close())
        try:
            yield Wait(NEVER, loop_end, READ)
        except GeneratorExit:
            cancelled.set()
            written.result()
            publish_draft(False)
            raise
    then(publish_draft(written.result()))
