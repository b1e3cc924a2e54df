"""What happens in each recording. A scene returns the lines that are kept.

The recording is named after the function, with hyphens, and its notes are in notes.txt.
"""

import os
import re
import signal
import socket
import time
from contextlib import ExitStack

from studio import Server
from wire import PATIENCE, Client, encode, words

DURABLE = "--appendonly yes --appendfsync always"
READ_SIZE = 16384


def three_servers(studio: ExitStack) -> list[str]:
    """A banner and one sample after each beat, for each of three stages."""
    # A beat's buttons, its clients, and what the sample must show for stage 01 and for the others.
    beats = [
        ("", "", "queued=0", "queued=0"),
        ("connect", "A", "call=read peer[^;]*name=A", "fd=[^;]*name=A"),
        ("connect connect", "ABC", "queued=2.*name=C", "queued=0.*fd=[^;]*name=C"),
        ("line/B", "ABC", "inbound=6[^;]*name=B sent=6", "name=B sent=6 received=6"),
        ("line/C", "ABC", "inbound=6[^;]*name=C sent=6", "name=C sent=6 received=6"),
        ("line/B", "ABC", "inbound=12[^;]*name=B sent=12", "name=B sent=12 received=12"),
        ("close/A", "BC", "queued=1.*name=B sent=12 received=12", "connections=2"),
    ]
    lines = []
    for stage in (1, 2, 3):
        server = Server(studio, stage)
        lines.append(server.lines[0])
        for orders, names, blocking, others in beats:
            for order in orders.split():
                server.press(order.replace("connect", f"connect/{server.echo_port}"))
            server.observe(lambda sample: re.search(blocking if stage == 1 else others, sample)
                           and has_settled(sample, stage, names))
            lines.append(server.lines[-1])
    return lines


def has_settled(sample: str, stage: int, names: str) -> bool:
    """A sample is not taken in one instant, so it can catch half of a change."""
    threads = sum(map(int, re.findall(r"count=(\d+)", sample)))
    clients = sample.count("; socket")
    is_served = stage == 1 or not re.search(r"; socket port=\d+ (fd=\d+ )?peer", sample)
    return (is_served and threads == (clients + 1 if stage == 2 else 1)
            and sorted(re.findall(r"name=(\w)", sample)) == list(names) and clients == len(names)
            and not re.search("outbound=[1-9]", sample))


def two_clients(studio: ExitStack) -> list[str]:
    server = Server(studio, 3)
    first, _silent, third = (server.connect(server.echo_port) for _ in range(3))
    with server.frozen("inbound=4.*inbound=6"):
        first.write(b"one\n")
        third.write(b"three\n")
    server.settle("readFromClient: 6")
    return server.lines


def back_pressure(studio: ExitStack) -> list[str]:
    # On a core of its own, the server would read a send's first segments before the last had come.
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    studio.callback(os.sched_setaffinity, 0, cores)
    server = Server(studio, 3)
    flooder = server.connect(server.echo_port, narrow=True)
    other = server.connect(server.echo_port)
    while not total(server, "pauseClient"):
        flooder.write(bytes(READ_SIZE))
        server.settle("readFromClient")
    echoed = total(server, "readFromClient") - total(server, "pauseClient")
    flooder.write(b"more\n")
    server.observe(re.compile("inbound=5 ").search)
    other.write(b"hi\n")
    server.settle("readFromClient: 3 ")
    with server.frozen("inbound=5 outbound=0"):
        flooder.take(echoed)
    server.expect("resumeClient")
    server.settle("readFromClient")
    return server.lines


def total(server: Server, function: str) -> int:
    """The bytes that a function has told of so far."""
    lines = (line for line in server.lines if function in line)
    return sum(int(line.split(" bytes")[0].split()[-1]) for line in lines)


def one_client(studio: ExitStack) -> list[str]:
    server = Server(studio, 4)
    client = server.connect(server.echo_port)
    client.write(b"hello\n")
    server.settle("readFromClient")
    client.take(6)
    client.close()
    server.settle("left")
    return server.lines


