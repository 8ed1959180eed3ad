"""The messages between rotcheck and a subject's process.

docs/protocol.md has the part that any program may speak. The rest is for our own workers: the
Python one, which imports this module, and the Node one, which mirrors it. JSON has one kind of
number, so a whole number may arrive as a float.
"""

from __future__ import annotations

from typing import Any, Literal, TypedDict

PROTOCOL = 1
STAND_IN_ERROR = "StandInError: "  # begins the fault of a call that used what could not be loaded

# How the arguments are handed over.
Mode = Literal[
    "plain",
    "integer",
    "readonly",
    "strided",
    "float32",
    "whole",  # exactly one batched call, with no retry by rows
    "zero_dim",  # a lone number is an array without axes
    "lists",  # arrays are plain lists
    "unbatched",  # a batch function gets one row, without the leading axis
    "nested",  # as "whole", in two levels
    "empty",  # as "whole", after a call with no rows
    "broadcast",  # as "whole", with the first row of all arguments but the last, without a batch
    "late",  # each row is a call of its own, and no result is read before the last call
    "gradient",  # one request; a row's outputs are followed by their Jacobian
    "trace",  # as "plain", with the lines that ran
]
# "stopped": the function tried to reach outside its process, and the worker prevented that.
FaultKind = Literal["exception", "not_a_rotation", "crash", "timeout", "stopped"]
Role = Literal["function", "constructor", "method", "property", "constant"]


class Source(TypedDict):
    """What a worker is to load; the last word of its command line."""

    file: str | None
    module: str | None
    attribute: str | None
    builtin: bool  # `file` is a built-in adapter, and `module` its library
    tree: str | None  # the folder of which `file` is one unit
    stands_in: bool  # for what the user's code imports, if that is missing


class WrittenAdapter(TypedDict):
    """The text of an adapter that lacks only the import of its library, as `alias`."""

    source: str
    alias: str


class Request(TypedDict, total=False):
    """Any request to a worker. `op` says which of the other keys there are."""

    id: int
    op: Literal["hello", "call", "unopened", "import", "names", "details", "look", "run", "lines"]
    # hello
    protocol: int
    binary: bool
    folder: str  # the empty one in which code that is no adapter runs, and may write
    may_start: bool  # its import may start processes and use sockets, as an adapter's may
    adapter: WrittenAdapter
    # call, look, run and lines
    function: str
    sequence: str | None
    mode: Mode
    batch: bool
    takes: list[tuple[int, ...]]
    gives: list[tuple[int, ...]]
    count: int
    arrays: str | None  # the kind of tensor, if the function does not take NumPy's arrays
    narrow: bool  # those tensors hold float32
    apart: bool  # each row is a call of its own, even of a batch function
    bytes: int
    inputs: list[list[Any]]
    # import, names and details
    module: str
    focus: str | None
    paths: list[str]
    # look, run and lines
    alias: str
    drafts: list[str]  # programs that each define a function `draft`
    views: list[str]
    closed: list[str]
    name: str


class Span(TypedDict):
    file: str
    first: int
    last: int


class AdapterParameter(TypedDict):
    name: str
    required: bool
    keyword: bool


class FunctionEntry(TypedDict, total=False):
    """A function in the handshake. Its conventions are the user's own, and may be anything."""

    name: str
    sequences: Any  # labels, or a mapping from labels to their forms
    conventions: Any
    # From workers only:
    parameters: list[AdapterParameter] | None  # None if they are not known
    literals: dict[str, str]  # each label as source text
    imported: bool
    arrays: list[str]  # the kinds of tensor whose packages its module imports
    span: Span | None
    doc: str | None  # as in `MemberDetails`
    details: list[ParameterDetails]  # of its parameters, with their defaults


class Import(TypedDict, total=False):
    """How a program without the worker can import the subject."""

    file: str
    module: str | None
    attribute: str | None
    installed: bool
    folders: list[str]  # that must be on the path
    shadows: bool  # a file in those is named after a library
    access: Literal["attribute", "instance", "item", "default"]  # to the functions
    loader: str  # the file of a module to import first, which compiles what follows
    hooks: str  # or of one to register for that
    compiler: str  # or of one to require, which compiles what is required after it
    globals: list[str]  # the names of a browser that it reads as it is imported
    on_cpu: bool  # it asks for a GPU, and its tensors are kept on the CPU


