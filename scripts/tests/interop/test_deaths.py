"""With Redis on either side, the child, the master or the replica is killed during a sync."""
import contextlib
import os
import signal
import unittest

import newer
from launch import wait_until
from pairs import Load, add_ballast, await_info, catch_child, data_of, expect_equal, follow, info
from servers import Ours, Redis, seeds

PHASES = ("handshake", "saving", "sending", "streaming")


def phases_to_die_in(kind):
    """We must outlive Redis in each. Of our own death, only two leave anything behind."""
    return PHASES if kind is Redis else ("saving", "streaming")


class Deaths:
    """A phase is held by freezing whichever process would end it."""

    def launch(self, kind, *flags, port=0):
        server = kind(self, *flags, port=port)
        if kind is Ours:  # it listens before it has loaded its log
            server.expect("Loaded")
        return server

    def revive(self, server):
        server.kill()
        return self.launch(type(server), *server.flags, "--dir", str(server.folder),
                           port=server.port)

    def start_pair(self, phase):
        master, replica = self.kinds
        logging = ("--appendonly", "yes")
        # Without a disk Redis sends as it saves, so sending would be no phase of its own.
        diskless = ("--repl-diskless-sync", "yes" if phase in PHASES[:2] else "no")
        # Under everysec Redis puts off writing while an fsync runs, and a kill would lose that.
        prompt = ("--appendfsync", "no")
        self.master = self.launch(master, *logging, *(*diskless, *prompt) * (master is Redis))
        # Redis will not stop while it writes its first log, which a sync sets off.
        self.replica = self.launch(replica, *logging * (replica is Ours))

    def reach(self, phase):
        self.start_pair(phase)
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
        if not (self.kinds[0] is Redis and newer.excuse(
                "Valkey", "a snapshot for an older replica is sent as it is saved, in one phase")):
            await_info(self.source, "slave0", "send_bulk")
        self.load.go_on()
        if phase == "streaming":
            self.replica.process.send_signal(signal.SIGCONT)
            await_info(self.copy, "master_link_status", "up")

    def signal_child(self, number):
        with contextlib.suppress(ProcessLookupError):  # Redis ends one that nobody waits for
            os.kill(self.child, number)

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
        self.assertRegex(self.master.log(), "no snapshot was saved|terminated by signal 9")

    def test_master(self):
        for phase in phases_to_die_in(self.kinds[0]):
            with self.subTest(phase):
                self.reach(phase)
                self.master = self.revive(self.master)
                if phase == "saving":
                    self.signal_child(signal.SIGKILL)
                self.replica.process.send_signal(signal.SIGCONT)
                self.source = self.master.connect()
                await_info(self.source, "slave0", "online")
                self.load = Load(self.master, seeds()[0] + 1)
                self.finish()
            self.doCleanups()

    def test_replica(self):
        for phase in phases_to_die_in(self.kinds[1]):
            with self.subTest(phase):
                self.reach(phase)
                self.replica = self.revive(self.replica)
                self.master.process.send_signal(signal.SIGCONT)
                self.copy = follow(self.replica, self.master)
                if phase == "saving":
                    self.signal_child(signal.SIGCONT)
                self.finish()
            self.doCleanups()


class RedisFollowsOurs(Deaths, unittest.TestCase):
    kinds = Ours, Redis


class OursFollowsRedis(Deaths, unittest.TestCase):
    kinds = Redis, Ours

    def test_replica_restarts_to_the_same_data(self):
        self.reach("streaming")
        self.finish()
        restarted = self.revive(self.replica).connect()
        self.assertTrue(data_of(restarted) == data_of(self.source))
        self.assertEqual(info(restarted, "role"), "master")
