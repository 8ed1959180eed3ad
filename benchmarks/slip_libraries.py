"""The libraries in which `slips.py` plants slips, and how to make a private copy of each."""

import importlib.util
import shutil
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

import toolchains


@dataclass(frozen=True)
class Module:
    """A subject of `rotcheck check`, and the files of it that may be changed."""

    subject: str
    files: tuple[str, ...]
    cflags: str = ""


@dataclass(frozen=True)
class Library:
    """`copy` puts the library into the folder that it is given."""

    copy: Callable[[Path], None]
    modules: tuple[Module, ...]


def _copy_python(package, folder):
    spec = importlib.util.find_spec(package) or toolchains.unavailable("it is not installed")
    # Bytecode is told from its source by size and time, which a slip may leave as they were.
    no_bytecode = shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(spec.origin).parent, folder / package, ignore=no_bytecode)


def _copy_npm(package, folder, part=""):
    pins = [f"{name}@{version}" for name, version in toolchains.NPM_PINS.items()]
    pin = next(pin for pin in pins + toolchains.NPM_HEAVY if pin.startswith(f"{package}@"))
    source = toolchains.npm_directory(pin) / "node_modules" / package
    copy = folder / "node_modules" / package
    shutil.copytree(source / part, copy / part)
    shutil.copy(source / "package.json", copy)


def _copy_three(folder):
    """Copies the sources, with an index of the classes that hold the rotation code."""
    _copy_npm("three", folder, part="src")
    exports = [f'export * from "./{file}";\n' for file in _THREE_FILES]
    (folder / "three_math.mjs").write_text("".join(exports))


def _copy_cglm(folder):
    shutil.copytree(toolchains.cglm_header().parent, folder / "cglm")


def _python(package, *names):
    subjects = [f"{package}.{name}" for name in names]
    modules = [Module(subject, (subject.replace(".", "/") + ".py",)) for subject in subjects]
    return Library(partial(_copy_python, package), tuple(modules))


def _npm(package, *files):
    paths = tuple(f"node_modules/{package}/{file}" for file in files)
    return Library(partial(_copy_npm, package), (Module(f"npm:{package}", paths),))


_THREE_FILES = tuple(
    f"node_modules/three/src/math/{name}.js"
    for name in ("Euler", "Matrix3", "Matrix4", "Quaternion", "Vector3")
)
_CGLM_FILES = tuple(f"cglm/{name}.h" for name in ("quat", "mat3", "mat4", "vec3"))
_NO_SIMD = "-U__SSE__ -U__SSE2__"  # so that cglm's plain formulas run, and not intrinsics

LIBRARIES = {
    "transforms3d": _python("transforms3d", "quaternions", "euler", "axangles", "taitbryan"),
    "pyquaternion": _python("pyquaternion", "quaternion"),
    "pytransform3d": _python(
        "pytransform3d", "rotations._quaternion", "rotations._matrix", "rotations._axis_angle"
    ),
    "ahrs": _python("ahrs", "common.orientation"),
    "spatialmath": _python("spatialmath", "base.quaternions", "base.transforms3d"),
    "three": Library(_copy_three, (Module("three_math.mjs", _THREE_FILES),)),
    "gl-matrix": _npm("gl-matrix", "cjs/quat.js", "cjs/mat3.js", "cjs/mat4.js", "cjs/vec3.js"),
    "wgpu-matrix": _npm("wgpu-matrix", "dist/3.x/wgpu-matrix.module.js"),
    "quaternion": _npm("quaternion", "dist/quaternion.mjs"),
    "cglm": Library(
        _copy_cglm,
        (
            Module("cglm/quat.h", _CGLM_FILES, _NO_SIMD),
            Module("cglm/euler.h", ("cglm/euler.h",), _NO_SIMD),
        ),
    ),
}
