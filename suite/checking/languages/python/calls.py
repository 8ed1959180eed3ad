"""Prints call plans as Python."""

from collections.abc import Sequence

from ...codegen.calls import CallWriter
from ...plans.calls import CallPlan
from ...plans.expressions import (
    Attribute,
    Call,
    Construct,
    Conversion,
    Convert,
    Evaluate,
    Expression,
    Let,
    Parts,
    Passed,
    Record,
    Spread,
)
from .scripts import NUMPY, Script, text_literal

INDENT = "    "
HELPERS = {
    "homogeneous": """
def homogeneous(m, translation=0):
    bordered = np.zeros((*m.shape[:-2], 4, 4), m.dtype)
    bordered[..., :3, :3], bordered[..., :3, 3], bordered[..., 3, 3] = m, translation, 1
    return bordered
""",
    "lengthened": """
def lengthened(axis_and_angle):
    *axis, angle = np.hstack(axis_and_angle)
    return np.multiply(axis, angle)
""",
    "skewed": """
def skewed(v):
    return np.array([[0, -v[2], v[1]], [v[2], 0, -v[0]], [-v[1], v[0], 0]])
""",
    "hatted": """
def hatted(x):
    a, b, c, *linear = x
    return np.vstack([np.c_[[[0, -c, b], [c, 0, -a], [-b, a, 0]], linear], np.zeros(4)])
""",
    "unhatted": """
def unhatted(m):
    return np.asarray(m)[..., [2, 0, 1, 0, 1, 2], [1, 2, 0, 3, 3, 3]]
""",
    "unskewed": """
def unskewed(m):
    return np.asarray(m)[..., [2, 0, 1], [1, 2, 0]]
""",
}
MODULES = {"np": NUMPY, "jnp": "jax.numpy as jnp", "torch": "torch", "types": "types"}
_PACKAGES = {None: "np", "torch": "torch", "jax": "jnp"}
_OPERATORS = {"__mul__": "*", "__matmul__": "@"}
# Besides a conversion's operands and options, a field is a module, a helper, or `xp`: the package
# of the plan's arrays.
_CONVERSIONS = {
    Conversion.ARRAY: "{np}.asarray({x})",
    Conversion.ITEMS: "list({x})",
    Conversion.LIST: "{x}.tolist()",
    Conversion.NUMBERS: "{x}.tolist()",
    Conversion.VIEWS: "map({np}.squeeze, {x}[:, None])",
    Conversion.OBJECT: "{types}.SimpleNamespace(**dict(zip({a}, {x})))",
    Conversion.MAPPING: "dict(zip({a}, {x}))",
    Conversion.COPY: "{x}.copy()",
    Conversion.WRITABLE: "1.0 * {x}",
    Conversion.UNINITIALISED: "object.__new__({x})",
    Conversion.UNSET: "{np}.full({a}, {np}.nan)",
    Conversion.ZEROS: "{np}.zeros({a})",
    Conversion.SLICE: "{np}.asarray({x})[..., {a}:{b}]",
    Conversion.PREPEND: "{xp}.concatenate([{xp}.full_like({x}[..., :1], {a}), {x}], -1)",
    Conversion.APPEND: "{xp}.concatenate([{x}, {xp}.full_like({x}[..., :1], {a})], -1)",
    Conversion.FIRST_LAST: "{np}.roll({x}, -1, -1)",
    Conversion.ONE_ELEMENT: "{np}.array([{x}])",
    Conversion.COLUMN: "{x}[:, None]",
    Conversion.FLAT: "{x}.reshape({a})",
    Conversion.SQUARE: "{np}.reshape({x}, ({a}, {a}))",
    Conversion.TRANSPOSE: "{np}.transpose({x}).copy()",
    Conversion.HOMOGENEOUS: "{homogeneous}({x})",
    Conversion.POSE: "{homogeneous}({np}.asarray({x}), {y})",
    Conversion.ROWS: "{np}.array([{x}, {y}, {z}])",
    Conversion.TOP_ROWS: "{x}[..., :3, :]",
    Conversion.FRAMES_LAST: "{x}[..., None]",
    Conversion.ROTATION_BLOCK: "{x}[..., :3, :3]",
    Conversion.TRANSLATION_COLUMN: "{x}[..., :3, 3]",
    Conversion.SKEW: "{skewed}({x})",
    Conversion.UNSKEW: "{unskewed}({x})",
    Conversion.HAT: "{hatted}({x})",
    Conversion.UNHAT: "{unhatted}({x})",
    Conversion.SCALE: "{np}.multiply({x}, {a})",
    Conversion.LENGTHEN: "{lengthened}({x})",
    Conversion.MAP: "({np}.asarray({x}) @ {y}[..., None])[..., 0]",
}
_FOR_TENSORS = {
    Conversion.SLICE: "{x}[..., {a}:{b}]",
    Conversion.ONE_ELEMENT: "{x}[None]",
    Conversion.POSE: "{xp}.concatenate([{xp}.concatenate([{x}, {y}.reshape(*{x}.shape[:-1], 1)], "
    "-1), {xp}.concatenate([{xp}.zeros_like({x}[..., :1, :]), "
    "{xp}.ones_like({x}[..., :1, :1])], -1)], -2)",
    Conversion.SCALE: "({x} * {a})",
    Conversion.MAP: "({x} @ {y}[..., None])[..., 0]",
}
_FOR_KINDS = {
    "torch": {**_FOR_TENSORS, Conversion.NUMBERS: "{x}.unbind(-1)", Conversion.COPY: "{x}.clone()"},
    "jax": {**_FOR_TENSORS, Conversion.NUMBERS: "{jnp}.moveaxis({x}, -1, 0)"},
}
_FOR_BATCHES = {Conversion.FLAT: "{x}.reshape(*{x}.shape[:-2], {a})"}


