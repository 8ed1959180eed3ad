"""Python and JavaScript, in which only a trial call shows what a function takes and gives."""

from dataclasses import replace
from typing import Any

from ...subjects.hosted import HostedSubject
from ...subjects.link import Message
from ..model import Adapter, Label
from .javascript import JavaScript
from .language import Dynamic
from .python import Python
from .syntax import Syntax

__all__ = ["Dynamic", "language_of", "with_settings"]


def language_of(subject: HostedSubject, *, is_deep: bool = True) -> Dynamic:
    """`is_deep`: whether a survey may import submodules."""
    literals = (
        x for entry in subject.hello["functions"] for x in entry.get("literals", {}).values()
    )
    own = [Label(source, "", "declared") for source in dict.fromkeys(literals)]
    syntax: Syntax = Python() if subject.info.language == "python" else JavaScript()
    return Dynamic(subject, syntax, own, is_deep=is_deep and not subject.info.origin.is_single)


def with_settings(adapter: Adapter, hello: Message) -> Adapter:
    """What a module declares of its functions holds for the adapter's too."""
    declared = hello["conventions"] if isinstance(hello.get("conventions"), dict) else {}
    entries = {entry["name"]: entry.get("conventions") or {} for entry in hello["functions"]}
    conventions: dict[str, Any] = {
        key: value for key, value in declared.items() if isinstance(value, str)
    }
    conventions |= adapter.settings.get("CONVENTIONS", {})
    for found in adapter.functions:
        name = found.nomination.members[0].name
        own = declared[name] if isinstance(declared.get(name), dict) else {}
        conventions |= {found.name: own | entries.get(name, {})} if own or entries.get(name) else {}
    return replace(adapter, settings={"CONVENTIONS": conventions, "REQUIRE": hello.get("require")})
