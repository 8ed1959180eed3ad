"""Starts the Python worker in an interpreter that need not have rotcheck."""

import importlib
import os
import sys
import types

if __name__ == "__main__":
    # As a package of its own, so that our file names hide none of the subject's modules.
    folder = os.path.dirname(os.path.abspath(__file__))
    sys.path[:] = [entry for entry in sys.path if os.path.abspath(entry) != folder]
    package = types.ModuleType("rotcheck_worker")
    package.__path__ = [folder]
    sys.modules[package.__name__] = package
    importlib.import_module("rotcheck_worker.serving").main()
