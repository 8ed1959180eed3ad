"""Finds what can be checked without an adapter, and how to call it (docs/discovery.md)."""
