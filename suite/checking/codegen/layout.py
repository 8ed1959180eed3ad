"""Lays out pieces of source text."""

from collections.abc import Iterable, Sequence

WIDTH = 100


def paragraphs(*parts: str, gap: int = 1) -> str:
    """Join the parts that are not empty, with `gap` empty lines between them."""
    return ("\n" * (gap + 1)).join(filter(None, (part.strip("\n") for part in parts))) + "\n"


def filled(pieces: Iterable[str], width: int) -> list[str]:
    """Return lines that each hold as many whole pieces as fit."""
    lines: list[str] = []
    for piece in pieces:
        if lines and len(lines[-1]) + 1 + len(piece) <= width:
            lines[-1] += f" {piece}"
        else:
            lines.append(piece)
    return lines


def bracketed(items: Sequence[str], indent: str, brackets: str = "[]") -> str:
    """Return a list of expressions, on several lines if it is long."""
    text = ", ".join(items)
    if len(text) > WIDTH // 2:
        lines = filled((f"{item}," for item in items), WIDTH - len(indent))
        text = "".join(f"\n{indent}{line}" for line in lines) + "\n"
    return brackets[0] + text + brackets[1]
