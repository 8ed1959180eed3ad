from dataclasses import replace

import numpy as np
import pytest

from rotcheck.oracle.operations import distance
from rotcheck.suite.checking.judging import Limits
from rotcheck.suite.checking.judging import tally as tallies
from rotcheck.suite.checking.probes import Layout, ProbeSupply, Region, batch_sizes
from rotcheck.suite.model.forms import all_forms, parse_form
from rotcheck.suite.model.operations import Signature
from rotcheck.suite.model.sampling.stream import Stream
from rotcheck.suite.model.widths import FLOAT32, FLOAT64
from rotcheck.suite.storage.cases import builtin_cases
from some_operations import SOME_OPERATIONS
from zoo import plain

EULER = parse_form("euler:Rx(-a1)Rz(a2)Ry(a0)")
SOURCES = [
    "quat:xyzw",
    "matrix:passive",
    "euler:zxz,extrinsic,deg",
    "axis_angle",
    "rotvec:deg",
    "mrp",
    "gibbs",
    "sixd:rows,interleaved",
]
SIGNATURES = [Signature.conversion(parse_form(source), EULER) for source in SOURCES] + [
    Signature.on(operation, all_forms(operation.kind)[-1]) for operation in SOME_OPERATIONS.values()
]
SIGNATURES += [Signature.conversion(*[parse_form("twist:linear_first")] * 2)]


def first_batch(signature, count=6000, seed=0, width=FLOAT64):
    return ProbeSupply(seed, builtin_cases()).first_batch(Layout.of(signature, width), count)


@pytest.mark.parametrize("width", [FLOAT64, FLOAT32], ids=lambda width: width.name)
@pytest.mark.parametrize("signature", SIGNATURES, ids=lambda s: s.operation.name)
def test_every_probe_is_a_fair_input(signature, width):
    probes = first_batch(signature, width=width)
    assert len(probes) == 6000 + len(probes.case_ids) > 6000
    assert signature.is_fair(probes.inputs, width).all()
    assert (probes.inputs.astype(width.name) == probes.inputs).all()


@pytest.mark.parametrize("signature", SIGNATURES, ids=lambda s: s.operation.name)
def test_a_few_probes(signature):
    for count in (1, 3):
        probes = first_batch(signature, count)
        assert len(probes) - len(probes.case_ids) == count


def test_both_poles_of_the_functions_own_sequence_are_probed_in_every_decade():
    probes = first_batch(Signature.conversion(parse_form("quat:wxyz"), EULER))
    rows = probes.inputs[(probes.regions == Region.NEAR_GIMBAL_LOCK) & ~probes.noisy]
    y_axes = np.array([plain.quat_to_matrix(q)[:, 1] for q in rows])  # lock puts y along x
    gaps = np.hypot(y_axes[:, 1], y_axes[:, 2])
    for pole in (y_axes[:, 0] > 0, y_axes[:, 0] < 0):
        assert np.histogram(gaps[pole], 10.0 ** np.arange(-15, 0))[0].min() >= 10


def test_the_identity_is_approached_down_to_underflow():
    probes = first_batch(Signature.conversion(parse_form("rotvec"), parse_form("matrix")))
    sizes = np.abs(probes.inputs[probes.regions == Region.NEAR_IDENTITY]).max(axis=1)
    assert 0 < sizes[sizes > 0].min() < 1e-280


def test_the_seed_changes_half_of_the_first_batch():
    same, again, other = (first_batch(SIGNATURES[0], seed=seed).inputs for seed in (1, 1, 2))
    assert np.array_equal(same, again)
    assert np.array_equal(same[-3000:], other[-3000:])
    assert (same != other).any(axis=1).sum() > 2500


def test_the_stream_is_splitmix64():
    stream = Stream()
    stream._start = np.uint64((1234567 + 0x9E3779B97F4A7C15) % 2**64)
    state, expected = 1234567, []
    for _ in range(3):
        z = state = (state + 0x9E3779B97F4A7C15) % 2**64
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
        expected.append(((z ^ z >> 31) >> 11) / 2**53)
    assert [*stream.uniform(1), *stream.uniform(2)] == expected


@pytest.mark.parametrize("signature", SIGNATURES[: len(SOURCES)], ids=SOURCES)
def test_a_case_keeps_its_rotation_in_any_form(signature):
    probes, cases = first_batch(signature, 1), {case.id: case for case in builtin_cases()}
    assert len(probes.case_ids) > 150
    for name, row in list(zip(probes.case_ids, probes.inputs.tolist(), strict=False))[::3]:
        rotation = cases[name].signature.exact_rotation(cases[name].input)
        rounding = 1e-15 * max(4, *map(abs, row))
        assert distance(rotation, signature.source.read(row)) < rounding, name


@pytest.mark.parametrize("samples", [1, 6000, 6001, 71536, 10**7])
def test_batches_add_up(samples):
    assert sum(batch_sizes(samples)) == samples
    assert 0 < min(batch_sizes(samples)) <= max(batch_sizes(samples)) <= 65536


def test_failures_are_counted_exactly_but_kept_within_bounds():
    signature = Signature.conversion(parse_form("quat:wxyz"), parse_form("rotvec"))
    supply, total, worst = ProbeSupply(0, ()), tallies.Tally(), 0
    for index in range(4):
        probes = supply.batch(Layout.of(signature, FLOAT64), index, 20_000)
        part = tallies.tally(signature, probes, np.full((20_000, 3), 0.123), Limits())
        worst = max(worst, part.worst_error)
        total.add(replace(part))
    assert total.failures.weights.sum() == total.probes == 80_000
    assert len(total.failures) <= 8000
    assert total.failures.errors.max() == pytest.approx(worst, rel=1e-14)
