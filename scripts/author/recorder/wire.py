"""A RESP client that keeps the bytes of each reply, which client libraries throw away."""
import select
import socket
from dataclasses import dataclass

PATIENCE = 30  # seconds; only a failure ever waits this long

Command = list[bytes]


def words(text: str) -> Command:
    return text.encode().split()


def encode(command: Command) -> bytes:
    bulks = (b"$%d\r\n%s\r\n" % (len(word), word) for word in command)
    return b"*%d\r\n" % len(command) + b"".join(bulks)


@dataclass(frozen=True, order=True)
class Reply:
    line: bytes  # the first, with its type byte and CRLF; empty at the end of input
    body: bytes = b""
    items: tuple["Reply", ...] = ()

    def __bytes__(self) -> bytes:
        return self.line + self.body + b"".join(map(bytes, self.items))

    def number(self) -> int:
        return int(self.line[1:])

    def text(self) -> bytes:
        return self.body[:-2]


class Client:
    def __init__(self, connected: socket.socket) -> None:
        self.socket = connected
        self.socket.settimeout(PATIENCE)
        self.unread = bytearray()

    def close(self) -> None:
        self.socket.close()

    def write(self, raw: bytes) -> None:
        self.socket.sendall(raw)

    def send(self, *commands: Command) -> None:
        self.write(b"".join(map(encode, commands)))

    def tell(self, text: str) -> None:
        self.send(words(text))

    def ask(self, text: str) -> Reply:
        self.tell(text)
        return self.read()

    def has_input(self) -> bool:
        return bool(self.unread or select.select([self.socket], [], [], 0)[0])

    def receive(self) -> bool:
        try:
            received = self.socket.recv(1 << 20)
        except ConnectionResetError:  # how a close looks when the server left input unread
            return False
        self.unread += received
        return bool(received)

    def take(self, length: int) -> bytes:
        while len(self.unread) < length and self.receive():
            pass
        taken = bytes(self.unread[:length])
        del self.unread[:length]
        return taken

    def read_line(self) -> bytes:
        while b"\r\n" not in self.unread:
            if not self.receive():
                return self.take(len(self.unread))
        return self.take(self.unread.index(b"\r\n") + 2)

    def read(self) -> Reply:
        line = self.read_line()
        if not line.endswith(b"\r\n"):
            return Reply(line)
        if line[:1] in b"$=" and int(line[1:]) >= 0:
            return Reply(line, body=self.take(int(line[1:]) + 2))
        if line[:1] in b"*%":
            count = int(line[1:]) * (2 if line[:1] == b"%" else 1)
            return Reply(line, items=tuple(self.read() for _ in range(count)))
        return Reply(line)

    def read_to_end(self) -> list[Reply]:
        return list(iter(self.read, Reply(b"")))
