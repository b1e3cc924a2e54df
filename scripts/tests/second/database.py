"""What all Redis clients share, and the way of a change to the AOF and the replicas."""

import contextlib
import secrets
from dataclasses import dataclass, field
from typing import BinaryIO, Callable, Optional

from disk import SNAPSHOT, Journal, save_on_thread
from options import options
from resp import array
from store import Store
from tasks import END_OF_TURN, Scheduler, Task
from wire import Wire


@dataclass(eq=False)
class Replica:
    wire: Wire
    wake: Callable[[], None]
    has_begun: bool = False  # its snapshot has been started, so it needs each later write
    is_online: bool = False
    is_dropped: bool = False
    snapshot: Optional[BinaryIO] = None
    held: bytearray = field(default_factory=bytearray)
    acknowledged: int = -1


class Database:
    def __init__(self, scheduler: Scheduler):
        self.scheduler = scheduler
        self.store = Store(self.record)
        self.journal = Journal() if options.appendonly == "yes" else None
        self.is_loading = True
        self.unwritten, self.unsent = bytearray(), bytearray()
        self.replicas: list[Replica] = []
        self.history = ""
        self.offset = self.last_write_offset = 0
        self.wants_acks = False
        self.saver: Optional[Task] = None
        self.follower: Optional[Task] = None

    def record(self, command: bytes) -> None:
        if not self.is_loading:
            self.unwritten += command
            self.stream(command)
            self.last_write_offset = self.offset

    def stream(self, command: bytes) -> None:
        if any(replica.has_begun for replica in self.replicas):
            self.unsent += command
            self.offset += len(command)

    def commit(self) -> None:
        """Whoever is about to send calls this. Only the first in a turn finds work."""
        if self.journal:
            self.journal.append(bytes(self.unwritten))
        self.unwritten.clear()
        if self.wants_acks:
            self.stream(array(b"REPLCONF", b"GETACK", b"*"))
            self.wants_acks = False
        for replica in self.replicas:
            if replica.has_begun and self.unsent:
                replica.held += self.unsent
                replica.wake()
        self.unsent.clear()

    def flush(self, wire: Wire) -> Task:
        yield END_OF_TURN
        self.commit()
        wire.send()

    def enlist(self, replica: Replica) -> None:
        if not self.replicas:
            self.history = secrets.token_hex(20)
        self.replicas.append(replica)

    def start_save(self) -> None:
        self.saver = self.scheduler.spawn(save_on_thread(self.store.copy(), self.end_save))

    def greet_replicas(self) -> None:
        if self.saver or all(replica.has_begun for replica in self.replicas):
            return
        self.commit()
        self.start_save()
        for replica in self.replicas:
            if not replica.has_begun:
                replica.has_begun = True
                replica.wire.outbox += f"+FULLRESYNC {self.history} {self.offset}\r\n".encode()
                replica.wake()

    def end_save(self, is_saved: bool) -> None:
        self.saver = None
        for replica in self.replicas:
            if replica.has_begun and not replica.snapshot:
                with contextlib.suppress(OSError):
                    replica.snapshot = SNAPSHOT.open("rb") if is_saved else None
                replica.is_dropped = not replica.snapshot
            replica.wake()

    def cancel_save(self) -> None:
        self.scheduler.cancel(self.saver)
        self.end_save(False)

    def ping_replicas(self) -> None:
        self.stream(array(b"PING"))
        for replica in self.replicas:
            if not replica.snapshot:
                replica.wire.outbox += b"\n"
            replica.wake()
