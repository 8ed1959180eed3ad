"""What a function is handed, and what becomes of its result."""

import math
import warnings

import numpy as np
import pytest

from rotcheck.suite.checking.running.units import open_subject

ROWS = np.arange(80.0).reshape(20, 4)
AWKWARD = np.array([[-0.0, 5e-324, 1.7976931348623157e308, 0.1], [math.inf, -math.inf, 1 / 3, 1]])


@pytest.fixture
def run(call):
    def run(function, rows=ROWS, mode="plain", name="quat_inverse", **settings):
        return call(open_subject({name: function, **settings}), rows, mode=mode)

    return run


@pytest.mark.parametrize(
    ("language", "source"),
    [
        ("py", "def quat_inverse(q): return q"),
        ("mjs", "export const quat_inverse = (q) => q;"),
        ("command", "def answer(r): return reply(r, r['inputs'])"),
    ],
)
def test_floats_cross_bit_for_bit(host, call, language, source):
    subject = host(source, language)
    many = np.random.default_rng(0).normal(size=(9000, 4))
    for rows in (AWKWARD, many, many[:0]):
        reply = call(subject, rows)
        assert reply.outputs.tobytes() == rows.tobytes()
        assert (reply.faults, reply.printed, reply.mutated) == ({}, None, None)
    assert np.isnan(call(subject, np.full((1, 4), math.nan)).outputs).all()


def test_numbers_may_be_as_c_prints_them(host, call):
    rows = '[[-0,0x1.8p+1,"-0x1p-1074",1e400],[nan,-nan,inf,-inf]]'
    subject = host(f"def answer(r): return reply(r, 7).replace(' 7}}', {rows!r} + '}}')", "command")
    outputs = call(subject, ROWS[:2], mode="whole").outputs
    assert outputs[0].tobytes() == np.array([-0.0, 3, -5e-324, math.inf]).tobytes()
    np.testing.assert_array_equal(outputs[1], [math.nan, math.nan, math.inf, -math.inf])


@pytest.mark.parametrize(
    ("mode", "dtype", "is_writable", "is_contiguous"),
    [
        ("plain", np.float64, True, True),
        ("integer", np.int64, True, True),
        ("float32", np.float32, True, True),
        ("readonly", np.float64, False, True),
        ("strided", np.float64, True, False),
    ],
)
def test_modes_change_the_arrays_only(run, mode, dtype, is_writable, is_contiguous):
    seen = set()

    def slerp(a, b, t):
        seen.update((x.dtype.type, x.flags.writeable, x.flags.c_contiguous) for x in (a, b))
        seen.add(type(t))
        return b

    rows = np.arange(18.0).reshape(2, 9)
    reply = run(slerp, rows, mode, "quat_slerp")
    assert seen == {(dtype, is_writable, is_contiguous), float}
    assert (reply.outputs == rows[:, 4:8]).all() and not reply.mutated


def test_a_reused_buffer_is_copied_at_once(run):
    buffer = np.empty(4)
    assert (run(lambda q: np.negative(q, out=buffer)).outputs == -ROWS).all()


@pytest.mark.parametrize(
    "result",
    [None, "abcd", ["1"] * 4, [1, 2, 3], np.ones(4) * 1j, [1, 2, 3, None], {1, 2, 3, 4}, [[1], 2]],
)
def test_a_result_of_the_wrong_size_or_type_is_no_rotation(run, result):
    reply = run(lambda q: result if q[0] == 8 else q)
    assert {row: fault.kind for row, fault in reply.faults.items()} == {2: "not_a_rotation"}
    assert np.isnan(reply.outputs[2]).all() and (reply.outputs[3:] == ROWS[3:]).all()


@pytest.mark.parametrize("wrap", [tuple, iter, np.atleast_2d, np.float32, lambda q: q.astype("O")])
def test_any_container_of_the_right_size_will_do(run, wrap):
    assert (run(lambda q: wrap(q)).outputs == ROWS).all()


