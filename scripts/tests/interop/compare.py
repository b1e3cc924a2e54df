"""Plays one conversation to Redis and to stage 06. All that may differ from 7.0 is here."""
import re
import time
from dataclasses import replace

import newer
from servers import Server, is_newer
from wire import Client, Command, Reply, words

TICKS_PER_SECOND = {b"TTL": 1, b"PTTL": 1000}
MASK = Reply(b"(describes the server)")


def settle(command: Command, reply: Reply) -> Reply:
    """Takes out what two correct servers need not agree on."""
    name = b" ".join(command).upper()
    if name.startswith(b"KEYS "):
        return replace(reply, items=tuple(sorted(reply.items)))
    if name.startswith(b"SCAN ") and reply.items:
        return replace(reply, items=(reply.items[0], settle(words("KEYS *"), reply.items[1])))
    if name.startswith(b"HELLO") and reply.items:
        after = (b"", *(item.text() for item in reply.items))
        own = (b"version", b"id", *(b"server", b"modules") * is_newer())
        return replace(reply, items=tuple(MASK if field in own else item
                                          for field, item in zip(after, reply.items)))
    if name in (b"CLIENT ID", b"COMMAND COUNT") and reply.line.startswith(b":"):
        return MASK
    if name.startswith((b"INFO", b"CLIENT LIST")) and reply.body:
        return Reply(reply.line[:1], reply.body[:4] if reply.line.startswith(b"=") else b"")
    return reply


def without_control_bytes(reply: Reply) -> Reply:
    """Redis blanks only CR and LF in an error. Stage 06 blanks every control byte."""
    if not reply.line.startswith(b"-"):
        return reply
    return Reply(re.sub(rb"[\x00-\x1f\x7f]", b" ", reply.line[:-2]) + b"\r\n")


def agree(command: Command, expected: Reply, got: Reply, seconds_apart: float = 0) -> bool:
    ticks = TICKS_PER_SECOND.get(command[0].upper())
    if ticks and all(re.match(rb":\d", reply.line) for reply in (expected, got)):
        return abs(expected.number() - got.number()) <= seconds_apart * ticks + 1
    expected = without_control_bytes(expected)
    return (settle(command, expected) == settle(command, got)
            or newer.explains_reply(command, expected, got))


class Twins:
    """A client of Redis and a client of stage 06 that always say the same."""

    def __init__(self, redis: Server, ours: Server, label: str) -> None:
        self.redis: Client = redis.connect()
        self.ours: Client = ours.connect()
        self.label = label
        self.born = time.monotonic()
        self.history: list[Command] = []
        self.queued: list[Command] = []
        self.in_multi = self.logged_in = False

    def close(self) -> None:
        self.redis.close()
        self.ours.close()

    def send(self, *commands: Command) -> None:
        self.redis.send(*commands)
        self.ours.send(*commands)

    def play(self, *commands: Command) -> None:
        """In one pipeline; but what a newer server may be sent depends on its replies so far."""
        for batch in [[each] for each in commands] if is_newer() else [list(commands)]:
            if is_newer() and newer.must_leave_out(batch[0], self.in_multi, self.logged_in):
                continue
            self.send(*batch)
            for command in batch:
                self.compare_next(command)

    def ask(self, text: str) -> None:
        self.play(words(text))

    def compare_next(self, command: Command) -> None:
        expected, got = self.redis.read(), self.ours.read()
        self.history.append(command)
        self.logged_in |= not expected.line.startswith(b"-")
        if expected.line == b"+QUEUED\r\n":
            self.queued.append(command)
        elif command[0].upper() == b"MULTI" and expected.line == b"+OK\r\n":
            self.queued, self.in_multi = [], True
        elif command[0].upper() == b"EXEC" or [word.upper() for word in command] == [b"DISCARD"]:
            self.in_multi = False
        if command[0].upper() == b"EXEC" and expected.items and expected.line == got.line:
            for triple in zip(self.queued, expected.items, got.items, strict=True):
                self.check(*triple)
        else:
            self.check(command, expected, got)

    def check(self, command: Command, expected: Reply, got: Reply) -> None:
        if agree(command, expected, got, time.monotonic() - self.born):
            return
        recent = "".join(f"\n    {earlier!r:.200}" for earlier in self.history[-8:])
        raise AssertionError(f"{self.label}, after{recent}\nthe replies to {command!r:.200} differ"
                             f"\n    Redis: {bytes(expected)!r:.400}"
                             f"\n    ours:  {bytes(got)!r:.400}")
