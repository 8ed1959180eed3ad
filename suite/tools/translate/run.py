"""The course of a translation: detect, plan, write, and run what was written."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from typing import Any

from ...base.errors import InternalError
from ...checking.plans.targets import SubjectSpec
from ...checking.running.registry import resolve
from ...checking.running.units import open_subject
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
    """Give each option to the subjects that take it; if none does, opening one will object."""
    options = [resolve(spec)[0].option for spec in specs]
    given = {name: value for name, value in {"python": python, "cflags": cflags}.items() if value}
    hosted = []
    for spec, option in zip(specs, options, strict=True):
        own: dict[str, Any] = {k: v for k, v in given.items() if k == option or k not in options}
        hosted.append(replace(spec, discover=False, **own))
    return hosted
