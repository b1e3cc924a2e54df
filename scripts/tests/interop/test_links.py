"""One end of a link is ours, and the test plays the other, badly."""
import re
import unittest

from launch import wait_until
from pairs import PlayedMaster, add_ballast, await_info, data_of, info, save
from servers import Ours, strace
from wire import encode, words

SNAPSHOT = b"REDIS0010\x00\x03new\x011\xff" + bytes(8)
WHOLE = b"$%d\r\n%s" % (len(SNAPSHOT), SNAPSHOT)
MARK = b"m" * 40


def stream(*commands):
    return b"".join(encode(words(command)) for command in commands)


def await_ack(link, offset):
    wait_until(lambda: int(link.read().items[2].text()) == offset, f"ACK {offset}")


class AsReplica(unittest.TestCase):
    def follow(self, *flags):
        self.master, self.replica = PlayedMaster(self), Ours(self, *flags)
        self.client = self.replica.connect()
        self.client.ask("SET old 1")
        self.client.ask(f"REPLICAOF localhost {self.master.port}")

    def sync(self, *flags):
        self.follow(*flags)
        link = self.master.shake_hands()
        link.write(WHOLE)
        await_ack(link, 1000)
        return link

    def files(self):
        return {file.name: file.read_bytes() for file in self.replica.folder.glob("*.[ar]*")}

    def test_bytes_may_come_one_at_a_time(self):
        self.follow()
        link, writes = self.master.shake_hands(), stream("SELECT 0", "PING", "INCR new")
        for bytes_, offset in ((WHOLE, 1000), (writes, 1000 + len(writes))):
            for byte in bytes_:
                link.write(bytes([byte]))
                self.client.ask("PING")
            await_ack(link, offset)
        self.assertEqual(self.client.ask("GET new").text(), b"2")

    def test_bad_transfer_changes_nothing(self):
        for transfer, cause in (
                (WHOLE[:-1] + b"x", "checksum"),
                (b"$0\r\n", "empty"), (b"$EOF:" + MARK + b"\r\n" + SNAPSHOT + MARK[1:], "hung up"),
                (WHOLE[:-3], "hung up"), (b"$9223372036854775807\r\nREDIS", "hung up"),
                (b"$-5\r\n", "in place of"), (b"$EOF:short\r\n", "in place of"),
                (b"-ERR \x1b[2J\r\n", "-ERR  "), (b"x" * 600, "does not speak")):
            with self.subTest(cause):
                self.follow("--appendonly", "yes")
                save(self.client)
                before = data_of(self.client), self.files()
                link = self.master.shake_hands()
                link.write(transfer)
                link.close()
                await_info(self.client, "master_link_error", cause)
                self.assertIn(cause, self.replica.log())
                self.assertEqual((data_of(self.client), self.files()), before)

    def test_bad_command_stops_all_that_follows(self):
        for bad in (stream("APPEND new 1"), stream("LPUSH new 1"), stream("SET new"), b"junk\r\n",
                    stream("FLUSHALL now"), stream("SHUTDOWN"), b"*0\r\n",
                    stream("MULTI", "INCR new", "APPEND new 1", "EXEC")):
            self.sync().write(bad + stream("INCR new"))
            await_info(self.client, "master_link_error", "cannot run")
            self.assertEqual(self.client.ask("ROLE").items[3].text(), b"stopped")
            self.assertEqual(self.client.ask("GET new").text(), b"1")
            self.assertIn(b"READONLY", self.client.ask("SET a 1").line)

    def test_half_a_transaction_is_neither_seen_nor_acknowledged(self):
        link, first = self.sync(), stream("MULTI", "INCR new", "REPLCONF GETACK *")
        link.write(first)
        self.assertEqual(link.read().items[2].text(), b"1000")
        self.assertEqual(self.client.ask("GET new").text(), b"1")
        link.write(stream("EXEC"))
        await_ack(link, 1000 + len(first + stream("EXEC")))
        self.assertEqual(self.client.ask("GET new").text(), b"2")

    def test_expired_key_is_hidden_and_left_to_the_master(self):
        link = self.sync("--hz", "500")
        link.write(stream("SET a 1 PXAT 5", "SET b 1", "PEXPIREAT b 5"))
        wait_until(lambda: self.client.ask("DBSIZE").number() == 3, "the writes")
        turns = int(info(self.client, "eventloop_cycles"))
        wait_until(lambda: int(info(self.client, "eventloop_cycles")) > turns + 50, "some crons")
        self.assertEqual([bytes(self.client.ask(each)) for each in ("GET a", "TTL b", "DBSIZE")],
                         [b"$-1\r\n", b":-2\r\n", b":3\r\n"])
        link.write(stream("INCR a", "PERSIST a"))
        wait_until(lambda: self.client.ask("GET a").text() == b"2", "the key to come back")
        self.client.ask("REPLICAOF NO ONE")
        wait_until(lambda: self.client.ask("DBSIZE").number() == 2, "a master's own sweep")

    def test_silence_in_any_phase_means_trying_again(self):
        self.follow("--repl-timeout", "1")
        self.master.accept()
        self.master.shake_hands().write(WHOLE[:20])
        link = self.master.shake_hands()
        link.write(WHOLE)
        await_ack(link, 1000)
        self.master.accept()
        self.assertIn("no word for 1 seconds", self.replica.log())
        self.assertEqual(list(self.files()), ["snapshot.rdb"])

    def test_refuses_a_name_and_tells_its_role(self):
        self.sync()
        self.assertIn(b"numeric address", self.client.ask("REPLICAOF example.invalid 1").line)
        self.assertIn(b"replica", bytes(self.client.ask("HELLO")))


