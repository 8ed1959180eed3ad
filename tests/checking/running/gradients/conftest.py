"""Dual numbers stand in for JAX. As in reverse mode, `where` passes on a discarded NaN."""

import sys
from types import SimpleNamespace

import numpy as np
import pytest

from rotcheck.adapters.workers import calling

PARTIALS = {
    np.add: lambda a, b: (1, 1),
    np.subtract: lambda a, b: (1, -1),
    np.multiply: lambda a, b: (b, a),
    np.divide: lambda a, b: (1 / b, -a / b / b),
    np.negative: lambda a: (-1,),
    np.absolute: lambda a: (np.sign(a),),
    np.sqrt: lambda a: (0.5 / np.sqrt(a),),
    np.sin: lambda a: (np.cos(a),),
    np.cos: lambda a: (-np.sin(a),),
    np.arctan2: lambda a, b: (b / (a * a + b * b), -a / (a * a + b * b)),
    np.where: lambda chosen, a, b: (0, chosen, ~chosen),
}


class Dual(np.lib.mixins.NDArrayOperatorsMixin):
    """`slopes` has a first axis more than `value`, with an entry for each input number."""

    def __init__(self, value, slopes):
        self.value, self.slopes, self.shape = value, slopes, value.shape

    def __getitem__(self, index):
        return Dual(self.value[index], self.slopes[index])

    def __array_ufunc__(self, function, method, *arguments):
        values = [getattr(x, "value", x) for x in arguments]
        if function not in PARTIALS:
            return function(*values)
        terms = zip(PARTIALS[function](*values), arguments, strict=True)
        return Dual(function(*values), sum(d * x.slopes for d, x in terms if isinstance(x, Dual)))

    def __array_function__(self, function, types, arguments, options):
        if function is np.stack:
            items, axis = arguments
            values, slopes = zip(*((x.value, x.slopes) for x in items), strict=True)
            return Dual(np.stack(values, axis), np.stack(slopes, axis))
        return self.__array_ufunc__(function, None, *arguments)


def differentiated(function, request, size):
    def call(*blocks):
        count, sizes = len(blocks[0]), [block[0].size for block in blocks]
        seeds = np.split(np.eye(sum(sizes), dtype=blocks[0].dtype), np.cumsum(sizes)[:-1], axis=1)
        duals = [
            Dual(block, np.repeat(seed.reshape(-1, 1, *block.shape[1:]), count, axis=1))
            for block, seed in zip(blocks, seeds, strict=True)
        ]
        result = function(*duals)
        jacobians = np.moveaxis(result.slopes, 0, -1)
        return np.hstack([result.value.reshape(count, -1), jacobians.reshape(count, -1)])

    return call


@pytest.fixture(autouse=True)
def stand_in(monkeypatch):
    options = {"jax_enable_x64": True, "jax_disable_most_optimizations": False}
    config = SimpleNamespace(values=options, update=options.__setitem__)
    monkeypatch.setitem(sys.modules, "jax", SimpleNamespace(numpy=np, config=config))
    monkeypatch.setattr(calling, "Differentiated", differentiated)
