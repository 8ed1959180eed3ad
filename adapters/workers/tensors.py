"""PyTorch's and JAX's arrays. Neither package is imported unless the subject asks for it."""

from __future__ import annotations

import sys
from types import ModuleType
from typing import Any, Callable

import numpy as np

_KINDS = ("torch", "jax")
_COMPILERS = ("jax", "numba", "torch._dynamo")


def converter(kind: str | None) -> Callable[[Any], Any]:
    """From a NumPy array to one of this kind, with the same type of number."""
    if kind == "torch":
        import torch

        return torch.from_numpy  # type: ignore[no-any-return]
    if kind == "jax":
        import jax

        jax.config.update("jax_enable_x64", True)  # or it would narrow float64 in silence
        return jax.numpy.asarray  # type: ignore[no-any-return]
    return lambda array: array


def as_numpy(value: Any) -> Any:
    """NumPy cannot read a tensor that has a gradient or is on another device, nor bfloat16."""
    if type(value) is np.ndarray and value.dtype.kind in "fiu":
        return value
    if isinstance(value, (list, tuple)) and "torch" in sys.modules:
        return [as_numpy(item) for item in value]
    if hasattr(value, "detach") and hasattr(value, "is_floating_point"):
        value = value.detach().cpu()
        return (value.double() if value.is_floating_point() else value).numpy()
    if str(getattr(value, "dtype", "")) == "bfloat16":
        return np.asarray(value).astype(float)
    return value


def is_tensor(value: Any) -> bool:
    return type(value).__module__.startswith(_KINDS) and hasattr(value, "shape")


def kinds_used_by(code: Any, cls: type | None) -> list[str]:
    """The kinds of array whose packages are imported where a function or its class is defined."""
    packages = set()
    for thing in (code, cls):
        module = sys.modules.get(str(getattr(thing, "__module__", None)))
        for value in list(vars(module).values()) if module else ():
            home = value.__name__ if isinstance(value, ModuleType) else None
            home = value.__module__ if isinstance(value, type) else home
            packages.add(str(home).partition(".")[0])
    return [kind for kind in _KINDS if kind in packages]


def may_compile() -> bool:
    """Whether a call with new shapes may first have to be compiled."""
    return any(name in sys.modules for name in _COMPILERS)