def short_sleep(studio: ExitStack) -> list[str]:
    server = Server(studio, 5, "--timeout 1")
    time.sleep(0.3)  # so that the client's deadline falls well between two ticks
    server.connect(server.echo_port)
    server.settle("idle for too long")
    return server.lines


def stop_signal(studio: ExitStack) -> list[str]:
    server = Server(studio, 5)
    server.connect(server.echo_port)
    server.signal(signal.SIGINT)
    server.expect("Stopped")
    return server.lines


def write_later(studio: ExitStack) -> list[str]:
    server = Server(studio, 6)
    first, second = (server.connect(server.echo_port) for _ in range(2))
    with server.frozen("inbound=4.*inbound=6"):
        first.write(b"one\n")
        second.write(b"three\n")
    server.settle("PendingWrites: 6")
    return server.lines


def split_request(studio: ExitStack) -> list[str]:
    server = Server(studio, 6)
    slow, quick = (server.connect(server.redis_port) for _ in range(2))
    slow.write(encode(words("ECHO hello"))[:-7])
    server.settle("waiting for the rest")
    quick.tell("PING")
    server.settle("PendingWrites")
    slow.write(b"hello\r\n")
    server.settle("PendingWrites")
    return server.lines


def set_to_disk(studio: ExitStack) -> list[str]:
    server = Server(studio, 6, DURABLE)
    server.connect(server.redis_port).tell("SET balance 100")
    server.settle("PendingWrites")
    return server.lines


def group_commit(studio: ExitStack) -> list[str]:
    server = Server(studio, 6, DURABLE)
    clients = [server.connect(server.redis_port) for _ in range(3)]
    with server.frozen("(inbound=27.*){3}"):
        for client, key in zip(clients, "abc"):
            client.tell(f"SET {key} 1")
    server.settle("PendingWrites")
    return server.lines


def barrier(studio: ExitStack) -> list[str]:
    server = Server(studio, 6, DURABLE, aof=encode(words("SET big " + "x" * 500_000)))
    client = server.connect(server.redis_port, narrow=True)
    client.tell("GET big")
    server.settle("installWriteHandler")
    with server.frozen("inbound=35 outbound=0"):
        client.tell("SET balance 200")
        client.take(total(server, "PendingWrites") + total(server, "writeToClient"))
    server.expect("fsync")
    while client.read_line() != b"+OK\r\n":
        pass
    server.settle("all sent")
    return server.lines


def expiry(studio: ExitStack) -> list[str]:
    server = Server(studio, 6)
    server.connect(server.redis_port).tell("SET session alice EX 2")
    server.settle("PendingWrites")
    server.settle("activeExpireCycle")
    return server.lines


def blpop(studio: ExitStack) -> list[str]:
    server = Server(studio, 6)
    worker, producer = (server.connect(server.redis_port) for _ in range(2))
    worker.tell("BLPOP jobs 30")
    server.settle("blockForKeys")
    producer.tell("RPUSH jobs wash")
    server.settle("PendingWrites")
    return server.lines


def handshake(studio: ExitStack) -> list[str]:
    """The scene carries each message between the two servers, so that each arrives alone."""
    master, replica = Server(studio, 6), Server(studio, 6)
    writer, to_master = (master.connect(master.redis_port) for _ in range(2))
    writer.ask("SET balance 100")
    relay = studio.enter_context(socket.create_server(("127.0.0.1", 0)))
    relay.settimeout(PATIENCE)
    replica.connect(replica.redis_port).tell(f"REPLICAOF 127.0.0.1 {relay.getsockname()[1]}")
    to_replica = Client(studio.enter_context(relay.accept()[0]))

    for _ in ("PING", "REPLCONF listening-port", "REPLCONF capa", "PSYNC"):
        replica.settle("tellMaster")
        to_master.write(bytes(to_replica.read()))
        to_replica.write(to_master.read_line())
    replica.settle("takeLine")
    size = to_master.read_line()
    to_replica.write(size + to_master.take(int(size.strip()[1:])))
    replica.settle("REPLCONF ACK")

    writer.tell("SET greeting hello")
    stream = b""
    while b"greeting" not in stream:
        stream += bytes(to_master.read())
    to_replica.write(stream)
    replica.settle("followStream")
    return replica.lines
