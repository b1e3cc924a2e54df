"""Starts a server in a scratch folder and watches its output, for recordings and for tests."""

import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from wire import PATIENCE

ROOT = Path(__file__).resolve().parents[3]

Defer = Callable[..., object]  # takes a function and its arguments, to be called at the end


def wait_until(condition: Callable[[], object], what: str, pause: float = 0.005) -> None:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"gave up waiting for {what}")
        time.sleep(pause)


def stage_command(stage: int) -> list[str]:
    program = next(ROOT.glob(f"0{stage}-*")) / "server"
    return [str(program), "--port", "0", *["--redis-port", "0"] * (stage == 6)]


class Process:
    def __init__(self, defer: Defer, command: Sequence[str], aof: bytes | None = None) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="server-"))
        defer(shutil.rmtree, self.folder)
        if aof is not None:
            (self.folder / "appendonly.aof").write_bytes(aof)
        with open(self.folder / "log", "wb") as log:
            self.process = subprocess.Popen(command, cwd=self.folder, stdout=log, stderr=log)
        defer(self.kill)
        self.is_killed = False
        self.lines: list[str] = []

    def log(self) -> str:
        return (self.folder / "log").read_text(errors="replace")

    def expect(self, pattern: str) -> str:
        """Adds what it prints to `lines`, up to the next line that matches, and returns that."""

        def has_come() -> bool:
            has_exited = self.process.poll() is not None
            for line in self.log().split("\n")[len(self.lines):-1]:
                self.lines.append(line)
                if re.search(pattern, line):
                    return True
            if has_exited:
                raise ChildProcessError(f"the server exited before /{pattern}/:\n{self.log()}")
            return False

        wait_until(has_come, f"the server to print /{pattern}/")
        return self.lines[-1]

    def announced_port(self, service: str) -> int:
        return int(re.findall(r":(\d+)", self.expect(f"^{service} on 127"))[0])

    @contextmanager
    def frozen(self) -> Iterator[None]:
        """Like Ctrl-Z and fg: all that happens meanwhile is found by one poll."""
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
