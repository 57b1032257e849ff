#!/usr/bin/env python3
"""Races pandemonium() against regexp-parser() in syslog-ng, from a file to a file.

Each turn is a new process, which sees the log once. The clock runs from when the log is written to
the file that syslog-ng follows until the verdict on its last line is out, so it leaves out
start-up. The two parsers' verdicts must agree on every line.
"""

import argparse
import statistics
import sys
import tempfile
import time
from pathlib import Path

from foreground import SyslogNg, quoted

# Large batches make syslog-ng itself as fast as it goes, for both parsers.
CONFIGURATION = """
destination verdicts { file("out" template("${verdict:--}") flush-lines(1000)); };
log {
    source { file("in" flags(no-parse) follow-freq(0.005) log-fetch-limit(1000)
                  log-iw-size(100000)); };
    if { %s rewrite { set("+" value("verdict")); }; };
    destination(verdicts);
    flags(flow-control);
};
"""


def run_turn(root: Path, module: Path, parser: str, log: bytes) -> tuple[float, bytes]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "in").touch()
        (folder / "out").touch()
        lines = log.count(b"\n")
        with SyslogNg(root, module, folder, CONFIGURATION % parser) as daemon:
            start = time.perf_counter()
            daemon.append("in", log)
            daemon.wait_until(lambda: (folder / "out").stat().st_size >= lines)
            return lines / (time.perf_counter() - start), daemon.read("out")


def main() -> int:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("patterns", type=Path, help="a file with a pattern on each line")
    options.add_argument("log", type=Path)
    options.add_argument("--root", type=Path, default=Path("build/syslog-ng"),
                         help="where syslog-ng is unpacked, or / for the system's")
    options.add_argument("--module", type=Path,
                         default=Path("build/lib/syslog-ng/libpandemonium-parser.so"))
    options.add_argument("--turns", type=int, default=5)
    given = options.parse_args()

    patterns = given.patterns.read_bytes().splitlines()
    listed = " ".join(quoted(line.decode(errors="surrogateescape")) for line in patterns if line)
    parsers = {
        "regexp-parser": f"parser {{ regexp-parser(patterns({listed})); }};",
        "pandemonium": f"parser {{ pandemonium(rules({quoted(str(given.patterns.resolve()))}) "
                       "form(list)); };",
        "no parser": ""}
    log = b"".join(line + b"\n" for line in given.log.read_bytes().splitlines() if line)
    rates: dict[str, list[float]] = {name: [] for name in parsers}
    verdicts = {}
    for _ in range(given.turns):
        for name, parser in parsers.items():
            rate, verdicts[name] = run_turn(given.root, given.module, parser, log)
            rates[name].append(rate)
        if verdicts["pandemonium"] != verdicts["regexp-parser"]:
            print("bench.py: the parsers disagree on which lines match", file=sys.stderr)
            return 1

    print(f"{verdicts['pandemonium'].count(b'+')} of {len(verdicts['pandemonium'])} lines match")
    for name, measured in rates.items():
        median = statistics.median(measured)
        print(f"{name:14}{median:10,.0f} messages/s ({min(measured):,.0f} to {max(measured):,.0f})"
              f"{median / statistics.median(rates['regexp-parser']):7.1f}x")
    return 0


if __name__ == "__main__":
    sys.exit(main())
