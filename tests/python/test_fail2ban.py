"""fail2ban's filters on its sample logs, against re. Only its readers of filters and dates run."""

import json
import logging
import re
import sys
import unittest
import warnings
from contextlib import suppress

from pandemonium import Set
from support import debian_path, first_in_order, need_module, with_rule

OPTIONS = re.compile(r"^#+ ?filterOptions:(.+)$", re.MULTILINE)


def option_sets(log):
    """The modes in which fail2ban's own tests run a filter."""
    found = [{}]
    for text in OPTIONS.findall(log):
        value = json.loads(text)
        found += value if isinstance(value, list) else [value]
    return [{key: value for key, value in options.items() if not key.startswith("test.")}
            for options in found]


class Filters(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        package = debian_path("fail2ban", "usr/lib/python3/dist-packages/fail2ban")
        cls.configuration = debian_path("fail2ban", "etc/fail2ban")
        cls.logs = package / "tests/files/logs"
        sys.path.append(str(package.parent))
        logging.disable()
        with warnings.catch_warnings(action="ignore"):
            cls.Reader = need_module("fail2ban.client.filterreader").FilterReader
            cls.Regex = need_module("fail2ban.server.failregex").Regex
            cls.Dates = need_module("fail2ban.server.datedetector").DateDetector

    def read_filter(self, name, log):
        """Its distinct patterns, and its detector of dates."""
        patterns = {}
        dates = self.Dates()
        for options in option_sets(log):
            reader = self.Reader(name, "jail", options, basedir=str(self.configuration))
            reader.read()
            reader.getOptions({})
            settings = {key: value if verb == "multi-set" else [value]
                        for verb, _, key, value, *_ in reader.convert()}
            multiline = int(settings.get("maxlines", [1])[0]) > 1
            for key in ("addfailregex", "addignoreregex", "prefregex"):
                for text in settings.get(key, []):
                    patterns[self.Regex(text, multiline=multiline)._regexObj] = key
            if not options:
                for line in "".join(settings.get("datepattern", [])).splitlines():
                    with suppress(ValueError):  # it has that template already
                        dates.appendTemplate(line.strip())
        if not dates.templates:
            dates.addDefaultTemplate()
        return patterns, dates

    def subjects(self, log, patterns, dates):
        """As fail2ban gives them: lines without their date, the content of each, and runs."""
        lines = []
        for line in log.split("\n"):
            if line and not line.startswith("#"):
                date = dates.matchTime(line)[0]
                lines.append((line[:date.start(1)] + line[date.end(1):] if date else line) + "\n")
        contents = [match.groupdict().get("content") for pattern, key in patterns.items()
                    if key == "prefregex" for line in lines if (match := pattern.search(line))]
        runs = ["".join(lines[start:start + 3]) for start in range(len(lines))]
        return list(dict.fromkeys(filter(None, lines + contents + runs)))

    def test_every_filter(self):
        filters = rules = matches = 0
        for path in sorted(self.logs.iterdir()):
            if not (self.configuration / "filter.d" / f"{path.name}.conf").exists():
                continue
            log = path.read_text("utf-8", "surrogateescape")
            patterns, dates = self.read_filter(path.name, log)
            ours = Set(list(patterns))
            subjects = self.subjects(log, patterns, dates)
            for text, match in zip(subjects, ours.search_many(subjects)):
                with self.subTest(filter=path.name, text=text):
                    self.assertEqual(with_rule(match), first_in_order(patterns, text))
                    self.assertEqual(
                        sorted((each.rule, each.regs)
                               for each in ours.finditer(text, overlapping=True)),
                        [(index, each.regs) for index, pattern in enumerate(patterns)
                         for each in pattern.finditer(text)])
                matches += match is not None
            filters += 1
            rules += len(patterns)
        print(f"{filters} filters, {rules} patterns, {matches} subjects that match")
        self.assertGreater(filters, 80)
        self.assertGreater(matches, 1000)
