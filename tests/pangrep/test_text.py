"""Text as people have it: where pangrep differs from GNU grep on purpose."""

import codecs

from support import Case

MARKED = {
    "utf-8": codecs.BOM_UTF8, "utf-16-le": codecs.BOM_UTF16_LE, "utf-16-be": codecs.BOM_UTF16_BE,
    "utf-32-le": codecs.BOM_UTF32_LE, "utf-32-be": codecs.BOM_UTF32_BE,
}


class Unicode(Case):
    def test_is_the_default_in_any_locale(self) -> None:
        self.expect(["-io", r"\bÉ\w+"], "xété été\n", "été\n")

    def test_bytes_turns_it_off(self) -> None:
        self.expect(["--bytes", "-x", ".."], "é\néé\n", "é\n")
        self.expect(["--bytes", "-i", "É"], "é\n", "", 1)

    def test_stray_bytes_are_windows_1252_and_kept(self) -> None:
        log = "user René failed\ncafé 5€\n".encode("cp1252")
        self.expect(["user .* failed"], log, b"user Ren\xe9 failed\n")
        self.expect(["-obi", "CAFÉ|€"], log, b"17:caf\xe9\n23:\x80\n")

    def test_stray_bytes_in_rule_files(self) -> None:
        self.write("rules", b"caf\xe9\n")
        for syntax in ("-P", "-F", "-E"):
            self.expect([syntax, "-f", "rules"], "café\ncafe\n", "café\n")


class Encodings(Case):
    def test_marked_input_and_rules(self) -> None:
        for name, mark in MARKED.items():
            with self.subTest(name):
                self.expect(["^é😀$"], mark + "é😀\r\nno\n".encode(name), "é😀\r\n")
                self.write("rules", mark + "^é\r\nb$\r\n".encode(name))
                self.expect(["-f", "rules"], "é\nab\nc\n", "é\nab\n")

    def test_offsets_count_a_utf8_mark(self) -> None:
        self.expect(["-b", "^."], codecs.BOM_UTF8 + b"a\nb\n", "3:a\n5:b\n")
        self.write("large", codecs.BOM_UTF8 + b"a\n" + b"....\n" * 300_000 + b"a")
        self.expect(["-nb", "^a", "large"], "", "1:3:a\n300002:1500005:a\n")

    def test_characters_split_between_reads(self) -> None:
        self.write("long", ("😀x\n" * 60_000).encode("utf-16"))
        self.expect(["-cx", "😀x", "long"], "", "60000\n")

    def test_named_encodings(self) -> None:
        for name in ("koi8-r", "shift_jis", "utf-16be"):
            self.expect(["--encoding", name, "-i", "ошибка"], "ОШИБКА\n".encode(name), "ОШИБКА\n")
        self.expect_error(self.pangrep("--encoding", "klingon", "a"), "klingon")

    def test_rule_files_are_decoded_only_if_they_are_not_utf8(self) -> None:
        for name in ("gbk", "utf-16le"):
            for saved_as in (name, "utf-8"):
                self.write("rules", "错误\n".encode(saved_as))
                self.expect(["--encoding", name, "-f", "rules"], "错误\n".encode(name), "错误\n")

    def test_none_keeps_the_mark(self) -> None:
        self.expect(["--encoding=none", "-c", r"^\x{feff}"], codecs.BOM_UTF8 + b"a\n", "1\n")

    def test_bad_units_are_reported_and_hide_nothing(self) -> None:
        text = "a\ud800b\nc\n".encode("utf-16", "surrogatepass") + b"d"
        result = self.pangrep(".", stdin=text)
        self.assertEqual(result.out.decode(), "a\ufffdb\nc\n\ufffd\n")
        self.expect_error(result, "(standard input): invalid UTF-16", "byte 4")

    def test_unmarked_utf16_rules_are_refused(self) -> None:
        self.write("rules", "error\n".encode("utf-16-le"))
        self.expect_error(self.pangrep("-f", "rules"), "rules:", "UTF-16")


class LineEnds(Case):
    def test_cr_lf_ends_a_line(self) -> None:
        self.expect(["-x", "-F", "done"], "done\r\ndone\n", "done\r\ndone\n")
        self.expect(["-o", "d.*"], "done\r\n", "done\n")
        self.expect(["-c", "^$"], "\r\n\n", "2\n")

    def test_a_pattern_that_names_cr_sees_it(self) -> None:
        self.expect(["-n", r"\r$"], "a\nb\r\n", "2:b\r\n")

    def test_binary_makes_cr_data(self) -> None:
        self.expect(["-U", "done$"], "done\r\ndone\n", "done\n")
        self.expect(["-UF", "-f", self.write("rules", "a\r\n")], "a\r\na\n", "a\r\n")

    def test_rule_files_with_cr_alone(self) -> None:
        self.expect(["-f", self.write("rules", "a\rb\r")], "a\nb\nc\n", "a\nb\n")

    def test_empty_rule_lines_count_only_under_x(self) -> None:
        self.write("rules", "a\n\n\r\n")
        self.expect(["-f", "rules"], "a\n\nb\n", "a\n")
        self.expect(["-x", "-f", "rules"], "a\n\nb\n", "a\n\n")
        self.expect(["-e", ""], "a\n\n", "a\n\n")
