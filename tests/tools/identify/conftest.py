import json
from importlib.resources import files

import jsonschema
import numpy as np
import pytest
from click.testing import CliRunner

from rotcheck.suite.cli import group

SCHEMA = json.loads((files("rotcheck.suite") / "schemas" / "identify.json").read_text())
VALIDATOR = jsonschema.Draft202012Validator(SCHEMA)


@pytest.fixture
def rng():
    return np.random.default_rng(2024)


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs the command in a scratch folder. Arrays are saved as a.txt and b.txt."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, digits="%.6f"):
        words = []
        for name, argument in zip("ab" + "_" * len(arguments), arguments, strict=False):
            if isinstance(argument, np.ndarray):
                np.savetxt(f"{name}.txt", argument.reshape(len(argument), -1), digits)
                argument = f"{name}.txt"
            words.append(argument)
        return CliRunner().invoke(group, ["identify", *words], catch_exceptions=False)

    return run


@pytest.fixture
def identify(run):
    """The JSON document, with the exit code added as "exit"."""

    def identify(*arguments, **options):
        result = run(*arguments, "--format", "json", **options)
        document = json.loads(result.stdout)
        VALIDATOR.validate(document | {"matches": document["matches"][:3]})
        return document | {"exit": result.exit_code}

    return identify
