"""BGSAVE: what Redis makes of our file and we of Redis's, and a child that is caught at work."""
import os
import signal
import subprocess
import unittest
from pathlib import Path
from random import Random

from launch import stage_command
from pairs import add_ballast, await_info, catch_child, data_of, fill, has_deadline, run_all, save
from servers import Ours, Redis, seeds
from wire import PATIENCE, words


class WithRedis(unittest.TestCase):
    def test_each_loads_the_other_s(self):
        for seed, (writer, reader) in enumerate([(Ours, Redis), (Redis, Ours)] * 2, seeds()[0]):
            first = writer(self, "--dbfilename", "both.rdb")
            client = first.connect()
            fill(client, Random(seed), 3000)
            if writer is Redis:  # or only an element of 1 GB would be kept outside a listpack
                client.ask("DEBUG QUICKLIST-PACKED-THRESHOLD 1000")
            run_all(client, [[b"RPUSH", b"large", b"x" * size] for size in (5, 70000, 1 << 21)])
            client.ask("SET mortal 1 PXAT 4000000000123")
            self.assertEqual(save(client), "ok")
            loaded = reader(self, "--dbfilename", "both.rdb", "--dir", str(first.folder)).connect()
            self.assertTrue(data_of(loaded) == data_of(client), f"SEEDS={seed}")
            self.assertTrue(has_deadline(loaded, b"mortal", 4000000000123))

    def test_elements_at_the_edges_of_a_listpack_s_lengths(self):
        """After 16,383 and 2,097,151 bytes, header included, versions differ in what follows."""
        redis = Redis(self, "--list-max-listpack-size", "-5")
        client = redis.connect()
        client.ask("DEBUG QUICKLIST-PACKED-THRESHOLD 4000000")
        for size in (124, 125, 126, 16377, 16378, 16379, 2097145, 2097146, 2097147):
            run_all(client, [[b"RPUSH", b"%d" % size, b"x" * size, b"next", b"7", b"last"]])
        save(client)
        loaded = Ours(self, "--dbfilename", "dump.rdb", "--dir", str(redis.folder)).connect()
        theirs, ours = data_of(client), data_of(loaded)
        self.assertEqual([key for key in theirs if ours.get(key) != theirs[key]], [])

    def test_what_we_lack_is_named_and_the_file_is_left(self):
        redis = Redis(self)
        client, file = redis.connect(), redis.folder / "dump.rdb"
        client.ask("HSET hash a 1")
        save(client)
        saved = file.read_bytes()
        result = subprocess.run([*stage_command(6), "--dbfilename", "dump.rdb"], cwd=redis.folder,
                                capture_output=True, text=True, timeout=PATIENCE)
        self.assertRegex(result.stderr, r"\Aerror: cannot load ./dump.rdb: .*a hash.*\n\Z")
        self.assertEqual((result.returncode, file.read_bytes()), (1, saved))


class Child(unittest.TestCase):
    def catch(self, *flags):
        self.server = Ours(self, *flags)
        self.client, self.file = self.server.connect(), self.server.folder / "snapshot.rdb"
        self.client.ask("SET version old")
        save(self.client)
        self.old = self.file.read_bytes()
        add_ballast(self.client)
        self.client.send(words("SET version forked"), words("BGSAVE"), words("SET version later"))
        child = catch_child(self.server)
        self.assertEqual([self.client.read().line[:1] for _ in range(3)], [b"+"] * 3)
        return child

    def expect_old_snapshot(self):
        self.assertEqual(self.file.read_bytes(), self.old)
        self.assertEqual(list(self.server.folder.glob("*.tmp-*")), [])

    def test_child_holds_nothing_of_ours_and_saves_its_moment(self):
        child = self.catch("--appendonly", "yes")
        held = [os.readlink(fd) for fd in Path(f"/proc/{child}/fd").iterdir() if int(fd.name) > 2]
        self.assertEqual(sorted("pipe" if "pipe" in name else "tmp-" in name and "draft"
                                for name in held), ["draft", "pipe"])
        self.assertIn(b"already in progress", self.client.ask("BGSAVE").line)
        os.kill(child, signal.SIGCONT)
        await_info(self.client, "rdb_bgsave_in_progress", "0")
        self.assertFalse(Path(f"/proc/{child}").exists())
        loaded = Ours(self, "--dir", str(self.server.folder)).connect()
        self.assertEqual(loaded.ask("GET version").text(), b"forked")

    def test_child_is_killed(self):
        for number in (signal.SIGTERM, signal.SIGINT):
            child = self.catch()
            os.kill(child, number)
            os.kill(child, signal.SIGCONT)
            await_info(self.client, "rdb_last_bgsave_status", "err")
            self.expect_old_snapshot()
            self.assertEqual(save(self.client), "ok")

    def test_stopping_takes_the_child_too(self):
        child = self.catch()
        self.server.stop()
        self.assertFalse(Path(f"/proc/{child}").exists())
        self.expect_old_snapshot()
