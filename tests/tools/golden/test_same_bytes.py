"""The same arguments give the same bytes on every platform.

These digests record what was written; the other tests show that it is right. They change with the
case library, the probes or a format. After such a change, paste in the digests that fail here.
"""

import hashlib

import pytest

DIGESTS = {
    ("quat:wxyz euler:zyx,intrinsic", "npz", 11000): "4ff420f4baa6614a",
    ("matrix quat:xyzw --seed 7", "json", 60): "a3d4fafe30820703",
    ("euler:zxz,extrinsic,deg rotvec --float float32", "h", 60): "c31c5ae904d9b3b0",
    ("quat:wxyz quat_slerp --digits 30", "yaml", 20): "b70c93a72078ebd0",
    ("quat:xyzw quat_between", "csv", 60): "fc0abdd34ff6c18b",
}


@pytest.mark.parametrize(("words", "suffix", "count"), DIGESTS)
def test_the_bytes_are_those_on_record(golden, words, suffix, count):
    written = golden(*words.split(), suffix=suffix, count=count).read_bytes()
    assert hashlib.sha256(written).hexdigest()[:16] == DIGESTS[words, suffix, count]
