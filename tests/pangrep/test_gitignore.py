"""--gitignore searches the files that git tracks or would offer to add."""

import os
import random

from support import Case, needs

ROUNDS = int(os.environ.get("PANGREP_ROUNDS", "1"))
GIT = ("unset XDG_CONFIG_HOME GIT_DIR GIT_INDEX_FILE GIT_WORK_TREE GIT_CONFIG_GLOBAL; "
       "export GIT_CONFIG_NOSYSTEM=1; set -e; ")
FOLDERS = ["a", "b", "ab", "lib"]
FILES = ["x.log", "y.c", "X.LOG", ".env", "x y", "z ", "#n", "!n", "é", "[a"]
PARTS = [*FOLDERS, *FILES[:-1], "\\[a", "*", "*", "**", "**", "*.log", "?", "a*",
         "[a-c]", "[!x]*", "[[:upper:]]*", "z\\ ", "\\#n", "\\!n", "*.c  "]


@needs("git")
class AsGit(Case):
    def expect_as_git(self, where: str = "top") -> None:
        theirs = self.shell(GIT + f"cd {where}; git ls-files -zco --exclude-standard")
        ours = self.shell(GIT + f"cd {where}; pangrep -rLZ --gitignore never || test $? = 1")
        self.assertEqual((theirs.status, ours.status, ours.err), (0, 0, b""))
        self.assertEqual(set(ours.out.split(b"\0")), set(theirs.out.split(b"\0")))

    def git(self, script: str) -> None:
        result = self.shell(GIT + script)
        self.assertEqual(result.status, 0, result.err)

    def test_random_patterns(self) -> None:
        chance = random.Random(9)
        self.git("git init -q top")
        for _ in range(150):
            folders = chance.choices(FOLDERS, k=chance.randrange(4))
            self.write("/".join(["top", *folders, chance.choice(FILES)]), "")

        def line() -> str:
            body = "/".join(chance.choices(PARTS, k=chance.choice([1, 1, 2, 3])))
            opening = chance.choice(["", "", "/", "!", "!/"])
            return opening + body + chance.choice(["", "", "/", "\r"])

        for _ in range(40 * ROUNDS):
            for name in ("top/.gitignore", "top/a/.gitignore", "top/a/b/.gitignore",
                         "top/.git/info/exclude", ".config/git/ignore"):
                self.write(name, "\n".join(line() for _ in range(chance.randrange(5))))
            self.expect_as_git()

    def test_tracked_files_are_searched_in_every_form_of_index(self) -> None:
        for name in (".env", "other.env", "build/kept/a", "build/kept/b", "build/c", "build.txt"):
            self.write(f"top/{name}", name)
        self.write("top/.gitignore", "\ufeff*.env\nbuild*\n")
        for form in ("sha1", "sha256"):
            self.git(f"cd top; rm -rf .git; git init -q --object-format={form}; "
                     "git add -f .env build/kept/a")
            for step in ("status", "add -fN build.txt", "update-index --index-version 4",
                         "update-index --split-index"):
                self.git(f"cd top; git {step}")
                self.expect_as_git()

    def test_settings_a_subfolder_and_a_further_work_tree(self) -> None:
        self.write(".gitconfig", "[include]\n\tpath = more ; note\n")
        self.write("more", '[Core] excludesfile = "~/my list" # note\n\tignoreCase\n')
        self.write("my list", "*.bak\n")
        self.git("git init -q top; cd top; echo /sub/a > .gitignore; echo b > .git/info/exclude; "
                 "git add .; git -c user.name=x -c user.email=x@example.org commit -qm x; "
                 "git worktree add -q ../second")
        for top in ("top", "second"):
            for name in ("a", "b", "c", "d.BAK"):
                self.write(f"{top}/sub/{name}", "")
            self.expect_as_git(top)
            self.expect_as_git(f"{top}/sub")


class Operands(Case):
    def test_what_is_named_is_searched(self) -> None:
        self.write(".gitignore", "*.log\nbuild\n")
        for name in ("a.log", "build/b", "build/c.log", ".git/d", "inner/.git/e", "inner/f.log"):
            self.write(name, "hit\n")
        self.expect(["-rl", "--gitignore", "hit", ".", "a.log", "build"], "",
                    "./inner/f.log\na.log\nbuild/b\n")

    def test_no_repository_is_needed(self) -> None:
        self.write("top/.gitignore", "*.log\n")
        self.write("top/sub/a.log", "hit\n")
        self.expect(["-r", "--gitignore", "hit", "top"], "", "", 1)
        self.expect(["-rh", "hit", "top"], "", "hit\n")
