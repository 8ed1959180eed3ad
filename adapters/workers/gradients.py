"""Differentiates a function of tensors in reverse mode, which is what training does."""

from __future__ import annotations

import contextlib
from typing import Any, Callable

import numpy as np

from .messages import Request
from .tensors import is_tensor

_UNBORDERED = [0, 1, 2, 4, 5, 6, 8, 9, 10]  # of a 4 by 4 matrix that stands for a 3 by 3 one


class Differentiated:
    """A batch function whose rows hold another function's outputs, then their Jacobian by rows."""

    def __init__(self, function: Callable[..., Any], request: Request, size: int) -> None:
        self._function, self._size = function, size
        self._is_batch, self._is_pair = request["batch"], len(request["gives"]) == 2
        self._differentiate = BACKENDS[str(request["arrays"])]

    def __call__(self, *blocks: Any) -> Any:
        outputs, parts = self._differentiate(self._rows, blocks, self._is_batch)
        count = len(outputs)
        jacobians = np.concatenate([part.reshape(count, self._size, -1) for part in parts], -1)
        return np.hstack([outputs, jacobians.reshape(count, -1)])

    def _rows(self, xp: Any, *arguments: Any) -> Any:
        """Return one call's result as a tensor of flat rows. `xp` is their package."""
        result = self._function(*arguments)
        count = len(arguments[0]) if self._is_batch else 1
        is_split = self._is_pair and isinstance(result, (tuple, list)) and len(result) == 2
        parts = [_leaves(part) for part in (result if is_split else [result])]
        if not any(is_tensor(leaf) for leaves in parts for leaf in leaves):
            raise TypeError("its result is no tensor")
        flat = [xp.concatenate([_flat(xp, leaf) for leaf in leaves]) for leaves in parts]
        rows = xp.concatenate([x.reshape(count, -1) for x in sorted(flat, key=len)[::-1]], -1)
        return rows[:, _UNBORDERED] if (rows.shape[1], self._size) == (16, 9) else rows


def _leaves(value: Any) -> list[Any]:
    if isinstance(value, (tuple, list)):
        return [leaf for item in value for leaf in _leaves(item)]
    return [value]


def _flat(xp: Any, leaf: Any) -> Any:
    return (leaf if is_tensor(leaf) else xp.asarray(np.asarray(leaf, float))).reshape(-1)


def _by_torch(rows: Callable[..., Any], blocks: Any, is_batch: bool) -> tuple[Any, list[Any]]:
    """Return the outputs, and their Jacobian for each argument.

    Rows do not affect each other, so one pass gives one output's gradient in all of them.
    """
    import torch

    leaves = [block.requires_grad_() for block in blocks]
    with torch.enable_grad():
        # Copies, since a function may change its argument and a leaf may not be changed.
        calls = [leaves] if is_batch else zip(*leaves)
        outputs = torch.cat([rows(torch, *(x.clone() for x in call)) for call in calls])
        # With this, a result that does not depend on an argument has a gradient of zero.
        anchor = sum(leaf.flatten()[:0].sum() for leaf in leaves)
        parts = _backward(
            outputs.sum(0) + anchor, leaves, at_once=not is_batch and len(outputs) > 1
        )
    return outputs.detach().numpy(), [part.swapaxes(0, 1).numpy() for part in parts]


def _backward(sums: Any, leaves: list[Any], *, at_once: bool) -> Any:
    """Return, for each leaf, the gradients of all the sums.

    The graph of many calls is slow to walk, so that is done `at_once` if every step of it allows.
    """
    import torch

    if at_once:
        with contextlib.suppress(Exception):
            seeds = torch.eye(len(sums), dtype=sums.dtype)
            return torch.autograd.grad(
                sums, leaves, seeds, retain_graph=True, is_grads_batched=True
            )
    passes = [torch.autograd.grad(one, leaves, retain_graph=True) for one in sums]
    return [torch.stack(part) for part in zip(*passes)]


def _by_jax(rows: Callable[..., Any], blocks: Any, is_batch: bool) -> tuple[Any, list[Any]]:
    import jax

    def summed(arguments: Any) -> tuple[Any, Any]:
        outputs = rows(jax.numpy, *arguments)
        return outputs.sum(0), outputs

    jacobian = jax.jacrev(summed, has_aux=True)
    if len(blocks[0]) > 1:
        # Compiled whole it is far quicker, but code that branches on a number cannot be.
        with contextlib.suppress(Exception):
            whole = jax.jit(jacobian if is_batch else jax.vmap(jacobian))
            return _from_jax(whole(blocks), is_batch)
    if is_batch:
        return _from_jax(jacobian(blocks), is_batch)
    results = [jacobian(row) for row in zip(*blocks)]
    return _from_jax(jax.tree_util.tree_map(lambda *x: np.stack(x), *results), is_batch)


def _from_jax(result: Any, is_batch: bool) -> tuple[Any, list[Any]]:
    parts, outputs = result
    rows = [np.asarray(part).swapaxes(0, int(is_batch)) for part in parts]
    return np.asarray(outputs).reshape(len(outputs), -1), rows


BACKENDS = {"torch": _by_torch, "jax": _by_jax}
