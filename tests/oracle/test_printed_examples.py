"""Each case of the four documents is run both ways: by their procedures and by the general oracle.

Loading the case library holds a case with forms against the general oracle, and a case with a
formula against that formula. These tables supply the other way.
"""

import numpy as np
import pytest

from rotcheck import oracle
from rotcheck.oracle.notation import exact
from rotcheck.oracle.papers import baruh, corduneanu, hughes, wikipedia
from rotcheck.suite.model.forms import parse_form
from rotcheck.suite.storage.cases import builtin_cases

DOCUMENTS = ("baruh", "hughes", "corduneanu", "wikipedia")
CASES = {case.id: case for case in builtin_cases() if case.id.startswith(DOCUMENTS)}
XYZW, PASSIVE = parse_form("quat:xyzw"), parse_form("matrix:passive")
AXIS_ANGLE, EULER_312 = parse_form("axis_angle:deg"), parse_form("euler:312,intrinsic,deg")
PSI_THETA_PHI = parse_form("euler:Rz(a0)Rx(a1)Rz(-a2),deg")


def floats(numbers):
    return np.array([float(exact(x)) for x in getattr(numbers, "values", numbers)])


def both_examples(part, procedure):
    return {f"baruh-example-{n}{part}": procedure for n in (1, 2)}


def hughes_quaternion(angles):
    return hughes.quaternion_from_euler(angles, 312).values


# From a case's input to the numbers that the document's own procedure gives.
OWN = {
    **both_examples("a", lambda x: baruh.euler_parameters(x[:3], x[3])),
    **both_examples(
        "b", lambda x: baruh.transformation_matrix(baruh.euler_parameters(x[:3], x[3]).values)
    ),
    **both_examples("c", baruh.euler_parameters_by_largest),
    **both_examples("c-printed-matrix", baruh.euler_parameters_by_largest),
    **both_examples("d-positive", baruh.axis_and_positive_angle),
    "hughes-eq-6": hughes_quaternion,
    "hughes-fig-1": lambda x: hughes.euler_angles(x, 312),
    "hughes-eq-7-8": lambda x: hughes.axis_and_angle(hughes_quaternion(x)),
    **dict.fromkeys(("hughes-eq-11-12", "hughes-eq-45"), lambda x: hughes.multiply(x[:4], x[4:])),
    **dict.fromkeys(
        ("hughes-fig-4", "hughes-eq-19", "hughes-eq-47", "hughes-eq-48"),
        lambda x: hughes.rotate(x[:4], x[4:]),
    ),
    **dict.fromkeys(("hughes-eq-43", "hughes-eq-44"), lambda x: hughes.quaternion(x[:3], x[3])),
    "corduneanu-eq-13": corduneanu.direction_cosines,
    "wikipedia-handedness": wikipedia.inhomogeneous_matrix,
    "wikipedia-321-matrix": wikipedia.body_321_matrix,
    "wikipedia-321-quaternion": wikipedia.body_321_quaternion,
}
# The paper's rotation does not normalise, and these printed quaternions are not quite unit.
LOOSER = {"hughes-fig-4": 1e-6, "hughes-fig-1": 5e-4}

# Where it gives other numbers than the case: the procedure, and those numbers by hand.
OTHERWISE = {
    "hughes-third-angle-180": (lambda x: hughes.euler_angles(x, 312), [0, 0, 0]),
    "hughes-lock-difference": (
        lambda x: hughes.round_trip_from_angles(x, 312).values[:3],
        [0, -90, -30],
    ),
    "corduneanu-eq-13-textbook": (
        corduneanu.direction_cosines,
        CASES["corduneanu-eq-13-textbook"].printed,
    ),
    "wikipedia-arctan": (wikipedia.angles_by_arctan, ["-pi/3", 0, 0]),
    "wikipedia-atan2-lock": (wikipedia.angles_by_atan2, [0, "pi/2", 0]),
}
REFUSED = [
    ("baruh-half-turn", baruh.euler_parameters_by_trace),
    ("baruh-half-turn", baruh.euler_parameters_by_largest),
    ("corduneanu-nutation-0", corduneanu.angles_from_six_cosines),
    ("corduneanu-nutation-0", corduneanu.angles_from_five_cosines),
    ("corduneanu-nutation-180", corduneanu.angles_from_six_cosines),
    ("corduneanu-nutation-180", corduneanu.angles_from_five_cosines),
]


