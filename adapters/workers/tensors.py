"""PyTorch's and JAX's arrays. Neither package is imported unless the subject asks for it."""

from __future__ import annotations

import contextlib
import sys
from collections.abc import Iterator
from types import ModuleType
from typing import Any, Callable

import numpy as np

_KINDS = ("torch", "jax")
_COMPILERS = ("jax", "numba", "torch._dynamo")


def converter(kind: str | None) -> Callable[[Any], Any]:
    """Return what turns a NumPy array into one of this kind, with the same type of number."""
    if kind == "torch":
        import torch

        return torch.from_numpy  # type: ignore[no-any-return]
    if kind == "jax":
        import jax

        return jax.numpy.asarray  # type: ignore[no-any-return]
    return lambda array: array


def in_float64(kind: str | None) -> contextlib.AbstractContextManager[None]:
    """Let tensors of this kind hold float64 meanwhile; JAX would narrow them in silence."""
    return _jax_option("jax_enable_x64") if kind == "jax" else contextlib.nullcontext()


def unoptimised(kind: str | None) -> contextlib.AbstractContextManager[None]:
    """Have JAX compile quickly meanwhile. Its last bits then differ from those that users get."""
    option = "jax_disable_most_optimizations"
    return _jax_option(option) if kind == "jax" else contextlib.nullcontext()


@contextlib.contextmanager
def _jax_option(name: str) -> Iterator[None]:
    import jax

    before = jax.config.values[name]
    jax.config.update(name, True)
    try:
        yield
    finally:
        jax.config.update(name, before)


def narrow_kinds() -> list[str]:
    """Return the kinds of tensor that hold float32 as this process is set up."""
    jax = sys.modules.get("jax")
    return ["jax"] if jax and not jax.config.values["jax_enable_x64"] else []


def as_numpy(value: Any) -> Any:
    """Return what NumPy can read: no tensor with a gradient or on a device, and no bfloat16."""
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
    """Return the kinds of tensor whose packages a function's or its class's module imports."""
    packages = set()
    for thing in (code, cls):
        module = sys.modules.get(str(getattr(thing, "__module__", None)))
        for value in list(vars(module).values()) if module else ():
            home = value.__name__ if isinstance(value, ModuleType) else None
            home = value.__module__ if isinstance(value, type) else home
            packages.add(str(home).partition(".")[0])
    return [kind for kind in _KINDS if kind in packages]


def may_compile() -> bool:
    """Return whether a call with new shapes may first have to be compiled."""
    return any(name in sys.modules for name in _COMPILERS)
