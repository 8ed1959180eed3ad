"""The formulas of four documents, as printed and each in its own conventions.

They are a second derivation of what the general oracle computes, and keep their documents' faults.
"""

from . import baruh, corduneanu, hughes, wikipedia
from .page import Formula

__all__ = ["FORMULAS", "Formula", "baruh", "corduneanu", "hughes", "wikipedia"]

FORMULAS = {
    value.name: value
    for module in (baruh, corduneanu, hughes, wikipedia)
    for value in vars(module).values()
    if isinstance(value, Formula)
}
