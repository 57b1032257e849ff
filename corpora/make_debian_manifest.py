#!/usr/bin/env python3
"""Makes workloads for pan-bench from real rules and text in Debian's packages.

The packages are downloaded and unpacked, not installed, so this needs no root. Their files keep
their own licences. No counts are stored: pan-bench checks against its Aho-Corasick and PCRE2 rows.
"""

import argparse
import re
import subprocess
import tempfile
from pathlib import Path
from typing import Iterable

from manifest import Manifest

PACKAGES = ["logcheck-database", "fail2ban", "uap-core", "modsecurity-crs", "wamerican", "fortunes"]

SHAPES = [
    rb"\b[0-9]{1,3}(?:\.[0-9]{1,3}){3}:[0-9]{1,5}\b",
    rb"\b(?:[0-9a-f]{1,4}:){7}[0-9a-f]{1,4}\b",
    rb"[A-Za-z0-9._-]+@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)+",
    rb"\b[0-9A-F]{10,12}\b",
    rb"\b20[0-9]{2}-[01][0-9]-[0-3][0-9][T ][0-2][0-9]:[0-5][0-9]",
    rb"[A-Za-z0-9+/]{24,}={0,2}",
]


def unpack(root: Path) -> None:
    subprocess.run(["apt-get", "download", "-qq", *PACKAGES], cwd=root, check=True)
    for package in root.glob("*.deb"):
        subprocess.run(["dpkg-deb", "--extract", package, root], check=True)


def read_all(root: Path, pattern: str) -> bytes:
    files = sorted(path for path in root.glob(pattern) if path.is_file() and not path.is_symlink()
                   and path.suffix != ".dat")
    if not files:
        raise SystemExit(f"the packages no longer have {pattern}")
    return b"\n".join(path.read_bytes() for path in files)


def entries(text: bytes) -> list[bytes]:
    """The lines that are neither blank nor comments."""
    return [line for line in text.splitlines() if line.strip() and not line.startswith(b"#")]


def as_text(lines: Iterable[bytes]) -> bytes:
    return b"".join(line + b"\n" for line in lines)


def unquote(yaml_string: bytes) -> bytes:
    return yaml_string.replace(b"''", b"'")


def add_workloads(manifest: Manifest, root: Path) -> None:
    log = manifest.add_input("daemons.log", as_text(entries(
        read_all(root, "usr/lib/python3/dist-packages/fail2ban/tests/files/logs/*"))))
    agents = manifest.add_input("agents.txt", as_text(map(unquote, re.findall(
        rb"user_agent_string: '(.*)'", read_all(root, "usr/share/uap-core/tests/*.yaml")))))
    english = manifest.add_input("english.txt", read_all(root, "usr/share/games/fortunes/*"))

    dictionary = entries(read_all(root, "usr/share/dict/american-english"))
    for least in (10, 15):
        manifest.add_words(f"words-{least}", (word for word in dictionary if len(word) >= least),
                           english)
    phrases = entries(read_all(root, "usr/share/modsecurity-crs/rules/*.data"))
    manifest.add_words("waf-phrases", dict.fromkeys(phrases), agents, mode="caseless")

    manifest.add_regexes("logcheck", entries(read_all(root, "etc/logcheck/*.d*/*")), log)
    parsers = re.findall(rb"- regex: '(.*)'\s*(regex_flag: 'i')?",
                         read_all(root, "usr/share/uap-core/regexes.yaml"))
    manifest.add_regexes("agents", ((b"(?i)" if caseless else b"") + unquote(regex)
                                    for regex, caseless in parsers), agents)
    manifest.add_regexes("shapes", SHAPES, log)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, help="where to write manifest.tsv and its files")
    folder = parser.parse_args().folder
    with tempfile.TemporaryDirectory() as root:
        Path(root).chmod(0o755)
        try:
            unpack(Path(root))
        except (OSError, subprocess.CalledProcessError) as error:
            raise SystemExit(f"cannot get Debian's packages (run apt-get update?): {error}")
        add_workloads(Manifest(folder), Path(root))


if __name__ == "__main__":
    main()
