"""Cuts one function from a built-in adapter, with only the imports and helpers that it needs."""

import ast
from functools import cache
from pathlib import Path

from ...codegen.excerpts import Definition, needed_for


def excerpt_of(file: str, function: str) -> tuple[list[str], list[str]]:
    """Return the import lines, and the definitions."""
    imports, functions = _definitions(file)
    sources = needed_for(function, imports | functions)
    lines = [definition.source for definition in imports.values()]
    return [x for x in sources if x in lines], [x for x in sources if x not in lines]


@cache
def _definitions(file: str) -> tuple[dict[str, Definition], dict[str, Definition]]:
    """Return the imports and the functions, each by the name that it binds."""
    text = Path(file).read_text(encoding="utf-8")
    lines, imports, functions = text.splitlines(), {}, {}
    for node in ast.parse(text).body:
        if isinstance(node, ast.Import | ast.ImportFrom):
            start = f"from {node.module} import" if isinstance(node, ast.ImportFrom) else "import"
            for alias in node.names:
                imports[alias.asname or alias.name] = Definition(f"{start} {ast.unparse(alias)}")
        elif isinstance(node, ast.FunctionDef):
            uses = frozenset(name.id for name in ast.walk(node) if isinstance(name, ast.Name))
            source = "\n".join(lines[node.lineno - 1 : node.end_lineno])
            functions[node.name] = Definition(source, uses)
    return imports, functions
