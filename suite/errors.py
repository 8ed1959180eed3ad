"""The public errors, under the module name by which they were released."""

from .base.errors import InternalError, RotcheckError, SubjectError, UsageError

__all__ = ["InternalError", "RotcheckError", "SubjectError", "UsageError"]
