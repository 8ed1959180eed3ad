"""Whether a result is right when the output is also an input: a fact, and a requirement."""

import pytest

from commands import has_failed_its_check, run_reproducer
from rotcheck.suite import UsageError, check
from toolchains import require

PRODUCT = [
    "a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3]",
    "a[0] * b[1] + a[1] * b[0] + a[2] * b[3] - a[3] * b[2]",
    "a[0] * b[2] - a[1] * b[3] + a[2] * b[0] + a[3] * b[1]",
    "a[0] * b[3] + a[1] * b[2] - a[2] * b[1] + a[3] * b[0]",
]
WRITES = "; ".join(f"out[{n}] = {term}" for n, term in enumerate(PRODUCT))
# Each copies `a` before it writes, and `b` as it is told to.
SOURCES = {
    "c": """
void quat_mul(double out[4], const double p[4], const double q[4]) {{
  const double a[4] = {{p[0], p[1], p[2], p[3]}}, {second};
  {writes};
}}
""",
    "mjs": """
export function quatMul(out, p, q) {{
  const a = [...p], {second};
  {writes};
  return out;
}}
""",
    "py": """
import numpy as np
def quat_mul(p, q, out=None):
    out = np.empty(4) if out is None else out
    a = list(p); {second}
    {writes}
    return out
""",
}
SHARED = {"c": "*b = q", "mjs": "b = q", "py": "b = q"}
COPIED = {"c": "b[4] = {q[0], q[1], q[2], q[3]}", "mjs": "b = [...q]", "py": "b = list(q)"}
FACT = "gives wrong results if the output is the second argument"


def write(folder, language, second):
    if language != "py":
        require({"c": "cc", "mjs": "node"}[language])
    file = folder / f"product.{language}"
    file.write_text(SOURCES[language].format(second=second[language], writes=WRITES))
    return file


@pytest.mark.parametrize("language", SOURCES)
def test_the_requirement_fails_until_the_input_is_copied(tmp_path, language, monkeypatch):
    monkeypatch.chdir(tmp_path)
    file = write(tmp_path, language, SHARED)
    (function,) = check(file, samples=50, require="in-place").functions
    (finding,) = function.findings
    assert (finding.kind, finding.severity) == ("broken_requirement", "error")
    assert function.facts["in place"] == FACT
    assert has_failed_its_check(run_reproducer(finding.reproducer, tmp_path))
    write(tmp_path, language, COPIED)
    assert run_reproducer(finding.reproducer, tmp_path).returncode == 0


@pytest.mark.parametrize(("second", "fact"), [(SHARED, FACT), (COPIED, "accepted")])
def test_without_the_requirement_it_is_a_fact(tmp_path, second, fact):
    report = check(write(tmp_path, "mjs", second), samples=50)
    assert (report.verdict, report.functions[0].facts["in place"]) == ("pass", fact)


def test_an_output_that_is_another_container_than_the_input_is_not_blamed(tmp_path):
    require("node")
    file = tmp_path / "mixed.mjs"
    file.write_text("""
        export function quatConjugate(out, q) {
          return Object.assign(out, { x: -q[0], y: -q[1], z: -q[2], w: q[3] });
        }""")
    (function,) = check(file, samples=50).functions
    assert function.verdict == "pass" and function.facts.get("in place", "accepted") == "accepted"


def test_a_requirement_that_applies_to_no_function_is_refused():
    with pytest.raises(UsageError, match="--require in-place would check nothing"):
        check({"quat_inverse": lambda q: q * [1, -1, -1, -1]}, require="in-place")
