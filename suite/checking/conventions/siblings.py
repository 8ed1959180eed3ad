"""What a subject's other functions suggest, where a function's own results do not tell."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...model.forms import Form, all_forms
from ...model.operations import Operation, Signature
from .consistency import euler_form, passive_kinds
from .detected import DetectedFunction


def agreed_forms(functions: Sequence[DetectedFunction], sequence: str | None) -> dict[str, Form]:
    """Return, by representation, the form on which all functions agree.

    Euler angles count only under the label `sequence`.
    """
    passive = passive_kinds(functions)
    seen: dict[str, set[Form]] = {}
    for function in functions:
        found = function.detection
        for form in found.forms:
            if form.euler and function.sequence == sequence:
                seen.setdefault(form.kind, set()).add(euler_form(function, passive))
            elif not form.euler and found.order_known and found.unit_known:
                seen.setdefault(form.kind, set()).add(replace(form, passive=form.kind in passive))
    return {kind: forms.pop() for kind, forms in seen.items() if len(forms) == 1}


def presumed(operation: Operation, forms: Mapping[str, Form]) -> Signature | None:
    """Return the signature that `forms` imply for an operation.

    There is none unless they settle one side, and leave no choice on the other.
    """
    kinds = operation.source_kind, operation.target_kind
    if not any(kind in forms for kind in kinds):
        return None
    if any(kind and kind not in forms and len(all_forms(kind)) > 1 for kind in kinds):
        return None
    source, target = (forms.get(kind, all_forms(kind)[0]) if kind else None for kind in kinds)
    return Signature(operation, source, target)
