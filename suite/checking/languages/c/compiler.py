"""Runs the user's compiler."""

import atexit
import contextlib
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from ....base.errors import SubjectError
from ....base.paths import portable_command
from ...plans.targets import Runtime
from ...subjects.catalogue import WORKERS_FOLDER
from ...subjects.link import excerpt
from ..command.host import split_words

CPP_SUFFIXES = (".cpp", ".cc", ".cxx", ".hpp", ".hh")
HEADER = WORKERS_FOLDER / "rotcheck.h"
APART = "ROTCHECK_DECLARATIONS_ONLY"  # the macro under which the header leaves out its body
SERVER = ("-xc", str(HEADER), "-xnone")  # its body, as a source of its own
ONE_MAIN = "-Dmain=another_main"  # hides the main of any source but ours, which undefines it
_FROM_INPUT = (ONE_MAIN, "-xc", "-", "-xnone")
_PATIENCE_SECONDS = 300
_LINES_SHOWN = 40
_ADVICE = "Give it the folders, macros, sources and libraries that it needs with --cflags."
_HEADER_FOLDERS = ("include", "inc", "Include", "Inc")
_LINKED = re.compile(r"-l.*|[^-].*\.(c|cc|cpp|cxx|o|a|so(\.\d+)*|dylib|lib)")
# Warnings are not our business. Code that nothing calls is dropped, so that what it needs from
# elsewhere may be missing; and a header may define variables, as old compilers allowed.
_PRUNE = "-Wl,-dead_strip" if sys.platform == "darwin" else "-Wl,--gc-sections"
_LENIENT = ("-w", "-fcommon", "-ffunction-sections", "-fdata-sections", _PRUNE)
# As the linkers of GNU, LLVM and Apple put it.
_UNDEFINED = re.compile(r"undefined (?:reference to [`']|symbol: )(\w+)|\"_(\w+)\", referenced")


class CompileError(SubjectError):
    """A build failed. `output` is what the compiler printed."""

    def __init__(self, file: str, output: str) -> None:
        lines = ["".join(filter(str.isprintable, x.expandtabs())) for x in output.splitlines()]
        if len(lines) > _LINES_SHOWN:
            lines[_LINES_SHOWN:] = [f"and {len(lines) - _LINES_SHOWN} more lines"]
        super().__init__("\n".join([f"cannot compile {file}:", *lines, _ADVICE]))
        self.output = output
        self.undefined = {"".join(match) for match in _UNDEFINED.findall(output)}

    @property
    def cause(self) -> str:
        first = next((x for x in str(self).splitlines() if "error" in x), "it does not compile")
        return f"{first}. {_ADVICE}"


