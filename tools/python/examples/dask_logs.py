#!/usr/bin/env python3
"""Classifies a folder of logs, plain or compressed, on a Dask cluster, and counts for each rule.

Each file is one task without side effects, so Dask can run it again if its worker dies. Every
worker needs this package, and the folder under the same path.
"""

import argparse
import csv
import json
import logging
import os
import sys
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Iterable

import dask.dataframe
import pandas
from dask.distributed import Client, Nanny, Scheduler, SpecCluster

import pandemonium

Row = tuple[str, int, str, str, str]


def to_frame(rows: Iterable[Row], names: list[str]) -> pandas.DataFrame:
    frame = pandas.DataFrame(list(rows), columns=["file", "line", "rule", "fields", "text"])
    return frame.astype({"line": "int64", "rule": pandas.CategoricalDtype(names)})


def rule_names(rules: pandemonium.Set) -> list[str]:
    return list(dict.fromkeys(str(rule.name) for rule in rules.rules))


def classify_file(rules: pandemonium.Set, path: str) -> pandas.DataFrame:
    rows = ((path, number, str(match.rule), json.dumps(match.fields()), match.string)
            for number, match in rules.scan(path))
    return to_frame(rows, rule_names(rules))


def classify_folder(rules: pandemonium.Set, folder: Path) -> dask.dataframe.DataFrame:
    """A row for each line that a rule matches, with the first such rule and its fields as JSON."""
    paths = sorted(str(path) for path in folder.resolve().rglob("*") if not path.is_dir())
    if not paths:
        raise FileNotFoundError(f"no files in {folder}")
    # The rules go with each task. As a node of the graph they could be lost with a worker, and
    # Dask 2022.12 may then wait for them for ever.
    return dask.dataframe.from_map(partial(classify_file, rules), paths, label="classify",
                                   meta=to_frame([], rule_names(rules)), enforce_metadata=False)


def count_by_rule(lines: dask.dataframe.DataFrame) -> dask.dataframe.Series:
    return lines["rule"].value_counts(sort=False)


def local_cluster(workers: int) -> SpecCluster:
    """Worker processes that no other machine can reach, as it could LocalCluster's status pages."""
    loopback = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    worker = {"cls": Nanny, "options": dict(loopback, nthreads=1, silence_logs=logging.WARNING)}
    return SpecCluster(scheduler={"cls": Scheduler, "options": dict(loopback, port=0)},
                       workers=dict.fromkeys(range(workers), worker), silence_logs=logging.WARNING)


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__,
                                      formatter_class=argparse.RawDescriptionHelpFormatter)
    options.add_argument("rules", help="a file or folder of NAME:/pattern/flags")
    options.add_argument("folder", type=Path)
    options.add_argument("--grok", action="append", metavar="PATH", help="definitions, or builtin")
    options.add_argument("--scheduler", metavar="ADDRESS", help="default: a cluster on loopback")
    options.add_argument("--workers", type=int, default=os.cpu_count(), help="of that cluster")
    arguments = options.parse_args()
    try:
        rules = pandemonium.Set.from_files(arguments.rules, grok=arguments.grok)
        lines = classify_folder(rules, arguments.folder)
    except (OSError, pandemonium.PatternError) as error:
        sys.exit(str(error))
    with ExitStack() as stack:
        cluster = arguments.scheduler or stack.enter_context(local_cluster(arguments.workers))
        stack.enter_context(Client(cluster))
        counts = count_by_rule(lines).compute()
    csv.writer(sys.stdout, lineterminator="\n").writerows([("rule", "lines"), *counts.items()])


if __name__ == "__main__":
    main()
