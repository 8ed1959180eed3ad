"""What the user asks to have checked, and how its process is started."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ....adapters.workers.messages import Source, WrittenAdapter
from ...base.defaults import TIMEOUT_SECONDS


@dataclass(frozen=True)
class SubjectSpec:
    """A subject in the user's words, with the options that say how to run it."""

    target: str | None = None  # adapter name, file, module or module:function
    command: str | None = None
    python: str | None = None
    operation: str | None = None  # for a single function
    timeout: float = TIMEOUT_SECONDS  # for one call on one input
    discover: bool | None = None  # True passes over an adapter; False keeps to a built-in one
    cflags: str | None = None
    tree: str | None = None  # the folder of which the target is one unit


@dataclass(frozen=True)
class Target:
    """One module, package, source file or program."""

    name: str
    spec: SubjectSpec = SubjectSpec()
    file: str | None = None
    module: str | None = None  # of a built-in adapter, that of its library
    attribute: str | None = None  # the function, or the object that holds the functions
    is_builtin: bool = False
    is_adapter: bool = False  # it is known to be one before it is loaded
    may_be_adapter: bool = False  # its text has the name of an operation
    defines_nothing: bool = False  # so it is no more than what it imports
    notes: tuple[str, ...] = ()  # for the user

    @property
    def source(self) -> Source:
        """What a worker is told to load."""
        needs_imports = self.is_adapter or self.may_be_adapter or self.defines_nothing
        return {
            "file": self.file,
            "module": self.module,
            "attribute": self.attribute,
            "builtin": self.is_builtin,
            "tree": self.spec.tree,
            "stands_in": bool(self.file) and not needs_imports,
        }

    @property
    def mending_advice(self) -> str:
        """What to do if its code fails as it is loaded."""
        if self.is_builtin:
            return "Reinstall the library, or try another release of it."
        return "Mend that and run again."


@dataclass(frozen=True)
class Runtime:
    """What a unit's code is run by or built with, and the files that go into it."""

    description: str | None = None  # such as a compiler's version, with its flags
    sources: tuple[str, ...] = ()  # what is no file among these is ignored


@dataclass(frozen=True, kw_only=True)
class Launch:
    """How a subject's process is started."""

    argv: tuple[str, ...]
    environment: Mapping[str, str] = field(default_factory=dict)  # the user's own settings win
    # By kind of tensor, what must be set from the start if the subject is to compute in float64.
    float64_environments: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    is_worker: bool = False  # one of ours, which loads the subject
    is_contained: bool = False  # it was not written for us, so it gets an empty folder
    written: WrittenAdapter | None = None  # which the worker hosts in place of the subject
    runtime: Runtime | None = None  # a worker tells its own
    silence_advice: str = ""  # for when it does not answer the handshake
