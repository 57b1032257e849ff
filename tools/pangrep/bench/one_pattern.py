"""One pattern against ripgrep, with the same output: everyday jobs, and hard patterns."""

import os
import random
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple, Optional

from timing import ENVIRONMENT, Bench, Command, medians, table

LOG_BYTES = 50_000_000
ADDRESS = r"\d+\.\d+\.\d+\.\d+"
SESSION = r"session \w+ for user"


class Job(NamedTuple):
    flags: str
    pattern: str
    path: str
    input_name: str
    pattern_name: Optional[str] = None  # for one that is too long to show


def output_of(command: Command, ordered: bool) -> list[bytes]:
    done = subprocess.run(command, capture_output=True, env=ENVIRONMENT, check=False)
    if done.returncode > 1:
        raise SystemExit(f"{command[0]} failed: {done.stderr.decode(errors='replace')}")
    lines = [line for line in done.stdout.split(b"\n") if line != b"0"]  # ripgrep leaves 0 out
    return lines if ordered else sorted(lines)


def row_of(bench: Bench, job: Job) -> list[str]:
    flags = job.flags.split()
    is_tree = "-r" in flags
    ours = [bench.pangrep, *flags, "--no-decompress", "-e", job.pattern, job.path]
    theirs = [bench.ripgrep, "-uu", *(flag for flag in flags if flag != "-r"), "-e", job.pattern,
              job.path]
    if output_of(ours, not is_tree) != output_of(theirs, not is_tree):
        raise SystemExit(f"the outputs differ: {job.flags} {job.pattern[:60]}")
    our_time, their_time = medians([ours, theirs])
    return [f"`{job.flags}`", job.pattern_name or f"`{job.pattern}`", job.input_name,
            f"{our_time * 1000:.1f}", f"{their_time * 1000:.1f}", f"{our_time / their_time:.2f}"]


def table_of(bench: Bench, jobs: list[Job]) -> str:
    head = ["options", "pattern", "input", "pangrep", "ripgrep", "pangrep / ripgrep"]
    return table(head, [row_of(bench, job) for job in jobs], 3)


def copy_sources(bench: Bench) -> str:
    copy = bench.scratch / "sources"
    for path in bench.tree.rglob("*.py"):
        target = copy / path.relative_to(bench.tree)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, target)
    os.sync()
    return str(copy)


def everyday(bench: Bench) -> str:
    log = bench.repeated("alarms", LOG_BYTES), "50 MB log"
    small = bench.write("small", Path(log[0]).read_bytes()[:10_000]), "10 kB log"
    sources = copy_sources(bench), "Python's `.py` files"
    library = str(bench.tree), "all its library"
    return table_of(bench, [
        Job("-j1 -c", "segfault", *small),
        Job("-j1 -c", "segfault", *log),
        Job("-j1 -c", SESSION, *log),
        Job("-j1 -c", ADDRESS, *log),
        Job("-j1", "Exception", *log),
        Job("-j1", "INFO", *log),
        Job("-j1 -n", SESSION, *log),
        Job("-j1 -o", "INFO", *log),
        Job("-j1 -o", SESSION, *log),
        Job("-j1 -o", ADDRESS, *log),
        Job("-j2 -o", ADDRESS, *log),
        Job("-r", "segfault", *sources),
        Job("-r -n", r"def \w+_file", *sources),
        Job("-r -al", "segfault", *library),
    ])


def hard(bench: Bench) -> str:
    chance = random.Random(1)
    digits = "".join(f"{chance.randbytes(15_000).hex()} www.example.org\n" for _ in range(100))
    english = bench.repeated("words-10", 10_000_000)
    joined = Path(english).read_text("utf-8").replace("\n", " ")
    long_lines = "".join(joined[at:at + 1_000_000] + "\n" for at in range(0, 3_000_000, 1_000_000))
    words = chance.sample(bench.workloads["words-10"].rules.read_text("utf-8").split(), 1500)
    pii = bench.workloads["pii"]
    # A counted repeat, then a list of domains. ripgrep 13 refuses a quote with a backslash.
    url = pii.rules.read_text("utf-8").splitlines()[134].replace('\\"', '"')
    return table_of(bench, [
        Job("-j1 -o", r"([a-z0-9-]+\.)+[a-z]{2,}", bench.write("hex", digits.encode()),
            "30 kB lines of hex"),
        Job("-j1 -o", ".{0,200}word.{0,200}", bench.write("long", long_lines.encode()),
            "1 MB lines"),
        Job("-j1 -o", "|".join(words), english, "10 MB of English", "1,500 alternatives"),
        Job("-j1 -c", url, str(pii.text), "the input of `pii`", "rule 135 of `pii`"),
        Job("-j1 -c", r"\w{15}", bench.repeated("russian", 10_000_000), "10 MB of Russian"),
    ])
