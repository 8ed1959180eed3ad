"""Discovery for one function that the user names: its operation, and the way to call it."""

from dataclasses import replace

import numpy as np

from ...base.arrays import Floats
from ...base.errors import UsageError
from ...base.wording import some
from ...model.operations import Operation
from .. import subjects
from ..subjects.handshake import data_parameters, describe_function, misfit
from ..subjects.hosted import HostedSubject
from ..subjects.link import excerpt
from ..subjects.model import Reply
from ..subjects.naming import operations_named
from .deciding import Attempt, Decider, accepted
from .dynamic import language_of, with_settings
from .fitting import Fit, Fitter
from .model import AccidentError, Adapter, Label, Language, Nomination, Way
from .nominating import nominate
from .screening import Screen, is_wanted
from .search import named

_TRIES_SHOWN = 6
_ADVICE = "If it needs another call, write an adapter: `rotcheck init` starts one."


def search_one(
    subject: HostedSubject, wanted: Operation | None, *, must_write: bool
) -> HostedSubject | tuple[Language, Adapter]:
    """A function that follows an adapter's interface is called as it is."""
    name = subject.hello["functions"][0]["name"]
    meant = [wanted] if wanted else operations_named(name)
    plain = {} if must_write else {x: fit for x in meant if (fit := _plain_fit(subject, x))}
    for operation, fit in plain.items():
        if _is_conclusive(subject, operation, fit):
            return _as_it_is(subject, operation)
    language = language_of(subject)
    explores = bool(subject.spec and subject.spec.discover)
    choices = _choices(language, str(language.focus), wanted, meant, explores=explores)
    (nomination, fit), *others = choices
    own = plain.get(nomination.operation)
    if own and not others and own.agrees_with(fit) and fit.way.is_direct:
        subject.close()  # it starts afresh, and in its own folder
        return _as_it_is(subject, nomination.operation)
    return language, with_settings(_adapter(name, choices), subject.hello)


def adapter_for_one(language: Language, name: str, wanted: Operation | None) -> Adapter:
    """In a language whose functions cannot be called as they are."""
    meant = [wanted] if wanted else operations_named(name)
    return _adapter(name, _choices(language, name, wanted, meant, explores=True))


def _adapter(name: str, choices: list[tuple[Nomination, Fit]]) -> Adapter:
    way = choices[0][1].way
    options = [f"with {way.options}"] * bool(way.options)
    notes = [f"{name} is called {remark}" for remark in (*way.remarks, *options)]
    return Adapter(named(choices), notes=notes)


def _fitter(subject: HostedSubject) -> Fitter:
    def run(_: Way, operation: Operation, __: Label | None, inputs: Floats) -> Reply:
        hello = subject.hello
        function = describe_function(hello, hello["functions"][0], operation, subject.info.name)
        subject.renew_restarts()
        reply = subject.call(function, function.sequences[0], inputs)
        if len(reply.outputs) < len(inputs):
            raise AccidentError(reply.faults[max(reply.faults)].kind)
        return reply

    return Fitter(run)


def _plain_fit(subject: HostedSubject, operation: Operation) -> Fit | None:
    if misfit(subject.hello["functions"][0], operation):
        return None
    try:
        return _fitter(subject).fit(Way(""), operation)
    except AccidentError as error:
        return Fit(Way(""), np.empty(0), np.empty(0), fault=str(error))


def _is_conclusive(subject: HostedSubject, operation: Operation, fit: Fit) -> bool:
    """Whether no other way need be tried. A wrong call may crash, but does not hang."""
    entry = subject.hello["functions"][0]
    is_ours = entry["name"].partition("__")[0] == operation.name
    if fit.fault == "timeout" or entry.get("sequences") or (is_ours and subject.hello["declares"]):
        return True
    if fit.fault == "crash":
        return bool(is_ours)
    return fit.is_whole and not _fitter(subject).stumbles(fit, operation)


def _as_it_is(subject: HostedSubject, operation: Operation) -> HostedSubject:
    entry = subject.hello["functions"][0]
    unused = [x["name"] for x in (data_parameters(entry) or [])[len(operation.shapes) :]]
    notes = [f"{entry['name']} is called with its default for {', '.join(unused)}"] * bool(unused)
    subject.info = replace(subject.info, notes=(*subject.info.notes, *notes))
    subject.spec = subject.spec and replace(subject.spec, operation=operation.name)
    return subjects.offer(subject, operation.name)


def _choices(
    language: Language,
    path: str,
    wanted: Operation | None,
    meant: list[Operation],
    *,
    explores: bool,
) -> list[tuple[Nomination, Fit]]:
    members = language.survey(is_wanted).members
    member, screen = next(x for x in members if x.path == path), Screen(members)
    if wanted:
        nominations = [Nomination((member,), wanted, is_named=True, is_sure=True)]
    else:
        is_open = bool(meant) or screen.may_call(member)
        nominations = nominate(member, screen, is_chosen=bool(meant)) if is_open else []
    language.prepare(nominations)
    try:
        attempts = Decider(language, explores=explores).attempts(nominations)
    except AccidentError as error:
        raise UsageError(f"{member.name} could not be called: it {error}. {_ADVICE}") from None
    choices = [(x.nomination, x.fits[0]) for x in accepted(attempts)]
    return choices or _insisted(member.name, attempts, meant)


def _insisted(
    name: str, attempts: list[Attempt], meant: list[Operation]
) -> list[tuple[Nomination, Fit]]:
    """No way fits. If it plainly answers as what it is said to be, that is its own fault."""
    attempts = [attempt for attempt in attempts if attempt.nomination.operation in meant]
    answered = [(attempt.nomination, attempt.direct) for attempt in attempts if attempt.direct]
    if len(answered) == 1:
        return answered
    if answered:
        options = " or ".join(f"--as {nomination.operation.name}" for nomination, _ in answered)
        raise UsageError(f"{name} fits more than one operation; choose {options}")
    if not attempts:
        raise UsageError(
            f"cannot tell from its name or its results what {name} does; say so with "
            "--as OPERATION, such as --as matrix_to_quat"
        )
    operations = some([attempt.nomination.operation.name for attempt in attempts])
    raise UsageError(
        "\n".join([f"{name} cannot be called as {operations}.", *_tried(attempts), _ADVICE])
    )


def _tried(attempts: list[Attempt]) -> list[str]:
    tries = [
        f"{' '.join(fit.way.source.split())}: {fit.fault or 'it fits no convention'}"
        for attempt in attempts
        for fit in attempt.fits
    ]
    tries += [str(refusal) for attempt in attempts for refusal in attempt.refusals]
    lines = [f"  {excerpt(text)}" for text in dict.fromkeys(tries)]
    if not lines:
        return ["No call fits its parameters."]
    more = len(lines) - _TRIES_SHOWN
    return ["These calls were tried:", *lines[:_TRIES_SHOWN], *[f"  and {more} more"] * (more > 0)]
