"""What tests need besides Python: npm packages, old releases from PyPI, and the Eigen example.

Each is built once, under .cache/ in the checkout, and shared by all pytest-xdist workers.
"""

import hashlib
import json
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import venv
from pathlib import Path

import pytest

from folders import ROOT

CACHE = ROOT / ".cache"
EIGEN_SOURCE = ROOT / "examples" / "eigen" / "eigen_subject.cpp"
_MANIFEST = json.loads((ROOT / "tests" / "node" / "package.json").read_text())
NPM_PINS = _MANIFEST["dependencies"]
NPM_HEAVY = [f"{name}@{version}" for name, version in _MANIFEST["devDependencies"].items()]
_INCLUDE_FOLDERS = ("/usr/include", "/usr/local/include", "/opt/homebrew/include")
_BUILD_SECONDS = 300


def unavailable(reason):
    """Skips the test; in CI nothing may be skipped."""
    if os.environ.get("CI"):
        pytest.fail(f"{reason}, and CI is set")
    pytest.skip(reason)


def require(tool):
    """The path of a program such as node, npm or c++."""
    return shutil.which(tool) or unavailable(f"{tool} is not installed")


def npm_directory(*packages):
    """A directory to run in, with packages such as "three@0.93.0"; by default, the pinned ones."""
    require("node")
    npm = require("npm")
    packages = packages or [f"{name}@{version}" for name, version in NPM_PINS.items()]

    def build(folder):
        (folder / "package.json").write_text('{"private": true}')
        options = ["--ignore-scripts", "--no-audit", "--no-fund", "--no-package-lock"]
        _download([npm, "install", *options, *packages], folder)

    return _cached("npm-" + "+".join(sorted(packages)), build)


def old_release_path(requirement):
    """A folder for PYTHONPATH with a release such as "pyquaternion==0.9.2", and nothing else."""

    def build(folder):
        pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-compile"]
        _download([*pip, "--target", ".", requirement], folder)

    return _cached(f"pypi-{sys.implementation.cache_tag}-{requirement}", build)


def old_release_python(requirement):
    """An interpreter for --python: this environment's packages, with that release before them."""
    packages = [entry for entry in sys.path if entry.endswith("-packages")]
    folders = "\n".join([str(old_release_path(requirement)), *packages])

    def build(folder):
        venv.create(folder, symlinks=os.name != "nt")
        packages = sysconfig.get_path("purelib", "venv", {"base": str(folder)})
        Path(packages, "release.pth").write_text(folders + "\n")

    folder = _cached(f"python-{_digest(folders)}", build)
    return str(folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))


def eigen_example():
    """The path of the compiled example."""
    compiler = require("c++")
    folders = [Path(folder, "eigen3") for folder in _INCLUDE_FOLDERS]
    include = next(filter(Path.is_dir, folders), None) or unavailable("Eigen is not installed")

    def build(folder):
        command = [compiler, "-std=c++17", f"-I{include}", EIGEN_SOURCE, "-o", "eigen"]
        subprocess.run(command, cwd=folder, check=True, timeout=_BUILD_SECONDS)

    text = EIGEN_SOURCE.read_text() + (ROOT / "adapters" / "workers" / "rotcheck.h").read_text()
    return _cached(f"eigen-{_digest(text)}", build) / "eigen"


def cglm_header():
    """The path of the header that includes all of cglm."""
    require("cc")
    headers = [Path(folder, "cglm", "cglm.h") for folder in _INCLUDE_FOLDERS]
    return next(filter(Path.is_file, headers), None) or unavailable("cglm is not installed")


def _cached(name, build):
    """Builds aside and renames, so that a folder is whole or absent even if two workers race."""
    folder = CACHE / name.replace("/", "_")
    if not folder.is_dir():
        CACHE.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=CACHE) as scratch:
            draft = Path(scratch, "draft")
            draft.mkdir()
            build(draft)
            try:
                draft.rename(folder)
            except OSError:
                if not folder.is_dir():
                    raise
    return folder


def _download(command, folder):
    try:
        subprocess.run(
            command, cwd=folder, capture_output=True, text=True, check=True, timeout=_BUILD_SECONDS
        )
    except subprocess.SubprocessError as error:
        unavailable(f"cannot get {command[-1]} from its registry: {str(error.stderr)[-300:]}")


def _digest(text):
    return hashlib.sha256(text.encode()).hexdigest()[:12]
