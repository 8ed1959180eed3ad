"""Code is held to its own words. Each false statement has a true or hedged look-alike."""

import itertools

import pytest

from rotcheck.suite import check
from rotcheck.suite.reports import renderers
from small_libraries import check_library, checked, line_of
from toolchains import require

HELPERS = """
def _turns(axes, angles):
    return sound.turns_to_quat(["xyz".index(axis) for axis in axes], angles)
"""
WXYZ, XYZW = "sound.rotvec_to_quat(v)", "np.roll(sound.rotvec_to_quat(v), -1)"
ZYX, BACKWARDS = '_turns("zyx", angles)', '_turns("zyx", angles[::-1])'

# A definition, a docstring, a body, and the finding's id without the function.
CASES = [
    ("rotvec2quat_xyzw(v)", "", WXYZ, "name:order"),
    ("rotvec2quat_xyzw(v)", "", XYZW, None),
    ("rotvec2quat(v, scalar_first=True)", "", XYZW, "name:order"),
    ("quat2mat(x, y, z, w)", "", "sound.quat_to_matrix([x, y, z, w])", "name:order"),
    ("quat2mat(x, y, z, w)", "", "sound.quat_to_matrix([w, x, y, z])", None),
    ("rotvec2quat(v)", "Returns:\n    the quaternion, scalar last", WXYZ, "docs:order"),
    ("rotvec2quat(v)", "The result is not [x y z w].", WXYZ, None),
    ("rotvec2quat(v)", "Eigen stores xyzw.", WXYZ, None),
    ("rotvec2quat(v)", "Convert to xyzw later.\n\nNotes:\n    This gives wxyz.", WXYZ, None),
    ("euler_deg_to_quat(angles)", "", ZYX, "name:unit"),
    ("euler2quat(angles, degrees=True)", "", ZYX, "name:unit"),
    ("euler2quat(angles)", ":param angles: in degrees", ZYX, "docs:unit"),
    ("euler2quat(angles)", "It has three degrees of freedom, and locks at 90 degrees.", ZYX, None),
    ("euler2quat(angles, degrees=False)", "Set the flag for angles in degrees.", ZYX, None),
    ("euler312_to_quat(angles)", "", ZYX, "name:sequence"),
    ("euler_xyz_to_quat(angles)", "", ZYX, None),
    ("euler_xyz_to_quat(angles)", "", '_turns("yxz", angles[[1, 0, 2]])', None),
    ("intrinsic_euler_xyz_to_quat(angles)", "", BACKWARDS, "name:turns"),
    ("extrinsic_euler_xyz_to_quat(angles)", "", BACKWARDS, None),
    ("euler2quat(rx, ry, rz)", "", '_turns("zyx", [rx, ry, rz])', "name:axes"),
    ("euler2quat(rx, ry, rz)", "", '_turns("zyx", [rz, ry, rx])', None),
    ("euler2quat(angles)", "From Z-X-Z Euler angles.", ZYX, "docs:sequence"),
    ("euler2quat(angles)", "From the angles of the xzx body.", ZYX, None),
    ("quat2mrp(q)", "", "np.asarray(q[1:]) / q[0]", "name:representation"),
    (
        "quat_rate(q, omega_world)",
        "",
        "sound.quat_multiply(q, [0, *omega_world]) / 2",
        "name:frame",
    ),
    ("quat_rate(q, omega_body)", "", "sound.quat_multiply(q, [0, *omega_body]) / 2", None),
    (
        "quat_rate(q, w)",
        "w: in the world frame",
        "sound.quat_multiply(q, [0, *w]) / 2",
        "docs:frame",
    ),
]


def contradictions(report):
    findings = (x for function in report.functions for x in function.findings)
    return [finding for finding in findings if finding.kind.startswith("contradicts")]


def source_of(definition, doc, body):
    return f"{HELPERS}\ndef {definition}:\n    {doc!r}\n    return {body}\n"


@pytest.mark.parametrize(("definition", "doc", "body", "expected"), CASES)
def test_only_a_plainly_false_word_is_a_finding(tmp_path, definition, doc, body, expected):
    report = check_library(tmp_path, "a.py", source_of(definition, doc, body))
    assert report.functions[0].convention
    ids = [finding.id.partition(":contradicts_")[2] for finding in contradictions(report)]
    assert ids == ([expected] if expected else [])
    for finding in contradictions(report):
        assert finding.severity == ("warning" if "docs" in expected else "error")


def test_a_declared_convention_settles_it(tmp_path):
    source = source_of("rotvec2quat_xyzw(v)", "", WXYZ)
    assert check_library(tmp_path, "a.py", source, expect="quat:wxyz").verdict == "pass"


