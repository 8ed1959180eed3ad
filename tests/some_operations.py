"""The operations, other than conversions of rotations, that the slower tests go through."""

from rotcheck.suite.model.operations import OPERATIONS

# These see a form only through its codec, so a quaternion and one other stand for all.
_OTHER_FORM = {"minus": "euler", "integrate": "gibbs", "mean": "rotvec"}

SOME_OPERATIONS = {
    name: operation
    for name, operation in OPERATIONS.items()
    if not operation.is_conversion
    if operation.kind in ("quat", _OTHER_FORM.get(operation.verb, operation.kind))
}
