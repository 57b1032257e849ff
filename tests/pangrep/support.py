"""What the tests of pangrep share: a scratch folder, and ways to run it and GNU grep."""

import os
import random
import select
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import IO, Any, Mapping, NamedTuple, Optional, Sequence, Union

PANGREP = os.environ["PANGREP"]
PROJECT = Path(__file__).resolve().parents[2]
PATIENCE = 120  # seconds; it ends a hang, and says nothing of speed

Text = Union[str, bytes]


class Result(NamedTuple):
    status: int
    out: bytes
    err: bytes


def as_bytes(text: Text) -> bytes:
    return text.encode() if isinstance(text, str) else text


def environment(extra: Optional[Mapping[str, str]] = None) -> dict[str, str]:
    ignored = ("GREP_COLOR", "GREP_COLORS", "NO_COLOR", "POSIXLY_CORRECT")
    kept = {name: value for name, value in os.environ.items() if name not in ignored}
    return {**kept, "LC_ALL": "C", "TERM": "xterm", **(extra or {})}


def needs(*programs: str) -> Any:
    missing = [name for name in programs if shutil.which(name) is None]
    return unittest.skipIf(missing, f"not installed: {' '.join(missing)}")


def make_log(seed: int, lines: int) -> bytes:
    """Short lines in which "rare" is seldom and the other words are common."""
    chance = random.Random(seed)
    words = ["alpha", "Beta", "gamma_1", "beta", "42", "a", "", "alphabet", "-", "x" * 70]
    stock = [" ".join(chance.choices(words, k=chance.randrange(6))) for _ in range(300)]
    chosen = chance.choices(stock + ["a rare beta"], k=lines)
    return "".join(line + "\n" for line in chosen).encode()


class Case(unittest.TestCase):
    """Each test runs in an empty folder of its own."""

    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name: str, content: Text) -> str:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(as_bytes(content))
        return name

    def execute(self, command: Sequence[Text], stdin: Text = b"",
                env: Optional[Mapping[str, str]] = None) -> Result:
        done = subprocess.run(command, input=as_bytes(stdin), capture_output=True, cwd=self.folder,
                              env=environment(env), timeout=PATIENCE, check=False)
        return Result(done.returncode, done.stdout, done.stderr)

    def pangrep(self, *arguments: Text, stdin: Text = b"",
                env: Optional[Mapping[str, str]] = None) -> Result:
        return self.execute([PANGREP, *arguments], stdin, env)

    def shell(self, script: str) -> Result:
        path = os.path.dirname(PANGREP) + os.pathsep + os.environ["PATH"]
        return self.execute(["bash", "-c", script], env={"PATH": path, "HOME": str(self.folder)})

    def start(self, *arguments: str, **streams: Any) -> "subprocess.Popen[bytes]":
        pipes: dict[str, Any] = {name: subprocess.PIPE for name in ("stdin", "stdout", "stderr")}
        process = subprocess.Popen([PANGREP, *arguments], cwd=self.folder, env=environment(),
                                   **{**pipes, **streams})
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def send(self, pipe: Optional[IO[bytes]], data: bytes) -> None:
        assert pipe is not None
        pipe.write(data)
        pipe.flush()

    def receive(self, pipe: Optional[IO[bytes]]) -> bytes:
        assert pipe is not None
        self.assertTrue(select.select([pipe], [], [], PATIENCE)[0])
        return os.read(pipe.fileno(), 4096)

    def expect(self, arguments: Sequence[Text], stdin: Text, out: Text, status: int = 0) -> None:
        self.assertEqual(self.pangrep(*arguments, stdin=stdin), (status, as_bytes(out), b""))

    def expect_error(self, result: Result, *parts: str) -> None:
        self.assertEqual(result.status, 2, result.err)
        for part in parts:
            self.assertIn(part.encode(), result.err)

    def expect_as_gnu(self, arguments: Sequence[str], stdin: Text = b"",
                      env: Optional[Mapping[str, str]] = None, messages: bool = True) -> None:
        theirs = self.execute(["grep", *arguments], stdin, env)
        ours = self.pangrep(*arguments, stdin=stdin, env=env)
        self.assertEqual(ours[:2], theirs[:2], arguments)
        if messages:
            self.assertEqual(ours.err.replace(b"pangrep:", b"grep:"), theirs.err, arguments)
