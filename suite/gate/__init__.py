"""Keeps `gate.pytest_items` importable. The gate itself is `checking.gate`."""
