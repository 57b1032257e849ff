"""What the tests of the Python package share."""

import importlib
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "tools/python/examples"
sys.path.append(str(EXAMPLES))


def need_module(name):
    try:
        return importlib.import_module(name)
    except ImportError:
        raise unittest.SkipTest(f"{sys.executable} has no {name}") from None


def debian_path(package, path):
    """A file of a package. One that is not installed is fetched and unpacked, and runs nothing."""
    if Path("/", path).exists():
        return Path("/", path)
    downloads = Path(os.environ["DOWNLOADS"])
    if not (downloads / package).exists():
        with tempfile.TemporaryDirectory(dir=downloads) as folder:
            try:
                subprocess.run(["apt-get", "download", "-qq", package], cwd=folder, check=True)
                subprocess.run(["dpkg-deb", "--extract", *Path(folder).glob("*.deb"), "files"],
                               cwd=folder, check=True)
            except (OSError, subprocess.CalledProcessError) as error:
                raise unittest.SkipTest(f"cannot get {package}: {error}") from None
            Path(folder, "files").rename(downloads / package)
    return downloads / package / path


def seen(match):
    """What a match of re and one of ours must agree on."""
    return match and (match.regs, match.group(), match.groups(), match.groupdict())


def first_in_order(patterns, text):
    """What Set.search must give, from compiled re patterns."""
    for index, pattern in enumerate(patterns):
        if match := pattern.search(text):
            return index, seen(match)
    return None


def with_rule(match):
    return match and (match.rule, seen(match))


class FolderTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, name, data):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data if isinstance(data, bytes) else data.encode())
        return path
