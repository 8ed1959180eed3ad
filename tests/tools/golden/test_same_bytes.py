"""The same arguments give the same bytes on every platform.

These digests record what was written; the other tests show that it is right. They change with the
case library, the probes or a format. After such a change, paste in the digests that fail here.
"""

import hashlib

import pytest

DIGESTS = {
    ("quat:wxyz euler:zyx,intrinsic", "npz", 11000): "97674b2e6f93e31b",
    ("matrix quat:xyzw --seed 7", "json", 60): "a4153ea6bade759f",
    ("euler:zxz,extrinsic,deg rotvec --float float32", "h", 60): "104e9e499cf3f9ce",
    ("quat:wxyz quat_slerp --digits 30", "yaml", 20): "b05d3e9989cfaca8",
    ("quat:xyzw quat_between", "csv", 60): "793f6223c1f0b164",
}


@pytest.mark.parametrize(("words", "suffix", "count"), DIGESTS)
def test_the_bytes_are_those_on_record(golden, words, suffix, count):
    written = golden(*words.split(), suffix=suffix, count=count).read_bytes()
    assert hashlib.sha256(written).hexdigest()[:16] == DIGESTS[words, suffix, count]
