"""The ways to write a rotation. Each file says all that is special about one of them."""

import importlib

from .base import Representation

__all__ = ["REPRESENTATIONS", "Representation"]

_MODULES = ("quat", "matrix", "euler", "axis_angle", "rotvec", "mrp", "gibbs", "sixd")

REPRESENTATIONS: dict[str, Representation] = {
    name: importlib.import_module(f".{name}", __name__).REPRESENTATION for name in _MODULES
}
