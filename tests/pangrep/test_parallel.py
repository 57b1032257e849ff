"""The recipes of docs/parallel.md, run as written with the real GNU parallel on this machine."""

import gzip
import re

from support import PROJECT, Case, make_log, needs


def recipe(heading: str) -> str:
    page = (PROJECT / "docs/parallel.md").read_text("utf-8")
    found = re.search(rf"^## {heading}\n.*?^```sh\n(.*?)^```", page, re.MULTILINE | re.DOTALL)
    assert found is not None, heading
    return found.group(1).replace("--block 256M", "--block 100k")


@needs("parallel")
class Recipes(Case):
    def setUp(self) -> None:
        super().setUp()
        self.write("rules.txt", "rare\n^42\\b\nnever\tseen\nrare\n")
        self.write("big.log", make_log(1, 6000) + b"no match\n" * 25_000 + b"rare, with no end")
        self.write("logs/a b.log", make_log(2, 900))
        self.write("logs/none.log", "nothing\n")
        self.write("logs/old.log.gz", gzip.compress(make_log(3, 900)))

    def expect_same(self, script: str, single_run: str) -> None:
        wanted = self.shell(single_run)
        self.assertEqual(wanted.status, 0)
        self.assertEqual(self.shell("set -o pipefail\n" + script), wanted)

    def test_by_file(self) -> None:
        self.expect_same(recipe("By file"), "pangrep -n --which -f rules.txt logs/*")

    def test_by_block(self) -> None:
        self.expect_same(recipe("By block"), "pangrep --which -f rules.txt big.log")

    def test_counts(self) -> None:
        single_run = "pangrep --count-by-pattern -f rules.txt"
        self.expect_same(recipe("Counts for each rule"),
                         f"{single_run} logs/*; {single_run} big.log")

    def test_an_error_is_not_taken_for_no_match(self) -> None:
        self.write("logs/cut.gz", gzip.compress(b"rare\n")[:-4])
        self.assertNotEqual(self.shell(recipe("By file")).status, 0)
