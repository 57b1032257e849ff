"""The Dask recipe, on a cluster of worker processes that are kept to loopback."""

import bz2
import gzip
import json
import lzma
import os
import signal
import subprocess
import sys
from collections import Counter
from pathlib import Path

from pandemonium import Set
from support import EXAMPLES, FolderTest, need_module

RULES = "login:/for %{USER:user} port %{INT:port:int}/\nfull:/disk full/i\nnever:/zzz/\n"
LINES = [("login", "Accepted key for amy port {}"), ("full", "é {} Disk FULL"), (None, "quiet {}")]


class DeadlySet(Set):
    """Kills the worker that scans it, once, in the middle of a file and after other files."""

    def scan(self, file):
        marks = Path(file).parents[2]
        with open(marks / f"files-of-{os.getpid()}", "a") as log:
            is_later_file = log.tell() > 0
            print(file, file=log)
        for count, pair in enumerate(super().scan(file)):
            if is_later_file and count == 100:
                try:
                    (marks / "killed").symlink_to(f"files-of-{os.getpid()}")
                    os.kill(os.getpid(), signal.SIGKILL)
                except FileExistsError:
                    pass
            yield pair


def run_with_a_death(folder):
    import dask
    import dask_logs

    lines = dask_logs.classify_folder(DeadlySet.from_files(folder / "rules", grok="builtin"),
                                      folder / "logs")
    with dask_logs.local_cluster(2) as cluster, dask_logs.Client(cluster):
        frame, counts = dask.compute(lines, dask_logs.count_by_rule(lines))
    json.dump({"rows": frame.values.tolist(), "counts": counts.to_dict()}, sys.stdout)


class Dask(FolderTest):
    def setUp(self):
        super().setUp()
        need_module("distributed")
        need_module("pandas")
        self.folder = self.folder.resolve()
        self.write("rules", RULES)
        self.write("logs/host0/empty", "")
        self.rows = []
        for index, compress in enumerate([bytes, gzip.compress, bz2.compress, lzma.compress] * 3):
            lines = [(rule, text.format(number)) for number in range(1, 500 + index)
                     for rule, text in [LINES[number * (number + index) // 5 % 3]]]
            path = self.write(f"logs/host{index % 2}/{index}.log",
                              compress("".join(text + "\n" for _, text in lines).encode()))
            self.rows += [
                [str(path), number, rule,
                 json.dumps({"user": "amy", "port": number} if rule == "login" else {}), text]
                for number, (rule, text) in enumerate(lines, 1) if rule]
        self.counts = {"login": 0, "full": 0, "never": 0} | Counter(row[2] for row in self.rows)

    def run_python(self, *arguments):
        here = Path(__file__).parent
        refused = self.write("refused", "")
        path = os.pathsep.join([str(here / "loopback_only"), str(here), *sys.path])
        output = subprocess.check_output(
            [sys.executable, *arguments], cwd=self.folder, text=True, timeout=400,
            env=os.environ | {"PYTHONPATH": path, "REFUSED_ADDRESSES": str(refused),
                              "PYTHONDONTWRITEBYTECODE": "1", "TMPDIR": str(self.folder)})
        self.assertEqual(refused.read_text(), "")
        return output

    def test_killing_a_worker_changes_nothing(self):
        result = json.loads(self.run_python(
            "-c", "import pathlib, test_dask; test_dask.run_with_a_death(pathlib.Path.cwd())"))
        self.assertEqual(result["counts"], self.counts)
        self.assertEqual(sorted(result["rows"]), sorted(self.rows))
        lost = (self.folder / "killed").read_text().splitlines()[-1]
        scans = Counter(line for log in self.folder.glob("files-of-*")
                        for line in log.read_text().splitlines())
        self.assertEqual(scans[lost], 2)

    def test_as_a_program(self):
        output = self.run_python(EXAMPLES / "dask_logs.py", "--workers", "1", "--grok", "builtin",
                                 "rules", "logs")
        self.assertEqual(output, "rule,lines\n" + "".join(
            f"{rule},{count}\n" for rule, count in self.counts.items()))
