"""Functions that are called as an adapter's are, with no plan of ours."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...base.arrays import Floats
from ...base.errors import UsageError
from ...model.operations import OPERATIONS, Operation
from ...model.results import Reason, Unchecked
from ..plans.calls import CallPlan, GivenUpError, Label
from ..plans.functions import FunctionInfo, Reply
from ..plans.members import Member
from ..plans.offers import Surveyor
from ..subjects import handshake
from ..subjects.first_calls import try_once, with_own_arrays, without_unavailable
from ..subjects.hosted import HostedSubject
from ..subjects.link import Link
from .candidates import candidates_for
from .fitting import Fit, Fitter
from .reasons import left_out
from .screening import Screen, is_wanted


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


def gives_no_numbers(subject: HostedSubject, function: FunctionInfo) -> bool:
    """Return whether it fails as it would if it took or gave other things than an adapter's."""
    reply = try_once(subject, function, valid=False)
    is_slow = any(fault.kind == "timeout" for fault in reply.faults.values())
    return not (is_slow or np.isfinite(reply.outputs).all())


def other_rotation_code(surveyor: Surveyor, start: str, used: Sequence[str]) -> list[Unchecked]:
    """List, and do not call, the rest of what lies under a path; what has an operation first."""
    members = [x for x in surveyor.survey(is_wanted).members if x.path.startswith(f"{start}.")]
    screen = Screen(members)

    def reason(member: Member) -> Reason:
        candidates = candidates_for(member, screen) if screen.may_call(member) else []
        return Reason.NOT_ADAPTED if any(x.is_named for x in candidates) else Reason.NO_OPERATION

    unchecked = [reason(member).of(member.path) for member in left_out(members, screen, used)]
    return sorted(unchecked, key=lambda entry: entry.kind is Reason.NO_OPERATION)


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
