"""What no client can bring about or see: accept's rare errors, and the work done in stopping."""
import re
import socket
import subprocess
import tempfile
import unittest

from launch import Process, stage_command, wait_until
from servers import Ours, strace
from wire import PATIENCE

# Those that accept(2) says to treat like EAGAIN.
PASSING = "ENETDOWN EPROTO ENOPROTOOPT EHOSTDOWN ENONET EHOSTUNREACH EOPNOTSUPP ENETUNREACH".split()

HELD_AT_EXIT = r"""
#include <malloc.h>
#include <stdio.h>
__attribute__((destructor)) static void tell(void) { printf("held %zu\n", mallinfo2().uordblks); }
"""


class Underneath(unittest.TestCase):
    def pauses_after(self, stage, error):
        """Has strace fail the first accept, and tells whether the server then slept."""
        tracer = strace("-e", "trace=/^(accept4?|p?poll)$",
                        "-e", f"inject=/^accept4?$:error={error}:when=1")
        server = Process(self.addCleanup, [*tracer, *stage_command(stage)])
        address = "127.0.0.1", server.announced_port("Echo")
        with socket.create_connection(address, PATIENCE) as client:
            client.sendall(b"x")
            self.assertEqual(client.recv(1), b"x")
            server.kill()
        trace = server.folder / "calls"
        wait_until(lambda: "+++ killed" in trace.read_text(), "strace to finish")
        calls = trace.read_text()
        self.assertIn("INJECTED", calls)
        return "poll(NULL" in calls

    def test_accept_pauses_only_for_a_lasting_error(self):
        for stage in range(1, 7):
            for error in [*PASSING, "ENOBUFS"]:
                with self.subTest(stage=stage, error=error):
                    self.assertEqual(self.pauses_after(stage, error), error not in PASSING)

    def test_stopping_does_not_visit_the_keys(self):
        library = f"{self.enterContext(tempfile.TemporaryDirectory())}/held.so"
        subprocess.run(["cc", "-shared", "-fPIC", "-o", library, "-xc", "-"], input=HELD_AT_EXIT,
                       text=True, check=True)
        server = Ours(self, under=["env", f"LD_PRELOAD={library}"])
        client = server.connect()
        client.send([b"MSET", *(b"%d" % (i // 2) for i in range(100000))])
        client.read()
        server.stop()
        self.assertGreater(int(re.findall(r"held (\d+)", server.log())[0]), 50000 * 16)
