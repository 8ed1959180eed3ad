"""The two ways in which pytest gets a subject's tests: from `--rotcheck`, and from a test file."""

from __future__ import annotations

import sys
from collections.abc import Callable, Generator, Iterator, Sequence
from pathlib import Path
from typing import Any

import pytest

from ..base.errors import RotcheckError, UsageError, did_you_mean
from ..storage.project import find_project
from .shared_run import SharedRun


def conformance_tests(subject: object = None, **options: Any) -> Callable[..., None]:
    """A pytest test with a case for each function and sequence. Name it `test_something`.

    The arguments are those of `check`, over `[tool.rotcheck]`. Paths start from the folder of the
    nearest pyproject.toml above the calling file, or else from that file's own folder.
    """
    __tracebackhide__ = True
    if "write_baseline" in options:
        raise UsageError("a test cannot write its own baseline; use `rotcheck check` for that")
    folder = Path(sys._getframe(1).f_globals.get("__file__", "file")).absolute().parent
    project = find_project(folder)
    try:
        run = SharedRun({"subject": subject, **options}, project.parent if project else folder)
    except RotcheckError as error:
        raise pytest.Collector.CollectError(f"rotcheck: {error}") from None

    @pytest.mark.rotcheck
    @pytest.mark.parametrize("label", run.labels)
    def test(request: pytest.FixtureRequest, label: str) -> None:
        def selected() -> list[str]:
            items = (item for item in request.session.items if isinstance(item, pytest.Function))
            return [str(item.callspec.params["label"]) for item in items if item.function is test]

        __tracebackhide__ = True
        run.test(request.node, label, selected)

    return test


class Collection:
    """Adds the subjects of `--rotcheck`, and tests named by id, to what else pytest collects."""

    def __init__(self, config: pytest.Config, ids: Sequence[str]) -> None:
        """Each of `ids` is SUBJECT::LABEL, or only the label for the project's own subject."""
        self._labels: dict[str | None, list[str]] = {
            subject: [] for subject in config.getoption("rotcheck") or ()
        }
        for text in ids:
            name, bracket, sequence = text.partition("[")
            subject, _, name = name.rpartition("::")
            self._labels.setdefault(subject or None, []).append(name + bracket + sequence)

    @pytest.hookimpl(wrapper=True)
    def pytest_make_collect_report(
        self, collector: pytest.Collector
    ) -> Generator[None, pytest.CollectReport, pytest.CollectReport]:
        report = yield
        if isinstance(collector, pytest.Session) and report.passed:
            for subject, labels in self._labels.items():
                # -k looks at the names of parents too, so the subject is only in the id.
                nodeid = "rotcheck" if subject is None else f"rotcheck::{subject}"
                report.result.append(
                    _Subject.from_parent(
                        collector, name="rotcheck", nodeid=nodeid, subject=subject, labels=labels
                    )
                )
        return report


class _Subject(pytest.Collector):
    def __init__(self, *, subject: str | None, labels: Sequence[str], **node: Any) -> None:
        super().__init__(**node)
        self.subject = subject
        self.labels = labels  # none means all

    def collect(self) -> Iterator[pytest.Item]:
        given = {"subject": self.subject}
        if baseline := self.config.getoption("rotcheck_baseline"):
            given["baseline"] = baseline
        try:
            run = SharedRun(given, self.config.invocation_params.dir)
        except RotcheckError as error:
            raise self.CollectError(f"rotcheck: {error}") from None
        for label in self.labels:
            if label not in run.labels:
                hint = did_you_mean(label, run.labels)
                raise self.CollectError(f"rotcheck: {run.name} has no test {label}.{hint}")
        labels = dict.fromkeys(self.labels or run.labels)
        return (_Test.from_parent(self, name=label, run=run) for label in labels)


class _Test(pytest.Item):
    def __init__(self, *, run: SharedRun, **node: Any) -> None:
        super().__init__(**node)
        self.run = run
        self.add_marker("rotcheck")

    def runtest(self) -> None:
        def selected() -> list[str]:
            return [item.name for item in self.session.items if item.parent is self.parent]

        self.run.test(self, self.name, selected)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, f"{self.run.name}: {self.name}"
