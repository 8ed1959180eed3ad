"""The course of a translation: detect, plan, write, and run what was written."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace

from ...base.errors import InternalError
from ...checking.discovery import open_subject
from ...checking.subjects.model import SubjectSpec
from ...checking.subjects.targets import needs_compiling, resolve
from .account import Account
from .dialect import learn_dialect
from .routes import plan_routes
from .script import render
from .verification import Evidence, Verifier


def translate(source: object, target: object) -> tuple[Account, str]:
    """The account and the Python text, for two subjects as `open_subject` takes them."""
    with closing(open_subject(source)) as first, closing(open_subject(target)) as second:
        plan = plan_routes(learn_dialect(first), learn_dialect(second))
        verifier = Verifier(plan)
        # The comments tell how the run went, so a draft runs first, and then the text itself.
        draft = render(Account(plan, {route: Evidence() for route in plan.routes}))
        account = Account(plan, verifier.run(draft))
        text = render(account)
        if render(Account(plan, verifier.run(text))) != text:
            raise InternalError("the translation's comments changed its results; please report it")
    return account, text


def hosted_in(
    python: str | None, specs: Sequence[SubjectSpec], cflags: str | None = None
) -> list[SubjectSpec]:
    """Gives the interpreter to the Python subjects; if there are none, opening one will object.

    Likewise the flags, to those that are compiled.
    """
    compiled = list(filter(needs_compiling, specs)) or specs
    specs = [replace(spec, cflags=cflags) if spec in compiled else spec for spec in specs]
    wanted = [spec for spec in specs if python and resolve(spec).language == "python"] or specs
    return [replace(spec, python=python) if spec in wanted else spec for spec in specs]
