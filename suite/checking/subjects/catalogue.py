"""The adapters that have a name: the built-in ones, and those that other packages register."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from .... import adapters
from ...base.errors import did_you_mean

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

ADAPTERS_FOLDER = Path(adapters.__file__).parent
WORKERS_FOLDER = ADAPTERS_FOLDER / "workers"
ENTRY_POINT_GROUP = "rotcheck.adapters"


@dataclass(frozen=True)
class Builtin:
    name: str
    package: str | None  # as it is installed; None where the adapter holds a document's methods
    file: str
    aliases: tuple[str, ...] = ()  # besides `package`; they include the name that is imported
    library: str | None = None  # the module with its rotations, if that is not `name`

    @property
    def module(self) -> str | None:
        return self.package and (self.library or self.name)

    @property
    def other_names(self) -> tuple[str, ...]:
        return tuple(name for name in (self.package, *self.aliases) if name and name != self.name)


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


def registered() -> list["EntryPoint"]:
    """Return other packages' adapters. That reads all their metadata, and so is slow."""
    from importlib.metadata import entry_points

    return sorted(entry_points(group=ENTRY_POINT_GROUP), key=lambda entry: entry.name)


def find_registered(name: str) -> "EntryPoint | None":
    return next((entry for entry in registered() if _folded(entry.name) == _folded(name)), None)


def suggestion(word: str) -> str:
    """Return a hint at the adapter whose name is close to the word, or nothing."""
    names = [*(builtin.name for builtin in BUILTINS), *(entry.name for entry in registered())]
    return did_you_mean(word.lower(), names)


def subject_advice(word: str) -> str:
    """Return what to say of a word that names no subject."""
    return (
        f"{suggestion(word)} Give an adapter's name (see `rotcheck adapters`), "
        "a source file, a module, an npm package or module:function; or a program with --command."
    ).lstrip()


def _folded(name: str) -> str:
    return re.sub(r"[-_.]", "", name.lower())
