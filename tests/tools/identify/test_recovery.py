"""Data is made with SciPy, one turn at a time, so that nothing here shares code with rotcheck."""

import itertools

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

AXES = [axes for axes in itertools.product("xyz", repeat=3) if axes[0] != axes[1] != axes[2]]
ORDERS = list(itertools.permutations(range(3)))
SPELLINGS = {
    "quat:wxyz": lambda r: np.roll(r.as_quat(), 1, axis=1),
    "quat:xyzw": lambda r: r.as_quat(),
    "matrix": lambda r: r.as_matrix().reshape(-1, 9),
    "rotvec": lambda r: r.as_rotvec(),
    "rotvec:deg": lambda r: r.as_rotvec(degrees=True),
    "mrp": lambda r: r.as_mrp(),
    "axis_angle": lambda r: np.c_[r.as_rotvec() / r.magnitude()[:, None], r.magnitude()],
    "axis_angle:deg": lambda r: SPELLINGS["axis_angle"](r) * [1, 1, 1, 180 / np.pi],
}
YAW_PITCH_ROLL = "Rz(a0)Ry(a1)Rx(a2)"


def draw_euler(rng, axes, angles):
    """A random formula about these axes, and the rotations that it makes of the angles."""
    factors = list(zip(axes, ORDERS[rng.integers(6)], rng.choice([1, -1], 3), strict=True))
    a, b, c = (Rotation.from_euler(axis, sign * angles[:, [n]]) for axis, n, sign in factors)
    return "".join(f"R{x}({'-' * int(sign < 0)}a{n})" for x, n, sign in factors), a * b * c


