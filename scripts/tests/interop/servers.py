"""Starts stage 06 and Redis for one test, each in a scratch folder, and stops them after it."""
import contextlib
import functools
import os
import re
import shutil
import socket
import subprocess
import tempfile
import unittest
from collections.abc import Sequence
from pathlib import Path
from random import Random

from launch import Process, stage_command
from wire import PATIENCE, Client


def require(program: str, package: str) -> str:
    if not shutil.which(program):
        raise AssertionError(f"{program} is missing. Install it: apt-get install {package}")
    return program


def strace(*flags: str) -> list[str]:
    """-D keeps the server our own child, and -y names the file behind each descriptor. The trace
    goes to the file `calls`. LeakSanitizer cannot work in a traced process."""
    return [require("strace", "strace"), "-D", "-f", "-y", "-o", "calls",
            "-E", "ASAN_OPTIONS=detect_leaks=0", *flags]


@functools.cache
def peer_program() -> Path:
    """The server that stands for Redis here. REDIS is its path, or its name in PATH."""
    name = os.path.expanduser(os.environ.get("REDIS") or require("redis-server", "redis-server"))
    found = shutil.which(name)
    if not found:
        raise AssertionError(f"REDIS={name} is not a program. Give the path of a server")
    return Path(found).absolute()  # not resolved: Redis acts on the name it is called by


@functools.cache
def peer() -> tuple[str, tuple[int, int]]:
    """Such as ("Valkey", (9, 1))."""
    said = subprocess.run([peer_program(), "--version"], stdin=subprocess.DEVNULL, text=True,
                          capture_output=True, timeout=PATIENCE).stdout
    found = re.match(r"(Redis|Valkey) server v=(\d+)\.(\d+)", said)
    if not found or int(found[2]) < 7:
        raise AssertionError(f"{peer_program()} is not Redis or Valkey, version 7.0 or later")
    return found[1], (int(found[2]), int(found[3]))


def peer_tool(name: str) -> str:
    """The cli or benchmark that came with that server, or else the one in PATH."""
    beside = peer_program().with_name(f"{peer()[0].lower()}-{name}")
    return str(beside) if beside.exists() else require(f"redis-{name}", "redis-tools")


def is_newer() -> bool:
    return peer()[1] > (7, 0)


def free_port() -> int:
    """Below the ephemeral range, so that no client takes it while its server restarts."""
    while True:
        with contextlib.suppress(OSError), socket.socket() as probe:
            probe.bind(("127.0.0.1", Random().randrange(10000, 30000)))
            return probe.getsockname()[1]


class Server(Process):
    """Raw clients use a Unix socket: what one end writes, the other can read at once."""

    def __init__(self, test: unittest.TestCase, *flags: str, port: int = 0,
                 under: Sequence[str] = (), aof: bytes | None = None) -> None:
        self.test, self.flags, self.port = test, flags, port or free_port()
        self.path = f"{test.enterContext(tempfile.TemporaryDirectory())}/socket"
        command = [*under, *self.command(), "--unixsocket", self.path, *flags]
        super().__init__(test.addCleanup, command, aof)
        self.expect("Redis on unix:|[Rr]eady to accept connections")
        test.addCleanup(self.stop)

    def connect(self) -> Client:
        link = self.test.enterContext(socket.socket(socket.AF_UNIX))
        link.connect(self.path)
        return Client(link)

    def stop(self) -> None:
        if not self.is_killed:
            self.process.terminate()
            self.test.assertEqual(self.process.wait(PATIENCE), 0, self.log()[-3000:])


class Ours(Server):
    def command(self) -> list[str]:
        return [*stage_command(6), "--redis-port", str(self.port), "--quiet"]


class Redis(Server):
    def command(self) -> list[str]:
        # Redis notices a BLPOP's timeout only when something wakes it, hence the fast cron. And
        # before a sync it would wait 5 seconds for more replicas.
        return [str(peer_program()), "--port", str(self.port), "--bind", "127.0.0.1", "--save", "",
                "--databases", "1", "--hz", "500", "--repl-diskless-sync-delay", "0",
                "--enable-debug-command", "yes"]


def seeds() -> range:
    """SEEDS is one seed, or a range such as 1-500."""
    bounds = (os.environ.get("SEEDS") or "1-20").split("-")
    return range(int(bounds[0]), int(bounds[-1]) + 1)
