"""Finds what can be checked in a subject with no adapter, and writes one (docs/discovery.md)."""

from .opening import open_subject, settled, written_adapter

__all__ = ["open_subject", "settled", "written_adapter"]