def test_the_finding_quotes_the_words_at_their_line(tmp_path):
    source = 'def quat_to_matrix(q):\n    """Convert.\n\n    q: (x, y, z, w)\n    """\n'
    report = check_library(tmp_path, "a.py", f"{source}    return sound.quat_to_matrix(q)\n")
    (finding,) = contradictions(report)
    assert '"x, y, z, w"' in finding.summary
    assert [x.line for x in finding.lines] == [line_of(tmp_path / "a.py", "q: (x")]


@pytest.mark.parametrize(
    ("tool", "file", "source"),
    [
        ("node", "a.mjs", "export function quatInverse(q) { return [q[0], -q[1], -q[2], -q[3]]; }"),
        ("cc", "a.c", "void quat_inverse(double q[4]) { q[1] *= -1; q[2] *= -1; q[3] *= -1; }"),
    ],
)
def test_a_comment_is_read_as_a_docstring_is(tmp_path, tool, file, source):
    require(tool)
    report = check_library(tmp_path, file, f"/**\n * @param q in the order xyzw\n */\n{source}\n")
    assert [finding.kind for finding in contradictions(report)] == ["contradicts_docs"]


def test_a_label_is_held_to_its_letters():
    from zoo import plain

    def euler_to_quat(angles, sequence):
        return plain.turns_to_quat(["xyz".index(x) for x in sequence.replace("yxy", "yzy")], angles)

    subject = {"EULER_SEQUENCES": ["zyx", "yxy"], "euler_to_quat": euler_to_quat}
    assert [x.verdict for x in check(subject, samples=20).functions] == ["pass", "fail"]


PARTNERS = """
def quat2{noun}(q):
    return sound.quat_to_matrix(q).T

def {other}2quat(m):
    return sound.matrix_to_quat(m)
"""


def test_partners_must_undo_each_other_unless_their_words_differ(tmp_path):
    report = check_library(tmp_path, "a.py", PARTNERS.format(noun="mat", other="matrix"))
    (finding,) = contradictions(report)
    assert (
        finding.id.startswith("quat_to_matrix") and "does not undo a.matrix2quat" in finding.summary
    )
    meant = check_library(tmp_path, "b.py", PARTNERS.format(noun="dcm", other="rotmat"))
    assert meant.verdict == "pass"


def test_partners_may_differ_in_a_unit_if_one_says_so(tmp_path):
    source = """
    def rotvec2quat(v):
        {doc!r}
        return sound.rotvec_to_quat(np.radians(v))

    def quat2rotvec(q):
        return sound.quat_to_rotvec(q)
    """
    assert contradictions(check_library(tmp_path, "a.py", source.format(doc="")))
    assert not contradictions(check_library(tmp_path, "b.py", source.format(doc="v: in degrees")))


def test_two_views_of_an_object_and_two_methods_of_a_function_must_agree(tmp_path):
    source = """
    class Quaternion:
        def __init__(self, q):
            self.q = np.asarray(q)

        def to_matrix(self):
            return sound.quat_to_matrix(self.q)

        @property
        def rotation_matrix(self):
            return sound.quat_to_matrix(self.q).T

    def mat2quat(m, method="trace"):
        return sound.matrix_to_quat({"trace": m, "eigen": m.T}[method])
    """
    view, method = sorted(
        x.summary for x in contradictions(check_library(tmp_path, "a.py", source))
    )
    assert view.startswith("disagrees with Quaternion.to_matrix")
    assert method.startswith('with method="eigen" disagrees with a.mat2quat by default')


SEQUENCES = ["".join(x) for x in itertools.product("123", repeat=3) if x[0] != x[1] != x[2]]
FORMS = {
    "EP": "{}",
    "C": "sound.quat_to_matrix({}).T",
    "PRV": "sound.quat_to_rotvec({})",
    "MRP": "np.tan(_angle({0}) / 4) * _axis({0})",
    "Gibbs": "np.tan(_angle({0}) / 2) * _axis({0})",
    "AxisAngle": "_axis({0}), _angle({0})",
}


def test_a_scheme_is_said_once_and_the_one_wrong_function_first(tmp_path):
    source = """
def _angle(q): return np.linalg.norm(sound.quat_to_rotvec(q))
def _axis(q): return sound.quat_to_rotvec(q) / _angle(q) if _angle(q) else np.eye(3)[0]
"""
    for sequence, (form, result) in itertools.product(SEQUENCES, FORMS.items()):
        axes = "321" if (sequence, form) == ("123", "C") else sequence  # true, if read backwards
        turns = f"sound.turns_to_quat({[int(axis) - 1 for axis in axes]}, e)"
        source += f"def euler{sequence}2{form}(e): return {result.format(turns)}\n"
    report = check_library(tmp_path, "kinematics.py", source, samples=1)
    lines = [text for _, text in report.conventions]
    assert len(checked(report)) == 72 and len(lines) <= 10, lines
    assert "passive, or for row vectors" in lines
    assert "intrinsic angles in the order of each name; radians, as the code says" in lines
    assert "euler1232C gives the same as" in renderers(report)["text"]().splitlines()[0]
