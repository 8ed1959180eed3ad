import os
import shlex
import subprocess
import sys

import pytest

from rotcheck.suite import UsageError
from rotcheck.suite.storage.files import read_text
from rotcheck.suite.storage.writing import atomic_writer, write_text

TEXT = "a: π\nb: 2\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_text_reads_the_same_however_it_was_saved(encoding, line_end, tmp_path):
    (tmp_path / "f").write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert read_text(tmp_path / "f", 100) == TEXT


def test_a_large_file_is_refused(tmp_path):
    (tmp_path / "f").write_text("x" * 101)
    with pytest.raises(UsageError, match="larger than"):
        read_text(tmp_path / "f", 100)


def test_an_interrupted_write_keeps_the_old_file(tmp_path):
    (tmp_path / "f").write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic_writer(tmp_path / "f") as file:
        file.write(b"new")
        raise KeyboardInterrupt
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("f", "old")]


@pytest.mark.skipif(os.name != "posix", reason="uses a POSIX shell")
@pytest.mark.parametrize(
    ("name", "redirection"),
    [("/dev/stdout", ">> log"), ("/dev/stderr", "> log 2>&1"), ("/dev/fd/3", "> log 3>&1")],
)
def test_a_stream_that_is_a_file_keeps_what_others_write(tmp_path, name, redirection):
    code = f"from rotcheck.suite.storage.writing import *; write_text(Path({name!r}), 'b')"
    script = f"{{ printf a; {shlex.join([sys.executable, '-c', code])}; printf c; }} {redirection}"
    subprocess.run(["sh", "-c", script], cwd=tmp_path, check=True)
    assert (tmp_path / "log").read_text() == "abc"


def test_only_the_summary_of_a_github_step_is_added_to(tmp_path, monkeypatch):
    monkeypatch.setenv("GITHUB_STEP_SUMMARY", str(tmp_path / "summary"))
    for name, expected in (("summary", "| a |\n\n# b"), ("other", "# b")):
        (tmp_path / name).write_text("| a |")
        write_text(tmp_path / name, "# b")
        assert (tmp_path / name).read_text() == expected
