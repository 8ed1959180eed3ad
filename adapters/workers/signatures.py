"""Reads a callable's parameters: from its signature, or else from the start of its docstring."""

from __future__ import annotations

import inspect
import re
from typing import Any

_DOC_LENGTH = 300
_DOC_SIGNATURE = re.compile(
    r"\s*(?:Overloaded function\.\s*1\.\s*)?[\w.]+\((.*?)\)(?: *->.*)?$", re.M
)
_BRACKETS = re.compile(r"\"\[[^\"]*\"|(?<=\w)\[(?!,)[^\[\]]*\]|\([^()]*\)")


def describe_callable(code: Any, role: str, *, drops_first: bool) -> dict[str, Any]:
    """`parameters` is None if they are not known, or if it takes any number of them."""
    doc = code.__doc__ if isinstance(getattr(code, "__doc__", None), str) else ""
    described: dict[str, Any] = {"doc": doc.strip()[:_DOC_LENGTH], "parameters": [], "more": False}
    if role in ("property", "constant"):
        return described
    if role == "constructor":
        makers = [getattr(code, name) for name in ("__init__", "__new__")]
        if written := [maker for maker in makers if inspect.isfunction(maker)]:
            code, drops_first = written[0], True
        else:
            doc = f"{doc}\n{code.__init__.__doc__}" if "(" in doc else str(code.__init__.__doc__)
    try:
        return {**described, **_from_signature(code, drops_first)}
    except (TypeError, ValueError):
        parameters = _from_doc(doc)
        return {**described, "parameters": parameters or [], "more": parameters is None}


def _from_signature(code: Any, drops_first: bool) -> dict[str, Any]:
    listed = list(inspect.signature(code).parameters.values())
    if drops_first and listed and listed[0].kind != listed[0].VAR_POSITIONAL:
        del listed[0]
    kinds = {parameter.kind for parameter in listed}
    parameters = [
        _parameter(p.name, _shown(p.default), _shown(p.annotation), p.kind == p.KEYWORD_ONLY)
        for p in listed
        if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
    ]
    if inspect.Parameter.VAR_KEYWORD in kinds:  # the names that it looks for are among its strings
        constants = getattr(getattr(inspect.unwrap(code), "__code__", None), "co_consts", ())
        words = [x for x in constants if isinstance(x, str) and x.isidentifier()]
        known = {parameter["name"] for parameter in parameters}
        parameters += [_parameter(word, "None", None, True) for word in words if word not in known]
    return {"parameters": parameters, "more": inspect.Parameter.VAR_POSITIONAL in kinds}


def _from_doc(doc: str) -> list[dict[str, Any]] | None:
    """As compiled modules write it: f(a: int, b: int = 0) -> int, or f(a[, b]) -> c."""
    if not (match := _DOC_SIGNATURE.match(doc)):
        return None
    text, count = match[1], 1
    while count:
        text, count = _BRACKETS.subn("", text)
    required, _, optional = text.partition("[")
    parameters = []
    for part, implied in ((required, None), (optional, "None")):
        for item in re.sub(r"[\[\]]", "", part).split(","):
            head, _, default = item.partition("=")
            name, _, annotation = (word.strip() for word in head.partition(":"))
            if name not in ("", "*", "/") and not name.isidentifier():
                return None
            if name.isidentifier() and name != "self":
                parameters.append(_parameter(name, default.strip() or implied, annotation, False))
    return parameters


def _parameter(name: str, default: str | None, annotation: str | None, keyword: bool) -> Any:
    return {"name": name, "default": default, "annotation": annotation or "", "keyword": keyword}


def _shown(value: Any) -> str | None:
    if value is inspect.Parameter.empty:
        return None
    return value.__name__ if inspect.isclass(value) else repr(value)[:_DOC_LENGTH]
