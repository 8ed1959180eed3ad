"""Paths as reports give them: without the folders that tell who ran the check, and where."""

import os
import re
import shlex
from collections.abc import Iterable
from pathlib import Path

_PATH_OPTION = re.compile(r"-(I|L|iquote|isystem|idirafter)|--[\w-]+=|")


def portable_path(path: str | os.PathLike[str]) -> str:
    """Return a path from the current folder, or from `~` if that one would spell out the home.

    A path that shares no folder with either, such as a system header's, stays as it is.
    """
    target, here = Path(os.path.abspath(path)), Path.cwd()
    home = Path(os.path.expanduser("~"))
    if home != home.parent and target.is_relative_to(home) and not here.is_relative_to(home):
        return ("~" / target.relative_to(home)).as_posix()
    if target.parts[:2] == here.parts[:2]:
        return Path(os.path.relpath(target)).as_posix()
    return target.as_posix()


def portable_name(name: str | os.PathLike[str]) -> str:
    """Return a subject's or a file's name as the user gave it, unless that is an absolute path."""
    return portable_path(name) if os.path.isabs(name) else os.fspath(name)


def split_option(word: str) -> tuple[str, str]:
    """Return the option that a word of a command line begins with, if any, and the rest."""
    option = _PATH_OPTION.match(word)
    assert option
    return option[0], word[option.end() :]


def portable_command(words: Iterable[str]) -> str:
    """Return a command for a POSIX shell, with its absolute paths made portable."""

    def spelled(word: str) -> str:
        option, path = split_option(word)
        if (path := portable_name(path)).startswith("~/"):
            return f'{option}"$HOME"{shlex.quote(path[1:])}'
        return shlex.quote(option + path)

    return " ".join(map(spelled, words))


def without_private_folders(text: str) -> str:
    """Shorten the paths in a message that begin with the current folder or the home."""
    if os.sep not in text:
        return text
    for folder, short in ((os.getcwd(), ""), (os.path.expanduser("~"), f"~{os.sep}")):
        if os.path.dirname(folder) != folder:
            start = rf"(file://|(?<![\w./~-])){re.escape(folder + os.sep)}"
            text = re.sub(start, short.replace("\\", "\\\\"), text)
    return text
