"""A report says which rotcheck checked which source, and with what."""

import hashlib
import json
from importlib.metadata import version

import pytest

from commands import rotcheck
from toolchains import require

SUBJECTS = {
    "py": (
        "from helper import SIGNS\ndef quat_conj(q):\n    return q * SIGNS\n",
        {"helper.py": "SIGNS = [1, -1, -1, -1]\n"},
        "NumPy",
    ),
    "mjs": (
        'import { SIGNS } from "./helper.mjs";\n'
        "export const conjugateQuat = (q) => q.map((x, n) => x * SIGNS[n]);\n",
        {"helper.mjs": "export const SIGNS = [1, -1, -1, -1];\n"},
        "Node.js",
    ),
    "c": (
        '#include "a helper.h"\nvoid quat_conj(const double q[4], double r[4]) {\n'
        "  for (int n = 0; n < 4; n++) r[n] = q[n] * SIGNS[n];\n}\n",
        {"a helper.h": "static const double SIGNS[] = {1, -1, -1, -1};\n"},
        "-O1",
    ),
}


@pytest.mark.parametrize("suffix", SUBJECTS)
def test_a_report_names_its_sources_and_what_ran_them(tmp_path, suffix):
    source, others, runtime = SUBJECTS[suffix]
    if suffix != "py":
        require("cc" if suffix == "c" else "node")
    files = {f"lib.{suffix}": source, **others}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    flags = ["--seed", "3", "--samples", "20", *(["--cflags=-O1"] if suffix == "c" else [])]
    formats = ["--format", "json", "--format", "html=page.html"]
    run = rotcheck("check", f"lib.{suffix}", *flags, *formats, cwd=tmp_path)
    provenance = json.loads(run.stdout)["provenance"]
    digests = {name: hashlib.sha256(text.encode()).hexdigest() for name, text in files.items()}
    assert (provenance["rotcheck"], provenance["sources"]) == (version("rotcheck"), digests)
    assert runtime in provenance["runtime"] and provenance["options"]["seed"] == 3
    page = (tmp_path / "page.html").read_text()
    assert all(text in page for text in (*digests.values(), runtime))
    assert str(tmp_path) not in run.stdout + page


@pytest.mark.parametrize("suffix", ["json", "yaml", "csv", "h"])
def test_a_golden_file_names_its_rotcheck(tmp_path, suffix):
    path = tmp_path / f"v.{suffix}"
    assert rotcheck("golden", "matrix", "quat:wxyz", "--count", 5, "--output", path).returncode == 0
    assert version("rotcheck") in path.read_text().partition("provenance")[2][:50]
