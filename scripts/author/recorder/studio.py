"""Runs real servers and their clients for a scene, and keeps what the servers print."""

import os
import re
import select
import signal
import socket
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
PATIENCE = 10


class BadTake(Exception):
    """The server did not do what the scene expects, perhaps only because the machine is busy."""


class Server:
    def __init__(self, cleanup: ExitStack, stage: int, flags: str, log: bytes) -> None:
        self.cleanup = cleanup
        self.lines: list[str] = []
        folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory()))
        (folder / "appendonly.aof").write_bytes(log)
        command = f"--trace --port 0 {'--hz 1' * (stage >= 5)} {'--redis-port 0' * (stage == 6)}"
        self.process = cleanup.enter_context(subprocess.Popen(
            [next(ROOT.glob(f"0{stage}-*")) / "server", *command.split(), *flags.split()],
            cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, bufsize=0))
        cleanup.callback(self.process.kill)
        self.echo_port = int(self.expect(r"^Echo on \S+:(\d+)")[1])
        if stage == 6:
            self.redis_port = int(self.expect(r"^Redis on \S+:(\d+)")[1])
        self.settle("serverCron" if stage >= 5 else "turn 1")

    def expect(self, pattern: str) -> re.Match[str]:
        """Adds lines to the recording, up to the first that matches."""
        output = self.process.stdout
        assert output
        for _ in range(200):  # the cron never stops talking, so silence is not the only way to fail
            if not select.select([output], [], [], PATIENCE)[0] or not (line := output.readline()):
                break
            self.lines.append(line.decode().rstrip("\n"))
            if match := re.search(pattern, self.lines[-1]):
                return match
        raise BadTake(f"the server never printed /{pattern}/")

    def settle(self, pattern: str) -> None:
        """Waits for a line, and then for the loop to fall asleep."""
        self.expect(pattern)
        self.expect(r"^\|   sleep")

    def connect(self, port: int, narrow: bool = False) -> socket.socket:
        """The kernel gives a narrow connection small buffers, which fill in a few turns."""
        client = self.cleanup.enter_context(socket.socket())
        client.settimeout(PATIENCE)
        client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if narrow:
            client.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
            client.setsockopt(socket.IPPROTO_TCP, socket.TCP_MAXSEG, 536)
        client.connect(("127.0.0.1", port))
        self.settle("connected from")
        return client

    @contextmanager
    def frozen(self) -> Iterator[None]:
        """Like Ctrl-Z and fg: all that happens meanwhile is found by one poll."""
        self.process.send_signal(signal.SIGSTOP)
        os.waitpid(self.process.pid, os.WUNTRACED)
        yield
        self.process.send_signal(signal.SIGCONT)


class Studio(ExitStack):
    def start(self, stage: int, flags: str = "", log: bytes = b"") -> Server:
        return Server(self, stage, flags, log)


def request(*words: str) -> bytes:
    return (f"*{len(words)}\r\n" + "".join(f"${len(w)}\r\n{w}\r\n" for w in words)).encode()


def receive(client: socket.socket, count: int) -> bytes:
    received = b""
    while len(received) < count:
        if not (more := client.recv(count - len(received))):
            raise BadTake("the server hung up")
        received += more
    return received


def receive_until(client: socket.socket, ending: bytes) -> bytes:
    received = b""
    while not received.endswith(ending):
        received += receive(client, 1)
    return received
