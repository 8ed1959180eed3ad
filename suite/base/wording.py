"""Numbers and lists as they appear in sentences."""

import re
from collections.abc import Sequence

ORDINALS = ("first", "second", "third", "fourth")


def brief(value: float, digits: int = 2) -> str:
    """A few significant digits: 0.15, 1.8e-7, 1e-15."""
    mantissa, _, exponent = f"{value:.{digits - 1}e}".partition("e")
    if not exponent or -2 <= int(exponent) < digits:
        return f"{value:.{digits}g}"
    return f"{float(mantissa):.{digits}g}e{int(exponent)}"


def counted(count: int, noun: str) -> str:
    plural = re.sub("(?<![aeiou])y$", "ie", noun) + "s"
    return f"{count:,} {noun if count == 1 else plural}"


def with_article(noun: str) -> str:
    return f"{'an' if noun[0] in 'aeiou' else 'a'} {noun}"


def some(names: Sequence[str], most: int = 3) -> str:
    """The first few names, and how many more there are."""
    if len(names) <= most + 1:
        return ", ".join(names)
    return f"{', '.join(names[:most])} and {len(names) - most} more"


def printable(text: str) -> str:
    """A subject's text on one line, with nothing in it that a terminal would obey."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
