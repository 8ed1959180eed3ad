"""A translation as one Python file, with everything else said in its comments."""

import re
import textwrap
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...base.wording import brief, some
from . import code
from .account import SIDES, Account, Side
from .dialect import Dialect, Spelling
from .routes import Route
from .verification import ROTATIONS

_WIDTH = 100
_LETTERS = {"source": "A", "target": "B"}
_NAMES_SHOWN = 6
# Python looks for an encoding in the first two lines, so no subject's text may stand there.
_OPENING = ["# Carries rotations from subject A to subject B. Written by rotcheck translate.", "#"]


def render(account: Account) -> str:
    routes = account.plan.routes
    eulers = [route for route in routes if route.source.form.euler]
    blocks = [
        [*_header(account), *(["", "import numpy as np"] if routes else [])],
        *(_function(account, route) for route in routes if route not in eulers),
        *([list(_euler_table(account, eulers)), code.euler_lines(eulers)] if eulers else []),
        list(_closing(account)),
    ]
    return "\n\n\n".join("\n".join(block) for block in blocks if block) + "\n"


def _comment(text: str, indent: str = "") -> list[str]:
    """Escaped to printable ASCII, so that nothing can end the comment."""
    safe = "".join(c if " " <= c <= "~" else ascii(c)[1:-1] for c in text)
    return textwrap.wrap(
        safe,
        _WIDTH,
        initial_indent=f"# {indent}",
        subsequent_indent=f"# {indent * 2}",
        break_long_words=False,
        break_on_hyphens=False,
    )


def _word(text: str) -> str:
    return text if re.fullmatch(r"[\w./:+-]+", text, re.ASCII) else ascii(text)


def _title(dialect: Dialect) -> str:
    info = dialect.subject.info
    return " ".join(map(_word, filter(None, (info.name, info.version))))


def _header(account: Account) -> Iterator[str]:
    yield from _OPENING
    for side in SIDES:
        yield from _comment(f"{_LETTERS[side]}: {_title(account.dialect(side))}")
    yield "#"
    if not account.plan.routes:
        yield from _comment("NOTHING TO CARRY: no representation of A has a counterpart in B.")
        return
    errors = [found.error for found in account.evidence.values() if found.error is not None]
    if errors:
        scope = "Verified" if account.verified else "Verified, except where marked NOT VERIFIED"
        yield from _comment(
            f"{scope}: this text was run between the two on {ROTATIONS} generic rotations, and "
            f"agreed with the oracle to {brief(max(errors))} rad. For what each does near gimbal "
            "lock or a half turn, run rotcheck check."
        )
    else:
        yield from _comment("NOT VERIFIED: no part of this text could be run between the two.")
    yield "#"
    yield from _comment(account.assumption())


def _function(account: Account, route: Route) -> list[str]:
    summary = f"{route.source.form} -> {route.target.form}: {route.describe()}"
    mark = "" if account.evidence[route].verified else "NOT VERIFIED. "
    return [*_comment(mark + summary), *_holders(account, [route]), *code.function_lines(route)]


def _holders(account: Account, routes: Sequence[Route]) -> Iterator[str]:
    for side in SIDES:
        names = dict.fromkeys(name for route in routes for name in account.holders(route, side))
        if names:
            listed = some([_word(name) for name in names], _NAMES_SHOWN)
            yield from _comment(f"holds in {_LETTERS[side]} for {listed}", "  ")


def _euler_table(account: Account, routes: Sequence[Route]) -> Iterator[str]:
    yield from _comment("A's label: (B's label, the order of A's angles in B, their factors)")
    yield from _holders(account, routes)
    for side in SIDES:
        ends = dict.fromkeys(r.source if side == "source" else r.target for r in routes)
        for end in (end for end in ends if not end.is_label):
            names = ", ".join(_word(use.name) for use in end.uses)
            where = f"in {_LETTERS[side]}, {end.key!a} is no label, but stands for"
            yield from _comment(f"{where} {names}", "  ")
    yield "EULER = {"
    entries = [code.euler_entry(route) for route in routes]
    width = max(map(len, entries))
    for route, entry in zip(routes, entries, strict=True):
        mark = "" if account.evidence[route].verified else "NOT VERIFIED. "
        yield f"{entry:<{width}}  # {mark}{route.source.form.euler}: {route.describe()}"
    yield "}"


def _closing(account: Account) -> Iterator[str]:
    stranded = account.plan.stranded
    kinds = dict.fromkeys(spelling.form.kind for spelling in stranded)
    if missing := [kind for kind in kinds if not account.plan.target.of_kind(kind)]:
        yield from _comment(f"B has no usable function for {' or '.join(missing)}.")
    unlike = [spelling for spelling in stranded if spelling.form.kind not in missing]
    for spelling in (spelling for spelling in unlike if not spelling.form.euler):
        yield from _comment(f"B has no form that holds the same numbers as A's {spelling.form}.")
    if labels := [_key(spelling) for spelling in unlike if spelling.form.euler]:
        yield from _comment(f"B has no Euler sequence about the axes of A's {', '.join(labels)}.")
    bridges = [route.kind for route in account.plan.routes if not route.source.form.euler]
    if stranded and bridges:
        yield from _comment(f"Convert those to {' or '.join(bridges[:2])} in A, and carry that.")
    for side in SIDES:
        yield from _exceptions(account, side)


def _key(spelling: Spelling) -> str:
    return ascii(spelling.key) if spelling.is_label else _word(spelling.uses[0].name)


def _exceptions(account: Account, side: Side) -> Iterator[str]:
    sequences: dict[tuple[str, str], list[str]] = defaultdict(list)
    for outlier in account.exceptions(side):
        labels = sequences[outlier.function, outlier.reason]
        labels += [] if outlier.sequence is None else [ascii(outlier.sequence)]
    if sequences:
        yield from _comment(f"The code does not hold for these functions of {_LETTERS[side]}:")
    for (name, reason), labels in sequences.items():
        which = f"{_word(name)} with {some(labels)}" if labels else _word(name)
        yield from _comment(f"{which} {reason}", "  ")
