"""`rotcheck adapters` and `rotcheck init`."""

import json
import math
from importlib import metadata

import jsonschema
import numpy as np
import pytest
from click.testing import CliRunner

from rotcheck.suite.base.errors import UsageError
from rotcheck.suite.cli import adapters, init
from toolchains import ROOT, require


def invoke(module, *arguments):
    return CliRunner().invoke(module.command, list(map(str, arguments)), catch_exceptions=False)


def test_adapters_gives_a_version_or_how_to_install(write, monkeypatch, tmp_path):
    write("node_modules/three/package.json", '\ufeff{"version": "0.1.2"}')
    write("plug-2.0.dist-info/METADATA", "Name: plug\nVersion: 2.0\n")
    write("plug-2.0.dist-info/entry_points.txt", "[rotcheck.adapters]\nmine = plug\n")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    invoke(adapters, "--format", "json", "--output", "list.json")
    document = json.loads((tmp_path / "list.json").read_text())
    jsonschema.validate(document, json.loads((ROOT / "suite/schemas/adapters.json").read_text()))
    versions = {entry["name"]: entry["version"] for entry in document["adapters"]}
    assert versions["spatialmath"] == metadata.version("spatialmath-python")
    assert (versions["three"], versions["gl-matrix"], versions["mine"]) == ("0.1.2", None, "2.0")
    text = invoke(adapters).output
    assert "npm install gl-matrix" in text and "from plug 2.0" in text
    assert text.count("needs no library") == 4


@pytest.mark.parametrize("name", ["mine.py", "mine.mjs"])
def test_the_starter_runs_as_written(start, call, tmp_path, name):
    if name.endswith(".mjs"):
        require("node")
    assert "rotcheck check" in invoke(init, tmp_path / name).output
    subject = start(tmp_path / name)
    assert len(subject.info.functions) == 4 and not subject.info.notes
    q = call(subject, np.array([[math.pi / 2, 0, math.pi / 2]]), "euler_to_quat").outputs
    m = call(subject, q, "quat_to_matrix").outputs
    np.testing.assert_allclose(m[0], [0, 0, 1, 1, 0, 0, 0, 1, 0], atol=1e-15)  # Rz(90) Rx(90)


def test_init_never_overwrites(write, tmp_path):
    mine = write("mine.py", "precious")
    for path, words in (
        (mine, "exists already"),
        (tmp_path / "a.txt", r"must end in \.py or \.mjs"),
        (tmp_path / "no" / "a.py", "cannot write"),
    ):
        with pytest.raises(UsageError, match=words):
            invoke(init, path)
    assert mine.read_text() == "precious"
