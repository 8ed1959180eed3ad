"""[tool.rotcheck] in pyproject.toml."""

import pytest

from commands import rotcheck, strict_json
from gate_subjects import adapter_source
from rotcheck.suite import UsageError
from rotcheck.suite.cli.check import command
from rotcheck.suite.storage.project import find_project, set_up
from rotcheck.suite.storage.schemas import load_schema

OWN = 'subject = "a.py"\nbaseline = "b.yaml"\nexpect = "quat:wxyz"\nsamples = 50\nstrict = true\n'


def settings(root, text, here=None, encoding="utf-8", **given):
    (root / "pyproject.toml").write_text(f"[tool.rotcheck]\n{text}", encoding, newline="\r\n")
    return set_up(given, here or root, find_project(here or root))


def test_every_key_is_a_flag():
    flags = {name.removeprefix("--") for option in command.params for name in option.opts}
    keys = load_schema("settings")["properties"].keys()
    assert flags ^ keys == {"write-baseline", "force", "no-config", "-v"}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_flags_win(tmp_path, encoding):
    assert settings(tmp_path, OWN, encoding=encoding, samples=7, strict=False).arguments == {
        "subject": "a.py",
        "baseline": "b.yaml",
        "expect": ("quat:wxyz",),
        "samples": 7,
        "strict": False,
    }


@pytest.mark.parametrize("named", [{"subject": "scipy"}, {"subject": "a.py:f"}, {"command": "x"}])
def test_another_subject_gets_only_the_general_settings(tmp_path, named):
    setup = settings(tmp_path, OWN + 'format = ["junit=r.xml"]', **named)
    assert setup.arguments == {"samples": 50, "strict": True, **named}
    assert "baseline, expect, format did not apply" in setup.note


def test_the_same_file_by_another_path_is_the_same_subject(tmp_path):
    (below := tmp_path / "below").mkdir()
    (tmp_path / "a.py").touch()
    setup = settings(tmp_path, OWN, below, subject="../a.py")
    assert (setup.directory, setup.arguments["baseline"]) == (below, str(tmp_path / "b.yaml"))


def test_without_a_subject_the_table_is_for_any(tmp_path):
    assert (
        settings(tmp_path, 'float = "float32"', subject="x").arguments["float_width"] == "float32"
    )


def test_the_nearest_file_decides(tmp_path):
    (below := tmp_path / "below").mkdir()
    (below / "pyproject.toml").write_text("[broken, and none of our business")
    assert settings(tmp_path, OWN, below).arguments == {}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\nsampels = 5", r"pyproject.toml:3: .*unknown key 'sampels'. Did you mean samples\?"),
        ('float-width = "float32"', r"Did you mean float\?"),
        ('samples = "5"', "samples must be a whole number, not '5'"),
        ("samples = true", "must be a whole number"),
        ("samples = 0", "must be at least 1"),
        ("tolerance = nan", "must be more than 0"),
        ("only = [1]", "must be text or a list of texts"),
        ('baseline = ""', "cannot be empty"),
        ('float = "float23"', r"Did you mean float32\?"),
        ('subject = "a"\ncommand = "b"', "not both"),
        ("seed = \n", "not valid TOML.*line 2"),
        pytest.param("only = " + "[" * 5000, "nested too deeply", id="nested"),
    ],
)
def test_mistakes_are_named(tmp_path, text, message):
    with pytest.raises(UsageError, match=message):
        settings(tmp_path, text)


def test_a_bare_check_works_from_a_subfolder(tmp_path):
    (below := tmp_path / "below").mkdir()
    (tmp_path / "ours.py").write_text(adapter_source(snap=1e-4))
    table = 'subject = "ours"\nbaseline = "b.yaml"\nsamples = 50\nonly = "rotvec*"\n'
    settings(tmp_path, table + 'format = ["json", "junit=r.xml"]')
    assert rotcheck("check", "--write-baseline", "../b.yaml", cwd=below).returncode == 0
    result = rotcheck("check", cwd=below)
    assert (result.returncode, strict_json(result.stdout)["samples"]) == (0, 50)
    assert sorted(path.name for path in tmp_path.glob("*.*ml")) == [
        "b.yaml",
        "pyproject.toml",
        "r.xml",
    ]
    result = rotcheck("check", "--output", "../b.yaml", cwd=below)
    assert (result.returncode, "--force" in result.stderr) == (2, True)
    assert "give one subject" in rotcheck("check", "--no-config", cwd=below).stderr
