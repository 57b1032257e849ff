"""The help, the man page, the completions and docs/pangrep.md agree on the options."""

import re

from support import PROJECT, Case, needs


class Manual(Case):
    def generate(self, kind: str) -> str:
        result = self.pangrep("--generate", kind)
        self.assertEqual((result.status, result.err), (0, b""))
        self.write(kind, result.out)
        return result.out.decode()

    def test_every_option_is_everywhere(self) -> None:
        names = set(re.findall(r"--[a-z][a-z-]+", self.pangrep("--help").out.decode()))
        self.assertGreater(len(names), 55)
        texts = [self.generate(kind).replace("\\-", "-") for kind in ("man", "bash", "zsh")]
        for text in [*texts, (PROJECT / "docs/pangrep.md").read_text("utf-8")]:
            self.assertEqual(names - set(re.findall(r"--[a-z][a-z-]+", text)), set())

    def test_version(self) -> None:
        self.assertRegex(self.pangrep("--version").out, rb"^pangrep \(Pandemonium\) \d+\.\d+")

    @needs("groff")
    def test_the_man_page_sets_without_warnings(self) -> None:
        self.generate("man")
        result = self.shell("groff -ww -man -Tascii -P-cbou man")
        self.assertEqual(result.err, b"")
        self.assertIn(b"-e, --regexp=PATTERN", result.out)

    def test_bash_completes(self) -> None:
        self.generate("bash")
        for words, offered in (("--count-", "--count-by-pattern"), ("--color = al", "always"),
                               ("-d re", "read recurse"), ("--color --js", "--json"), ("-f -", "")):
            result = self.shell(f"source ./bash; COMP_WORDS=(pangrep {words}); "
                                "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _pangrep; "
                                'echo "${COMPREPLY[*]}"')
            self.assertEqual(result, (0, offered.encode() + b"\n", b""))

    @needs("zsh")
    def test_zsh_gets_one_sound_word_for_each_option(self) -> None:
        self.generate("zsh")
        result = self.shell("zsh -fc '_arguments() { print -rl -- $@[3,-2] }; source ./zsh'")
        self.assertIn(b"*--directories=[", result.out)
        for word in result.out.splitlines():
            self.assertRegex(word, rb"^\*--?[\w-]+(\+|=|=-)?\[[^][]+\](::?[A-Z]+:[^:]+)?$")
