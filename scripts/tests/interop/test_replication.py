"""Ours follows ours, Redis follows ours and ours follows Redis, under a random load."""
import os
import signal
import unittest
from random import Random

from compare import Twins
from launch import wait_until
from pairs import (Load, add_ballast, await_info, catch_child, data_of, expect_equal, fill,
                   follow, has_deadline, info)
from servers import Ours, Redis, seeds, strace
from wire import words

# These undo what servers.py sets for the other tests' sake. During the delay come blank lines.
AS_IT_COMES = ("--databases", "16", "--hz", "10", "--save", "3600 1 300 100 60 10000",
               "--repl-diskless-sync-delay", "2")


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
        self.assertTrue(has_deadline(copy, b"saved", 4000000000123))
        self.assertTrue(has_deadline(copy, b"streamed", 4000000001000))

    def test_ours_follows_ours(self):
        self.play(Ours(self), Ours(self), seeds()[0])

    def test_redis_follows_ours(self):
        for seed in seeds()[:3]:
            self.play(Ours(self), Redis(self, *AS_IT_COMES), seed)

    def test_ours_follows_redis_in_each_mood(self):
        moods = (AS_IT_COMES, ("--repl-diskless-sync", "no", "--rdbchecksum", "no"),
                 ("--maxmemory-policy", "allkeys-lru", "--list-compress-depth", "1"),
                 ("--maxmemory-policy", "allkeys-lfu", "--rdbcompression", "no"))
        for seed, flags in enumerate(moods, seeds()[0]):
            self.play(Redis(self, *flags), Ours(self), seed)

    def test_replicas_that_come_during_a_save_get_the_next(self):
        master = Ours(self)
        source, replicas = master.connect(), [Ours(self), Redis(self)]
        add_ballast(source)
        source.tell("BGSAVE")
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
        servers, port = (Redis(self), Ours(self)), Ours(self).port
        twins, waiter = Twins(*servers, "replies"), Twins(*servers, "a waiter")
        waiter.send(words("BLPOP jobs 0"))
        for client in (twins.redis, twins.ours):
            await_info(client, "blocked_clients", "1")
        for text in ("ROLE", "WAIT 0 0", "WAIT 1 1", "WAIT x 0", "WAIT 1 x", "WAIT 1 -1", "MULTI",
                     "WAIT 1 0", "EXEC", "BGSAVE now", "LASTSAVE x", "REPLCONF foo bar",
                     "REPLCONF foo", "REPLCONF listening-port x", "REPLCONF capa new", "PSYNC ? x",
                     "READONLY", "READWRITE", "READONLY x", "REPLICAOF NO ONE", "SLAVEOF NO ONE",
                     "REPLICAOF 127.0.0.1 70000", "SLAVEOF x", f"SLAVEOF 127.0.0.1 {port}",
                     f"REPLICAOF 127.0.0.1 {port}", "WAIT 1 0", "SET a 1", "SETEX a 1 1", "DEL a",
                     "BLPOP a 1", "EXPIREAT a 1", "FLUSHALL", "MULTI", "INCR a", "EXEC",
                     "PSETEX a 1 1", "SETNX a 1", "MSET a 1", "INCRBY a 1", "DECR a", "DECRBY a 1",
                     "LPUSH a 1", "RPUSH a 1", "LPOP a", "RPOP a", "BRPOP a 1", "UNLINK a",
                     "FLUSHDB", "EXPIRE a 1", "PEXPIRE a 1", "PEXPIREAT a 1", "PERSIST a",
                     "REPLICAOF no one", "SET a 1"):
            twins.ask(text)
        self.assertEqual(waiter.ours.read_to_end(), waiter.redis.read_to_end())

    def test_passwords(self):
        for leader, follower in ((Redis, Ours), (Ours, Redis)):
            master = leader(self, "--requirepass", "sesame")
            copy = follow(follower(self, "--masterauth", "sesame"), master)
            await_info(copy, "master_link_status", "up")
            for flags in ((), ("--masterauth", "wrong")):
                await_info(follow(Ours(self, *flags), master), "master_link_error", "--masterauth")

    def test_what_we_lack_stops_replication(self):
        master, replica = Redis(self, "--databases", "2"), Ours(self)
        for commands, cause in (("SADD s 1", "'SADD'"), ("SELECT 1; SET a 1", "database"),
                                ("MULTI; INCR n; SELECT 1; FLUSHDB; SET a 1; EXEC", "database"),
                                ("SELECT 1; MULTI; SET kept 2; SET a 1; EXEC", "database")):
            with self.subTest(commands):
                source = master.connect()
                source.ask("FLUSHALL")
                source.ask("SET kept 1")
                copy = follow(replica, master)
                await_info(copy, "master_link_status", "up")
                before = data_of(copy)
                for command in commands.split(";"):
                    source.ask(command)
                await_info(copy, "master_link_error", cause)
                self.assertEqual(data_of(copy), before)
                self.assertIn("Replication has stopped", replica.log())
                offset = info(copy, "slave_repl_offset")
                follow(replica, master)
                await_info(copy, "master_link_error", "cannot use its snapshot")
                self.assertEqual((data_of(copy), info(copy, "slave_repl_offset")), (before, offset))

    def test_following_a_replica_whose_stream_is_on_another_database(self):
        """It passes on its master's bytes, so only its snapshot says where they belong."""
        master, middle = (Redis(self, "--databases", "2") for _ in range(2))
        source, replica = master.connect(), Ours(self)
        await_info(follow(middle, master), "master_link_status", "up")
        for command in ("SELECT 1", "SET a 1", "DEL a", "WAIT 1 0"):
            source.ask(command)
        copy = follow(replica, middle)
        wait_until(lambda: copy.ask("ROLE").items[3].text() in (b"connected", b"stopped"), "a sync")
        source.ask("SET a 1")
        wait_until(lambda: info(copy, "master_link_error") or data_of(copy), "the write")
        self.assertEqual(data_of(copy), {})
        self.assertIn("database", info(copy, "master_link_error"))

        for command in ("DEL a", "SELECT 0", "SET b 1", "WAIT 1 0"):
            source.ask(command)
        await_info(follow(replica, middle), "master_link_status", "up")
        source.ask("INCR b")
        wait_until(lambda: copy.ask("GET b").text() == b"2", "a write to database 0")

    def test_load_may_outlast_the_master_s_timeout(self):
        """The heap grows as the keys are stored, and strace holds up each step of that."""
        master = Redis(self, "--repl-timeout", "2")
        source = master.connect()
        source.ask("DEBUG POPULATE 100000 key 100")
        replica = Ours(self, under=strace("-e", "trace=brk", "-e", "inject=brk:delay_exit=50ms"))
        copy = follow(replica, master)
        await_info(copy, "master_link_status", "up")
        steps = (replica.folder / "calls").read_text().count("DELAYED")
        self.assertGreater(steps, 90, "the load was over too soon")
        self.assertNotRegex(master.log(), "timedout replica")
        source.ask("SET last 1")
        self.assertEqual(source.ask("WAIT 1 0").number(), 1)
        self.assertEqual((info(source, "sync_full"), copy.ask("DBSIZE").number()), ("1", 100001))

    def test_wait_never_counts_a_frozen_replica(self):
        for leader, follower in ((Ours, Redis), (Redis, Ours)):
            master = leader(self)
            source, replicas = master.connect(), [follower(self), follower(self)]
            for replica in replicas:
                await_info(follow(replica, master), "master_link_status", "up")
            source.ask("INCR n")
            self.assertEqual([source.ask(f"WAIT {n} 0").number() for n in (2, 0)], [2, 2])
            with replicas[0].frozen():
                for _ in range(3):
                    source.ask("INCR n")
                    self.assertEqual(source.ask("WAIT 1 0").number(), 1)
                    self.assertEqual(source.ask("WAIT 2 50").number(), 1)
                source.tell("WAIT 2 0")
                await_info(master.connect(), "blocked_clients", "1")
            self.assertEqual(source.read().number(), 2)
