"""Cuts one function from an adapter of ours, with only the imports and helpers that it needs."""

import ast
import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ..subjects.model import Origin


class _Piece(NamedTuple):
    source: str
    uses: frozenset[str]


def python_excerpt(origin: Origin, function: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The import lines, and the definitions."""
    sources = _needed(_python_pieces(_text(origin)), function)
    imports = tuple(source for source in sources if source.startswith(("import ", "from ")))
    return imports, tuple(source for source in sources if source not in imports)


def submodule_imports(origin: Origin, code: str) -> list[str]:
    """Those of a written adapter that `code` needs. One of them may stand for its parents too."""
    listed = re.findall(r"(?m)^import (\w+\.[\w.]+)$", _text(origin))
    modules = {name.rsplit(".", n)[0] for name in listed for n in range(name.count("."))}
    used = (x for x in sorted(modules) if f"{origin.alias}.{x.partition('.')[2]}." in code)
    return [f"import {module}" for module in used]


def label_sources(origin: Origin, function: str) -> list[str]:
    """The expressions in the list of sequences that a written adapter gives to one function."""
    for node in ast.parse(_text(origin)).body:
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]).startswith(f"{function}."):
            items = getattr(node.value, "keys", None) or getattr(node.value, "elts", [])
            return list(map(ast.unparse, items))
    return []


def javascript_excerpt(origin: Origin, function: str) -> str:
    return "\n\n".join(_needed(_javascript_pieces(_text(origin)), function))


def builtin_import(origin: Origin, code: str) -> str:
    """The package is found from the program's folder, or else from the current directory."""
    head = re.search(r'(?m)^import (?:\* as (\w+)|\{(.+)\}) from (".+");', _text(origin))
    assert head
    used = [name for name in re.findall(r"\w+", head[2] or "") if re.search(rf"\b{name}\.", code)]
    names = head[1] or f"{{ {', '.join(used)} }}"
    return (
        'const require = createRequire(process.cwd() + "/");\n'
        f"const {names} = await import({head[3]}).catch(() => require({head[3]}));"
    )


def _text(origin: Origin) -> str:
    return origin.source or _read(str(origin.file))


def _needed(pieces: dict[str, _Piece], function: str) -> list[str]:
    needed, waiting = set(), [function]
    while waiting:
        needed.add(name := waiting.pop())
        waiting += (pieces[name].uses & pieces.keys()) - needed
    return [piece.source for name, piece in pieces.items() if name in needed]


@cache
def _read(file: str) -> str:
    return Path(file).read_text(encoding="utf-8")


@cache
def _python_pieces(text: str) -> dict[str, _Piece]:
    lines, pieces = text.splitlines(), {}
    for node in ast.parse(text).body:
        if isinstance(node, ast.Import | ast.ImportFrom):
            start = f"from {node.module} import" if isinstance(node, ast.ImportFrom) else "import"
            for alias in node.names:
                line = f"{start} {ast.unparse(alias)}"
                pieces[alias.asname or alias.name] = _Piece(line, frozenset())
        elif isinstance(node, ast.FunctionDef):
            uses = frozenset(name.id for name in ast.walk(node) if isinstance(name, ast.Name))
            pieces[node.name] = _Piece("\n".join(lines[node.lineno - 1 : node.end_lineno]), uses)
    return pieces


@cache
def _javascript_pieces(text: str) -> dict[str, _Piece]:
    functions = re.finditer(r"(?m)^((?://.*\n)*)(?:export )?(function (\w+)(?s:.*?)^\})", text)
    return {
        match[3]: _Piece(match[1] + match[2], frozenset(re.findall(r"\b(\w+)\(", match[2])))
        for match in functions
    }
