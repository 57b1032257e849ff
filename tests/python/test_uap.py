"""The ua-parser project's own tests, from Debian's uap-core, through the example parser."""

import json
import subprocess
import sys
import unittest

from support import EXAMPLES, debian_path, need_module


class UserAgents(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.yaml = need_module("yaml")
        cls.folder = debian_path("uap-core", "usr/share/uap-core")
        cls.parsers = need_module("user_agents").load_parsers(cls.folder / "regexes.yaml")

    def check(self, part, name, at_least):
        loader = getattr(self.yaml, "CSafeLoader", self.yaml.SafeLoader)
        cases = self.yaml.load((self.folder / "tests" / name).read_bytes(), loader)["test_cases"]
        self.assertGreater(len(cases), at_least)
        for case in cases:
            result = self.parsers[part].parse(case["user_agent_string"])
            self.assertEqual(result, {field: case[field] or None for field in result}, case)

    def test_ua(self):
        self.check("user_agent", "test_ua.yaml", 1000)

    def test_os(self):
        self.check("os", "test_os.yaml", 400)

    def test_device(self):
        self.check("device", "test_device.yaml", 15000)

    def test_as_a_program(self):
        output = subprocess.check_output(
            [sys.executable, EXAMPLES / "user_agents.py", "--rules", self.folder / "regexes.yaml"],
            input=b"curl/7.88.1\r\n")
        self.assertEqual(json.loads(output)["user_agent"],
                         {"family": "curl", "major": "7", "minor": "88", "patch": "1"})
