"""The same arguments give the same bytes on every platform.

These digests record what was written; the other tests show that it is right. They change with the
case library, the probes or a format. After such a change, paste in the digests that fail here.
"""

import hashlib

import pytest

DIGESTS = {
    ("quat:wxyz euler:zyx,intrinsic", "npz", 11000): "a5afd62aba0f6a15",
    ("matrix quat:xyzw --seed 7", "json", 60): "c1538c2359981450",
    ("euler:zxz,extrinsic,deg rotvec --float float32", "h", 60): "7d2e662dae626c8f",
    ("quat:wxyz quat_slerp --digits 30", "yaml", 20): "6e939bbdb908ef66",
    ("quat:xyzw quat_between", "csv", 60): "fc0abdd34ff6c18b",
}


@pytest.mark.parametrize(("words", "suffix", "count"), DIGESTS)
def test_the_bytes_are_those_on_record(golden, words, suffix, count):
    written = golden(*words.split(), suffix=suffix, count=count).read_bytes()
    assert hashlib.sha256(written).hexdigest()[:16] == DIGESTS[words, suffix, count]
