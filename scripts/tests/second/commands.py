"""The commands on keys, and transactions: all that the AOF or a master may ask for."""

import inspect
from typing import Callable, Optional

from database import Database
from resp import OK, Parser, Refusal, Words, array, bulk, integer, number
from store import date

WRITES = {b"set", b"del", b"incr", b"persist", b"rpush", b"lpop", b"blpop"}
NEVER_QUEUED = {b"multi", b"exec", b"discard", b"quit"}


class Caller:
    """The command NAME is the method do_name, whose parameters say how many arguments it takes."""

    def __init__(self, database: Database):
        self.database = database
        self.store = database.store
        self.queue: Optional[list[Words]] = None
        self.is_doomed = self.is_in_exec = False

    def look_up(self, words: Words) -> Callable[..., bytes]:
        name = words[0][:100].decode("ascii", "replace")
        method: Optional[Callable[..., bytes]] = getattr(self, f"do_{name.lower()}", None)
        if not method:
            raise Refusal(f"ERR never heard of {name}")
        most = method.__code__.co_argcount
        least = most - len(getattr(method, "__defaults__") or ())
        takes_more = method.__code__.co_flags & inspect.CO_VARARGS
        if len(words) < least or len(words) > most and not takes_more:
            raise Refusal(f"ERR {name} does not take {len(words) - 1} arguments")
        return method

    def submit(self, words: Words) -> bytes:
        method = self.look_up(words)
        if self.queue is None or words[0].lower() in NEVER_QUEUED:
            return method(*words[1:])
        self.queue.append(words)
        return b"+QUEUED\r\n"

    def obey(self, words: Words) -> None:
        self.store.now = 0
        if words:
            self.submit(words)

    def obey_all(self, parser: Parser) -> int:
        """Returns where the last command outside a transaction ended, or 0."""
        end = 0
        while (words := parser.request()) is not None:
            self.obey(words)
            if self.queue is None:
                end = parser.request_end
        return end

    def do_ping(self) -> bytes:
        return b"+PONG\r\n"

    def do_get(self, key: bytes) -> bytes:
        return bulk(self.store.string(key))

    def do_set(self, key: bytes, value: bytes, unit: bytes = b"", amount: bytes = b"") -> bytes:
        deadline = None
        if unit:
            units = {b"ex": (date(), 1000), b"px": (date(), 1), b"pxat": (0, 1)}
            if unit.lower() not in units or number(amount) <= 0:
                raise Refusal("ERR that is no deadline")
            start, scale = units[unit.lower()]
            deadline = start + scale * number(amount)
        self.store.set(key, value, deadline)
        return OK

    def do_del(self, key: bytes) -> bytes:
        if self.store.find(key) is None:
            return integer(0)
        self.store.delete(key)
        return integer(1)

    def do_dbsize(self) -> bytes:
        return integer(len(self.store.values))

    def do_incr(self, key: bytes) -> bytes:
        old = self.store.string(key)
        new = 1 if old is None else number(old) + 1
        self.store.values[key] = b"%d" % new
        self.database.record(array(b"INCR", key))
        return integer(new)

    def do_persist(self, key: bytes) -> bytes:
        if self.store.find(key) is None or self.store.deadlines.pop(key, None) is None:
            return integer(0)
        self.database.record(array(b"PERSIST", key))
        return integer(1)

    def do_rpush(self, key: bytes, first: bytes, *more: bytes) -> bytes:
        items = self.store.values[key] = self.store.items(key)
        items.extend([first, *more])
        self.database.record(array(b"RPUSH", key, first, *more))
        return integer(len(items))

    def do_lpop(self, key: bytes) -> bytes:
        return bulk(self.store.pop(key))

    def do_multi(self) -> bytes:
        if self.queue is not None:
            raise Refusal("ERR a transaction is open already")
        self.queue, self.is_doomed = [], False
        return OK

    def do_discard(self) -> bytes:
        if self.queue is None:
            raise Refusal("ERR no transaction is open")
        self.queue = None
        return OK

    def do_exec(self) -> bytes:
        queue = self.queue or []
        self.do_discard()
        if self.is_doomed:
            raise Refusal("EXECABORT one of its commands was refused")
        has_writes = any(words[0].lower() in WRITES for words in queue)
        if has_writes:
            self.database.record(array(b"MULTI"))
        self.is_in_exec = True
        try:
            return b"*%d\r\n" % len(queue) + b"".join(map(self.submit, queue))
        finally:
            self.is_in_exec = False
            if has_writes:
                self.database.record(array(b"EXEC"))
