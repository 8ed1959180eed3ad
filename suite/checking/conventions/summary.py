"""A subject's conventions in plain words."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...base.wording import some
from ...model.forms import Form
from ...model.representations import KINDS
from .claim_rules import Topic
from .detected import DetectedFunction
from .euler_summary import euler_lines, has_passive_matrix
from .variants import variants
from .voting import majority

_LINKED = ("quat", "matrix", "euler")  # what is said of these depends on the other functions
_ORDERS = {"wxyz": "wxyz (scalar first)", "xyzw": "xyzw (scalar last)"}


def summarise(functions: Sequence[DetectedFunction]) -> list[tuple[str, str]]:
    """Return topics and what holds of each. A topic recurs where it needs several lines."""
    functions = [
        replace(function, detection=function.detection.plainest()) for function in functions
    ]
    topics = {
        "quaternion": _quaternion(functions),
        "matrix": _matrix(functions),
        "vectors": _vectors(functions),
        **{kind: _other(functions, kind) for kind in KINDS if kind not in _LINKED},
        "euler": euler_lines(functions),
    }
    lines = [(topic, line) for topic, lines in topics.items() for line in lines]
    return lines + list(_choices(functions))


def _of(functions: Sequence[DetectedFunction], operation: str) -> list[DetectedFunction]:
    return [x for x in functions if x.operation.name == operation]


def _usually_inverted(functions: Sequence[DetectedFunction]) -> bool | None:
    return majority(function.detection.inverted for function in functions)


def _choices(functions: Sequence[DetectedFunction]) -> Iterator[tuple[str, str]]:
    """Yield each operation's further choices, such as a frame.

    The quaternion's product is left out: it is reported with the quaternion. So is a sense that
    depends on a layout which the results do not show.
    """
    names: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
    for function in functions:
        text = function.operation.wording.summary(function.detection.signature)
        has_layouts = function.operation.representation.syntax.is_valid_in_one_order
        is_open = has_layouts and function.detection.inverted and not function.detection.order_known
        if text and function.operation.name != "quat_multiply" and not is_open:
            names[function.operation.verb, text][str(function)] = None
    for (verb, text), callers in names.items():
        yield verb, f"{text} ({some(list(callers))})"


def _quaternion(functions: Sequence[DetectedFunction]) -> Iterator[str]:
    own = [function for function in functions if "quat" in function.kinds]
    orders = [(x, _ORDERS[x.detection.quat_order]) for x in own if x.detection.quat_order]
    if not orders and own:
        yield "the order cannot be told from these functions"
    products = [
        (x, "reversed product, as in JPL" if x.detection.inverted else "Hamilton product")
        for x in _of(functions, "quat_multiply")
    ]
    lines = [*variants(orders, Topic.ORDER, kind="quat"), *variants(products)]
    yield from ["; ".join(lines)] if orders and products and len(lines) == 2 else lines


def _matrix(functions: Sequence[DetectedFunction]) -> Iterator[str]:
    own = [x for x in functions if x.kinds.count("matrix") == 1 and not x.operation.has_own_sense]
    active = [x for x in own if x.detection.inverted is False and not x.detection.euler]
    transposed = [x for x in own if x.detection.inverted or has_passive_matrix(x)]
    is_usual = len({*map(str, transposed)}) > len({*map(str, active)})
    is_from_quaternion = all("quat" in function.kinds for function in transposed)
    text = _transposed(functions, is_from_quaternion) if is_usual else "transposed"
    texts = [(x, "active, on column vectors") for x in active] + [(x, text) for x in transposed]
    return variants(texts)


def _transposed(functions: Sequence[DetectedFunction], is_from_quaternion: bool) -> str:
    """Say what a transposed matrix may mean.

    A product or a rotated vector tells whether the matrix or the quaternion is the odd one.
    """
    matrix = "passive, or for row vectors"
    product, turn = (
        _usually_inverted(_of(functions, op)) for op in ("quat_multiply", "quat_rotate")
    )
    if not is_from_quaternion:
        return matrix
    if product:
        return "transposed: the quaternion is JPL's, since the product is reversed too"
    if turn and product is None:
        return "passive, as quat_rotate is; or else the quaternion is JPL's"
    if turn:
        return "passive, since quat_rotate is passive too and the product is Hamilton's"
    if product is None and turn is None:
        return f"{matrix}, or of a JPL quaternion (all the same numbers)"
    return f"{matrix} (the quaternion is Hamilton's)"


def _vectors(functions: Sequence[DetectedFunction]) -> Iterator[str]:
    """Yield how vectors are turned, if that is unusual or nothing else says it."""
    turning = [x for x in functions if x.operation.turns_vectors and not x.detection.euler]
    turning.sort(key=lambda function: bool(function.detection.inverted))
    if any(x.detection.inverted for x in turning) or len(turning) == len(functions):
        senses = {True: "passive: the frame turns", False: "active: the vector turns"}
        yield from variants([(x, senses[bool(x.detection.inverted)]) for x in turning])


def _other(functions: Sequence[DetectedFunction], kind: str) -> Iterator[str]:
    texts = []
    for function in functions:
        is_known = function.detection.order_known or not KINDS[kind].syntax.orders
        if kind in function.kinds and function.detection.unit_known and is_known:
            form = function.detection.forms[function.kinds.index(kind)]
            own_summary = form.representation.wording.summary
            words = [own_summary(form) if own_summary else _unit(form)]
            is_inverse = function.operation.is_conversion and function.detection.inverted
            if is_inverse and "matrix" not in function.kinds:
                words.append(
                    f"inverse of the {' / '.join(k for k in function.kinds if k != kind) or kind}"
                )
            texts.append((function, ", ".join(words)))
    return variants(texts, Topic.UNIT, Topic.ORDER, kind=kind)


def _unit(form: Form) -> str:
    return "degrees" if form.degrees else "radians"
