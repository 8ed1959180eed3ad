"""Settings from `[tool.rotcheck]` in a project's pyproject.toml, under those that were given."""

import os
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..base.errors import UsageError, did_you_mean
from .files import MEBIBYTE, read_text
from .schemas import load_schema

_MAX_BYTES = 4 * MEBIBYTE
_SUBJECT: tuple[str, ...] = ("subject", "command")
# A key is named after its flag; these arrive under another name.
_ARGUMENTS = {"as": "operation", "float": "float_width", "format": "formats", "output": "outputs"}
# The others say something of the project's own subject, or name its files.
_FOR_ANY_SUBJECT = ("samples", "seed", "jobs", "timeout", "search", "strict", "verbose", "cases")
_TYPES: dict[str, tuple[tuple[type, ...], str]] = {
    "string": ((str,), "text"),
    "integer": ((int,), "a whole number"),
    "number": ((int, float), "a number"),
    "boolean": ((bool,), "true or false"),
    "array": ((list,), "a list of texts"),
}
_FILE_AND_FUNCTION = re.compile(r"(.*?)(:+[\w.$]+)?", re.DOTALL)


@dataclass(frozen=True)
class Setup:
    """`check` is to be called in `directory`; the paths of reports are for the current one."""

    arguments: dict[str, Any]
    directory: Path
    note: str | None = None


def find_project(start: Path) -> Path | None:
    """The nearest pyproject.toml, in `start` or above it."""
    files = (folder / "pyproject.toml" for folder in (start, *start.parents))
    return next(filter(os.path.isfile, files), None)


def set_up(given: Mapping[str, Any], here: Path, file: Path | None) -> Setup:
    """`given` are arguments of `check` and of the command, whose paths start from `here`."""
    table = read_settings(file) if file else {}
    if not file or not table:
        return Setup(dict(given), here)
    root, note = file.parent, None
    named = {key: given[key] for key in _SUBJECT if given.get(key) is not None}
    own = {key: table.pop(key) for key in _SUBJECT if key in table}
    if named and own and not _same_subject(named, here, own, root):
        if left := [key for key in table if key not in _FOR_ANY_SUBJECT]:
            note = f"{file} is for another subject, so its {', '.join(left)} did not apply"
        table = {key: value for key, value in table.items() if key in _FOR_ANY_SUBJECT}
    # The project's subject runs in its folder, where its modules, packages and programs are.
    directory = here if named else root
    settings = {_ARGUMENTS.get(key, key): value for key, value in table.items()}
    if "formats" in given or "outputs" in given:  # they are read in pairs
        settings = {k: v for k, v in settings.items() if k not in ("formats", "outputs")}
    arguments = _rebased(settings, root, directory, here) | _rebased(given, here, directory, here)
    return Setup(arguments | (named or own), directory, note)


def read_settings(file: Path) -> dict[str, Any]:
    """The table, validated. Another tool's mistakes matter only if the file mentions rotcheck."""
    if "rotcheck" not in read_text(file, _MAX_BYTES, legacy_encoding="latin-1"):
        return {}
    text = read_text(file, _MAX_BYTES)
    try:
        tools = tomllib.loads(text).get("tool", {})
    except (ValueError, RecursionError) as error:
        cause = "it is nested too deeply" if isinstance(error, RecursionError) else error
        raise UsageError(f"{file}: not valid TOML: {cause}") from None
    table = tools.get("rotcheck", {}) if isinstance(tools, dict) else {}
    if not isinstance(table, dict):
        raise UsageError(f"{file}: tool.rotcheck must be a table: write [tool.rotcheck]")
    rules = load_schema("settings")["properties"]
    for key, value in table.items():
        if complaint := _complaint(key, value, rules):
            raise UsageError(f"{file}{_line(text, key)}: [tool.rotcheck]: {complaint}")
    if "subject" in table and "command" in table:
        raise UsageError(f"{file}: [tool.rotcheck]: give either subject or command, not both")
    return {
        key: (value,) if "items" in rules[key] and isinstance(value, str) else value
        for key, value in table.items()
    }


def _complaint(key: str, value: object, rules: dict[str, Any]) -> str | None:
    """The schema is read by hand: importing jsonschema would slow every start."""
    if key not in rules:
        flags = {argument: flag for flag, argument in _ARGUMENTS.items()}
        word = key.lower().replace("-", "_")
        hint = did_you_mean(flags.get(word, word), rules)
        return f"unknown key {key!r}.{hint or ' The keys are ' + ', '.join(rules) + '.'}"
    rule = rules[key]
    kinds = [_TYPES[n] for n in ([rule["type"]] if isinstance(rule["type"], str) else rule["type"])]
    items = value if isinstance(value, list) else []
    if not any(type(value) in types for types, _ in kinds) or {*map(type, items)} - {str}:
        return f"{key} must be {' or '.join(noun for _, noun in kinds)}, not {value!r:.60}"
    if "" in (value, *items) or "\0" in "".join(items or [str(value)]):
        return f"{key} cannot be empty, or hold a NUL"
    if value not in rule.get("enum", [value]):
        hint = did_you_mean(str(value), rule["enum"])
        return f"{key} must be {' or '.join(rule['enum'])}, not {value!r:.60}.{hint}"
    if "minimum" in rule and not value >= rule["minimum"]:
        return f"{key} must be at least {rule['minimum']}, not {value}"
    if "exclusiveMinimum" in rule and not value > rule["exclusiveMinimum"]:
        return f"{key} must be more than {rule['exclusiveMinimum']}, not {value}"
    return None


def _line(text: str, key: str) -> str:
    pattern = rf"""^\[tool\.rotcheck\].*?^[ \t]*["']?{re.escape(key)}["']?[ \t]*="""
    match = re.search(pattern, text, re.MULTILINE | re.DOTALL)
    return f":{1 + text.count(chr(10), 0, match.end())}" if match else ""


def _same_subject(named: dict[str, Any], here: Path, own: dict[str, Any], root: Path) -> bool:
    def meaning(subject: Any, folder: Path) -> object:
        match = _FILE_AND_FUNCTION.fullmatch(os.fspath(subject)) if _is_text(subject) else None
        if not (match and os.path.isfile(folder / match[1])):
            return subject
        return os.path.realpath(folder / match[1]), (match[2] or "").strip(":")

    same = meaning(named.get("subject"), here) == meaning(own.get("subject"), root)
    return same and named.get("command") == own.get("command")


def _is_text(value: Any) -> bool:
    return isinstance(value, str | os.PathLike)


def _rebased(values: Mapping[str, Any], base: Path, directory: Path, here: Path) -> dict[str, Any]:
    """With the paths that start from `base` made to work from where each is used."""

    def path(text: str, user: Path = directory) -> str:
        return text if base == user or text == "-" else str(base / os.path.expanduser(text))

    def report(text: str) -> str:
        name, *file = re.split("[=:]", text, maxsplit=1)
        return f"{name}={path(file[0], here)}" if file else text

    movers: dict[str, Any] = {
        "baseline": path,
        "write_baseline": path,
        # A bare name is looked up on the PATH.
        "python": lambda text: path(text) if (base / text).exists() else text,
        "cases": lambda texts: tuple(map(path, [texts] if _is_text(texts) else texts)),
        "formats": lambda texts: tuple(map(report, texts)),
        "outputs": lambda texts: tuple(path(text, here) for text in texts),
    }
    return {k: movers[k](v) if k in movers and v else v for k, v in values.items()}
