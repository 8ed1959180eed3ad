"""Float formulas in Python: with `math` for plain floats, or with NumPy for whole arrays."""

from collections.abc import Mapping, Sequence

from ...plans.formula_syntax import (
    USUAL_OPERATORS,
    FormulaSyntax,
    FormulaVariable,
    Precedence,
    Template,
)

_FLOAT_TEMPLATES = {
    **USUAL_OPERATORS,
    "and": Template("{0} and {1}", Precedence.AND),
    "or": Template("{0} or {1}", Precedence.OR),
    "select": Template("{1} if {0} else {2}", Precedence.SELECT),
    "pi": Template("math.pi"),
    **{name: Template(name + "({all})") for name in ("abs", "min", "max")},
    **{
        name: Template(f"math.{name}({{all}})")
        for name in ("sqrt", "sin", "cos", "asin", "atan", "atan2", "hypot")
    },
    "array": Template("[{all}]"),
    "norm": Template("math.hypot(*{0})"),
    "slice": Template("{0}[{1}:{2}]", Precedence.POSTFIX),
    "has_finite_numbers": Template(
        "len({0}) == {1} and all(map(math.isfinite, {0}))", Precedence.AND
    ),
}
# What `translate` needs, where each value is a whole array with any leading axes.
_ARRAY_TEMPLATES = {
    **USUAL_OPERATORS,
    "array": Template("[{all}]"),
    "as_array": Template("np.asarray({0})"),
    "take": Template("{0}[..., {1}]", Precedence.POSTFIX),
    "transpose": Template("np.swapaxes({0}, -1, -2)"),
    "degrees": Template("np.degrees({0})"),
    "radians": Template("np.radians({0})"),
    "look_up": Template("{0}[{1}]", Precedence.POSTFIX),
}


class _PythonSyntax:
    indent = "    "
    function_gap = 2
    prefix = ""

    def __init__(self, templates: Mapping[str, Template]) -> None:
        self.templates = templates

    def number(self, value: float) -> str:
        return repr(value)

    def entry(self, array: str, position: int) -> str:
        return f"{array}[{position}]"

    def let(self, variable: FormulaVariable, value: str) -> str:
        return f"{variable.name} = {value}"

    def unpack(self, names: Sequence[str], array: str) -> str:
        return f"{', '.join(names)} = {array}"

    def comment(self, text: str) -> str:
        return f"# {text}"

    def require(self, condition: str, message: str, value: str | None) -> str:
        if value is None:
            return f'assert {condition}, "{message}"'
        before, _, after = message.partition("{}")
        return f'assert {condition}, f"{before}{{{value}:.3g}}{after}"'

    def show(self, label: str, array: str) -> str:
        return f'print("{label}", {array})'

    def give(self, values: Sequence[str]) -> str:
        return f"return {', '.join(values)}"

    def function(
        self,
        name: str,
        parameters: Sequence[FormulaVariable],
        body: str,
        result: FormulaVariable | None,
    ) -> str:
        names = [f"{each.name}=None" if each.is_optional else each.name for each in parameters]
        return f"def {name}({', '.join(names)}):\n{body}"


PYTHON_SYNTAX: FormulaSyntax = _PythonSyntax(_FLOAT_TEMPLATES)  # needs `import math`
NUMPY_SYNTAX: FormulaSyntax = _PythonSyntax(_ARRAY_TEMPLATES)  # needs `import numpy as np`
