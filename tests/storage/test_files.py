import os
import shlex
import subprocess
import sys

import pytest

from rotcheck.suite import UsageError
from rotcheck.suite.storage.files import decode_text, read_text
from rotcheck.suite.storage.writing import atomic_writer, write_text

TEXT = "a: π\nb: 2\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_text_reads_the_same_however_it_was_saved(encoding, line_end, tmp_path):
    (tmp_path / "f").write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert read_text(tmp_path / "f", 100) == TEXT


SHORT = ["", "1", "°", "é\n", "Ã©", "1 2 3", "µs\n1", "0.5,\u22120.25", "±±±°°°§§§", "😀 1"]
LOGS = ["\x1b[32mw=1 °\x1b[0m", "1,2 °\n\x1a", "# coding: latin-1\né", "1,2\n" * 100_000 + "°"]


@pytest.mark.parametrize(
    "text", [*SHORT, *LOGS, "时间,横滚\n1,2"], ids=lambda text: ascii(text[:20])
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("legacy", [None, "cp1252", "latin-1"])
def test_unicode_is_never_misread(text, encoding, legacy):
    assert decode_text(text.encode(encoding), "f", legacy_encoding=legacy) == text


@pytest.mark.parametrize("text", ["1 2 3", "x°,y\n1,2", "“a”;€\n1;2", *LOGS], ids=len)
@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "utf-32-le", "cp1252"])
def test_text_without_a_mark(text, encoding):
    assert decode_text(text.encode(encoding), "f", legacy_encoding="cp1252") == text


def test_another_code_page_keeps_its_ascii():
    text = decode_text("角度、ロール\n1,2\n".encode("shift_jis"), "f", legacy_encoding="cp1252")
    assert text.endswith("\n1,2\n")


@pytest.mark.parametrize("words", [["--help"], ["convert", "rotvec", "matrix", "1", "2", "3"]])
def test_quick_commands_start_without_the_decoder(words):
    command = [sys.executable, "-X", "importtime", "-m", "rotcheck.suite", *words]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "click" in imports and "chardet" not in imports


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
