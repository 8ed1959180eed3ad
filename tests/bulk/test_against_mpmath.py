"""The bulk arithmetic and the oracle, held against each other in the hard regions."""

import itertools
import random
from dataclasses import replace

import mpmath
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from rotcheck import oracle
from rotcheck.suite.bulk import trig
from rotcheck.suite.bulk.double_double import DD, columns
from rotcheck.suite.checking.judging import Limits, judge
from rotcheck.suite.checking.judging.bulk_judge import measure
from rotcheck.suite.checking.judging.exact_judge import judge_exactly
from rotcheck.suite.checking.judging.judge import uncertainty
from rotcheck.suite.checking.probes import Layout, Probes, Region
from rotcheck.suite.checking.probes.recipes import hard_probes
from rotcheck.suite.model import codecs
from rotcheck.suite.model.choices import combinations
from rotcheck.suite.model.forms import CANONICAL_QUAT, all_forms
from rotcheck.suite.model.operations import OPERATIONS, Signature
from rotcheck.suite.model.representations import POSES, REPRESENTATIONS, SCALED_POSES
from rotcheck.suite.model.sampling.stream import Stream
from rotcheck.suite.model.truth import evaluate
from rotcheck.suite.model.widths import FLOAT32, FLOAT64
from some_operations import SOME_OPERATIONS

MP = mpmath.MPContext()
MP.dps = 60
NUDGES = [0, 1e-16, 1e-13, 1e-10, 1e-7, 3e-7, 1e-3]


def forms(kind):
    return st.builds(replace, st.sampled_from(all_forms(kind)), passive=st.booleans())


def value(number, row=0):
    return MP.mpf(float(number.hi[row])) + float(number.low[row])


def agree(signature, row, nudge, seed, limits):
    """Judges the right answer, moved by `nudge`, both ways."""
    answer = np.array([float(x) for x in signature.exact_answer(row.tolist(), 20).values])
    output = answer + nudge * np.random.default_rng(seed).uniform(-1, 1, len(answer))
    exact = judge_exactly(signature, row, output, limits)
    bulk = measure(signature, row[None], evaluate(signature, row[None]), output[None], limits)
    assert not bulk.doubtful[0]
    assert bulk.flawed[0] == np.isnan(exact.error)
    if not bulk.flawed[0]:
        assert abs(bulk.errors[0] - exact.error) <= uncertainty(exact.error)
        assert exact.error >= 1e-6 or abs(bulk.errors[0] - exact.error) <= 1e-20


def any_form(kind, chance):
    return replace(chance.choice(all_forms(kind)), passive=chance.random() < 0.5)


def agree_on_hard_probes(signature, chance, count):
    rows = hard_probes(Stream(chance.random()), 100, Layout.of(signature, FLOAT64)).inputs
    rows = rows[signature.operation.domain.is_asked(signature, evaluate(signature, rows), Limits())]
    for seed in range(count):
        nudge = chance.choice(NUDGES)
        limits = Limits(FLOAT32 if nudge > 1e-6 and seed % 2 else FLOAT64)
        agree(signature, chance.choice(rows), nudge, seed, limits)


@given(st.floats(-trig.MAX_ANGLE, trig.MAX_ANGLE) | st.floats(-7, 7) | st.floats(-1e-3, 1e-3))
@settings(max_examples=300)
def test_sine_and_cosine(x):
    cosine, sine = trig.cos_sin(DD(np.array([x])))
    assert abs(value(cosine) - MP.cos(x)) < 1e-23
    assert abs(value(sine) - MP.sin(x)) < 1e-23


def test_every_table_entry_and_midpoint():
    x = np.arange(-trig.STEPS, trig.STEPS, 7) * np.pi / trig.STEPS
    cosine, sine = trig.cos_sin(DD(x))
    assert max(abs(value(sine, n) - MP.sin(a)) for n, a in enumerate(x.tolist())) < 1e-23
    assert max(abs(value(cosine, n) - MP.cos(a)) for n, a in enumerate(x.tolist())) < 1e-23


@given(*[st.floats(-2, 2).filter(lambda x: x == 0 or abs(x) > 1e-100)] * 2)
@settings(max_examples=300)
def test_arctangent(y, x):
    assert abs(value(trig.atan2(DD(np.array([y])), DD(np.array([x])))) - MP.atan2(y, x)) < 1e-26


@pytest.mark.parametrize(
    ("source", "target"),
    [
        *itertools.product(REPRESENTATIONS, repeat=2),
        *itertools.permutations(POSES, 2),
        *itertools.permutations(SCALED_POSES, 2),
    ],
)
def test_conversions(source, target):
    chance = random.Random(source + target)
    for _ in range(3):
        signature = Signature.conversion(any_form(source, chance), any_form(target, chance))
        agree_on_hard_probes(signature, chance, 8)


@pytest.mark.parametrize("name", SOME_OPERATIONS)
def test_other_operations(name):
    operation, chance = OPERATIONS[name], random.Random(name)
    rows = 60 if operation.input_size + operation.gives.size < 16 else 24  # the oracle's time
    every = combinations(operation.choices)
    every = [*chance.sample(every, min(len(every), 5)), {}]
    for choices in every:
        signature = Signature.on(operation, any_form(operation.kind, chance), choices)
        agree_on_hard_probes(signature, chance, rows // len(every))


@pytest.mark.parametrize("kind", REPRESENTATIONS)
@given(data=st.data())
def test_encoding_is_the_oracles_canonical_spelling(kind, data):
    form = data.draw(forms(kind))
    q = data.draw(st.tuples(*[st.integers(-3, 3)] * 4).filter(any))
    assume(form.representation.validity.can_spell(columns(np.array([q], float)), Limits()))
    encoded = codecs.encode(form, columns(np.array([q], float)))
    for got, right in zip(encoded, form.write(oracle.from_quat(q)).values, strict=True):
        assert abs(value(got) - right) < 1e-24


@pytest.mark.parametrize(
    ("kind", "row"),
    [
        ("euler", [1e22, 0.5, -1e300]),
        ("rotvec", [0, 3e5, 4e5]),
        ("axis_angle", [5e-324, 0, 0, 1.0]),
        ("quat", [3e-310, 0, 4e-310, 0]),
        ("quat", [3e200, 0, 4e200, 0]),
        ("mrp", [1e200, 0, 0]),
        ("matrix", [0, -5, 0, 2, 0, 0, 0, 0, 1]),
    ],
)
def test_what_is_out_of_range_goes_to_mpmath(kind, row):
    signature, rows = (
        Signature.conversion(all_forms(kind)[0], CANONICAL_QUAT),
        np.array([row], float),
    )
    assert not evaluate(signature, rows).covered[0]
    right = np.array([[float(x) for x in signature.exact_answer(row).values]])
    assert judge(signature, Probes.of(rows, Region.CASE), right, Limits()).errors[0] < 3e-16
