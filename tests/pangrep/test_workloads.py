"""Every rule's count on real rule sets, where a folder of workloads stands beside the project."""

import csv
import unittest

from support import PROJECT, Case

WORKLOADS = PROJECT.parent / "shared/workloads"


@unittest.skipUnless(WORKLOADS.is_dir(), f"skipped: no {WORKLOADS}")
class Workloads(Case):
    def test_counts_of_the_regex_workloads(self) -> None:
        manifest = (WORKLOADS / "manifest.tsv").read_text("utf-8").splitlines()
        for row in csv.DictReader(manifest, delimiter="\t"):
            if row["kind"] != "regex":
                continue
            with self.subTest(row["name"]):
                result = self.pangrep("-s", "--count-by-pattern",
                                      "--bytes" if row["mode"] == "bytes" else "-P",
                                      "-f", str(WORKLOADS / row["patterns"]),
                                      str(WORKLOADS / row["input"]))
                self.assertEqual((result.status, result.err), (0, b""))
                counts = [line.split(b"\t")[0] for line in result.out.split(b"\n")[:-1]]
                wanted = (WORKLOADS / f"expected/{row['name']}.txt").read_bytes().split()
                self.assertTrue(counts == wanted)
