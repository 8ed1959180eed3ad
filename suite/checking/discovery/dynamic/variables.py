"""Finds and replaces the variables in a draft's expressions."""

import re
from collections.abc import Mapping

from .model import Steps


def substitute(text: str, values: Mapping[str, str]) -> str:
    """Replaces variables, but not attributes, keywords or keys that have the same names."""
    return re.sub(_variables(values), lambda match: values[match[0]], text) if values else text


def uses(text: str, variable: str) -> int:
    return len(re.findall(_variables([variable]), text))


def inlined(steps: Steps, result: str) -> tuple[Steps, str]:
    """Without the variables that are used only once; the call's result loses an unused name."""
    texts, kept = [text for _, text in steps] + [result], []
    for n, (variable, _) in enumerate(steps):
        count = sum(uses(text, variable) for text in texts[n + 1 :])
        if count == 1:
            texts[n + 1 :] = [substitute(text, {variable: texts[n]}) for text in texts[n + 1 :]]
        else:
            kept.append((variable if count else "", texts[n]))
    return tuple(kept), texts[-1]


def _variables(names: Mapping[str, str] | list[str]) -> str:
    return rf"""(?:(?<![\w.$"'])|(?<=\.\.\.))(?:{"|".join(names)})(?![\w=:"'])"""
