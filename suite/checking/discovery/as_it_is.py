"""Functions that are called as an adapter's are, with no plan of ours."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...base.arrays import Floats
from ...base.errors import SubjectError, UsageError
from ...model.operations import OPERATIONS, Operation, is_reserved
from ..plans.adapters import Adapter
from ..plans.calls import CallPlan, GivenUpError, Label
from ..plans.functions import FunctionInfo, Reply
from ..plans.offers import Surveyor
from ..subjects import handshake
from ..subjects.first_calls import try_once, with_own_arrays, without_unavailable
from ..subjects.hosted import HostedSubject
from ..subjects.link import Link
from .fitting import Fit, Fitter
from .scope import focus_of


def host_as_it_is(link: Link, operation: Operation | None = None) -> HostedSubject:
    """Host the functions that have the names of operations, or the single function."""
    hello, target = link.start(), link.target
    if hello.get("single"):
        info = handshake.read_single(link, operation)
    elif operation:
        raise UsageError(
            f"--as is for one function, such as file.py:function, but {target.name} is a whole "
            "adapter; to check some of its functions, use --only"
        )
    else:
        info = handshake.read_adapter(link)
    subject = HostedSubject([link], info)
    if target.is_builtin:
        info = without_unavailable(subject, str(target.file))
    if "single" in hello:
        info = replace(
            info, functions=tuple(with_own_arrays(subject, x, hello) for x in info.functions)
        )
    subject.info = info
    subject.renew_restarts()
    return subject


def own_names(link: Link) -> list[str]:
    """Return the names of the functions that are named as in an adapter."""
    names = (entry["name"] for entry in link.start()["functions"])
    return [name for name in names if name.partition("__")[0] in OPERATIONS]


def has_more_than(surveyor: Surveyor, names: Sequence[str]) -> bool:
    """Return whether a module has other public functions or classes than these."""
    return any(x.role != "constant" and x.name not in names for x in surveyor.survey().members)


def answering_as_it_is(link: Link) -> HostedSubject | None:
    """Host the functions with our names, unless some seem to take or give other things."""
    try:
        subject = host_as_it_is(link)
    except (SubjectError, UsageError):  # their parameters are not ours
        return None
    if any(_gives_no_numbers(subject, function) for function in subject.info.functions):
        return None
    top = focus_of(link) or link.start()["top"]
    functions = [as_library_code(x, (f"{top}.{x.name}",)) for x in subject.info.functions]
    subject.info = replace(subject.info, functions=tuple(functions))
    return subject


def as_library_code(function: FunctionInfo, calls: tuple[str, ...]) -> FunctionInfo:
    """Return a function that is called as an adapter's is, but is the user's own code."""
    words = function.words and replace(function.words, is_adapter=False)
    return replace(function, calls=calls, words=words)


def is_as_it_is(adapter: Adapter, names: Sequence[str]) -> bool:
    """Return whether a search found nothing that an adapter with these names would not check."""
    found = {x.name for x in adapter.functions if x.plan.is_direct and not x.plan.style.as_lists}
    is_same = len(adapter.functions) == len(found) and found <= set(names)
    left_out = (OPERATIONS[name] for name in names if name not in found)
    return is_same and (not found or all(map(is_reserved, left_out)))


def _gives_no_numbers(subject: HostedSubject, function: FunctionInfo) -> bool:
    """Return whether it fails as it would if it took or gave other things than an adapter's."""
    reply = try_once(subject, function, valid=False)
    is_slow = any(fault.kind == "timeout" for fault in reply.faults.values())
    return not (is_slow or np.isfinite(reply.outputs).all())


class PlainCall:
    """Calls a subject that is one function, as an adapter's function would be called."""

    def __init__(self, link: Link) -> None:
        self._link, self._hello = link, link.start()
        self._entry = self._hello["functions"][0]
        self._subject = HostedSubject([link], handshake.identify(link))
        self._fitter = Fitter(self._run)

    def fit(self, operation: Operation) -> Fit | None:
        """Return how well it fits as this operation; None if its parameters do not."""
        if handshake.misfit(self._entry, operation):
            return None
        try:
            return self._fitter.fit(CallPlan(), operation)
        except GivenUpError as error:
            return Fit(CallPlan(), np.empty(0), np.empty(0), fault=str(error))

    def is_conclusive(self, operation: Operation, fit: Fit) -> bool:
        """Return whether no other call need be tried. A wrong one may crash, but does not hang."""
        is_ours = self._entry["name"].partition("__")[0] == operation.name
        is_declared = self._entry.get("sequences") or (is_ours and self._hello["declares"])
        if fit.fault == "timeout" or is_declared:
            return True
        if fit.fault == "crash":
            return is_ours
        return fit.fits_fully and not self._fitter.failures_on_special_inputs(fit, operation)

    def host(self, operation: Operation) -> HostedSubject:
        subject = host_as_it_is(self._link, operation)
        unused = (handshake.data_parameters(self._entry) or [])[len(operation.shapes) :]
        if unused:
            names = ", ".join(parameter["name"] for parameter in unused)
            note = f"{self._entry['name']} is called with its default for {names}"
            subject.info = replace(subject.info, notes=(*subject.info.notes, note))
        return subject

    def _run(self, _: CallPlan, operation: Operation, __: Label | None, inputs: Floats) -> Reply:
        subject = self._subject
        function = handshake.describe_function(
            self._hello, self._entry, operation, subject.info.name
        )
        subject.renew_restarts()
        reply = subject.call(function, function.sequences[0], inputs)
        if len(reply.outputs) < len(inputs):
            raise GivenUpError(reply.faults[max(reply.faults)].kind)
        return reply
