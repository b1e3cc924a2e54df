"""The same random commands get the same bytes from Redis and from stage 06."""
import re
import unittest
from random import Random

import grammar
from compare import Twins
from grammar import ALL_BUT_LOGINS, random_commands
from servers import Ours, Redis, seeds
from wire import words

NOT_ALIKE = ("SLOWLOG", "BLPOP", "BRPOP")  # in the slow log


class Commands(unittest.TestCase):
    def start(self, *flags):
        flags = ("--slowlog-log-slower-than", "-1", "--maxclients", "500", *flags)
        self.servers = Redis(self, *flags), Ours(self, *flags)

    def each_seed(self, *greetings):
        for seed in seeds():
            twins = Twins(*self.servers, f"SEEDS={seed}")
            twins.play(*map(words, greetings))
            yield Random(seed), twins
            twins.ask("QUIT")
            self.assertEqual(twins.ours.read_to_end(), twins.redis.read_to_end())
            twins.close()

    def play_without_logins(self, protocol):
        self.start()
        for random, twins in self.each_seed(f"HELLO {protocol}", "FLUSHALL"):
            for _ in range(100):
                twins.play(*random_commands(random, ALL_BUT_LOGINS, random.randint(1, 10)))

    def test_resp2(self):
        self.play_without_logins(2)

    def test_resp3(self):
        self.play_without_logins(3)

    def play_logins(self):
        templates = grammar.LOGINS + grammar.TRANSACTIONS + [
            "GET key", "PING", "junk", "CLIENT GETNAME", "CLIENT junk", "CONFIG GET setting"]
        for random, twins in self.each_seed():
            for command in random_commands(random, templates, 100):
                twins.play(command)

    def test_logins_without_a_password(self):
        self.start()
        self.play_logins()

    def test_logins_with_a_password(self):
        self.start("--requirepass", grammar.PASSWORD)
        self.play_logins()

    def test_glob_patterns(self):
        self.start()
        for random, twins in self.each_seed("FLUSHALL"):
            for _ in range(50):
                name = bytes(random.choices(b"aabbcAk[]^-\\*?", k=random.randint(1, 3)))
                twins.play([b"SET", name, b"1"])
            twins.play(*random_commands(random, ["KEYS pattern"], 200))

    def test_monitor(self):
        self.start()
        for random, twins in self.each_seed("FLUSHALL"):
            monitor = Twins(*self.servers, twins.label)
            monitor.play(words(f"HELLO {random.choice('23')}"), words("MONITOR"))
            twins.play(*random_commands(random, ALL_BUT_LOGINS, 100), words("DISCARD"))
            twins.ask("ECHO finished")
            self.assertEqual(monitored(monitor.ours), monitored(monitor.redis), twins.label)
            monitor.close()

    def test_slowlog(self):
        self.start("--slowlog-log-slower-than", "0")
        templates = [each for each in ALL_BUT_LOGINS if not each.startswith(NOT_ALIKE)]
        for random, twins in self.each_seed("FLUSHALL", "SLOWLOG RESET"):
            twins.play(*random_commands(random, templates, 200), words("DISCARD"))
            twins.play([b"EXISTS"] + [b"key"] * random.randint(30, 33))
            self.assertEqual(slow_commands(twins.ours), slow_commands(twins.redis), twins.label)


def slow_commands(client):
    entries = (entry.items for entry in client.ask("SLOWLOG GET -1").items)
    return [bytes(command) + bytes(name) for _id, _time, _duration, command, _peer, name in entries]


def monitored(client):
    lines = []
    while not lines or not lines[-1].endswith(b'"finished"\r\n'):
        line, count = re.subn(rb"^\+\d+\.\d{6} \[0 \S+\] ", b"", client.read().line)
        assert count == 1, f"not a MONITOR line: {line}"
        lines.append(line)
    return lines
