"""Float formulas in C that is also C++. They include no header, whose names a subject may reuse."""

import re
from collections.abc import Mapping, Sequence

from ...plans.formula_syntax import (
    USUAL_OPERATORS,
    FormulaSyntax,
    FormulaVariable,
    Precedence,
    Template,
)

_MATH_FUNCTIONS = ("sqrt", "sin", "cos", "asin", "atan", "atan2")
_TEMPLATES = {
    **USUAL_OPERATORS,
    "and": Template("{0} && {1}", Precedence.AND),
    "or": Template("{0} || {1}", Precedence.OR),
    "select": Template("{0} ? {1} : {2}", Precedence.SELECT),
    "pi": Template("3.141592653589793"),
    "abs": Template("__builtin_fabs({0})"),
    **{name: Template(f"__builtin_{name}({{all}})") for name in _MATH_FUNCTIONS},
    **{name: Template(f"judge_{name}(JUDGE_LIST({{all}}))") for name in ("min", "max", "hypot")},
    "array": Template("JUDGE_LIST({all})"),
    "norm": Template("judge_hypot({0})"),
    "has_finite_numbers": Template("judge_is_finite({0})"),
}
_LIST = r"""
typedef struct { int size; double at[64]; } judge_list;
#define JUDGE_LIST(...) \
  ((judge_list){sizeof((double[]){__VA_ARGS__}) / sizeof(double), {__VA_ARGS__}})
#define JUDGE_FAIL(...) (__builtin_printf("FAILED: " __VA_ARGS__), __builtin_exit(1))
"""
_FOLD = """
static double judge_{name}(judge_list x) {{
  double result = {start};
  for (int n = 0; n < x.size; n++) result = {step};
  return result;
}}
"""
_HELPERS = {
    "min": _FOLD.format(name="min", start="x.at[0]", step="__builtin_fmin(result, x.at[n])"),
    "max": _FOLD.format(name="max", start="x.at[0]", step="__builtin_fmax(result, x.at[n])"),
    "hypot": _FOLD.format(name="hypot", start="0", step="__builtin_hypot(result, x.at[n])"),
    "is_finite": """
static int judge_is_finite(judge_list x) {  // by the bits, which -ffast-math leaves alone
  for (int n = 0; n < x.size; n++) {
    volatile union { double number; unsigned long long bits; } entry = {x.at[n]};
    if ((entry.bits >> 52 & 0x7ff) == 0x7ff) return 0;
  }
  return 1;
}
""",
    "show": r"""
static void judge_show(const char *label, judge_list x) {
  __builtin_printf("%s", label);
  for (int n = 0; n < x.size; n++) __builtin_printf(" %.17g", x.at[n]);
  __builtin_printf("\n");
}
""",
}


class _CSyntax:
    templates: Mapping[str, Template] = _TEMPLATES
    indent = "  "
    function_gap = 1
    prefix = "judge_"

    def number(self, value: float) -> str:
        return repr(float(value))

    def entry(self, array: str, position: int) -> str:
        return f"{array}.at[{position}]"

    def let(self, variable: FormulaVariable, value: str) -> str:
        return f"const {_declared(variable)} = {value};"

    def unpack(self, names: Sequence[str], array: str) -> str:
        held = array if array.isidentifier() else "_".join(names)
        entries = (f"{name} = {self.entry(held, n)}" for n, name in enumerate(names))
        holding = "" if held == array else f"const judge_list {held} = {array};\n"
        return f"{holding}const double {', '.join(entries)};"

    def comment(self, text: str) -> str:
        return f"// {text}"

    def require(self, condition: str, message: str, value: str | None) -> str:
        text = message.replace("%", "%%").replace("{}", "%.3g")
        return f'if (!({condition})) JUDGE_FAIL("{text}\\n"{f", {value}" if value else ""});'

    def show(self, label: str, array: str) -> str:
        return f'judge_show("{label}", {array});'

    def give(self, values: Sequence[str]) -> str:
        (value,) = values
        return f"return {value};"

    def function(
        self,
        name: str,
        parameters: Sequence[FormulaVariable],
        body: str,
        result: FormulaVariable | None,
    ) -> str:
        head = _declared(FormulaVariable(name, result.size)) if result else f"void {name}"
        return f"static {head}({', '.join(map(_declared, parameters))}) {{\n{body}\n}}"


def _declared(variable: FormulaVariable) -> str:
    return f"{'double' if variable.size is None else 'judge_list'} {variable.name}"


def definitions_for(source: str) -> list[str]:
    """Return what has to stand before printed formulas."""
    used = set(re.findall(r"judge_(\w+)\(", source))
    return [_LIST, *(text for name, text in _HELPERS.items() if name in used)]


C_SYNTAX: FormulaSyntax = _CSyntax()
