"""The derivatives of every operation, against mpmath's, on hard probes."""

import numpy as np
import pytest

from rotcheck.suite.base.errors import InternalError
from rotcheck.suite.bulk.double_double import rounded
from rotcheck.suite.checking.judging.gradients import confirm_gradient, judge_gradients
from rotcheck.suite.checking.probes import Layout, Probes, ProbeSupply, Region
from rotcheck.suite.checking.subjects.slopes import Slopes
from rotcheck.suite.model import codecs
from rotcheck.suite.model.forms import all_forms
from rotcheck.suite.model.limits import Limits
from rotcheck.suite.model.operations import OPERATIONS, Signature
from rotcheck.suite.model.truth import evaluate

LIMITS, PROBES, CONFIRMED = Limits(), 24, 2


def against_noise(signature, probes):
    """Random Jacobians, so that any direction may be the worst."""
    result = evaluate(signature, probes.inputs).result
    outputs = rounded(codecs.encode(signature.target, result) if signature.target else result)
    size = probes.inputs.shape[1]
    noise = 100 * np.random.default_rng(0).normal(size=(*outputs.shape, size))
    slopes = Slopes(outputs, noise, {})
    return outputs, judge_gradients(signature, probes, slopes, LIMITS, np.ones(size, bool))


def asked_rows(operation):
    """In the rarest forms: degrees, other orders, mixed signs."""
    kinds = operation.source_kind, operation.target_kind
    signature = Signature(operation, *(kind and all_forms(kind)[-1] for kind in kinds))
    probes = ProbeSupply(0, []).unseeded(Layout.of(signature, LIMITS.width), PROBES)
    probes = probes[np.abs(probes.inputs).max(axis=1) < 1e4]
    asked = np.flatnonzero(against_noise(signature, probes)[1].asked)
    assert len(asked) >= CONFIRMED
    for row in asked[np.linspace(0, len(asked) - 1, CONFIRMED).astype(int)]:
        outputs, verdict = against_noise(signature, probes[[row]])
        yield signature, probes.inputs[row], outputs[0], verdict


def some_operations():
    """Few, but with every verb, and every form as an argument and as a result."""
    seen = set()
    for name, operation in OPERATIONS.items():
        traits = {operation.verb, ("in", operation.source_kind), ("out", operation.target_kind)}
        if not traits <= seen:
            seen |= traits
            yield name


@pytest.mark.parametrize("name", list(some_operations()))
def test_mpmath_confirms_the_expected_rates(name):
    for case in asked_rows(OPERATIONS[name]):
        confirm_gradient(*case, LIMITS)


def test_nothing_is_asked_beside_a_small_jump():
    """Between ends half a turn apart the arc changes sides, which at a tiny t is a tiny jump."""
    signature = Signature.on(OPERATIONS["quat_slerp"], all_forms("quat")[0])
    rows = np.array([[1, 0, 0, 0, w, 1, 0, 0, 1e-8] for w in (1e-9, 1e-3)])
    _, verdicts = against_noise(signature, Probes.of(rows, Region.CASE))
    assert verdicts.asked.tolist() == [False, True]


@pytest.mark.parametrize("name", ["matrix_to_rotvec", "quat_rotate"])
def test_it_refuses_other_rates(name):
    *case, verdict = next(asked_rows(OPERATIONS[name]))
    verdict.expected[0, 0] += 0.1 * verdict.scales[0]
    with pytest.raises(InternalError):
        confirm_gradient(*case, verdict, LIMITS)
