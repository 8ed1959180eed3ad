"""Conformance checks for rotation code."""
