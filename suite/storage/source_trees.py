"""Lists the source files of a tree: those that are its own, and neither tests nor builds."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from pathspec import GitIgnoreSpec

from ..base.errors import UsageError
from .files import MEBIBYTE, read_text

MOST_ENTRIES = 1_000_000  # more is a disk, and no project
_TEST_FOLDER = re.compile(r"(?i)(unit_?)?tests?|testing|spec")
_OTHER_FOLDER = re.compile(
    r"(?i)[._]{2}.*|\..*|_?build|cmake-build.*|dist"
    r"|node_modules|(site|dist)-packages|.*\.egg-info"
)
_OTHER_FILE = re.compile(
    r"(?i)\..*|test_.*|.*[._](tests?|unittest|spec|min|d)\.\w+|(conftest|setup)\.py"
)
_ENVIRONMENT_MARKS = frozenset({"pyvenv.cfg", "conda-meta", "CMakeCache.txt", "CACHEDIR.TAG"})

_Rules = tuple[tuple[int, GitIgnoreSpec], ...]  # each with the length of its folder's path


def source_files(
    root: Path, suffixes: tuple[str, ...], *, with_tests: bool = False
) -> Iterator[str]:
    """Yield the paths with these suffixes, in a fixed order. Links are not followed."""
    waiting: list[tuple[str, _Rules]] = [(str(root), ())]
    seen = 0
    while waiting:
        folder, rules = waiting.pop()
        entries = _entries(folder)
        if (seen := seen + len(entries)) > MOST_ENTRIES:
            raise UsageError(f"{root} has over {MOST_ENTRIES:,} files; name a folder in it")
        if folder != str(root) and not _ENVIRONMENT_MARKS.isdisjoint(entries):
            continue
        if (ignore := entries.get(".gitignore")) and ignore.is_file():
            rules += ((len(os.path.join(folder, "")), _ignore_rules(Path(ignore))),)
        for name, entry in entries.items():
            if entry.is_dir(follow_symlinks=False):
                is_other = _OTHER_FOLDER.fullmatch(name) or _is_ignored(f"{entry.path}/", rules)
                if not is_other and (with_tests or not _TEST_FOLDER.fullmatch(name)):
                    waiting.append((entry.path, rules))
            elif name.endswith(suffixes) and _is_own_file(entry, rules):
                yield entry.path


def _is_own_file(entry: os.DirEntry[str], rules: _Rules) -> bool:
    is_other = _OTHER_FILE.fullmatch(entry.name) or _is_ignored(entry.path, rules)
    return entry.is_file(follow_symlinks=False) and not is_other


def _entries(folder: str) -> dict[str, os.DirEntry[str]]:
    try:
        with os.scandir(folder) as entries:
            return {entry.name: entry for entry in sorted(entries, key=lambda x: x.name)}
    except OSError as error:
        raise UsageError(f"{folder}: cannot list it: {error.strerror}") from None


def _ignore_rules(file: Path) -> GitIgnoreSpec:
    lines = read_text(file, MEBIBYTE, legacy_encoding="latin-1").splitlines()
    return GitIgnoreSpec.from_lines(filter(_is_pattern, lines))


def _is_pattern(line: str) -> bool:
    """Git passes over a line that is none, such as one that ends with a backslash."""
    try:
        GitIgnoreSpec.from_lines([line])
    except ValueError:
        return False
    return True


def _is_ignored(path: str, rules: _Rules) -> bool:
    """The nearest file that has a rule for it decides."""
    answers = (spec.check_file(path[start:]).include for start, spec in reversed(rules))
    return next((answer for answer in answers if answer is not None), False)
