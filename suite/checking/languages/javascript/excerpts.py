"""Cuts one function from a built-in adapter, with only the imports and helpers that it needs."""

import re
from functools import cache
from pathlib import Path

from ...codegen.excerpts import Definition, needed_for

_IMPORT = re.compile(r'(?m)^import (?:\* as (\w+)|\{(.+)\}) from (".+");')
_FUNCTION = re.compile(r"(?m)^((?://.*\n)*)(?:export )?(function (\w+)(?s:.*?)^\})")
_FINDING = """\
const require = createRequire(process.cwd() + "/");
const {names} = await import({package}).catch(() => require({package}));"""


def excerpt_of(file: str, function: str) -> list[str]:
    """Return statements that find the package from the program's folder or the current one, and
    then the definitions."""
    head, functions = _definitions(file)
    sources = needed_for(function, functions)
    code = "".join(sources)
    used = [name for name in re.findall(r"\w+", head[2] or "") if re.search(rf"\b{name}\.", code)]
    names = head[1] or f"{{ {', '.join(used)} }}"
    return [_FINDING.format(names=names, package=head[3]), *sources]


@cache
def _definitions(file: str) -> tuple[re.Match[str], dict[str, Definition]]:
    text = Path(file).read_text(encoding="utf-8")
    head = _IMPORT.search(text)
    assert head
    functions = {
        match[3]: Definition(match[1] + match[2], frozenset(re.findall(r"\b(\w+)\(", match[2])))
        for match in _FUNCTION.finditer(text)
    }
    return head, functions
