"""Hosts the code under test, in a child process or in this one."""

from contextlib import ExitStack
from dataclasses import replace

from ...base.defaults import TIMEOUT_SECONDS
from ...base.errors import UsageError
from .handshake import read_handshake
from .hosted import HostedSubject
from .link import Link
from .local import LocalLink
from .model import Subject, SubjectSpec
from .remote import RemoteLink
from .targets import find_operation, resolve
from .trials import confirm_single, drop_unavailable

__all__ = ["open_subject"]


def open_subject(subject: SubjectSpec | object, operation: str | None = None) -> Subject:
    """Starts a `SubjectSpec` in a child process; hosts any other object in this one.

    `operation` says what a single function does. The caller closes the subject.
    """
    link: Link
    if isinstance(subject, SubjectSpec):
        wanted = find_operation(operation or subject.operation)
        link, timeout = RemoteLink(resolve(subject)), subject.timeout
    else:
        wanted = find_operation(operation)
        link, timeout = LocalLink(subject), TIMEOUT_SECONDS
    with ExitStack() as on_failure:
        on_failure.callback(link.close)
        hello = link.start()
        info = link.identify(hello)
        hosted = HostedSubject(link, info, timeout)
        if hello.get("single"):
            info = confirm_single(hosted, hello, wanted)
        elif wanted:
            raise UsageError(
                f"--as is for one function, such as file.py:function, but {info.name} is a whole "
                "adapter; to check some of its functions, use --only"
            )
        else:
            info = read_handshake(hello, info)
        if info.origin.is_builtin:
            info = drop_unavailable(hosted, info)
        hosted.info = replace(info, functions=tuple(map(link.locate, info.functions)))
        hosted.renew_restarts()
        on_failure.pop_all()
    return hosted