@pytest.mark.parametrize("is_batch", [False, True])
@pytest.mark.parametrize(
    "split", [lambda q: (q[..., :3], q[..., 3]), lambda q: (q[..., 3], q[..., :3]), lambda q: q]
)
def test_an_axis_and_angle_are_told_apart_by_size(run, split, is_batch):
    for rows, mode in ((ROWS, "plain"), (ROWS[:1], "plain"), (ROWS[:2], "whole")):
        reply = run(split, rows, mode, "quat_to_axis_angle", BATCH=is_batch)
        assert (reply.outputs == rows).all() and not reply.batch_fault


@pytest.mark.parametrize("is_batch", [False, True])
def test_mutation_names_the_first_row_and_the_argument(run, is_batch):
    def multiply(a, b):
        b[b == 45] = 0
        return a

    rows = ROWS.reshape(10, 8)
    assert run(multiply, rows, name="quat_multiply", BATCH=is_batch).mutated == (5, 1)
    assert rows[5, 5] == 45


def test_javascript_results_faults_and_mutation(host, call):
    source = """
        export async function quat_rotate(q, v) {
          if (q[0] === 7) throw new RangeError("no");
          if (q[0] === 14) return [1, 2];
          if (q[0] === 21) v[2] = 0;
          return Float32Array.from(v);
        }
        export const quat_inverse = (rows) => (rows.length > 1 ? null : rows);
        export const BATCH = ["quat_inverse"];
    """
    subject = host(source, "mjs")
    reply = call(subject, np.arange(35.0).reshape(5, 7), "quat_rotate")
    assert reply.faults[1].message == "RangeError: no (subject.mjs:3)"
    assert reply.faults[2].kind == "not_a_rotation"
    assert reply.mutated == (3, 1) and reply.outputs[4].tolist() == [32, 33, 34]
    reply = call(subject, ROWS, "quat_inverse")
    assert reply.batch_fault.kind == "not_a_rotation" and (reply.outputs == ROWS).all()


def test_a_batch_that_raises_is_retried_by_rows(run):
    def inverse(q):
        if (q == 28).any():
            raise ValueError("bad row")
        return q

    reply = run(inverse, BATCH=True)
    assert list(reply.faults) == [7] and not reply.batch_fault
    assert reply.faults[7].message.startswith("ValueError: bad row (test_calls.py:")
    assert len(run(inverse, mode="whole", BATCH=True).faults) == len(ROWS)


def test_a_batch_that_fails_only_as_a_batch(run):
    reply = run(lambda q: q.reshape(4), BATCH=True)
    assert (reply.outputs == ROWS).all() and reply.batch_fault.kind == "exception"


def test_only_mode_whole_sends_a_batch_of_three(run):
    def inverse(q):
        return -q if len(q) == 3 else q

    assert (run(inverse, ROWS[:3], BATCH=True).outputs == ROWS[:3]).all()
    assert (run(inverse, ROWS[:3], "whole", BATCH=True).outputs == -ROWS[:3]).all()


def test_warnings_and_prints_are_kept_from_the_caller(run, capsys):
    def inverse(q):
        if q[0] >= 44:
            print("at", q[0])
        return q / q[0]

    with warnings.catch_warnings():
        warnings.simplefilter("error")
        reply = run(inverse)
    assert reply.warned.startswith("RuntimeWarning: ") and not reply.faults
    assert reply.printed == (11, "at 44.0") and not capsys.readouterr().out


def test_a_label_is_passed_as_it_was_given():
    def euler_to_quat(sequence, angles):
        return [*angles, sequence[1]]

    subject = open_subject({"euler_to_quat": euler_to_quat, "EULER_SEQUENCES": [(0, 1), (0, 2)]})
    (function,) = subject.info.functions
    assert function.sequences == ("(0, 1)", "(0, 2)")
    assert subject.call(function, "(0, 2)", np.ones((1, 3))).outputs.tolist() == [[1, 1, 1, 2]]
