"""pip, offline and outside the checkout. The libraries are compiled once, without optimisation."""

import os
import shutil
import subprocess
import sys
import tarfile
import unittest
import zipfile

import pandemonium
from support import ROOT, FolderTest, need_module

USE = """
import importlib.metadata, pandemonium
assert importlib.metadata.version("pandemonium") == pandemonium.__version__
print(pandemonium.__file__, pandemonium.Set({"n": "(?P<x>b+)"}).search("éabb").span("x"))
"""
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"} | {
    "CMAKE_ARGS": "-DCMAKE_BUILD_TYPE=None", "PIP_CONFIG_FILE": os.devnull, "PIP_NO_INDEX": "1",
    "PIP_NO_CACHE_DIR": "1", "PIP_DISABLE_PIP_VERSION_CHECK": "1", "PYTHONDONTWRITEBYTECODE": "1"}
# Stands in for cmake -S SOURCE -B BUILD, with the package that the main build has made.
READY_MADE = '#!/bin/sh\n[ "$1" = --build ] || { mkdir "$4/python" && cp -RL "%s" "$4/python"; }\n'


class Packaging(FolderTest):
    def setUp(self):
        super().setUp()
        need_module("pip")
        self.environment = dict(ENVIRONMENT)
        self.call(sys.executable, "-m", "venv", "--without-pip", "venv")
        self.python = self.folder / "venv/bin/python"

    def call(self, *command, cwd=None):
        result = subprocess.run(command, cwd=cwd or self.folder, env=self.environment, text=True,
                                capture_output=True)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        return result.stdout

    def install_and_use(self, *arguments, cwd=None):
        self.call(sys.executable, "-m", "pip", "--python", self.python, "install", *arguments,
                  cwd=cwd)
        self.assertRegex(self.call(self.python, "-c", USE), r"/venv/lib/.* \(2, 4\)")

    def test_the_checkout_with_a_ready_made_module(self):
        cmake = self.write("bin/cmake", READY_MADE % pandemonium.__path__[0])
        cmake.chmod(0o755)
        self.environment["PATH"] = f"{cmake.parent}:{os.environ['PATH']}"
        self.install_and_use("--no-build-isolation", ".", cwd=ROOT)

    @unittest.skipUnless(shutil.which("git"), "needs git")
    def test_an_sdist_in_git_and_its_wheel(self):
        name = self.call(sys.executable, "-c",
                         f"import backend; print(backend.build_sdist({str(self.folder)!r}))",
                         cwd=ROOT / "tools/python").strip()
        with tarfile.open(self.folder / name) as archive:
            archive.extractall(self.folder)
        source = self.folder / name.removesuffix(".tar.gz")
        for command in ("init", "add .", "-c user.name=test -c user.email= commit -m Test"):
            self.call("git", *command.split(), cwd=source)
        self.call(sys.executable, "-m", "pip", "wheel", f"git+{source.as_uri()}")
        shutil.rmtree(source)
        [wheel] = self.folder.glob("pandemonium-*-cp311-abi3-*.whl")
        self.install_and_use(wheel)
        with zipfile.ZipFile(wheel) as files:
            self.assertLess({"pandemonium/py.typed", "pandemonium/_native.pyi"},
                            set(files.namelist()))
            module = files.extract("pandemonium/_native.abi3.so", self.folder)
        self.assertNotIn("glp_", self.call("nm", "--dynamic", module))
        self.assertEqual(self.call("nm", "--dynamic", "--defined-only", module).split()[2:],
                         ["PyInit__native"])
