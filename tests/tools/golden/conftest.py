import pytest
from click.testing import CliRunner

from rotcheck.suite.cli import group


@pytest.fixture(scope="session")
def run():
    """The command line, in this process."""
    return lambda *words: CliRunner().invoke(group, list(map(str, words)), catch_exceptions=False)


@pytest.fixture(scope="session")
def golden(run, tmp_path_factory):
    """The path of a golden file, written once. Tests that alter one take a copy."""
    made = {}

    def write(*words, suffix="json", count=120):
        key = (words, suffix, count)
        if key not in made:
            made[key] = tmp_path_factory.mktemp("golden") / f"vectors.{suffix}"
            result = run("golden", *words, "--count", count, "--output", made[key])
            assert result.exit_code == 0, result.output
        return made[key]

    return write
