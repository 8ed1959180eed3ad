"""Float formulas in JavaScript. The text has no backtick, so it may stand in a template literal."""

from collections.abc import Mapping, Sequence

from ...plans.formula_syntax import (
    USUAL_OPERATORS,
    FormulaSyntax,
    FormulaVariable,
    Precedence,
    Template,
)

_MATH_FUNCTIONS = ("abs", "min", "max", "sqrt", "sin", "cos", "asin", "atan", "atan2", "hypot")
_TEMPLATES = {
    **USUAL_OPERATORS,
    "and": Template("{0} && {1}", Precedence.AND),
    "or": Template("{0} || {1}", Precedence.OR),
    "select": Template("{0} ? {1} : {2}", Precedence.SELECT),
    "pi": Template("Math.PI"),
    **{name: Template(f"Math.{name}({{all}})") for name in _MATH_FUNCTIONS},
    "array": Template("[{all}]"),
    "norm": Template("Math.hypot(...{0})"),
    "slice": Template("{0}.slice({1}, {2})", Precedence.POSTFIX),
    "has_finite_numbers": Template(
        "{0}.length === {1} && {0}.every(Number.isFinite)", Precedence.AND
    ),
}


class _JavaScriptSyntax:
    templates: Mapping[str, Template] = _TEMPLATES
    indent = "  "
    function_gap = 1
    prefix = ""

    def number(self, value: float) -> str:
        return repr(value)

    def entry(self, array: str, position: int) -> str:
        return f"{array}[{position}]"

    def let(self, variable: FormulaVariable, value: str) -> str:
        return f"const {variable.name} = {value};"

    def unpack(self, names: Sequence[str], array: str) -> str:
        return f"const [{', '.join(names)}] = {array};"

    def comment(self, text: str) -> str:
        return f"// {text}"

    def require(self, condition: str, message: str, value: str | None) -> str:
        if value is None:
            return f'assert({condition}, "{message}");'
        before, _, after = message.partition("{}")
        number = value if value.isidentifier() else f"({value})"
        return f'assert({condition}, "{before}" + {number}.toPrecision(3) + "{after}");'

    def show(self, label: str, array: str) -> str:
        return f'console.log("{label}", ...{array});'

    def give(self, values: Sequence[str]) -> str:
        return f"return {values[0]};" if len(values) == 1 else f"return [{', '.join(values)}];"

    def function(
        self,
        name: str,
        parameters: Sequence[FormulaVariable],
        body: str,
        result: FormulaVariable | None,
    ) -> str:
        return f"function {name}({', '.join(each.name for each in parameters)}) {{\n{body}\n}}"


JAVASCRIPT_SYNTAX: FormulaSyntax = _JavaScriptSyntax()  # needs Node's `assert`
