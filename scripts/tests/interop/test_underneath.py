"""What no client can bring about or see: accept's rare errors, and the work done in stopping."""
import re
import signal
import socket
import subprocess
import unittest

from servers import ROOT, Ours, require, scratch_folder, wait_until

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
        folder = scratch_folder(self)
        flags = ["--redis-port", "0"] if stage.name.startswith("06") else []
        server = subprocess.Popen(
            [require("strace", "strace"), "-D", "-o", folder / "calls",
             "-e", "trace=/^(accept4?|p?poll)$", "-e", f"inject=/^accept4?$:error={error}:when=1",
             stage / "server", "--port", "0", *flags],
            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        with server:
            try:
                port = next(line for line in server.stdout if "Echo on" in line).split()[-1]
                with socket.create_connection(("127.0.0.1", int(port)), 30) as client:
                    client.sendall(b"x")
                    self.assertEqual(client.recv(1), b"x")
            finally:
                server.send_signal(signal.SIGKILL)
        wait_until(lambda: "+++ killed" in (folder / "calls").read_text(), "strace to finish")
        calls = (folder / "calls").read_text()
        self.assertIn("INJECTED", calls)
        return "poll(NULL" in calls

    def test_accept_pauses_only_for_a_lasting_error(self):
        for stage in sorted(ROOT.glob("0[1-6]-*")):
            for error in [*PASSING, "ENOBUFS"]:
                with self.subTest(stage=stage.name, error=error):
                    self.assertEqual(self.pauses_after(stage, error), error not in PASSING)

    def test_stopping_does_not_visit_the_keys(self):
        library = scratch_folder(self) / "held.so"
        subprocess.run(["cc", "-shared", "-fPIC", "-o", library, "-xc", "-"], input=HELD_AT_EXIT,
                       text=True, check=True)
        server = Ours(self, under=["env", f"LD_PRELOAD={library}"])
        client = server.connect()
        client.send([b"MSET", *(b"%d" % (i // 2) for i in range(100000))])
        client.read()
        server.stop()
        self.assertGreater(int(re.findall(r"held (\d+)", server.log())[0]), 50000 * 16)
