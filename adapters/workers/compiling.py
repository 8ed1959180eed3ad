"""Spares JAX's compiler, which otherwise takes nine tenths of a check: it runs for every shape."""

from __future__ import annotations

import contextlib
import sys
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

# Together they compile ten times as fast. The code then fuses no product with a sum, so its last
# bits differ from those that users get.
_HASTY_OPTIONS = {
    "xla_backend_optimization_level": 0,
    "xla_llvm_disable_expensive_passes": True,
    "xla_cpu_use_fusion_emitters": False,
    "xla_cpu_parallel_codegen_split_count": 1,
}


@contextlib.contextmanager
def hastily() -> Iterator[None]:
    """Whatever JAX compiles meanwhile is not optimised, now or when that shape comes again.

    JAX has no public switch that reaches a library's own `jit`. A release without this private
    function is merely slower.
    """
    compiler: Any = sys.modules.get("jax._src.compiler")
    if not (usual := getattr(compiler, "get_compile_options", None)):
        yield
        return
    hasty = _known_options()

    def with_haste(*arguments: Any, **keywords: Any) -> Any:
        if "env_options_overrides" in keywords:
            keywords["env_options_overrides"] = {
                **hasty,
                **(keywords["env_options_overrides"] or {}),
            }
        return usual(*arguments, **keywords)

    compiler.get_compile_options = with_haste
    try:
        yield
    finally:
        compiler.get_compile_options = usual


@lru_cache(maxsize=None)
def _known_options() -> dict[str, Any]:
    """Any other would make every call raise."""
    import jax

    known = {}
    for name, value in _HASTY_OPTIONS.items():
        with contextlib.suppress(Exception):
            jax.jit(lambda x: x).lower(0.0).compile({name: value})
            known[name] = value
    return known
