"""`conformance_tests`, under the module name by which it was released."""

from ..pytest_plugin.items import conformance_tests

__all__ = ["conformance_tests"]
