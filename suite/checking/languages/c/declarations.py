"""What is known of C code once its declarations have been read."""

from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True)
class Type:
    kind: Literal["real", "integer", "array", "pointer", "struct", "union", "other"]
    spelling: str = ""  # without qualifiers; empty if it has no name
    item: "Type | None" = None  # of an array or a pointer
    length: int = 0  # of an array; 0 if it is not known
    fields: tuple[tuple[str, "Type"], ...] = ()  # an anonymous one has an empty name
    constants: tuple[tuple[str, int], ...] = ()  # of an enum
    builtin: str = ""  # such as "float", whatever typedefs lie between
    is_const: bool = False

    @property
    def title(self) -> str:
        """Its bare name, or that of what it points to."""
        if self.item and not self.spelling:
            return self.item.title
        return self.spelling.rpartition(" ")[2].removesuffix("_t").removesuffix("_s")

    def declaration(self, before: str = "", after: str = "") -> tuple[str, str]:
        """Return the text before and after a name that has this type.

        The arguments are what an outer type has put around the name already.
        """
        if self.spelling or not self.item:
            return f"{self.spelling} {before}", after
        if self.kind == "pointer":
            return self.item.declaration(f"*{before}", after)
        if before.startswith("*"):
            before, after = f"({before}", f"{after})"
        return self.item.declaration(before, f"{after}[{self.length}]")


OTHER = Type("other")


@dataclass(frozen=True)
class Prototype:
    result: Type
    parameters: tuple[tuple[str, Type], ...]  # an unnamed one has an empty name


@dataclass
class Symbol:
    """A function or a variable of file scope."""

    name: str
    is_function: bool
    files: list[str] = field(default_factory=list)  # that declare or define it, in order
    is_defined: bool = False
    is_static: bool = False
    is_inline_only: bool = True  # so that C99 emits no code for it, unless it is asked to


@dataclass(frozen=True)
class Macro:
    file: str
    takes_arguments: bool
