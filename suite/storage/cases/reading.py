"""Turns the entries of a case file into cases, without evaluating any."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from ....oracle import OracleError
from ....oracle.notation import exact
from ....oracle.rounding import round_to_float
from ...base.errors import UsageError, did_you_mean
from ...model.forms import parse_form, some_forms
from ...model.operations import OPERATIONS, Signature
from ...model.quantities import Quantity
from ..yaml_files import Document
from .case import Case

_DEFAULTS = ("operation", "from", "to", "convention", "binary", "precision", "source", "why")

_parse_form = lru_cache(maxsize=256)(parse_form)


class CaseRecord:
    """One item of `cases`, with the file's defaults filled in."""

    def __init__(self, document: Document, index: int) -> None:
        self.document, self.index = document, index
        self.own: dict[str, Any] = document.data["cases"][index]
        self.fields = {key: document.data[key] for key in _DEFAULTS if key in document.data}
        self.fields.update(self.own)

    def error(self, key: str, message: str) -> UsageError:
        inherited = key in self.fields and key not in self.own
        keys: list[str | int] = [key] if inherited else ["cases", self.index, key]
        return self.document.error(keys, f"case {self.own['id']}: {message}")

    @contextmanager
    def blaming(self, key: str) -> Iterator[None]:
        """Gives an error raised inside the block the line of `key`."""
        try:
            yield
        except (OracleError, UsageError) as error:
            raise self.error(key, f"{key}: {error}") from None

    def case(self) -> Case:
        fields = self.fields
        signature = None if "formula" in fields else self._signature()
        if signature:
            with self.blaming("convention"):
                signature = signature.choosing(fields.get("convention", ""))
            self._check_layout("input", signature.operation.takes)
            self._check_layout("expected", (signature.operation.gives,))
        elif clash := sorted({"operation", "from", "to", "convention"}.intersection(self.own)):
            raise self.error(clash[0], f"a case with a formula takes no {clash[0]!r}")
        with self.blaming("input"):
            rows = _rows(fields["input"], fields.get("binary"))
        return Case(
            id=fields["id"].strip(),
            signature=signature,
            input=_flat(rows),
            source=fields["source"].strip(),
            why=fields["why"].strip(),
            expected=_flat(fields["expected"]),
            precision=fields["precision"],
            unique=fields.get("unique", "true").lower() == "true",
            binary=fields.get("binary"),
            formula=fields.get("formula"),
            arguments=() if signature else rows,
            printed=_flat(fields.get("printed", ())),
            erratum=fields.get("erratum"),
            region=fields.get("region"),
            file=str(self.document.path),
            line=self.document.line("cases", self.index),
        )

    def _signature(self) -> Signature:
        operation = OPERATIONS.get(self.fields.get("operation", ""))
        if "operation" in self.fields and (not operation or operation.is_conversion):
            others = [name for name, known in OPERATIONS.items() if not known.is_conversion]
            own = [n for n in others if self.fields.get("from", "").startswith(OPERATIONS[n].kind)]
            hint = did_you_mean(self.fields["operation"], own or others)
            raise self.error(
                "operation",
                f"operation must be one other than a conversion, such as {others[0]}.{hint}",
            )
        forms = []
        for key in ("from",) if operation and "to" not in self.own else ("from", "to"):
            if key not in self.fields:
                raise self.error(key, f"it lacks {key!r}, a form such as quat:wxyz or matrix")
            with self.blaming(key):
                forms.append(_parse_form(self.fields[key]))
        if not operation:
            with self.blaming("to"):
                return Signature.conversion(*forms)
        if forms[0].kind != operation.kind:
            raise self.error("from", f"{operation.name} needs from: {some_forms(operation.kind)}")
        if forms[-1] != forms[0]:
            raise self.error("to", f"{operation.name} has one form, {forms[0]}; leave out 'to'")
        return Signature.on(operation, forms[0])

    def _check_layout(self, key: str, parts: tuple[Quantity, ...]) -> None:
        """The count must be right, and rows must be those of the matrix or the arguments."""
        value = self.fields[key]
        numbers, count = _flat(value), sum(part.size for part in parts)
        if len(numbers) != count:
            names = ", ".join(part.name for part in parts)
            message = f"{key} takes {count} numbers ({names}), not {len(numbers)}"
            if isinstance(value, str):
                message += "; put them in brackets, as in [1, 0, 0]"
            elif len(numbers) > count and not any("." in number for number in numbers):
                message += "; a decimal comma splits a number in two, so write 0.5 for 0,5"
            raise self.error(key, message)
        lengths = [len(_flat(row)) for row in ([value] if isinstance(value, str) else value)]
        shapes = [shape or (1,) for part in parts for shape in part.shapes]
        rows = [shape[-1] for shape in shapes for _ in range(math.prod(shape[:-1]))]
        if lengths not in (rows, [count], [1] * count):
            raise self.error(key, f"the rows of {key} must have the lengths {rows}, not {lengths}")


def _flat(value: Any) -> tuple[str, ...]:
    if isinstance(value, str):
        return (value,)
    return tuple(number for row in value for number in ((row,) if isinstance(row, str) else row))


def _rows(value: Any, binary: str | None) -> tuple[str | tuple[str, ...], ...]:
    def number(text: str) -> str:
        return _nearest_float(text, binary) if binary else text

    return tuple(
        number(row) if isinstance(row, str) else tuple(map(number, row))
        for row in ([value] if isinstance(value, str) else value)
    )


@lru_cache(maxsize=256)
def _nearest_float(text: str, width: str) -> str:
    value = round_to_float(exact(text).approximation(), width)
    if math.isinf(value):
        raise OracleError(f"{text} is too large for a {width}")
    return value.hex()
