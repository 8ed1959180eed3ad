import pytest

from rotcheck.suite import UsageError
from rotcheck.suite.storage.files import atomic_writer, read_text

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
