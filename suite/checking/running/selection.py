"""Which functions and sequences a run examines."""

from collections.abc import Collection, Iterable, Sequence

from ...base.errors import UsageError, did_you_mean
from ...model.results import is_selected, label_of
from ..plans.functions import FunctionInfo
from ..subjects.interface import SubjectInfo
from .examination import Examination


def select(
    info: SubjectInfo, only: Sequence[str], labels: Collection[str] | None = None
) -> list[Examination]:
    """Return what to examine."""

    def wanted(function: FunctionInfo, sequence: str | None) -> bool:
        listed = labels is None or label_of(function.name, sequence) in labels
        return listed and is_selected(function.name, sequence, function.operation.name, only)

    chosen = [(f, tuple(s for s in f.sequences if wanted(f, s))) for f in info.functions]
    return [Examination(function, sequences) for function, sequences in chosen if sequences]


def require_matches(info: SubjectInfo, only: Sequence[str]) -> None:
    """Refuse a glob that matches nothing, since it could shrink a gate."""
    for glob in only:
        if not select(info, [glob]):
            names = [function.name for function in info.functions]
            hint = did_you_mean(glob, names) or f" It has {', '.join(names)}."
            raise UsageError(f"--only {glob} matches no function of {info.name}.{hint}")


def labels_of(examinations: Iterable[Examination]) -> list[str]:
    return [label_of(e.function.name, sequence) for e in examinations for sequence in e.sequences]
