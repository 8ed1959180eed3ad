"""Cuts from a built-in adapter one function, with only the imports and helpers that it needs."""

import ast
import re
from functools import cache
from pathlib import Path
from typing import NamedTuple


class _Piece(NamedTuple):
    source: str
    uses: frozenset[str]


@cache
def python_excerpt(file: str, function: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The import lines, and the definitions."""
    sources = _needed(_python_pieces(file), function)
    imports = tuple(source for source in sources if source.startswith(("import ", "from ")))
    return imports, tuple(source for source in sources if source not in imports)


@cache
def javascript_excerpt(file: str, function: str) -> str:
    """The package is found from the program's folder, or else from the current directory."""
    head = re.search(r'(?m)^import (?:\* as (\w+)|\{(.+)\}) from (".+");', _read(file))
    assert head
    body = "\n\n".join(_needed(_javascript_pieces(file), function))
    used = [name for name in re.findall(r"\w+", head[2] or "") if re.search(rf"\b{name}\.", body)]
    names = head[1] or f"{{ {', '.join(used)} }}"
    return (
        'const require = createRequire(process.cwd() + "/");\n'
        f"const {names} = await import({head[3]}).catch(() => require({head[3]}));\n\n{body}"
    )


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
def _python_pieces(file: str) -> dict[str, _Piece]:
    lines, pieces = _read(file).splitlines(), {}
    for node in ast.parse(_read(file)).body:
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
def _javascript_pieces(file: str) -> dict[str, _Piece]:
    functions = re.finditer(
        r"(?m)^((?://.*\n)*)(?:export )?(function (\w+)(?s:.*?)^\})", _read(file)
    )
    return {
        match[3]: _Piece(match[1] + match[2], frozenset(re.findall(r"\b(\w+)\(", match[2])))
        for match in functions
    }
