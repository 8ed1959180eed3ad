"""Writes the code that carries rotations from one subject to another. See docs/compare.md."""
