"""Several clients block, push and hang up at random. Both servers wake the same ones."""
import unittest
from random import Random

import newer
from compare import Twins
from servers import Ours, Redis, seeds
from wire import words

ACTIONS = [
    "BLPOP {a} 0", "BLPOP {a} {b} 0", "BLPOP {a} {b} 1000", "BLPOP {a} 0; ECHO {n}",
    "BRPOP {a} 0", "BRPOP {a} {b} 1000",
    "RPUSH {a} {n}", "LPUSH {a} {n} {n}b {n}c", "RPUSH {a} {n}; LPOP {a}", "SET {a} {n}; DEL {a}",
    "MULTI; RPUSH {a} {n}; RPUSH {b} {n}b; EXEC", "MULTI; RPUSH {a} {n}; DEL {a}; EXEC",
    "MULTI; RPUSH {a} {n}; SET {a} {n}; EXEC; DEL {a}", "MULTI; BLPOP {a} 0; EXEC",
    "FLUSHALL ASYNC",  # or Redis 8.8 replies only when another thread has finished
]


class Player(Twins):
    def __init__(self, servers, label, protocol):
        super().__init__(*servers, label)
        self.ask(f"HELLO {protocol}")
        self.unanswered = []

    def begin(self, action):
        self.unanswered = [words(each) for each in action.split(";")]
        self.send(*self.unanswered)

    def collect(self):
        """Redis decides whether a reply is due. One from us that is not due fails the test too."""
        while self.redis.has_input():
            self.compare_next(self.unanswered.pop(0))
        assert not self.ours.has_input(), f"{self.label}: early reply to {self.unanswered}"


class Blocking(unittest.TestCase):
    def test_random_clients(self):
        servers = Redis(self), Ours(self)
        for seed in seeds():
            self.play(servers, Random(seed), f"SEEDS={seed}")

    def play(self, servers, random, label):
        observer = Twins(*servers, label)
        observer.ask("FLUSHALL")
        players = [Player(servers, label, random.choice("23")) for _ in range(6)]
        for step in range(100):
            player = random.choice(players)
            if not player.unanswered:
                a, b = random.choices("xyz", k=2)
                action = random.choice(ACTIONS)
                if "RPUSH {b}" in action and a != b and newer.excuse(
                        newer.BOTH, "not sent: pushes to two lists at once, after which a waiter "
                        "for both pops the first that it named"):
                    b = a
                player.begin(action.format(a=a, b=b, n=step))
            elif random.random() < 0.3:
                player.close()
                players[players.index(player)] = Player(servers, label, random.choice("23"))
            # Each round trip is a turn of the loop: after two, the step has had all its effects.
            observer.ask("PING")
            observer.ask("PING")
            observer.play(*(words(f"LRANGE {key} 0 -1") for key in "xyz"))
            for player in players:
                player.collect()
        for twins in [observer, *players]:
            twins.close()
