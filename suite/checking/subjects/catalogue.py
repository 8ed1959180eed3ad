"""The adapters that have a name: the built-in ones, and those that other packages register."""

import os
import re
import shlex
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from .... import adapters

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

ADAPTERS_FOLDER = Path(adapters.__file__).parent
ENTRY_POINT_GROUP = "rotcheck.adapters"


@dataclass(frozen=True)
class Builtin:
    name: str
    package: str | None  # on PyPI or npm; None where the adapter holds a document's methods
    file: str
    aliases: tuple[str, ...] = ()  # besides `package`; they include the name that is imported
    library: str | None = None  # the module with its rotations, if that is not `name`

    @property
    def module(self) -> str | None:
        return self.package and (self.library or self.name)

    @property
    def other_names(self) -> tuple[str, ...]:
        return tuple(name for name in (self.package, *self.aliases) if name and name != self.name)

    @property
    def is_javascript(self) -> bool:
        return self.file.endswith(".mjs")

    @property
    def language(self) -> str:
        return "javascript" if self.is_javascript else "python"


BUILTINS = (
    Builtin("scipy", "scipy", "scipy.py", library="scipy.spatial.transform"),
    Builtin("transforms3d", "transforms3d", "transforms3d.py"),
    Builtin("pytransform3d", "pytransform3d", "pytransform3d.py"),
    Builtin("pyquaternion", "pyquaternion", "pyquaternion.py"),
    Builtin(
        "numpy-quaternion", "numpy-quaternion", "numpy_quaternion.py", ("quaternion",), "quaternion"
    ),
    Builtin("spatialmath", "spatialmath-python", "spatialmath.py"),
    Builtin("ahrs", "ahrs", "ahrs.py"),
    Builtin("pyglm", "pyglm", "pyglm.py", ("glm",), "glm"),
    Builtin("three", "three", "three.mjs", ("three.js",)),
    Builtin("gl-matrix", "gl-matrix", "gl_matrix.mjs"),
    Builtin("baruh", None, "baruh.py"),
    Builtin("hughes", None, "hughes.py"),
    Builtin("corduneanu", None, "corduneanu.py"),
    Builtin("wikipedia", None, "wikipedia.py"),
)


def find_builtin(name: str) -> Builtin | None:
    for builtin in BUILTINS:
        if _folded(name) in map(_folded, (builtin.name, *builtin.other_names)):
            return builtin
    return None


def find_npm_package(specifier: str) -> Path | None:
    """Its package.json, as Node finds it: from the current directory or the nearest one above."""
    if not (name := re.match(r"(@[\w.-]+/)?\w[\w.-]*(?=/|$)", specifier)):
        return None
    files = (
        x / "node_modules" / name[0] / "package.json" for x in (Path.cwd(), *Path.cwd().parents)
    )
    return next(filter(os.path.isfile, files), None)


def registered() -> list["EntryPoint"]:
    """Reads the metadata of every installed package, so it is called only when needed."""
    from importlib.metadata import entry_points

    return sorted(entry_points(group=ENTRY_POINT_GROUP), key=lambda entry: entry.name)


def find_registered(name: str) -> "EntryPoint | None":
    return next((entry for entry in registered() if _folded(entry.name) == _folded(name)), None)


def install_advice(missing: str, language: str, python: str) -> str:
    """The command that installs the package behind an import."""
    if language == "javascript":
        return f"npm install {shlex.quote(missing)}"
    top = missing.partition(".")[0]
    builtin = find_builtin(top)
    return shlex.join([python, "-m", "pip", "install", (builtin and builtin.package) or top])


def _folded(name: str) -> str:
    return re.sub(r"[-_]|\.(?=js$)", "", name.lower())
