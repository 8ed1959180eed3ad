"""Prints the expressions and steps of a call plan."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence

from ..plans.calls import OUT, RESULT, SELF, SEQUENCE, ArrayStyle, CallPlan
from ..plans.expressions import (
    Attribute,
    Constant,
    Evaluate,
    Expression,
    Index,
    Let,
    Reference,
    Statement,
    Variable,
    Verbatim,
    substituted,
    uses,
)

# The variables of any plan, each perhaps with a digit after it.
_PLAN_NAMES = (
    *(variable.name for variable in (OUT, RESULT, SELF, SEQUENCE)),
    *("axis", "angles?", "first", "second", "draft", "given"),
)


class CallWriter(ABC):
    """Spells the nodes that all languages spell alike; a subclass spells the others.

    One writer serves one program, and notes what that has to import or define.
    """

    def __init__(self, alias: str = "") -> None:
        self.alias = alias  # the name under which the program has the library
        self.submodules: set[str] = set()
        self.style = ArrayStyle()

    def text(self, node: Expression) -> str:
        match node:
            case Variable(name) | Verbatim(name):
                return name
            case Constant(value):
                return self.constant(value)
            case Attribute(owner, name):
                return f"{self.text(owner)}.{name}"
            case Index(owner, key):
                return f"{self.text(owner)}[{self.constant(key)}]"
            case Reference(names, submodule):
                self.submodules.update(filter(None, [submodule]))
                return ".".join(filter(None, [self.alias, *names]))
        return self.compound(node)

    def listed(self, nodes: Iterable[Expression]) -> str:
        return ", ".join(map(self.text, nodes))

    @abstractmethod
    def constant(self, value: object) -> str: ...

    @abstractmethod
    def compound(self, node: Expression) -> str:
        """Spell a call, a conversion, or a node that holds several values."""


def inlined(steps: Sequence[Statement], result: Expression) -> tuple[list[Statement], Expression]:
    """Return the steps without the variables that are read only once, or never."""
    kept: list[Statement] = []
    later = list(steps)
    while later:
        step = later.pop(0)
        if not (isinstance(step, Let) and step.value):
            kept.append(step)
            continue
        variable = Variable(step.name)
        count = uses(variable, *later, result)
        # A call that fills an object must come before that is read.
        fills = any(uses(x, step.value) and uses(x, *later, result) for x in (OUT, SELF))
        if count == 1 and not fills:
            later = [substituted(other, {variable: step.value}) for other in later]
            result = substituted(result, {variable: step.value})
        else:
            kept.append(step if count else Evaluate(step.value))
    return kept, result


def parameters_of(plan: CallPlan) -> tuple[str, ...]:
    """Return the parameters of the adapter's function for a plan."""
    return (*plan.parameters, SEQUENCE.name) if plan.labels else plan.parameters


def alias_for(library: str, reserved: Iterable[str]) -> str:
    """Return the library's own name if an adapter can call it that, or else a neutral one."""
    name = re.sub(r"\W", "_", library.partition(".")[0], flags=re.ASCII).strip("_")
    is_taken = re.fullmatch(rf"\d.*|.?\d?|({'|'.join([*_PLAN_NAMES, *reserved])})\d?", name)
    return "library" if is_taken else name
