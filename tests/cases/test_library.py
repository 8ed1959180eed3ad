"""The built-in library: valid, right, and complete."""

import json
import pickle
import subprocess
import sys

import jsonschema
import pytest
import yaml

from folders import TESTS
from rotcheck.suite.storage.cases import LIBRARY, builtin_cases, load_cases
from rotcheck.suite.storage.cases.validation import exact_answer, is_right

SAMPLE = TESTS / "samples" / "v1" / "cases.yaml"


def starting(prefix):
    return [case for case in builtin_cases() if case.id.startswith(prefix)]


def test_every_case_is_valid_and_agrees_with_the_oracle():
    assert load_cases([LIBRARY]) == builtin_cases()


def test_unique_flags_and_errata_are_true():
    for case in builtin_cases():
        answer = exact_answer(case)
        if case.signature and case.signature.operation.is_conversion:
            assert case.unique == answer.unique, case.id
        assert not (case.printed and is_right(case, case.printed, answer)), case.id


@pytest.mark.parametrize("file", [*sorted(LIBRARY.glob("*.yaml")), SAMPLE], ids=lambda f: f.name)
def test_the_schema_accepts_scalars_as_an_ordinary_loader_types_them(file):
    schema = json.loads((LIBRARY / "schema.json").read_text())
    jsonschema.validate(yaml.safe_load(file.read_bytes()), schema)


def test_both_poles_of_all_sequences_and_the_whole_cube():
    for kind in ("matrix", "quat"):
        locks = [case for case in starting("lock-") if case.signature.source.kind == kind]
        assert len({(case.signature.target.euler.axes, case.expected[1]) for case in locks}) == 24
    assert len({case.input for case in starting("cube-")}) == 24


def test_defects_are_bit_exact():
    (case,) = starting("defect-quat-to-euler-arcsine")
    assert [float.fromhex(x) for x in case.input] == [0.7071067811865476, 0] * 2


def test_cases_can_go_to_another_process():
    assert pickle.loads(pickle.dumps(builtin_cases())) == builtin_cases()


def test_loading_the_library_imports_nothing_heavy():
    script = (
        "import sys; from rotcheck.suite.storage.cases import builtin_cases; builtin_cases();"
        "sys.exit('jsonschema' in sys.modules or 'rotcheck.oracle.papers' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_the_frozen_sample_still_loads():
    cases = {case.id: case for case in load_cases([SAMPLE])}
    assert list(cases) == ["rows", "lock", "binary", "operation", "formula", "erratum"]
    assert cases["binary"].input[1] == "0x1.99999a0000000p-4"
    assert cases["formula"].signature is None
    assert (cases["rows"].source, cases["rows"].line) == ("exact algebra", 9)
    assert cases["erratum"].printed == ("0", "0", "180")
    assert not cases["lock"].unique