class _Fields(dict[str, str]):
    """The fields of a conversion's text. Any that is missing is something that it needs."""

    def __init__(self, writer: "PythonCalls") -> None:
        self._writer = writer

    def __missing__(self, name: str) -> str:
        return self._writer.use(name)


class PythonCalls(CallWriter):
    def __init__(self, alias: str = "", script: Script | None = None) -> None:
        super().__init__(alias)
        self.script = script or Script()
        self._helpers: set[str] = set()

    def function(self, name: str, parameters: Sequence[str], plan: CallPlan) -> str:
        assert plan.result
        self.style = plan.style
        lines = [f"def {name}({', '.join(parameters)}):"]
        for step in plan.steps:
            assert isinstance(step, Let | Evaluate) and step.value
            value = self.text(step.value)
            lines.append(f"{step.name} = {value}" if isinstance(step, Let) else value)
        return f"\n{INDENT}".join([*lines, f"return {self.text(plan.result)}"])

    def helpers(self) -> list[str]:
        """Return the definitions that what has been printed so far needs."""
        return [text for name, text in HELPERS.items() if name in self._helpers]

    def submodule_imports(self) -> list[str]:
        """Return the lines that import them. Importing a module imports its parents too."""
        names = sorted(self.submodules)
        return [f"import {x}" for x in names if not any(y.startswith(f"{x}.") for y in names)]

    def use(self, name: str) -> str:
        """Note that the program needs a module or a helper; return its name."""
        name = _PACKAGES[self.style.arrays] if name == "xp" else name
        if name in HELPERS:
            self._helpers.add(name)
        self.script.need(MODULES.get(name, NUMPY))
        return name

    def constant(self, value: object) -> str:
        if isinstance(value, tuple):
            items = ", ".join(map(self.constant, value))
            return f"({items},)" if len(value) == 1 else f"({items})"
        return text_literal(value) if isinstance(value, str) else repr(value)

    def compound(self, node: Expression) -> str:
        match node:
            case Call(Attribute(owner, "__invert__"), ()):
                return f"(~{self.text(owner)})"
            case Call(Attribute(owner, name), (Passed(value=Expression() as other),)) if (
                name in _OPERATORS and not isinstance(other, Spread)
            ):
                return f"({self.text(owner)} {_OPERATORS[name]} {self.text(other)})"
            case Call(function, arguments) | Construct(function, arguments):
                return f"{self.text(function)}({self._arguments(arguments)})"
            case Spread(value):
                return f"*{self.text(value)}"
            case Parts(items):
                return f"({self.listed(items)})" if len(items) > 1 else f"[{self.listed(items)}]"
            case Record(names, values):
                pairs = zip(names, map(self.text, values), strict=True)
                return f"dict({', '.join(f'{name}={text}' for name, text in pairs)})"
        assert isinstance(node, Convert)
        return self._joined(node) if node.how is Conversion.JOIN else self._converted(node)

    def _arguments(self, arguments: Sequence[Passed]) -> str:
        """Pass by position up to the first parameter that is left out or goes by name."""
        positional, keywords, has_gap = [], [], False
        for passed in arguments:
            has_gap = has_gap or passed.by_name or passed.value is None
            if passed.value and has_gap and passed.name:
                keywords.append(f"{passed.name}={self.text(passed.value)}")
            elif passed.value:
                positional.append(self.text(passed.value))
        return ", ".join(positional + keywords)

    def _converted(self, node: Convert) -> str:
        templates = _CONVERSIONS | _FOR_KINDS.get(self.style.arrays or "", {})
        if self.style.is_batch:
            templates |= _FOR_BATCHES
        fields = _Fields(self)
        fields.update(zip("xyz", map(self.text, node.operands), strict=False))
        fields.update(zip("ab", map(self.constant, node.options), strict=False))
        return templates[node.how].format_map(fields)

    def _joined(self, node: Convert) -> str:
        (are_single,), items = node.options, f"[{self.listed(node.operands)}]"
        if not self.style.is_batch:
            is_list = all(are_single) and not self.style.arrays
            return items if is_list else f"{self.use('xp')}.hstack({items})"
        if all(are_single):
            return f"{self.use('xp')}.stack({items}, -1)"
        pairs = zip(map(self.text, node.operands), are_single, strict=True)
        columns = [f"{text}[..., None]" if is_single else text for text, is_single in pairs]
        return f"{self.use('xp')}.concatenate([{', '.join(columns)}], -1)"
