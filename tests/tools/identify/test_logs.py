"""Two logs of one motion, at other rates, in other frames and by other clocks. Made with SciPy."""

import re
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import rotcheck.suite

# For each form: its header, and how it spells rotations.
FORMS = {
    "quat:wxyz": ("qw,qx,qy,qz", lambda r: r.as_quat(scalar_first=True)),
    "quat:xyzw": ("qx,qy,qz,qw", lambda r: r.as_quat()),
    "matrix": (",".join(f"m{n}" for n in range(9)), lambda r: r.as_matrix().reshape(-1, 9)),
    "euler:zyx,intrinsic,deg": ("yaw,pitch,roll", lambda r: r.as_euler("ZYX", degrees=True)),
    "euler:xyz,extrinsic": ("roll,pitch,yaw", lambda r: r.as_euler("xyz")),
    "rotvec": ("r1,r2,r3", lambda r: r.as_rotvec()),
}
UNIX = 1.7e9
NONE, TILT, MOUNT = Rotation.from_rotvec([[0, 0, 0], [0.3, -0.5, 0.4], [-0.2, 0.1, 0.6]])


def wander(rng, axes=(1, 1, 1), hertz=0.3):
    """A smooth motion that does not repeat, as a function of time."""
    rates, phases = rng.uniform(0.3, 1.5, (4, 3)) * hertz * 2 * np.pi, rng.uniform(0, 7, (4, 3))
    return lambda t: Rotation.from_rotvec(
        0.4 * np.sin(rates * t[:, None, None] + phases).sum(axis=1) * axes
    )


def shaken(rng, rotations, noise):
    return rotations * Rotation.from_rotvec(rng.normal(0, noise, (len(rotations), 3)))


def save(name, times, rotations, form="quat:xyzw", header=True, stamp="%.6f"):
    names, spell = FORMS[form]
    numbers = spell(rotations)
    formats = [stamp] + ["%.6f"] * numbers.shape[1]
    np.savetxt(name, np.c_[times, numbers], formats, ",", header=f"time,{names}" * header)
    return name


def distance(vector, rotation):
    return (Rotation.from_rotvec(vector or [0, 0, 0]) * rotation.inv()).magnitude()


