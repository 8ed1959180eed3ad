"""Reads what a subject declares of itself, such as CONVENTIONS and the forms of its sequences."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from ....adapters.workers.messages import FunctionEntry, Hello
from ...base.errors import UsageError, did_you_mean
from ...model.forms import Form, parse_form
from ...model.operations import OPERATIONS
from ...model.representations import KINDS
from ...model.representations.euler import EULER
from ...model.widths import parse_width
from ..plans.functions import FunctionInfo
from .link import excerpt

_OPTIONS = {
    topic: choice.words
    for operation in OPERATIONS.values()
    for topic, choice in operation.declarable_choices.items()
}
_ARRAYS = ("numpy", "torch", "jax")
_KEYS = (*KINDS, "float", *_OPTIONS)


def check_keys(conventions: object, functions: Collection[str] | None, where: str) -> None:
    """Refuse keys other than representations, "float" and `functions`; None allows any function."""
    if not isinstance(conventions, Mapping | None):
        raise UsageError(f'{where} must be a mapping, such as {{"quat": "xyzw"}}')
    for key, value in (conventions or {}).items():
        if key in _KEYS:
            _value(key, value, where)
        elif functions is None or key in functions:
            check_keys(value, (), f"{where}[{key!r}]")
        else:
            more = " and names of functions" if functions else ""
            raise UsageError(
                f"{where}: unknown key {key!r}.{did_you_mean(key, [*_KEYS, *functions])} "
                f"The keys are {', '.join(_KEYS)}{more}."
            )


def declare(
    function: FunctionInfo, hello: Hello, entry: FunctionEntry, subject: str
) -> FunctionInfo:
    """Add the declarations. Those for the function win over those for the whole subject."""
    where = f"{subject}: CONVENTIONS of {function.name}"
    check_keys(entry.get("conventions"), (), where)
    general = dict(hello.get("conventions") or {})
    if len(function.sequences) > 1:  # one formula cannot hold for several sequences
        general.pop(EULER.name, None)
    words = general | (general.get(function.name) or {}) | (entry.get("conventions") or {})
    kinds = filter(None, (function.operation.source_kind, function.operation.target_kind))
    sequences = entry.get("sequences")
    labelled = sequences.items() if isinstance(sequences, Mapping) else ()
    return replace(
        function,
        operation=function.operation.with_declared(words),
        float_width=words["float"].lower() if "float" in words else None,
        declared={kind: _form(kind, words[kind], where) for kind in kinds if kind in words},
        declared_sequences={
            label: _form(EULER.name, text, f"{subject}: EULER_SEQUENCES[{label!r}]")
            for label, text in labelled
            if text is not None and label in function.sequences
        },
    )


def arrays_of(hello: Hello, function: str, subject: str) -> str | None:
    """Return the kind of tensor that ARRAYS gives all functions, or this one."""
    setting = hello.get("arrays")
    word = setting.get(function) if isinstance(setting, Mapping) else setting
    if isinstance(word, str) and word not in _ARRAYS:
        raise UsageError(f"{subject}: ARRAYS must be {' or '.join(_ARRAYS)}, not {excerpt(word)}")
    return word if word in _ARRAYS[1:] else None


def calls_of(hello: Hello, function: str) -> tuple[str, ...]:
    """Return what CALLS lists. Anything but a mapping is a variable of the subject's own."""
    listed = hello["calls"].get(function) if isinstance(hello.get("calls"), Mapping) else None
    return tuple(map(excerpt, listed)) if isinstance(listed, list) else ()


def _value(key: str, value: object, where: str) -> None:
    if key in KINDS:
        _form(key, value, f"{where}[{key!r}]")
    elif key not in _OPTIONS:
        try:
            parse_width(str(value))
        except UsageError as error:
            raise UsageError(f"{where}[{key!r}]: {error}") from None
    elif value not in _OPTIONS[key]:
        choices = " or ".join(_OPTIONS[key])
        raise UsageError(f"{where}[{key!r}] must be {choices}, not {excerpt(value)}")


def _form(kind: str, text: object, where: str) -> Form:
    """Read a form's words, such as "xyzw", or a whole form, such as "quat:xyzw"."""
    if not isinstance(text, str):
        raise UsageError(f"{where} must be text, such as 'xyzw' or 'zyx,intrinsic'")
    first = text.replace(",", ":").partition(":")[0].strip().lower().replace("-", "_")
    try:
        form = parse_form(text if first in KINDS else f"{kind}:{text}")
    except UsageError as error:
        raise UsageError(f"{where}: {error}") from None
    if form.kind != kind:
        raise UsageError(f"{where}: {text!r} is not a form of {kind}")
    return form
