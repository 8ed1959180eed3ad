import os

import pytest

from rotcheck.suite.checking.subjects import pipes

PATIENCE = 60  # seconds; only a test that fails waits for them


@pytest.mark.parametrize("sort", dict.fromkeys([pipes.Pumped, pipes.Inlet]))
def test_a_pipe_gives_nothing_yet_then_its_bytes_and_then_its_end(sort):
    reading, writing = os.pipe()
    inlet = sort(os.fdopen(reading, "rb", 0))
    assert inlet.read(0.01) is None
    os.write(writing, b"reply")
    assert inlet.read(PATIENCE) == b"reply"
    os.close(writing)
    assert inlet.read(PATIENCE) == b""
    inlet.close()
