"""The task of a replica that follows its master."""

import socket
import time
import zlib
from typing import Generator

from commands import WRITES, Caller
from database import Database
from options import log, options
from resp import Parser, Refusal, array, number
from tasks import NEVER, WRITE, Task, Wait, after
from wire import Wire


def adopt(database: Database, snapshot: bytes) -> None:
    commands = zlib.decompress(snapshot)
    database.commit()
    database.cancel_save()
    for replica in database.replicas:
        replica.is_dropped = True
    database.store.values.clear()
    database.store.deadlines.clear()
    database.is_loading = True
    Caller(database).obey_all(Parser(bytearray(commands)))
    database.is_loading = False
    if database.journal:
        database.journal.replace(commands)


class Link:
    def __init__(self, database: Database, sock: socket.socket):
        self.database = database
        self.wire = Wire(sock)
        self.silence_ends = after(options.repl_timeout)

    def listen(self, until: float = NEVER) -> Task:
        yield from self.database.flush(self.wire)
        had = len(self.wire.inbox)
        yield from self.wire.wait(min(until, self.silence_ends))
        if len(self.wire.inbox) > had:
            self.silence_ends = after(options.repl_timeout)
        if self.wire.has_ended or time.monotonic() >= self.silence_ends:
            raise ConnectionError("the master has gone, or is silent")

    def line(self, *good_starts: bytes) -> Generator[Wait, int, bytes]:
        line = b""
        while not line:
            while not (size := self.wire.inbox.find(b"\n") + 1):
                yield from self.listen()
            line = bytes(self.wire.inbox[:size]).strip()
            del self.wire.inbox[:size]
        if not line.startswith(good_starts):
            raise ConnectionError(f"the master said {line!r}")
        return line

    def ask(self, request: bytes, *good_starts: bytes) -> Generator[Wait, int, bytes]:
        self.wire.outbox += request
        return self.line(*good_starts)

    def sync(self, address: tuple[str, int]) -> Generator[Wait, int, int]:
        """Returns the offset at which the stream starts."""
        self.wire.sock.connect_ex(address)
        yield Wait(self.silence_ends, self.wire.sock, WRITE)
        if error := self.wire.sock.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR):
            raise OSError(error, "cannot connect")
        if options.masterauth:
            yield from self.ask(array(b"PING"), b"+", b"-NOAUTH")
            yield from self.ask(array(b"AUTH", options.masterauth), b"+")
        else:
            yield from self.ask(array(b"PING"), b"+")
        port = b"%d" % options.redis_port
        yield from self.ask(array(b"REPLCONF", b"listening-port", port), b"+")
        answer = yield from self.ask(array(b"PSYNC", b"?", b"-1"), b"+FULLRESYNC")
        size = int((yield from self.line(b"$"))[1:])
        while len(self.wire.inbox) < size:
            yield from self.listen()
        adopt(self.database, bytes(self.wire.inbox[:size]))
        del self.wire.inbox[:size]
        return int(answer.split()[-1])

    def run(self, address: tuple[str, int]) -> Task:
        start = yield from self.sync(address)
        parser, caller = Parser(self.wire.inbox), Caller(self.database)
        selected, ack_due = 0, after(1)
        while True:
            while (words := parser.request()) is not None:
                name = words[0].lower() if words else b""
                if name == b"select":
                    selected = number(words[-1])
                elif name == b"replconf":
                    ack_due = 0
                elif selected and name in WRITES:
                    raise Refusal("a write to another database")
                else:
                    caller.obey(words)
            if time.monotonic() >= ack_due:
                self.wire.outbox += array(b"REPLCONF", b"ACK", b"%d" % (start + parser.request_end))
                ack_due = after(1)
            yield from self.listen(ack_due)


def follow(database: Database, address: tuple[str, int]) -> Task:
    while True:
        try:
            with socket.socket() as sock:
                yield from Link(database, sock).run(address)
        except Refusal as refusal:
            log(f"following no further: {refusal}")
            return
        except (OSError, ValueError, zlib.error) as error:
            log(f"lost the master: {error}")
        yield Wait(after(1))
