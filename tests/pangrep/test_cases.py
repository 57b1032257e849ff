"""Kinds of fault that other search tools have had, as the model-written cases of cases.jsonl."""

import json
from pathlib import Path

from support import Case


class KnownFaults(Case):
    def test_every_case(self) -> None:
        rows = Path(__file__).with_name("cases.jsonl").read_bytes().splitlines()
        self.assertGreater(len(rows), 70)
        for case in map(json.loads, rows):
            with self.subTest(case["kind"]):
                rules = [word for pattern in case["patterns"] for word in ("-e", pattern)]
                text = case["input"] if "input" in case else bytes.fromhex(case["input_hex"])
                result = self.pangrep(*case["flags"], *(rules or ["-f", self.write("empty", "")]),
                                      stdin=text)
                self.assertEqual(result[:2], (case["status"], case["stdout"].encode()))
