"""Printed formulas compute what they compute on plain floats, and read as they were written."""

import json
import math
import subprocess
from copy import copy

import pytest

import toolchains
from formula_samples import FORMS, QUATERNIONS, TOLERANCES, numbers, turned
from rotcheck import oracle
from rotcheck.suite.checking.codegen.printing import print_functions
from rotcheck.suite.checking.codegen.tracer import trace
from rotcheck.suite.checking.languages.javascript.formulas import JAVASCRIPT_SYNTAX
from rotcheck.suite.checking.languages.python.formulas import PYTHON_SYNTAX
from rotcheck.suite.checking.plans.formula_syntax import FormulaVariable
from rotcheck.suite.model.formulas.floats import FLOAT_ARITHMETIC
from rotcheck.suite.model.operations import OPERATIONS
from rotcheck.suite.model.operations.parts.measures import FloatContext
from rotcheck.suite.model.representations import POSES

ROUNDING = 4e-15  # JavaScript has a hypot, sines and arctangents of its own


def source_of(syntax, formula, *sizes):
    parameters = [FormulaVariable(name, size) for name, size in zip("abc", sizes, strict=False)]
    return print_functions(syntax, trace("formula", parameters, formula))


def sizes_of(arguments):
    return [len(x) if isinstance(x, list) else None for x in arguments]


def in_python(formula, calls, syntax=PYTHON_SYNTAX):
    names = {"math": math}
    exec(source_of(syntax, formula, *sizes_of(calls[0])), names)
    return [names["formula"](*arguments) for arguments in calls]


