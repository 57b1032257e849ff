"""Kinds of fault that other search tools have had, as model-written cases in .jsonl files."""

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

    def test_every_case_with_files(self) -> None:
        rows = Path(__file__).with_name("file_cases.jsonl").read_bytes().splitlines()
        self.assertGreater(len(rows), 25)
        for case in map(json.loads, rows):
            with self.subTest(case["kind"]):
                self.setUp()
                for name, content in case["files"].items():
                    self.write(name, bytes.fromhex(content))
                result = self.pangrep(*case["args"], stdin=bytes.fromhex(case.get("stdin_hex", "")))
                if "message" in case:
                    self.assertIn(case["message"].encode(), result.err)
                elif "or_message" not in case or case["or_message"].encode() not in result.err:
                    self.assertEqual(result[:2],
                                     (case["status"], bytes.fromhex(case["stdout_hex"])))
