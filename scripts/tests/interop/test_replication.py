"""Ours follows ours, Redis follows ours and ours follows Redis, under a random load."""
import os
import signal
import unittest
from random import Random

from pairs import (AT_ONCE, Load, add_ballast, await_info, catch_child, data_of, expect_equal, fill,
                   follow, has_deadline, start)
from servers import Ours, Redis, seeds
from wire import words

# These undo what servers.py sets for the other tests' sake.
AS_IT_COMES = ("--databases", "16", "--hz", "10", "--save", "3600 1 300 100 60 10000")


class Pairings(unittest.TestCase):
    def play(self, master, replica, seed):
        source = master.connect()
        fill(source, Random(seed), 2000)
        source.ask("SET saved 1 PXAT 4000000000123")
        replica.connect().ask("SET stale 1")
        load = Load(master, seed)
        copy = follow(replica, master)
        await_info(copy, "master_link_status", "up")
        load.go_on()
        load.stop()
        source.ask("SET streamed 1 EXAT 4000000001")
        expect_equal(self, source, copy)
        self.assertGreater(copy.ask("DBSIZE").number(), 100)
        self.assertEqual(len(source.ask("ROLE").items[2].items), 1)
        copy.ask("REPLICAOF NO ONE")
        self.assertTrue(has_deadline(copy, "saved", 4000000000123))
        self.assertTrue(has_deadline(copy, "streamed", 4000000001000))

    def test_ours_follows_ours(self):
        for seed in seeds()[:3]:
            self.play(start(self, Ours), start(self, Ours), seed)

    def test_redis_follows_ours(self):
        for seed in seeds()[:3]:
            self.play(start(self, Ours), start(self, Redis, *AS_IT_COMES), seed)

    def test_ours_follows_redis_as_it_comes(self):
        self.play(start(self, Redis, *AS_IT_COMES), start(self, Ours), seeds()[0])

    def test_ours_follows_redis_in_its_other_moods(self):
        moods = (AT_ONCE, ("--repl-diskless-sync", "no", "--rdbchecksum", "no"),
                 (*AT_ONCE, "--maxmemory-policy", "allkeys-lru", "--list-compress-depth", "1"),
                 (*AT_ONCE, "--maxmemory-policy", "allkeys-lfu", "--rdbcompression", "no"))
        for seed, flags in enumerate(moods, seeds()[0]):
            self.play(start(self, Redis, *flags), start(self, Ours), seed)

    def test_replicas_that_come_during_a_save_get_the_next(self):
        master = start(self, Ours)
        source, replicas = master.connect(), [start(self, kind) for kind in (Ours, Redis)]
        add_ballast(source)
        source.send(words("BGSAVE"))
        child = catch_child(master)
        source.read()
        fill(source, Random(seeds()[0]), 200)
        copies = [follow(replica, master) for replica in replicas]
        await_info(source, "connected_slaves", "2")
        os.kill(child, signal.SIGCONT)
        for copy in copies:
            await_info(copy, "master_link_status", "up")
        for copy in copies:
            expect_equal(self, source, copy, replicas=2)

    def test_replies_are_redis_s(self):
        replies = []
        for kind in (Redis, Ours):
            master, replica = start(self, Ours), start(self, kind)
            client, waiter = replica.connect(), replica.connect()
            waiter.send(words("BLPOP jobs 0"))
            await_info(client, "blocked_clients", "1")
            asked = ["WAIT 0 0", "WAIT 1 1", "WAIT x 0", "WAIT 1 x", "WAIT 1 -1", "MULTI",
                     "WAIT 1 0", "EXEC", "ROLE", "BGSAVE now", "REPLICAOF NO ONE",
                     "REPLICAOF 127.0.0.1 70000",
                     *[f"REPLICAOF 127.0.0.1 {master.port}"] * 2, "SET a 1", "SETEX a 1 1", "DEL a",
                     "BLPOP a 1", "EXPIREAT a 1", "FLUSHALL", "MULTI", "INCR a", "EXEC",
                     "PSETEX a 1 1", "SETNX a 1", "MSET a 1", "INCRBY a 1", "DECR a", "DECRBY a 1",
                     "LPUSH a 1", "RPUSH a 1", "LPOP a", "RPOP a", "BRPOP a 1", "UNLINK a",
                     "FLUSHDB", "EXPIRE a 1", "PEXPIRE a 1", "PEXPIREAT a 1", "PERSIST a",
                     "REPLICAOF no one", "SET a 1"]
            replies.append([*map(client.ask, asked), *waiter.read_to_end()])
        self.assertEqual(*replies)

    def test_passwords(self):
        for kinds in ((Ours, Ours), (Redis, Ours), (Ours, Redis)):
            flags = AT_ONCE * (kinds[0] is Redis)
            master = start(self, kinds[0], "--requirepass", "sesame", *flags)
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
