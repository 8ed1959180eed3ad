"""What libraries call a representation or an operation."""

from dataclasses import dataclass


@dataclass(frozen=True)
class NamePatterns:
    """Regular expressions for the words of a name, joined up in lower case."""

    usual: str = ""
    vague: str = ""  # words that may as well mean something else
    has_namesakes: bool = False  # whether sound code with a usual name may do something else
    # What one of its parameters must be called for a function to be tried on no other sign.
    parameter: str | None = None
