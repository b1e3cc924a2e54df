"""Ours follows ours, Redis follows ours and ours follows Redis, through loads and deaths."""
import os
import signal
import unittest
from random import Random

from pairs import (Load, add_ballast, await_info, catch_child, data_of, expect_equal, fill, follow,
                   info, start)
from servers import Ours, Redis, seeds, wait_until
from wire import words

AT_ONCE = ("--repl-diskless-sync-delay", "0")


class Pairings(unittest.TestCase):
    def play(self, master, replica, seed):
        source = master.connect()
        fill(source, Random(seed), 2000)
        replica.connect().ask("SET stale 1")
        load = Load(master, seed)
        copy = follow(replica, master)
        await_info(copy, "master_link_status", "up")
        load.go_on()
        load.stop()
        expect_equal(self, source, copy)
        self.assertGreater(copy.ask("DBSIZE").number(), 100)
        self.assertEqual(len(source.ask("ROLE").items[2].items), 1)
        return source, copy

    def test_ours_follows_ours(self):
        for seed in seeds()[:3]:
            self.play(start(self, Ours), start(self, Ours), seed)

    def test_redis_follows_ours(self):
        for seed in seeds()[:3]:
            self.play(start(self, Ours), start(self, Redis), seed)

    def test_ours_follows_redis_as_it_comes(self):
        self.play(start(self, Redis), start(self, Ours), seeds()[0])

    def test_ours_follows_redis_in_its_other_moods(self):
        moods = (AT_ONCE, ("--repl-diskless-sync", "no", "--rdbchecksum", "no"),
                 (*AT_ONCE, "--maxmemory-policy", "allkeys-lru", "--list-compress-depth", "1"),
                 (*AT_ONCE, "--maxmemory-policy", "allkeys-lfu", "--rdbcompression", "no"))
        for seed, flags in enumerate(moods, seeds()[0]):
            self.play(start(self, Redis, *flags), start(self, Ours), seed)

    def test_replies_are_redis_s(self):
        replies = []
        for kind in (Redis, Ours):
            master, replica = start(self, Ours), start(self, kind)
            client, waiter = replica.connect(), replica.connect()
            waiter.send(words("BLPOP jobs 0"))
            await_info(client, "blocked_clients", "1")
            asked = ["WAIT 0 0", "WAIT 1 1", "WAIT x 0", "WAIT 1 x", "WAIT 1 -1", "MULTI", "WAIT 1 0",
                     "EXEC", "ROLE", "BGSAVE now", "REPLICAOF NO ONE", "REPLICAOF 127.0.0.1 70000",
                     *[f"REPLICAOF 127.0.0.1 {master.port}"] * 2, "SET a 1", "SETEX a 1 1", "DEL a",
                     "BLPOP a 1", "EXPIREAT a 1", "FLUSHALL", "MULTI", "INCR a", "EXEC",
                     "REPLICAOF no one", "SET a 1"]
            replies.append([*map(client.ask, asked), *waiter.read_to_end()])
        self.assertEqual(*replies)

    def test_passwords(self):
        for kinds in ((Ours, Ours), (Redis, Ours), (Ours, Redis)):
            master = start(self, kinds[0], "--requirepass", "sesame", *AT_ONCE * (kinds[0] is Redis))
            copy = follow(start(self, kinds[1], "--masterauth", "sesame"), master)
            await_info(copy, "master_link_status", "up")
            for flags in ((), ("--masterauth", "wrong")):
                refused = follow(start(self, Ours, *flags), master)
                await_info(refused, "master_link_error", "--masterauth")

    def test_what_we_lack_stops_replication(self):
        master, replica = start(self, Redis, *AT_ONCE, "--databases", "2"), start(self, Ours)
        source = master.connect()
        source.ask("SET kept 1")
        for commands, cause in ((["SADD s 1"], "'SADD'"), (["SELECT 1", "SET a 1"], "'SELECT'")):
            copy = follow(replica, master)
            await_info(copy, "master_link_status", "up")
            before = data_of(copy)
            for command in commands:
                source.ask(command)
            await_info(copy, "master_link_error", cause)
            self.assertIn("Replication has stopped", replica.log())
            follow(replica, master)
            await_info(copy, "master_link_error", "cannot use its snapshot")
            self.assertEqual(data_of(copy), before)
            source.ask("FLUSHALL")

    def test_wait_never_counts_a_frozen_replica(self):
        for kinds in ((Ours, Ours), (Ours, Redis), (Redis, Ours)):
            master = start(self, kinds[0], *AT_ONCE * (kinds[0] is Redis))
            source, replicas = master.connect(), [start(self, kinds[1]) for _ in range(2)]
            for replica in replicas:
                await_info(follow(replica, master), "master_link_status", "up")
            source.ask("INCR n")
            self.assertEqual(source.ask("WAIT 2 0").number(), 2)
            with replicas[0].frozen():
                for _ in range(3):
                    source.ask("INCR n")
                    self.assertEqual(source.ask("WAIT 1 0").number(), 1)
                    self.assertEqual(source.ask("WAIT 2 50").number(), 1)
                source.send(words("WAIT 2 0"))
                await_info(master.connect(), "blocked_clients", "1")
            self.assertEqual(source.read().number(), 2)


