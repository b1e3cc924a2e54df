"""Damaged requests get the same replies, and the same hang-ups, from Redis and from stage 06."""
import contextlib
import socket
import unittest
from itertools import zip_longest
from random import Random

import newer
from compare import agree
from grammar import PASSWORD
from servers import Ours, Redis, seeds
from wire import Reply, encode, words

REQUESTS = [
    encode(words("PING")), encode(words("ECHO text")), encode(words("RPUSH list a bc")),
    encode([b"ECHO", b""]), encode(words("GET missing")), b"*0\r\n", b"*-1\r\n", b"\r\n", b"PING\n",
    b"echo  text\r\n", b'ECHO "two words"\r\n', b"ECHO 'it\\'s'\n", b'ECHO "\\x41\\n\\q\\""\r\n',
    b"nosuch a\"b c\" '' \"\\xzz\"\r\n",
]
DAMAGE = b"*$\r\n\"'\\ \t\v-+019x\xff"

EDGES = [
    b"*2147483647\r\n", b"*2147483648\r\n", b"*99999999999999999999\r\n", b"*\r\n", b"*01\r\n",
    b"*1\r\n$536870912\r\n", b"*1\r\n$536870913\r\n", b"*1\r\n$-1\r\n", b"*1\r\n:1\r\n",
    b"*10\r\n", b"*11\r\n", b"*1\r\n$16384\r\n", b"*1\r\n$16385\r\n",
    b"ECHO " + b"x" * 60000 + b"\r\n", b"x" * 70000, b"*" + b"1" * 70000, b"*1\r\n$" + b"1" * 70000,
    b"POST / HTTP/1.1\r\n\r\nPING\r\n", b"Host: localhost\r\nPING\r\n", b"QUIT\r\nPING\r\n",
]


def damaged(random):
    request = bytearray(b"".join(random.choices(REQUESTS, k=random.randint(1, 3))))
    for _ in range(random.randint(0, 3)):
        at = random.randrange(len(request) + 1)
        request[at:at + random.randint(0, 1)] = random.choices(DAMAGE, k=random.randint(0, 1))
    return bytes(request) + b"PING\r\n"


def replies_to(request, server):
    with contextlib.closing(server.connect()) as client:
        with contextlib.suppress(ConnectionError):  # it may hang up before it has heard all
            client.write(request)
            client.socket.shutdown(socket.SHUT_WR)
        return client.read_to_end()


class Malformed(unittest.TestCase):
    def compare(self, requests, *flags):
        redis, ours = Redis(self, *flags), Ours(self, *flags)
        for request in requests:
            replies = replies_to(request, redis), replies_to(request, ours)
            for expected, got in zip_longest(*replies, fillvalue=Reply(b"")):
                if agree([b""], expected, got):
                    continue
                self.assertTrue(newer.explains_parsing(request, expected, got),
                                f"{request!r:.300}\n    Redis: {bytes(expected)!r:.400}"
                                f"\n    ours:  {bytes(got)!r:.400}")
                for server in (redis, ours):
                    replies_to(b"FLUSHALL\r\n", server)
                break

    def test_random_damage(self):
        self.compare(damaged(random) for random in map(Random, seeds()) for _ in range(100))

    def test_limits(self):
        self.compare(EDGES)

    def test_limits_before_auth(self):
        self.compare([each for each in EDGES if len(each) < 100], "--requirepass", PASSWORD)
