"""What the names in a header say."""

import re

_UNIT = re.compile(r"\s*[\[(].*[\])]\s*$")


def bare_name(name: str) -> str:
    """A header in lower case, without a comment mark or a unit in brackets."""
    bare = name.lower().lstrip("#% ")
    return bare if re.search(r"\[\d+\]$", bare) else _UNIT.sub("", bare)