class Hello(TypedDict, total=False):
    """The reply to the handshake. Settings are the user's own, and may be anything."""

    lacking: dict[str, str]  # the file's definitions that failed, each with what it needs
    protocol: int
    binary: bool
    name: Any
    version: Any
    functions: list[FunctionEntry]
    conventions: Any
    batch: Any
    require: Any
    calls: Any
    unchecked: Any
    # From workers only:
    arrays: Any
    single: bool  # the subject is one function
    declares: bool  # it has some of an adapter's settings
    compiles: bool  # a call with new shapes may first have to be compiled
    apart: bool  # the worker understands that key of a request
    modes: list[Mode]
    narrow_arrays: list[str]  # kinds of tensor that are float32 in this process
    runtime: str  # the interpreter and its version
    sources: list[str]  # the files that the subject is made of, as far as they are loaded
    top: str  # the name with which the paths of its members begin
    origin: Import


class LoadFailure(TypedDict, total=False):
    """The reply to the handshake when the subject cannot be loaded."""

    error: str
    places: list[str]  # file:line, from the outermost in
    unknown: str  # the attribute that the subject lacks
    choices: list[str]
    missing: str | None  # the module that was not found
    needs_loader: bool
    needs_file: bool  # it may have looked for a file in the current folder
    stopped: str | None  # what it tried to do, such as "write poses.txt"


class FaultMessage(TypedDict, total=False):
    kind: FaultKind
    error: str
    row: int


class CallReply(TypedDict, total=False):
    outputs: Any
    error: str
    errors: list[FaultMessage]
    batch_error: FaultMessage  # a batch failed although each of its rows passes alone
    mutated: list[int]  # the first row, and the column of the argument, that was changed
    largest_change: float  # of any number in those arguments, if the worker knows it
    warned: str
    lines: list[tuple[str, int, str]]  # file, number and text


class ParameterDetails(TypedDict, total=False):
    name: str
    required: bool
    default: Any  # absent if it has none; None if it is no number, boolean or text
    annotation: str
    keyword: bool  # it can be given only by name
    takes: Literal["flag", "function", "mapping", "tensor"] | None  # and nothing else


class MemberDetails(TypedDict, total=False):
    path: str
    access: list[str]  # the names that lead to it from the library, if not those of its path
    role: Role
    operator: str | None  # the verb that it stands for, such as "mul"
    parameters: list[ParameterDetails]
    more: bool  # it takes any number of further arguments, or its parameters are not known
    doc: str | None  # None if it is the comment above the definition
    span: Span | None
    identity: str  # shared by aliases
    original: bool  # it is defined under this name
    foreign: bool  # it is imported from another package
    type: str | None  # of a class's instances
    stateless: bool  # a method that works on an object that has not been initialised
    declines: bool  # its code returns a result on some paths, and nothing on others
    arrays: list[str]
    stored: bool  # a property that the constructor gives each instance
    strings: list[str]  # the words that its code, types or docstring put in quotes


class Leaf(TypedDict, total=False):
    """An array, a number or an object inside a variable of a draft."""

    variable: str
    steps: list[tuple[Literal["member", "item", "call"], Any]]
    view: Literal["array", "items"]  # how an object gives its numbers, if it is no array
    shape: list[int]
    numbers: list[str]  # the first few
    types: list[str]
    argument: int  # of the draft, if it is that very array


class Look(TypedDict, total=False):
    """What one draft left behind."""

    leaves: list[Leaf]
    error: str
    stopped: str  # what it tried to do
    state: str  # a digest of what it was given, taken if it returned nothing


class SurveyReply(TypedDict, total=False):
    error: str
    modules: dict[str, list[str]]  # unopened: each submodule, with the names that it defines
    names: dict[str, str | None]  # names: each path, with that of its class
    types: dict[str, str]
    compiles: bool
    members: list[MemberDetails | None]  # details
    seen: list[Look]  # look; it ends early after a draft that is stopped or returns nothing
    lines: list[str]
