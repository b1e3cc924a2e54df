"""Starts stage 06 and Redis for one test, each in a scratch folder, and stops them after it."""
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
        command = [require("redis-server", "redis-server"), "--port", "0", "--save", "",
                   "--databases", "1", "--hz", "500", "--enable-debug-command", "yes", *flags]
        super().__init__(test, command, ready="(?i)ready to accept connections")
        if "version=7.0." not in self.log():
            test.fail("redis-server is not version 7.0. Install Debian 12's redis-server")


def seeds() -> range:
    """SEEDS is one seed, or a range such as 1-500."""
    bounds = (os.environ.get("SEEDS") or "1-20").split("-")
    return range(int(bounds[0]), int(bounds[-1]) + 1)
