"""What a client's task does once it has asked to be a replica."""

import os
from typing import Callable

from database import Database, Replica
from tasks import END_OF_TURN, NEVER, Task
from wire import PIECE


def feed(database: Database, replica: Replica, run_requests: Callable[[], bool]) -> Task:
    wire = replica.wire

    def take_turn(has_next_piece: bool = False) -> Task:
        has_more = run_requests()
        yield from database.flush(wire)
        if replica.is_online:
            wire.outbox += replica.held
            replica.held.clear()
            wire.send()
        if replica.is_dropped or wire.has_ended or len(wire.outbox) + len(replica.held) > 256 << 20:
            raise ConnectionAbortedError
        yield from wire.wait(0 if has_more or has_next_piece and not wire.outbox else NEVER)

    database.enlist(replica)
    try:
        while not replica.snapshot:
            yield END_OF_TURN
            database.greet_replicas()
            yield from take_turn()
        wire.outbox += b"$%d\r\n" % os.fstat(replica.snapshot.fileno()).st_size
        while not replica.is_online:
            yield from take_turn(has_next_piece=True)
            if not wire.outbox:
                wire.outbox += replica.snapshot.read(PIECE)
                replica.is_online = not wire.outbox
        replica.snapshot.close()
        while True:
            yield from take_turn()
    finally:
        database.replicas.remove(replica)
