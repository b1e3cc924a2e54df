"""Starts stage 06 and Redis for one test, each in a scratch folder, and stops them after it."""
import functools
import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
import unittest
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from wire import PATIENCE, Client

ROOT = Path(__file__).resolve().parents[3]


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


def wait_until(condition: Callable[[], object], what: str, pause: float = 0.005) -> None:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what}")
        time.sleep(pause)


def scratch_folder(test: unittest.TestCase) -> Path:
    folder = tempfile.mkdtemp(prefix="interop-")
    test.addCleanup(shutil.rmtree, folder)
    return Path(folder)


class Server:
    """Raw clients use a Unix socket: what one end writes, the other can read at once."""

    def __init__(self, test: unittest.TestCase, command: Sequence[str], ready: str) -> None:
        self.test, self.port, self.is_killed = test, "", False
        self.folder = scratch_folder(test)
        with open(self.folder / "log", "wb") as log:
            self.process = subprocess.Popen([*command, "--unixsocket", str(self.folder / "socket")],
                                            cwd=self.folder, stdout=log, stderr=log)
        test.addCleanup(self.stop)
        wait_until(lambda: re.search(ready, self.log()) or self.process.poll() is not None,
                   f"{command[0]} to start")
        test.assertIsNone(self.process.poll(), self.log())

    def log(self) -> str:
        return (self.folder / "log").read_text(errors="replace")

    def connect(self) -> Client:
        client = Client(self.folder / "socket")
        self.test.addCleanup(client.close)
        return client

    @contextmanager
    def frozen(self) -> Iterator[None]:
        self.process.send_signal(signal.SIGSTOP)
        os.waitid(os.P_PID, self.process.pid, os.WSTOPPED)
        try:
            yield
        finally:
            self.process.send_signal(signal.SIGCONT)

    def kill(self) -> None:
        self.is_killed = True
        self.process.kill()
        self.process.wait()

    def stop(self) -> None:
        if self.is_killed:
            return
        self.process.terminate()
        try:
            self.test.assertEqual(self.process.wait(PATIENCE), 0, self.log()[-3000:])
        finally:
            self.process.kill()


class Ours(Server):
    def __init__(self, test: unittest.TestCase, *flags: str, under: Sequence[str] = ()) -> None:
        program = str(ROOT / "06-redis-loop" / "server")
        command = [*under, program, "--port", "0", "--redis-port", "0", "--quiet", *flags]
        super().__init__(test, command, ready="Redis on unix:")
        self.port = re.findall(r"Redis on 127.0.0.1:(\d+)", self.log())[0]


class Redis(Server):
    def __init__(self, test: unittest.TestCase, *flags: str) -> None:
        # Redis notices a BLPOP's timeout only when something wakes it, hence the fast cron.
        command = [str(peer_program()), "--port", "0", "--save", "",
                   "--databases", "1", "--hz", "500", "--enable-debug-command", "yes", *flags]
        super().__init__(test, command, ready="(?i)ready to accept connections")


def seeds() -> range:
    """SEEDS is one seed, or a range such as 1-500."""
    bounds = (os.environ.get("SEEDS") or "1-20").split("-")
    return range(int(bounds[0]), int(bounds[-1]) + 1)