@pytest.mark.parametrize("seed", range(12))
def test_conventions_rates_offsets_and_noise_are_recovered(identify, seed):
    rng = np.random.default_rng(seed)
    motion, noise = wander(rng), rng.choice([0, 1e-3, 5e-3])
    forms = [rng.choice(list(FORMS)[:3]), list(FORMS)[seed % 6]][:: rng.choice([1, -1])]
    first, second = (np.arange(0, 20, 1 / hz) for hz in rng.permutation([100, rng.uniform(8, 30)]))
    second = second + rng.uniform(-5, 5)
    # With both offsets, large ones would be plainer about other Euler axes.
    sides = [seed & 1, seed & 2]
    world, body = (Rotation.random(rng=rng) ** (0.2 if all(sides) else bool(s)) for s in sides)
    lag, ticks = [0, rng.uniform(0.05, 2), -UNIX][seed // 4], rng.choice([1, 1e6, 1e9])
    save("a.csv", (first + UNIX) * ticks, motion(first), forms[0])
    save("b.csv", second + UNIX + lag, shaken(rng, world * motion(second) * body, noise), forms[1])

    found = identify("a.csv", "b.csv", "--offsets")

    (match,) = found["matches"]
    assert found["decided"]
    assert [match["convention"][f"{side}put_form"] for side in ("in", "out")] == forms
    assert [match[f"{side}_offset"] is None for side in ("world", "body")] == [not s for s in sides]
    assert max(distance(match["world_offset"], world), distance(match["body_offset"], body)) < 3e-3
    assert match["time_offset"] == pytest.approx(lag, abs=2e-3)
    assert match["error"] < 2 * noise + 1e-4
    scope = {"a": FORMS[forms[0]][1](motion(first)), "rotcheck": rotcheck}
    exec(match["code"], scope)
    carried = Rotation.from_quat(rotcheck.suite.carry(scope["b"], forms[1], "quat:xyzw"))
    assert (carried.inv() * world * motion(first) * body).magnitude().max() < 5e-3


@pytest.mark.parametrize("hertz", [0.01, 0.03, 0.1, 0.4])
@pytest.mark.parametrize("axes", [(1, 1, 1), (0, 0, 1)])
def test_unrelated_motions_never_match(identify, hertz, axes):
    rng = np.random.default_rng(round(100 * hertz))
    for name, step in (("a.csv", 0.02), ("b.csv", 0.07)):
        times = np.arange(0, 10, step)
        save(name, times, shaken(rng, wander(rng, axes, hertz)(times), 1e-3))
    assert identify("a.csv", "b.csv", "--offsets")["matches"] == []


def spin(times, rate):
    return Rotation.from_rotvec(np.outer(times, [0, 0, rate]))


def test_spins_at_nearly_one_rate_are_no_evidence(identify, rng):
    times = np.arange(60) / 3
    save("a.csv", times, spin(times, 0.3))
    near = identify("a.csv", save("b.csv", times, spin(times, 0.303)))
    assert not near["decided"] and "one even turn" in near["notes"][0]
    assert identify("a.csv", save("b.csv", times, shaken(rng, spin(times, 0.3), 5e-3)))["decided"]


def test_unit_quaternions_are_not_also_read_as_an_axis_and_angle(identify):
    """Read so, w would be the angle, and two turns about z would differ half as much or less."""
    times = np.arange(60) / 3
    for name, rate in (("a.csv", 0.3), ("b.csv", 0.318)):
        save(name, times, spin(times, rate), "quat:wxyz", header=False)
    assert identify("a.csv", "b.csv")["matches"] == []


def test_noisy_degrees_are_not_read_as_the_kind_that_shrinks_the_noise(identify, rng):
    times, form = np.arange(60) / 5, "euler:zyx,intrinsic,deg"
    motion = wander(rng)(times)
    save("b.csv", times, shaken(rng, motion, 5e-3), form)
    match = identify(save("a.csv", times, motion, form), "b.csv")["matches"][0]
    assert match["convention"]["input_form"] == form
    assert match["error"] == pytest.approx(5e-3 * 3**0.5, rel=0.2)


@pytest.mark.parametrize("noise", [0, 1e-3])
def test_constant_attitudes_never_match(identify, rng, noise):
    times = np.arange(200) / 10
    for name, attitude in (("a.csv", TILT), ("b.csv", MOUNT if noise else TILT)):
        save(name, times, shaken(rng, attitude * Rotation.identity(200), noise))
    found = identify("a.csv", "b.csv", "--offsets")
    assert found["matches"] == [] and (noise or "never changes" in found["notes"][0])


def test_logs_that_mostly_rest_must_agree_where_they_move(identify, rng):
    times = np.arange(400) / 20
    a, b = (wander(rng)(np.maximum(times, 15)) for _ in range(2))
    save("a.csv", times, a)
    assert identify("a.csv", save("b.csv", times, TILT * b), "--offsets")["matches"] == []
    assert identify("a.csv", save("b.csv", times, TILT * a), "--offsets")["decided"]


def test_gaps_and_ends_are_not_bridged(identify, run, rng):
    motion = wander(rng)
    dense, sparse = np.delete(np.arange(1000), range(300, 400)) / 100, 2.005 + np.arange(100) / 10
    save("a.csv", dense * 1e3, motion(dense), "euler:zyx,intrinsic,deg", stamp="%.0f")
    found = identify("a.csv", save("b.csv", sparse, motion(sparse)))
    assert (found["decided"], found["rows"], found["misfits"]) == (True, 70, [])
    assert found["pairing"]["interpolated"] == [70, 0]
    assert [clock["unit"] for clock in found["pairing"]["clocks"]] == ["milliseconds", "seconds"]
    assert "does not cover the time of 30 rows" in " ".join(run("a.csv", "b.csv").stdout.split())


def test_angles_that_wrap_are_interpolated_as_rotations(identify):
    dense, sparse = np.arange(100) / 10, 0.03 + np.arange(60) / 7
    save("a.csv", dense, spin(dense, 9) * TILT, "euler:xyz,extrinsic")
    found = identify("a.csv", save("b.csv", sparse, spin(sparse, 9) * TILT, "matrix"))
    assert (found["within_rounding"], found["misfits"]) == (True, [])


def test_equally_long_logs_are_paired_as_fits_best(identify, rng):
    motion, times = wander(rng), np.arange(200) / 50
    save("a.csv", times, motion(times))
    later = identify("a.csv", save("b.csv", times + 0.04, motion(times + 0.04)))
    assert (later["pairing"]["by"], later["rows"], later["within_rounding"]) == ("time", 198, True)
    late = identify("a.csv", save("b.csv", times + 0.04, motion(times)), "--offsets")
    assert late["pairing"]["by"] == "row"
    assert late["matches"][0]["time_offset"] == pytest.approx(0.04)


# 1,709,294,400 is noon on 1 March 2024, and day 45,352.5 of a spreadsheet.
@pytest.mark.parametrize(
    "stamp",
    [
        lambda t: f"{1_709_294_400 + int(t)} {round(t % 1 * 1e9)} imu_link",
        lambda t: f"1 Mar 2024 12:00:{t:06.3f}",
        lambda t: f"01/03/2024 12:00:{t:06.3f}",
        lambda t: f"03/01/2024 12:00:{t:06.3f}",
        lambda t: repr(45_352.5 + t / 86_400),
        lambda t: repr(60_370.5 + t / 86_400),  # day 0 of the modified Julian date is 1858-11-17
    ],
    ids=["nanoseconds", "month's name", "day first", "month first", "spreadsheet", "Julian"],
)
def test_clocks_as_programs_print_them_meet_unix_time(identify, rng, stamp):
    motion, sparse = wander(rng), np.arange(0.2, 7, 0.07)
    uneven = np.sort(rng.choice(400, 320, replace=False)) / 50 + 0.003
    rows = zip(uneven.tolist(), motion(uneven).as_quat(), strict=True)
    Path("a.txt").write_text("".join(f"{stamp(t)} {' '.join(map(str, q))}\n" for t, q in rows))
    found = identify("a.txt", save("b.csv", sparse + 1_709_294_400, motion(sparse)))
    assert found["decided"] and found["matches"][0]["error"] < 2e-3


def test_a_few_uneven_keyframes_find_their_clock(identify, rng):
    motion, dense, keys = wander(rng), np.arange(3000) / 50, np.sort(rng.uniform(20, 50, 20))
    save("a.csv", dense + UNIX, motion(dense))
    found = identify(
        "a.csv", save("b.csv", keys, shaken(rng, TILT * motion(keys), 1e-3)), "--offsets"
    )
    assert found["matches"][0]["time_offset"] == pytest.approx(-UNIX, abs=3e-3)


def test_images_are_paired_by_name(identify, rng):
    rotations = Rotation.random(12, rng)
    for name, rows, world in (("a", range(12), NONE), ("b", rng.permutation(12)[:9], TILT)):
        q = (rotations * world).as_quat(scalar_first=True)
        images = [f"{n} {' '.join(map(str, q[n]))} 1 2 3 1 im{n}.jpg\n\n" for n in rows]
        Path(name).write_text("".join(images))
    found = identify("a", "b", "--offsets")
    assert (found["pairing"]["by"], found["rows"]) == ("name", 9)
    assert distance(found["matches"][0]["body_offset"], TILT) < 1e-9


def test_without_the_flag_offsets_are_pointed_out(identify, rng):
    motion, times = wander(rng), np.arange(400) / 40
    save("a.csv", times, motion(times))
    found = identify("a.csv", save("b.csv", times[::3] + 500, TILT * motion(times[::3])))
    assert (found["exit"], found["rows"]) == (1, 0)
    assert "no rows could be paired" in found["notes"][0]
    assert re.search("world frame by 40.5.* offset of 500.000 s: add --offsets", found["notes"][1])
    slight = identify("a.csv", save("b.csv", times, motion(times) * MOUNT**0.05))
    assert slight["decided"] and "body frame by 1.83" in slight["notes"][0]


@pytest.mark.parametrize("inverted", [False, True])
def test_offsets_do_not_mimic_an_order_or_an_inversion(identify, rng, inverted):
    times, a = np.arange(100), Rotation.random(100, rng)
    for world, count in ((NONE, 0), (TILT, 1)):
        b = shaken(rng, world * a, 2e-3)
        save("b.csv", times, b.inv() if inverted else b, "quat:wxyz", header=False)
        (match,) = identify(save("a.csv", times, a), "b.csv", "--offsets")["matches"]
        assert match["convention"]["output_form"] == "quat:wxyz" + ",passive" * inverted
        assert (bool(match["world_offset"]), match["body_offset"]) == (count, None)


@pytest.mark.parametrize("world", [TILT, Rotation.from_rotvec([0, 0, 0.7])])
def test_turns_about_one_axis_cannot_place_an_offset(identify, rng, world):
    times = np.arange(300) / 10
    a = wander(rng, (0, 0, 1))(times)
    save("b.csv", times, shaken(rng, world * a, 1e-3))
    found = identify(save("a.csv", times, a), "b.csv", "--offsets")
    assert not found["decided"] and "one axis" in found["notes"][0]
    assert distance(found["matches"][0]["world_offset"], world) < 1e-3


def test_a_motion_that_repeats_leaves_the_clock_open(identify, rng):
    def motion(t):
        return Rotation.from_rotvec(np.sin(np.outer(t, [1, 2, 3]) + np.array([0, 1, 2])) / 2)

    dense, sparse = np.arange(0, 30, 0.02), np.arange(3, 16, 0.1)
    save("a.csv", dense, motion(dense))
    b = shaken(rng, motion(sparse), 1e-3)
    assert identify("a.csv", save("b.csv", sparse, b), "--offsets")["decided"]
    found = identify("a.csv", save("b.csv", sparse + 100, b), "--offsets")
    assert not found["decided"] and "repeats" in found["notes"][0]


def test_the_page_draws_both_attitudes_and_keeps_text_as_text(run, rng):
    motion, times = wander(rng), np.arange(3000) / 100
    b = motion(times[::2])
    b[700] = b[700] * MOUNT
    save("<i>a.csv", times, motion(times))
    result = run("<i>a.csv", save("b.csv", times[::2], TILT * b), "--offsets", "--output", "p.html")
    page = Path("p.html").read_text()
    assert result.exit_code == 0 and "&lt;i&gt;a.csv" in page and "<i>" not in page
    *attitudes, residual = re.findall(r'class="trace s\d" d="(M[\d.]+ [\d.]+h0[^"]+)"', page)
    assert len(attitudes) == 6 and len(page) < 120_000
    assert re.findall(r"([\d.]+) 0\.0", residual) == [f"{700 / 1499 * 900:.1f}"]  # the one spike
