"""Loads the user's modules statement by statement, and stands in for what a failed one would give.

Any use of a stand-in raises, so that it takes no part in a result.
"""

from __future__ import annotations
import __future__

import ast
import builtins
import contextlib
import copy
import importlib.machinery as machinery
import os
from collections.abc import Iterator
from types import ModuleType
from typing import Any, NoReturn

from .on_cpu import keep_on_cpu

_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_BINARY = ("add", "sub", "mul", "matmul", "truediv", "floordiv", "mod", "pow", "and", "or")
_USES = (
    *_BINARY,
    *(f"r{name}" for name in _BINARY),
    *("call", "bool", "len", "iter", "contains", "getitem", "setitem", "setattr", "enter", "exit"),
    *("eq", "ne", "lt", "le", "gt", "ge", "neg", "abs", "float", "int", "index", "array", "str"),
    *("instancecheck", "subclasscheck", "mro_entries", "fspath"),
)


class StandInError(ImportError):
    """A stand-in was used. The text says what is needed."""


class StandIn:
    def __init__(self, need: str) -> None:
        self.__dict__["_need"] = need

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise StandInError(self.__dict__["_need"])

    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("__"):  # as code asks that merely inspects it
            raise AttributeError(name)
        self._refuse()


for _use in _USES:
    setattr(StandIn, f"__{_use}__", StandIn._refuse)


class Importer:
    """Finds modules as usual, and has `loader` load those that are not installed."""

    def __init__(self, tolerated: tuple[type[BaseException], ...]) -> None:
        self.tolerated = tolerated
        self.lacking: dict[str, dict[str, str]] = {}  # by file, the definitions that failed
        self.is_on_cpu = False

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> Any:
        spec = machinery.PathFinder.find_spec(name, path, target)
        if not (spec and isinstance(spec.loader, machinery.SourceFileLoader)):
            return spec
        file = spec.loader.path
        if f"-packages{os.sep}" not in file and not file.startswith(os.path.dirname(os.__file__)):
            spec.loader = self.loader(name, file)
        return spec

    def loader(self, name: str, file: str) -> machinery.SourceFileLoader:
        return _Loader(name, file, self)

    @contextlib.contextmanager
    def strict(self) -> Iterator[None]:
        """Let imports fail meanwhile, for code that has its own way to do without them."""
        tolerated, self.tolerated = self.tolerated, ()
        try:
            yield
        finally:
            self.tolerated = tolerated


class _Loader(machinery.SourceFileLoader):
    def __init__(self, name: str, file: str, importer: Importer) -> None:
        super().__init__(name, file)
        self._importer = importer

    def exec_module(self, module: ModuleType) -> None:
        source, importer = self.get_data(self.path), self._importer
        tree, namespace = ast.parse(source, self.path), vars(module)
        if b"cuda" in source and b"torch" in source and not importer.is_on_cpu:
            importer.is_on_cpu = _tries_cpu()
        flags = compile(tree, self.path, "exec", dont_inherit=True).co_flags
        flags &= __future__.annotations.compiler_flag
        for statement in _statements(tree):
            try:
                with importer.strict() if _handles_errors(statement) else contextlib.nullcontext():
                    self._run(statement, namespace, flags)
            except importer.tolerated as error:
                need = _need(error, self.path, statement.lineno)
                namespace.update(dict.fromkeys(_spoiled(statement, tree, namespace), StandIn(need)))
                if isinstance(statement, _DEFINITIONS):
                    importer.lacking.setdefault(self.path, {})[statement.name] = need

    def _run(self, statement: ast.stmt, namespace: dict[str, Any], flags: int) -> None:
        """Run it; and if that fails, once more without evaluating its annotations."""
        body = ast.Module([statement], [])
        try:
            exec(compile(body, self.path, "exec", flags, dont_inherit=True), namespace)
        except StandInError:
            if flags or not isinstance(statement, (*_DEFINITIONS, ast.AnnAssign)):
                raise
            self._run(statement, namespace, __future__.annotations.compiler_flag)


def _tries_cpu() -> bool:
    try:
        keep_on_cpu()
    except ImportError:  # of PyTorch, or of what only its newer releases have
        return False
    return True


def _statements(tree: ast.Module) -> Iterator[ast.stmt]:
    """Yield a module's statements, with an import of several names as one for each."""
    for n, statement in enumerate(tree.body):
        if isinstance(statement, (ast.Import, ast.ImportFrom)):
            for alias in statement.names:
                single = copy.copy(statement)
                single.names = [alias]
                yield single
        elif not (n and _is_bare_constant(statement)):  # which by itself would be a docstring
            yield statement


def _handles_errors(statement: ast.stmt) -> bool:
    parts = () if isinstance(statement, _DEFINITIONS) else ast.walk(statement)
    return any(isinstance(part, ast.Try) for part in parts)


def _is_bare_constant(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)


def _need(error: BaseException, file: str, line: int) -> str:
    if isinstance(error, StandInError):
        return str(error)
    if isinstance(error, ModuleNotFoundError) and error.name:
        return f"it needs {error.name}, which is not installed"
    cause = f"{type(error).__name__}: {error}".partition("\n")[0]
    return f"it needs line {line} of {os.path.basename(file)}, which raised {cause}"


def _spoiled(statement: ast.stmt, tree: ast.Module, namespace: dict[str, Any]) -> set[str]:
    """Return the names that a failed statement should have bound, or whose values it may change."""
    if isinstance(statement, _DEFINITIONS):
        return {statement.name}
    nodes = list(ast.walk(statement))
    imported = {(x.asname or x.name).partition(".")[0] for x in nodes if isinstance(x, ast.alias)}
    if "*" in imported:
        imported = _names(tree, ast.Load) - set(dir(builtins))
    bound = _names(statement, ast.Store) | {x.name for x in nodes if isinstance(x, _DEFINITIONS)}
    changed = {
        name
        for part in _with_callees(statement, tree)
        for name in _changed_by(part)
        if name in namespace and not isinstance(namespace[name], ModuleType)
    }
    return (imported - namespace.keys()) | bound | changed


def _names(node: ast.AST, context: type) -> set[str]:
    return {x.id for x in ast.walk(node) if isinstance(x, ast.Name) and isinstance(x.ctx, context)}


def _with_callees(statement: ast.stmt, tree: ast.Module) -> list[ast.stmt]:
    """Return it with the module's functions that it may run."""
    functions = {x.name: x for x in tree.body if isinstance(x, ast.FunctionDef)}
    reached = [statement]
    for part in reached:
        reached += [functions.pop(x) for x in sorted(_names(part, ast.Load)) if x in functions]
    return reached


def _changed_by(part: ast.stmt) -> Iterator[str]:
    """Yield the names that it declares global, stores into, or calls a method of for its effect."""
    for node in ast.walk(part):
        if isinstance(node, ast.Global):
            yield from node.names
        owner = None
        if isinstance(node, (ast.Subscript, ast.Attribute)) and isinstance(node.ctx, ast.Store):
            owner = node.value
        elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
            owner = getattr(node.value.func, "value", None)
        if isinstance(owner, ast.Name):
            yield owner.id
