"""Renders a `Report`. Each format is a module here with a `render(report)`."""

import importlib
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..model.results import Report

_MODULES = {
    "text": "text",
    "json": "as_json",
    "junit": "junit",
    "markdown": "markdown",
    "github": "github",
    "html": "html",
}
FORMATS = tuple(_MODULES)


def renderers(report: "Report", *, verbose: bool = False) -> dict[str, Callable[[], str]]:
    """By format; a module is imported only when its renderer is called."""

    def render(name: str) -> str:
        module = importlib.import_module(f".{_MODULES[name]}", __name__)
        return str(module.render(report, **({"verbose": verbose} if name == "text" else {})))

    return {name: partial(render, name) for name in FORMATS}


def headline(report: "Report") -> str:
    from .phrases import headline

    return headline(report)
