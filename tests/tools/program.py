"""Runs the program that the environment names, in a folder of each test's own."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

PROGRAM = os.environ["PROGRAM"]


class ProgramTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name: str, contents: bytes) -> str:
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(contents)
        return name

    def call(self, *arguments: str, stdin: bytes = b"",
             status: int = 0) -> "subprocess.CompletedProcess[bytes]":
        result = subprocess.run([PROGRAM, *arguments], input=stdin, cwd=self.folder,
                                capture_output=True)
        self.assertEqual(result.returncode, status, result.stderr.decode(errors="replace"))
        return result

    def output(self, *arguments: str, stdin: bytes = b"", status: int = 0) -> str:
        return self.call(*arguments, stdin=stdin, status=status).stdout.decode()

    def assert_refused(self, message: str, *arguments: str) -> None:
        self.assertIn(message, self.call(*arguments, status=2).stderr.decode())
