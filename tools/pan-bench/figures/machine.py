"""Keeps, for each section of the figures, the machine that measured it and how long that took."""

import os
import platform
import re
import subprocess
from pathlib import Path

from results import read_rows
from tables import markdown

COLUMNS = ["section", "seconds", "machine"]
LIBRARIES = {"PCRE2": "libpcre2-8", "Vectorscan": "libhs", "RE2": "re2"}
VECTOR_FLAGS = {"avx2": "AVX2", "avx512bw": "AVX-512 BW", "avx512_vbmi2": "VBMI2", "asimd": "NEON"}


def version_of(package: str) -> str:
    answer = subprocess.run(["pkg-config", "--modversion", package], capture_output=True, text=True)
    return answer.stdout.strip() or "of an unknown version"


def describe() -> str:
    processor = Path("/proc/cpuinfo").read_text()
    model = re.search(r"^model name\s*: (.*)", processor, re.MULTILINE)
    flags = set(processor.split())
    vectors = [name for flag, name in VECTOR_FLAGS.items() if flag in flags]
    guest = ", in a virtual machine" if "hypervisor" in flags else ""
    libraries = ", ".join(f"{name} {version_of(package)}" for name, package in LIBRARIES.items())
    return (f"{model[1] if model else platform.machine()} ({', '.join(vectors)}), "
            f"{os.cpu_count()} logical cores{guest}; {libraries}")


def read_runs(path: Path) -> dict[str, list[str]]:
    rows = read_rows(path) if path.exists() else []
    return {row.columns["section"]: [row.columns[name] for name in COLUMNS] for row in rows}


def record(path: Path, section: str, seconds: str) -> None:
    runs = read_runs(path) | {section: [section, seconds, describe()]}
    path.write_text("".join("\t".join(row) + "\n" for row in [COLUMNS, *runs.values()]))


def table(path: Path) -> str:
    sections: dict[str, list[str]] = {}
    for section, seconds, machine in read_runs(path).values():
        sections.setdefault(machine, []).append(f"`{section}` ({seconds} s)")
    return markdown(["machine", "sections, and how long each ran"],
                    ([machine, ", ".join(names)] for machine, names in sections.items()), words=2)
