"""The YAML reader, with libyaml and without."""

import pytest
import yaml

from rotcheck.suite.base.errors import UsageError
from rotcheck.suite.storage import yaml_files

TEXT = "# 90°\na: [1e-9, 0.1, 010, no]\nb:\n  - x\n  - {c: ~}\n"
MULTIPLYING = "a0: &a0 [x, x]\n" + "".join(
    f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(12)
)
DEEPENING = "a0: &a0 []\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(50))


@pytest.fixture(params=[yaml_files.LOADER, yaml.BaseLoader], ids=["default", "python"])
def load(request, tmp_path, monkeypatch):
    monkeypatch.setattr(yaml_files, "LOADER", request.param)

    def load(content, schema=None):
        path = tmp_path / "f.yaml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return yaml_files.load_yaml(path, schema)

    return load


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_scalars_stay_text_and_lines_are_known(load, encoding):
    document = load(TEXT.replace("\n", "\r\n").encode(encoding))
    assert document.data == {"a": ["1e-9", "0.1", "010", "no"], "b": ["x", {"c": "~"}]}
    assert [document.line(*keys) for keys in ([], ["a"], ["b", 1, "c"], ["b", 7])] == [1, 2, 5, 3]
    assert str(document.error(["b", 0], "bad")) == f"{document.path}:4: bad"


def test_anchors_merges_and_document_marks(load):
    document = load("---\na: &a {x: 1, y: 2}\nb:\n  <<: *a\n  y: !!str 3\n---\n")
    assert document.data["b"] == {"x": "1", "y": "3"}
    assert document.line("b", "x") == 2


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("# nothing\n", ":1: the file is empty"),
        ("a: 1\nb: 2\na: 3\n", ":3: 'a' is given twice, first on line 1"),
        ("a: 1\n---\nb: 2\n", ":3: a second YAML document"),
        ("a: [1,\n  2\nb: 3\n", ":3: not valid YAML.*begins on line 1"),
        ("a: 1\nwhy: so: it is\n", ":2: .*put quotes"),
        ("a:\n\tb: 1\n", ":2: .*not tabs"),
        ("a: 1\nb: \x07\n", ":2: .*U.0007"),
        ("a: 1\nb: 90°\n".encode("cp1252"), ":2: .*save the file as UTF-8"),
        ("a:\xa01\nb: 2\n", "line 1 has a no-break space"),
        ("a: !deg 90\n", ":1: the tag !deg"),
        ("[1]: 2\n", ":1: a key must be text"),
        ("a: &a [*a]\n", ":1: .*no finished anchor"),
        ("<<: 1\n", ":1: << takes a mapping"),
        ("[" * 100_000, ":1: .*nest"),
        (DEEPENING, "nested more than"),
        (MULTIPLYING, "aliases repeat more than"),
        ("new: 1\nschema: 2\n", ":2: .*schema 2, newer.*upgrade"),
        ("- 1\n", ":1: the file must be a mapping"),
    ],
    ids=lambda value: repr(value[:24]),
)
def test_refusals(load, content, message):
    with pytest.raises(UsageError, match=message):
        load(content, {"type": "object"})


def test_the_size_limit(load, monkeypatch):
    monkeypatch.setattr(yaml_files, "MAX_BYTES", 10)
    with pytest.raises(UsageError, match="larger than the limit"):
        load(TEXT)


def test_the_likeliest_of_several_alternatives_is_explained(load):
    entry = {"anyOf": [{"type": "string"}, {"type": "object", "required": ["d"]}]}
    with pytest.raises(UsageError, match=":5: entry 2 of 'b' lacks 'd'"):
        load(TEXT, {"properties": {"b": {"items": entry}}})
