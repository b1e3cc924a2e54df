"""Masters and replicas on TCP, and a load to put through them."""
import os
import re
import signal
import threading
import unittest
from collections.abc import Sequence
from pathlib import Path
from random import Random

from launch import wait_until
from servers import Server
from wire import PATIENCE, Client, Command, Reply

Data = dict[bytes, tuple[Reply, bool]]  # each key's value, and whether it has a deadline


def info(client: Client, field: str) -> str:
    found = re.search(rf"^{field}:(.*)\r", client.ask("INFO").text().decode(), re.M)
    return found[1] if found else ""


def await_info(client: Client, field: str, part: str) -> None:
    wait_until(lambda: part in info(client, field), f"{field} to hold '{part}'")


def save(client: Client) -> str:
    client.ask("BGSAVE")
    await_info(client, "rdb_bgsave_in_progress", "0")
    return info(client, "rdb_last_bgsave_status")


def follow(replica: Server, master: Server) -> Client:
    client = replica.connect()
    assert bytes(client.ask(f"REPLICAOF 127.0.0.1 {master.port}")) == b"+OK\r\n"
    return client


def run_all(client: Client, commands: Sequence[Command]) -> list[Reply]:
    replies = []
    for first in range(0, len(commands), 500):
        client.send(*commands[first:first + 500])
        replies += [client.read() for _ in commands[first:first + 500]]
    return replies


def data_of(client: Client) -> Data:
    keys = [key.text() for key in client.ask("KEYS *").items]
    lists = [kind.line == b"+list\r\n" for kind in run_all(client, [[b"TYPE", k] for k in keys])]
    values = run_all(client, [[b"LRANGE", key, b"0", b"-1"] if is_list else [b"GET", key]
                              for key, is_list in zip(keys, lists)])
    lives = run_all(client, [[b"PTTL", key] for key in keys])
    return {key: (value, life.number() != -1) for key, value, life in zip(keys, values, lives)}


def random_value(random: Random) -> bytes:
    """Of each kind that Redis packs in a way of its own."""
    bits = random.choice([6, 7, 8, 12, 13, 15, 16, 23, 24, 31, 32, 62, 63])
    return random.choice([
        b"%d" % random.choice([2**bits - 1, -2**bits, 2**bits, random.randrange(2**bits)]),
        random.randbytes(random.choice([0, 1, 63, 64, 125, 126, 4095, 4096, 16378, 20000])),
        random.randbytes(random.randint(1, 9)) * random.randint(3, 3000), b"007", b"word"])


def random_write(random: Random) -> list[Command]:
    """Deadlines are either hours away or over at once, so that the data comes to rest."""
    text, queue, value = (b"text%d" % random.randrange(200), b"list%d" % random.randrange(30),
                          random_value(random))
    life = random.choice([b"1", b"5", b"36000000"])
    one = random.choice([
        [b"SET", text, value], [b"SET", text, value, b"PX", life], [b"SETNX", text, value],
        [b"SET", text, value, b"XX", b"GET"], [b"SET", text, value, b"KEEPTTL"],
        [b"PSETEX", text, life, value],
        [b"MSET", text, value, b"text0", b"1"], [b"INCR", b"count%d" % random.randrange(5)],
        [b"DECRBY", text, b"7"], [b"GET", text], [b"UNLINK", text], [b"PERSIST", text],
        [b"PEXPIRE", random.choice([text, queue]), life], [b"EXPIRE", text, b"36000", b"NX"],
        [b"RPUSH", queue, value, b"5"], [b"LPUSH", queue, value], [b"RPUSH", queue, value],
        [b"LPOP", queue], [b"RPOP", queue, b"2"]])
    if random.randrange(10):
        return [one]
    return [[b"MULTI"], one, [b"BLPOP", queue, b"0"], [b"INCR", b"transactions"], [b"EXEC"]]


def fill(client: Client, random: Random, count: int) -> None:
    run_all(client, [command for _ in range(count) for command in random_write(random)])


class Load:
    """Seeded random writes, from another thread, until it is stopped or the server dies."""

    def __init__(self, server: Server, seed: int) -> None:
        self.rounds, self.is_stopping = 0, threading.Event()
        self.thread = threading.Thread(target=self.run, args=(server.connect(), Random(seed)))
        server.test.addCleanup(self.stop)
        self.thread.start()

    def run(self, client: Client, random: Random) -> None:
        while not self.is_stopping.wait(0.002):
            try:
                fill(client, random, 5)
            except OSError:
                return
            self.rounds += 1

    def go_on(self) -> None:
        goal = self.rounds + 20
        wait_until(lambda: self.rounds >= goal, "the load to go on")

    def stop(self) -> None:
        self.is_stopping.set()
        self.thread.join()


def expect_equal(test: unittest.TestCase, master: Client, replica: Client,
                 replicas: int = 1) -> None:
    """Once WAIT has answered, with no key left to expire, nothing more is waited for."""
    wait_until(lambda: not any(0 <= life.number() < 10**6 for life in run_all(
        master, [[b"PTTL", key.text()] for key in master.ask("KEYS *").items])), "keys to expire")
    master.ask("INCR last")
    test.assertGreaterEqual(master.ask(f"WAIT {replicas} {PATIENCE * 900}").number(), replicas)
    ours, theirs = data_of(master), data_of(replica)
    test.assertEqual([key for key in ours | theirs if ours.get(key) != theirs.get(key)], [])


def has_deadline(client: Client, key: bytes, unix_ms: int) -> bool:
    """To the millisecond: that date is neither later nor sooner than the key's own."""
    life, *changes = run_all(client, [[b"PTTL", key], *(
        [b"PEXPIREAT", key, b"%d" % unix_ms, way] for way in (b"GT", b"LT"))])
    return life.number() > 0 and not any(change.number() for change in changes)


def add_ballast(client: Client) -> None:
    """More than the sockets hold, and enough that a child can be caught at work."""
    noise = Random(0).randbytes(2 << 20)
    run_all(client, [[b"SET", b"ballast%d" % i, noise[i:i + (1 << 20)]] for i in range(40)])


def catch_child(server: Server) -> int:
    """Stops the server's next child once that has begun to write, and returns its pid."""
    pid = server.process.pid
    children = Path(f"/proc/{pid}/task/{pid}/children")
    wait_until(children.read_text, "a child", pause=0)
    child = int(children.read_text())
    wait_until(lambda: "wchar: 0\n" not in Path(f"/proc/{child}/io").read_text(),
               "the child to write", pause=0)
    os.kill(child, signal.SIGSTOP)
    wait_until(lambda: ") T " in Path(f"/proc/{child}/stat").read_text(), "the child to stop")
    return child
