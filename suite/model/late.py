"""What a representation needs for arrays, imported at first use: `convert` starts without NumPy."""

import importlib
from functools import cached_property
from types import ModuleType
from typing import TYPE_CHECKING, Any

__all__ = [
    "Bools",
    "Columns",
    "Floats",
    "Form",
    "Ints",
    "Stream",
    "codecs",
    "dd",
    "euler",
    "matrices",
    "motion",
    "np",
    "poses",
    "quat",
    "shapes",
    "spelling",
    "trig",
]


class _Late:
    def __init__(self, name: str) -> None:
        self._name = name

    @cached_property
    def _module(self) -> ModuleType:
        return importlib.import_module(self._name, __package__)

    def __getattr__(self, attribute: str) -> Any:
        return getattr(self._module, attribute)


if TYPE_CHECKING:
    import numpy as np

    from ..base.arrays import Bools, Floats, Ints
    from ..bulk import double_double as dd
    from ..bulk import euler, matrices, motion, poses, trig
    from ..bulk import quaternions as quat
    from ..bulk.quaternions import Columns
    from . import codecs
    from .forms import Form
    from .sampling import shapes, spelling
    from .sampling.stream import Stream
else:
    Bools = Columns = Floats = Form = Ints = Stream = Any
    np, codecs = map(_Late, ["numpy", ".codecs"])
    shapes, spelling = map(_Late, [".sampling.shapes", ".sampling.spelling"])
    dd, euler, matrices, motion, poses, quat, trig = (
        _Late(f"..bulk.{name}")
        for name in ("double_double", "euler", "matrices", "motion", "poses", "quaternions", "trig")
    )
