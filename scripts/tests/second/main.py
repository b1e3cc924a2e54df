"""The book's server as its goals describe it, in a design of its own: each job is a generator."""

import os
import resource
import signal
import socket
import sys
import time
import zlib

from client import Client
from commands import Caller
from database import Database
from disk import SNAPSHOT
from follower import adopt
from options import log, options, trace
from resp import Parser, Refusal
from tasks import END_OF_TURN, NEVER, NEXT_TURN, READ, Scheduler, Task, Wait, after
from wire import PIECE, Doors, Wire, echo


def raise_descriptor_limit() -> None:
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = options.maxclients + 20
    if hard != resource.RLIM_INFINITY:
        wanted = min(wanted, hard)
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, wanted), hard))


class Server:
    def __init__(self) -> None:
        self.scheduler = Scheduler(trace)
        self.database = Database(self.scheduler)
        self.doors = Doors(self.scheduler)
        self.highest_rate = 0.0
        self.was_signalled = False
        self.signal_reader, self.signal_writer = socket.socketpair()
        self.signal_writer.setblocking(False)
        signal.set_wakeup_fd(self.signal_writer.fileno())
        signal.signal(signal.SIGINT, self.on_signal)
        signal.signal(signal.SIGTERM, self.on_signal)

    def on_signal(self, *_: object) -> None:
        if self.was_signalled:
            os._exit(3)
        self.was_signalled = True

    def await_signal(self) -> Task:
        yield Wait(NEVER, self.signal_reader, READ)
        self.scheduler.stop_reason = signal.Signals(self.signal_reader.recv(1)[0]).name

    def load(self) -> Task:
        database = self.database
        parser, caller, whole = Parser(bytearray()), Caller(database), 0
        if database.journal:
            database.journal.file.seek(0)
            while piece := database.journal.file.read(PIECE):
                parser.buffer += piece
                whole = caller.obey_all(parser) or whole
                yield NEXT_TURN
            database.journal.file.truncate(whole)
        if not whole and SNAPSHOT.exists():
            adopt(database, SNAPSHOT.read_bytes())
        database.is_loading = False
        for task in self.cron(), self.expire(), self.ping():
            self.scheduler.spawn(task)

    def cron(self) -> Task:
        while True:
            began, bytes_before = time.monotonic(), Wire.bytes_read
            yield Wait(began + 1 / options.hz)
            rate = (Wire.bytes_read - bytes_before) / (time.monotonic() - began)
            self.highest_rate = max(self.highest_rate, rate)
            trace(f"heartbeat, {rate:.0f} B/s")
            if self.database.journal:
                self.database.journal.tick()

    def expire(self) -> Task:
        while True:
            slice_ends = after(0.001)
            while (has_more := self.database.store.expire_one()) and time.monotonic() < slice_ends:
                pass
            yield END_OF_TURN
            self.database.commit()
            yield NEXT_TURN if has_more else Wait(after(1 / options.hz))

    def ping(self) -> Task:
        while True:
            yield Wait(after(options.repl_timeout / 6))
            self.database.ping_replicas()

    def run(self) -> None:
        database = self.database
        port = self.doors.open(options.port, echo, b"No room, sorry.\n")
        options.redis_port = self.doors.open(
            options.redis_port, lambda wire: Client(database, wire).live(), b"-ERR no room\r\n")
        log(f"{type(self.scheduler.selector).__name__} is open on {port} and {options.redis_port}")
        self.scheduler.spawn(self.await_signal())
        self.scheduler.spawn(self.load())
        self.scheduler.run()
        database.commit()
        if database.journal:
            database.journal.sync()
            database.journal.file.close()
        database.cancel_save()
        self.doors.close()
        log(f"{self.scheduler.stop_reason}: {Wire.bytes_read} B, {self.highest_rate:.0f} B/s")


if __name__ == "__main__":
    try:
        raise_descriptor_limit()
        Server().run()
    except (OSError, Refusal, zlib.error) as error:
        sys.exit(f"giving up: {error}")