def play_replica(master):
    link = master.connect()
    link.tell("PSYNC ? -1")
    return link


def take_snapshot(link):
    link.read_line()
    return link.take(int(link.read_line().strip()[1:]))


class AsMaster(unittest.TestCase):
    def test_write_that_cannot_be_logged_reaches_no_replica(self):
        master = Ours(self, "--appendonly", "yes", under=["prlimit", "--fsize=5000"])
        link = play_replica(master)
        take_snapshot(link)
        master.connect().send([b"SET", b"unlogged", b"x" * 6000])
        self.assertNotIn(b"unlogged", b"".join(map(bytes, link.read_to_end())))
        master.kill()

    def test_stalled_replica_hits_the_limit_and_harms_nobody(self):
        for state in ("send_bulk", "online"):
            master = Ours(self)
            client = master.connect()
            add_ballast(client)
            link = play_replica(master)
            if state == "online":
                take_snapshot(link)
            await_info(client, "slave0", state)
            for written in range(300):
                client.send([b"SET", b"large", bytes(1 << 20)])
                self.assertEqual(client.read().line, b"+OK\r\n")
                if info(client, "connected_slaves") == "0":
                    break
            self.assertIn(written, range(250, 260))

    def test_snapshot_is_sent_from_its_file_which_is_deleted_off_the_loop(self):
        master = Ours(self, under=strace("-e", "trace=close"))
        client = master.connect()
        add_ballast(client)
        link = play_replica(master)
        await_info(client, "slave0", "send_bulk")
        wait_until(lambda: b"events=rw" in client.ask("CLIENT LIST").text(), "its socket to fill")
        queued = re.findall(rb"omem=(\d+)", client.ask("CLIENT LIST").text())
        self.assertLess(max(map(int, queued)), 70000)
        save(client)
        self.assertGreater(len(take_snapshot(link)), 40 << 20)

        def closers():
            calls = (master.folder / "calls").read_text()
            return re.findall(r"(?m)^(\d+) +close\(.*snapshot.rdb.*deleted", calls)

        wait_until(closers, "the old file to be closed")
        self.assertNotIn(str(master.process.pid), closers())

    def test_partial_resynchronisation_becomes_a_full_one(self):
        link = Ours(self).connect()
        link.tell(f"PSYNC {info(link, 'master_replid')} 1")
        self.assertRegex(link.read_line(), rb"\A\+FULLRESYNC [0-9a-f]{40} 0\r\n")
