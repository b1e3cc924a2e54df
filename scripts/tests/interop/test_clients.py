"""Real clients work with stage 06 on their default settings."""
import functools
import os
import pty
import select
import shutil
import subprocess
import termios
import unittest
from pathlib import Path

from grammar import PASSWORD
from launch import ROOT, wait_until
from servers import Ours, peer_tool, require
from wire import PATIENCE, encode, words

HERE = Path(__file__).parent


def output_of(*command, **options):
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          timeout=10 * PATIENCE, **options)
    assert done.returncode == 0, f"{command[0]} failed:\n{done.stdout.decode(errors='replace')}"
    return done.stdout


class RedisTools(unittest.TestCase):
    def setUp(self):
        self.ours = Ours(self)
        self.cli = [peer_tool("cli"), "-p", str(self.ours.port)]

    def test_cli_resp3(self):
        self.assertEqual(output_of(*self.cli, "-3", "--no-raw", "CONFIG", "GET", "appendonly"),
                         b'1# "appendonly" => "no"\n')

    def test_cli_mass_insertion(self):
        commands = b"".join(encode(words(f"SET key{i} {i}")) for i in range(50000))
        self.assertIn(b"errors: 0, replies: 50000", output_of(*self.cli, "--pipe", input=commands))
        self.assertEqual(self.ours.connect().ask("DBSIZE").number(), 50000)

    def test_cli_modes(self):
        keys = [b"key%d" % i for i in range(500)]
        output_of(*self.cli, "MSET", *(word for key in keys for word in (key, key)))
        output_of(*self.cli, "RPUSH", "jobs", "a", "b")
        found = output_of(*self.cli, "--scan", "--pattern", "key*").split()
        self.assertEqual(sorted(found), sorted(keys))
        self.assertRegex(output_of(*self.cli, "--bigkeys"), b"1 lists with 2 items")
        self.assertRegex(output_of(*self.cli, "--latency", "-i", "0.1"), rb"^\d+ \d+ ")
        for mode, line in [(["--stat"], rb"\n501 +\d\d\.\d\dK +1 +0 "),
                           (["--lru-test", "100"], rb"Hits: [1-9]")]:
            with subprocess.Popen(["stdbuf", "-oL", *self.cli, *mode],
                                  stdout=subprocess.PIPE) as endless:
                lines = [endless.stdout.readline() for _ in range(3 if len(mode) == 1 else 1)]
                endless.kill()
            self.assertRegex(b"".join(lines), line)

    def test_cli_on_a_terminal(self):
        terminal, device = pty.openpty()
        self.addCleanup(os.close, terminal)
        self.addCleanup(os.close, device)
        termios.tcsetwinsize(device, (24, 80))
        cli = subprocess.Popen(self.cli, stdin=device, stdout=device, stderr=device,
                               env={**os.environ, "TERM": "xterm", "HOME": str(self.ours.folder)})
        self.addCleanup(cli.kill)
        prompt = f"127.0.0.1:{self.ours.port}> ".encode()
        read_until(terminal, prompt)
        for typed, shown in [(b"INCR n", b"(integer) 1"), (b"GET none", b"(nil)"),
                             (b"LLEN n", b"(error) WRONGTYPE"), (b"INFO", b"# Server")]:
            os.write(terminal, typed + b"\r")
            read_until(terminal, shown, prompt)
        os.write(terminal, b"quit\r")
        self.assertEqual(cli.wait(PATIENCE), 0)

    def test_benchmark(self):
        tests = "PING_INLINE PING_MBULK SET GET INCR LPUSH RPUSH LPOP RPOP LRANGE_100 MSET".split()
        report = output_of(peer_tool("benchmark"), "-p", str(self.ours.port),
                           "-n", "2000", "-t", ",".join(tests), "--csv").decode()
        self.assertNotRegex(report, "(?i)warning|error")
        for test in tests:
            self.assertIn(f'\n"{test}', report)
        self.assertEqual(self.ours.connect().ask("GET counter:__rand_int__").text(), b"2000")


def read_until(terminal, *texts):
    screen = bytearray()

    def shows_all_in_order():
        if select.select([terminal], [], [], 0)[0]:
            screen.extend(os.read(terminal, 65536))
        rest = screen
        for text in texts:
            _, found, rest = rest.partition(text)
        return found

    wait_until(shows_all_in_order, f"{texts} on the terminal")


class RedisPy(unittest.TestCase):
    def connect(self, *flags, **options):
        try:
            import redis
        except ImportError:
            raise AssertionError("redis-py is missing. Install it: apt-get install python3-redis")
        client = redis.Redis("127.0.0.1", Ours(self, *flags).port, **options)
        self.addCleanup(client.connection_pool.disconnect)
        return client

    def test_commands(self):
        client = self.connect()
        self.assertTrue(client.set("greeting", b"hi\0there", ex=1000))
        self.assertEqual(client.mget("greeting", "missing"), [b"hi\0there", None])
        self.assertEqual(client.incr("n"), 1)
        self.assertEqual(client.rpush("jobs", "one"), 1)
        self.assertEqual(client.blpop("jobs"), (b"jobs", b"one"))

    def test_replies_that_it_parses(self):
        client = self.connect("--requirepass", PASSWORD, "--slowlog-log-slower-than", "0",
                              password=PASSWORD, client_name="ann")
        client.set("a", 1)
        self.assertEqual(client.slowlog_get(1)[0]["command"], b"SET a 1")
        self.assertEqual(client.info()["db0"]["keys"], 1)
        self.assertEqual([each["name"] for each in client.client_list()], ["ann"])
        self.assertEqual(client.config_get("appendonly"), {"appendonly": "no"})
        with client.monitor() as monitor:
            client.get("a")
            seen = [monitor.next_command()["command"] for _ in range(3)]
        self.assertEqual(seen[1:], ["CLIENT SETNAME ann", "GET a"])


@functools.cache
def install_node_clients():
    folder = ROOT / "build" / "interop"
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copy(HERE / "package.json", folder)
    output_of(require("npm", "npm"), "install", "--ignore-scripts", "--no-audit", "--no-fund",
              cwd=folder)
    return folder / "node_modules"


class Node(unittest.TestCase):
    def use(self, library):
        environment = {**os.environ, "NODE_PATH": str(install_node_clients())}
        for password in [[], [PASSWORD]]:
            ours = Ours(self, *(f"--requirepass={each}" for each in password))
            output = output_of(require("node", "nodejs"), HERE / "clients.js", library,
                               str(ours.port), *password, env=environment)
            self.assertEqual(output, b"")
            client = ours.connect()
            client.ask(f"AUTH {PASSWORD}")
            self.assertEqual(client.ask("GET n").text(), b"2")

    def test_ioredis(self):
        self.use("ioredis")

    def test_node_redis(self):
        self.use("redis")
