"""Redis loads the log that stage 06 writes, and ends up with the same data and deadlines."""
import unittest
from random import Random

import grammar
from pairs import data_of, has_deadline, run_all
from servers import Ours, Redis, seeds


class Aof(unittest.TestCase):
    def test_random_writes(self):
        server = Ours(self, "--appendonly", "yes", "--appendfsync", "no")
        ours = server.connect()
        templates = grammar.WRITES * 3 + grammar.TRANSACTIONS + ["FLUSHALL", "FLUSHDB"]
        for seed in seeds():
            run_all(ours, [*grammar.random_commands(Random(seed), templates, 200), [b"DISCARD"]])
            redis = Redis(self, "--appendonly", "yes", "--aof-load-truncated", "no",
                          aof=(server.folder / "appendonly.aof").read_bytes())
            theirs, data, label = redis.connect(), data_of(ours), f"SEEDS={seeds()[0]}-{seed}"
            self.assertEqual(data_of(theirs), data, label)
            for key in (key for key, (_, is_mortal) in data.items() if is_mortal):
                deadline = run_all(theirs, [[b"PEXPIRETIME", key]])[0].number()
                self.assertTrue(has_deadline(ours, key, deadline), f"{label}: {key}")
            redis.stop()
