"""A stage under the feeder, and its clients, for a scene.

The lines that it waits through are recorded. Of the samples, only those that it waits for are.
"""

import os
import re
import select
import signal
import socket
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from urllib.request import ProxyHandler, Request, build_opener

from launch import ROOT, Process, stage_command, wait_until
from wire import Client


class Server:
    def __init__(self, studio: ExitStack, stage: int, flags: str = "", aof: bytes = b"") -> None:
        flags = f"{'--trace' * (stage >= 3)} {'--hz 1' * (stage >= 5)} {flags}"
        command = [str(ROOT / "build/feeder"), "0", os.devnull, *stage_command(stage)]
        feeder = Process(studio.callback, command + flags.split(), aof)
        studio.callback(feeder.process.wait)
        studio.callback(feeder.process.terminate)  # which it passes on to the server
        self.address = re.findall(r"http://(.*)/", feeder.expect("^Watch"))[0]
        host, port = self.address.split(":")
        self.stream = Client(studio.enter_context(socket.create_connection((host, int(port)))))
        self.stream.write(f"GET /trace HTTP/1.1\r\nHost: {self.address}\r\n\r\n".encode())
        while self.stream.read_line() != b"\r\n":
            pass
        self.studio = studio
        self.lines: list[str] = []
        self.latest = ""
        self.readers: list[Client] = []
        self.echo_port = self.announced_port("Echo")
        if stage == 6:
            self.redis_port = self.announced_port("Redis")
        if stage >= 3:
            self.settle("serverCron" if stage >= 5 else "turn 1")

    def take_line(self) -> bool:
        """Makes the stream's next line the latest, if it has come."""
        if b"\n" not in self.stream.unread and select.select([self.stream.socket], [], [], 0)[0]:
            self.stream.receive()
        if b"\n" not in self.stream.unread:
            return False
        self.latest = self.stream.take(self.stream.unread.index(b"\n") + 1).decode().rstrip("\n")
        if not self.latest.startswith("~"):
            self.lines.append(self.latest)
        return True

    def expect(self, pattern: str) -> str:
        def has_come() -> bool:
            return any(re.search(pattern, self.latest) for _ in iter(self.take_line, False))

        wait_until(has_come, f"the server to print /{pattern}/")
        return self.latest

    def announced_port(self, service: str) -> int:
        return int(re.findall(r":(\d+)", self.expect(f"^{service} on 127"))[0])

    def observe(self, test: Callable[[str], object] = bool) -> None:
        """Records the first sample that passes a test, once nothing is on the move."""

        def has_come() -> bool:
            for client in self.readers:
                while client.socket.fileno() != -1 and select.select([client.socket], [], [], 0)[0]:
                    if not client.receive():
                        break
            while not (self.is_at_rest() and test(self.latest)):
                if not self.take_line():
                    self.ask("GET", "clients")  # which brings the next sample forward
                    return False
            return True

        wait_until(has_come, "a sample", pause=0.03)
        self.lines.append(self.latest)

    def is_at_rest(self) -> bool:
        ports = [client.socket.getsockname()[1] for client in self.readers
                 if client.socket.fileno() != -1]
        moving = ["call=running", *(rf"peer={port} \S+ outbound=[1-9]" for port in ports)]
        return "; threads" in self.latest and not re.search("|".join(moving), self.latest)

    def settle(self, pattern: str, sample: str = "") -> None:
        """Waits for a line, for the loop to fall asleep, and for a sample of that sleep."""
        self.expect(pattern)
        self.expect(r"^\|   sleep")
        self.observe(re.compile(sample).search)

    def signal(self, number: int) -> None:
        os.kill(int(re.findall(r"^~ server pid=(\d+)", "\n".join(self.lines), re.M)[0]), number)

    @contextmanager
    def frozen(self, sample: str) -> Iterator[None]:
        """Like Ctrl-Z and fg: all that happens meanwhile is found by one poll."""
        self.signal(signal.SIGSTOP)
        try:
            self.observe(re.compile("call=stopped").search)
            self.lines.pop()  # the scene has done nothing yet
            yield
            self.observe(re.compile(sample).search)
        finally:
            with suppress(ProcessLookupError):
                self.signal(signal.SIGCONT)

    def connect(self, port: int, narrow: bool = False) -> Client:
        """A narrow client has small buffers, which fill in a few turns, and reads only if told."""
        link = self.studio.enter_context(socket.socket())
        link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if narrow:
            link.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
            link.setsockopt(socket.IPPROTO_TCP, socket.TCP_MAXSEG, 536)
        link.connect(("127.0.0.1", port))
        self.settle("connected from", f"peer={link.getsockname()[1]} ")
        client = Client(link)
        if not narrow:
            self.readers.append(client)
        return client

    def press(self, order: str) -> None:
        """One of the live page's buttons."""
        self.ask("POST", f"clients/{order}")

    def ask(self, method: str, path: str) -> None:
        origin = f"http://{self.address}"
        request = Request(f"{origin}/{path}", headers={"Origin": origin}, method=method)
        build_opener(ProxyHandler({})).open(request).close()
