"""How `--expect` applies to a whole subject."""

from collections.abc import Iterable, Sequence

from ...base.errors import UsageError
from ..conventions import declared
from ..findings import FunctionRun
from ..plans.functions import FunctionInfo
from .detecting import declarations
from .settings import Settings


def require_use(settings: Settings, functions: Iterable[FunctionInfo]) -> None:
    kinds = {side.name for f in functions for side in (*f.operation.takes, f.operation.gives)}
    for kind, form in settings.expect.items():
        if kind not in kinds:
            raise UsageError(f"--expect {form} would check nothing: no function here uses {kind}")


def spare_other_sequences(runs: Sequence[FunctionRun], settings: Settings) -> None:
    """Hold only the nearest sequence of each function to an expected Euler form."""
    rest = {kind: form for kind, form in settings.expect.items() if not form.euler}
    if rest == settings.expect:
        return
    for name in dict.fromkeys(run.function.name for run in runs):
        peers = [t for t in runs if t.function.name == name and t.detection]
        nearest = min(peers, key=_euler_distance, default=None)
        for run in peers:
            if run is not nearest:
                run.declared = declarations(run.function, run.sequence, rest)


def _euler_distance(run: FunctionRun) -> tuple[bool, bool]:
    assert run.detection
    mismatches, wanted = declared.compare(run.detection, run.declared)
    has, wants = run.signature.euler, wanted.euler
    other_axes = bool(has and wants and has.axes != wants.axes)
    return any(mismatch.topic == declared.FORMULA_TOPIC for mismatch in mismatches), other_axes
