"""Redis loads the log that stage 06 writes, and ends up with the same data and deadlines."""
import shutil
import time
import unittest
from random import Random

import grammar
from servers import Ours, Redis, scratch_folder, seeds, wait_until
from wire import words


def ask_about(client, key, template):
    name, *rest = words(template)
    client.send([name, key, *rest])
    return client.read()


def now():
    return time.time_ns() // 1000000


class Aof(unittest.TestCase):
    def setUp(self):
        self.ours = Ours(self, "--appendonly", "yes", "--appendfsync", "no")
        self.client = self.ours.connect()

    def load_into_redis(self):
        folder = scratch_folder(self)
        shutil.copy(self.ours.folder / "appendonly.aof", folder)
        return Redis(self, "--appendonly", "yes", "--dir", str(folder),
                     "--aof-load-truncated", "no")

    def assert_redis_loads_the_same(self, label):
        redis = self.load_into_redis()
        theirs = redis.connect()
        keys = sorted(self.client.ask("KEYS *").items)
        self.assertEqual(sorted(theirs.ask("KEYS *").items), keys, label)
        for key in (each.text() for each in keys):
            for query in ["TYPE", "GET", "LRANGE 0 -1"]:
                self.assertEqual(ask_about(theirs, key, query), ask_about(self.client, key, query),
                                 f"{label}: {query} on {key}")
            self.assert_deadline(key, ask_about(theirs, key, "PEXPIRETIME").number(), label)
        redis.stop()

    def assert_deadline(self, key, deadline, label):
        before = now()
        left = ask_about(self.client, key, "PTTL").number()
        earliest, latest = (-1, -1) if left == -1 else (before + left - 1, now() + left + 1)
        self.assertTrue(earliest <= deadline <= latest,
                        f"{label}: {key} ends at {deadline}, not in {earliest}..{latest}")

    def test_random_writes(self):
        for seed in seeds():
            templates = grammar.WRITES * 3 + grammar.TRANSACTIONS + ["FLUSHALL", "FLUSHDB"]
            for command in grammar.random_commands(Random(seed), templates, 200):
                self.client.send(command)
                self.client.read()
            self.client.ask("DISCARD")
            self.assert_redis_loads_the_same(f"SEEDS={seeds()[0]}-{seed}")

    def test_expiry_and_blpop(self):
        self.client.ask("SET counter 41 PX 1")
        wait_until(lambda: self.client.ask("DBSIZE").number() == 0, "the key to expire")
        self.assertEqual(self.client.ask("INCR counter").number(), 1)

        waiter = self.ours.connect()
        waiter.send(words("BLPOP jobs 0"))
        wait_until(lambda: b"blocked_clients:1" in self.client.ask("INFO").body, "BLPOP to block")
        self.client.ask("RPUSH jobs first second")
        self.assertEqual(waiter.read().items[1].text(), b"first")
        self.assert_redis_loads_the_same("expiry and BLPOP")
