"""Text as people have it: where pangrep differs from GNU grep on purpose."""

import codecs
import itertools
import json
import random

from support import Case, make_log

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

    def test_ascii_narrows_classes_and_case_but_not_characters(self) -> None:
        self.expect(["--ascii", "-o", r"\w+|\s|[[:alpha:]]"], "é密key\u00a0٣\n", "key\n")
        self.expect(["--ascii", "-cw", "key"], "密key密\n".encode() + b"\xe9key\nkeys\n", "2\n")
        self.expect(["--ascii", "-ix", "k|é|<.>"], "K\n\u212a\nÉ\n<密>\n", "K\n<密>\n")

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

    def test_utf16_after_nuls_is_not_called_clean_in_silence(self) -> None:
        lines = "a plain line\r\n" * 9 + "secret\r\n"
        for codec, nuls in itertools.product(("utf-16le", "utf-16be"), (100, 5_000, 1_000_000)):
            with self.subTest(codec=codec, nuls=nuls):
                self.write("log", bytes(nuls) + lines.encode(codec))
                self.assertIn(b"UTF-16 after a run of NULs", self.pangrep("secret", "log").err)
                self.expect(["--encoding", codec, "-c", "secret", "log"], "", "1\n")
        self.write("log", bytes(5_000) + b"a plain line\n" * 9)
        self.assertEqual(self.pangrep("secret", "log").err, b"")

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

    def test_names_mean_what_they_do_in_browsers(self) -> None:
        for label, codec, text in (
                ("Shift_JIS", "cp932", "C:\\~①"), ("latin1", "cp1252", "€“é"),
                ("ascii", "latin-1", "\x81é"), ("gb2312", "gb18030", "镕😀"),
                ("euc-kr", "cp949", "똠"), ("utf-16", "utf-16-le", "é"), ("tis-620", "cp874", "…ก"),
                ("x-mac-cyrillic", "mac-cyrillic", "Ж"), ("cp437", "cp437", "░")):
            self.expect(["--encoding", label, "-xF", text], f"{text}\n".encode(codec), f"{text}\n")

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


class Utf16Anywhere(Case):
    ORDERS = ("utf-16-le", "utf-16-be")

    def test_without_a_mark(self) -> None:
        for order, text in itertools.product(self.ORDERS, (
                "Ubuntu", "ok\r\n", "one\ntwo\n", "Ошибка входа\nда\n", "上海错误\r\n好\r\n")):
            with self.subTest(order, text=text):
                self.expect([""], text.encode(order), text.rstrip("\n") + "\n")

    def test_logs_that_change_back_and_forth(self) -> None:
        chance = random.Random(5)
        stock = ["ERROR appended later", "2024-01-01 10:00:00 ok", "user René failed", "start"]
        for _ in range(80):
            order, end = chance.choice([*zip(self.ORDERS, ["\r\n"] * 2), ("utf-16-le", "\n")])
            texts = ["".join(line + end for line in chance.choices(stock, k=chance.randint(1, 30)))
                     for _ in range(chance.randint(2, 5))]
            codes = [chance.choice([order, "utf-8"]) for _ in texts]
            joined = b"".join((chance.choice(["", "\ufeff"]) + text).encode(code)
                              for text, code in zip(texts, codes))
            self.expect(["^[A-Za-z2]"], joined, "".join(texts))

    def test_a_change_far_into_a_large_file(self) -> None:
        late = "ERROR é late\r\n"
        for size in (98_304 - 1, 98_304, 4 * 98_304 - 3, 2_000_000, 20 * 98_304 - 1):
            log = make_log(1, 100_000)[:size - 1] + b"\n"
            self.write("log", log + late.encode("utf-16-le") + b"plain text again\n" * 50_000)
            number = log.count(b"\n") + 1
            for threads in ("-j1", "-j3"):
                self.expect([threads, "-n", "ERROR é", "log"], "", f"{number}:{late}")
                self.expect([threads, "-c", "again", "log"], "", "50000\n")

    def test_other_scripts_are_not_taken_for_8_bit_text(self) -> None:
        chance = random.Random(6)
        scripts = [range(0x4E00, 0x9FA5), range(0x3041, 0x3097), range(0x0A05, 0x0A3A),
                   range(0x0D05, 0x0D3A), range(0xAC00, 0xD7A4), range(0x0400, 0x0460)]
        for order, script in itertools.product(self.ORDERS, scripts):
            letters = [chr(code) for code in chance.choices(script, k=60) if chr(code).isalpha()]
            letters += "上《… 1a" if script.start > 0x3000 else " 1a"
            text = "".join("".join(chance.choices(letters, k=chance.randrange(20))) + "\n"
                           for _ in range(3000)) + "中" * 400 + "\n"
            self.assertTrue(self.pangrep("", stdin=("\ufeff" + text).encode(order))
                            == (0, text.encode(), b""), (order, script))

    def test_binary_data_is_not_decoded(self) -> None:
        chance = random.Random(7)
        starts = [b"\xff\xfe", b"\xfe\xff", b"\xff\xfe\0\0"]
        for data in [*(start + chance.randbytes(200) + b"\0" for start in starts * 5),
                     b"ab\0\n", b"a\0b\0", b"one\0two\0\n\0", b"\xff\xd8\xff\xfe\0\x10JFIF"]:
            self.expect(["-ac", "secret"], data + b" secret\n", "1\n")

    def test_a_rule_that_names_nul_gets_the_bytes_and_a_note(self) -> None:
        result = self.pangrep("-ac", r"E\x00R", stdin="ERROR\n".encode("utf-16-le"))
        self.assertEqual(result[:2], (0, b"1\n"))
        self.assertIn(b"UTF-16", result.err)
        self.expect(["-c", r"[^\x00-\x7f]"], "ERROR é\n".encode("utf-16-le"), "1\n")


