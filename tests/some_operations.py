"""The operations, other than conversions of rotations, that the slower tests go through."""

from rotcheck.suite.model.operations import OPERATIONS

# These see a form only through its codec, so a quaternion and one or two others stand for all.
_OTHER_FORMS = {
    "minus": "euler",
    "integrate": "gibbs",
    "mean": "rotvec",
    "about": "matrix",
    "turn": "pq",
    "look": "dq",
    "angle": "",
    "euler_angle": "",
    "relative": "pose",
    "plus": "",
    "power": "matrix pose dq",
}

SOME_OPERATIONS = {
    name: operation
    for name, operation in OPERATIONS.items()
    if not operation.is_conversion
    if operation.kind in ("quat", *_OTHER_FORMS.get(operation.verb, operation.kind).split())
}
