"""Runs a real syslog-ng in the foreground, with all of its files in one folder."""

import os
import signal
import subprocess
import time
from pathlib import Path
from typing import Callable

SERIES = "3.38"
PATIENCE_SECONDS = 120


def quoted(text: str) -> str:
    """As a string in a configuration."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("`", "``") + '"'


class SyslogNg:
    """`root` is / or a folder that `fetch` made; `module` is libpandemonium-parser.so."""

    def __init__(self, root: Path, module: Path, folder: Path, configuration: str) -> None:
        self.folder = folder
        self.configure(configuration)
        libraries = root.resolve() / "usr/lib/syslog-ng"
        self.environment = {**os.environ, "LD_LIBRARY_PATH": str(libraries)}
        self.command = [
            str(root.resolve() / "usr/sbin/syslog-ng"), "--foreground", "--stderr", "--no-caps",
            f"--module-path={libraries / SERIES}:{module.resolve().parent}",
            f"--cfgfile={folder}/syslog-ng.conf", f"--persist-file={folder}/persist",
            f"--pidfile={folder}/pid", f"--control={folder}/control"]

    def configure(self, configuration: str) -> None:
        (self.folder / "syslog-ng.conf").write_text(
            f"@version: {SERIES}\noptions {{ use-dns(no); dns-cache(no); stats-freq(0); }};\n"
            + configuration, encoding="utf-8", errors="surrogateescape")

    def check(self) -> "subprocess.CompletedProcess[str]":
        return subprocess.run([*self.command, "--syntax-only"], env=self.environment,
                              cwd=self.folder, capture_output=True, text=True, check=False)

    def __enter__(self) -> "SyslogNg":
        with open(self.folder / "errors", "wb") as errors:
            self.process = subprocess.Popen([*self.command, "--worker-threads=4"],
                                            env=self.environment, cwd=self.folder, stderr=errors)
        try:
            self.wait_for_error("syslog-ng starting up")
        except BaseException:
            self.process.kill()
            self.process.wait()
            raise
        return self

    def __exit__(self, *exception: object) -> None:
        self.process.terminate()
        if self.process.wait() != 0:
            raise RuntimeError(f"status {self.process.returncode}:\n{self.errors()}")

    def reload(self) -> None:
        self.process.send_signal(signal.SIGHUP)

    def read(self, name: str) -> bytes:
        path = self.folder / name
        return path.read_bytes() if path.exists() else b""

    def append(self, name: str, data: bytes) -> None:
        with open(self.folder / name, "ab") as file:
            file.write(data)

    def errors(self) -> str:
        return self.read("errors").decode(errors="replace")

    def wait_until(self, is_done: Callable[[], bool]) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not is_done():
            if self.process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"syslog-ng ended or stalled:\n{self.errors()}")
            time.sleep(0.002)

    def wait_for_error(self, text: str, count: int = 1) -> None:
        self.wait_until(lambda: self.errors().count(text) >= count)

    def wait_for_lines(self, name: str, count: int) -> list[bytes]:
        self.wait_until(lambda: self.read(name).count(b"\n") >= count)
        return self.read(name).split(b"\n")[:-1]
