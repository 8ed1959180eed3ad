"""One check, shared by all the tests that stand for its functions."""

import contextlib
import hashlib
import pickle
import sqlite3
from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import Any

import pytest

from ..api import check, expected_forms, several, target_of
from ..base.errors import RotcheckError, UsageError
from ..checking.gate.baseline import split_label
from ..checking.gate.baseline_file import read_baseline
from ..checking.gate.comparison import subject_failures
from ..checking.running.selection import labels_of, require_matches, select
from ..checking.running.trees import survey
from ..model.results import Unchecked
from ..reports.per_function import (
    DOUBTFUL,
    Result,
    doubtful_result,
    results,
    unfinished_result,
    without_function,
)
from ..storage.project import find_project, set_up

_NOT_FOR_TESTS = ("formats", "outputs", "verbose")
_HOSTING = ("subject", "command", "python", "operation", "timeout", "cflags", "discover")
_FLAGS = ("samples", "seed", "strict")  # --rotcheck-NAME, which hold for every subject
_WAIT_SECONDS = 24 * 3600  # for another worker's check, which has its own timeouts

_Outcome = dict[str, Result] | str  # by label; or why there are no results


class SharedRun:
    """Lists a subject's labels at once, and checks the selected ones on the first request."""

    def __init__(self, given: Mapping[str, Any], here: Path) -> None:
        setup = set_up(given, here, find_project(here))
        self._arguments = {k: v for k, v in setup.arguments.items() if k not in _NOT_FOR_TESTS}
        self._directory, self._note = setup.directory, setup.note
        self._outcome: _Outcome | None = None
        if self._arguments.get("subject") is None and self._arguments.get("command") is None:
            raise UsageError("name a subject, or set subject in [tool.rotcheck] of pyproject.toml")
        self.name = str(self._arguments.get("subject") or self._arguments.get("command"))
        with contextlib.chdir(self._directory):
            self._offered, self._absent, self._doubts = self._survey()
        self.labels = [*self._offered, *self._absent]
        if self._doubts:
            self.labels.append(DOUBTFUL)

    def _survey(self) -> tuple[list[str], dict[str, Result], list[Unchecked]]:
        """Return the subject's labels, the tests that fail without a run, and what is doubtful."""
        arguments, only = self._arguments, several(self._arguments.get("only", ()))
        target = target_of(**{key: arguments[key] for key in _HOSTING if key in arguments})
        baseline = read_baseline(Path(path)) if (path := arguments.get("baseline")) else None
        wanted, recorded = ((), baseline.recorded) if baseline else (only, None)
        info = survey(target, arguments.get("operation"), wanted, recorded)
        require_matches(info, only)
        offered = labels_of(select(info, only))
        if info.unfinished:
            result = unfinished_result(info.unfinished)
            return offered, {result.label: result}, []
        failures = subject_failures(baseline, info, only) if baseline else []
        absent = {result.label: result for result in without_function(failures, offered)}
        return offered, absent, [x for x in info.unchecked if x.doubtful and not only]

    def test(self, item: pytest.Item, label: str, selected: Callable[[], list[str]]) -> None:
        """Passes, fails or xfails. `selected` gives the labels that pytest is going to ask for."""
        __tracebackhide__ = True
        if label == DOUBTFUL:
            is_strict = self._arguments_under(item.config).get("strict")
            fails = bool(is_strict) and not self._arguments.get("baseline")
            self._absent[label] = doubtful_result(self._doubts, fails=fails)
        if label not in self._absent and self._outcome is None:
            self._outcome = _once(item, lambda: self._check(item.config, selected()))
        found = self._absent if label in self._absent else self._outcome
        if not isinstance(found, dict) or label not in found:
            cause = found if isinstance(found, str) else f"the subject no longer has {label}"
            pytest.fail(f"rotcheck: {cause}", pytrace=False)
        result = found[label]
        if result.status == "failed":
            pytest.fail(
                result.text + (f"\nnote: {self._note}" if self._note else ""), pytrace=False
            )
        item.add_report_section("call", "rotcheck", result.text)
        if result.status == "accepted":
            pytest.xfail(result.message)

    def _needed(self, selected: Collection[str]) -> list[str]:
        """An expected Euler form is sought among all of a function's sequences."""
        names = {split_label(label)[0] for label in selected}
        expected = expected_forms(several(self._arguments.get("expect", ())))
        whole = any(form.euler for form in expected.values())
        return [x for x in self._offered if x in selected or (whole and split_label(x)[0] in names)]

    def _arguments_under(self, config: pytest.Config) -> dict[str, Any]:
        flags = {name: config.getoption(f"rotcheck_{name}", None) for name in _FLAGS}
        return self._arguments | {k: v for k, v in flags.items() if v is not None}

    def _check(self, config: pytest.Config, selected: list[str]) -> _Outcome:
        arguments = self._arguments_under(config)
        try:
            with contextlib.chdir(self._directory):
                report = check(**arguments, _labels=self._needed(selected))
        except RotcheckError as error:
            return str(error)
        return {result.label: result for result in results(report)}


def _once(item: pytest.Item, work: Callable[[], _Outcome]) -> _Outcome:
    """Under pytest-xdist the first worker to come does the work, and the others wait for it.

    No worker knows which tests it will get, and some findings compare functions with each other.
    SQLite serves as a lock that works everywhere, and that a killed worker lets go of.
    """
    config = item.config
    worker, folder = getattr(config, "workerinput", None), config.getoption("basetemp", None)
    if not worker or not folder:
        return work()
    owner = f"{worker['testrunuid']} {item.parent and item.parent.nodeid} {_function_name(item)}"
    file = Path(folder).parent / f"rotcheck-{hashlib.sha256(owner.encode()).hexdigest()[:16]}.db"
    store = sqlite3.connect(file, timeout=_WAIT_SECONDS, isolation_level=None)
    with contextlib.closing(store):
        store.execute("BEGIN EXCLUSIVE")
        store.execute("CREATE TABLE IF NOT EXISTS outcome (pickled BLOB)")
        row = store.execute("SELECT pickled FROM outcome").fetchone()
        outcome: _Outcome = pickle.loads(row[0]) if row else work()
        if not row:
            store.execute("INSERT INTO outcome VALUES (?)", [pickle.dumps(outcome)])
        store.execute("COMMIT")
    return outcome


def _function_name(item: pytest.Item) -> str:
    return item.originalname if isinstance(item, pytest.Function) else ""
