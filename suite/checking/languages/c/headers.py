"""Finds in a source tree the folders of the headers that one of its files includes."""

import contextlib
import os
import re
from collections.abc import Sequence
from pathlib import Path

from ....storage.source_trees import source_files
from .compiler import CompileError, Compiler
from .program import Program

_MOST_FOLDERS = 30  # that are guessed for one file
_MOST_STUBS = 3  # folders
_MISSING = re.compile(r"fatal error: (?:(\S+): No such file|'(\S+)' file not found)")


def program_in_tree(file: Path, tree: Path, compiler: Compiler) -> Program:
    """Read the file with the tree's own headers; failing that, with its tests' stubs before them.

    Firmware that needs a board's headers often has such stubs, to be tested on a desktop.
    """
    own, missed = list(source_files(tree, (".h",))), list[str]()
    try:
        return _program(file, compiler, [], own, missed)
    except CompileError:
        others = sorted(set(source_files(tree, (".h",), with_tests=True)).difference(own))
        stubs = dict.fromkeys(x for name in missed for x in _folders_with(name, others))
        for folder in list(stubs)[:_MOST_STUBS]:
            with contextlib.suppress(CompileError):
                return _program(file, compiler, [folder], own, [])
        raise


def _program(
    file: Path, compiler: Compiler, first: list[str], headers: Sequence[str], missed: list[str]
) -> Program:
    """Add for each missing header the nearest folder that has it, and note its name in `missed`."""
    last: list[str] = []
    while True:
        try:
            with compiler.trying(first, last):
                return Program(file, compiler)
        except CompileError as error:
            missing = _MISSING.search(error.output)
            if not missing or len(last) == _MOST_FOLDERS:
                raise
            missed.append(missing[1] or missing[2])
            if not (folders := _folders_with(missed[-1], headers)):
                raise
            last.append(min(folders, key=lambda x: (-len(os.path.commonpath([x, file])), len(x))))


def _folders_with(name: str, headers: Sequence[str]) -> list[str]:
    return [x.removesuffix(f"/{name}") for x in headers if x.endswith(f"/{name}")]