def spoil(rng, a, b):
    """Ruins 3% of the rows, and returns their numbers from 1."""
    rows = rng.choice(len(a), len(a) * 3 // 100, replace=False)
    for n, row in enumerate(rows):
        side = (a, b)[rng.integers(2)]
        side[row] = (np.nan, 0, side[row - 1])[n % 3]
    return sorted(rows + 1)


def ypr(angles):
    return Rotation.from_euler("ZYX", angles)


def formulas(found):
    return [match["convention"]["euler"] for match in found["matches"]]


@pytest.mark.parametrize("seed", range(48))
def test_any_euler_convention_is_recovered(identify, seed):
    rng = np.random.default_rng(seed)
    angles = rng.uniform(-np.pi, np.pi, (200, 3))
    formula, rotations = draw_euler(rng, AXES[seed % 12], angles)
    form, unit = rng.choice(list(SPELLINGS)), rng.choice(["rad", "deg"])
    other = SPELLINGS[form](rotations)
    if form.startswith("quat"):
        other *= rng.choice([1, -1], (200, 1))
    sides = [other, np.degrees(angles) if unit == "deg" else angles][:: rng.choice([1, -1])]
    bad = spoil(rng, *sides)

    found = identify(*sides, digits=rng.choice(["%.6f", "%.6g"]))

    (match,) = found["matches"]
    convention = match["convention"]
    assert (found["exit"], found["decided"], found["within_rounding"]) == (0, True, True)
    assert (convention["euler"], convention["unit"]) == (formula, unit)
    assert convention["inverted"] is False
    assert form in (convention["input_form"], convention["output_form"])
    assert [misfit["row"] for misfit in found["misfits"]] == bad
    assert match["error"] < 2e-5


PAIRS = [p for p in itertools.combinations(SPELLINGS, 2) if p[0][:4] != p[1][:4]]


@pytest.mark.parametrize(("first", "second"), PAIRS)
def test_other_pairs_are_recovered_from_four_digits(identify, first, second):
    rng = np.random.default_rng(PAIRS.index((first, second)))
    rotations, inverted = Rotation.random(200, rng), bool(rng.integers(2))
    a, b = (
        SPELLINGS[first](rotations),
        SPELLINGS[second](rotations.inv() if inverted else rotations),
    )
    spoil(rng, a, b)
    (match,) = identify(a, b, digits="%.4f")["matches"]
    spellings = [
        (spelling["input_form"], spelling["output_form"].removesuffix("passive").rstrip(":,"))
        for spelling in [match["convention"], *match["equivalents"]]
    ]
    assert (first, second) in spellings
    assert match["convention"]["inverted"] == inverted
    # A rotation vector is the axis times the angle in any unit, so one unit for both cannot show.
    unit_is_open = second == first.replace("rotvec", "axis_angle")
    assert len(spellings) == 1 + unit_is_open


@pytest.mark.parametrize("noise", [0, 1e-3])
def test_yaw_alone_is_undecided(identify, rng, noise):
    angles = rng.uniform(-3, 3, (200, 3)) * [1, 0, 0]
    a, b = ypr(angles + rng.normal(0, noise, angles.shape)).as_quat(), angles
    spoil(rng, a, b)
    found = identify(a, b)
    assert (found["exit"], found["decided"]) == (5, False)
    # a0 turns about z in 12 places among the sequences; the other two have 2 orders and 4 signs.
    assert len(found["matches"]) == 12 * 2 * 4
    assert formulas(found)[0] == YAW_PITCH_ROLL


def test_the_suggested_sample_decides(identify, run, rng):
    angles = rng.uniform(-3, 3, (50, 3)) * [1, 0, 0]
    quats = ypr(angles).as_quat()
    assert run(quats, angles).stdout.startswith("UNDECIDED: 96 candidates")
    found = identify(quats, angles)
    sample = found["deciding_sample"]
    truth = Rotation.from_quat(sample).as_euler("ZXY")
    again = identify(np.vstack([quats, sample]), np.vstack([angles, truth]))
    assert (formulas(again), again["decided"]) == (["Rz(a0)Rx(a1)Ry(a2)"], True)
    predicted = found["matches"][formulas(found).index("Rz(a0)Rx(a1)Ry(a2)")]["prediction"]
    assert predicted == pytest.approx(truth)


@pytest.mark.parametrize(("size", "digits"), [(1e-4, "%.6f"), (3e-3, "%.4f"), (1e-9, "%.17g")])
def test_tiny_angles_fix_the_axes_but_not_their_order(identify, rng, size, digits):
    angles = rng.uniform(-size, size, (200, 3))
    found = identify(ypr(angles).as_quat(), angles, digits=digits)
    assert (found["exit"], found["decided"]) == (5, False)
    orders = itertools.permutations(["Rz(a0)", "Ry(a1)", "Rx(a2)"])
    assert sorted(formulas(found)) == sorted(map("".join, orders))


@pytest.mark.parametrize("kind", ["quat:xyzw", "matrix", "rotvec"])
@pytest.mark.parametrize("size", [3, 0.05, 1e-4])
def test_unrelated_rows_match_nothing(identify, rng, kind, size):
    first, second = rng.uniform(-size, size, (2, 200, 3))
    found = identify(SPELLINGS[kind](ypr(first)), second)
    assert (found["exit"], found["matches"], found["decided"]) == (1, [], False)


def test_resting_at_the_identity_links_nothing(identify, rng):
    first, second = rng.uniform(-1, 1, (2, 200, 3)) * (np.arange(200) >= 180)[:, None]
    assert identify(ypr(first).as_quat(), second)["matches"] == []
    assert formulas(identify(ypr(first).as_quat(), first)) == [YAW_PITCH_ROLL]


def test_noise_far_above_the_digits(identify, rng):
    angles = rng.uniform(-1, 1, (300, 3))
    noise = Rotation.from_rotvec(rng.normal(0, 0.01, (300, 3)))
    found = identify((ypr(angles) * noise).as_quat(), angles)
    assert (formulas(found), found["within_rounding"]) == ([YAW_PITCH_ROLL], False)
    assert found["matches"][0]["error"] == pytest.approx(0.01 * 3**0.5, rel=0.1)
    assert found["misfits"] == []


def test_one_tilted_row_among_many_level_and_bad_ones_decides(identify, rng):
    angles = rng.uniform(-3, 3, (20_000, 3)) * [1, 0, 0]
    angles[12_345] = 1, 0.4, -0.7
    quats = ypr(angles).as_quat()
    quats[::40] = Rotation.random(500, rng).as_quat()
    found = identify(quats, angles)
    assert (formulas(found), found["decided"]) == ([YAW_PITCH_ROLL], True)
    assert found["runner_up"]["rows_fitting"] == found["matches"][0]["rows_fitting"] - 1


def test_half_turns_cannot_show_an_inversion(identify, rng):
    rotations = Rotation.from_quat(rng.normal(size=(50, 4)) * [1, 1, 1, 0])
    found = identify(rotations.as_quat(), rotations.as_matrix())
    assert [match["convention"]["inverted"] for match in found["matches"]] == [False, True]
    assert not found["decided"]


def test_equal_quaternions_do_not_show_their_order(identify, rng):
    quats = Rotation.random(50, rng).as_quat()
    (same,) = identify(quats, -quats)["matches"]
    assert same["convention"]["quat_order"] is None
    assert same["relation"] == {"order": [0, 1, 2, 3], "factors": [1, 1, 1, 1]}
    (moved,) = identify(quats, np.roll(quats, 1, axis=1) * [1, -1, -1, -1])["matches"]
    assert moved["convention"]["output_form"] == "quat:wxyz,passive"
    assert (moved["convention"]["quat_order"], moved["equivalents"]) == ("xyzw", [])


def test_rearranged_angles_are_one_relation(identify, rng):
    angles = rng.uniform(-1.5, 1.5, (50, 3))
    (match,) = identify(angles, np.degrees(angles[:, ::-1]) * [1, -1, 1])["matches"]
    assert match["convention"]["euler"] is None
    assert match["relation"]["order"] == [2, 1, 0]
    assert match["relation"]["factors"] == pytest.approx(np.degrees([1, -1, 1]))


def test_two_sequences_are_one_class(identify, rng):
    rotations = Rotation.random(50, rng)
    (match,) = identify(rotations.as_euler("ZYX"), rotations.as_euler("YXY"))["matches"]
    convention = match["convention"]
    spellings = {(s["input_form"], s["output_form"]) for s in [convention, *match["equivalents"]]}
    assert convention["euler"] is None
    assert ("euler:zyx,intrinsic", "euler:yxy,intrinsic") in spellings
    assert len(spellings) == 24 * 2  # the rotations of a cube, and inverting both sides


@pytest.mark.parametrize("kind", ["euler", "axis_angle"])
def test_noisy_radians_are_not_taken_for_degrees(identify, rng, kind):
    angles = rng.uniform(-0.3, 0.3, (200, 3))
    noisy = ypr(angles + rng.normal(0, 2e-3, (200, 3)))
    other = noisy.as_euler("XYZ") if kind == "euler" else SPELLINGS[kind](noisy)
    (match,) = identify(angles, other, "--kinds", f"euler,{kind}")["matches"]
    assert (match["convention"]["unit"], match["relation"]) == ("rad", None)


ENU_TO_NED, FLU_TO_FRD = np.array([[0, 1, 0], [1, 0, 0], [0, 0, -1]]), np.diag([1, -1, -1])


def test_enu_and_ned_are_named(identify, rng):
    enu = Rotation.random(100, rng)
    ned = Rotation.from_matrix(ENU_TO_NED @ enu.as_matrix() @ FLU_TO_FRD).as_euler("ZYX")
    without = identify(enu.as_quat(), ned)
    assert (without["exit"], "--frames" in without["notes"][0]) == (1, True)
    (match,) = identify(enu.as_quat(), ned, "--frames")["matches"]
    assert match["convention"]["euler"] == YAW_PITCH_ROLL
    assert [side["name"] for side in match["frames"].values()] == ["ENU and NED", "FLU and FRD"]


@pytest.mark.parametrize("seed", range(8))
def test_any_relabelling_is_recovered(identify, seed):
    rng = np.random.default_rng(seed)
    world, body = (np.eye(3)[rng.permutation(3)] * rng.choice([1, -1], 3) for _ in range(2))
    rotations = Rotation.random(60, rng)
    moved = world @ rotations.as_matrix() @ body.T  # a reflection, if only one of them is
    (match,) = identify(rotations.as_rotvec(), moved, "--frames")["matches"]
    found_world, found_body = (np.array(side["matrix"]) for side in match["frames"].values())
    rebuilt = found_world @ rotations.as_matrix() @ found_body.T
    assert rebuilt == pytest.approx(
        moved.swapaxes(1, 2) if match["convention"]["inverted"] else moved
    )


def test_a_relabelling_that_respells_a_formula_is_no_candidate(identify, rng):
    angles = rng.uniform(-1, 1, (50, 3))
    y_up = Rotation.from_euler("x", -90, degrees=True)
    (match,) = identify((y_up * ypr(angles) * y_up.inv()).as_quat(), angles, "--frames")["matches"]
    assert (match["convention"]["euler"], match["frames"]) == ("Ry(a0)Rz(-a1)Rx(a2)", None)


def test_a_fixed_offset_is_pointed_out(identify, rng):
    rotations = Rotation.random(100, rng)
    found = identify(rotations.as_quat(), (rotations * ypr([0.3, 0.2, 0.5])).as_matrix())
    assert (found["matches"], "fixed rotation" in found["notes"][0]) == ([], True)
