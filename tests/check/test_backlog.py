import threading

import pytest

from rotcheck.suite.checking.running import backlog as module

PATIENCE = 60  # seconds; only a test that fails waits for them


@pytest.fixture
def backlog():
    backlog = module.Backlog()
    yield backlog
    backlog.close()


def test_chores_wait_and_then_run_once_in_order(backlog):
    done = []
    for n in range(3):
        backlog.put_off(lambda n=n: done.append(n))
    assert done == []
    backlog.finish()
    backlog.finish()
    assert done == [0, 1, 2]


def test_a_long_wait_does_the_latest_look_ahead_and_then_the_rest(backlog):
    done, is_done = [], threading.Event()
    backlog.put_off(lambda: done.append("put off"))
    backlog.put_off(is_done.set)
    backlog.look_ahead([lambda: done.append("outdated")])
    backlog.look_ahead([lambda: done.append("ahead")])
    with backlog.meanwhile():
        assert is_done.wait(PATIENCE)
    assert done == ["ahead", "put off"]


def test_no_chore_outlasts_the_wait_even_if_that_is_interrupted(backlog):
    done, has_begun, may_end = [], threading.Event(), threading.Event()

    def slow():
        has_begun.set()
        may_end.wait(PATIENCE)
        done.append("slow")

    backlog.put_off(slow)
    with pytest.raises(KeyboardInterrupt), backlog.meanwhile():
        assert has_begun.wait(PATIENCE)
        threading.Timer(0.05, may_end.set).start()
        raise KeyboardInterrupt
    assert done == ["slow"]


def test_the_error_of_a_chore_is_not_lost(backlog):
    has_begun = threading.Event()
    backlog.put_off(lambda: (has_begun.set(), 1 / 0))
    with pytest.raises(ZeroDivisionError), backlog.meanwhile():
        assert has_begun.wait(PATIENCE)


def test_only_so_many_chores_wait(backlog):
    done = []
    for n in range(module._MOST_PUT_OFF + 2):
        backlog.put_off(lambda n=n: done.append(n))
    assert done == [0, 1]
