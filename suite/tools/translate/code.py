"""The Python functions of a translation. A subject's text enters only as a quoted literal."""

from collections.abc import Iterator, Sequence

from .routes import Route


def function_lines(route: Route) -> list[str]:
    """The function for any representation but Euler angles."""
    steps, representation = route.steps, route.source.form.representation
    if len(representation.shapes) == 2:
        first, last = representation.part_names
        value = _in_unit("-" * (steps.signs[-1] < 0) + last, route)
        return [f"def {route.kind}({first}, {last}):", f"    return np.asarray({first}), {value}"]
    name = representation.letter
    value = f"np.asarray({name})"
    if steps.transposes:
        value = f"np.swapaxes({name}, -1, -2)"
    elif steps.moves:
        value += f"[..., {list(steps.order)}]"
    if -1 in steps.signs:
        value = f"{value} * {list(steps.signs)}" if 1 in steps.signs else f"-{value}"
    return [f"def {route.kind}({name}):", f"    return {_in_unit(value, route)}"]


def euler_entry(route: Route) -> str:
    """One line of the table `EULER`."""
    steps = route.steps
    factors = str(list(steps.signs))
    if steps.angles:
        factors = _in_unit(factors, route)
    return f"    {route.source.key!a}: ({route.target.key!a}, {list(steps.order)}, {factors}),"


def euler_lines(routes: Sequence[Route]) -> Iterator[str]:
    has_default = any(route.source.key is None for route in routes)
    yield f"def euler(angles, sequence{'=None' * has_default}):"
    yield "    label, order, factors = EULER[sequence]"
    yield "    return np.asarray(angles)[..., order] * factors, label"


def _in_unit(expression: str, route: Route) -> str:
    if not route.steps.angles:
        return expression
    return f"np.{'degrees' if route.steps.to_degrees else 'radians'}({expression})"
