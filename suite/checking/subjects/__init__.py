"""Hosts the code under test, in a child process or in this one."""

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace

from ...base.defaults import TIMEOUT_SECONDS
from ...base.errors import UsageError
from .handshake import read_handshake, read_single
from .hosted import HostedSubject
from .link import Link
from .local import LocalLink
from .model import Origin, SubjectSpec
from .remote import RemoteLink
from .targets import find_operation, resolve
from .trials import drop_unavailable

__all__ = ["connect", "offer", "open_subject", "open_written"]


def open_subject(subject: SubjectSpec | object, operation: str | None = None) -> HostedSubject:
    """Starts a `SubjectSpec` in a child process; hosts any other object in this one.

    Its functions are called as an adapter's; for other code there is `discovery.open_subject`.
    `operation` says what a single function does. The caller closes the subject.
    """
    with ExitStack() as on_failure:
        hosted = connect(subject)
        on_failure.callback(hosted.close)
        offer(hosted, operation)
        on_failure.pop_all()
    return hosted


def connect(subject: SubjectSpec | object) -> HostedSubject:
    """Starts it, but does not yet ask which functions it has."""
    link: Link
    if isinstance(subject, SubjectSpec):
        find_operation(subject.operation)  # a slip in it need not wait for an import
        link, spec = RemoteLink(resolve(subject)), subject
    else:
        link, spec = subject if isinstance(subject, LocalLink) else LocalLink(subject), None
    with ExitStack() as on_failure:
        on_failure.callback(link.close)
        hosted = HostedSubject(link, spec.timeout if spec else TIMEOUT_SECONDS, spec)
        on_failure.pop_all()
    return hosted


def offer(hosted: HostedSubject, operation: str | None = None) -> HostedSubject:
    """Gives it the functions that have the names of operations, or its single function."""
    hello, info = hosted.hello, hosted.info
    wanted = find_operation(operation or (hosted.spec.operation if hosted.spec else None))
    if hello.get("single"):
        info = read_single(hello, info, wanted)
    elif wanted:
        raise UsageError(
            f"--as is for one function, such as file.py:function, but {info.name} is a whole "
            "adapter; to check some of its functions, use --only"
        )
    else:
        info = read_handshake(hello, info)
    if info.origin.is_builtin:
        info = drop_unavailable(hosted, info)
    hosted.info = replace(info, functions=tuple(map(hosted.link.locate, info.functions)))
    hosted.renew_restarts()
    return hosted


def open_written(library: HostedSubject, origin: Origin, notes: Sequence[str]) -> HostedSubject:
    """Starts the adapter in `origin.source`, which discovery wrote for a library."""
    info = replace(library.info, origin=origin, functions=(), unchecked=())
    info = replace(info, notes=(*info.notes, *notes))
    if isinstance(library.link, LocalLink):
        return open_subject(library.link.with_adapter(info))
    assert library.spec
    library.close()
    launch = replace(resolve(library.spec), origin=origin, notes=info.notes, version=info.version)
    launch = replace(launch, if_not_found=None)
    return open_subject(SubjectSpec(timeout=library.timeout, launch=launch))
