"""The steps of a reproducer that differentiates the function."""

from ...plans.reproductions import Reproduction
from .scripts import numbers_literal

_FLAT = '''
def flat(result):
    """As one row of numbers, without leaving the graph."""
    if isinstance(result, (list, tuple)):
        return {xp}.concatenate({parts})
    return (result if hasattr(result, "reshape") else {xp}.asarray(result * 1.0)).reshape(-1)


def numbers(*arguments):
    row = flat({call})
    return {row}
'''
_PARTS = "list(map(flat, result))"
_AXIS_FIRST = "sorted(map(flat, result), key=len, reverse=True)"
_UNBORDERED = "row.reshape(4, 4)[:3, :3].reshape(-1) if len(row) == 16 else row"
# By kind of tensor: its package, and what sets `parts`, the Jacobian for each argument.
_JACOBIANS = {
    "torch": (
        "torch",
        "copied = lambda *arguments: numbers(*(a.clone() for a in arguments))\n"
        "parts = torch.autograd.functional.jacobian(copied, tuple(arguments))",
    ),
    "jax": ("jax.numpy", "parts = jax.jacrev(lambda given: numbers(*given))(arguments)"),
}
_FINITE = """\
jacobian = np.hstack([np.asarray(part).reshape({size}, -1) for part in parts])
print("Jacobian, by reverse mode", jacobian, sep="\\n")
assert np.isfinite(jacobian).all(), "the gradient is not finite"
"""
_RIGHT = """
# A direction in which the input stays valid; and for each way to spell the result, its rates.
direction = {direction}
spellings = [
{spellings}]
result = numbers(*arguments).tolist()
expected = min(spellings, key=lambda spelling: math.dist(spelling[0], result))[1]
got = jacobian @ direction
print("got     ", got.tolist())
print("expected", expected)
error = np.abs(got - expected).max()
assert error <= {limit:.3g}, f"the gradient is off by {{error:.3g}}"
"""


def gradient_steps(reproduction: Reproduction, call: str) -> tuple[str, str]:
    """Return definitions, and the steps that follow once `arguments` holds the tensors."""
    operation, slope = reproduction.function.operation, reproduction.claim.slope
    assert slope
    package, jacobian = _JACOBIANS[str(reproduction.function.arrays)]
    definitions = _FLAT.format(
        xp=package,
        parts=_AXIS_FIRST if len(operation.gives.shapes) == 2 else _PARTS,
        call=call,
        row=_UNBORDERED if operation.gives.shapes == ((3, 3),) else "row",
    )
    steps = f"{jacobian}\n{_FINITE.format(size=operation.gives.size)}"
    if not len(slope.spellings):  # no derivative exists
        return definitions, steps
    check = _RIGHT.format(
        direction=numbers_literal(slope.direction.tolist()),
        spellings="".join(f"    {numbers_literal(pair)},\n" for pair in slope.spellings.tolist()),
        limit=reproduction.claim.limit,
    )
    return definitions, steps + check
