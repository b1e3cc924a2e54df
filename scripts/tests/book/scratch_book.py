"""A tiny book in a temporary folder, on which the real command is run.

The real book shows that the tools pass what is right. These tests show that they can fail.
"""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import book


class BookTest(unittest.TestCase):
    def setUp(self) -> None:
        self.root = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, name: str, text: str) -> None:
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        (self.root / name).write_text(text, encoding="utf-8")

    def read(self, name: str) -> str:
        return (self.root / name).read_text(encoding="utf-8")

    def edit(self, name: str, old: str, new: str) -> None:
        self.assertIn(old, self.read(name))
        self.write(name, self.read(name).replace(old, new))

    def run_tool(self, action: str, status: int, patience: int = 30) -> str:
        result = subprocess.run([sys.executable, book.__file__, action],
                                cwd=self.root, env=os.environ | {"PATIENCE": str(patience)},
                                capture_output=True, text=True)
        self.assertEqual((result.returncode, result.stderr), (status, ""), result.stdout)
        return result.stdout

    def passes(self, *actions: str) -> None:
        for action in actions:
            self.run_tool(action, 0)

    def fails(self, action: str, message: str, patience: int = 30) -> None:
        self.assertIn(message, self.run_tool(action, 1, patience))
