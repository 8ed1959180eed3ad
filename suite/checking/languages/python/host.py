"""Runs a Python subject in our worker."""

import json
import os
import shlex
import shutil
import sys
from dataclasses import dataclass

import platformdirs

from .....adapters.workers.messages import Hello, LoadFailure
from ....base.errors import UsageError
from ...plans.offers import Printer
from ...plans.targets import Launch, Target
from ...subjects.catalogue import WORKERS_FOLDER, find_builtin, subject_advice, suggestion
from .reproducers import PythonPrinter

# Thread pools only slow the start: the matrices are 3 by 3.
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
# These compilers would keep their caches beside the user's files, or in a folder that we delete.
_CACHES = {"NUMBA_CACHE_DIR": "numba", "TORCHINDUCTOR_CACHE_DIR": "torchinductor"}
_FLOAT64 = {"jax": {"JAX_ENABLE_X64": "1"}}


@dataclass(frozen=True)
class PythonHost:
    target: Target
    interpreter: str

    @classmethod
    def of(cls, target: Target) -> "PythonHost":
        return cls(target, find_interpreter(target.spec.python))

    @property
    def launch(self) -> Launch:
        target, cache = self.target, platformdirs.user_cache_dir("rotcheck")
        caches = {variable: os.path.join(cache, name) for variable, name in _CACHES.items()}
        return Launch(
            argv=(self.interpreter, str(WORKERS_FOLDER / "__main__.py"), json.dumps(target.source)),
            environment=_ONE_THREAD | caches,
            float64_environments=_FLOAT64,
            is_worker=True,
            is_contained=not target.is_adapter,
            silence_advice=f"Check that {self.interpreter} is Python 3.8 or later, "
            "and can import it.",
        )

    def printer(self, hello: Hello) -> Printer:
        builtin_file = self.target.file if self.target.is_builtin else None
        return PythonPrinter(hello["origin"], builtin_file, hello["single"], hello["top"])

    def advice(self, failure: LoadFailure) -> str:
        target, missing = self.target, failure.get("missing")
        if not missing:
            return target.mending_advice
        is_the_subject = not (failure.get("places") or target.file or target.is_adapter)
        if not is_the_subject or missing.partition(".")[0] == "numpy":
            return f"Install it with: {install_command(missing, self.interpreter)}"
        module = str(target.module)
        if suggestion(module) and "." not in module:  # a typo would fetch a stranger's package
            return subject_advice(module)
        install = install_command(module, self.interpreter)
        return f"{subject_advice(module)} If it is a library, try: {install}"


def install_command(module: str, interpreter: str) -> str:
    """Return the command that installs the package behind an import."""
    top = module.partition(".")[0]
    builtin = find_builtin(top)
    return shlex.join([interpreter, "-m", "pip", "install", (builtin and builtin.package) or top])


def find_interpreter(python: str | None) -> str:
    """Return the path of an interpreter, which may be given by its virtual environment's folder."""
    if python is None:
        return sys.executable
    path = os.path.expanduser(python)
    for candidate in (path, f"{path}/bin/python", f"{path}/Scripts/python.exe"):
        if found := shutil.which(candidate):
            return os.path.abspath(found)
    raise UsageError(f"--python {python}: no such program; give the path of a Python interpreter")
