"""The keys and their deadlines."""

import copy
import heapq
import time
from collections import deque
from typing import Callable, Iterator, Optional, Union

from resp import Refusal, array

Value = Union[bytes, deque[bytes]]


def date() -> int:
    return time.time_ns() // 1_000_000


class Store:
    def __init__(self, record: Callable[[bytes], None]):
        self.record = record
        self.values: dict[bytes, Value] = {}
        self.deadlines: dict[bytes, int] = {}
        self.soonest: list[tuple[int, bytes]] = []
        self.now = 0  # in milliseconds since 1970. At 0, nothing has expired
        self.is_replica = False

    def find(self, key: bytes) -> Optional[Value]:
        if self.deadlines.get(key, self.now) >= self.now:
            return self.values.get(key)
        if not self.is_replica:
            self.delete(key)
        return None

    def string(self, key: bytes) -> Optional[bytes]:
        value = self.find(key)
        if isinstance(value, deque):
            raise Refusal("ERR that key holds a list")
        return value

    def items(self, key: bytes) -> deque[bytes]:
        value = self.find(key)
        if isinstance(value, bytes):
            raise Refusal("ERR that key holds a string")
        return value or deque()

    def has_list(self, key: bytes) -> bool:
        return isinstance(self.values.get(key), deque)

    def delete(self, key: bytes) -> None:
        del self.values[key]
        self.deadlines.pop(key, None)
        self.record(array(b"DEL", key))

    def set(self, key: bytes, value: bytes, deadline: Optional[int]) -> None:
        self.values[key] = value
        self.deadlines.pop(key, None)
        if deadline is not None:
            self.deadlines[key] = deadline
            heapq.heappush(self.soonest, (deadline, key))
        self.record(creation(key, value, deadline))

    def pop(self, key: bytes) -> Optional[bytes]:
        items = self.items(key)
        if not items:
            return None
        if len(items) == 1:
            del self.values[key]
        self.record(array(b"LPOP", key))
        return items.popleft()

    def expire_one(self) -> bool:
        """Returns whether there may be more."""
        if len(self.soonest) > 2 * len(self.deadlines) + 1000:
            self.soonest = sorted((deadline, key) for key, deadline in self.deadlines.items())
        self.now = date()
        if self.is_replica or not self.soonest or self.soonest[0][0] >= self.now:
            return False
        self.find(heapq.heappop(self.soonest)[1])
        return True

    def copy(self) -> Iterator[bytes]:
        """The commands that make the data as it is now. Another thread may read them."""
        values = {key: copy.copy(value) for key, value in self.values.items()}
        deadlines = self.deadlines.copy()
        return (creation(key, value, deadlines.get(key)) for key, value in values.items())


def creation(key: bytes, value: Value, deadline: Optional[int]) -> bytes:
    if isinstance(value, deque):
        return array(b"RPUSH", key, *value)
    return array(b"SET", key, value, *([] if deadline is None else [b"PXAT", b"%d" % deadline]))