def converted(source, target, numbers):
    return floats(target.write(source.read(numbers)))


def dot_and_cross(q, _, theta):
    first_two = EULER_312.read([*theta, 0])
    u, v = (floats(oracle.rotate(r, [0, 0, 1])) for r in (first_two, XYZW.read(q)))
    return [u @ v, *np.cross(u, v)]


def next_axis(sequence):
    """A third of a turn about (1, 1, 1) takes each axis to the next."""
    return oracle.rotate(oracle.from_quat([1, 1, 1, 1]), np.eye(3)[int(sequence[2]) - 1])


def wikipedia_matrix(q):
    """The rotation matrix times the squared length, and that length."""
    square = floats(q) @ floats(q)
    return square * floats(oracle.to_matrix(oracle.from_quat(q))), square


def inhomogeneous_matrix(q):
    scaled, square = wikipedia_matrix(q)
    return scaled + (1 - square) * np.eye(3).ravel()


# From a formula's arguments to the same numbers by the general oracle.
GENERAL = {
    "baruh.magnitudes": lambda r: abs(converted(PASSIVE, XYZW, r)),
    "baruh.axis_and_negative_angle": lambda e: -converted(XYZW, AXIS_ANGLE, e),
    # The general oracle chooses the sign; the one such case is a product with w < 0.
    "hughes.multiply": lambda a, b: -floats(XYZW.write(oracle.multiply(*map(XYZW.read, (a, b))))),
    "hughes.next_axis": next_axis,
    "hughes.first_two_angles": lambda q, _: converted(XYZW, EULER_312, q)[:2],
    "hughes.dot_and_cross": dot_and_cross,
    "hughes.third_angle": lambda q, *_: converted(XYZW, EULER_312, q)[2:],
    **dict.fromkeys(
        ("corduneanu.angles_from_six_cosines", "corduneanu.angles_from_five_cosines"),
        lambda a: converted(PASSIVE, PSI_THETA_PHI, a) % 360,
    ),
    "wikipedia.homogeneous_matrix": lambda q: wikipedia_matrix(q)[0],
    "wikipedia.inhomogeneous_matrix": inhomogeneous_matrix,
}
# The general oracle first makes the printed matrix orthogonal, which moves the sixth decimal.
LOOSER["baruh-example-2c-magnitudes"] = 1e-6
REFLECTION = "corduneanu-reflection"


def assert_expected(got, case):
    """Number by number, signs included."""
    printed = 1e-15 if case.precision == "exact" else float(case.precision)
    tolerance = LOOSER.get(case.id, printed)
    np.testing.assert_allclose(floats(got), floats(case.expected), rtol=0, atol=tolerance)


def test_no_case_is_left_out():
    by_formula = {name for name, case in CASES.items() if case.formula in GENERAL}
    assert {*OWN, *OTHERWISE, *dict(REFUSED), *by_formula, REFLECTION} == set(CASES)


@pytest.mark.parametrize("name", OWN)
def test_the_documents_procedure_gives_the_numbers(name):
    assert_expected(OWN[name](CASES[name].input), CASES[name])


@pytest.mark.parametrize("name", OTHERWISE)
def test_the_documents_procedure_gives_other_numbers(name):
    procedure, numbers = OTHERWISE[name]
    assert floats(procedure(CASES[name].input)).tolist() == floats(numbers).tolist()


@pytest.mark.parametrize(("name", "procedure"), REFUSED)
def test_the_documents_procedure_divides_by_zero(name, procedure):
    with pytest.raises(oracle.OracleError, match="divides by"):
        procedure(CASES[name].input)


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if case.formula in GENERAL])
def test_the_general_oracle_gives_the_intermediate_numbers(name):
    case = CASES[name]
    assert_expected(GENERAL[case.formula](*case.arguments), case)


def test_the_general_oracle_refuses_the_reflection():
    with pytest.raises(oracle.OracleError, match="reflection"):
        oracle.nearest_rotation(*CASES[REFLECTION].arguments)
