"""`pytest --rotcheck SUBJECT`. Every pytest run loads this, so it imports its work late."""

import pytest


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
    if config.getoption("rotcheck"):
        from .items import Collection

        config.pluginmanager.register(Collection(), "rotcheck-collection")
