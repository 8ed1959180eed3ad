"""The bulk judge against a plain 50-digit mpmath loop, on quaternion-to-Euler verdicts."""

import time
import warnings

import mpmath
import numpy as np
from scipy.spatial.transform import Rotation

from rotcheck.adapters.workers.memory import keep_freed_memory
from rotcheck.suite.checking.judging import Limits, judge
from rotcheck.suite.checking.probes import Layout, Probes, ProbeSupply
from rotcheck.suite.model.forms import parse_form
from rotcheck.suite.model.operations import Signature
from rotcheck.suite.model.widths import FLOAT64

SIGNATURE = Signature.conversion(parse_form("quat:xyzw"), parse_form("euler:zyx,intrinsic"))
BULK_ROWS, LOOP_ROWS, REPEATS = 1_000_000, 5_000, 3


def product(a, b):
    return (
        a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3],
        a[0] * b[1] + a[1] * b[0] + a[2] * b[3] - a[3] * b[2],
        a[0] * b[2] - a[1] * b[3] + a[2] * b[0] + a[3] * b[1],
        a[0] * b[3] + a[1] * b[2] - a[2] * b[1] + a[3] * b[0],
    )


def plain_error(xyzw, angles):
    """One verdict, as anyone would write it; it shares no code with rotcheck."""
    x, y, z, w = map(mpmath.mpf, xyzw)
    (cz, sz), (cy, sy), (cx, sx) = (mpmath.cos_sin(mpmath.mpf(angle) / 2) for angle in angles)
    got = product((cz * cy, -sz * sy, cz * sy, sz * cy), (cx, sx, 0, 0))
    d = product((w, -x, -y, -z), got)
    return 2 * mpmath.atan2(mpmath.sqrt(d[1] ** 2 + d[2] ** 2 + d[3] ** 2), abs(d[0]))


def best_time(work):
    """The shortest of a few runs, and the result."""
    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def measure():
    """Seconds per verdict in the loop, and the figures by name."""
    keep_freed_memory()
    probes = ProbeSupply(0, ()).batch(Layout.of(SIGNATURE, FLOAT64), 0, BULK_ROWS)
    with warnings.catch_warnings(action="ignore"):
        outputs = Rotation.from_quat(probes.inputs).as_euler("ZYX")
    bulk, verdicts = best_time(
        lambda: judge(
            SIGNATURE, Probes(probes.inputs, probes.regions, probes.noisy), outputs, Limits()
        )
    )
    rows = np.arange(0, BULK_ROWS, BULK_ROWS // LOOP_ROWS)
    pairs = list(zip(probes.inputs[rows].tolist(), outputs[rows].tolist(), strict=True))
    with mpmath.workdps(50):
        loop, errors = best_time(lambda: [plain_error(*pair) for pair in pairs])
        both = zip(errors, verdicts.errors[rows].tolist(), strict=True)
        gap = max(abs(exact - fast) for exact, fast in both if exact < 1e-6)
    loop, bulk = loop / LOOP_ROWS, bulk / BULK_ROWS
    return loop, {
        "plain mpmath loop": f"{loop * 1e6:.0f} us a verdict",
        "bulk judge": f"{bulk * 1e6:.2f} us a verdict, {loop / bulk:.0f}x the loop",
        "largest gap between them": f"{float(gap):.1e} rad, on errors below 1e-6",
    }
