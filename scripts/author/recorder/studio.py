"""A traced stage and its clients, for a scene. The lines that it waits through are recorded."""

import socket
from contextlib import ExitStack

from launch import Process, stage_command
from wire import Client


class Server(Process):
    def __init__(self, studio: ExitStack, stage: int, flags: str = "", aof: bytes = b"") -> None:
        flags = f"--trace {'--hz 1' * (stage >= 5)} {flags}"
        super().__init__(studio.callback, stage_command(stage) + flags.split(), aof)
        self.studio = studio
        self.echo_port = self.announced_port("Echo")
        if stage == 6:
            self.redis_port = self.announced_port("Redis")
        self.settle("serverCron" if stage >= 5 else "turn 1")

    def settle(self, pattern: str) -> None:
        """Waits for a line, and then for the loop to fall asleep."""
        self.expect(pattern)
        self.expect(r"^\|   sleep")

    def connect(self, port: int, narrow: bool = False) -> Client:
        """The kernel gives a narrow connection small buffers, which fill in a few turns."""
        link = self.studio.enter_context(socket.socket())
        link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if narrow:
            link.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
            link.setsockopt(socket.IPPROTO_TCP, socket.TCP_MAXSEG, 536)
        link.connect(("127.0.0.1", port))
        self.settle("connected from")
        return Client(link)
