"""Each built-in adapter, and the Eigen example, hands ordinary rotations over without loss."""

import shlex
import subprocess
import urllib.parse
from dataclasses import replace

import numpy as np
import pytest

import toolchains
from rotcheck import oracle
from rotcheck.suite.checking.plans.reproductions import Claim
from rotcheck.suite.checking.subjects.catalogue import BUILTINS
from rotcheck.suite.model.forms import Form, parse_form
from rotcheck.suite.model.limits import Limits
from rotcheck.suite.model.operations import Signature
from rotcheck.suite.model.representations import POSES

LIBRARIES = [builtin for builtin in BUILTINS if builtin.package]
ROTATIONS = [oracle.from_quat(q) for q in ([10, 1, 2, 4], [7, -3, 5, 1])]
TURNS_AND_POSES = {
    "rotation": ROTATIONS,
    "pose": [
        oracle.pose_from(*pair) for pair in zip(ROTATIONS, ([1, 2, -1], [0, 3, 1]), strict=True)
    ],
}
PLAIN = {"vector": ([2 / 7, 3 / 7, 6 / 7], [2 / 3, 1 / 3, 2 / 3]), "scalar": ([0.3],)}
XYZW = ("scipy", "three", "gl-matrix")
# From each library's documentation: the formula of the first sequence, by function or library.
EULER = {
    "scipy": "xyx,extrinsic",
    "transforms3d": "xyx,extrinsic",
    "__taitbryan": "zyx,extrinsic",
    "pytransform3d": "xyx,intrinsic",
    "pyquaternion": "zyx,extrinsic",
    "numpy-quaternion": "zyz,intrinsic",
    **dict.fromkeys(("__eul", "__Eul", "__tr2eul", "__eul2r", "__eul2jac"), "zyz,intrinsic"),
    "__DCM_rpy": "zyx,intrinsic",
    "__DCM_euler": "xyx,intrinsic",
    "three": "xyz,intrinsic",
    "gl-matrix": "xyz,intrinsic,deg",
    "Eigen": "xyz,intrinsic",
}
HALF_ANGLES = ("quat_distance__angdist", "quat_distance__qcip")
BODY_FRAME = ("quat_rate__qdotb",)
INVERTED = ("__dcm2quat", "__hughes_batch", "__q_rot", "__to_rpy", "__q2euler", "__log")


def form_of(kind, library, suffix):
    if kind == "euler":
        return parse_form("euler:" + EULER.get(suffix, EULER.get(library, "xyz,extrinsic")))
    if kind in POSES:
        twist = "linear_first" if library == "spatialmath" else "angular_first"
        return Form(kind, {"twist": twist, "pq": "xyz_wxyz"}.get(kind))
    order = "xyzw" if library in XYZW else "wxyz"
    return kind and Form(kind, order if kind == "quat" else None)


def problem(subject, function):
    """The function's signature, and an ordinary input."""
    operation, suffix = function.operation, "".join(function.name.partition("__")[1:])
    source, target = (
        form_of(kind, subject.info.name, suffix)
        for kind in (operation.source_kind, operation.target_kind)
    )
    source = source.inverted() if suffix in INVERTED else source
    choices = {"angle": "half"} if function.name in HALF_ANGLES else {}
    signature = Signature(operation, source, target, choices)
    if "frame" in operation.choices and function.name not in BODY_FRAME:
        signature = signature.choosing("world")
    row, turns = [], TURNS_AND_POSES[operation.representation.stands_for]
    turns = [oracle.slerp(*turns, n / 4) for n in range(5)] if operation.verb == "mean" else turns
    kinds = [quantity.name for quantity in operation.takes]
    for n, kind in enumerate(kinds):
        nth = kinds[:n].count(kind)
        row += PLAIN[kind][nth] if kind in PLAIN else map(float, source.write(turns[nth]).values)
    return signature, row


def limit_of(subject, function):
    if "robust_polar" in function.name:  # it stops after 20 steps of linear convergence
        return 1e-5
    return 1e-5 if subject.info.name == "gl-matrix" or "float32" in function.name else 1e-13


def error_of(subject, function):
    signature, row = problem(subject, function)
    reply = subject.call(function, function.sequences[0], np.array([row] * 5))
    assert not (reply.faults or reply.batch_fault or reply.printed), function.name
    got = reply.outputs[-1].tolist()
    return signature.operation.measure.exact_error(signature, np.array(row), got, Limits())


def assert_all_right(subject, but=None):
    functions = [function for function in subject.info.functions if function.name != but]
    assert [f.name for f in functions if not error_of(subject, f) < limit_of(subject, f)] == []
    return functions


def passing_reproducer(subject, function):
    signature, row = problem(subject, function)
    expected = np.array([signature.exact_answer(row).values], float)
    limit = limit_of(subject, function)
    claim = Claim("wrong_rotation", np.array([row]), signature.target, expected, limit)
    scales = np.broadcast_to(
        signature.operation.measure.scale(signature, claim.inputs), expected.shape
    )
    claim = replace(claim, scales=scales)
    return subject.reproducer(function, function.sequences[0], claim)


@pytest.mark.filterwarnings("ignore:Importing PyGLM")
@pytest.mark.parametrize("builtin", LIBRARIES, ids=lambda builtin: builtin.name)
def test_every_function_and_its_reproducer_pass_on_an_ordinary_rotation(
    start, monkeypatch, builtin
):
    if builtin.file.endswith(".mjs"):
        monkeypatch.chdir(toolchains.npm_directory())
    subject = start(builtin.name, discover=False)
    assert subject.info.version[0].isdigit() and not subject.info.notes
    assert not any(function.declared for function in subject.info.functions)
    functions = assert_all_right(subject)
    programs = [passing_reproducer(subject, function) for function in functions]
    if builtin.file.endswith(".py"):
        for program in programs:
            exec(program, {})
    else:
        urls = [f"data:text/javascript,{urllib.parse.quote(program, '')}" for program in programs]
        script = "".join(f'import "{url}";' for url in urls)
        subprocess.run(["node", "--input-type=module"], input=script.encode(), check=True)


@pytest.mark.parametrize("release", ["pytransform3d==3.15.0", "pytransform3d==3.16.0"])
def test_old_releases_load(start, release):
    subject = start("pytransform3d", discover=False, python=toolchains.old_release_python(release))
    assert release.endswith(subject.info.version)
    assert_all_right(subject, but="axis_angle_to_matrix__batch")  # these releases always raise


def test_old_pyquaternion_loads(start):
    subject = start(
        "pyquaternion", discover=False, python=toolchains.old_release_python("pyquaternion==0.9.2")
    )
    slerp = next(f for f in subject.info.functions if f.operation.name == "quat_slerp")
    assert subject.info.version == "0.9.2" and error_of(subject, slerp) < 1e-13


@pytest.mark.parametrize("version", ["0.93.0", "0.126.1", "0.177.0"])
def test_what_a_release_lacks_is_left_out(start, monkeypatch, version):
    monkeypatch.chdir(toolchains.npm_directory(f"three@{version}"))
    subject = start("three", discover=False)
    assert subject.info.version == version
    names = "matrix_inverse, quat_distance__angleTo, quat_inverse"
    lacks = (f"left out, since this release lacks them: {names}",) * (version == "0.93.0")
    assert subject.info.notes == lacks
    assert_all_right(subject)


def test_the_eigen_example(start):
    subject = start(command=shlex.join([str(toolchains.eigen_example()), "--from-two-vectors"]))
    assert len(subject.info.functions) == 13
    assert_all_right(subject)
