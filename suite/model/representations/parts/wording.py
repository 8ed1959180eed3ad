"""What reports, files and generated code say of a representation."""

from collections.abc import Callable
from dataclasses import dataclass

from ...form_syntax import BareForm


@dataclass(frozen=True, kw_only=True)
class RepresentationWording:
    one: str  # "a quaternion"
    several: str  # "quaternions"
    variable: str  # its name in generated code
    inversion_fix: str  # how to get the inverse rotation from its numbers
    # For a result that has `length_errors`: it is "an axis" that is not "of unit length".
    wrong_length: tuple[str, str] | None = None
    # A form in words, but for its unit and sense. The default is the representation's noun.
    describe: Callable[[BareForm], str] | None = None
    # A form in a report's list of conventions. The default is its unit.
    summary: Callable[[BareForm], str] | None = None
    # From the detected and the declared form: how their orders differ, and how to mend that. The
    # default lists the columns of each.
    order_mismatch: Callable[[BareForm, BareForm], tuple[str, str]] | None = None
