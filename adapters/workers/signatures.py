"""Reads a callable's parameters: from its signature, or else from the start of its docstring."""

from __future__ import annotations

import ast
import functools
import inspect
import math
import re
from typing import Any

from .messages import MemberDetails, ParameterDetails
from .stand_ins import StandIn

_DOC_LENGTH = 6000  # a long derivation may come before the parameters
_DOC_SIGNATURE = re.compile(
    r"\s*(?:Overloaded function\.\s*1\.\s*)?[\w.]+\((.*?)\)(?: *->.*)?$", re.M
)
_BRACKETS = re.compile(r"\"\[[^\"]*\"|(?<=\w)\[(?!,)[^\[\]]*\]|\([^()]*\)")
_MAPPING = re.compile(r"(typing\.)?([dD]ict|Mapping)(\[[^|]*\])?")
_TENSOR = re.compile(r"(torch\.)?Tensor|jax\.Array")
_WORD = re.compile(r"[A-Za-z][\w-]{0,23}")
_QUOTED = re.compile(r"""['"]([\w-]+)['"]""")
_EMPTY = inspect.Parameter.empty


def describe_callable(code: Any, written: Any, role: str, *, drops_first: bool) -> MemberDetails:
    """Return its `doc`, its `parameters`, and whether it takes `more` than those.

    `written` is the function that it wraps, which speaks for it unless some arguments are bound.
    """
    doc = written.__doc__ if isinstance(getattr(written, "__doc__", None), str) else ""
    code = _partial_in(code) or (written if inspect.isfunction(written) else code)
    summary = doc.strip()[:_DOC_LENGTH]
    if role in ("property", "constant"):
        return {"doc": summary, "parameters": [], "more": False}
    if role == "constructor":
        makers = [getattr(code, name) for name in ("__init__", "__new__")]
        if written := [maker for maker in makers if inspect.isfunction(maker)]:
            code, drops_first = written[0], True
        else:
            doc = f"{doc}\n{code.__init__.__doc__}" if "(" in doc else str(code.__init__.__doc__)
    try:
        parameters, takes_more = _from_signature(code, drops_first)
    except (TypeError, ValueError):
        documented = _from_doc(doc)
        parameters, takes_more = documented or [], documented is None
    strings = _strings(written, " ".join([doc, *(x["annotation"] for x in parameters)]))
    return {"doc": summary, "parameters": parameters, "more": takes_more, "strings": strings}


def _partial_in(code: Any) -> Any:
    layers = code, getattr(code, "pyfunc", None), getattr(code, "__wrapped__", None)
    return next((layer for layer in layers if isinstance(layer, functools.partial)), None)


def _strings(function: Any, text: str) -> list[str]:
    """Return the words that a function's code holds as constants, or a text puts in quotes."""
    constants = getattr(getattr(function, "__code__", None), "co_consts", ())
    groups = [x if isinstance(x, (tuple, frozenset)) else [x] for x in constants]
    words = [x for group in groups for x in sorted(group, key=str) if isinstance(x, str)]
    return [x for x in dict.fromkeys([*words, *_QUOTED.findall(text)]) if _WORD.fullmatch(x)]


def _from_signature(code: Any, drops_first: bool) -> tuple[list[ParameterDetails], bool]:
    listed = list(inspect.signature(code).parameters.values())
    if drops_first and listed and listed[0].kind != listed[0].VAR_POSITIONAL:
        del listed[0]
    kinds = {parameter.kind for parameter in listed}
    parameters = [
        _parameter(p.name, p.default, _annotation(p.annotation), p.kind == p.KEYWORD_ONLY)
        for p in listed
        if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
    ]
    if inspect.Parameter.VAR_KEYWORD in kinds:  # the names that it looks for are among its strings
        constants = getattr(getattr(inspect.unwrap(code), "__code__", None), "co_consts", ())
        words = [x for x in constants if isinstance(x, str) and x.isidentifier()]
        known = {parameter["name"] for parameter in parameters}
        parameters += [_parameter(word, None, "", True) for word in words if word not in known]
    return parameters, inspect.Parameter.VAR_POSITIONAL in kinds


def _from_doc(doc: str) -> list[ParameterDetails] | None:
    """Read what compiled modules write: f(a: int, b: int = 0) -> int, or f(a[, b]) -> c."""
    if not (match := _DOC_SIGNATURE.match(doc)):
        return None
    text, count = match[1], 1
    while count:
        text, count = _BRACKETS.subn("", text)
    required, _, optional = text.partition("[")
    parameters = []
    for part, implied in ((required, _EMPTY), (optional, None)):
        for item in re.sub(r"[\[\]]", "", part).split(","):
            head, _, default = item.partition("=")
            name, _, annotation = (word.strip() for word in head.partition(":"))
            if name not in ("", "*", "/") and not name.isidentifier():
                return None
            if name.isidentifier() and name != "self":
                value = _literal(default.strip()) if default.strip() else implied
                parameters.append(_parameter(name, value, annotation, False))
    return parameters


def _literal(text: str) -> Any:
    try:
        return ast.literal_eval(text)
    except (SyntaxError, ValueError):
        return None


def _parameter(name: str, default: Any, annotation: str, keyword: bool) -> ParameterDetails:
    details: ParameterDetails = {"name": name, "annotation": annotation, "keyword": keyword}
    details["required"] = default is _EMPTY
    if default is not _EMPTY:
        is_plain = type(default) in (bool, int, str)
        is_finite = type(default) is float and math.isfinite(default)
        details["default"] = default if is_plain or is_finite else None
    if annotation == "bool":
        details["takes"] = "flag"
    elif default is not _EMPTY and callable(default):
        details["takes"] = "function"
    elif _MAPPING.fullmatch(annotation):
        details["takes"] = "mapping"
    elif _TENSOR.fullmatch(annotation):
        details["takes"] = "tensor"
    return details


def _annotation(value: Any) -> str:
    if value is _EMPTY or isinstance(value, StandIn):
        return ""
    return value.__name__ if inspect.isclass(value) else str(value)[:_DOC_LENGTH]
