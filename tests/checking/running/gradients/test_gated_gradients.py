"""A baseline holds gradients place by place, as it does results."""

import numpy as np

from one_function import report_of
from zoo import differentiable as zoo


def gated(reach, **options):
    """The results are right; the gradient is NaN for turns under `reach`."""

    def rotvec_to_quat(v):
        square = zoo.squared(zoo.parts(v))
        root = np.sqrt(np.where(square < reach**2, 0 * square, 1.0))
        return zoo.exponential(v) + 0 * root[..., None]

    settings = {"ARRAYS": "jax", "BATCH": True}
    return report_of(rotvec_to_quat, settings=settings, samples=20, **options)


def test_a_gradient_fault_may_shrink_but_not_spread(tmp_path):
    gated(1e-6, write_baseline=(path := tmp_path / "b.yaml"))
    (failure,) = gated(1e-4, baseline=path).gate.failures
    assert failure.kind == "grown_error"
    assert failure.id == "rotvec_to_quat:nan_gradient:near_identity"
    better = gated(1e-9, baseline=path, seed=1)
    assert better.verdict == "pass" and better.notes[-1].startswith("improved")
