"""`pytest --rotcheck SUBJECT`. Every pytest run loads this, so it imports its work late."""

from __future__ import annotations  # pytest 6 has none of the types that are named here

import re

import pytest

_OLDEST_PYTEST = 8
_OUR_ID = re.compile(
    r"^(\.\.[/\\])*rotcheck::"
)  # as pytest prints it, in any folder below its root


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("rotcheck", "conformance of rotation code")
    group.addoption(
        "--rotcheck",
        metavar="SUBJECT",
        action="append",
        nargs="?",
        help="add a test for each function and sequence of SUBJECT, "
        "which is by default the one in [tool.rotcheck]",
    )
    group.addoption("--rotcheck-baseline", metavar="FILE", help="xfail the findings in FILE")
    group.addoption("--rotcheck-samples", metavar="N", type=int, help="probes for each test")
    group.addoption("--rotcheck-seed", metavar="S", type=int, help="seed of the probes")
    group.addoption(
        "--rotcheck-strict", action="store_true", default=None, help="fail on warnings too"
    )


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "rotcheck: a conformance test of rotation code")
    # The id of one of our tests names no file, so pytest would not find it.
    ids = [x for x in config.args if _OUR_ID.match(x)]
    if ids or config.getoption("rotcheck"):
        if getattr(pytest, "version_tuple", (0,))[0] < _OLDEST_PYTEST:
            raise pytest.UsageError(
                f"--rotcheck needs pytest {_OLDEST_PYTEST} or later, not {pytest.__version__}"
            )
        from .items import Collection

        config.args = [x for x in config.args if x not in ids]
        names = [_OUR_ID.sub("", x) for x in ids]
        config.pluginmanager.register(Collection(config, names), "rotcheck-collection")