def in_javascript(runs):
    """The results of each formula's calls, from one process."""
    blocks = [
        f"{{\n{source_of(JAVASCRIPT_SYNTAX, formula, *sizes_of(calls[0]))}\n"
        f"results.push({json.dumps(calls)}.map((row) => formula(...row)));\n}}"
        for formula, calls in runs
    ]
    start = 'import assert from "node:assert"; const results = []; console.log = () => {};'
    program = "\n".join([start, *blocks, "process.stdout.write(JSON.stringify(results));"])
    command = [toolchains.require("node"), "--input-type=module"]
    done = subprocess.run(command, input=program, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def on_floats(formula, calls):
    return [formula(FLOAT_ARITHMETIC, *arguments) for arguments in calls]


def every_formula_of(form):
    """One formula that uses all that the model has for a form, and the calls to make."""
    formulas = form.representation.formulas
    measure = OPERATIONS["pose_inverse" if form.kind in POSES else "quat_inverse"].measure
    between = OPERATIONS.get(f"{form.kind}_between")

    def formula(ops, got, expected, vectors):
        formulas.require_valid(ops, got, form, TOLERANCES)
        context = FloatContext(form, TOLERANCES, [3.0] * form.size)
        results = [measure.float_error(ops, got, expected, context)]
        if between:
            results.append(between.ambiguity.float_error(ops, got, vectors, form))
        q = ops.let("quaternion", formulas.to_quaternion(ops, got, form))
        return [*results, *(part / ops.norm(q) for part in q)]

    calls = [
        [numbers(form, turned(rotation, angle), [1, 2, shift]), numbers(form, rotation), vectors]
        for rotation in map(oracle.from_quat, QUATERNIONS[:-1])
        for angle, shift, vectors in ((1e-9, 3, [1, 0, 0, 0, 0.6, 0.8]), (2, 1, [0, 0, 1, 0, 1, 0]))
    ]
    return formula, calls


def differences():
    def formula(ops, got, expected, scale):
        return [
            OPERATIONS[name].measure.float_error(
                ops, got, expected, FloatContext(None, None, scale)
            )
            for name in ("quat_minus", "quat_rotate")
        ]

    return formula, [[[0.1, y, 0.3], [-0.1, 3.1, -0.3], [1, 2, 4]] for y in (3.0, -3.1)]


def nested_arithmetic():
    """With these numbers, any other order of the arithmetic rounds differently."""

    def formula(ops, a, b, c):
        negative = -a
        inner = ops.select((a > b) | (b >= c) & (c < 0), a, b)
        return [
            *(
                a + (b + c),
                a + b + c,
                a - (b - c),
                a * (b * c),
                a * b * c,
                a / (b * c),
                a / (b / c),
            ),
            *(-(a + b) * c, -negative, a - -2.5, 1 / a, 1 - b, ops.sqrt(abs(b - c))),
            ops.select(((a > b) | (b > c)) & (c <= 0), inner, c) * 2,
            ops.select(a < b, inner, ops.select(b < c, b, ops.min(a, c))),
        ]

    return formula, [[0.1, 0.2, 0.3], [0.7, 0.1, 0.3], [0.1, 0.3, -0.7]]


@pytest.fixture(scope="module")
def runs():
    return [*map(every_formula_of, FORMS), differences(), nested_arithmetic()]


def test_printed_python_gives_the_same_bits(runs):
    for formula, calls in runs:
        assert in_python(formula, calls) == on_floats(formula, calls)


def test_a_language_needs_no_slices_and_no_norm(runs):
    syntax = copy(PYTHON_SYNTAX)
    syntax.templates = {k: v for k, v in syntax.templates.items() if k not in ("slice", "norm")}
    for formula, calls in runs:
        assert in_python(formula, calls, syntax) == on_floats(formula, calls)


def test_printed_javascript_gives_the_same_to_rounding(runs):
    for (formula, calls), results in zip(runs, in_javascript(runs), strict=True):
        for got, right in zip(results, on_floats(formula, calls), strict=True):
            assert got == pytest.approx(right, abs=ROUNDING)


def test_printed_javascript_keeps_the_order_of_arithmetic():
    formula, calls = nested_arithmetic()
    assert in_javascript([(formula, calls)]) == [on_floats(formula, calls)]


def _scaled(ops, v, *, factor):
    return [factor * part for part in v]


def test_names_and_helpers_are_printed_as_they_are_written():
    def formula(ops, a):
        ops.comment("Twice, and twice again.")
        twice = ops.let("twice", ops.call(_scaled, a[1:], factor=2))
        x, y = ops.unpack("x y", ops.call(_scaled, twice, factor=2))
        ops.require(x < y, "x is {} too large", x - y)
        return ops.norm(a) / ops.norm([x, y])

    assert source_of(PYTHON_SYNTAX, formula, 3).splitlines() == [
        "def scaled(v):",
        "    return [2 * v[0], 2 * v[1]]",
        "",
        "",
        "def formula(a):",
        "    # Twice, and twice again.",
        "    twice = scaled(a[1:3])",
        "    x, y = scaled(twice)",
        '    assert x < y, f"x is {x - y:.3g} too large"',
        "    return math.hypot(*a) / math.hypot(x, y)",
    ]
    for run in (in_python, on_floats):
        with pytest.raises(AssertionError, match="x is 4 too large"):
            run(formula, [[[0.0, 2.0, 1.0]]])


def test_no_name_hides_another():
    def formula(ops, a):
        scaled = ops.let("scaled", a[0] + 1)
        doubled = ops.let("a", ops.call(_scaled, a, factor=2))
        tripled = ops.let("a", ops.call(_scaled, a, factor=3))
        return [scaled, *a, *doubled, *tripled]

    calls, right = [[[5.0]]], [[6, 5, 10, 15]]
    assert in_python(formula, calls) == right
    assert in_javascript([(formula, calls)]) == [right]


@pytest.mark.parametrize(
    "formula",
    [lambda ops, a: a if a > 0 else -a, lambda ops, a: max(a, 0), lambda ops, a: a == 0],
)
def test_a_branch_on_a_traced_value_is_refused(formula):
    with pytest.raises(TypeError, match="a formula cannot"):
        source_of(PYTHON_SYNTAX, formula, None)
