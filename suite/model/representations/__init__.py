"""The ways to write a rotation or a pose. Each file says all that is special about one."""

import importlib

from .base import Representation
from .rigid import RigidMotion

__all__ = ["KINDS", "POSES", "REPRESENTATIONS", "Representation"]

_MODULES = ("quat", "matrix", "euler", "axis_angle", "rotvec", "mrp", "gibbs", "sixd")

REPRESENTATIONS: dict[str, Representation] = {
    name: importlib.import_module(f".{name}", __name__).REPRESENTATION for name in _MODULES
}
POSES: dict[str, RigidMotion] = {
    name: importlib.import_module(f".{name}", __name__).REPRESENTATION
    for name in ("pose", "pq", "twist")
}
KINDS: dict[str, Representation] = {**REPRESENTATIONS, **POSES}
