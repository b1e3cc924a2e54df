"""A socket with its two buffers, and the listeners that make them."""

import contextlib
import errno
import os
import socket
import time
from typing import Callable

from options import log, options
from tasks import END_OF_TURN, NEVER, READ, WRITE, Scheduler, Task, Wait

PIECE = 64 << 10


class Wire:
    bytes_read = 0

    def __init__(self, sock: socket.socket):
        sock.setblocking(False)
        self.sock = sock
        self.inbox, self.outbox = bytearray(), bytearray()
        self.has_ended = False
        self.last_active = time.monotonic()

    def idle_deadline(self) -> float:
        return self.last_active + (options.timeout or NEVER)

    def send(self) -> None:
        with contextlib.suppress(BlockingIOError):
            if self.outbox:
                del self.outbox[:self.sock.send(self.outbox)]
                self.last_active = time.monotonic()

    def wait(self, until: float, reads: bool = True) -> Task:
        """Until input has been read, there is room for unsent output, or the task is woken."""
        events = (READ if reads and not self.has_ended else 0) | (WRITE if self.outbox else 0)
        if (yield Wait(until, self.sock, events)) & READ:
            with contextlib.suppress(BlockingIOError):
                data = self.sock.recv(PIECE)
                self.inbox += data
                self.has_ended = not data
                self.last_active = time.monotonic()
                Wire.bytes_read += len(data)

    def has_hung_up(self) -> bool:
        try:
            return not self.sock.recv(1, socket.MSG_PEEK)
        except OSError as error:
            return not isinstance(error, BlockingIOError)


def echo(wire: Wire) -> Task:
    while not wire.has_ended and time.monotonic() < wire.idle_deadline():
        yield from wire.wait(wire.idle_deadline(), reads=not wire.outbox)
        wire.outbox += wire.inbox
        wire.inbox.clear()
        yield END_OF_TURN
        wire.send()


Protocol = Callable[[Wire], Task]


class Doors:
    def __init__(self, scheduler: Scheduler):
        self.scheduler = scheduler
        self.listeners: list[socket.socket] = []
        self.wires: set[Wire] = set()
        self.spare = open(os.devnull)

    def open(self, port: int, protocol: Protocol, refusal: bytes) -> int:
        listener = socket.create_server(("127.0.0.1", port), backlog=socket.SOMAXCONN)
        listener.setblocking(False)
        self.listeners.append(listener)
        self.scheduler.spawn(self.admit(listener, protocol, refusal))
        return int(listener.getsockname()[1])

    def admit(self, listener: socket.socket, protocol: Protocol, refusal: bytes) -> Task:
        def refuse() -> None:
            with listener.accept()[0] as sock:
                sock.send(refusal)

        while True:
            yield Wait(NEVER, listener, READ)
            yield END_OF_TURN  # those who left in this turn make room first
            try:
                for _ in range(100):
                    if len(self.wires) >= options.maxclients:
                        refuse()
                    else:
                        wire = Wire(listener.accept()[0])
                        self.wires.add(wire)
                        self.scheduler.spawn(self.attend(wire, protocol))
            except OSError as error:
                if error.errno in (errno.EMFILE, errno.ENFILE):
                    self.spare.close()
                    with contextlib.suppress(OSError):
                        refuse()
                    self.spare = open(os.devnull)

    def attend(self, wire: Wire, protocol: Protocol) -> Task:
        self.announce("hello")
        with wire.sock, contextlib.suppress(OSError):
            yield from protocol(wire)
        self.wires.remove(wire)
        self.announce("goodbye")

    def announce(self, word: str) -> None:
        if not options.quiet:
            log(f"{word}: {len(self.wires)} here")

    def close(self) -> None:
        for listener in self.listeners:
            listener.close()
        for wire in self.wires:
            with wire.sock, contextlib.suppress(OSError):
                wire.send()
