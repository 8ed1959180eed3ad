"""A child is charged for its own time, whichever of its threads a busy machine holds up."""

import pytest

from rotcheck.suite.checking.subjects import stopwatch


@pytest.mark.parametrize(
    ("threads", "charged"),
    [
        ({}, 10),  # the system does not tell
        ({"main": (0, 0)}, 10),  # it sleeps
        ({"main": (2, 8)}, 2),
        ({"main": (0, 0), "compiler": (1, 4), "other": (1, 4)}, 2),  # one after the other
        ({"main": (3, 7), "spinning": (3, 7)}, 3),  # side by side: a hang must still run out
    ],
)
def test_ten_seconds(monkeypatch, threads, charged):
    in_nanoseconds = {
        name: (ran * 10**9, waited * 10**9) for name, (ran, waited) in threads.items()
    }
    readings, times = [{}, in_nanoseconds], [5.0, 15.0]
    with monkeypatch.context() as patch:
        patch.setattr(stopwatch.Stopwatch, "_read_threads", lambda _: readings.pop(0))
        patch.setattr(stopwatch, "time", type("Clock", (), {"monotonic": lambda: times.pop(0)}))
        assert stopwatch.Stopwatch(0).seconds() == charged
