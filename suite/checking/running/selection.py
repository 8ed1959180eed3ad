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
    """Return what to examine. A glob that matches nothing is an error: it could shrink a gate."""

    def matching(globs: Sequence[str], among: Collection[str] | None = None) -> list[Examination]:
        def wanted(f: FunctionInfo, sequence: str | None) -> bool:
            listed = among is None or label_of(f.name, sequence) in among
            return listed and is_selected(f.name, sequence, f.operation.name, globs)

        chosen = [(f, tuple(s for s in f.sequences if wanted(f, s))) for f in info.functions]
        return [Examination(function, sequences) for function, sequences in chosen if sequences]

    for glob in only:
        if not matching([glob]):
            names = [function.name for function in info.functions]
            hint = did_you_mean(glob, names) or f" It has {', '.join(names)}."
            raise UsageError(f"--only {glob} matches no function of {info.name}.{hint}")
    return matching(only, labels)


def labels_of(examinations: Iterable[Examination]) -> list[str]:
    return [label_of(e.function.name, sequence) for e in examinations for sequence in e.sequences]
