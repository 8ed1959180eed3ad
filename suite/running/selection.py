"""Which functions and sequences a run examines."""

from collections.abc import Collection, Iterable, Sequence
from fnmatch import fnmatchcase

from ..errors import UsageError, did_you_mean
from ..results import label_of
from ..subjects.model import FunctionInfo, SubjectInfo
from .bench import Examination


def is_selected(name: str, sequence: str | None, operation: str, only: Sequence[str]) -> bool:
    """A glob may match the name, the operation, or `name[sequence]`, whose brackets are plain."""
    labels = [name, operation] + ([] if sequence is None else [f"{name}[{sequence}]"])
    globs = [variant for glob in only for variant in (glob, glob.replace("[", "[[]"))]
    return not only or any(fnmatchcase(label, glob) for label in labels for glob in globs)


def select(
    info: SubjectInfo, only: Sequence[str], labels: Collection[str] | None = None
) -> list[Examination]:
    """What to examine. A glob that matches nothing is an error, lest a typo shrink a gate."""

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
