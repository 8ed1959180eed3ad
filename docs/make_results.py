"""Rewrites docs/results/ from default runs. Needs all that the tests and `tox -e heavy` need."""

import argparse
import json
import re
import shlex
import subprocess
import sys
import tempfile
import tomllib
from dataclasses import dataclass, replace
from fnmatch import fnmatch
from importlib.metadata import version
from pathlib import Path

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT / "tests"))

import toolchains  # noqa: E402

FOLDER = ROOT / "docs" / "results"
EXTRAS = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["optional-dependencies"]
PINS = dict(pin.split("==") for pin in EXTRAS["test"] + EXTRAS["heavy"] if "==" in pin)
DISTRIBUTIONS = {
    "spatialmath": "spatialmath-python",
    "cv2": "opencv-python-headless",
    "trimesh.transformations": "trimesh",
}
BUILT_IN = "scipy transforms3d pytransform3d pyquaternion numpy-quaternion spatialmath ahrs pyglm"
HEAVY = "cv2 jaxlie kornia mujoco orix quaternionic roma transformations trimesh.transformations"
OLDER = [("pytransform3d", "3.16.0"), ("pytransform3d", "3.15.0"), ("pyquaternion", "0.9.2")]
OLDER_THREE = ["0.177.0", "0.126.1", "0.93.0"]
CGLM = "0.8.8"  # Debian 12's
COMPILE = "c++ -std=c++17 -I/usr/include/eigen3 examples/eigen/eigen_subject.cpp -o eigen_subject"
INDEX = """# Results

Each page is the report of a default run, on x86-64 Linux with Python {python} and NumPy {numpy}.
Last digits, and findings that go through LAPACK, may differ on another machine. Errors and warnings
are counted by cause, not by function. [Coverage](coverage.md) says how much is checked.

`python docs/make_results.py --python .tox/heavy` rewrites these pages; a pattern such as `'scipy*'`
picks some.

| library | through | functions | not checked | errors | warnings |
|---|---|---|---|---|---|
"""


@dataclass
class Run:
    title: str
    setup: str
    shown: str  # the arguments as a reader would type them
    arguments: list[str]
    directory: Path = ROOT
    through: str = "adapter and discovery"

    @property
    def page(self):
        return self.title.lower().replace(" ", "-") + ".md"


def from_pypi(name, release=None, python=None):
    distribution = DISTRIBUTIONS.get(name, name)
    pin = f"{distribution}=={release or PINS[distribution]}"
    python = toolchains.old_release_python(pin) if release else python
    arguments = [name, "--python", str(python)] if python else [name]
    return Run(f"{name} {pin.partition('==')[2]}", f"pip install {pin}", name, arguments)


def from_npm(name, release, prefix=""):
    pin, subject = f"{name}@{release}", prefix + name
    folder = toolchains.npm_directory(pin)
    return Run(f"{name} {release}", f"npm install {pin}", subject, [subject], folder)


def discovered(run):
    return replace(run, through="discovery")


def runs(heavy_python):
    yield from map(from_pypi, BUILT_IN.split())
    yield from (from_npm(*pin) for pin in toolchains.NPM_PINS.items())
    yield from (discovered(from_pypi(name, python=heavy_python)) for name in HEAVY.split())
    npm = dict(pin.split("@") for pin in toolchains.NPM_HEAVY)
    yield discovered(from_npm("wgpu-matrix", npm["wgpu-matrix"]))
    yield discovered(from_npm("quaternion", npm["quaternion"], "npm:"))
    header, firmware = str(toolchains.cglm_header()), "examples/firmware/attitude.c"
    yield discovered(Run(f"cglm {CGLM}", "apt-get install libcglm-dev", header, [header]))
    yield discovered(Run("firmware example", 'pip install ".[c]"', firmware, [firmware]))
    yield from (from_pypi(*release) for release in OLDER)
    yield from (from_npm("three", release) for release in OLDER_THREE)
    program = shlex.quote(str(toolchains.eigen_example()))
    for title, flag in (("", ""), (" FromTwoVectors", " --from-two-vectors")):
        shown = f"--command {shlex.quote('./eigen_subject' + flag)}"
        arguments = ["--command", program + flag]
        yield Run(f"Eigen {{version}}{title}", COMPILE, shown, arguments, through="adapter")


def report(run):
    """The text report without its timing, and the JSON one."""
    with tempfile.TemporaryDirectory() as scratch:
        data = Path(scratch, "report.json")
        command = [sys.executable, "-m", "rotcheck.suite", "check", *run.arguments]
        command += ["--format", f"json={data}"]
        done = subprocess.run(command, cwd=run.directory, capture_output=True, text=True)
        if done.returncode > 1:
            sys.exit(done.stderr)
        return re.sub(r", [\d.]+ s\n", "\n", done.stdout, count=1), json.loads(data.read_text())


def write_page(run):
    """Returns its row of the index."""
    text, data = report(run)
    run = replace(run, title=run.title.format(version=data["version"]))
    commands = f"```sh\n{run.setup}\nrotcheck check {run.shown}\n```"
    (FOLDER / run.page).write_text(f"# {run.title}\n\n{commands}\n\n```text\n{text}```\n")
    functions = len({function["name"] for function in data["functions"]})
    errors = sum(cause["severity"] == "error" for cause in data["causes"])
    counts = functions, len(data["unchecked"]), errors, len(data["causes"]) - errors
    return f"| [{run.title}]({run.page}) | {run.through} | {' | '.join(map(str, counts))} |\n"


def write_index(row):
    """With this row in place of any for the same page."""
    index = FOLDER / "README.md"
    rows = [line for line in index.read_text().splitlines(True) if line.startswith("| [")]
    by_page = {re.search(r"\((.*)\)", line)[1]: line for line in [*rows, row]}
    heading = INDEX.format(python=sys.version.split()[0], numpy=version("numpy"))
    index.write_text(heading + "".join(sorted(by_page.values(), key=str.lower)))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("patterns", nargs="*", default=["*"], help="of the pages to rewrite")
    parser.add_argument("--python", type=Path, help="the environment with the heavy libraries")
    options = parser.parse_args()
    for run in runs(options.python and options.python.absolute()):
        if any(fnmatch(run.page, pattern) for pattern in options.patterns):
            write_index(row := write_page(run))
            print(row, end="", flush=True)


if __name__ == "__main__":
    main()
