"""The order of system calls shows what no client can see: that the fsync came before the reply."""
import os
import re
import select
import signal
import unittest
from collections import namedtuple
from pathlib import Path

from launch import wait_until
from pairs import add_ballast, await_info, follow, save
from servers import Ours, strace
from wire import words

CALLS = "trace=/^(read|write|writev|f(data)?sync|rename(at2?)?|epoll_p?wait|p?poll|p?select6?)$"

Call = namedtuple("Call", "thread name file text")


def is_fsync(call):
    return call.name.endswith("sync") and call.file.endswith("appendonly.aof")


def is_reply(call):
    return call.name in ("write", "writev") and call.file.startswith("socket:")


class Syscalls(unittest.TestCase):
    def start(self, policy):
        self.server = Ours(self, "--appendonly", "yes", "--appendfsync", policy,
                           under=strace("-s", "1000000", "-e", CALLS))

    def connect(self):
        client = self.server.connect()
        client.ask("PING")
        return client

    def trace(self):
        return (self.server.folder / "calls").read_text()

    def calls(self):
        found = re.findall(r"^(\d+) +(\w+)\((?:\d+<(.*?)>)?(.*)", self.trace(), re.MULTILINE)
        return [Call(int(thread), *rest) for thread, *rest in found]

    def final_calls(self):
        self.server.stop()
        last_line = rf"(?m)^{self.server.process.pid} +\+\+\+ exited"
        wait_until(lambda: re.search(last_line, self.trace()), "strace to finish")
        return self.calls()

    def assert_synced_first(self, calls, logged, reply):
        written = synced = False
        for call in calls:
            if call.name.startswith("write") and call.file.endswith("appendonly.aof"):
                written = written or logged in call.text
            elif is_fsync(call):
                synced = written
            elif is_reply(call) and reply in call.text:
                self.assertTrue(synced, f"the reply {reply} left before {logged} was on the disk")
                return
        self.fail(f"the trace has no reply {reply}")

    def test_fifty_clients_share_an_fsync(self):
        self.start("always")
        clients = [self.connect() for _ in range(50)]
        rounds = [range(first, first + 50) for first in range(7000000, 7000500, 50)]
        for numbers in rounds:
            with self.server.frozen():
                for client, number in zip(clients, numbers):
                    client.tell(f"INCRBY key{number} {number}")
            self.assertEqual([client.read().number() for client in clients], list(numbers))
        calls = self.final_calls()
        for number in range(rounds[0][0], rounds[-1][-1] + 1):
            self.assert_synced_first(calls, f"key{number}", f":{number}")
        self.assertLessEqual(sum(map(is_fsync, calls)), len(rounds) + 2)  # and at start and stop

    def test_starting_syncs_the_folder(self):
        self.start("no")
        synced = [call.file for call in self.final_calls() if call.name == "fsync"]
        self.assertIn(str(self.server.folder.resolve()), synced)

    def assert_replaced_safely(self, calls, name):
        """The draft is whole on the disk before it takes the name, and the name is synced next."""
        renames = [(at, found[1]) for at, call in enumerate(calls) if call.name.startswith("rename")
                   and (found := re.search(rf"/({name}.tmp-\w+)", call.text))]
        self.assertTrue(renames, f"no draft became {name}")
        for at, draft in renames:
            done = [(i < at, call.name) for i, call in enumerate(calls) if draft in call.file]
            self.assertEqual(done[-1], (True, "fsync"), f"the last that was done to {draft}")
            self.assertIn((True, "write"), done)
            after = next((call for call in calls[at + 1:] if call.thread == calls[at].thread), None)
            self.assertEqual(after and (after.name, after.file),
                             ("fsync", str(self.server.folder.resolve())))

    def test_saving_syncs_the_draft_and_then_the_folder(self):
        for command in ("BGSAVE", "SHUTDOWN SAVE"):
            with self.subTest(command):
                self.start("no")
                client = self.connect()
                client.ask("SET a 1")
                if client.ask(command).line:
                    await_info(client, "rdb_bgsave_in_progress", "0")
                self.assert_replaced_safely(self.final_calls(), "snapshot.rdb")

    def test_replica_syncs_its_new_snapshot_and_log(self):
        master = Ours(self)
        master.connect().ask("SET a 1")
        self.start("no")
        await_info(follow(self.server, master), "master_link_status", "up")
        calls = self.final_calls()
        for name in ("snapshot.rdb", "appendonly.aof"):
            with self.subTest(name):
                self.assert_replaced_safely(calls, name)

    def test_orphan_in_a_slow_fsync_never_renames(self):
        """The fsync is held up for as long as strace lives."""
        self.server = Ours(self, under=strace("-e", "trace=fsync",
                                              "-e", "inject=fsync:delay_enter=60s"))
        self.connect().send(words("SET version old"), words("BGSAVE"))
        wait_until(self.calls, "the child's fsync")
        status = Path(f"/proc/{self.calls()[0].thread}/status").read_text()
        orphan, tracer = (os.pidfd_open(int(re.search(rf"\n{field}:\s+(\d+)", status)[1]))
                          for field in ("Pid", "TracerPid"))
        self.addCleanup(os.close, orphan)
        self.addCleanup(os.close, tracer)
        try:
            self.server.kill()
            client = Ours(self, "--dir", str(self.server.folder)).connect()
            client.ask("SET version new")
            self.assertEqual(save(client), "ok")
        finally:
            signal.pidfd_send_signal(tracer, signal.SIGKILL)
        wait_until(lambda: select.select([orphan], [], [], 0)[0], "the orphan to end")
        self.assertEqual(list(self.server.folder.glob("*.tmp-*")), [])
        restarted = Ours(self, "--dir", str(self.server.folder)).connect()
        self.assertEqual(restarted.ask("GET version").text(), b"new")

    def test_snapshot_is_sent_from_its_file_which_is_deleted_off_the_loop(self):
        master = Ours(self, under=strace("-e", "trace=close"))
        client = master.connect()
        add_ballast(client)
        link = master.connect()
        link.tell("PSYNC ? -1")
        await_info(client, "slave0", "send_bulk")
        wait_until(lambda: b"events=rw" in client.ask("CLIENT LIST").text(), "its socket to fill")
        queued = re.findall(rb"omem=(\d+)", client.ask("CLIENT LIST").text())
        self.assertLess(max(map(int, queued)), 70000)
        save(client)
        link.read_line()
        self.assertGreater(len(link.take(int(link.read_line().strip()[1:]))), 40 << 20)

        def closers():
            calls = (master.folder / "calls").read_text()
            return re.findall(r"(?m)^(\d+) +close\(.*snapshot.rdb.*deleted", calls)

        wait_until(closers, "the old file to be closed")
        self.assertNotIn(str(master.process.pid), closers())
