"""Requests and replies as bytes."""

import re
from typing import Optional

OK = b"+OK\r\n"
NO_LIST = b"*-1\r\n"
Words = list[bytes]


class Refusal(Exception):
    def reply(self) -> bytes:
        return b"-%s\r\n" % re.sub("[\r\n]", " ", str(self)).encode()


def integer(value: int) -> bytes:
    return b":%d\r\n" % value


def bulk(value: Optional[bytes]) -> bytes:
    return b"$-1\r\n" if value is None else b"$%d\r\n%s\r\n" % (len(value), value)


def array(*words: bytes) -> bytes:
    return b"*%d\r\n" % len(words) + b"".join(map(bulk, words))


def number(text: bytes) -> int:
    if not re.fullmatch(rb"-?\d{1,100}", text):
        raise Refusal("ERR that is no number")
    return int(text)


def duration(text: bytes) -> float:
    if not re.fullmatch(rb"\d{1,9}(\.\d*)?", text):
        raise Refusal("ERR that is no length of time")
    return float(text)


class Parser:
    """Takes requests off the front of a buffer."""

    def __init__(self, buffer: bytearray):
        self.buffer = buffer
        self.words: Words = []
        self.missing = 0
        self.taken = 0
        self.request_end = 0  # how many bytes the whole requests have had

    def unprocessed(self) -> int:
        return self.taken + len(self.buffer) - self.request_end

    def take(self, size: int) -> bytes:
        data = bytes(self.buffer[:size])
        del self.buffer[:size]
        self.taken += size
        return data

    def header(self, sign: bytes, size: int, highest: Optional[int]) -> int:
        line = bytes(self.buffer[:size])
        if not line.startswith(sign) or not line.endswith(b"\r\n"):
            raise Refusal("ERR bad header")
        value = number(line[1:-2])
        if highest and value > highest:
            raise Refusal("ERR too much from a stranger")
        return value

    def request(self, is_stranger: bool = False) -> Optional[Words]:
        while size := self.buffer.find(b"\n") + 1:
            if self.missing:
                length = self.header(b"$", size, 16 << 10 if is_stranger else None)
                if length >= 0 and len(self.buffer) < size + length + 2:
                    return None
                if length < 0 or not self.buffer.startswith(b"\r\n", size + length):
                    raise Refusal("ERR bad string")
                self.words.append(self.take(size + length + 2)[size:-2])
                self.missing -= 1
            elif self.buffer.startswith(b"*"):
                self.missing = max(self.header(b"*", size, 10 if is_stranger else None), 0)
                self.take(size)
            else:
                self.words = self.take(size).split()
            if not self.missing:
                words, self.words, self.request_end = self.words, [], self.taken
                return words
        return None
