"""What happens in each recording. A scene returns the server whose trace is kept.

The recording is named after the function, with hyphens, and its notes are in notes.txt.
"""

import os
import signal
import socket
import time

from studio import PATIENCE, Server, Studio, receive, receive_until, request

DURABLE = "--appendonly yes --appendfsync always"
READ_SIZE = 16384


def two_clients(studio: Studio) -> Server:
    server = studio.start(3)
    first, _silent, third = (server.connect(server.echo_port) for _ in range(3))
    with server.frozen():
        first.sendall(b"one\n")
        third.sendall(b"three\n")
    server.settle("readFromClient: 6")
    return server


def back_pressure(studio: Studio) -> Server:
    # On a core of its own, the server would read a send's first segments before the last had come.
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    studio.callback(os.sched_setaffinity, 0, cores)
    server = studio.start(3)
    flooder = server.connect(server.echo_port, narrow=True)
    other = server.connect(server.echo_port)
    while not total(server, "pauseClient"):
        flooder.sendall(bytes(READ_SIZE))
        server.settle("readFromClient")
    echoed = total(server, "readFromClient") - total(server, "pauseClient")
    flooder.sendall(b"more\n")
    other.sendall(b"hi\n")
    server.settle("readFromClient: 3 ")
    with server.frozen():
        receive(flooder, echoed)
    server.expect("resumeClient")
    server.settle("readFromClient")
    return server


def total(server: Server, function: str) -> int:
    """The bytes that a function has told of so far."""
    lines = (line for line in server.lines if function in line)
    return sum(int(line.split(" bytes")[0].split()[-1]) for line in lines)


def one_client(studio: Studio) -> Server:
    server = studio.start(4)
    client = server.connect(server.echo_port)
    client.sendall(b"hello\n")
    server.settle("readFromClient")
    receive(client, 6)
    client.close()
    server.settle("left")
    return server


def short_sleep(studio: Studio) -> Server:
    server = studio.start(5, "--timeout 1")
    time.sleep(0.3)  # so that the client's deadline falls well between two ticks
    server.connect(server.echo_port)
    server.settle("idle for too long")
    return server


def stop_signal(studio: Studio) -> Server:
    server = studio.start(5)
    server.connect(server.echo_port)
    server.process.send_signal(signal.SIGINT)
    server.expect("Stopped")
    return server


def write_later(studio: Studio) -> Server:
    server = studio.start(6)
    first, second = (server.connect(server.echo_port) for _ in range(2))
    with server.frozen():
        first.sendall(b"one\n")
        second.sendall(b"three\n")
    server.settle("PendingWrites: 6")
    return server


def split_request(studio: Studio) -> Server:
    server = studio.start(6)
    slow, quick = (server.connect(server.redis_port) for _ in range(2))
    slow.sendall(request("ECHO", "hello")[:-7])
    server.settle("waiting for the rest")
    quick.sendall(request("PING"))
    server.settle("PendingWrites")
    slow.sendall(b"hello\r\n")
    server.settle("PendingWrites")
    return server


def set_to_disk(studio: Studio) -> Server:
    server = studio.start(6, DURABLE)
    server.connect(server.redis_port).sendall(request("SET", "balance", "100"))
    server.settle("PendingWrites")
    return server


def group_commit(studio: Studio) -> Server:
    server = studio.start(6, DURABLE)
    clients = [server.connect(server.redis_port) for _ in range(3)]
    with server.frozen():
        for client, key in zip(clients, "abc"):
            client.sendall(request("SET", key, "1"))
    server.settle("PendingWrites")
    return server


def barrier(studio: Studio) -> Server:
    server = studio.start(6, DURABLE, log=request("SET", "big", "x" * 500_000))
    client = server.connect(server.redis_port, narrow=True)
    client.sendall(request("GET", "big"))
    server.settle("installWriteHandler")
    with server.frozen():
        client.sendall(request("SET", "balance", "200"))
        receive(client, total(server, "PendingWrites") + total(server, "writeToClient"))
    server.settle("fsync")
    return server


def expiry(studio: Studio) -> Server:
    server = studio.start(6)
    server.connect(server.redis_port).sendall(request("SET", "session", "alice", "EX", "2"))
    server.settle("activeExpireCycle")
    return server


def blpop(studio: Studio) -> Server:
    server = studio.start(6)
    worker, producer = (server.connect(server.redis_port) for _ in range(2))
    worker.sendall(request("BLPOP", "jobs", "30"))
    server.settle("blockForKeys")
    producer.sendall(request("RPUSH", "jobs", "wash"))
    server.settle("PendingWrites")
    return server


def handshake(studio: Studio) -> Server:
    """The scene carries each message between the two servers, so that each arrives alone."""
    master, replica = studio.start(6), studio.start(6)
    writer, to_master = (master.connect(master.redis_port) for _ in range(2))
    writer.sendall(request("SET", "balance", "100"))
    receive_until(writer, b"+OK\r\n")
    relay = studio.enter_context(socket.create_server(("127.0.0.1", 0)))
    relay.settimeout(PATIENCE)
    replica.connect(replica.redis_port).sendall(
        request("REPLICAOF", "127.0.0.1", str(relay.getsockname()[1])))
    to_replica = studio.enter_context(relay.accept()[0])
    to_replica.settimeout(PATIENCE)

    for _ in ("PING", "REPLCONF listening-port", "REPLCONF capa", "PSYNC"):
        replica.settle("tellMaster")
        to_master.sendall(to_replica.recv(READ_SIZE))
        to_replica.sendall(receive_until(to_master, b"\r\n"))
    replica.settle("takeLine")
    size = receive_until(to_master, b"\r\n")
    to_replica.sendall(size + receive(to_master, int(size.strip()[1:])))
    replica.settle("REPLCONF ACK")

    write = request("SET", "greeting", "hello")
    writer.sendall(write)
    to_replica.sendall(receive_until(to_master, write))
    replica.settle("followStream")
    return replica
