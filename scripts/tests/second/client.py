"""A Redis client's task, and the commands that need a connection."""

import hmac
import re
import time
from typing import Callable, Optional

from commands import WRITES, Caller
from database import Database, Replica
from disk import publish_draft, write_draft
from feeder import feed
from follower import follow
from options import options
from resp import NO_LIST, OK, Parser, Refusal, Words, array, bulk, duration, integer, number
from store import date
from tasks import NEVER, Task, after
from wire import Wire

WHILE_LOADING = {b"auth", b"quit", b"echo", b"info", b"shutdown"}
blocked: dict["Client", None] = {}
lines: dict[bytes, dict["Client", None]] = {}  # a dict keeps the order of arrival
pushed_keys: list[bytes] = []


def looks_like_http(words: Words) -> bool:
    return words[0] in (b"POST", b"Host:") or len(words) == 3 and words[2].startswith(b"HTTP/")


def serve_lines(database: Database) -> None:
    while pushed_keys:
        key = pushed_keys.pop(0)
        while key in lines and database.store.has_list(key):
            client = next(iter(lines[key]))
            if client.wire.has_hung_up():
                client.is_closing = True
                client.unblock(b"")
            else:
                client.unblock(array(key, database.store.pop(key) or b""))


class Client(Caller):
    def __init__(self, database: Database, wire: Wire):
        super().__init__(database)
        self.wire = wire
        self.parser = Parser(wire.inbox)
        self.is_stranger = options.requirepass is not None
        self.is_closing = False
        self.keys: Words = []
        self.block_ends = NEVER
        self.awaited: Optional[tuple[int, int]] = None  # a WAIT's count of replicas, and its offset
        self.replica: Optional[Replica] = None

    def wake(self) -> None:
        self.database.scheduler.wake(self.task)

    def live(self) -> Task:
        wire = self.wire
        self.task = self.database.scheduler.current
        try:
            while True:
                if self in blocked and wire.has_ended:
                    self.is_closing = True
                    self.unblock(b"")
                elif self in blocked and time.monotonic() >= self.block_ends:
                    self.unblock(integer(self.count(self.awaited[1])) if self.awaited else NO_LIST)
                has_more = self.run_slice()
                if self.replica:
                    yield from feed(self.database, self.replica, self.run_slice)
                    return
                was_blocked = self in blocked
                yield from self.database.flush(wire)
                has_more |= was_blocked and self not in blocked
                until = self.block_ends if self in blocked else wire.idle_deadline()
                if self.is_closing and not wire.outbox or len(wire.outbox) > 1 << 30:
                    return
                if not has_more and self not in blocked and time.monotonic() >= until:
                    return
                yield from wire.wait(0 if has_more else until, reads=not has_more)
        finally:
            self.unblock(b"")

    def run_slice(self) -> bool:
        """Returns whether it ran out of time."""
        slice_ends = after(0.001)
        try:
            while not (self.is_closing or self in blocked or self.database.scheduler.stop_reason):
                words = self.parser.request(self.is_stranger)
                if words is None:
                    self.is_closing = self.wire.has_ended
                    break
                if words:
                    self.store.now = date()
                    self.wire.outbox += self.submit(words)
                    serve_lines(self.database)
                if self.wire.inbox and time.monotonic() >= slice_ends:
                    return True
            if self.is_closing:
                self.wire.inbox.clear()
            elif self.parser.unprocessed() > options.client_query_buffer_limit:
                raise Refusal("ERR that is more input than I keep")
        except Refusal as refusal:
            self.unblock(b"")
            self.wire.outbox += refusal.reply()
            self.is_closing = True
        return False

    def look_up(self, words: Words) -> Callable[..., bytes]:
        name = words[0].lower()
        try:
            method = super().look_up(words)
        except Refusal:
            self.is_closing = looks_like_http(words)
            raise
        if self.is_stranger and name not in (b"auth", b"quit"):
            raise Refusal("NOAUTH who are you?")
        if self.database.is_loading and name not in WHILE_LOADING:
            raise Refusal("LOADING come back soon")
        if self.store.is_replica and name in WRITES:
            raise Refusal("READONLY ask my master")
        return method

    def submit(self, words: Words) -> bytes:
        try:
            return super().submit(words)
        except Refusal as refusal:
            self.is_doomed = True
            return refusal.reply()

    def block(self, seconds: float, keys: Words) -> bytes:
        self.block_ends, self.keys = after(seconds or NEVER), list(dict.fromkeys(keys))
        blocked[self] = None
        for key in self.keys:
            lines.setdefault(key, {})[self] = None
        return b""

    def unblock(self, reply: bytes) -> None:
        if self not in blocked:
            return
        del blocked[self]
        for key in self.keys:
            del lines[key][self]
            if not lines[key]:
                del lines[key]
        self.awaited = None
        self.wire.outbox += reply
        self.wire.last_active = time.monotonic()
        self.wake()

    def count(self, offset: int) -> int:
        return sum(replica.acknowledged >= offset for replica in self.database.replicas)

    def do_echo(self, text: bytes) -> bytes:
        return bulk(text)

    def do_quit(self) -> bytes:
        self.is_closing = True
        return OK

    def do_auth(self, password: bytes) -> bytes:
        if options.requirepass is None or not hmac.compare_digest(password, options.requirepass):
            raise Refusal("ERR that is not the password")
        self.is_stranger = False
        return OK

    def do_debug(self, what: bytes, seconds: bytes) -> bytes:
        if what.lower() != b"sleep":
            raise Refusal("ERR DEBUG can only SLEEP")
        time.sleep(duration(seconds))
        return OK

    def do_info(self) -> bytes:
        counts = len(self.database.replicas), len(blocked)
        return bulk(b"connected_slaves:%d\r\nblocked_clients:%d\r\n" % counts)

    def do_rpush(self, key: bytes, first: bytes, *more: bytes) -> bytes:
        pushed_keys.append(key)
        return super().do_rpush(key, first, *more)

    def do_blpop(self, first: bytes, second: bytes, *more: bytes) -> bytes:
        arguments = [first, second, *more]
        keys, seconds = arguments[:-1], number(arguments[-1])
        for key in keys:
            if (element := self.store.pop(key)) is not None:
                return array(key, element)
        return NO_LIST if self.is_in_exec else self.block(seconds, keys)

    def do_bgsave(self) -> bytes:
        if self.database.saver:
            raise Refusal("ERR one save at a time")
        self.database.start_save()
        return b"+Background saving started\r\n"

    def do_shutdown(self, how: bytes = b"") -> bytes:
        if how:
            if how.lower() != b"save" or self.database.is_loading:
                raise Refusal("ERR I cannot do that")
            self.database.cancel_save()
            if not publish_draft(write_draft(self.store.copy())):
                raise Refusal("ERR nothing was saved, so I stay")
        self.database.scheduler.stop_reason = "SHUTDOWN"
        return b""

    def do_psync(self, history: bytes, offset: bytes) -> bytes:
        if self.is_in_exec or self.replica:
            raise Refusal("ERR not now")
        self.replica = Replica(self.wire, self.wake)
        return b""

    def do_replconf(self, name: bytes, value: bytes, *more: bytes) -> bytes:
        if name.lower() != b"ack":
            return OK
        if self.replica:
            self.replica.acknowledged = number(value)
        for client in list(blocked):
            if client.awaited and (count := self.count(client.awaited[1])) >= client.awaited[0]:
                client.unblock(integer(count))
        return b""

    def do_wait(self, wanted: bytes, milliseconds: bytes) -> bytes:
        offset, seconds = self.database.last_write_offset, duration(milliseconds) / 1000
        if self.count(offset) >= number(wanted) or self.is_in_exec:
            return integer(self.count(offset))
        self.awaited = number(wanted), offset
        self.database.wants_acks = True
        return self.block(seconds, [])

    def do_replicaof(self, host: bytes, port: bytes) -> bytes:
        database = self.database
        is_leaving = (host.lower(), port.lower()) == (b"no", b"one")
        if not is_leaving and not (re.fullmatch(rb"[\d.]+", host) and 0 < number(port) < 65536):
            raise Refusal("ERR that is no address")
        database.scheduler.cancel(database.follower)
        self.store.is_replica = not is_leaving
        if not is_leaving:
            address = host.decode(), number(port)
            database.follower = database.scheduler.spawn(follow(database, address))
            for client in list(blocked):
                client.unblock(b"-READONLY I have become a replica\r\n")
        return OK
