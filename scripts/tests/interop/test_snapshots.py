"""BGSAVE: what Redis makes of our file and we of Redis's, and a child that is caught or fails."""
import os
import signal
import subprocess
import time
import unittest
from pathlib import Path
from random import Random

from pairs import (add_ballast, await_info, catch_child, data_of, fill, has_deadline, info, run_all,
                   save)
from servers import ROOT, Ours, Redis, scratch_folder, seeds, wait_until
from wire import PATIENCE, encode, words


class Snapshots(unittest.TestCase):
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
            self.assertTrue(has_deadline(loaded, "mortal", 4000000000123))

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

    def test_time_of_the_last_save(self):
        before = int(time.time())
        clients = [kind(self).connect() for kind in (Redis, Ours)]
        started = [client.ask("LASTSAVE").number() for client in clients]
        wait_until(lambda: time.time() > max(started) + 1.1, "the next second")
        for client, first in zip(clients, started):
            self.assertEqual(client.ask("LASTSAVE").number(), first)
            save(client)
            second = client.ask("LASTSAVE").number()
            self.assertTrue(before - 1 <= first < second <= time.time(), (before, first, second))
            self.assertEqual(info(client, "rdb_last_save_time"), str(second))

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
        self.client.ask("QUIT")
        self.assertEqual(self.client.read_to_end(), [])
        os.kill(child, signal.SIGCONT)
        await_info(self.server.connect(), "rdb_bgsave_in_progress", "0")
        self.assertFalse(Path(f"/proc/{child}").exists())
        loaded = Ours(self, "--dir", str(self.server.folder)).connect()
        self.assertEqual(loaded.ask("GET version").text(), b"forked")

    def test_child_is_killed(self):
        for number in (signal.SIGKILL, signal.SIGTERM, signal.SIGINT):
            child = self.catch()
            os.kill(child, number)
            if number != signal.SIGKILL:
                os.kill(child, signal.SIGCONT)
            await_info(self.client, "rdb_last_bgsave_status", "err")
            self.expect_old_snapshot()
            self.assertEqual(save(self.client), "ok")

    def test_stopping_takes_the_child_too(self):
        child = self.catch()
        self.server.stop()
        self.assertFalse(Path(f"/proc/{child}").exists())
        self.expect_old_snapshot()

    def test_orphan_does_not_publish(self):
        child = self.catch()
        self.server.kill()
        os.kill(child, signal.SIGCONT)
        wait_until(lambda: not list(self.server.folder.glob("*.tmp-*")), "the orphan to end")
        self.expect_old_snapshot()

    def test_disk_is_full(self):
        self.server = Ours(self, under=["prlimit", "--fsize=100000"])
        client, self.file = self.server.connect(), self.server.folder / "snapshot.rdb"
        save(client)
        self.old = self.file.read_bytes()
        run_all(client, [[b"SET", b"large", b"x" * 200000]])
        self.assertEqual(save(client), "err")
        self.assertEqual(info(client, "rdb_last_bgsave_error"), "File too large")
        self.expect_old_snapshot()

    def test_shutdown_save(self):
        server = Ours(self)
        server.connect().send(words("SET a 1"), words("SHUTDOWN SAVE"))
        self.assertEqual(server.process.wait(), 0)
        restarted = Ours(self, "--dir", str(server.folder)).connect()
        self.assertEqual(restarted.ask("GET a").text(), b"1")
        logging = Ours(self, "--dir", str(server.folder), "--appendonly", "yes").connect()
        self.assertEqual(logging.ask("GET a").text(), b"1")
        self.assertEqual((server.folder / "appendonly.aof").read_bytes(), encode(words("SET a 1")))

    def test_half_loaded_log_is_not_saved(self):
        folder = scratch_folder(self)
        (folder / "appendonly.aof").write_bytes(encode(words("INCR n")) * 5000000)
        (folder / "snapshot.rdb").write_bytes(b"old")
        server = Ours(self, "--appendonly", "yes", "--dir", str(folder))
        client = server.connect()
        reply = client.ask("SHUTDOWN SAVE")
        self.assertNotIn("Loaded", server.log(), "the load was over too soon")
        self.assertEqual(reply.line, b"-ERR Errors trying to SHUTDOWN. Check logs.\r\n")
        self.assertEqual(client.ask("SHUTDOWN SAVE FORCE").line, b"")
        server.process.wait(PATIENCE)
        server.kill()
        self.assertEqual((folder / "snapshot.rdb").read_bytes(), b"old")
        self.assertIn("only part of the log", server.log())

    def test_bad_file_is_named_and_left(self):
        redis = Redis(self)
        client, file = redis.connect(), redis.folder / "dump.rdb"
        client.ask("SET text " + "abc" * 100)
        save(client)
        good = file.read_bytes()
        client.ask("HSET hash a 1")
        save(client)
        unchecked = good[:-8] + bytes(8)
        flags = "--port 0 --redis-port 0 --dbfilename dump.rdb".split()
        for bytes_, cause in ((file.read_bytes(), "a hash"), (good[:-20], "cut short"),
                              (good.replace(b"text", b"test"), "checksum"), (b"", "empty"),
                              (unchecked.replace(b"\0\4text", b"\x63\4text"), "other than"),
                              (good[:7] + b"99" + unchecked[9:], "version"),
                              (encode(words("PING")), "not an RDB")):
            file.write_bytes(bytes_)
            result = subprocess.run([ROOT / "06-redis-loop/server", *flags], cwd=redis.folder,
                                    capture_output=True, text=True, timeout=30)
            self.assertEqual(result.returncode, 1)
            self.assertRegex(result.stderr, rf"\Aerror: cannot load ./dump.rdb: .*{cause}.*\n\Z")
            self.assertEqual(file.read_bytes(), bytes_)
