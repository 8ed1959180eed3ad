"""Rewrites docs/results/ from default runs. Needs all that the tests need."""

import json
import re
import shlex
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT / "tests"))

import toolchains  # noqa: E402

DISTRIBUTIONS = {"spatialmath": "spatialmath-python"}
PINNED = "scipy transforms3d pytransform3d pyquaternion numpy-quaternion spatialmath ahrs pyglm"
OLDER = [("pytransform3d", "3.16.0"), ("pytransform3d", "3.15.0"), ("pyquaternion", "0.9.2")]
OLDER_THREE = ["0.177.0", "0.126.1", "0.93.0"]
COMPILE = "c++ -std=c++17 -I/usr/include/eigen3 examples/eigen/eigen_subject.cpp -o eigen_subject"
INDEX = """# Results

Each page is the report of a default run, on x86-64 Linux with Python {python} and NumPy {numpy}.
Last digits, and findings that go through LAPACK, may differ on another machine. The counts are of
causes, not of functions. `python docs/make_results.py` rewrites these pages.

| library | functions | errors | warnings |
|---|---|---|---|
"""


@dataclass
class Run:
    title: str
    setup: str
    shown: str  # the arguments as a reader would type them
    arguments: list[str]
    directory: Path = ROOT


def from_pypi(name, release=None):
    distribution = DISTRIBUTIONS.get(name, name)
    pin = f"{distribution}=={release or version(distribution)}"
    python = ["--python", toolchains.old_release_python(pin)] if release else []
    return Run(f"{name} {pin.partition('==')[2]}", f"pip install {pin}", name, [name, *python])


def from_npm(name, release):
    pin = f"{name}@{release}"
    return Run(
        f"{name} {release}", f"npm install {pin}", name, [name], toolchains.npm_directory(pin)
    )


def runs():
    yield from map(from_pypi, PINNED.split())
    scipy, aligned = from_pypi("scipy"), "examples/scipy_align_vectors.py"
    yield Run(f"{scipy.title} align_vectors", scipy.setup, aligned, [aligned])
    yield from (from_pypi(*release) for release in OLDER)
    yield from (from_npm(*pin) for pin in toolchains.NPM_PINS.items())
    yield from (from_npm("three", release) for release in OLDER_THREE)
    program = shlex.quote(str(toolchains.eigen_example()))
    for title, flag in (("", ""), (" FromTwoVectors", " --from-two-vectors")):
        shown = f"--command {shlex.quote('./eigen_subject' + flag)}"
        yield Run(f"Eigen {{version}}{title}", COMPILE, shown, ["--command", program + flag])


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


def main():
    folder = ROOT / "docs" / "results"
    folder.mkdir(exist_ok=True)
    rows = []
    for run in runs():
        text, data = report(run)
        title = run.title.format(version=data["version"])
        page = title.lower().replace(" ", "-") + ".md"
        commands = f"```sh\n{run.setup}\nrotcheck check {run.shown}\n```"
        (folder / page).write_text(f"# {title}\n\n{commands}\n\n```text\n{text}```\n")
        functions = len({function["name"] for function in data["functions"]})
        errors = sum(cause["severity"] == "error" for cause in data["causes"])
        rows.append(
            f"| [{title}]({page}) | {functions} | {errors} | {len(data['causes']) - errors} |\n"
        )
        print(rows[-1], end="", flush=True)
    heading = INDEX.format(python=sys.version.split()[0], numpy=version("numpy"))
    (folder / "README.md").write_text(heading + "".join(sorted(rows, key=str.lower)))


if __name__ == "__main__":
    main()
