"""COLMAP's images.txt, after "Output Format" in its manual.

An image has two lines: its pose, and its keypoints, which may be blank. The pose is a Hamilton
quaternion and a translation that take world coordinates to the camera's.
"""

import re

from ....base.errors import UsageError
from ..cells import quoted
from ..rows import Rows
from ..table import Table
from .lines import HEAD_CHARACTERS, content

_NAMES = ("IMAGE_ID", "QW", "QX", "QY", "QZ", "TX", "TY", "TZ", "CAMERA_ID", "NAME")
_HEADER = re.compile(r"^#\W*" + r",\s*".join(_NAMES), re.MULTILINE)
_NUMBER = r"(?:[-+]?[\d.]+(?:e[-+]?\d+)?|-?nan|-?inf)"
_POSE = rf"\d+(?:[ \t]+{_NUMBER}){{7}}[ \t]+\d+[ \t]+"
_IMAGE = re.compile(rf"{_POSE}(?!{_NUMBER}(?:\s|$))\S", re.IGNORECASE)
# Without the header: a pose and a file's name, and then no such line.
_BARE = re.compile(rf"(?:#.*\n|\s)*+{_POSE}.*\.[a-z]\w+ *\n[-+.\de \t]*(?:\n|$)", re.IGNORECASE)
_NOTE = "read as COLMAP's images.txt, whose rotations take world coordinates to the camera's"


def read(text: str, name: str, _part: str | None) -> Table | None:
    head = text[:HEAD_CHARACTERS]
    if not (_HEADER.search(head) or _BARE.match(head)):
        return None
    rows = Rows(name)
    for n, line in content(text):
        # Scripts leave out the blank lines, and may call an image by a bare number.
        if _IMAGE.match(line) or (len(line.split(None, 10)) == 10 and re.match(_POSE, line)):
            rows.add(n, line.split(None, len(_NAMES) - 1))
        elif not _are_keypoints(line, follows_pose=n - 1 in rows.lines[-1:]):
            raise UsageError(
                f"{name}:{n}: {quoted(line)} is neither an image ({' '.join(_NAMES)}) "
                "nor the keypoints of one"
            )
    return rows.table(_NAMES).noting(_NOTE)


def _are_keypoints(line: str, follows_pose: bool) -> bool:
    return follows_pose and not re.search(r"[^-+.\deE \t]", line)