class Marks(Case):
    def test_joined_files_give_the_result_of_clean_ones(self) -> None:
        log = make_log(3, 60_000).decode()
        self.write("clean", log * 3)
        self.write("joined", ("\ufeff" + log) * 3 + "\ufeff")
        self.write("each", (log * 3).replace("\n", "\n\ufeff", 2000))
        for flags in ("-c", "-vn", "-o", "-n -C1 --which", "--color=always", "--not ^42"):
            arguments = [*flags.split(), "-e", r"^\w+ a", "-e", "^$", "-e", "^" + log.split()[0]]
            for name in ("joined", "each"):
                self.assertTrue(self.pangrep(*arguments, name) == self.pangrep(*arguments, "clean"))

    def test_only_a_pattern_that_names_it_sees_it(self) -> None:
        for spelling in ("\ufeff", r"^\x{FEFF}"):
            rules = ["-e", "^a", "-e", spelling, "-e", "^..b"]
            self.expect(["--which", *rules], "\ufeffab\nab\n", "1,2:\ufeffab\n1:ab\n")
            self.expect(["-ob", *rules], "x\n\ufeffab\n", "2:\ufeff\n5:a\n")
            self.expect(["-c", spelling], "a\n".encode("utf-16"), "1\n")
        self.expect(["--bytes", "-c", r"^\xEF\xBB\xBF"], "\ufeff", "1\n")

    def test_spans_count_from_the_text_that_is_shown(self) -> None:
        row = json.loads(self.pangrep("--json", "b", stdin="\ufeffab\n").out)
        self.assertEqual((row["offset"], row["text"], row["spans"][0]["start"]), (3, "ab", 1))


class TerminalEscapes(Case):
    def test_every_form_is_dropped(self) -> None:
        text = ("\33[1;38;5;9mred\33[0m\33[K "
                "\33]8;;http://x\33\\link\33]8;;\a \33(B\33[?25l\0337end\n")
        self.expect(["--strip-ansi", "-x", "red link end"], text, "red link end\n")
        self.write("long", text * 30_000)
        self.expect(["--strip-ansi", "-cx", "red link end", "long"], "", "30000\n")
        self.expect(["--strip-ansi", "k e"], text.encode("utf-16"), "red link end\n")

    def test_a_broken_one_swallows_nothing(self) -> None:
        self.expect(["--strip-ansi", ""], "a\33]secret\nb\33[1\nc\33\nd\33]e",
                    "asecret\nb1\nc\nde\n")


class LineEnds(Case):
    def test_cr_alone_ends_lines_where_there_is_no_lf(self) -> None:
        self.expect(["-nb", "^b$"], "a\rb\rc", "2:2:b\n")
        self.expect(["-c", "^b$"], "a\rb\r".encode("utf-16"), "1\n")
        self.expect(["-c", "^b$", self.write("log", "a\rb\r" * 300_000 + "b\r\n")], "", "300001\n")

    def test_beside_lf_it_gets_a_note_if_nothing_matches(self) -> None:
        result = self.pangrep("^b", stdin="a\rb\rc\rd\n")
        self.assertEqual(result[:2], (1, b""))
        self.assertIn(b"CR alone", result.err)
        self.expect(["^a"], "a\rb\rc\rd\n", "a\rb\rc\rd\n")

    def test_else_it_is_data(self) -> None:
        self.expect(["a.b"], "a\rb\n", "a\rb\n")
        self.expect([r"a\rb"], "a\rb", "a\rb\n")
        self.expect(["-U", "a.b"], "a\rb", "a\rb\n")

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