class Deaths(unittest.TestCase):
    """A phase is held by freezing whichever process would end it."""

    def reach(self, phase):
        self.master, self.replica = (start(self, Ours, "--appendonly", "yes") for _ in range(2))
        self.source = self.master.connect()
        add_ballast(self.source)
        self.load = Load(self.master, seeds()[0])
        if phase == "handshake":
            self.master.process.send_signal(signal.SIGSTOP)
        self.copy = follow(self.replica, self.master)
        if phase == "handshake":
            wait_until(lambda: b"handshake" in bytes(self.copy.ask("ROLE")), phase)
            return
        self.child = catch_child(self.master)
        self.load.go_on()
        if phase == "saving":
            return
        self.replica.process.send_signal(signal.SIGSTOP)
        os.kill(self.child, signal.SIGCONT)
        await_info(self.source, "slave0", "send_bulk")
        self.load.go_on()
        if phase == "streaming":
            self.replica.process.send_signal(signal.SIGCONT)
            await_info(self.copy, "master_link_status", "up")

    def revive(self, server):
        server.kill()
        return start(self, Ours, "--appendonly", "yes", "--dir", str(server.folder), port=server.port)

    def finish(self):
        await_info(self.copy, "master_link_status", "up")
        self.load.go_on()
        self.load.stop()
        expect_equal(self, self.source, self.copy)
        self.assertEqual(self.copy.ask("STRLEN ballast39").number(), 1 << 20)

    def test_child(self):
        self.reach("saving")
        os.kill(self.child, signal.SIGKILL)
        self.finish()
        self.assertIn("no snapshot was saved", self.master.log())

    def test_master(self):
        for phase in ("handshake", "saving", "sending", "streaming"):
            with self.subTest(phase):
                self.reach(phase)
                self.master = self.revive(self.master)
                if phase == "saving":
                    self.kill_if_alive(self.child)
                self.replica.process.send_signal(signal.SIGCONT)
                self.source = self.master.connect()
                await_info(self.source, "slave0", "online")
                self.load = Load(self.master, seeds()[0] + 1)
                self.finish()

    def test_replica(self):
        for phase in ("handshake", "saving", "sending", "streaming"):
            with self.subTest(phase):
                self.reach(phase)
                self.replica = self.revive(self.replica)
                self.master.process.send_signal(signal.SIGCONT)
                self.copy = follow(self.replica, self.master)
                if phase == "saving":
                    os.kill(self.child, signal.SIGCONT)
                self.finish()

    def test_replica_restarts_to_the_same_data(self):
        self.reach("streaming")
        self.finish()
        restarted = self.revive(self.replica)
        wait_until(lambda: "Loaded" in restarted.log(), "its log to load")
        self.assertTrue(data_of(restarted.connect()) == data_of(self.source))
        self.assertEqual(info(restarted.connect(), "role"), "master")

    @staticmethod
    def kill_if_alive(pid):
        try:
            os.kill(pid, signal.SIGKILL)
        except ProcessLookupError:
            pass