class Compiler:
    """Builds one subject. Its programs are kept until this process ends, since jobs run them."""

    def __init__(self, name: str, files: Sequence[Path], cflags: str | None) -> None:
        """Set up for `files`, of which the first is the subject. Headers are sought near them."""
        self.name = name
        self._program = _program("CXX", "c++") if files[0].suffix in CPP_SUFFIXES else _program()
        self.flags = split_words("--cflags", cflags or "")
        self._near = list(dict.fromkeys(flag for file in files for flag in _search_paths(file)))
        if any(flag.startswith(("-I", "-isystem")) for flag in self.flags):  # which come first
            self._near = _after_the_others(self._near)
        self._folder = tempfile.TemporaryDirectory(prefix="rotcheck-", ignore_cleanup_errors=True)
        atexit.register(self._folder.cleanup)

    @contextlib.contextmanager
    def trying(self, first: Sequence[str], last: Sequence[str]) -> Iterator[None]:
        """Seek headers in these further folders; for good, unless the block fails to compile."""
        before = self._near
        self._near = [*(f"-I{x}" for x in first), *before, *(f"-idirafter{x}" for x in last)]
        if first:
            self._near = _after_the_others(self._near)
        try:
            yield
        except CompileError:
            self._near = before
            raise

    def leave_out(self, included: Iterable[str | Path]) -> None:
        """Drop from the flags the sources that are included, so that none is linked twice."""
        sources = {str(file) for file in included if str(file).endswith(".c")}
        self.flags = [flag for flag in self.flags if os.path.abspath(flag) not in sources]

    def command(self, *sources: str) -> tuple[str, ...]:
        """Return the command that compiles and links, but for its output. Libraries come last."""
        return (*self._program, *_LENIENT, *sources, *self.flags, *self._near, "-lm")

    def reproducer_command(self, file: Path, *sources: str) -> tuple[str, ...]:
        """Return the command for a program of ours that includes `file` by its bare name."""
        name = "reproduce.cpp" if file.suffix in CPP_SUFFIXES else "reproduce.c"
        words, folder = self.command(name, *sources), f"-iquote{file.parent}"
        return words if folder in words else (*words, folder)

    def preprocess(self, source: str, options: Sequence[str]) -> bytes:
        return self._translate(source, ["-E", "-dD", *options])

    def check(self, source: str) -> None:
        self._translate(source, ["-fsyntax-only"])

    def build(self, *sources: str, text: str = "") -> str:
        name = "host.exe" if sys.platform == "win32" else "host"
        program = os.path.join(tempfile.mkdtemp(dir=self._folder.name), name)
        self._run([*self.command(*sources), "-o", program], text)
        return program

    def build_host(self, source: str, others: Sequence[str]) -> str:
        return self.build(*_FROM_INPUT, *others, *SERVER, text=source)

    def provenance(self, sources: Sequence[str]) -> Runtime:
        """Return the compiler's version and flags, and the files that these sources are made of."""
        version = self._run([*self._program, "--version"], "").decode(errors="replace")
        title = excerpt(version.strip().partition("\n")[0])
        flags = portable_command(self.command()[len(self._program) :])
        files = [*sources, *(flag for flag in self.flags if os.path.isfile(flag))]
        with contextlib.suppress(CompileError):  # a header may not stand alone
            rules = self._run([*self._program, "-MM", *sources, *self.flags, *self._near, "-w"], "")
            files += re.findall(r"(?:\\ |\S)+", os.fsdecode(rules))
        return Runtime(f"{title}: {flags}", tuple(x.replace("\\ ", " ") for x in files))

    def _translate(self, source: str, options: Sequence[str]) -> bytes:
        flags = [flag for flag in self.flags if not _LINKED.fullmatch(flag)]
        return self._run([*self._program, "-w", *options, *flags, *self._near, "-xc", "-"], source)

    def _run(self, argv: Sequence[str], text: str) -> bytes:
        try:
            done = subprocess.run(
                [*argv, f"-I{HEADER.parent}"],
                input=os.fsencode(text),
                capture_output=True,
                timeout=_PATIENCE_SECONDS,
                env=os.environ | {"LC_ALL": "C"},  # its messages are read
                check=False,
            )
        except (OSError, ValueError, subprocess.TimeoutExpired) as error:
            raise SubjectError(f"cannot compile {self.name}: {error}") from None
        if done.returncode:
            raise CompileError(self.name, done.stderr.decode(errors="replace"))
        return done.stdout


def _program(variable: str = "CC", default: str = "cc") -> list[str]:
    words = split_words(variable, os.environ.get(variable, "")) or [default]
    if not shutil.which(words[0]):
        raise SubjectError(
            f"there is no compiler {shlex.quote(words[0])} on the PATH. Install GCC or Clang, or "
            f"name one in the environment variable {variable}."
        )
    return words


def _after_the_others(flags: Sequence[str]) -> list[str]:
    return [re.sub("^-iquote", "-idirafter", flag) for flag in flags]


def _search_paths(file: Path) -> list[str]:
    """Return flags for where projects keep headers. Only folders named so hide the system's."""
    near = list(file.parents)[:3]
    named = [x for x in near if x.name in _HEADER_FOLDERS]
    named += [x / name for x in near[:2] for name in _HEADER_FOLDERS if (x / name).is_dir()]
    return [f"-iquote{x}" for x in near[:2]] + [f"-I{x}" for x in dict.fromkeys(named)]
