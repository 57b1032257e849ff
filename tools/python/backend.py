"""The build backend that pip calls (PEP 517): CMake builds the package, and this packs it.

It needs no other Python package, so it works offline with or without build isolation. It writes
nothing into the checkout; setuptools would write into build/, which is CMake's.
CMAKE_ARGS gives further options for CMake.
"""

import base64
import hashlib
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
PYTHON_TAG = "cp311-abi3"  # as Py_LIMITED_API in native/python.h
SOURCES = ["CMakeLists.txt", "LICENSE", "README.md", "pyproject.toml", "bouma2", "cmake",
           "docs/python.md", "grammar", "pandemonium", "tools/python"]
NEEDS = ("building pandemonium needs a C compiler, make, CMake, re2c, PCRE2 and Python's headers. "
         "On Debian: apt-get install gcc libc6-dev make cmake re2c libpcre2-dev python3-dev")


def version() -> str:
    return str(re.findall(r"project\(\w+ VERSION (\S+)",
                          (ROOT / "CMakeLists.txt").read_text("utf-8"))[0])


def stem() -> str:
    return f"{PROJECT['name']}-{version()}"


def metadata() -> bytes:
    fields = {"Metadata-Version": "2.1", "Name": PROJECT["name"], "Version": version(),
              "Summary": PROJECT["description"], "License": PROJECT["license"]["text"],
              "Requires-Python": PROJECT["requires-python"],
              "Description-Content-Type": "text/markdown"}
    head = "".join(f"{name}: {value}\n" for name, value in fields.items())
    return f"{head}\n".encode() + (ROOT / PROJECT["readme"]).read_bytes()


def build_package() -> dict[str, bytes]:
    """The package's files, by their names in the wheel."""
    if shutil.which("cmake") is None:
        sys.exit(f"cmake is missing: {NEEDS}")
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
    with tempfile.TemporaryDirectory() as build:
        configure = ["cmake", "-S", str(HERE), "-B", build, "-DCMAKE_BUILD_TYPE=Release",
                     f"-DPAN_PYTHON_INCLUDE_DIR={sysconfig.get_path('include')}",
                     *shlex.split(os.environ.get("CMAKE_ARGS", ""))]
        if subprocess.call(configure) or subprocess.call(["cmake", "--build", build, "-j", jobs]):
            sys.exit(f"the build failed: {NEEDS}")
        return {f"pandemonium/{path.name}": path.read_bytes()
                for path in sorted(Path(build, "python", "pandemonium").iterdir())
                if path.is_file()}


def record_line(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(data)}\n"


def build_wheel(wheel_directory: str, config_settings: Any = None,
                metadata_directory: str | None = None) -> str:
    tag = f"{PYTHON_TAG}-{re.sub(r'[-.]', '_', sysconfig.get_platform())}"
    info = f"{stem()}.dist-info"
    files = build_package()
    files[f"{info}/METADATA"] = metadata()
    files[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    files[f"{info}/WHEEL"] = ("Wheel-Version: 1.0\nGenerator: pandemonium\n"
                              f"Root-Is-Purelib: false\nTag: {tag}\n").encode()
    record = "".join(record_line(name, data) for name, data in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    wheel_name = f"{stem()}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory, wheel_name), "w") as wheel:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return wheel_name


def build_sdist(sdist_directory: str, config_settings: Any = None) -> str:
    name = f"{stem()}.tar.gz"
    with tarfile.open(Path(sdist_directory, name), "w:gz") as archive:
        for source in SOURCES:
            archive.add(ROOT / source, f"{stem()}/{source}",
                        filter=lambda entry: None if "__pycache__" in entry.name else entry)
        info = tarfile.TarInfo(f"{stem()}/PKG-INFO")
        info.size = len(metadata())
        archive.addfile(info, io.BytesIO(metadata()))
    return name
